// A finite set is as large as its image just if no two members have the same one.
#include "kernel/encode/theory/injectivity.h"

#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/translate.h"

// The operand of a Cardinality, through names; its `expr` is NULL for any other expression.
static Closure counted_set(Lowering *lowering, const Expr *expr, Env env) {
  while (env_enter(lowering, &expr, &env))
    ;
  if (expr->kind != EXPR_CARDINALITY)
    return (Closure){0};
  for (expr = expr->args[0]; env_enter(lowering, &expr, &env);)
    ;
  return (Closure){expr, env};
}

// Its `surely` implies that the expression is the size of the set.
static Truth is_size_of(Lowering *lowering, const Expr *expr, Env env, const Sym *set) {
  Closure other = counted_set(lowering, expr, env);
  if (other.expr)
    return symset_equal(lowering, set, translate(lowering, other.expr, other.env));
  const Sym *size = translate(lowering, expr, env);
  return truth_equal(lowering, size, count_members(lowering, set));
}

typedef struct {
  Closure map;
  const Sym *base, *first;
} Pairs;

static Truth differs_from_first(Lowering *lowering, const Sym *second, const void *context) {
  const Pairs *pairs = context;
  Truth are_same = truth_equal(lowering, pairs->first, second);
  const Sym *one = translate_body(lowering, pairs->map.expr, pairs->map.env, pairs->first);
  const Sym *other = translate_body(lowering, pairs->map.expr, pairs->map.env, second);
  return truth_or(lowering, are_same, truth_not(lowering, truth_equal(lowering, one, other)));
}

static Truth differs_from_others(Lowering *lowering, const Sym *first, const void *context) {
  Pairs pairs = *(const Pairs *)context;
  pairs.first = first;
  return symset_quantify(lowering, TERM_FORALL, pairs.base, differs_from_first, &pairs);
}

static bool reads_as_injectivity(Lowering *lowering, const Expr *count, const Expr *size, Env env,
                                 Truth *truth) {
  Closure map = counted_set(lowering, count, env);
  if (!map.expr || map.expr->kind != EXPR_MAP)
    return false;
  const Sym *base = translate(lowering, map.expr->args[0], map.env);
  if (!symset_is_finite(lowering, base))
    return false;
  Truth is_size = is_size_of(lowering, size, env, base);
  if (is_size.possibly != TERM_TRUE || is_size.surely == TERM_FALSE)
    return false;
  Truth is_injective =
      symset_quantify(lowering, TERM_FORALL, base, differs_from_others, &(Pairs){map, base, NULL});
  *truth = truth_if(lowering, truth_exactly(is_size.surely), is_injective, TRUTH_OPEN);
  return true;
}

bool injectivity_of_equation(Lowering *lowering, const Expr *equation, Env env, Truth *truth) {
  return reads_as_injectivity(lowering, equation->args[0], equation->args[1], env, truth) ||
         reads_as_injectivity(lowering, equation->args[1], equation->args[0], env, truth);
}
