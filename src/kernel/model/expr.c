#include "kernel/model/expr.h"

#include <assert.h>
#include <string.h>

Expr *expr_new(Arena *arena, ExprKind kind, const Expr *const *args, size_t count) {
  Expr *expr = NEW(arena, Expr);
  expr->kind = kind;
  expr->count = count;
  expr->args = count ? arena_copy(arena, args, count * sizeof *args) : NULL;
  for (size_t i = 0; i < count && !expr->span.source; i++)
    if (args[i])
      expr->span = args[i]->span;
  return expr;
}

const Expr *expr_nullary(Arena *arena, ExprKind kind) {
  return expr_new(arena, kind, NULL, 0);
}

const Expr *expr_unary(Arena *arena, ExprKind kind, const Expr *operand) {
  return expr_new(arena, kind, &operand, 1);
}

const Expr *expr_binary(Arena *arena, ExprKind kind, const Expr *left, const Expr *right) {
  return expr_new(arena, kind, (const Expr *[]){left, right}, 2);
}

const Expr *expr_if(Arena *arena, const Expr *condition, const Expr *then, const Expr *otherwise) {
  return expr_new(arena, EXPR_IF, (const Expr *[]){condition, then, otherwise}, 3);
}

const Expr *expr_datum(Arena *arena, const Datum *datum) {
  Expr *expr = expr_new(arena, EXPR_DATUM, NULL, 0);
  expr->datum = datum;
  return expr;
}

const Expr *expr_boolean(Arena *arena, bool value) {
  return expr_datum(arena, datum_boolean(arena, value));
}

const Expr *expr_integer(Arena *arena, int64_t value) {
  return expr_datum(arena, datum_integer(arena, value));
}

const Expr *expr_string(Arena *arena, const char *text) {
  return expr_datum(arena, datum_string(arena, text));
}

const Expr *expr_constant(Arena *arena, const Constant *constant) {
  Expr *expr = expr_new(arena, EXPR_CONSTANT, NULL, 0);
  expr->constant = constant;
  expr->span = constant->span;
  return expr;
}

const Expr *expr_variable(Arena *arena, const Variable *variable) {
  Expr *expr = expr_new(arena, EXPR_VARIABLE, NULL, 0);
  expr->variable = variable;
  expr->span = variable->span;
  return expr;
}

const Expr *expr_bound(Arena *arena, const Binder *binder) {
  Expr *expr = expr_new(arena, EXPR_BOUND, NULL, 0);
  expr->binder = binder;
  expr->span = binder->span;
  return expr;
}

const Expr *expr_call(Arena *arena, const Definition *definition, const Expr *const *args) {
  assert(args || !definition->params.count);
  Expr *expr = expr_new(arena, EXPR_CALL, args, definition->params.count);
  expr->definition = definition;
  expr->span = definition->span;
  return expr;
}

const Expr *expr_binding(Arena *arena, ExprKind kind, const Binder *binder, const Expr *set,
                         const Expr *body) {
  assert(kind >= EXPR_FORALL && kind <= EXPR_FUNCTION && binder && !binder->arity);
  Expr *expr = expr_new(arena, kind, (const Expr *[]){set, body}, 2);
  expr->binder = binder;
  if (body->span.source)
    expr->span = body->span;
  return expr;
}

const Expr *expr_junction(Arena *arena, ExprKind kind, const ExprList *items) {
  assert(kind == EXPR_AND || kind == EXPR_OR);
  if (!items->count)
    return expr_boolean(arena, kind == EXPR_AND);
  return items->count == 1 ? items->items[0] : expr_new(arena, kind, items->items, items->count);
}

const Expr *expr_negation(Arena *arena, const Expr *formula) {
  switch (formula->kind) {
  case EXPR_NOT: return formula->args[0];
  case EXPR_EQ: return expr_new(arena, EXPR_NE, formula->args, 2);
  case EXPR_NE: return expr_new(arena, EXPR_EQ, formula->args, 2);
  case EXPR_IN: return expr_new(arena, EXPR_NOT_IN, formula->args, 2);
  case EXPR_NOT_IN: return expr_new(arena, EXPR_IN, formula->args, 2);
  default: break;
  }
  if (formula->kind == EXPR_DATUM && formula->datum->kind == DATUM_BOOLEAN)
    return expr_boolean(arena, !formula->datum->number);
  return expr_unary(arena, EXPR_NOT, formula);
}

const Binder *binder_new(Arena *arena, const char *name) {
  Binder *binder = NEW(arena, Binder);
  binder->name = name;
  return binder;
}

bool expr_is_boolean(const Expr *expr, bool value) {
  return expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_BOOLEAN &&
         expr->datum->number == value;
}

bool variable_list_has(const VariableList *list, const Variable *variable) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == variable)
      return true;
  return false;
}

bool binder_list_has(const BinderList *list, const Binder *binder) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == binder)
      return true;
  return false;
}

bool span_is_built_in(Span span) {
  return span.source && strncmp(span.source->path, BUILT_IN_PATH, strlen(BUILT_IN_PATH)) == 0;
}

bool expr_is_string(const Expr *expr, const char *text) {
  return expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_STRING &&
         strcmp(expr->datum->name, text) == 0;
}
