// Eliminates the state that ENABLED and \cdot quantify over, by the one-point rule: as in TLC, an
// action is read from left to right, and the first `x' = e` or `x' \in S` gives x' its value.
//
// Inside a module that is instantiated, these operators bind the module's own variables, before the
// INSTANCE substitutes for them. So the resolver wraps each substitute in a call of a definition
// that is INTRINSIC_MAPPED_VARIABLE, and lists those in the `definitions` of ENABLED and COMPOSE.
#pragma once

#include "kernel/model/expr.h"

// Each is NULL if a variable is read before it has a value, if recursion is in the way, or if the
// result would be very large.
const Expr *expr_without_enabled(Arena *arena, const Expr *action);
// The constant formula that some state satisfies the predicate.
const Expr *expr_without_state(Arena *arena, const Expr *predicate);
// What an ENABLED or a COMPOSE says, without that operator at the top.
const Expr *expr_without_hidden_state(Arena *arena, const Expr *expr);

static inline bool expr_is_mapped_variable(const Expr *expr) {
  return expr->kind == EXPR_CALL && expr->definition->intrinsic == INTRINSIC_MAPPED_VARIABLE;
}
