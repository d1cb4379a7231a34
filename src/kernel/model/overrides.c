// The CONSTANTS of a .cfg: values for constants, overrides of definitions, and narrowings.
#include <assert.h>

#include "kernel/model/configure.h"
#include "kernel/syntax/limits.h"
#include "kernel/syntax/source.h"

Meaning *configure_lookup(Configuring *configuring, const Node *name) {
  Resolver *resolver = configuring->resolver;
  const Meanings *names = configuring->model->scope->names;
  Meaning *meaning = meanings_find_qualified(resolver->arena, names, name->text);
  if (meaning && meaning->kind != MEANING_INSTANCE && !meaning->leading.count)
    return meaning;
  Suggestion suggestion = {.wrong = name->text};
  meanings_suggest(names, &suggestion);
  syntax_offer_config_keywords(&suggestion);
  resolver_fail(resolver, name->span, "module %s does not define `%s`%s", configuring->model->name,
                name->text, suggestion_text(resolver->arena, &suggestion));
}

Meaning *configure_lookup_as_written(Configuring *configuring, const Node *name) {
  Meaning *meaning = configure_lookup(configuring, name);
  const ConfigAssignment *assignment = table_get_pointer(&configuring->module_overrides, meaning);
  if (assignment)
    resolver_fail(configuring->resolver, name->span,
                  "`%s` has two readings here: TLC takes it as the spec defines it, but `%s` "
                  "replaces it; name the definition that you mean, or drop [%s]",
                  name->text, assignment->text, assignment->module->text);
  return meaning;
}

static const Datum *read_value(Resolver *resolver, const Node *node) {
  Arena *arena = resolver->arena;
  int64_t number;
  if (node->kind == NODE_STRING)
    return datum_string(arena, node->text);
  if (node_is_named(node, "TRUE") || node_is_named(node, "FALSE"))
    return datum_boolean(arena, node_is_named(node, "TRUE"));
  if (node->kind == NODE_NAME)
    return datum_model_value(arena, node->text);
  if (node->kind == NODE_NUMBER && !node_number_value(node->text, &number))
    resolver_fail(resolver, node->span, "%s is not an integer of at most 64 bits", node->text);
  if (node->kind == NODE_NUMBER)
    return datum_integer(arena, number);
  DatumList members = {0};
  for (size_t i = 0; i < node->parts.count; i++)
    vec_push(arena, &members, read_value(resolver, node->parts.items[i]));
  return datum_set(arena, members.items, members.count);
}

static const Expr *value_expression(Resolver *resolver, const Node *node) {
  Expr *expr = resolve_new(resolver, EXPR_DATUM, node->span, NULL, 0);
  expr->datum = read_value(resolver, node);
  return expr;
}

// The right side of `<-`, applied to the parameters of what it replaces.
static const Expr *replacement_call(Configuring *configuring, const ConfigAssignment *assignment,
                                    const Binder *const *params, size_t arity) {
  Resolver *resolver = configuring->resolver;
  Meaning *meaning = configure_lookup(configuring, assignment->value);
  if (meaning->arity != arity)
    resolver_fail(resolver, assignment->value->span,
                  "`%s` takes %zu arguments, so it cannot replace `%s`, which takes %zu",
                  assignment->value->text, meaning->arity, assignment->name->text, arity);
  return resolve_forward(resolver, meaning, params, assignment->value->span);
}

// `Op(1, a) = v` settles one case, and leaves the others to `otherwise`.
static const Expr *one_case(Resolver *resolver, const ConfigAssignment *assignment,
                            const Binder *const *params, size_t arity, const Expr *otherwise) {
  Arena *arena = resolver->arena;
  const NodeList *arguments = &assignment->name->parts;
  ExprList tests = {0};
  for (size_t i = 0; i < arguments->count && i < arity && !params[i]->arity; i++)
    vec_push(arena, &tests,
             expr_binary(arena, EXPR_EQ, expr_bound(arena, params[i]),
                         value_expression(resolver, arguments->items[i])));
  if (arguments->count != arity || tests.count != arity)
    resolver_fail(resolver, assignment->name->span, "`%s` does not take %zu values as arguments",
                  assignment->name->text, arguments->count);
  return expr_if(arena, expr_junction(arena, EXPR_AND, &tests),
                 value_expression(resolver, assignment->value), otherwise);
}

// A set of literals becomes one literal, as the .cfg would give it.
static const Expr *folded(Arena *arena, const Expr *expr) {
  DatumList members = {0};
  for (size_t i = 0; expr->kind == EXPR_SET && i < expr->count; i++) {
    const Expr *member = folded(arena, expr->args[i]);
    if (member->kind != EXPR_DATUM)
      return expr;
    vec_push(arena, &members, member->datum);
  }
  if (expr->kind != EXPR_SET)
    return expr;
  Expr *literal = (Expr *)expr_datum(arena, datum_set(arena, members.items, members.count));
  literal->span = expr->span;
  return literal;
}

// A constant's value is a literal or a call.
static const Expr *as_value(Resolver *resolver, const Node *name, const Expr *expr) {
  expr = folded(resolver->arena, expr);
  if (expr->kind == EXPR_DATUM)
    return expr;
  Node declaration = {.text = name->text, .span = expr->span};
  Meaning *holder = resolve_placeholder(resolver, &(Home){.prefix = ""}, &declaration);
  holder->definition->body = expr;
  vec_push(resolver->arena, &resolver->library->defined, holder);
  return resolve_forward(resolver, holder, NULL, expr->span);
}

// As in a .cfg, a name that means nothing, or is the one being given a value, is a model value.
static const Expr *option_value(Configuring *configuring, const ConfigAssignment *assignment) {
  Resolver *resolver = configuring->resolver;
  if (node_is_bare_name(assignment->value) &&
      node_is_named(assignment->value, assignment->name->text))
    return value_expression(resolver, assignment->value);
  resolver->dialect = DIALECT_TRACE;
  const Expr *expr =
      resolve_expression(resolver, configuring->model->scope->names, assignment->value);
  resolver->dialect = DIALECT_MODULE;
  return as_value(resolver, assignment->name, expr);
}

static const Expr *right_side(Configuring *configuring, const ConfigAssignment *assignment,
                              const Binder *const *params, size_t arity, const Expr *old) {
  if (assignment->is_expression)
    return option_value(configuring, assignment);
  if (assignment->is_replacement)
    return replacement_call(configuring, assignment, params, arity);
  if (assignment->name->parts.count)
    return one_case(configuring->resolver, assignment, params, arity, old);
  return value_expression(configuring->resolver, assignment->value);
}

static bool has_no_upper_bound(const Expr *filter) {
  const Expr *test = filter->args[1];
  return (test->kind == EXPR_GT || test->kind == EXPR_GE || test->kind == EXPR_NE) &&
         test->args[0]->kind == EXPR_BOUND && test->args[0]->binder == filter->binder &&
         (test->args[1]->kind == EXPR_DATUM || test->args[1]->kind == EXPR_CONSTANT);
}

// `fuel` bounds the search, since the definitions may form a cycle.
static bool is_visibly_infinite(const Expr *set, size_t *fuel) {
  if (!*fuel)
    return false;
  --*fuel;
  switch (set->kind) {
  case EXPR_NAT:
  case EXPR_INT:
  case EXPR_STRINGS:
  case EXPR_SEQ: return true;
  case EXPR_CALL: return is_visibly_infinite(set->definition->body, fuel);
  case EXPR_FUNCTION_SET: return is_visibly_infinite(set->args[1], fuel);
  case EXPR_FILTER: return has_no_upper_bound(set) && is_visibly_infinite(set->args[0], fuel);
  case EXPR_SET_MINUS:
    return (set->args[1]->kind == EXPR_SET || set->args[1]->kind == EXPR_RANGE) &&
           is_visibly_infinite(set->args[0], fuel);
  case EXPR_CUP:
  case EXPR_POWERSET:
  case EXPR_PRODUCT:
  case EXPR_RECORD_SET:
    for (size_t i = 0; i < set->count; i++)
      if (is_visibly_infinite(set->args[i], fuel))
        return true;
    return false;
  default: return false;
  }
}

static bool is_narrowable(Levels *levels, const Definition *definition) {
  size_t fuel = LIMIT_NESTING;
  return !definition->params.count && !definition->is_local &&
         is_visibly_infinite(definition->body, &fuel) &&
         levels_of(levels, definition->body) == LEVEL_CONSTANT;
}

static void add_narrowing(Configuring *configuring, const ConfigAssignment *assignment,
                          const Expr *original, const Expr *stand_in) {
  vec_push(configuring->resolver->arena, &configuring->model->narrowings,
           (Narrowing){assignment->name->span, original, stand_in});
}

static void narrow_native(Configuring *configuring, const ConfigAssignment *assignment,
                          ExprKind kind) {
  Resolver *resolver = configuring->resolver;
  Model *model = configuring->model;
  if (kind == EXPR_NAT || kind == EXPR_INT) {
    const Expr *stand_in = right_side(configuring, assignment, NULL, 0, NULL);
    *(kind == EXPR_NAT ? &model->narrowed_nat : &model->narrowed_int) = stand_in;
    add_narrowing(configuring, assignment, expr_nullary(resolver->arena, kind), stand_in);
    return;
  }
  if (kind != EXPR_SEQ)
    resolver_fail(resolver, assignment->name->span, "`%s` is part of TLA+ and cannot be replaced",
                  assignment->name->text);
  const Binder *set = binder_new(resolver->arena, "S");
  const Expr *call = assignment->is_replacement ? replacement_call(configuring, assignment, &set, 1)
                                                : value_expression(resolver, assignment->value);
  if (call->kind != EXPR_CALL)
    resolver_fail(resolver, assignment->value->span,
                  "Seq can only be replaced by a definition: write `Seq <- Name`");
  model->narrowed_seq = call->definition;
}

// A plan that we print may hold the model value in place of the definition.
static void expose_model_values(Configuring *configuring, const Node *value) {
  Resolver *resolver = configuring->resolver;
  for (size_t i = 0; i < value->parts.count; i++)
    expose_model_values(configuring, value->parts.items[i]);
  if (value->kind != NODE_NAME)
    return;
  Meaning meaning = {.kind = MEANING_VALUE, .expr = value_expression(resolver, value)};
  meanings_add(configuring->model->scope->model_values,
               (NameEntry){.name = value->text, .meaning = meaning_new(resolver->arena, meaning)});
}

bool configure_replace(Configuring *configuring, const ConfigAssignment *assignment,
                       const Meaning *meaning) {
  if (meaning->kind == MEANING_NATIVE) {
    narrow_native(configuring, assignment, meaning->native);
    return false;
  }
  Definition *definition = meaning->definition;
  assert(meaning->kind == MEANING_DEFINITION && !meaning->is_pending);
  const Binder *const *params =
      meaning->arity ? definition->params.items + meaning->leading.count : NULL;
  const Expr *body = right_side(configuring, assignment, params, meaning->arity, definition->body);
  bool is_set = body->kind != EXPR_DATUM || body->datum->kind == DATUM_SET;
  if (is_set && is_narrowable(&configuring->levels, definition)) {
    definition->narrowed = body;
    add_narrowing(configuring, assignment, definition->body, body);
    return false;
  }
  definition->body = body;
  definition->is_hidden = true;
  definition->intrinsic = INTRINSIC_NONE;
  if (!assignment->is_replacement && (!assignment->is_expression || body->kind == EXPR_DATUM))
    expose_model_values(configuring, assignment->value);
  return true;
}

void configure_constant(Configuring *configuring, const ConfigAssignment *assignment,
                        const Constant *constant) {
  ((Constant *)constant)->value = right_side(configuring, assignment, NULL, 0, NULL);
}

// Each instance's copy of the definition follows, unless its value is another there.
static void vary(Configuring *configuring, const Node *name) {
  Resolver *resolver = configuring->resolver;
  Model *model = configuring->model;
  const Meaning *named = configure_lookup(configuring, name);
  const Expr *body = named->kind == MEANING_DEFINITION ? named->definition->body : named->expr;
  if (body && body->kind == EXPR_CONSTANT && strcmp(body->constant->name, name->text) == 0)
    return;
  if (named->kind != MEANING_DEFINITION || named->arity || !is_identifier(name->text) ||
      named->definition->narrowed || named->definition->is_recursive)
    resolver_fail(resolver, name->span,
                  "`%s` cannot vary: it must be a plain definition without parameters, such as "
                  "`Node == 1..3`",
                  name->text);
  levels_require(&configuring->levels, body, LEVEL_CONSTANT,
                 arena_printf(resolver->arena, "`%s`", name->text), "a constant");
  Constant constant = {name->text, named->span, model->constants.count,
                       as_value(resolver, name, body), .is_varied = true};
  vec_push(resolver->arena, &model->constants,
           arena_copy(resolver->arena, &constant, sizeof constant));
  for (size_t i = 0; i < resolver->library->defined.count; i++) {
    const Meaning *copy = resolver->library->defined.items[i];
    if (copy != named &&
        (!copy->node || copy->node != named->node || !expr_equal(copy->definition->body, body)))
      continue;
    copy->definition->body = expr_constant(resolver->arena, vec_last(&model->constants));
    copy->definition->is_hidden = true;
  }
}

void configure_varied(Configuring *configuring) {
  Resolver *resolver = configuring->resolver;
  const StringList *names = &configuring->request->varied;
  for (size_t i = 0; i < names->count; i++) {
    const char *text = names->items[i];
    Span span = source_start(source_decode(resolver->arena, "--vary", text, strlen(text)));
    vary(configuring, &(Node){.kind = NODE_NAME, .span = span, .text = text});
  }
}

typedef struct {
  Configuring *configuring;
  Table states; // by constant: itself while its value is being followed, and then its value
  size_t depth;
} Following;

static void follow_constant(Following *following, const Constant *constant) {
  Resolver *resolver = following->configuring->resolver;
  const void *state = table_get_pointer(&following->states, constant);
  if (state == constant)
    resolver_fail(resolver, constant->value->span, "the value of `%s` depends on itself",
                  constant->name);
  if (state || constant->value->kind == EXPR_DATUM)
    return;
  if (++following->depth > LIMIT_NESTING)
    reader_refuse(&resolver->reader, constant->value->span, "this chain of constants",
                  LIMIT_NESTING, "constants");
  table_set_pointer(&following->states, constant, constant);
  ConstantList used = {0};
  expr_constants(resolver->arena, constant->value, &used);
  for (size_t i = 0; i < used.count; i++)
    follow_constant(following, used.items[i]);
  table_set_pointer(&following->states, constant, constant->value);
  following->depth--;
}

void configure_measure(Configuring *configuring) {
  const Library *library = configuring->resolver->library;
  configuring->levels = levels_new(&configuring->resolver->reader);
  for (size_t i = 0; i < library->defined.count; i++)
    levels_of_definition(&configuring->levels, library->defined.items[i]->definition);
}

void configure_check_replacements(Configuring *configuring) {
  Arena *arena = configuring->resolver->arena;
  const Model *model = configuring->model;
  // Overrides may change levels, and make or break cycles.
  configure_measure(configuring);
  for (size_t i = 0; i < model->constants.count; i++) {
    const Constant *constant = model->constants.items[i];
    levels_require(&configuring->levels, constant->value, LEVEL_CONSTANT, "this",
                   arena_printf(arena, "the value of the constant `%s`", constant->name));
  }
  Following following = {.configuring = configuring, .states = {.arena = arena}};
  for (size_t i = 0; i < model->constants.count; i++)
    follow_constant(&following, model->constants.items[i]);
  for (size_t i = 0; i < model->narrowings.count; i++)
    levels_require(&configuring->levels, model->narrowings.items[i].stand_in, LEVEL_CONSTANT,
                   "this", "a stand-in for a constant set");
}
