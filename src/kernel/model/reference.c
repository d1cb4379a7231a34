// Resolving uses of names: operators with their arguments, and paths through instances.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/resolver.h"
#include "kernel/model/standard.h"

// The operator that `I(a)!J!Op` leads to, and the arguments given to the instances on the way.
typedef struct {
  Meaning *meaning;
  const Node *name; // the selector that names it
  size_t position;  // of that selector
  BinderList instance_params;
  ExprList instance_args;
} Target;

static Meaning *find_fallback(Resolver *resolver, const Node *name) {
  Meaning *known = resolver->fallback ? meanings_find(resolver->fallback, name->text) : NULL;
  if (known)
    return known;
  Meaning meaning = {.kind = MEANING_NATIVE, .name = name->text};
  const Native *native = standard_native(name->text);
  if (native && native->kind != EXPR_OPAQUE) {
    meaning.native = native->kind;
    meaning.arity = native->arity;
  } else if (strcmp(name->text, "NEXT") == 0 || strcmp(name->text, "UNTIL") == 0) {
    meaning.native = name->text[0] == 'N' ? EXPR_NEXT : EXPR_UNTIL;
    meaning.arity = meaning.native == EXPR_NEXT ? 1 : 2;
  } else if (resolver->dialect == DIALECT_TRACE && is_identifier(name->text)) {
    meaning.kind = MEANING_VALUE;
    meaning.expr = expr_datum(resolver->arena, datum_model_value(resolver->arena, name->text));
  } else {
    return NULL;
  }
  return meaning_new(resolver->arena, meaning);
}

// Where the same file defines or declares the name further down, or NULL.
static const Node *find_later(const Resolver *resolver, const Node *name) {
  const NodeList *units = resolver->units;
  for (size_t u = 0; units && u < units->count; u++) {
    const Node *unit = units->items[u];
    bool declares = unit->kind == NODE_CONSTANTS || unit->kind == NODE_VARIABLES;
    for (size_t i = 0; i < (declares ? unit->parts.count : 1); i++) {
      const Node *named = declares ? unit->parts.items[i] : unit;
      if (named->text && strcmp(named->text, name->text) == 0 &&
          named->span.offset > name->span.offset)
        return named;
    }
  }
  return NULL;
}

static _Noreturn void fail_as_unknown(Resolver *resolver, const Meanings *names, const Node *name) {
  const char *text = name->text, *home = standard_home(text);
  const Node *later = find_later(resolver, name);
  if (strcmp(text, "@") == 0)
    resolver_fail(resolver, name->span, "`@` has a meaning only in the new value of an EXCEPT");
  if (resolver->defining && strcmp(resolver->defining->text, text) == 0)
    resolver_fail(resolver, name->span, "`%s` uses itself; declare it with RECURSIVE first", text);
  if (later)
    resolver_fail(resolver, name->span, "`%s` is used before line %u introduces it; move that up",
                  text, later->span.line);
  if (home)
    resolver_fail(resolver, name->span, "`%s` is not defined; add %s to EXTENDS",
                  strcmp(text, "-.") == 0 ? "-" : text, home);
  Suggestion suggestion = {.wrong = text};
  meanings_suggest(names, &suggestion);
  resolver_fail(resolver, name->span, "`%s` is not defined%s", text,
                suggestion_text(resolver->arena, &suggestion));
}

Meaning *resolve_lookup(Resolver *resolver, const Meanings *names, const Node *name) {
  Meaning *meaning = meanings_find(names, name->text);
  if (!meaning && resolver->dialect != DIALECT_MODULE)
    meaning = find_fallback(resolver, name);
  if (!meaning)
    fail_as_unknown(resolver, names, name);
  return meaning;
}

static size_t parameter_arity(const Meaning *meaning, size_t index) {
  switch (meaning->kind) {
  case MEANING_DEFINITION:
    return meaning->definition->params.items[meaning->leading.count + index]->arity;
  case MEANING_INSTANCE: return meaning->leading.items[index]->arity;
  case MEANING_NATIVE: return standard_parameter_arity(meaning->native, index);
  default: return 0;
  }
}

static void check_arity(Resolver *resolver, const Node *call, size_t arity) {
  if (call->parts.count != arity)
    resolver_fail(resolver, call->span, "`%s` takes %zu argument%s, but is given %zu%s", call->text,
                  arity, arity == 1 ? "" : "s", call->parts.count,
                  arity ? "" : "; a function is applied with square brackets");
}

static ExprList resolve_arguments(Resolver *resolver, const Meanings *names, const Meaning *meaning,
                                  const Node *call) {
  bool is_chain = meaning->kind == MEANING_NATIVE && call->parts.count > 2 &&
                  (meaning->native == EXPR_AND || meaning->native == EXPR_OR ||
                   meaning->native == EXPR_PRODUCT);
  // A fluent without its arguments is the whole function.
  if (!is_chain && (meaning->kind != MEANING_FLUENT || call->parts.count))
    check_arity(resolver, call, meaning->arity);
  ExprList args = {0};
  for (size_t i = 0; i < call->parts.count; i++) {
    const Expr *argument =
        resolve_argument(resolver, names, call->parts.items[i], parameter_arity(meaning, i));
    vec_push(resolver->arena, &args, argument);
  }
  return args;
}

void resolve_bind_arguments(Resolver *resolver, const Meanings *names, const Node *call,
                            Meanings *inner, const NodeList *parameters) {
  check_arity(resolver, call, parameters->count);
  for (size_t i = 0; i < parameters->count; i++) {
    const Node *parameter = parameters->items[i];
    Meaning meaning = {
        .kind = parameter->arity ? MEANING_OPERATOR : MEANING_VALUE,
        .arity = parameter->arity,
        .expr = resolve_argument(resolver, names, call->parts.items[i], parameter->arity)};
    meanings_add(inner, (NameEntry){.name = parameter->text,
                                    .meaning = meaning_new(resolver->arena, meaning)});
  }
}

static Meaning *find_member(Resolver *resolver, const Target *instance, const Node *name) {
  const NameEntry *entry = meanings_own(instance->meaning->names, name->text);
  if (entry && name_entry_is_definition(entry))
    return entry->meaning;
  Suggestion suggestion = {.wrong = name->text};
  meanings_suggest(instance->meaning->names, &suggestion);
  resolver_fail(resolver, name->span, "the instance `%s` has no definition `%s`%s",
                instance->name->text, name->text,
                !entry            ? suggestion_text(resolver->arena, &suggestion)
                : entry->is_local ? " that is not LOCAL"
                                  : "; it is a constant or variable there");
}

static Target find_target(Resolver *resolver, const Meanings *names, const Node *node) {
  Target target = {.name = node->kind == NODE_PATH ? node->parts.items[0] : node};
  target.meaning = resolve_lookup(resolver, names, target.name);
  while (target.meaning->kind == MEANING_INSTANCE) {
    if (node->kind != NODE_PATH || target.position + 1 == node->parts.count)
      resolver_fail(resolver, target.name->span,
                    "`%s` is an instance of a module; name one of its definitions, as in `%s!Name`",
                    target.name->text, target.name->text);
    ExprList args = resolve_arguments(resolver, names, target.meaning, target.name);
    vec_append(resolver->arena, &target.instance_params, &target.meaning->leading);
    vec_append(resolver->arena, &target.instance_args, &args);
    const Node *member = node->parts.items[++target.position];
    target.meaning = find_member(resolver, &target, member);
    target.name = member;
  }
  return target;
}

static Expr *new_lambda(Resolver *resolver, Span span, BinderList params, const Expr *body) {
  Definition *definition = NEW(resolver->arena, Definition);
  *definition = (Definition){
      .name = "LAMBDA", .span = span, .params = params, .body = body, .is_local = true};
  Expr *lambda = resolve_new(resolver, EXPR_LAMBDA, span, NULL, 0);
  lambda->definition = definition;
  return lambda;
}

static BinderList fresh_parameters(Arena *arena, size_t arity, ExprList *uses) {
  BinderList params = {0};
  for (size_t i = 0; i < arity; i++) {
    vec_push(arena, &params, binder_new(arena, arena_printf(arena, "x%zu", i + 1)));
    vec_push(arena, uses, expr_bound(arena, vec_last(&params)));
  }
  return params;
}

// A parameter as an argument.
static const Expr *pass_on(Resolver *resolver, const Binder *binder, Span span) {
  ExprList uses = {0};
  BinderList params = fresh_parameters(resolver->arena, binder->arity, &uses);
  Expr *use = resolve_new(resolver, EXPR_BOUND, span, uses.items, uses.count);
  use->binder = binder;
  return binder->arity ? new_lambda(resolver, span, params, use) : use;
}

static const Expr *leading_argument(Resolver *resolver, const Target *target, const Binder *binder,
                                    Span span) {
  for (size_t i = 0; i < target->instance_params.count; i++)
    if (target->instance_params.items[i] == binder)
      return target->instance_args.items[i];
  return pass_on(resolver, binder, span);
}

static const Expr *apply_definition(Resolver *resolver, const Target *target, ExprList args,
                                    Span span) {
  const Meaning *meaning = target->meaning;
  ExprList all = {0};
  for (size_t i = 0; i < meaning->leading.count; i++)
    vec_push(resolver->arena, &all,
             leading_argument(resolver, target, meaning->leading.items[i], span));
  vec_append(resolver->arena, &all, &args);
  // Global definitions are looked at again once the .cfg has been applied.
  if (meaning->is_pending)
    meaning->definition->is_recursive = true;
  Expr *call = resolve_new(resolver, EXPR_CALL, span, all.items, all.count);
  call->definition = meaning->definition;
  return call;
}

static const Expr *placed(Resolver *resolver, const Expr *expr, Span span) {
  Expr *copy = resolve_new(resolver, expr->kind, span, NULL, 0);
  *copy = *expr;
  copy->span = span;
  return copy;
}

static const Expr *apply_native(Resolver *resolver, const Meaning *meaning, ExprList args,
                                Span span) {
  if (meaning->native == EXPR_OPAQUE)
    return resolve_opaque(resolver, span,
                          strcmp(meaning->name, "NoValue") == 0 ? args.items[0]->datum->name
                                                                : meaning->name);
  // Specs ask for this switch of TLC's to make sure of \cdot, which is always on here.
  if (meaning->native == EXPR_TLC_GET &&
      expr_is_string(args.items[0], "-Dtlc2.tool.impl.Tool.cdot"))
    return placed(resolver, expr_string(resolver->arena, "true"), span);
  const Datum *number = meaning->native == EXPR_NEGATE && args.items[0]->kind == EXPR_DATUM
                            ? args.items[0]->datum
                            : NULL;
  if (number && number->kind == DATUM_INTEGER && number->number > 0)
    return placed(resolver, expr_integer(resolver->arena, -number->number), span);
  return resolve_new(resolver, meaning->native, span, args.items, args.count);
}

static const Expr *apply_operator(Resolver *resolver, const Expr *callee, ExprList args,
                                  Span span) {
  if (callee->kind == EXPR_LAMBDA)
    return bounded_substitute(&resolver->reader, callee->definition->body,
                              &callee->definition->params, args.items);
  Expr *use = resolve_new(resolver, EXPR_BOUND, span, args.items, args.count);
  use->binder = callee->binder;
  return use;
}

static const Expr *apply(Resolver *resolver, const Target *target, ExprList args, Span span) {
  const Meaning *meaning = target->meaning;
  if (meaning->kind == MEANING_DEFINITION)
    return apply_definition(resolver, target, args, span);
  if (meaning->kind == MEANING_NATIVE)
    return apply_native(resolver, meaning, args, span);
  if (meaning->kind == MEANING_OPERATOR)
    return apply_operator(resolver, meaning->expr, args, span);
  const Expr *value = placed(resolver, meaning->expr, span);
  for (size_t i = 0; i < args.count; i++)
    value = resolve_new(resolver, EXPR_APPLY, span, (const Expr *[]){value, args.items[i]}, 2);
  return value;
}

// For an operator that the user has named, where `names` are in force.
static const Expr *apply_written(Resolver *resolver, const Meanings *names, const Target *target,
                                 ExprList args, Span span) {
  const Meaning *meaning = target->meaning;
  const Expr *expr = apply(resolver, target, args, span);
  if (meaning->kind == MEANING_DEFINITION && strcmp(meaning->name, "IOEnv") == 0 &&
      (meaning->is_yielding || meaning->is_library_file) &&
      !resolver->library->has_read_environment) {
    resolver->library->has_read_environment = true;
    report_warning(resolver->reader.work->diagnostics, span,
                   "IOEnv is empty here, whatever the environment holds; --const sets a value");
  }
  if (meaning->kind == MEANING_DEFINITION)
    return resolve_call_in_instance(resolver, names, expr);
  bool hides_state = meaning->kind == MEANING_NATIVE &&
                     (meaning->native == EXPR_ENABLED || meaning->native == EXPR_COMPOSE);
  return hides_state ? resolve_hidden_state(resolver, names, expr) : expr;
}

static bool ends_path(const Target *target, const Node *node) {
  return node->kind != NODE_PATH || target->position + 1 == node->parts.count;
}

const Expr *resolve_reference(Resolver *resolver, const Meanings *names, const Node *node) {
  Target target = find_target(resolver, names, node);
  if (ends_path(&target, node))
    return apply_written(resolver, names, &target,
                         resolve_arguments(resolver, names, target.meaning, target.name),
                         node->span);
  const Expr *part = resolve_subexpression(resolver, names, target.meaning, node, target.position);
  return bounded_substitute(&resolver->reader, part, &target.instance_params,
                            target.instance_args.items);
}

const Expr *resolve_forward(Resolver *resolver, Meaning *meaning, const Binder *const *params,
                            Span span) {
  Target target = {.meaning = meaning};
  ExprList args = {0};
  for (size_t i = 0; i < meaning->arity; i++) {
    if (params[i]->arity != parameter_arity(meaning, i))
      resolver_fail(resolver, span,
                    "`%s` does not take operators in the same places as what it replaces",
                    meaning->name);
    vec_push(resolver->arena, &args, pass_on(resolver, params[i], span));
  }
  return apply(resolver, &target, args, span);
}

size_t resolve_missing_arity(Resolver *resolver, const Meanings *names, const Node *node) {
  if (node->kind == NODE_LAMBDA)
    return node->parts.count;
  if (!node_is_bare_name(node->kind == NODE_PATH ? vec_last(&node->parts) : node))
    return 0;
  Target target = find_target(resolver, names, node);
  return ends_path(&target, node) ? target.meaning->arity : 0;
}

static const Expr *resolve_lambda(Resolver *resolver, const Meanings *names, const Node *node) {
  Meanings *inner = meanings_new(resolver->arena, names);
  BinderList params = {0};
  for (size_t i = 0; i < node->parts.count; i++)
    vec_push(resolver->arena, &params, resolve_bind(resolver, inner, node->parts.items[i]));
  return new_lambda(resolver, node->span, params,
                    resolve_expression(resolver, inner, node->detail));
}

// Op becomes LAMBDA x, y : Op(x, y).
static const Expr *expand_name(Resolver *resolver, const Meanings *names, const Node *node) {
  Target target = find_target(resolver, names, node);
  const Meaning *meaning = target.meaning;
  ExprList uses = {0};
  BinderList params = fresh_parameters(resolver->arena, meaning->arity, &uses);
  for (size_t i = 0; i < params.count; i++) {
    if (parameter_arity(meaning, i))
      resolver_fail(resolver, node->span,
                    "`%s` takes an operator, so it cannot itself be an argument",
                    target.name->text);
    if (meaning->kind == MEANING_DEFINITION)
      ((Binder *)params.items[i])->name =
          meaning->definition->params.items[meaning->leading.count + i]->name;
  }
  return new_lambda(resolver, node->span, params,
                    apply_written(resolver, names, &target, uses, node->span));
}

const Expr *resolve_argument(Resolver *resolver, const Meanings *names, const Node *node,
                             size_t arity) {
  if (!arity)
    return resolve_expression(resolver, names, node);
  if (resolve_missing_arity(resolver, names, node) != arity)
    resolver_fail(resolver, node->span,
                  "expected an operator of %zu argument%s here: its name alone, or a LAMBDA", arity,
                  arity == 1 ? "" : "s");
  return node->kind == NODE_LAMBDA ? resolve_lambda(resolver, names, node)
                                   : expand_name(resolver, names, node);
}
