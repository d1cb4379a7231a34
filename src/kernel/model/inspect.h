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
bool expr_reads_only(Arena *arena, const Expr *formula, const VariableList *allowed);
// Whether Nat, Int or Seq occurs in it.
bool expr_names_infinite_set(const Expr *expr);
// Whether it is itself `f' = ...`, for a fluent f.
bool expr_updates_fluent(const Expr *expr);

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
// By expr_equal; adding appends what the list lacks.
bool expr_list_has(const ExprList *list, const Expr *expr);
void expr_list_add(Arena *arena, ExprList *list, const Expr *expr);
// The number of nodes, without entering definitions.
size_t expr_size(const Expr *expr);
