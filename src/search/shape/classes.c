#include "search/shape/classes.h"

#include "kernel/model/rewrite.h"
#include "search/shape/connective.h"

enum {
  LARGEST_READ = 600, // nodes, once unfolded
  PASSES = 2,         // a name may get its class from a later one
};

static bool lacks_class(const Shape *shape) {
  return shape && shape->has_integers && shape->integer_class == NO_CLASS;
}

// The expression stands where a value of this shape does.
static void liken(ShapeContext *context, const Expr *expr, const Shape *like) {
  if (!like)
    return;
  const Shape *own = expr->kind == EXPR_BOUND ? shape_context_get(context, expr->binder) : NULL;
  if (lacks_class(own) && like->has_integers && like->integer_class < CLASS_OF_COUNTS) {
    Shape *classed = arena_copy(context->arena, own, sizeof *own);
    classed->integer_class = like->integer_class;
    shape_context_set(context, expr->binder, classed);
  }
  for (size_t i = 0; (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT) && i < 2; i++)
    liken(context, expr->args[i], like);
  for (size_t k = 0; k < like->records.count; k++) {
    const RecordShape *record = &like->records.items[k];
    for (size_t i = 0; expr->kind == EXPR_RECORD && i < expr->count; i += 2)
      liken(context, expr->args[i + 1], record_field(record, expr->args[i]->datum));
    for (size_t i = 0; expr->kind == EXPR_TUPLE && expr->count == record->count && i < expr->count;
         i++)
      liken(context, expr->args[i], record->fields[i]);
  }
}

static void read_use(ShapeContext *context, const Expr *expr) {
  if (expr->kind != EXPR_APPLY && !is_comparison(expr->kind))
    return;
  const Shape *left = shape_of_expr(context, expr->args[0]),
              *right = shape_of_expr(context, expr->args[1]);
  if (expr->kind == EXPR_APPLY) {
    liken(context, expr->args[1], !left ? NULL : left->key ? left->key : left->index);
  } else if (expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN) {
    liken(context, expr->args[0], right ? right->member : NULL);
  } else {
    liken(context, expr->args[0], right);
    liken(context, expr->args[1], left);
  }
}

static void read_uses(ShapeContext *context, const Expr *expr, bool is_first) {
  for (size_t i = 0; expr && i < expr->count; i++) {
    if (is_first && expr->binder && expr->kind != EXPR_BOUND && i + 1 == expr->count)
      shape_context_set(context, expr->binder, shape_of_bound(context, expr));
    read_uses(context, expr->args[i], is_first);
  }
  if (expr)
    read_use(context, expr);
}

void classes_from_use(ShapeContext *context, const Expr *expr) {
  if (expr_inlined_size(expr, LARGEST_READ) == LARGEST_READ)
    return;
  expr = expr_inline(context->arena, expr);
  for (size_t pass = 0; pass < PASSES; pass++)
    read_uses(context, expr, !pass);
}
