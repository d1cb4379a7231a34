// Formulas, in Kleene's logic: a part that is undefined need not make the whole so.
#include "search/blast/memo.h"

static const Verity VERITY_TRUE = {WIRE_TRUE, WIRE_TRUE}, VERITY_FALSE = {WIRE_FALSE, WIRE_FALSE};

static Verity negation(Verity truth) {
  return (Verity){wire_not(truth.possibly), wire_not(truth.surely)};
}

static Verity conjunction(Blaster *blaster, Verity left, Verity right) {
  Wire surely = blast_and(blaster, left.surely, right.surely);
  bool is_plain = left.surely == left.possibly && right.surely == right.possibly;
  return (Verity){surely, is_plain ? surely : blast_and(blaster, left.possibly, right.possibly)};
}

static Verity disjunction(Blaster *blaster, Verity left, Verity right) {
  return negation(conjunction(blaster, negation(left), negation(right)));
}

static Verity negated_if(bool is_negated, Verity truth) {
  return is_negated ? negation(truth) : truth;
}

Verity blast_truth_if(Blaster *blaster, Wire condition, Closure formula) {
  if (condition == WIRE_FALSE)
    return VERITY_FALSE;
  size_t length = blaster->path.count;
  if (condition != WIRE_TRUE)
    vec_push(blaster->lasting, &blaster->path, condition);
  Verity truth = blast_truth(blaster, formula);
  blaster->path.count = length;
  return truth;
}

Wire blast_test_if(Blaster *blaster, Wire condition, Closure formula) {
  Verity truth = blast_truth_if(blaster, condition, formula);
  blast_undefined_if(
      blaster,
      blast_and(blaster, condition, blast_and(blaster, truth.possibly, wire_not(truth.surely))));
  return truth.surely;
}

size_t blast_arms(Blaster *blaster, Closure choice, Wire **guards, Closure **arms) {
  size_t parts = choice.expr->count, count = (parts + 1) / 2;
  *guards = NEW_ARRAY(blaster->arena, Wire, count);
  *arms = NEW_ARRAY(blaster->arena, Closure, count);
  Wire none = WIRE_TRUE;
  for (size_t i = 0; i < count; i++) {
    bool is_other = 2 * i + 1 == parts;
    Wire applies = is_other ? WIRE_TRUE : blast_test_if(blaster, none, closure_part(choice, 2 * i));
    (*guards)[i] = blast_and(blaster, none, applies);
    (*arms)[i] = closure_part(choice, 2 * i + !is_other);
    none = blast_and(blaster, none, wire_not(applies));
  }
  blast_undefined_if(blaster, none);
  return count;
}

// AND, OR and IMPLIES, as a conjunction of parts that may be negated.
static Verity junction(Blaster *blaster, Closure formula) {
  ExprKind kind = formula.expr->kind;
  Verity all = VERITY_TRUE;
  for (size_t i = 0; i < formula.expr->count && all.possibly != WIRE_FALSE; i++) {
    Verity part = blast_truth_if(blaster, all.possibly, closure_part(formula, i));
    all =
        conjunction(blaster, all, negated_if(kind == EXPR_OR || (kind == EXPR_IMPLIES && i), part));
  }
  return negated_if(kind != EXPR_AND, all);
}

static Verity quantified(Blaster *blaster, Closure formula) {
  Memo memo = memo_begin(blaster, formula);
  if (memo.known)
    return memo.known->truth;
  bool is_existential = formula.expr->kind == EXPR_EXISTS;
  EntryList members = blast_members(blaster, closure_part(formula, 0));
  Verity all = VERITY_TRUE;
  for (size_t i = 0; i < members.count && all.possibly != WIRE_FALSE; i++) {
    Entry member = members.items[i];
    Verity body = blast_truth_if(blaster, member.in, blast_body(blaster, formula, member.key));
    Verity is_out = {wire_not(member.in), wire_not(member.in)};
    all = conjunction(blaster, all, disjunction(blaster, is_out, negated_if(is_existential, body)));
  }
  all = negated_if(is_existential, all);
  memo_end(blaster, &memo, (Remembered){.truth = all});
  return all;
}

static Verity by_arms(Blaster *blaster, Closure formula) {
  Wire *guards;
  Closure *arms;
  Verity some = VERITY_FALSE;
  for (size_t i = 0, count = blast_arms(blaster, formula, &guards, &arms); i < count; i++)
    some = disjunction(blaster, some,
                       conjunction(blaster, (Verity){guards[i], guards[i]},
                                   blast_truth_if(blaster, guards[i], arms[i])));
  return some;
}

static Wire stays(Blaster *blaster, Closure subscript) {
  Blasted *now = blast_value(blaster, subscript);
  return blasted_equal(blaster, now, blast_value_next(blaster, subscript));
}

static Wire comparison(Blaster *blaster, Closure formula) {
  Blasted *left = blast_value(blaster, closure_part(formula, 0));
  Blasted *right = blast_value(blaster, closure_part(formula, 1));
  switch (formula.expr->kind) {
  case EXPR_EQ: return blasted_equal(blaster, left, right);
  case EXPR_NE: return wire_not(blasted_equal(blaster, left, right));
  case EXPR_LE: return blasted_at_most(blaster, left, right);
  case EXPR_GE: return blasted_at_most(blaster, right, left);
  case EXPR_LT: return wire_not(blasted_at_most(blaster, right, left));
  case EXPR_GT: return wire_not(blasted_at_most(blaster, left, right));
  default:
    return circuit_equal(blaster->circuit, blasted_is(left, VALUE_TRUE),
                         blasted_is(right, VALUE_TRUE));
  }
}

static Wire atom(Blaster *blaster, Closure formula) {
  ExprKind kind = formula.expr->kind;
  switch (kind) {
  case EXPR_IN:
  case EXPR_NOT_IN: {
    Blasted *member = blast_value(blaster, closure_part(formula, 0));
    Wire in = blast_contains(blaster, closure_part(formula, 1), member);
    return kind == EXPR_IN ? in : wire_not(in);
  }
  case EXPR_SUBSETEQ:
    return blast_includes(blaster, closure_part(formula, 1),
                          blast_members(blaster, closure_part(formula, 0)));
  case EXPR_IS_FINITE_SET:
  case EXPR_PRINT_T:
  case EXPR_TLC_SET: return WIRE_TRUE;
  case EXPR_UNCHANGED: return stays(blaster, closure_part(formula, 0));
  case EXPR_ENABLED: return blast_enabled(blaster, closure_part(formula, 0));
  default: break;
  }
  if (is_connective(kind))
    return comparison(blaster, formula);
  Blasted *value = blast_value(blaster, formula);
  Wire is_true = blasted_is(value, VALUE_TRUE);
  blast_undefined_if(blaster, wire_not(blast_or(blaster, is_true, blasted_is(value, VALUE_FALSE))));
  return is_true;
}

static Verity subscripted(Blaster *blaster, Closure formula) {
  Wire same = stays(blaster, closure_part(formula, 1));
  Verity action = blast_truth_if(blaster, wire_not(same), closure_part(formula, 0));
  return formula.expr->kind == EXPR_BOX_ACTION
             ? disjunction(blaster, (Verity){same, same}, action)
             : conjunction(blaster, (Verity){wire_not(same), wire_not(same)}, action);
}

static Verity in_next_state(Blaster *blaster, Closure formula) {
  Blasted **now = blaster->now;
  blaster->now = blaster->next;
  Verity truth = blast_truth(blaster, formula);
  blaster->now = now;
  return truth;
}

static Verity by_kind(Blaster *blaster, Closure formula) {
  switch (formula.expr->kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IMPLIES: return junction(blaster, formula);
  case EXPR_NOT: return negation(blast_truth(blaster, closure_part(formula, 0)));
  case EXPR_FORALL:
  case EXPR_EXISTS: return quantified(blaster, formula);
  case EXPR_IF:
  case EXPR_CASE: return by_arms(blaster, formula);
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return subscripted(blaster, formula);
  case EXPR_PRIME: return in_next_state(blaster, closure_part(formula, 0));
  case EXPR_ASSERT:
    return (Verity){blast_truth(blaster, closure_part(formula, 0)).surely, WIRE_TRUE};
  default: {
    Wire truth = atom(blaster, formula);
    if (formula.expr->kind != EXPR_ENABLED && formula.expr->kind != EXPR_EQUIV)
      blast_as_atom(blaster, truth);
    return (Verity){truth, truth};
  }
  }
}

Verity blast_truth(Blaster *blaster, Closure formula) {
  Wire outer = blaster->undefined;
  blaster->undefined = WIRE_FALSE;
  blast_spend(blaster, 1);
  const Expr *expr = formula.expr;
  Verity truth = by_kind(blaster, expr->count ? blast_expose(blaster, formula) : formula);
  truth = (Verity){blast_and(blaster, truth.surely, wire_not(blaster->undefined)),
                   blast_or(blaster, truth.possibly, blaster->undefined)};
  blaster->undefined = outer;
  return truth;
}
