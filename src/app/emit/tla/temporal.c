#include "app/emit/tla/temporal.h"

#include "kernel/model/rewrite.h"

ExprList temporal_steps(Arena *arena, const Expr *step) {
  ExprList parts = {0};
  step = expr_expose(arena, step);
  bool is_wrapped = step->kind == EXPR_FORALL || step->kind == EXPR_IMPLIES;
  if (!is_wrapped && step->kind != EXPR_AND)
    vec_push(arena, &parts, expr_unary(arena, EXPR_ALWAYS, step));
  for (size_t i = is_wrapped; (is_wrapped || step->kind == EXPR_AND) && i < step->count; i++) {
    ExprList inner = temporal_steps(arena, step->args[i]);
    vec_append(arena, &parts, &inner);
  }
  for (size_t i = 0; is_wrapped && i < parts.count; i++)
    parts.items[i] =
        step->kind == EXPR_FORALL
            ? expr_binding(arena, EXPR_FORALL, step->binder, step->args[0], parts.items[i])
            : expr_binary(arena, EXPR_IMPLIES, step->args[0], parts.items[i]);
  return parts;
}

const Expr *temporal_formula(Arena *arena, const StepProperty *property) {
  ExprList parts = {0}, steps = property->step ? temporal_steps(arena, property->step) : parts;
  if (property->initial)
    vec_push(arena, &parts, property->initial);
  vec_append(arena, &parts, &steps);
  return expr_junction(arena, EXPR_AND, &parts);
}
