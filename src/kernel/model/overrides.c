// The CONSTANTS of a .cfg: values for constants, overrides of definitions, and narrowings.
#include "kernel/model/configure.h"
#include "kernel/syntax/limits.h"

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

static const Expr *right_side(Configuring *configuring, const ConfigAssignment *assignment,
                              const Binder *const *params, size_t arity, const Expr *old) {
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

// Returns whether the meaning of the spec changes.
static bool replace(Configuring *configuring, const ConfigAssignment *assignment,
                    const Meaning *meaning) {
  if (meaning->kind == MEANING_NATIVE) {
    narrow_native(configuring, assignment, meaning->native);
    return false;
  }
  Definition *definition = meaning->definition;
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
  if (!assignment->is_replacement)
    expose_model_values(configuring, assignment->value);
  return true;
}

static void assign_constant(Configuring *configuring, const ConfigAssignment *assignment,
                            const Expr *declared) {
  if (declared->kind != EXPR_CONSTANT)
    resolver_fail(configuring->resolver, assignment->name->span,
                  "`%s` is not a constant or a definition, so the .cfg cannot give it a value",
                  assignment->name->text);
  Constant *constant = (Constant *)declared->constant;
  if (constant->value)
    report_warning(configuring->resolver->reader.work->diagnostics, assignment->name->span,
                   "`%s` is given a value twice; this one counts", constant->name);
  constant->value = right_side(configuring, assignment, NULL, 0, NULL);
}

// `Name <- [M] Other` may also name what M only imports, such as Nat.
static const Meaning *find_in_module(Configuring *configuring, const ConfigAssignment *assignment) {
  Resolver *resolver = configuring->resolver;
  const Library *library = resolver->library;
  const Node *name = assignment->name, *module = assignment->module;
  const Meanings *names = table_get_name(&library->latest, module->text);
  if (!names)
    resolver_fail(resolver, module->span, "the spec uses no module `%s`", module->text);
  const Meaning *meaning = meanings_find(names, name->text);
  const NameEntry *own = meanings_own(names, name->text),
                  *root = meanings_own(configuring->parameters, name->text);
  if (root && root->meaning == meaning)
    return meaning;
  if (!meaning || (own && own->is_parameter) ||
      (meaning->kind != MEANING_DEFINITION && meaning->kind != MEANING_NATIVE))
    resolver_fail(resolver, name->span, "module %s does not define `%s`", module->text, name->text);
  return meaning;
}

// As in TLC: a module's definition is replaced wherever the module itself uses it, in every
// instance. The name that an INSTANCE gives it is replaced apart from that, or along with it by `<-
// [M]`.
static bool reaches(const ConfigAssignment *assignment, const Meaning *named, const Meaning *copy) {
  return assignment->module || (!named->original && !copy->original);
}

static void apply_assignment(Configuring *configuring, const ConfigAssignment *assignment) {
  Resolver *resolver = configuring->resolver;
  const Node *name = assignment->name;
  if (!assignment->module && !assignment->is_replacement &&
      !meanings_find_qualified(resolver->arena, configuring->model->scope->names, name->text)) {
    // `a = a` is a common way to introduce a model value.
    if (!node_is_named(assignment->value, name->text))
      report_warning(resolver->reader.work->diagnostics, name->span,
                     "module %s has no `%s`, so this value is not used", configuring->model->name,
                     name->text);
    return;
  }
  const Meaning *named = assignment->module ? find_in_module(configuring, assignment)
                                            : configure_lookup(configuring, name);
  if (named->kind == MEANING_VALUE) {
    assign_constant(configuring, assignment, named->expr);
    return;
  }
  bool changes_meaning = replace(configuring, assignment, named);
  for (const Meaning *copy = table_get_pointer(&resolver->library->by_text, named->node); copy;
       copy = copy->same_text) {
    reader_step(&resolver->reader, name->span);
    if (copy != named && reaches(assignment, named, copy))
      changes_meaning |= replace(configuring, assignment, copy);
  }
  if (changes_meaning)
    vec_push(resolver->arena, &configuring->model->overrides,
             (Override){assignment->text, name->span});
}

static void check_assigned(Configuring *configuring, const NameEntry *parameter) {
  const Meaning *meaning = parameter->meaning;
  bool is_operator = meaning->kind == MEANING_DEFINITION;
  if (is_operator ? meaning->definition->body->kind != EXPR_OPAQUE
                  : meaning->expr->kind != EXPR_CONSTANT || meaning->expr->constant->value)
    return;
  const Config *config = configuring->config;
  Suggestion suggestion = {.wrong = parameter->name};
  for (size_t i = 0; i < config->assignments.count; i++)
    if (!meanings_own(configuring->parameters, config->assignments.items[i].name->text))
      suggestion_offer(&suggestion, config->assignments.items[i].name->text);
  Resolver *resolver = configuring->resolver;
  resolver_fail(resolver, meaning->span,
                "the constant `%s` has no value; add `CONSTANT %s %s` to %s%s", parameter->name,
                parameter->name, is_operator ? "<- Definition" : "= ...", config->span.source->path,
                suggestion.best
                    ? arena_printf(resolver->arena, ", which has `%s` instead", suggestion.best)
                    : "");
}

void configure_assignments(Configuring *configuring) {
  const Config *config = configuring->config;
  for (size_t i = 0; i < config->assignments.count; i++)
    apply_assignment(configuring, &config->assignments.items[i]);
  for (size_t i = 0; i < configuring->parameters->entries.count; i++)
    check_assigned(configuring, &configuring->parameters->entries.items[i]);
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
