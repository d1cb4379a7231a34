// What a lemma says of numbers, in forms that provers find easier.
#include "app/emit/tlaps/flat_parts.h"

enum {
  MOST_CHOICES = 8,   // in a comparison that is split into cases
  LARGEST_FACTOR = 4, // that is written as a sum
};

// `Cardinality(S) <= 1` without counting, which spares a proof that S is finite. Else NULL.
static const Expr *at_most_one(Flattener *flattener, const Expr *comparison) {
  Arena *arena = flattener->arena;
  const Expr *size = flat_expose(flattener, comparison->args[0]);
  const Expr *limit = expr_integer(arena, comparison->kind == EXPR_LE ? 1 : 2);
  if (size->kind != EXPR_CARDINALITY ||
      !expr_equal(flat_expose(flattener, comparison->args[1]), limit))
    return NULL;
  flat_note_bound(flattener, size->args[0]);
  const Binder *one = binder_new(arena, "x"), *other = binder_new(arena, "y");
  const Expr *same = expr_binary(arena, EXPR_EQ, expr_bound(arena, one), expr_bound(arena, other));
  return expr_binding(arena, EXPR_FORALL, one, size->args[0],
                      expr_binding(arena, EXPR_FORALL, other, size->args[0], same));
}

static bool is_small(const Expr *number, int64_t most) {
  return number->kind == EXPR_DATUM && number->datum->kind == DATUM_INTEGER &&
         number->datum->number >= 0 && number->datum->number <= most;
}

typedef struct {
  Flattener *flattener;
  const Expr *condition; // of the first IF between literals that is a summand
  bool holds;
  bool has_product;
} Summing;

typedef struct {
  ExprList terms;
  int64_t offset;
} Sum;

// Adds the summands, where that condition holds or where it does not. `2 * x` is two of them,
// unless it counts a set: the facts on majorities wait for that very product.
static void add_summands(Summing *summing, const Expr *expr, Sum *sum) {
  Flattener *flattener = summing->flattener;
  expr = flat_expose(flattener, expr);
  const Expr *const *args = expr->args;
  bool is_choice =
      expr->kind == EXPR_IF && is_small(args[1], INT32_MAX) && is_small(args[2], INT32_MAX);
  bool is_multiple = expr->kind == EXPR_MULTIPLY && !expr_find_kind(expr, EXPR_CARDINALITY) &&
                     (is_small(args[0], LARGEST_FACTOR) || is_small(args[1], LARGEST_FACTOR));
  if (is_choice && !summing->condition)
    summing->condition = args[0];
  summing->has_product |= is_multiple;
  if (expr->kind == EXPR_ADD) {
    add_summands(summing, args[0], sum);
    add_summands(summing, args[1], sum);
  } else if (is_multiple) {
    size_t factor = !is_small(args[0], LARGEST_FACTOR);
    for (int64_t i = 0; i < args[factor]->datum->number; i++)
      add_summands(summing, args[!factor], sum);
  } else if (is_choice && expr_equal(summing->condition, args[0])) {
    sum->offset += args[summing->holds ? 1 : 2]->datum->number;
  } else if (is_small(expr, INT32_MAX)) {
    sum->offset += expr->datum->number;
  } else {
    vec_push(flattener->arena, &sum->terms, expr);
  }
}

static const Expr *sum_in_case(Summing *summing, const Expr *expr) {
  Arena *arena = summing->flattener->arena;
  Sum sum = {0};
  add_summands(summing, expr, &sum);
  if (sum.offset || !sum.terms.count)
    vec_push(arena, &sum.terms, expr_integer(arena, sum.offset));
  const Expr *total = sum.terms.items[0];
  for (size_t i = 1; i < sum.terms.count; i++)
    total = expr_binary(arena, EXPR_ADD, total, sum.terms.items[i]);
  return total;
}

// `2 * x + (IF c THEN 1 ELSE 0) = y` by cases, and with no product: as TLAPS encodes those, Z3 may
// not see that they are linear. NULL if it has neither.
static const Expr *as_plain_sums(Flattener *flattener, const Expr *comparison) {
  Summing summing = {.flattener = flattener};
  const Expr *cases[2];
  for (size_t i = 0; i < 2; i++) {
    summing.holds = i == 0;
    const Expr *left = sum_in_case(&summing, comparison->args[0]);
    cases[i] = expr_binary(flattener->arena, comparison->kind, left,
                           sum_in_case(&summing, comparison->args[1]));
  }
  if (!summing.condition && !summing.has_product)
    return NULL;
  flattener->needs_shapes = true;
  return summing.condition ? expr_if(flattener->arena, summing.condition, cases[0], cases[1])
                           : cases[0];
}

// `\E x \in Nat : \A y \in Nat : p => x = y` as that at most one y has p. As it stands, each x is
// one more number to try. NULL for any other formula.
static const Expr *without_witness(Flattener *flattener, const Expr *exists) {
  Arena *arena = flattener->arena;
  const Expr *all = flat_expose(flattener, exists->args[1]), *set = exists->args[0];
  if (all->kind != EXPR_FORALL || !set || !all->args[0] || !expr_equal(set, all->args[0]) ||
      (flat_expose(flattener, set)->kind != EXPR_NAT &&
       flat_expose(flattener, set)->kind != EXPR_INT))
    return NULL;
  const Expr *body = flat_expose(flattener, all->args[1]);
  const Expr *one = expr_bound(arena, exists->binder), *other = expr_bound(arena, all->binder);
  if (body->kind != EXPR_IMPLIES || expr_mentions_binder(body->args[0], exists->binder) ||
      !(expr_equal(body->args[1], expr_binary(arena, EXPR_EQ, one, other)) ||
        expr_equal(body->args[1], expr_binary(arena, EXPR_EQ, other, one))))
    return NULL;
  const Expr *has_it = flat_substitute(arena, body->args[0], all->binder, one);
  return expr_binding(arena, EXPR_FORALL, exists->binder, set,
                      expr_binary(arena, EXPR_IMPLIES, has_it, all));
}

static bool count_choice(void *count, const Expr *expr) {
  *(size_t *)count += expr->kind == EXPR_IF;
  return true;
}

const Expr *flat_ease_numbers(Flattener *flattener, const Expr *expr) {
  if (flattener->mode == FLAT_LEMMA && expr->kind == EXPR_EXISTS)
    return without_witness(flattener, expr);
  bool is_order = expr->kind >= EXPR_LT && expr->kind <= EXPR_GE;
  if (flattener->mode != FLAT_LEMMA || (!is_order && expr->kind != EXPR_EQ))
    return NULL;
  const Expr *uncounted =
      expr->kind == EXPR_LT || expr->kind == EXPR_LE ? at_most_one(flattener, expr) : NULL;
  size_t choices = 0;
  expr_visit(expr, count_choice, &choices);
  if (uncounted || choices > MOST_CHOICES)
    return uncounted;
  return as_plain_sums(flattener, expr);
}
