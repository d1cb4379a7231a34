// The operators on integers.
#include "kernel/encode/arithmetic.h"
#include "kernel/encode/difference_bounds.h"
#include "kernel/encode/theory/cardinality.h"

enum {
  MOST_FACTORS = 62 // a power is written out as a product
};

// Solvers are poor at a remainder by a parameter, so the cases that rings need come first. It is
// right for a positive divisor.
static Term remainder_of(Lowering *lowering, Term dividend, Term divisor) {
  TermStore *terms = lowering->terms;
  Term general = term_arithmetic(terms, TERM_MOD, dividend, divisor);
  int64_t number;
  if (lowering_is_number(lowering, divisor, &number))
    return general;
  Term zero = lowering_number(lowering, 0);
  Term raised = term_arithmetic(terms, TERM_ADD, dividend, divisor);
  Term lowered = term_arithmetic(terms, TERM_SUB, dividend, divisor);
  Term negative = bounds_follow(lowering, zero, -1, dividend)
                      ? term_arithmetic(terms, TERM_SUB, divisor, lowering_number(lowering, 1))
                      : term_ite(terms, term_le(terms, zero, raised), raised, general);
  Term large = bounds_follow(lowering, dividend, 0, divisor)
                   ? zero
                   : term_ite(terms, term_le(terms, divisor, lowered), general, lowered);
  Term natural =
      term_ite(terms, path_simplify(lowering, term_le(terms, divisor, dividend)), large, dividend);
  Term result =
      term_ite(terms, path_simplify(lowering, term_le(terms, zero, dividend)), natural, negative);
  if (term_node(terms, result)->kind == TERM_ITE && result > general) // so it is no part of that
    table_set(&lowering->theories.remainders, result, general);
  return result;
}

static const Sym *divide(Lowering *lowering, ExprKind kind, Term dividend, Term divisor) {
  TermStore *terms = lowering->terms;
  Term result = kind == EXPR_DIVIDE ? term_arithmetic(terms, TERM_DIV, dividend, divisor)
                                    : remainder_of(lowering, dividend, divisor);
  return sym_if(lowering, term_lt(terms, lowering_number(lowering, 0), divisor),
                sym_integer(lowering, result), sym_undefined());
}

// Of a number, by an exponent that the path condition keeps small; else NULL.
static const Sym *power_by_cases(Lowering *lowering, Term base, Term exponent) {
  TermStore *terms = lowering->terms;
  int64_t factor, value = 1;
  if (!lowering_is_number(lowering, base, &factor) || factor < 1)
    return NULL;
  Term result = lowering_number(lowering, 1);
  for (int64_t most = 0; !bounds_follow(lowering, exponent, 0, lowering_number(lowering, most));) {
    if (++most > MOST_FACTORS || !term_fold(TERM_MUL, value, factor, &value))
      return NULL;
    result = term_ite(terms, term_eq(terms, exponent, lowering_number(lowering, most)),
                      lowering_number(lowering, value), result);
  }
  return sym_if(lowering, term_le(terms, lowering_number(lowering, 0), exponent),
                sym_integer(lowering, result), sym_undefined());
}

static const Sym *power(Lowering *lowering, Term base, Term exponent) {
  int64_t factors;
  if (!lowering_is_number(lowering, exponent, &factors) || factors > MOST_FACTORS) {
    const Sym *by_cases = power_by_cases(lowering, base, exponent);
    return by_cases ? by_cases
                    : sym_unknown(lowering, "prove supports powers with a small exponent only");
  }
  if (factors < 0)
    return sym_undefined();
  Term product = lowering_number(lowering, 1);
  for (int64_t i = 0; i < factors; i++)
    product = term_arithmetic(lowering->terms, TERM_MUL, product, base);
  Term is_zero_to_zero =
      factors ? TERM_FALSE : term_eq(lowering->terms, base, lowering_number(lowering, 0));
  return sym_if(lowering, is_zero_to_zero, sym_undefined(), sym_integer(lowering, product));
}

static const Sym *operate(Lowering *lowering, const Sym *first, const Sym *second,
                          const void *context) {
  if (first->kind != SYM_INTEGER || second->kind != SYM_INTEGER)
    return sym_undefined();
  TermStore *terms = lowering->terms;
  ExprKind kind = *(const ExprKind *)context;
  Term left = first->term, right = second->term;
  switch (kind) {
  case EXPR_LE: return sym_formula(lowering, count_le(lowering, left, right));
  case EXPR_GE: return sym_formula(lowering, count_le(lowering, right, left));
  case EXPR_LT: return sym_formula(lowering, term_not(terms, count_le(lowering, right, left)));
  case EXPR_GT: return sym_formula(lowering, term_not(terms, count_le(lowering, left, right)));
  case EXPR_RANGE: return symset_interval(lowering, left, right);
  case EXPR_ADD: return sym_integer(lowering, term_arithmetic(terms, TERM_ADD, left, right));
  case EXPR_SUBTRACT: return sym_integer(lowering, term_arithmetic(terms, TERM_SUB, left, right));
  case EXPR_MULTIPLY: return sym_integer(lowering, term_arithmetic(terms, TERM_MUL, left, right));
  case EXPR_POWER: return power(lowering, left, right);
  default: return divide(lowering, kind, left, right);
  }
}

const Sym *arithmetic_apply(Lowering *lowering, ExprKind kind, const Sym *left, const Sym *right) {
  return sym_map_pair(lowering, left, right, operate, &kind);
}
