// What a lemma says of numbers, in forms that provers find easier.
#include "app/emit/tlaps/flat_parts.h"

enum {
  MOST_CHOICES = 6 // in a comparison that is split into cases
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

typedef struct {
  Flattener *flattener;
  const Expr *condition; // of the first IF that is a summand
  bool holds;
} Summands;

// The sum where that condition holds, or where it does not.
static const Expr *sum_in_case(Summands *summands, const Expr *sum) {
  Arena *arena = summands->flattener->arena;
  sum = flat_expose(summands->flattener, sum);
  const Expr *const *args = sum->args;
  if (sum->kind != EXPR_ADD)
    return sum;
  const Expr *parts[2];
  for (size_t i = 0; i < 2; i++) {
    const Expr *part = parts[i] = sum_in_case(summands, args[i]);
    bool counts = part->kind == EXPR_IF && part->args[1]->kind == EXPR_DATUM &&
                  part->args[2]->kind == EXPR_DATUM;
    if (counts && !summands->condition)
      summands->condition = part->args[0];
    if (counts && expr_equal(summands->condition, part->args[0]))
      parts[i] = part->args[summands->holds ? 1 : 2];
  }
  bool adds_nothing = parts[1] != args[1] && expr_equal(parts[1], expr_integer(arena, 0));
  summands->flattener->needs_shapes |= adds_nothing;
  return adds_nothing ? parts[0] : expr_new(arena, EXPR_ADD, parts, 2);
}

// `x + (IF c THEN 1 ELSE 0) = y` by cases. Where a sum equals one of its own summands, TLAPS's
// axioms have Z3 add for ever. NULL if there is no such summand.
static const Expr *compare_by_cases(Flattener *flattener, const Expr *comparison) {
  Summands summands = {.flattener = flattener};
  const Expr *cases[2];
  for (size_t i = 0; i < 2; i++) {
    summands.holds = i == 0;
    const Expr *left = sum_in_case(&summands, comparison->args[0]);
    cases[i] = expr_binary(flattener->arena, comparison->kind, left,
                           sum_in_case(&summands, comparison->args[1]));
    if (!summands.condition)
      return NULL;
  }
  return expr_if(flattener->arena, summands.condition, cases[0], cases[1]);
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
  if (uncounted || !choices || choices > MOST_CHOICES)
    return uncounted;
  return compare_by_cases(flattener, expr);
}
