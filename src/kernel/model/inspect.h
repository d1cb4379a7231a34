// Questions about expressions. All of them see through definitions.
#pragma once

#include "kernel/model/expr.h"

// Returns whether to go on into the parts of `expr`.
typedef bool Visitor(void *context, const Expr *expr);
// Top down, in the order written, entering the body of each called definition once.
void expr_visit(const Expr *expr, Visitor *visitor, void *context);

// These append what the list lacks.
void expr_variables(Arena *arena, const Expr *expr, VariableList *variables);
void expr_constants(Arena *arena, const Expr *expr, ConstantList *constants);
void expr_free_binders(Arena *arena, const Expr *expr, BinderList *binders);

// The first node of that kind, or NULL.
const Expr *expr_find_kind(const Expr *expr, ExprKind kind);
bool expr_mentions_binder(const Expr *expr, const Binder *binder);

typedef enum {
  LEVEL_CONSTANT,
  LEVEL_STATE,
  LEVEL_ACTION,
  LEVEL_TEMPORAL
} Level;
// The level that a node has of itself, whatever its parts.
Level expr_own_level(const Expr *expr);
// The highest level of any part, except that ENABLED makes a state predicate of its action.
Level expr_level(const Expr *expr);

// Equal up to the names of bound variables. Global definitions are compared by identity; to
// compare them unfolded, call expr_inline first.
bool expr_equal(const Expr *left, const Expr *right);
// The number of nodes, without entering definitions.
size_t expr_size(const Expr *expr);
