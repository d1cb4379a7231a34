// Questions about symbolic sets: membership, inclusion, finiteness and quantifiers.
#include "kernel/encode/layout.h"
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/lattice.h"

enum {
  MOST_NESTED = 3
};

const Sym *symset_listed(Lowering *lowering, const Sym *const *items, size_t count) {
  return sym_new(lowering, (Sym){.kind = SYM_LISTED, .parts = items, .count = count});
}

const Sym *symset_interval(Lowering *lowering, Term low, Term high) {
  return sym_new(lowering, (Sym){.kind = SYM_INTERVAL, .low = low, .high = high});
}

const Sym *symset_powerset(Lowering *lowering, const Sym *base) {
  if (base->kind != SYM_CARRIER)
    return sym_compound(lowering, SYM_POWERSET, base, NULL);
  return sym_new(lowering,
                 (Sym){.kind = SYM_FAMILY, .family = family_of_subsets(lowering, base->index)});
}

typedef struct {
  TermKind kind;
  MemberTest *test;
  const void *context;
} Quantifier;

static Truth quantify_members(Lowering *lowering, const Quantifier *quantifier,
                              const Members *members) {
  const Fact *before = path_add(lowering, members->guard.possibly);
  Truth body = quantifier->test(lowering, members->value, quantifier->context);
  lowering->path.facts = before;
  body = quantifier->kind == TERM_FORALL
             ? truth_or(lowering, truth_not(lowering, members->guard), body)
             : truth_and(lowering, members->guard, body);
  Term surely = terms_quantify(lowering, quantifier->kind, &members->vars, body.surely);
  if (truth_is_exact(body))
    return truth_exactly(surely);
  return (Truth){surely, terms_quantify(lowering, quantifier->kind, &members->vars, body.possibly)};
}

static const Sym *quantify_plain(Lowering *lowering, const Sym *set, const void *context) {
  const Quantifier *quantifier = context;
  size_t since = lowering->status.loosenings;
  bool is_universal = quantifier->kind == TERM_FORALL;
  Truth result = is_universal ? TRUTH_TRUE : TRUTH_FALSE;
  MembersList list = symset_members(lowering, set, DRAW_BOUND);
  for (size_t i = 0; i < list.count; i++) {
    Truth part = quantify_members(lowering, quantifier, &list.items[i]);
    result = is_universal ? truth_and(lowering, result, part) : truth_or(lowering, result, part);
  }
  return sym_boolean(lowering, result, since);
}

Truth symset_quantify(Lowering *lowering, TermKind kind, const Sym *set, MemberTest *test,
                      const void *context) {
  return truth_of(lowering,
                  sym_map(lowering, set, quantify_plain, &(Quantifier){kind, test, context}));
}

static Truth equals(Lowering *lowering, const Sym *member, const void *value) {
  return truth_equal(lowering, member, value);
}

static Truth holds(Lowering *lowering, const Sym *set, const void *value) {
  return symset_has(lowering, set, value);
}

static Truth lies_in(Lowering *lowering, const Sym *value, const void *set) {
  return symset_has(lowering, set, value);
}

static Truth interval_has(Lowering *lowering, const Sym *interval, Term term) {
  Term above = interval->low ? count_le(lowering, interval->low, term) : TERM_TRUE;
  Term below = interval->high ? count_le(lowering, term, interval->high) : TERM_TRUE;
  return truth_exactly(term_and(lowering->terms, above, below));
}

static Truth records_have(Lowering *lowering, const Sym *records, const Sym *value) {
  const Sym *pattern = symfun_record(lowering, records->names, records->parts, records->count);
  Truth all = TRUTH_TRUE;
  if (value->kind != SYM_RECORD)
    all = symset_equal(lowering, value->domain, pattern->domain);
  else if (!names_equal(value->names, value->count, records->names, records->count))
    return TRUTH_FALSE;
  for (size_t i = 0; i < records->count && all.possibly != TERM_FALSE; i++) {
    const Sym *field = value->kind == SYM_RECORD
                           ? value->parts[i]
                           : symfun_at(lowering, value, sym_datum(lowering, records->names[i]));
    all = truth_and(lowering, all, symset_has(lowering, records->parts[i], field));
  }
  return all;
}

static Truth entry_lies_in(Lowering *lowering, const Sym *key, const void *context) {
  const Sym *const *function_and_range = context;
  return symset_has(lowering, function_and_range[1],
                    symfun_at(lowering, function_and_range[0], key));
}

static Truth domain_suits(Lowering *lowering, const Sym *set, const Sym *function) {
  if (set->kind == SYM_FUNCTIONS)
    return symset_equal(lowering, function->domain, set->parts[0]);
  if (set->kind == SYM_PARTIAL_FUNCTIONS)
    return symset_within(lowering, function->domain, set->parts[0]);
  return symfun_is_sequence(lowering, function);
}

static Truth functions_have(Lowering *lowering, const Sym *set, const Sym *function) {
  Truth domain = domain_suits(lowering, set, function);
  if (domain.possibly == TERM_FALSE)
    return TRUTH_FALSE;
  const Sym *context[] = {function, set->parts[set->count - 1]};
  return truth_and(
      lowering, domain,
      symset_quantify(lowering, TERM_FORALL, function->domain, entry_lies_in, context));
}

static Truth strings_have(Lowering *lowering, const Sym *value) {
  if (value->kind == SYM_LITERAL)
    return value->literal->kind == DATUM_STRING ? TRUTH_TRUE : TRUTH_FALSE;
  if (value->kind != SYM_ELEMENT)
    return TRUTH_FALSE;
  return truth_of(lowering,
                  sym_unknown(lowering, "prove cannot tell whether a member of %s is a string",
                              lowering->scope->carriers.items[value->index].name));
}

// For the sets whose members are all of one kind.
static Truth has_plain(Lowering *lowering, const Sym *set, const Sym *value) {
  switch (set->kind) {
  case SYM_SUBSET:
    return family_takes(set->family, value)
               ? truth_exactly(family_has(lowering, set->family, set->term, value->term))
               : TRUTH_FALSE;
  case SYM_CARRIER:
    return value->kind == SYM_ELEMENT && value->index == set->index ? TRUTH_TRUE : TRUTH_FALSE;
  case SYM_INTERVAL:
    return value->kind == SYM_INTEGER ? interval_has(lowering, set, value->term) : TRUTH_FALSE;
  case SYM_STRINGS: return strings_have(lowering, value);
  case SYM_FAMILY:
    return sym_is_set(value) ? family_contains(lowering, set->family, value) : TRUTH_FALSE;
  case SYM_POWERSET:
    return sym_is_set(value) ? symset_within(lowering, value, set->parts[0]) : TRUTH_FALSE;
  case SYM_RECORDS:
    return sym_is_function(value) ? records_have(lowering, set, value) : TRUTH_FALSE;
  default: return sym_is_function(value) ? functions_have(lowering, set, value) : TRUTH_FALSE;
  }
}

static Truth both_have(Lowering *lowering, const Sym *set, const Sym *value) {
  Truth first = symset_has(lowering, set->parts[0], value);
  if (first.possibly == TERM_FALSE)
    return TRUTH_FALSE;
  const Fact *before = path_add(lowering, first.possibly);
  Truth second = set->kind == SYM_FILTER
                     ? truth_of(lowering, translate_body(lowering, set->binding, set->env, value))
                     : symset_has(lowering, set->parts[1], value);
  lowering->path.facts = before;
  if (set->kind == SYM_FILTER)
    return count_filter_has(lowering, set, value, first, second);
  return truth_and(lowering, first, set->kind == SYM_MINUS ? truth_not(lowering, second) : second);
}

// A look through a list, with the answer for the items before `done`.
typedef struct {
  const Sym *list;
  size_t done;
  const Sym *value, *so_far;
} Scan;

static const Sym *list_has(Lowering *lowering, Scan scan);

static const Sym *with_item(Lowering *lowering, const Sym *item, const void *context) {
  Scan scan = *(const Scan *)context;
  size_t since = lowering->status.loosenings;
  Truth earlier = truth_of(lowering, scan.so_far);
  scan.so_far = sym_boolean(
      lowering, truth_or(lowering, earlier, truth_equal(lowering, item, scan.value)), since);
  scan.done++;
  return list_has(lowering, scan);
}

// The items of a short list stay inside each other's witnesses, so one they share is bound once.
static const Sym *list_has(Lowering *lowering, Scan scan) {
  if (scan.done == scan.list->count)
    return scan.so_far;
  const Sym *item = scan.list->parts[scan.done];
  if (item->kind == SYM_WITNESS && scan.list->count <= MOST_NESTED)
    return sym_map(lowering, item, with_item, &scan);
  return with_item(lowering, item, &scan);
}

static Truth has(Lowering *lowering, const Sym *set, const Sym *value) {
  switch (set->kind) {
  case SYM_LISTED:
    return truth_of(lowering,
                    list_has(lowering, (Scan){set, 0, value, sym_formula(lowering, TERM_FALSE)}));
  case SYM_MAP: return symset_quantify(lowering, TERM_EXISTS, set, equals, value);
  case SYM_UNION: return symset_quantify(lowering, TERM_EXISTS, set->parts[0], holds, value);
  case SYM_BETWEEN: {
    if (value->drawn_from == set) // it is looked at only as a member
      return TRUTH_TRUE;
    Term surely = symset_has(lowering, set->parts[0], value).surely;
    lowering->status.loosenings++;
    return (Truth){surely, term_or(lowering->terms, surely,
                                   symset_has(lowering, set->parts[1], value).possibly)};
  }
  case SYM_STORED_SET: return layout_has_key(lowering, set->part, set->place, value);
  case SYM_CUP: {
    Truth first = symset_has(lowering, set->parts[0], value);
    if (first.surely == TERM_TRUE)
      return TRUTH_TRUE;
    return truth_or(lowering, first, symset_has(lowering, set->parts[1], value));
  }
  case SYM_CAP:
  case SYM_MINUS:
  case SYM_FILTER: return both_have(lowering, set, value);
  default: return sym_is_set(set) ? has_plain(lowering, set, value) : TRUTH_OPEN;
  }
}

static const Sym *has_operation(Lowering *lowering, const Sym *set, const Sym *value,
                                const void *context) {
  (void)context;
  size_t since = lowering->status.loosenings;
  Truth truth = has(lowering, set, value);
  if (truth_is_exact(truth))
    return sym_formula(lowering, path_simplify(lowering, truth.surely));
  return sym_boolean(lowering, truth, since);
}

Truth symset_has(Lowering *lowering, const Sym *set, const Sym *value) {
  if (set->kind == SYM_LISTED && set->count == 0)
    return TRUTH_FALSE;
  return truth_of(lowering, sym_map_pair(lowering, set, value, has_operation, NULL));
}

// A set lies in itself wherever it is defined, unless each look at it chooses its members anew.
static Truth within_itself(Lowering *lowering, const Sym *set) {
  TermStore *terms = lowering->terms;
  size_t random_choices = lowering->names.random_choices;
  MembersList list = symset_members(lowering, set, DRAW_BOUND);
  if (lowering->names.random_choices != random_choices)
    return symset_quantify(lowering, TERM_FORALL, set, lies_in, set);
  Term is_defined = TERM_TRUE;
  for (const Members *members = list.items; members < list.items + list.count; members++) {
    const Fact *before = path_add(lowering, members->guard.possibly);
    Truth is_member =
        truth_and(lowering, members->guard, truth_equal(lowering, members->value, members->value));
    lowering->path.facts = before;
    is_defined = term_and(terms, is_defined,
                          terms_quantify(lowering, TERM_FORALL, &members->vars,
                                         truth_is_settled(lowering, is_member)));
  }
  return (Truth){is_defined, TERM_TRUE};
}

Truth symset_within(Lowering *lowering, const Sym *inner, const Sym *outer) {
  if (inner == outer && (inner->kind == SYM_MAP || inner->kind == SYM_UNION))
    return within_itself(lowering, inner);
  if (inner->kind == SYM_POWERSET && outer->kind == SYM_POWERSET)
    return symset_within(lowering, inner->parts[0], outer->parts[0]);
  return symset_quantify(lowering, TERM_FORALL, inner, lies_in, outer);
}

static bool starts_at_one(Lowering *lowering, const Sym *set) {
  return set->kind == SYM_INTERVAL && set->low == lowering_number(lowering, 1) && set->high;
}

static Truth equal_prefixes(Lowering *lowering, Term left, Term right) {
  TermStore *terms = lowering->terms;
  Term zero = lowering_number(lowering, 0);
  Term both_empty = term_and(terms, term_le(terms, left, zero), term_le(terms, right, zero));
  return truth_exactly(term_or(terms, term_eq(terms, left, right), both_empty));
}

Truth symset_equal(Lowering *lowering, const Sym *left, const Sym *right) {
  if (left->origin && left->origin == right->origin)
    return TRUTH_TRUE;
  if (left->kind == SYM_SUBSET && right->kind == SYM_SUBSET &&
      family_equal(left->family, right->family))
    return truth_exactly(family_same(lowering, left->family, left->term, right->term));
  if (starts_at_one(lowering, left) && starts_at_one(lowering, right))
    return equal_prefixes(lowering, left->high, right->high);
  Truth forward = symset_within(lowering, left, right);
  if (forward.possibly == TERM_FALSE)
    return TRUTH_FALSE;
  return truth_and(lowering, forward, symset_within(lowering, right, left));
}

static bool parts_are_finite(Lowering *lowering, const Sym *set) {
  for (size_t i = 0; i < set->count; i++)
    if (!symset_is_finite(lowering, set->parts[i]))
      return false;
  return true;
}

static bool union_is_finite(Lowering *lowering, const Sym *sets) {
  MembersList list = symset_members(lowering, sets, DRAW_SAMPLE);
  for (size_t i = 0; i < list.count; i++)
    if (!symset_is_finite(lowering, list.items[i].value))
      return false;
  return symset_is_finite(lowering, sets);
}

// An undefined set counts as finite: whoever asks must also show that it is defined.
bool symset_is_finite(Lowering *lowering, const Sym *set) {
  switch (set->kind) {
  case SYM_UNKNOWN:
  case SYM_OPAQUE:
  case SYM_STRINGS:
  case SYM_SEQUENCES: return false;
  case SYM_LISTED: return true;
  case SYM_INTERVAL: return set->low && set->high;
  case SYM_STORED_SET:
    return !set->part->alternative->may_be_infinite ||
           !type_has_integers(set->part->alternative->key);
  case SYM_CAP:
    return symset_is_finite(lowering, set->parts[0]) || symset_is_finite(lowering, set->parts[1]);
  case SYM_MINUS: return symset_is_finite(lowering, set->parts[0]);
  case SYM_UNION: return union_is_finite(lowering, set->parts[0]);
  case SYM_MAP:
    return parts_are_finite(lowering, set) ||
           !type_has_integers(symset_member_type(lowering, set, true));
  default: return sym_is_function(set) || parts_are_finite(lowering, set);
  }
}
