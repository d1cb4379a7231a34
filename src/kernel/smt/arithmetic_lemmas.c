#include "kernel/smt/arithmetic_lemmas.h"

#include <assert.h>

static Term number(TermStore *terms, int64_t value) {
  return term_literal(terms, SORT_INT, value);
}

static Term plus(TermStore *terms, Term left, Term right) {
  return term_arithmetic(terms, TERM_ADD, left, right);
}

static Term times(TermStore *terms, int64_t factor, Term term) {
  return term_arithmetic(terms, TERM_MUL, term, number(terms, factor));
}

// Sums

static Term weight_of(TermStore *terms, const Addend *addend, Term key) {
  if (!addend->total) {
    Term is_inside =
        term_and(terms, term_le(terms, addend->low, key), term_le(terms, key, addend->high));
    return term_ite(terms, is_inside, number(terms, 1), number(terms, 0));
  }
  const TermNode *total = term_node(terms, addend->total);
  const Summation *sum = total->kind == TERM_APPLY ? summation_of(terms, total->symbol) : NULL;
  assert(sum && total->count <= 1);
  assert(sorts_mix(terms, term_node(terms, sum->key)->sort, term_node(terms, key)->sort));
  Term vars[] = {sum->key, total->count ? symbol_get(terms, sum->total)->formals[0] : NO_TERM};
  Term values[] = {key, total->count ? total->args[0] : NO_TERM};
  return term_substitute(terms, sum->weight, vars, values, 1 + total->count);
}

static Term total_of(TermStore *terms, const Addend *addend) {
  if (addend->total)
    return addend->total;
  Term span = term_arithmetic(terms, TERM_SUB, addend->high, addend->low);
  return term_ite(terms, term_le(terms, addend->low, addend->high),
                  plus(terms, span, number(terms, 1)), number(terms, 0));
}

// The addends' weights at a key, or for NO_TERM their totals.
static Term combination(TermStore *terms, const SumLemma *sums, Term key) {
  Term all = number(terms, 0);
  for (size_t i = 0; i < sums->addends.count; i++) {
    const Addend *addend = &sums->addends.items[i];
    Term own = key ? weight_of(terms, addend, key) : total_of(terms, addend);
    all = plus(terms, all, times(terms, addend->factor, own));
  }
  return all;
}

// That `so_far` and the weights from addend `next` on come to 0 or more. A weight that is one of
// two numbers is taken by cases, which spares the solver its arithmetic.
static Term is_not_negative(TermStore *terms, const SumLemma *sums, size_t next, Term key,
                            Term so_far) {
  if (next == sums->addends.count)
    return term_le(terms, number(terms, 0), so_far);
  const Addend *addend = &sums->addends.items[next];
  Term weight = weight_of(terms, addend, key), cases[2];
  const TermNode *node = term_node(terms, weight);
  if (node->kind != TERM_ITE)
    return is_not_negative(terms, sums, next + 1, key,
                           plus(terms, so_far, times(terms, addend->factor, weight)));
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    cases[i] =
        is_not_negative(terms, sums, next + 1, key,
                        plus(terms, so_far, times(terms, addend->factor, node->args[i + 1])));
  return term_ite(terms, node->args[0], cases[0], cases[1]);
}

static Term is_among(TermStore *terms, Term key, const Term *points, size_t count) {
  Term any = TERM_FALSE;
  for (size_t i = 0; i < count; i++)
    any = term_or(terms, any, term_eq(terms, key, points[i]));
  return any;
}

Term lemma_on_sums(TermStore *terms, const SumLemma *sums) {
  const Term *points = sums->points.items;
  Term key = term_fresh_var(terms, sums->keys), zero = number(terms, 0), at_points = zero;
  for (size_t i = 0; i < sums->points.count; i++)
    at_points = plus(terms, at_points,
                     term_ite(terms, is_among(terms, points[i], points, i), zero,
                              combination(terms, sums, points[i])));
  Term elsewhere = term_or(terms, is_among(terms, key, points, sums->points.count),
                           is_not_negative(terms, sums, 0, key, zero));
  return term_implies(terms, term_forall(terms, key, elsewhere),
                      term_le(terms, at_points, combination(terms, sums, NO_TERM)));
}

// Products

bool term_is_nonlinear(const TermStore *terms, const TermNode *node) {
  return node->kind >= TERM_MUL && node->kind <= TERM_MOD &&
         term_node(terms, node->args[1])->kind != TERM_LITERAL;
}

Term lemma_on_division(TermStore *terms, Term dividend, Term divisor) {
  Term quotient = term_arithmetic(terms, TERM_DIV, dividend, divisor);
  Term remainder = term_arithmetic(terms, TERM_MOD, dividend, divisor);
  Term whole = plus(terms, term_arithmetic(terms, TERM_MUL, quotient, divisor), remainder);
  Term facts[] = {term_eq(terms, dividend, whole), term_le(terms, number(terms, 0), remainder),
                  term_lt(terms, remainder, divisor)};
  return term_implies(terms, term_lt(terms, number(terms, 0), divisor),
                      term_and_all(terms, facts, COUNT_OF(facts)));
}

typedef struct {
  Term count, unit, value;
} Multiple;

static Multiple multiple_of(TermStore *terms, Product product, Product other) {
  const TermNode *node = term_node(terms, product.term ? product.term : other.term);
  assert(node->kind == TERM_MUL && product.unit <= 1 && other.unit <= 1);
  if (!product.term)
    return (Multiple){number(terms, 0), node->args[other.unit], number(terms, 0)};
  return (Multiple){node->args[1 - product.unit], node->args[product.unit], product.term};
}

Term lemma_on_products(TermStore *terms, Product larger, Product smaller) {
  Multiple more = multiple_of(terms, larger, smaller), less = multiple_of(terms, smaller, larger);
  Term steps = term_arithmetic(terms, TERM_SUB, more.count, less.count);
  Term gap = term_arithmetic(terms, TERM_SUB, more.value, less.value);
  Term zero = number(terms, 0), twice = times(terms, 2, more.unit);
  Term is_wide = term_and(
      terms, term_implies(terms, term_le(terms, zero, more.unit), term_le(terms, twice, gap)),
      term_implies(terms, term_le(terms, more.unit, zero), term_le(terms, gap, twice)));
  Term cases[] = {
      term_implies(terms, term_eq(terms, steps, zero), term_eq(terms, gap, zero)),
      term_implies(terms, term_eq(terms, steps, number(terms, 1)), term_eq(terms, gap, more.unit)),
      term_implies(terms, term_le(terms, number(terms, 2), steps), is_wide),
      term_implies(terms, term_eq(terms, more.unit, zero), term_eq(terms, gap, zero)),
  };
  return term_implies(terms, term_eq(terms, more.unit, less.unit),
                      term_and_all(terms, cases, COUNT_OF(cases)));
}
