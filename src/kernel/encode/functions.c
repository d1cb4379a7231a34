// Symbolic functions, records, tuples and sequences, which in TLA+ are all one thing.
#include "kernel/encode/choose.h"
#include "kernel/encode/layout.h"
#include "kernel/encode/select.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"
#include "kernel/types/lattice.h"

bool names_are_tuple(const Datum *const *names, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (names[i]->kind != DATUM_INTEGER || names[i]->number != (int64_t)i + 1)
      return false;
  return true;
}

bool names_equal(const Datum *const *left, size_t left_count, const Datum *const *right,
                 size_t right_count) {
  for (size_t i = 0; i < left_count && i < right_count; i++)
    if (datum_compare(left[i], right[i]) != 0)
      return false;
  return left_count == right_count;
}

const Datum *const *symfun_tuple_names(Lowering *lowering, size_t count) {
  const Datum **names = NEW_ARRAY(lowering->arena, const Datum *, count);
  for (size_t i = 0; i < count; i++)
    names[i] = datum_integer(lowering->arena, (int64_t)i + 1);
  return names;
}

const Sym *symfun_record(Lowering *lowering, const Datum *const *names, const Sym *const *fields,
                         size_t count) {
  const Sym **keys = NEW_ARRAY(lowering->arena, const Sym *, count);
  for (size_t i = 0; i < count; i++)
    keys[i] = sym_datum(lowering, names[i]);
  Sym record = {.kind = SYM_RECORD,
                .names = names,
                .parts = fields,
                .count = count,
                .domain = symset_listed(lowering, keys, count)};
  if (names_are_tuple(names, count))
    record.length = lowering_number(lowering, (int64_t)count);
  return sym_new(lowering, record);
}

Term symfun_field_code(Lowering *lowering, const Sym *record, size_t field) {
  if (record->parts[field]->kind == SYM_OPAQUE)
    return record->parts[field]->term;
  if (!record->codes)
    return NO_TERM;
  if (!record->codes[field] && lowering->step->makes_inputs) {
    SymbolId input = signature_add_symbol(lowering, "field", SYMBOL_INPUT, NULL, 0,
                                          signature_opaque_sort(lowering),
                                          (Interpretation){.kind = INTENDED_FREE});
    record->codes[field] = term_apply(lowering->terms, input, NULL);
  }
  return record->codes[field];
}

static bool lists_positions(Lowering *lowering, const Sym *set) {
  for (size_t i = 0; set->kind == SYM_LISTED && i < set->count; i++)
    if (set->parts[i]->kind != SYM_INTEGER ||
        set->parts[i]->term != lowering_number(lowering, (int64_t)i + 1))
      return false;
  return set->kind == SYM_LISTED;
}

const Sym *symfun_new(Lowering *lowering, Sym function) {
  TermStore *terms = lowering->terms;
  Term zero = lowering_number(lowering, 0), one = lowering_number(lowering, 1);
  const Sym *domain = function.domain;
  if (domain && domain->kind == SYM_LISTED && !domain->count && !domain->origin)
    return symfun_record(lowering, NULL, NULL, 0);
  if (!domain) {
    Sym indexes = {
        .kind = SYM_INTERVAL, .low = one, .high = function.length, .length = function.length};
    function.domain = sym_new(lowering, indexes);
  } else if (domain->kind == SYM_INTERVAL && domain->low == one && domain->high) {
    Term is_natural = path_simplify(lowering, term_le(terms, zero, domain->high));
    function.length =
        domain->length ? domain->length : term_ite(terms, is_natural, domain->high, zero);
  } else if (lists_positions(lowering, domain)) {
    function.length = lowering_number(lowering, (int64_t)domain->count);
  }
  return sym_new(lowering, function);
}

static const Sym *key_test(Lowering *lowering, const Sym *left, const Sym *right) {
  size_t since = lowering->status.loosenings;
  return sym_boolean(lowering, truth_equal(lowering, left, right), since);
}

static const Sym *domain_test(Lowering *lowering, const Sym *function, const Sym *key) {
  size_t since = lowering->status.loosenings;
  return sym_boolean(lowering, symset_has(lowering, function->domain, key), since);
}

static const Sym *at_under(Lowering *lowering, Term condition, const Sym *function,
                           const Sym *key) {
  if (path_simplify(lowering, condition) == TERM_FALSE)
    return sym_impossible();
  const Fact *before = path_add(lowering, condition);
  const Sym *value = symfun_at(lowering, function, key);
  lowering->path.facts = before;
  return value;
}

static const Sym *record_at(Lowering *lowering, const Sym *record, const Sym *key) {
  const Sym *value = sym_impossible();
  for (size_t i = record->count; i-- > 0;)
    value = sym_when(lowering, key_test(lowering, record->domain->parts[i], key), record->parts[i],
                     value);
  return value;
}

static const Sym *shifted(Lowering *lowering, TermKind kind, const Sym *index, Term offset) {
  return sym_integer(lowering, term_arithmetic(lowering->terms, kind, index->term, offset));
}

static const Sym *sequence_at(Lowering *lowering, const Sym *index, const void *context) {
  const Sym *sequence = context, *first = sequence->parts[0];
  TermStore *terms = lowering->terms;
  if (index->kind != SYM_INTEGER)
    return sym_impossible();
  if (sequence->kind == SYM_SELECTION)
    return select_at(lowering, sequence, index->term);
  if (sequence->kind == SYM_SLICE)
    return symfun_at(lowering, first, shifted(lowering, TERM_ADD, index, sequence->term));
  const Sym *second = sequence->parts[1];
  Term is_early = term_le(terms, index->term, first->length);
  const Sym *early = at_under(lowering, is_early, first, index);
  const Sym *late = second->kind == SYM_RECORD && second->count == 1
                        ? second->parts[0]
                        : at_under(lowering, term_not(terms, is_early), second,
                                   shifted(lowering, TERM_SUB, index, first->length));
  return sym_if(lowering, is_early, early, late);
}

const Sym *symfun_at(Lowering *lowering, const Sym *function, const Sym *key) {
  TermStore *terms = lowering->terms;
  const Sym *const *parts = function->parts;
  switch (function->kind) {
  case SYM_RECORD: return record_at(lowering, function, key);
  case SYM_RULE: return translate_body(lowering, function->binding, function->env, key);
  case SYM_STORED_FUNCTION: return layout_entry(lowering, function->part, function->place, key);
  case SYM_CONSTANT: return parts[0];
  case SYM_EXCEPT: {
    const Sym *test = key_test(lowering, key, parts[1]);
    return sym_when(lowering, test, parts[2],
                    at_under(lowering, term_not(terms, test->truth.surely), parts[0], key));
  }
  case SYM_MERGE: {
    const Sym *test = domain_test(lowering, parts[0], key);
    const Sym *left = at_under(lowering, test->truth.possibly, parts[0], key);
    return sym_when(lowering, test, left,
                    at_under(lowering, term_not(terms, test->truth.surely), parts[1], key));
  }
  default: return sym_map(lowering, key, sequence_at, function);
  }
}

static const Sym *apply(Lowering *lowering, const Sym *function, const Sym *key,
                        const void *context) {
  (void)context;
  if (!sym_is_function(function))
    return sym_undefined();
  const Sym *test = domain_test(lowering, function, key);
  const Sym *value = at_under(lowering, test->truth.possibly, function, key);
  return sym_when(lowering, test, value, sym_undefined());
}

const Sym *symfun_apply(Lowering *lowering, const Sym *function, const Sym *key) {
  return sym_map_pair(lowering, function, key, apply, NULL);
}

static const Sym *domain_of(Lowering *lowering, const Sym *function, const void *context) {
  (void)lowering, (void)context;
  return sym_is_function(function) ? function->domain : sym_undefined();
}

const Sym *symfun_domain(Lowering *lowering, const Sym *function) {
  return sym_map(lowering, function, domain_of, NULL);
}

static const Sym *changed_value(Lowering *lowering, const Closure *change, Term condition,
                                const Sym *function, const Sym *key) {
  const Fact *before = path_add(lowering, condition);
  const Sym *old = symfun_at(lowering, function, key);
  const Sym *value = translate_body(lowering, change->expr, change->env, old);
  lowering->path.facts = before;
  return value;
}

static const Sym *except_in_record(Lowering *lowering, const Sym *record, const Sym *key,
                                   const Closure *change) {
  const Sym **fields = arena_copy(lowering->arena, record->parts, record->count * sizeof *fields);
  for (size_t i = 0; i < record->count; i++) {
    const Sym *name = record->domain->parts[i], *test = key_test(lowering, name, key);
    if (test->truth.possibly != TERM_FALSE)
      fields[i] =
          sym_when(lowering, test,
                   changed_value(lowering, change, test->truth.possibly, record, name), fields[i]);
  }
  return symfun_record(lowering, record->names, fields, record->count);
}

static const Sym *except_plain(Lowering *lowering, const Sym *function, const Sym *key,
                               const void *context) {
  if (!sym_is_function(function))
    return sym_undefined();
  if (function->kind == SYM_RECORD)
    return except_in_record(lowering, function, key, context);
  Term inside = symset_has(lowering, function->domain, key).possibly;
  if (inside == TERM_FALSE)
    return function;
  const Sym *parts[] = {function, key, changed_value(lowering, context, inside, function, key)};
  return sym_new(lowering, (Sym){.kind = SYM_EXCEPT,
                                 .parts = parts,
                                 .count = COUNT_OF(parts),
                                 .domain = function->domain,
                                 .length = function->length});
}

static Truth is_empty(Lowering *lowering, const Sym *set) {
  return symset_within(lowering, set, symset_listed(lowering, NULL, 0));
}

typedef struct {
  Closure change;
  const Diagnostic *cause;
} BlindChange;

// Whatever the key is, it is one member of the domain or none.
static const Sym *except_anywhere(Lowering *lowering, const Sym *function, const void *context) {
  const BlindChange *blind = context;
  if (!sym_is_function(function))
    return sym_undefined();
  size_t since = lowering->status.loosenings;
  lowering_approximate(lowering, blind->cause);
  Truth hits = {TERM_FALSE, term_not(lowering->terms, is_empty(lowering, function->domain).surely)};
  const Fact *before = path_add(lowering, hits.possibly);
  const Sym *changed = sym_map_pair(lowering, function, choose_any(lowering, function->domain),
                                    except_plain, &blind->change);
  lowering->path.facts = before;
  return sym_when(lowering, sym_boolean(lowering, hits, since), changed, function);
}

const Sym *symfun_except(Lowering *lowering, const Sym *function, const Sym *key,
                         const Expr *except, Env env) {
  if (key->kind == SYM_UNKNOWN || key->kind == SYM_OPAQUE)
    return sym_map(lowering, function, except_anywhere, &(BlindChange){{except, env}, key->cause});
  return sym_map_pair(lowering, function, key, except_plain, &(Closure){except, env});
}

static const Sym *merge(Lowering *lowering, const Sym *left, const Sym *right,
                        const void *context) {
  (void)context;
  if (!sym_is_function(left) || !sym_is_function(right))
    return sym_undefined();
  const Sym *domain = right->domain;
  if (!domain->origin || symset_within(lowering, left->domain, domain).surely != TERM_TRUE)
    domain = sym_compound(lowering, SYM_CUP, left->domain, domain);
  const Sym *parts[] = {left, right};
  return symfun_new(lowering,
                    (Sym){.kind = SYM_MERGE, .parts = parts, .count = 2, .domain = domain});
}

const Sym *symfun_merge(Lowering *lowering, const Sym *left, const Sym *right) {
  return sym_map_pair(lowering, left, right, merge, NULL);
}

// That `length` is the length of a function with this domain.
static Truth is_length_of(Lowering *lowering, const Sym *domain, Term length) {
  Term is_natural = term_le(lowering->terms, lowering_number(lowering, 0), length);
  const Sym *indexes = symset_interval(lowering, lowering_number(lowering, 1), length);
  return truth_and(lowering, truth_exactly(is_natural), symset_equal(lowering, domain, indexes));
}

static bool may_have_indexes(Lowering *lowering, const Sym *function) {
  return function->kind != SYM_RECORD &&
         type_has_integers(symset_member_type(lowering, function->domain, true));
}

Truth symfun_is_sequence(Lowering *lowering, const Sym *function) {
  if (function->length)
    return TRUTH_TRUE;
  Term length = term_fresh_var(lowering->terms, signature_integer_sort(lowering, "Int"));
  Truth fits =
      is_length_of(lowering, function->domain,
                   may_have_indexes(lowering, function) ? length : lowering_number(lowering, 0));
  return (Truth){term_exists(lowering->terms, length, fits.surely),
                 term_exists(lowering->terms, length, fits.possibly)};
}

// A plain value as a function with a length; undefined if it is no sequence.
static const Sym *as_sequence(Lowering *lowering, const Sym *value, const void *context) {
  (void)context;
  if (!sym_is_function(value))
    return sym_undefined();
  if (value->length)
    return value;
  if (!may_have_indexes(lowering, value))
    return sym_if(lowering, is_empty(lowering, value->domain).surely,
                  symfun_record(lowering, NULL, NULL, 0), sym_undefined());
  TermList vars = {0};
  Term length =
      signature_draw(lowering, NULL, signature_integer_sort(lowering, "Int"), DRAW_BOUND, &vars);
  Term definition = is_length_of(lowering, value->domain, length).surely;
  Witness witness = witness_new(lowering, (Witness){.vars = &vars,
                                                    .definition = definition,
                                                    .type = type_integer(lowering, NO_CLASS, 0)});
  Sym sequence = *value;
  sequence.length = witness.terms[0];
  return sym_if(lowering, term_exists(lowering->terms, length, definition),
                witness_wrap(lowering, &witness, sym_new(lowering, sequence)), sym_undefined());
}

const Sym *symfun_as_sequence(Lowering *lowering, const Sym *value) {
  return sym_map(lowering, value, as_sequence, NULL);
}

static const Sym *length_of(Lowering *lowering, const Sym *sequence, const void *context) {
  (void)context;
  return sym_integer(lowering, sequence->length);
}

const Sym *symfun_length(Lowering *lowering, const Sym *sequence) {
  return sym_map(lowering, symfun_as_sequence(lowering, sequence), length_of, NULL);
}

static const Sym *concat(Lowering *lowering, const Sym *left, const Sym *right,
                         const void *context) {
  (void)context;
  const Sym *parts[] = {left, right};
  Term length = term_arithmetic(lowering->terms, TERM_ADD, left->length, right->length);
  return symfun_new(lowering,
                    (Sym){.kind = SYM_CONCAT, .parts = parts, .count = 2, .length = length});
}

const Sym *symfun_concat(Lowering *lowering, const Sym *left, const Sym *right) {
  left = symfun_as_sequence(lowering, left);
  return sym_map_pair(lowering, left, symfun_as_sequence(lowering, right), concat, NULL);
}

static const Sym *slice_from(Lowering *lowering, const Sym *sequence, Term offset, Term length) {
  return symfun_new(
      lowering,
      (Sym){.kind = SYM_SLICE, .parts = &sequence, .count = 1, .term = offset, .length = length});
}

static const Sym *tail(Lowering *lowering, const Sym *sequence, const void *context) {
  (void)context;
  Term one = lowering_number(lowering, 1);
  TermStore *terms = lowering->terms;
  Term has_head = path_simplify(lowering, term_le(terms, one, sequence->length));
  // Where it is undefined, the length still lies in a finite universe, so the step shows there.
  Term length = term_ite(terms, has_head, term_arithmetic(terms, TERM_SUB, sequence->length, one),
                         sequence->length);
  return sym_if(lowering, has_head, slice_from(lowering, sequence, one, length), sym_undefined());
}

const Sym *symfun_tail(Lowering *lowering, const Sym *sequence) {
  return sym_map(lowering, symfun_as_sequence(lowering, sequence), tail, NULL);
}

static const Sym *slice(Lowering *lowering, const Sym *sequence, const Sym *bounds,
                        const void *context) {
  (void)context;
  TermStore *terms = lowering->terms;
  Term one = lowering_number(lowering, 1);
  Term offset = term_arithmetic(terms, TERM_SUB, bounds->low, one);
  Term has_items = term_le(terms, bounds->low, bounds->high);
  Term length = term_ite(terms, has_items, term_arithmetic(terms, TERM_SUB, bounds->high, offset),
                         lowering_number(lowering, 0));
  Term is_inside = term_and(terms, term_le(terms, one, bounds->low),
                            term_le(terms, bounds->high, sequence->length));
  return sym_if(lowering, term_implies(terms, has_items, is_inside),
                slice_from(lowering, sequence, offset, length), sym_undefined());
}

const Sym *symfun_slice(Lowering *lowering, const Sym *sequence, const Sym *bounds) {
  return sym_map_pair(lowering, symfun_as_sequence(lowering, sequence), bounds, slice, NULL);
}
