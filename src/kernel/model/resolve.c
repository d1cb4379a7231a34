// Resolving expressions: each syntactic form becomes its core form of expr.h.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/resolver.h"
#include "kernel/syntax/limits.h"

Expr *resolve_new(Resolver *resolver, ExprKind kind, Span span, const Expr *const *args,
                  size_t count) {
  bounded_count(&resolver->reader, span);
  Expr *expr = expr_new(resolver->arena, kind, args, count);
  expr->span = span;
  return expr;
}

static const Expr *new_datum(Resolver *resolver, ExprKind kind, Span span, const Datum *datum) {
  Expr *expr = resolve_new(resolver, kind, span, NULL, 0);
  expr->datum = datum;
  return expr;
}

const Expr *resolve_opaque(Resolver *resolver, Span span, const char *what) {
  return new_datum(resolver, EXPR_OPAQUE, span, datum_string(resolver->arena, what));
}

static _Noreturn void fail_as_taken(Resolver *resolver, const Node *name, const Meaning *known) {
  const Source *source = known->span.source;
  const char *place =
      !source ? "built in"
      : source == name->span.source
          ? arena_printf(resolver->arena, "from line %u", known->span.line)
          : arena_printf(resolver->arena, "from line %u of %s", known->span.line, source->path);
  resolver_fail(resolver, name->span, "`%s` already has a meaning here (%s); choose another name",
                name->text, place);
}

void resolve_declare(Resolver *resolver, Meanings *names, const Node *name, Meaning *meaning) {
  const NameEntry *known = meanings_find_entry(names, name->text);
  bool may_hide = resolver->dialect != DIALECT_MODULE && !meaning->is_closed &&
                  !meanings_own(names, name->text);
  if (known && !known->is_yielding && !known->meaning->is_yielding && !may_hide)
    fail_as_taken(resolver, name, known->meaning);
  meanings_add(names, (NameEntry){.name = name->text, .meaning = meaning});
}

void resolve_bind_value(Resolver *resolver, Meanings *names, const Node *name, const Expr *value) {
  Meaning meaning = {.kind = name->arity ? MEANING_OPERATOR : MEANING_VALUE,
                     .name = name->text,
                     .span = name->span,
                     .arity = name->arity,
                     .expr = value};
  resolve_declare(resolver, names, name, meaning_new(resolver->arena, meaning));
}

const Binder *resolve_bind(Resolver *resolver, Meanings *names, const Node *declaration) {
  Binder *binder = NEW(resolver->arena, Binder);
  *binder = (Binder){declaration->text, declaration->span, declaration->arity,
                     .is_chosen_last = strcmp(declaration->text, "lastOne") == 0 &&
                                       span_is_built_in(declaration->span)};
  resolve_bind_value(resolver, names, declaration, expr_bound(resolver->arena, binder));
  return binder;
}

static const Expr *resolve_parts(Resolver *resolver, const Meanings *names, const Node *node,
                                 ExprKind kind) {
  size_t count = node->parts.count;
  const Expr **args = NEW_ARRAY(resolver->arena, const Expr *, count);
  for (size_t i = 0; i < count; i++)
    args[i] = resolve_expression(resolver, names, node->parts.items[i]);
  return resolve_new(resolver, kind, node->span, args, count);
}

static const Expr *resolve_record(Resolver *resolver, const Meanings *names, const Node *node,
                                  ExprKind kind) {
  Table fields = {.arena = resolver->arena};
  for (size_t i = 0; i < node->parts.count; i += 2) {
    const Node *field = node->parts.items[i];
    if (table_get_name(&fields, field->text))
      resolver_fail(resolver, field->span, "the field `%s` is given twice", field->text);
    table_set_name(&fields, field->text, field);
  }
  return resolve_parts(resolver, names, node, kind);
}

static const Expr *resolve_number(Resolver *resolver, const Node *node) {
  int64_t value;
  if (node_number_value(node->text, &value))
    return new_datum(resolver, EXPR_DATUM, node->span, datum_integer(resolver->arena, value));
  return resolve_opaque(resolver, node->span, node->text);
}

static const Expr *new_binding(Resolver *resolver, ExprKind kind, Span span, const Binder *binder,
                               const Expr *set, const Expr *body) {
  Expr *expr = resolve_new(resolver, kind, span, (const Expr *[]){set, body}, 2);
  expr->binder = binder;
  return expr;
}

static const Expr *component(Resolver *resolver, const Expr *tuple, size_t index, Span span) {
  const Expr *key = expr_integer(resolver->arena, (int64_t)index + 1);
  return resolve_new(resolver, EXPR_APPLY, span, (const Expr *[]){tuple, key}, 2);
}

// One binder for several names: <<a, b>> becomes a_b.
static const Binder *joint_binder(Resolver *resolver, const Node *const *bounds, size_t count) {
  Text name = {.arena = resolver->arena};
  for (size_t b = 0; b < count; b++)
    for (size_t i = 0; i < bounds[b]->parts.count; i++)
      text_printf(&name, "%s%s", name.length ? "_" : "", bounds[b]->parts.items[i]->text);
  Binder *binder = NEW(resolver->arena, Binder);
  *binder = (Binder){.name = text_string(&name), .span = bounds[0]->span};
  return binder;
}

static void bind_components(Resolver *resolver, Meanings *inner, const Node *bound,
                            const Expr *tuple) {
  for (size_t i = 0; i < bound->parts.count; i++) {
    const Node *name = bound->parts.items[i];
    resolve_bind_value(resolver, inner, name, component(resolver, tuple, i, name->span));
  }
}

typedef struct {
  BinderList binders;
  ExprList sets;
  const Expr *body;
} Bounds;

// `\E <<a, b>> \in S \X T` says `\E a \in S, b \in T`.
static bool ranges_over_factors(const Node *node, const Node *bound, const Expr *set) {
  bool has_one_binder =
      node->kind == NODE_FILTER || node->kind == NODE_FUNCTION || strcmp(node->text, "CHOOSE") == 0;
  return !has_one_binder && bound->kind == NODE_TUPLE_BOUND && set && set->kind == EXPR_PRODUCT &&
         set->count == bound->parts.count;
}

static Bounds resolve_bounds(Resolver *resolver, const Meanings *names, const Node *node) {
  Arena *arena = resolver->arena;
  Meanings *inner = meanings_new(arena, names);
  Bounds bounds = {0};
  for (size_t b = 0; b + 1 < node->parts.count; b++) {
    const Node *bound = node->parts.items[b];
    const Expr *set = bound->detail ? resolve_expression(resolver, names, bound->detail) : NULL;
    bool splits = ranges_over_factors(node, bound, set);
    if (bound->kind == NODE_TUPLE_BOUND && !splits) {
      vec_push(arena, &bounds.binders, joint_binder(resolver, &bound, 1));
      bind_components(resolver, inner, bound, expr_bound(arena, vec_last(&bounds.binders)));
      vec_push(arena, &bounds.sets, set);
      continue;
    }
    for (size_t i = 0; i < bound->parts.count; i++) {
      vec_push(arena, &bounds.binders, resolve_bind(resolver, inner, bound->parts.items[i]));
      vec_push(arena, &bounds.sets, splits ? set->args[i] : set);
    }
  }
  bounds.body = resolve_expression(resolver, inner, vec_last(&node->parts));
  return bounds;
}

static const Expr *resolve_nested(Resolver *resolver, const Meanings *names, const Node *node,
                                  ExprKind kind) {
  Bounds bounds = resolve_bounds(resolver, names, node);
  const Expr *expr = bounds.body;
  for (size_t i = bounds.binders.count; i--;) {
    expr = new_binding(resolver, kind, node->span, bounds.binders.items[i], bounds.sets.items[i],
                       expr);
    if (kind == EXPR_MAP && i + 1 < bounds.binders.count)
      expr = resolve_new(resolver, EXPR_UNION, node->span, &expr, 1);
  }
  return expr;
}

static const Expr *resolve_quantifier(Resolver *resolver, const Meanings *names, const Node *node) {
  if (strcmp(node->text, "\\AA") == 0 || strcmp(node->text, "\\EE") == 0) {
    resolve_bounds(resolver, names, node);
    return resolve_opaque(resolver, node->span, node->text);
  }
  return resolve_nested(resolver, names, node,
                        strcmp(node->text, "\\A") == 0   ? EXPR_FORALL
                        : strcmp(node->text, "\\E") == 0 ? EXPR_EXISTS
                                                         : EXPR_CHOOSE);
}

// [x \in S, y \in T |-> e] has one argument, from S \X T.
static const Expr *resolve_function(Resolver *resolver, const Meanings *names, const Node *node) {
  const Node *first = node->parts.items[0];
  if (node->parts.count == 2 && (first->kind == NODE_TUPLE_BOUND || first->parts.count == 1))
    return resolve_nested(resolver, names, node, EXPR_FUNCTION);
  const Binder *binder = joint_binder(resolver, node->parts.items, node->parts.count - 1);
  const Expr *argument = expr_bound(resolver->arena, binder);
  Meanings *inner = meanings_new(resolver->arena, names);
  ExprList sets = {0};
  for (size_t b = 0; b + 1 < node->parts.count; b++) {
    const Node *bound = node->parts.items[b];
    const Expr *set = resolve_expression(resolver, names, bound->detail);
    for (size_t i = 0; i < (bound->kind == NODE_BOUND ? bound->parts.count : 1); i++) {
      const Expr *value = component(resolver, argument, sets.count, bound->span);
      if (bound->kind == NODE_BOUND)
        resolve_bind_value(resolver, inner, bound->parts.items[i], value);
      else
        bind_components(resolver, inner, bound, value);
      vec_push(resolver->arena, &sets, set);
    }
  }
  const Expr *domain = resolve_new(resolver, EXPR_PRODUCT, first->span, sets.items, sets.count);
  return new_binding(resolver, EXPR_FUNCTION, node->span, binder, domain,
                     resolve_expression(resolver, inner, vec_last(&node->parts)));
}

// ![a][b] = v becomes ![a] = [@ EXCEPT ![b] = v]. The keys do not see this @.
static const Expr *resolve_update(Resolver *resolver, const Meanings *names, const Expr *function,
                                  const Node *update, size_t at) {
  Arena *arena = resolver->arena;
  const Expr *key = resolve_expression(resolver, names, update->parts.items[at]), *value;
  const Binder *binder = binder_new(arena, "@");
  const Expr *old = expr_bound(arena, binder);
  if (at + 2 < update->parts.count) {
    value = resolve_update(resolver, names, old, update, at + 1);
  } else {
    Meanings *inner = meanings_new(arena, names);
    Meaning *meaning = meaning_new(arena, (Meaning){.kind = MEANING_VALUE, .expr = old});
    meanings_add(inner, (NameEntry){.name = "@", .meaning = meaning});
    value = resolve_expression(resolver, inner, vec_last(&update->parts));
  }
  Expr *expr =
      resolve_new(resolver, EXPR_EXCEPT, update->span, (const Expr *[]){function, key, value}, 3);
  expr->binder = binder;
  return expr;
}

static const Expr *resolve_except(Resolver *resolver, const Meanings *names, const Node *node) {
  const Expr *function = resolve_expression(resolver, names, node->parts.items[0]);
  for (size_t i = 1; i < node->parts.count; i++)
    function = resolve_update(resolver, names, function, node->parts.items[i], 0);
  return function;
}

Expr *resolve_let_definitions(Resolver *resolver, Meanings *inner, const Node *let) {
  Home *home = NEW(resolver->arena, Home);
  *home = (Home){.locals = NEW(resolver->arena, DefinitionList), .prefix = ""};
  Block block = {.names = inner, .home = home};
  for (size_t i = 0; i + 1 < let->parts.count; i++)
    resolve_definition(resolver, &block, let->parts.items[i]);
  resolve_check_complete(resolver, inner);
  Expr *expr = resolve_new(resolver, EXPR_LET, let->span, (const Expr *[]){NULL}, 1);
  expr->definitions = home->locals;
  return expr;
}

static const Expr *resolve_let(Resolver *resolver, const Meanings *names, const Node *node) {
  Meanings *inner = meanings_new(resolver->arena, names);
  Expr *let = resolve_let_definitions(resolver, inner, node);
  let->args[0] = resolve_expression(resolver, inner, vec_last(&node->parts));
  return let->definitions->count ? let : let->args[0];
}

static const Expr *resolve_bullets(Resolver *resolver, const Meanings *names, const Node *node) {
  if (node->parts.count == 1)
    return resolve_expression(resolver, names, node->parts.items[0]);
  return resolve_parts(resolver, names, node, node->text[0] == '/' ? EXPR_AND : EXPR_OR);
}

static const Expr *resolve_form(Resolver *resolver, const Meanings *names, const Node *node) {
  switch (node->kind) {
  case NODE_NUMBER: return resolve_number(resolver, node);
  case NODE_STRING:
    return new_datum(resolver, EXPR_DATUM, node->span, datum_string(resolver->arena, node->text));
  case NODE_NAME:
  case NODE_PATH: return resolve_reference(resolver, names, node);
  case NODE_BULLETS: return resolve_bullets(resolver, names, node);
  case NODE_IF: return resolve_parts(resolver, names, node, EXPR_IF);
  case NODE_CASE: return resolve_parts(resolver, names, node, EXPR_CASE);
  case NODE_LET: return resolve_let(resolver, names, node);
  case NODE_BINDING: return resolve_quantifier(resolver, names, node);
  case NODE_FILTER: return resolve_nested(resolver, names, node, EXPR_FILTER);
  case NODE_MAP: return resolve_nested(resolver, names, node, EXPR_MAP);
  case NODE_FUNCTION: return resolve_function(resolver, names, node);
  case NODE_SET: return resolve_parts(resolver, names, node, EXPR_SET);
  case NODE_TUPLE: return resolve_parts(resolver, names, node, EXPR_TUPLE);
  case NODE_RECORD: return resolve_record(resolver, names, node, EXPR_RECORD);
  case NODE_RECORD_SET: return resolve_record(resolver, names, node, EXPR_RECORD_SET);
  case NODE_FUNCTION_SET: return resolve_parts(resolver, names, node, EXPR_FUNCTION_SET);
  case NODE_APPLY:
  case NODE_FIELD: return resolve_parts(resolver, names, node, EXPR_APPLY);
  case NODE_EXCEPT: return resolve_except(resolver, names, node);
  case NODE_BOX: return resolve_parts(resolver, names, node, EXPR_BOX_ACTION);
  case NODE_ANGLE: return resolve_parts(resolver, names, node, EXPR_ANGLE_ACTION);
  case NODE_WEAK_FAIR: return resolve_parts(resolver, names, node, EXPR_WEAK_FAIR);
  case NODE_STRONG_FAIR: return resolve_parts(resolver, names, node, EXPR_STRONG_FAIR);
  case NODE_LABEL: return resolve_expression(resolver, names, node->detail);
  case NODE_SEQUENT: return resolve_opaque(resolver, node->span, "ASSUME ... PROVE");
  default:
    resolver_fail(resolver, node->span,
                  "a LAMBDA can only be an argument, where an operator is expected");
  }
}

const Expr *resolve_expression(Resolver *resolver, const Meanings *names, const Node *node) {
  if (++resolver->depth > LIMIT_DEPTH)
    reader_refuse(&resolver->reader, node->span, "the depth of this expression", LIMIT_DEPTH,
                  "levels");
  const Expr *expr = resolve_form(resolver, names, node);
  resolver->depth--;
  return expr;
}
