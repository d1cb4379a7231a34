// A guess at the shape of an expression, from those of the variables and of its free names.
#pragma once

#include "base/table.h"
#include "search/shape/shape.h"

// Start from shape_context.
typedef struct {
  Arena *arena;
  const Scope *scope;
  Table shapes; // of variables, binders, constants and definitions without parameters
  size_t depth, steps;
} ShapeContext;

ShapeContext shape_context(Arena *arena, const Scope *scope);
// `name` is a Variable or a Binder; the shape may be NULL.
void shape_context_set(ShapeContext *context, const void *name, const Shape *shape);
const Shape *shape_context_get(const ShapeContext *context, const void *name);
// NULL if nothing is known.
const Shape *shape_of_expr(ShapeContext *context, const Expr *expr);
// Of the name that a quantifier, comprehension or EXCEPT binds.
const Shape *shape_of_bound(ShapeContext *context, const Expr *binding);
