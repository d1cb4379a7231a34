// Cardinality as a term, with a note of what it counts.
#include "kernel/encode/theory/counting.h"

#include "kernel/encode/arithmetic.h"
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

enum {
  SIZES_SPELT_OUT = 3 // up to here, a count is tied to the existence of distinct members
};

const Count *count_of(const Lowering *lowering, Term term) {
  uint64_t found;
  return table_get(&lowering->theories.counts, term, &found) ? (const Count *)(uintptr_t)found
                                                             : NULL;
}

const Sym *count_note(Lowering *lowering, Term term, Count count) {
  if (!count_of(lowering, term) && !lowering->status.failure) // then it may be garbage
    table_set(&lowering->theories.counts, term,
              (uintptr_t)arena_copy(lowering->arena, &count, sizeof count));
  return sym_integer(lowering, term);
}

static Term rows_differ(Lowering *lowering, const Term *left, const Term *right, size_t width) {
  Term same = TERM_TRUE;
  for (size_t i = 0; i < width; i++)
    same = term_and(lowering->terms, same, term_eq(lowering->terms, left[i], right[i]));
  return term_not(lowering->terms, same);
}

Term count_shape_has(Lowering *lowering, const Counted *shape, size_t least) {
  TermStore *terms = lowering->terms;
  size_t width = shape->vars.count;
  if (width == 0)
    return least > 1 ? TERM_FALSE : least ? shape->holds : TERM_TRUE;
  TermList rows = {0};
  Term all = TERM_TRUE;
  for (size_t i = 0; i < least; i++) {
    for (size_t j = 0; j < width; j++)
      signature_draw(lowering, NULL, lowering_sort_of(lowering, shape->vars.items[j]), DRAW_BOUND,
                     &rows);
    const Term *row = rows.items + i * width;
    all = term_and(terms, all, term_substitute(terms, shape->holds, shape->vars.items, row, width));
    for (size_t j = 0; j < i; j++)
      all = term_and(terms, all, rows_differ(lowering, rows.items + j * width, row, width));
  }
  return terms_quantify(lowering, TERM_EXISTS, &rows, all);
}

Term count_at_least(Lowering *lowering, const Count *count, int64_t least) {
  if (least <= 0)
    return TERM_TRUE;
  TermStore *terms = lowering->terms;
  size_t most = (size_t)least;
  Term *enough = NEW_ARRAY(lowering->arena, Term, most + 1); // among the shapes so far
  Term *own = NEW_ARRAY(lowering->arena, Term, most + 1);
  for (size_t k = 0; k <= most; k++)
    enough[k] = k ? TERM_FALSE : TERM_TRUE;
  for (size_t i = 0; i < count->shapes.count; i++) {
    for (size_t k = 1; k <= most; k++)
      own[k] = count_shape_has(lowering, &count->shapes.items[i], k);
    for (size_t k = most; k > 0; k--)
      for (size_t taken = 1; taken <= k; taken++)
        enough[k] = term_or(terms, enough[k], term_and(terms, own[taken], enough[k - taken]));
  }
  return enough[most];
}

static Term is_at_least(Lowering *lowering, Term term, int64_t least) {
  return term_le(lowering->terms, lowering_number(lowering, least), term);
}

Term count_small_sizes(Lowering *lowering, Term size, const Count *count) {
  TermStore *terms = lowering->terms;
  Term all = is_at_least(lowering, size, 0);
  for (int64_t k = 1; k <= SIZES_SPELT_OUT; k++)
    all = term_and(
        terms, all,
        term_eq(terms, is_at_least(lowering, size, k), count_at_least(lowering, count, k)));
  return all;
}

// Of the elements `element` that satisfy `holds`. Integers get a sort that can reach all of the
// set's.
static Count count_elements(Lowering *lowering, const Family *all, const Sym *set, Term element,
                            Term holds) {
  Counted shape = {0};
  SortId sort = all->is_of_integers ? signature_integer_sort(lowering, "Int")
                                    : family_info(lowering, all)->elements;
  Term var = signature_draw(lowering, NULL, sort, DRAW_BOUND, &shape.vars);
  if (all->is_of_integers)
    integers_link(lowering, set, sym_integer(lowering, var));
  shape.holds = term_substitute(lowering->terms, holds, &element, &var, 1);
  Count count = {.is_in_carrier = !all->is_of_integers, .carrier = all->carrier};
  count.is_whole = count.is_in_carrier && shape.holds == TERM_TRUE;
  vec_push(lowering->arena, &count.shapes, shape);
  return count;
}

static Term carrier_size(Lowering *lowering, size_t index) {
  TermStore *terms = lowering->terms;
  if (lowering->theories.carrier_sizes[index] != NO_SYMBOL)
    return term_apply(terms, lowering->theories.carrier_sizes[index], NULL);
  const Carrier *carrier = &lowering->scope->carriers.items[index];
  SymbolId symbol = lowering->theories.carrier_sizes[index] = signature_add_symbol(
      lowering, arena_printf(lowering->arena, "size_of_%s", carrier->name), SYMBOL_RIGID, NULL, 0,
      SORT_INT, (Interpretation){.kind = INTENDED_SIZE, .carrier = index});
  Term size = term_apply(terms, symbol, NULL);
  Term element = term_fresh_var(terms, lowering->signature.carrier_sorts[index]);
  Count count =
      count_elements(lowering, family_of_subsets(lowering, index), NULL, element, TERM_TRUE);
  count_note(lowering, size, count);
  Term axiom =
      carrier->is_fixed
          ? term_eq(terms, size, lowering_number(lowering, (int64_t)carrier->members->count))
          : count_small_sizes(lowering, size, &count);
  signature_add_axiom(lowering, symbol, axiom);
  Summation ones = {symbol, count.shapes.items[0].vars.items[0],
                    .weight = lowering_number(lowering, 1)};
  if (!carrier->is_fixed)
    vec_push(lowering->arena, &ones.consequences, axiom);
  summation_add(terms, ones);
  return size;
}

static Term subset_size(Lowering *lowering, const Family *all, Term subset) {
  FamilyInfo *info = family_info(lowering, all);
  if (info->cardinality == NO_SYMBOL) {
    info->cardinality = signature_add_symbol(
        lowering, "cardinality", SYMBOL_RIGID, &info->sort, 1, SORT_INT,
        (Interpretation){.kind = INTENDED_CARDINALITY, .family = &info->family});
    sizes_add_axioms(lowering, info);
  }
  return term_apply(lowering->terms, info->cardinality, &subset);
}

static const Sym *count_subset_as(Lowering *lowering, const Sym *subset, const void *context) {
  Count count = *(const Count *)context;
  if (count.is_whole)
    return sym_integer(lowering, carrier_size(lowering, count.carrier));
  count.subset = subset->term;
  return count_note(lowering, subset_size(lowering, subset->family, subset->term), count);
}

// Sets with one definition get one term, wherever they stand. So the note on that term must be made
// from the very definition, and not from one that the facts of this place have simplified further.
static const Sym *count_as_subset(Lowering *lowering, const Family *all, const Sym *set) {
  Term element = term_fresh_var(lowering->terms, family_info(lowering, all)->elements);
  Truth has = symset_has(lowering, set, family_element(lowering, all, element));
  Count count = count_elements(lowering, all, set, element, has.surely);
  count.family = set->kind == SYM_SUBSET ? set->family : NULL;
  const Sym *subset = count.family ? family_member(lowering, all, set, sym_undefined())
                                   : family_member_having(lowering, all, set, element, has);
  return sym_map(lowering, subset, count_subset_as, &count);
}

const Sym *count_where(Lowering *lowering, const Family *all, Term var, Term holds) {
  if (holds == TERM_TRUE && !all->is_of_integers)
    return sym_integer(lowering, carrier_size(lowering, all->carrier));
  Counted shape = {0};
  Term element =
      signature_draw(lowering, NULL, family_info(lowering, all)->elements, DRAW_BOUND, &shape.vars);
  shape.holds = term_substitute(lowering->terms, holds, &var, &element, 1);
  Count count = {.is_in_carrier = !all->is_of_integers, .carrier = all->carrier};
  vec_push(lowering->arena, &count.shapes, shape);
  return sym_map(lowering, family_member_where(lowering, all, element, shape.holds, false),
                 count_subset_as, &count);
}

static const Sym *count_listed(Lowering *lowering, const Sym *set) {
  const Sym *zero = sym_integer(lowering, lowering_number(lowering, 0)), *total = zero;
  const Sym *one = sym_integer(lowering, lowering_number(lowering, 1));
  for (size_t i = 0; i < set->count; i++) {
    size_t since = lowering->status.loosenings;
    Truth repeats = symset_has(lowering, symset_listed(lowering, set->parts, i), set->parts[i]);
    total = arithmetic_apply(lowering, EXPR_ADD, total,
                             sym_when(lowering, sym_boolean(lowering, repeats, since), zero, one));
  }
  return total;
}

static const Sym *count_interval(Lowering *lowering, const Sym *set) {
  TermStore *terms = lowering->terms;
  if (set->length)
    return sym_integer(lowering, set->length);
  Term before = term_arithmetic(terms, TERM_SUB, set->low, lowering_number(lowering, 1));
  return sym_integer(lowering, term_ite(terms, term_le(terms, set->low, set->high),
                                        term_arithmetic(terms, TERM_SUB, set->high, before),
                                        lowering_number(lowering, 0)));
}

static Term constant_is_finite(Lowering *lowering, const Parameter *parameter) {
  uint64_t symbol;
  if (!table_get(&lowering->theories.finiteness, parameter->constant->index, &symbol)) {
    const char *name = arena_printf(lowering->arena, "%s_is_finite", parameter->constant->name);
    symbol = signature_add_symbol(lowering, name, SYMBOL_RIGID, NULL, 0, SORT_BOOL,
                                  (Interpretation){.kind = INTENDED_FINITENESS});
    table_set(&lowering->theories.finiteness, parameter->constant->index, symbol);
  }
  return term_apply(lowering->terms, (SymbolId)symbol, NULL);
}

// A set is finite if it lies in a constant that is, as an ASSUME may say.
static Truth finite_by_constants(Lowering *lowering, const Sym *set) {
  Term any = TERM_FALSE;
  for (size_t i = 0; i < lowering->scope->parameters.count; i++) {
    const Parameter *parameter = &lowering->scope->parameters.items[i];
    if (parameter->kind != PARAMETER_INTEGER_SET)
      continue;
    const Sym *constant = translate_constant(lowering, parameter->constant);
    Term is_finite = constant_is_finite(lowering, parameter);
    if (constant->part == set->part)
      return truth_exactly(is_finite);
    any = term_or(
        lowering->terms, any,
        term_and(lowering->terms, is_finite, symset_within(lowering, set, constant).surely));
  }
  return (Truth){any, TERM_TRUE};
}

Term count_draw(Lowering *lowering, TermList *vars) {
  SortId sort = signature_integer_sort(lowering, "Int");
  integers_use(lowering, sort)->reach.has_no_top = true; // it may pass all that it is compared with
  return signature_draw(lowering, NULL, sort, DRAW_BOUND, vars);
}

const Sym *count_roughly(Lowering *lowering, const Count *count) {
  TermList vars = {0};
  Term size = count_draw(lowering, &vars);
  const Diagnostic *cause = lowering_diagnostic(
      lowering, "prove can compare this Cardinality with small numbers only; it counts in full the "
                "finite sets of integers or model values, and of records that one such field "
                "tells apart");
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars,
                                      .definition = count_small_sizes(lowering, size, count),
                                      .cause = cause});
  return witness_wrap(lowering, &witness, count_note(lowering, size, *count));
}

static const Sym *count_by_shape(Lowering *lowering, const Sym *set, const Type *type) {
  TermStore *terms = lowering->terms;
  const Type *sorted = key_with_own_sorts(lowering, type);
  Term is_known = key_covers(lowering, sorted, set);
  Count count = {0};
  for (size_t i = 0; i < sorted->count; i++) {
    TermList vars = key_fresh_vars(lowering, &sorted->alternatives[i]);
    const Sym *member = key_value(lowering, &sorted->alternatives[i], vars.items);
    Truth has = symset_has(lowering, set, member);
    integers_link(lowering, set, member);
    is_known =
        term_and(terms, is_known,
                 terms_quantify(lowering, TERM_FORALL, &vars, truth_is_settled(lowering, has)));
    vec_push(lowering->arena, &count.shapes, (Counted){vars, has.surely});
  }
  if (!symset_is_finite(lowering, set)) {
    Term is_small = term_not(terms, count_at_least(lowering, &count, SIZES_SPELT_OUT + 1));
    is_known = term_and(terms, is_known,
                        term_or(terms, finite_by_constants(lowering, set).surely, is_small));
  }
  if (sorted->count == 0)
    return sym_if(lowering, is_known, sym_integer(lowering, lowering_number(lowering, 0)),
                  sym_undefined());
  bool is_finite = symset_is_finite(lowering, set);
  return sym_if(lowering, is_known,
                is_finite ? count_rows(lowering, &count, type) : count_roughly(lowering, &count),
                sym_undefined());
}

// Of a finite set whose members are only partly known.
static const Sym *count_vaguely(Lowering *lowering, const Sym *set) {
  TermStore *terms = lowering->terms;
  TermList vars = {0};
  Term size = count_draw(lowering, &vars);
  Truth is_empty = symset_within(lowering, set, symset_listed(lowering, NULL, 0));
  Term known[] = {
      is_at_least(lowering, size, 0),
      term_or(terms, is_empty.possibly, is_at_least(lowering, size, 1)),
      term_implies(terms, is_empty.surely, term_not(terms, is_at_least(lowering, size, 1)))};
  Witness witness = witness_new(
      lowering, (Witness){.vars = &vars,
                          .definition = term_and_all(terms, known, COUNT_OF(known)),
                          .exists = path_all(lowering),
                          .cause = lowering_diagnostic(
                              lowering, "prove knows of this Cardinality only whether it is 0")});
  return witness_wrap(lowering, &witness, sym_integer(lowering, size));
}

static const Sym *count_plain(Lowering *lowering, const Sym *set, const void *context) {
  (void)context;
  if (!sym_is_set(set))
    return sym_undefined();
  bool is_finite = symset_is_finite(lowering, set);
  if (set->kind == SYM_CARRIER)
    return sym_integer(lowering, carrier_size(lowering, set->index));
  if (set->kind == SYM_BETWEEN && is_finite)
    return count_vaguely(lowering, set);
  if (set->kind == SYM_LISTED)
    return count_listed(lowering, set);
  if (set->kind == SYM_INTERVAL)
    return is_finite ? count_interval(lowering, set) : sym_undefined();
  const Type *type = symset_member_type(lowering, set, true);
  if (type_is_any(type))
    return sym_unknown_for(lowering, type->alternatives->cause);
  const Family *all = family_of_members(lowering, type);
  if (!all || (all->is_of_integers && !is_finite))
    return count_by_shape(lowering, set, type);
  return count_as_subset(lowering, all, set);
}

const Sym *count_members(Lowering *lowering, const Sym *set) {
  return sym_map_or_unknown(lowering, set, count_plain, NULL);
}

static const Sym *is_finite_plain(Lowering *lowering, const Sym *set, const void *context) {
  (void)context;
  if (!sym_is_set(set))
    return sym_undefined();
  if (set->kind == SYM_INTERVAL)
    return sym_formula(lowering, set->low && set->high ? TERM_TRUE : TERM_FALSE);
  if (symset_is_finite(lowering, set)) // an undefined part would keep it from lying in itself
    return sym_if(lowering, symset_within(lowering, set, set).surely,
                  sym_formula(lowering, TERM_TRUE), sym_undefined());
  Truth truth = finite_by_constants(lowering, set);
  if (truth.surely == TERM_FALSE)
    return sym_unknown(lowering, "prove cannot tell whether this set is finite");
  return sym_boolean(lowering, truth, lowering->status.loosenings++);
}

const Sym *count_is_finite(Lowering *lowering, const Sym *set) {
  return sym_map(lowering, set, is_finite_plain, NULL);
}
