// The logic of truths that may be undefined, and the equality of symbolic values.
#include "kernel/encode/layout.h"
#include "kernel/encode/theory/cardinality.h"

Truth truth_not(Lowering *lowering, Truth truth) {
  return (Truth){term_not(lowering->terms, truth.possibly),
                 term_not(lowering->terms, truth.surely)};
}

Truth truth_and(Lowering *lowering, Truth left, Truth right) {
  Term surely = term_and(lowering->terms, left.surely, right.surely);
  if (truth_is_exact(left) && truth_is_exact(right))
    return truth_exactly(surely);
  return (Truth){surely, term_and(lowering->terms, left.possibly, right.possibly)};
}

Truth truth_or(Lowering *lowering, Truth left, Truth right) {
  Term surely = term_or(lowering->terms, left.surely, right.surely);
  if (truth_is_exact(left) && truth_is_exact(right))
    return truth_exactly(surely);
  return (Truth){surely, term_or(lowering->terms, left.possibly, right.possibly)};
}

Truth truth_if(Lowering *lowering, Truth condition, Truth then, Truth otherwise) {
  TermStore *terms = lowering->terms;
  if (truth_is_exact(condition))
    return (Truth){term_ite(terms, condition.surely, then.surely, otherwise.surely),
                   term_ite(terms, condition.surely, then.possibly, otherwise.possibly)};
  Truth negation = truth_not(lowering, condition);
  return (Truth){term_and(terms, term_implies(terms, condition.possibly, then.surely),
                          term_implies(terms, negation.possibly, otherwise.surely)),
                 term_or(terms, term_and(terms, condition.possibly, then.possibly),
                         term_and(terms, negation.possibly, otherwise.possibly))};
}

Truth truth_iff(Lowering *lowering, Truth left, Truth right) {
  if (truth_is_exact(left) && truth_is_exact(right))
    return truth_exactly(term_eq(lowering->terms, left.surely, right.surely));
  return truth_if(lowering, left, right, truth_not(lowering, right));
}

Term truth_is_settled(Lowering *lowering, Truth truth) {
  return truth_is_exact(truth) ? TERM_TRUE
                               : term_implies(lowering->terms, truth.possibly, truth.surely);
}

Term terms_quantify(Lowering *lowering, TermKind kind, const TermList *vars, Term body) {
  for (size_t i = vars->count; i-- > 0;)
    body = term_quantify(lowering->terms, kind, vars->items[i], body);
  return body;
}

// The formula that holds where the arm that is taken does, in the shorter of its two forms. An arm
// that is never taken has NO_TERM.
static Term select_arm(Lowering *lowering, const Term *conditions, const Term *arms, size_t count) {
  TermStore *terms = lowering->terms;
  size_t trues = 0, falses = 0;
  for (size_t i = 0; i < count; i++) {
    trues += arms[i] == TERM_TRUE;
    falses += arms[i] == TERM_FALSE;
  }
  bool is_conjunction = trues > falses;
  Term result = is_conjunction ? TERM_TRUE : TERM_FALSE;
  for (size_t i = 0; i < count; i++) {
    if (arms[i] == NO_TERM)
      continue;
    result = is_conjunction ? term_and(terms, result, term_implies(terms, conditions[i], arms[i]))
                            : term_or(terms, result, term_and(terms, conditions[i], arms[i]));
  }
  return result;
}

static Truth truth_of_tagged(Lowering *lowering, const Sym *value) {
  size_t count = value->count;
  Term *conditions = NEW_ARRAY(lowering->arena, Term, 3 * count);
  Term *surely = conditions + count, *possibly = surely + count;
  for (size_t i = 0; i < count; i++) {
    if (value->parts[i]->kind == SYM_IMPOSSIBLE)
      continue;
    Truth arm = truth_of(lowering, value->parts[i]);
    conditions[i] = sym_arm_condition(lowering, value, i);
    surely[i] = arm.surely;
    possibly[i] = arm.possibly;
  }
  return (Truth){select_arm(lowering, conditions, surely, count),
                 select_arm(lowering, conditions, possibly, count)};
}

static Truth truth_of_witness(Lowering *lowering, const Sym *value) {
  TermStore *terms = lowering->terms;
  Truth inner = truth_of(lowering, value->parts[0]);
  bool matters = false;
  for (size_t i = 0; i < value->vars->count; i++)
    matters |= term_mentions_var(terms, inner.surely, value->vars->items[i]) ||
               term_mentions_var(terms, inner.possibly, value->vars->items[i]);
  if (!matters)
    return inner;
  lowering->status.loosenings++;
  if (!lowering->status.vagueness)
    lowering->status.vagueness = value->cause;
  return (Truth){terms_quantify(lowering, TERM_FORALL, value->vars,
                                term_implies(terms, value->term, inner.surely)),
                 terms_quantify(lowering, TERM_EXISTS, value->vars,
                                term_and(terms, value->term, inner.possibly))};
}

Truth truth_of(Lowering *lowering, const Sym *value) {
  if (lowering_stops(lowering))
    return TRUTH_OPEN;
  switch (value->kind) {
  case SYM_BOOLEAN: lowering->status.loosenings += value->is_loose; return value->truth;
  case SYM_UNKNOWN: lowering_approximate(lowering, value->cause); return TRUTH_OPEN;
  case SYM_TAGGED: return truth_of_tagged(lowering, value);
  case SYM_WITNESS: return truth_of_witness(lowering, value);
  case SYM_IF: {
    Term condition = sym_arm_condition(lowering, value, 0);
    Truth then = truth_of(lowering, value->parts[0]);
    return truth_if(lowering, truth_exactly(condition), then, truth_of(lowering, value->parts[1]));
  }
  default: return TRUTH_OPEN;
  }
}

static Truth equal_records(Lowering *lowering, const Sym *left, const Sym *right) {
  if (!names_equal(left->names, left->count, right->names, right->count))
    return TRUTH_FALSE;
  Truth all = TRUTH_TRUE;
  for (size_t i = 0; i < left->count && all.possibly != TERM_FALSE; i++)
    all = truth_and(lowering, all, truth_equal(lowering, left->parts[i], right->parts[i]));
  return all;
}

static Truth equal_at(Lowering *lowering, const Sym *key, const void *context) {
  const Sym *const *pair = context;
  const Sym *left = symfun_at(lowering, pair[0], key);
  return truth_equal(lowering, left, symfun_at(lowering, pair[1], key));
}

static Truth equal_functions(Lowering *lowering, const Sym *left, const Sym *right) {
  if (left->kind == SYM_RECORD && right->kind == SYM_RECORD)
    return equal_records(lowering, left, right);
  Truth same_domain = left->length && right->length
                          ? truth_exactly(term_eq(lowering->terms, left->length, right->length))
                          : symset_equal(lowering, left->domain, right->domain);
  if (same_domain.possibly == TERM_FALSE)
    return TRUTH_FALSE;
  const Sym *keys = right->kind == SYM_RECORD ? right->domain : left->domain;
  Truth same_values =
      symset_quantify(lowering, TERM_FORALL, keys, equal_at, (const Sym *[]){left, right});
  return truth_and(lowering, same_domain, same_values);
}

// Values of different kinds differ.
static Truth equal_plainly(Lowering *lowering, const Sym *left, const Sym *right) {
  if (left->box && left->box == right->box)
    return truth_exactly(box_same(lowering, left->box, left->term, right->term));
  if (sym_is_set(left) && sym_is_set(right))
    return symset_equal(lowering, left, right);
  if (sym_is_function(left) && sym_is_function(right))
    return equal_functions(lowering, left, right);
  if (left->kind != right->kind)
    return TRUTH_FALSE;
  switch (left->kind) {
  case SYM_BOOLEAN: {
    Truth first = truth_of(lowering, left);
    return truth_iff(lowering, first, truth_of(lowering, right));
  }
  case SYM_INTEGER: return truth_exactly(count_eq(lowering, left->term, right->term));
  case SYM_LITERAL: return datum_compare(left->literal, right->literal) ? TRUTH_FALSE : TRUTH_TRUE;
  default:
    return left->index == right->index
               ? truth_exactly(term_eq(lowering->terms, left->term, right->term))
               : TRUTH_FALSE;
  }
}

static const Sym *equal_operation(Lowering *lowering, const Sym *left, const Sym *right,
                                  const void *context) {
  (void)context;
  size_t since = lowering->status.loosenings;
  return sym_boolean(lowering, equal_plainly(lowering, left, right), since);
}

static Term is_literal(Lowering *lowering, const Sym *enumeration, const Datum *literal) {
  for (size_t i = 0; i < enumeration->count; i++)
    if (datum_compare(enumeration->parts[i]->literal, literal) == 0)
      return sym_arm_condition(lowering, enumeration, i);
  return TERM_FALSE;
}

Truth truth_equal(Lowering *lowering, const Sym *left, const Sym *right) {
  if (right->enumeration && left->kind == SYM_LITERAL)
    return truth_exactly(is_literal(lowering, right, left->literal));
  if (left->enumeration && right->kind == SYM_LITERAL)
    return truth_exactly(is_literal(lowering, left, right->literal));
  if (left->enumeration && right->enumeration &&
      lowering_sort_of(lowering, left->term) == lowering_sort_of(lowering, right->term))
    return truth_exactly(term_eq(lowering->terms, left->term, right->term));
  return truth_of(lowering, sym_map_pair(lowering, left, right, equal_operation, NULL));
}
