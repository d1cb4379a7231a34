// Making symbolic values, and taking them apart by cases.
#include "kernel/encode/skolem.h"

const Sym *sym_new(Lowering *lowering, Sym value) {
  if (value.count)
    value.parts = arena_copy(lowering->arena, value.parts, value.count * sizeof *value.parts);
  return arena_copy(lowering->arena, &value, sizeof value);
}

const Sym *sym_compound(Lowering *lowering, SymKind kind, const Sym *first, const Sym *second) {
  const Sym *parts[] = {first, second};
  return sym_new(lowering, (Sym){.kind = kind, .parts = parts, .count = second ? 2 : 1});
}

const Sym *sym_undefined(void) {
  static const Sym UNDEFINED = {.kind = SYM_UNDEFINED};
  return &UNDEFINED;
}

const Sym *sym_impossible(void) {
  static const Sym IMPOSSIBLE = {.kind = SYM_IMPOSSIBLE};
  return &IMPOSSIBLE;
}

const Sym *sym_unknown(Lowering *lowering, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(lowering->arena, format, arguments);
  va_end(arguments);
  return sym_unknown_for(lowering, lowering_diagnostic(lowering, message));
}

const Sym *sym_unknown_for(Lowering *lowering, const Diagnostic *cause) {
  return sym_new(lowering, (Sym){.kind = SYM_UNKNOWN, .cause = cause});
}

const Sym *sym_opaque(Lowering *lowering, const Diagnostic *cause, Term term) {
  const Sym *unknown = sym_unknown_for(lowering, cause);
  return sym_new(
      lowering,
      (Sym){.kind = SYM_OPAQUE, .term = term, .cause = cause, .parts = &unknown, .count = 1});
}

const Sym *sym_formula(Lowering *lowering, Term formula) {
  static const Sym NO = {.kind = SYM_BOOLEAN, .truth = {TERM_FALSE, TERM_FALSE}};
  static const Sym YES = {.kind = SYM_BOOLEAN, .truth = {TERM_TRUE, TERM_TRUE}};
  if (formula == TERM_TRUE || formula == TERM_FALSE)
    return formula == TERM_TRUE ? &YES : &NO;
  return sym_new(lowering, (Sym){.kind = SYM_BOOLEAN, .truth = truth_exactly(formula)});
}

const Sym *sym_boolean(Lowering *lowering, Truth truth, size_t since) {
  if (truth_is_exact(truth))
    return sym_formula(lowering, truth.surely);
  return sym_new(
      lowering,
      (Sym){.kind = SYM_BOOLEAN, .truth = truth, .is_loose = lowering->status.loosenings != since});
}

const Sym *sym_integer(Lowering *lowering, Term term) {
  return sym_new(lowering, (Sym){.kind = SYM_INTEGER, .term = term});
}

const Sym *sym_element(Lowering *lowering, size_t carrier, Term term) {
  return sym_new(lowering, (Sym){.kind = SYM_ELEMENT, .index = carrier, .term = term});
}

const Sym *sym_subset(Lowering *lowering, const Family *family, Term term) {
  return sym_new(lowering, (Sym){.kind = SYM_SUBSET, .family = family, .term = term});
}

static const Sym *named_datum(Lowering *lowering, const Datum *datum) {
  for (size_t i = 0; i < lowering->scope->carriers.count; i++) {
    const Carrier *carrier = &lowering->scope->carriers.items[i];
    size_t position = datum_find(carrier->members, datum);
    if (position == carrier->members->count)
      continue;
    if (!carrier->is_fixed)
      return sym_unknown(lowering, "this names %s, one member of %s; --pin that constant to use it",
                         datum->name, carrier->name);
    SortId sort = lowering->signature.carrier_sorts[i];
    return sym_element(lowering, i, term_literal(lowering->terms, sort, (int64_t)position));
  }
  return sym_new(lowering, (Sym){.kind = SYM_LITERAL, .literal = datum});
}

static const Sym **each_datum(Lowering *lowering, const Datum *const *data, size_t count) {
  const Sym **values = NEW_ARRAY(lowering->arena, const Sym *, count);
  for (size_t i = 0; i < count; i++)
    values[i] = sym_datum(lowering, data[i]);
  return values;
}

static const Sym *set_datum(Lowering *lowering, const Datum *set) {
  for (size_t i = 0; i < lowering->scope->carriers.count; i++) {
    const Carrier *carrier = &lowering->scope->carriers.items[i];
    if (carrier->is_fixed && datum_compare(carrier->members, set) == 0)
      return sym_new(lowering, (Sym){.kind = SYM_CARRIER, .index = i});
  }
  if (set->count > 1) {
    const Datum *first = set->items[0], *last = set->items[set->count - 1];
    if (first->kind == DATUM_INTEGER && last->kind == DATUM_INTEGER &&
        (uint64_t)last->number - (uint64_t)first->number == set->count - 1)
      return symset_interval(lowering, lowering_number(lowering, first->number),
                             lowering_number(lowering, last->number));
  }
  return symset_listed(lowering, each_datum(lowering, set->items, set->count), set->count);
}

const Sym *sym_datum(Lowering *lowering, const Datum *datum) {
  switch (datum->kind) {
  case DATUM_BOOLEAN: return sym_formula(lowering, datum->number ? TERM_TRUE : TERM_FALSE);
  case DATUM_INTEGER: return sym_integer(lowering, lowering_number(lowering, datum->number));
  case DATUM_SET: return set_datum(lowering, datum);
  case DATUM_FUNCTION:
    return symfun_record(lowering, datum->items, each_datum(lowering, datum->values, datum->count),
                         datum->count);
  default: return named_datum(lowering, datum);
  }
}

// Whether an if-then-else of their terms stands for a choice between the two.
static bool are_like_scalars(const Sym *left, const Sym *right) {
  if (left->kind != right->kind)
    return false;
  return left->kind == SYM_INTEGER || (left->kind == SYM_ELEMENT && left->index == right->index) ||
         (left->kind == SYM_SUBSET && family_equal(left->family, right->family));
}

static bool is_exact_boolean(const Sym *value) {
  return value->kind == SYM_BOOLEAN && truth_is_exact(value->truth);
}

const Sym *sym_if(Lowering *lowering, Term condition, const Sym *then, const Sym *otherwise) {
  condition = path_simplify(lowering, condition);
  if (condition == TERM_TRUE || condition == TERM_FALSE)
    return condition == TERM_TRUE ? then : otherwise;
  if (then == otherwise || otherwise->kind == SYM_IMPOSSIBLE)
    return then;
  if (then->kind == SYM_IMPOSSIBLE)
    return otherwise;
  if (is_exact_boolean(then) && is_exact_boolean(otherwise))
    return sym_formula(lowering, term_ite(lowering->terms, condition, then->truth.surely,
                                          otherwise->truth.surely));
  if (are_like_scalars(then, otherwise))
    return sym_new(
        lowering, (Sym){.kind = then->kind,
                        .index = then->index,
                        .family = then->family,
                        .term = term_ite(lowering->terms, condition, then->term, otherwise->term)});
  const Sym *parts[] = {then, otherwise};
  return sym_new(lowering, (Sym){.kind = SYM_IF, .term = condition, .parts = parts, .count = 2});
}

const Sym *sym_when(Lowering *lowering, const Sym *test, const Sym *then, const Sym *otherwise) {
  Truth truth = test->truth;
  if (truth_is_exact(truth))
    return sym_if(lowering, truth.surely, then, otherwise);
  if (!test->is_loose)
    return sym_if(lowering, truth.surely, then,
                  sym_if(lowering, truth.possibly, sym_undefined(), otherwise));
  Witness witness = witness_of_truth(lowering, truth);
  return witness_wrap(lowering, &witness, sym_if(lowering, witness.terms[0], then, otherwise));
}

static Term tag_is(Lowering *lowering, Term tag, size_t index) {
  Term literal = term_literal(lowering->terms, lowering_sort_of(lowering, tag), (int64_t)index);
  return term_eq(lowering->terms, tag, literal);
}

const Sym *sym_tagged(Lowering *lowering, Term tag, const Sym *const *arms, size_t count) {
  const Sym *last = sym_impossible();
  bool are_alike = true;
  for (size_t i = 0; i < count; i++) {
    if (arms[i]->kind == SYM_IMPOSSIBLE)
      continue;
    are_alike &= last->kind == SYM_IMPOSSIBLE || last == arms[i] || are_like_scalars(last, arms[i]);
    last = arms[i];
  }
  if (!are_alike)
    return sym_new(lowering, (Sym){.kind = SYM_TAGGED, .term = tag, .parts = arms, .count = count});
  const Sym *merged = sym_impossible();
  for (size_t i = count; i-- > 0;)
    merged = sym_if(lowering, tag_is(lowering, tag, i), arms[i], merged);
  return merged;
}

const Sym *sym_enumeration(Lowering *lowering, const Type *type, Term tag) {
  const Sym **arms = NEW_ARRAY(lowering->arena, const Sym *, type->count);
  for (size_t i = 0; i < type->count; i++)
    arms[i] =
        sym_new(lowering, (Sym){.kind = SYM_LITERAL, .literal = type->alternatives[i].literal});
  return sym_new(lowering, (Sym){.kind = SYM_TAGGED,
                                 .term = tag,
                                 .parts = arms,
                                 .count = type->count,
                                 .enumeration = type});
}

Term sym_arm_condition(Lowering *lowering, const Sym *value, size_t index) {
  Term condition = value->term;
  if (value->kind == SYM_TAGGED)
    condition = tag_is(lowering, value->term, index);
  else if (index == 1)
    condition = term_not(lowering->terms, condition);
  return path_simplify(lowering, condition);
}

static const Sym *map_under(Lowering *lowering, Term condition, const Sym *value,
                            SymOperation *operation, const void *context) {
  if (condition == TERM_FALSE)
    return sym_impossible();
  const Fact *before = path_add(lowering, condition);
  const Sym *result = sym_map(lowering, value, operation, context);
  lowering->path.facts = before;
  return result;
}

const Sym *sym_map(Lowering *lowering, const Sym *value, SymOperation *operation,
                   const void *context) {
  if (lowering_stops(lowering))
    return sym_undefined();
  if (value->kind < SYM_IF)
    return value->kind == SYM_OPAQUE ? value->parts[0] : value;
  if (value->kind > SYM_WITNESS)
    return operation(lowering, value, context);
  if (value->kind == SYM_WITNESS) {
    Witness witness = {.vars = value->vars,
                       .definition = value->term,
                       .exists = value->exists,
                       .type = value->witness_type,
                       .cause = value->cause,
                       .terms = value->vars->items};
    return witness_wrap(lowering, &witness, sym_map(lowering, value->parts[0], operation, context));
  }
  const Sym **arms = NEW_ARRAY(lowering->arena, const Sym *, value->count);
  for (size_t i = 0; i < value->count; i++)
    arms[i] = map_under(lowering, sym_arm_condition(lowering, value, i), value->parts[i], operation,
                        context);
  if (value->kind == SYM_IF)
    return sym_if(lowering, value->term, arms[0], arms[1]);
  return sym_tagged(lowering, value->term, arms, value->count);
}

const Sym *sym_map_or_unknown(Lowering *lowering, const Sym *value, SymOperation *operation,
                              const void *context) {
  const Diagnostic *earlier = lowering->status.approximation;
  lowering->status.approximation = NULL;
  const Sym *result = sym_map(lowering, value, operation, context);
  const Diagnostic *cause = lowering->status.approximation;
  lowering->status.approximation = earlier;
  return cause ? sym_unknown_for(lowering, cause) : result;
}

typedef struct {
  const Sym *other;
  SymPairOperation *operation;
  const void *context;
} Pairing;

static const Sym *with_right(Lowering *lowering, const Sym *right, const void *context) {
  const Pairing *pairing = context;
  return pairing->operation(lowering, pairing->other, right, pairing->context);
}

static const Sym *with_left(Lowering *lowering, const Sym *left, const void *context) {
  const Pairing *pairing = context;
  return sym_map(lowering, pairing->other, with_right,
                 &(Pairing){left, pairing->operation, pairing->context});
}

const Sym *sym_map_pair(Lowering *lowering, const Sym *left, const Sym *right,
                        SymPairOperation *operation, const void *context) {
  return sym_map(lowering, left, with_left, &(Pairing){right, operation, context});
}
