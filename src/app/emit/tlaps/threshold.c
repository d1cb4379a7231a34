#include "app/emit/tlaps/threshold.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  LARGEST_TRIED = 12, // carrier; TLAPS proves the claim for all sizes
  LARGEST_VALUE = 1000
};

typedef struct {
  Arena *arena;
  const Expr *carrier, *set;
  int64_t carrier_size, size;
  size_t count; // of the other sets that it measures
} Test;

static const Expr *count_set(void *context, const Expr *expr) {
  Test *test = context;
  if (expr->kind != EXPR_CARDINALITY || expr_equal(expr->args[0], test->carrier))
    return NULL;
  test->count++;
  return expr_unary(test->arena, EXPR_CARDINALITY, test->set);
}

// False for anything but small sums, products and quotients of natural numbers and sizes.
static bool evaluate(const Test *test, const Expr *expr, int64_t *value) {
  expr = expr_expose(test->arena, expr);
  int64_t left = 0, right = 0;
  bool is_binary = expr->count == 2 && !expr->binder;
  if (is_binary && !(evaluate(test, expr->args[0], &left) && evaluate(test, expr->args[1], &right)))
    return false;
  switch (expr->kind) {
  case EXPR_DATUM: *value = expr->datum->kind == DATUM_INTEGER ? expr->datum->number : -1; break;
  case EXPR_CARDINALITY:
    *value = expr_equal(expr->args[0], test->carrier) ? test->carrier_size
             : expr_equal(expr->args[0], test->set)   ? test->size
                                                      : -1;
    break;
  case EXPR_ADD: *value = left + right; break;
  case EXPR_MULTIPLY: *value = left * right; break;
  case EXPR_DIVIDE: *value = right ? left / right : -1; break;
  case EXPR_LT: *value = left < right; break;
  case EXPR_LE: *value = left <= right; break;
  case EXPR_GT: *value = left > right; break;
  case EXPR_GE: *value = left >= right; break;
  default: return false;
  }
  return *value >= 0 && *value <= LARGEST_VALUE;
}

const Expr *threshold_majority_test(Arena *arena, const Expr *comparison, const Expr *carrier,
                                    const Expr *set) {
  if (comparison->kind < EXPR_LT || comparison->kind > EXPR_GE)
    return NULL;
  Test test = {.arena = arena, .carrier = carrier, .set = set};
  const Expr *general = expr_rewrite(arena, comparison, count_set, &test);
  int64_t passes = 0;
  for (test.carrier_size = 1; test.carrier_size <= LARGEST_TRIED; test.carrier_size++)
    for (test.size = 0; test.size <= test.carrier_size; test.size++)
      if (test.count != 1 || !evaluate(&test, general, &passes) ||
          (passes && 2 * test.size <= test.carrier_size))
        return NULL;
  return passes ? general : NULL;
}
