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

// `seen` holds the truths of the cases so far, since the arms of a value often share them.
static Truth truth_of_case(Lowering *lowering, const Sym *value, Table *seen);

static Truth truth_of_tagged(Lowering *lowering, const Sym *value, Table *seen) {
  size_t count = value->count;
  Term *conditions = NEW_ARRAY(lowering->arena, Term, 3 * count);
  Term *surely = conditions + count, *possibly = surely + count;
  for (size_t i = 0; i < count; i++) {
    if (value->parts[i]->kind == SYM_IMPOSSIBLE)
      continue;
    Truth arm = truth_of_case(lowering, value->parts[i], seen);
    conditions[i] = sym_arm_condition(lowering, value, i);
    surely[i] = arm.surely;
    possibly[i] = arm.possibly;
  }
  return (Truth){select_arm(lowering, conditions, surely, count),
                 select_arm(lowering, conditions, possibly, count)};
}

static Truth truth_of_witness(Lowering *lowering, const Sym *value, Table *seen) {
  TermStore *terms = lowering->terms;
  Truth inner = truth_of_case(lowering, value->parts[0], seen);
  const Fact *before = path_add(lowering, value->term);
  inner = (Truth){path_simplify(lowering, inner.surely), path_simplify(lowering, inner.possibly)};
  lowering->path.facts = before;
  bool matters = false;
  for (size_t i = 0; i < value->vars->count; i++)
    matters |= term_mentions_var(terms, inner.surely, value->vars->items[i]) ||
               term_mentions_var(terms, inner.possibly, value->vars->items[i]);
  if (!matters)
    return inner;
  lowering->status.loosenings++;
  lowering_note_vague(lowering, value->cause);
  return (Truth){terms_quantify(lowering, TERM_FORALL, value->vars,
                                term_implies(terms, value->term, inner.surely)),
                 terms_quantify(lowering, TERM_EXISTS, value->vars,
                                term_and(terms, value->term, inner.possibly))};
}

static Truth truth_of_if(Lowering *lowering, const Sym *value, Table *seen) {
  Term condition = sym_arm_condition(lowering, value, 0);
  Truth then = truth_of_case(lowering, value->parts[0], seen);
  return truth_if(lowering, truth_exactly(condition), then,
                  truth_of_case(lowering, value->parts[1], seen));
}

static Truth truth_of_case(Lowering *lowering, const Sym *value, Table *seen) {
  if (lowering_stops(lowering))
    return TRUTH_OPEN;
  if (value->kind == SYM_UNKNOWN || value->kind == SYM_OPAQUE)
    lowering_approximate(lowering, value->cause);
  if (value->kind < SYM_IF || value->kind > SYM_WITNESS) {
    lowering->status.loosenings += value->is_loose;
    return value->kind == SYM_BOOLEAN ? value->truth : TRUTH_OPEN;
  }
  uint64_t known;
  if (table_get(seen, (uintptr_t)value, &known))
    return (Truth){(Term)(known >> 32), (Term)known};
  Truth truth = (value->kind == SYM_IF       ? truth_of_if
                 : value->kind == SYM_TAGGED ? truth_of_tagged
                                             : truth_of_witness)(lowering, value, seen);
  table_add(seen, (uintptr_t)value, (uint64_t)truth.surely << 32 | truth.possibly);
  return truth;
}

Truth truth_of(Lowering *lowering, const Sym *value) {
  Table seen = {0};
  Truth truth = truth_of_case(lowering, value, &seen);
  table_free(&seen);
  return truth;
}

static Truth equal_fields(Lowering *lowering, const Sym *left, const Sym *right, size_t field) {
  const Sym *one = left->parts[field], *other = right->parts[field];
  if (one->kind == SYM_OPAQUE || other->kind == SYM_OPAQUE) {
    Term codes[] = {symfun_field_code(lowering, left, field),
                    symfun_field_code(lowering, right, field)};
    if (codes[0] && codes[1])
      return truth_exactly(term_eq(lowering->terms, codes[0], codes[1]));
  }
  return truth_equal(lowering, one, other);
}

static Truth equal_records(Lowering *lowering, const Sym *left, const Sym *right) {
  if (!names_equal(left->names, left->count, right->names, right->count))
    return TRUTH_FALSE;
  Truth all = TRUTH_TRUE;
  for (size_t i = 0; i < left->count && all.possibly != TERM_FALSE; i++)
    all = truth_and(lowering, all, equal_fields(lowering, left, right, i));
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
  if (left->box && right->box && !lowering->typing)
    right = box_converted(lowering, left->box, right);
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
  if (left->kind == SYM_OPAQUE && right->kind == SYM_OPAQUE && left->term && right->term) {
    lowering_note_vague(lowering, left->cause);
    return truth_exactly(term_eq(lowering->terms, left->term, right->term));
  }
  if (right->enumeration && left->kind == SYM_LITERAL)
    return truth_exactly(is_literal(lowering, right, left->literal));
  if (left->enumeration && right->kind == SYM_LITERAL)
    return truth_exactly(is_literal(lowering, left, right->literal));
  if (left->enumeration && right->enumeration &&
      lowering_sort_of(lowering, left->term) == lowering_sort_of(lowering, right->term))
    return truth_exactly(term_eq(lowering->terms, left->term, right->term));
  return truth_of(lowering, sym_map_pair(lowering, left, right, equal_operation, NULL));
}
