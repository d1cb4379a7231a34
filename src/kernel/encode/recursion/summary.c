// What a recursion gives: a fold if it is a loop, and otherwise a value of its type.
#include "kernel/encode/layout.h"
#include "kernel/encode/recursion/analysis.h"
#include "kernel/encode/recursion/fold.h"
#include "kernel/encode/recursion/generic.h"
#include "kernel/encode/skolem.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

enum {
  MOST_ROUNDS = 12 // of widening the types
};

static bool is_accumulator(const Recursion *recursion, size_t index) {
  return recursion->arguments[index].role == ROLE_ACCUMULATOR;
}

static void widen_at(Recursion *recursion, Stage *stage) {
  hypothesis_lower(recursion, stage, NULL);
  if (recursion->hypothesis != HYPOTHESIS_TAIL) {
    hypothesis_widen(recursion, &recursion->result_type, stage->value);
    return;
  }
  hypothesis_tail_argument(recursion, stage->value, SIZE_MAX);
  for (size_t i = 0; i < recursion->call.count && !recursion->is_unfit; i++)
    if (is_accumulator(recursion, i))
      hypothesis_widen(recursion, &recursion->arguments[i].type,
                       hypothesis_tail_argument(recursion, stage->value, i));
}

// Lowers the stages again and again, until the types hold all the values.
static bool find_types(Recursion *recursion, Hypothesis hypothesis) {
  Lowering *lowering = recursion->lowering;
  const Fact *before = lowering->path.facts;
  recursion->hypothesis = hypothesis;
  recursion->is_unfit = false;
  recursion->result_type = type_empty();
  for (size_t i = 0; i < recursion->call.count; i++)
    if (is_accumulator(recursion, i))
      recursion->arguments[i].type = sym_type(lowering, recursion->arguments[i].initial);
  size_t count = recursion->stages.count - (hypothesis == HYPOTHESIS_TAIL), rounds = 0;
  do {
    recursion->has_grown = false;
    for (size_t i = 0; i < recursion->call.count; i++)
      if (is_accumulator(recursion, i))
        recursion->arguments[i].layout = layout_generic(lowering, recursion->arguments[i].type);
    recursion->result = layout_generic(lowering, recursion->result_type);
    for (size_t i = count; i-- > 0 && !recursion->is_unfit; lowering->path.facts = before)
      widen_at(recursion, &recursion->stages.items[i]);
  } while (recursion->has_grown && !recursion->is_unfit && !lowering_stops(lowering) &&
           ++rounds < MOST_ROUNDS);
  return !recursion->has_grown && !recursion->is_unfit && !lowering->status.failure;
}

// Writes a value of a stage, and adds to `is_defined` that it always fits.
static const Term *written(Recursion *recursion, const Stage *stage, const Layout *layout,
                           const Sym *value, Term *is_defined) {
  Lowering *lowering = recursion->lowering;
  TermStore *terms = lowering->terms;
  const Fact *before = lowering->path.facts;
  lowering->path.facts = stage->facts;
  recursion->stage = stage;
  NextValue next = layout_write(lowering, layout, value);
  lowering->path.facts = before;
  Term is_reached = term_and(terms, stage->iterations.guard.possibly, stage->in_domain);
  Term fits = term_implies(terms, is_reached, generics_always(recursion->generics, next.fits));
  *is_defined = term_and(terms, *is_defined,
                         terms_quantify(lowering, TERM_FORALL, &stage->iterations.vars, fits));
  return next.leaves;
}

static const Term *written_initial(Recursion *recursion, size_t index, Term *is_defined) {
  const Argument *argument = &recursion->arguments[index];
  Stage outside = {.iterations.guard = TRUTH_TRUE,
                   .facts = recursion->lowering->path.facts,
                   .in_domain = TERM_TRUE};
  const Term *leaves =
      written(recursion, &outside, argument->layout, argument->initial, is_defined);
  recursion->stage = NULL;
  return leaves;
}

// `index` is an accumulator's, or SIZE_MAX for the result.
static const Sym *folded(Recursion *recursion, Fold fold, size_t index, Term *is_defined) {
  Lowering *lowering = recursion->lowering;
  for (const Stage *stage = recursion->stages.items; !stage->is_final; stage++) {
    Iterations iterations = stage->iterations;
    const Sym *value =
        index == SIZE_MAX ? stage->value : hypothesis_tail_argument(recursion, stage->value, index);
    iterations.leaves = written(recursion, stage, fold.layout, value, is_defined);
    vec_push(lowering->arena, &fold.iterations, iterations);
  }
  fold.generics = recursion->generics;
  // An unknown value that was read is the better reason.
  fold.cause = lowering->status.approximation ? lowering->status.approximation : recursion->cause;
  return fold_result(&fold);
}

bool summary_of_tail_calls(Recursion *recursion, Term *is_defined, Env *last) {
  Lowering *lowering = recursion->lowering;
  Fold fold;
  if (!measure_loop_stages(recursion, &fold) || !find_types(recursion, HYPOTHESIS_TAIL))
    return false;
  *is_defined = recursion->covered;
  const Layout *flag =
      layout_bare(lowering, type_single(lowering->arena, (Alternative){.kind = TYPE_BOOLEAN}));
  for (const Stage *stage = recursion->stages.items; !stage->is_final; stage++)
    written(recursion, stage, flag, hypothesis_tail_argument(recursion, stage->value, SIZE_MAX),
            is_defined);
  const Sym **results = NEW_ARRAY(lowering->arena, const Sym *, recursion->call.count);
  for (size_t i = 0; i < recursion->call.count; i++) {
    if (!is_accumulator(recursion, i))
      continue;
    fold.layout = recursion->arguments[i].layout;
    fold.start = written_initial(recursion, i, is_defined);
    results[i] = folded(recursion, fold, i, is_defined);
  }
  *last = hypothesis_env(recursion, &vec_last(&recursion->stages), results);
  return !recursion->is_unfit;
}

const Sym *summary_of_loop(Recursion *recursion) {
  Fold order;
  if (!measure_loop_stages(recursion, &order) || !find_types(recursion, HYPOTHESIS_SHARED))
    return NULL;
  Term is_defined = recursion->covered;
  const Stage *final = &vec_last(&recursion->stages);
  // The result is built on the way back.
  Fold fold = {.layout = recursion->result,
               .direction = -order.direction,
               .first = order.last,
               .last = order.first,
               .start = written(recursion, final, recursion->result, final->value, &is_defined)};
  const Sym *result = folded(recursion, fold, SIZE_MAX, &is_defined);
  return recursion->is_unfit ? NULL
                             : sym_if(recursion->lowering, is_defined, result, sym_undefined());
}

// Induction, as a fact on sets of integers: if one has a natural that another lacks, there is a
// least such. With it a solver can compare a recursive predicate in two states.
static void add_least_difference(Lowering *lowering, Box *box) {
  TermStore *terms = lowering->terms;
  const Leaf *has = box->layout->leaves.items;
  Term one = term_fresh_var(terms, box->sort), other = term_fresh_var(terms, box->sort);
  Term differs[2], numbers[2];
  for (size_t i = 0; i < 2; i++) {
    numbers[i] = term_fresh_var(terms, lowering_sort_of(lowering, has->vars.items[1]));
    Term all[] = {term_le(terms, lowering_number(lowering, 0), numbers[i]),
                  term_apply(terms, has->symbol, (Term[]){one, numbers[i]}),
                  term_not(terms, term_apply(terms, has->symbol, (Term[]){other, numbers[i]}))};
    differs[i] = term_and_all(terms, all, COUNT_OF(all));
  }
  Term is_least = term_forall(
      terms, numbers[1], term_implies(terms, differs[1], term_le(terms, numbers[0], numbers[1])));
  Term axiom = term_implies(terms, term_exists(terms, numbers[1], differs[1]),
                            term_exists(terms, numbers[0], term_and(terms, differs[0], is_least)));
  signature_add_axiom(lowering, has->symbol,
                      term_forall(terms, one, term_forall(terms, other, axiom)));
  box->has_induction = true;
}

// A predicate of a falling counter is a set of integers that meets its definition.
static const Sym *tabled(Recursion *recursion) {
  Lowering *lowering = recursion->lowering;
  TermStore *terms = lowering->terms;
  const Sym *initial = recursion->arguments[recursion->measure].initial;
  const Type *counter = type_integer(
      lowering, integers_class(lowering, lowering_sort_of(lowering, initial->term)), NO_LEAST);
  Box *box =
      box_for(lowering, (Alternative){.kind = TYPE_SET, .key = counter, .may_be_infinite = true});
  if (!box->has_induction)
    add_least_difference(lowering, box);
  TermList vars = {0};
  recursion->table =
      box_content(lowering, box, signature_draw(lowering, NULL, box->sort, DRAW_BOUND, &vars));
  recursion->hypothesis = HYPOTHESIS_TABLE;
  Stage *stage = recursion->stages.items;
  const Fact *before = lowering->path.facts;
  size_t since = lowering->status.loosenings;
  hypothesis_lower(recursion, stage, NULL);
  Truth body = truth_of(lowering, stage->value);
  if (lowering->status.loosenings != since)
    *recursion->looseness = lowering->status.approximation;
  Term holds = symset_has(lowering, recursion->table, stage->measures[recursion->measure]).surely;
  lowering->path.facts = before;
  Term unfolds =
      term_and(terms, term_implies(terms, holds, term_or(terms, body.possibly, body.surely)),
               term_implies(terms, body.surely, holds));
  Term is_reached = term_and(terms, stage->iterations.guard.surely, stage->in_domain);
  Term definition = term_forall(
      terms, recursion->counter,
      term_implies(terms, is_reached, generics_sometimes(recursion->generics, unfolds)));
  Witness witness = witness_new(
      lowering, (Witness){.vars = &vars, .definition = definition, .exists = path_all(lowering)});
  return witness_wrap(
      lowering, &witness,
      sym_formula(lowering, symset_has(lowering, recursion->table, initial).surely));
}

const Sym *summary_by_type(Recursion *recursion) {
  Lowering *lowering = recursion->lowering;
  if (!measure_all_stages(recursion) || !find_types(recursion, HYPOTHESIS_SEPARATE))
    return NULL;
  const Type *type = recursion->result_type;
  Term is_defined = recursion->covered;
  bool is_predicate =
      type->count == 1 && type->alternatives->kind == TYPE_BOOLEAN && recursion->direction < 0;
  for (size_t i = 0; i < recursion->call.count; i++)
    if (is_accumulator(recursion, i))
      written_initial(recursion, i, &is_defined), is_predicate = false;
  for (size_t i = 0; i < recursion->stages.count; i++)
    written(recursion, &recursion->stages.items[i], recursion->result,
            recursion->stages.items[i].value, &is_defined);
  const Sym *result =
      is_predicate ? tabled(recursion) : fold_any_value(lowering, type, recursion->cause);
  // Unknown is better than a value that no proof could show defined.
  if (recursion->is_unfit || (recursion->may_diverge && !is_predicate) ||
      path_simplify(lowering, is_defined) == TERM_FALSE)
    return NULL;
  return sym_if(lowering, is_defined, result, sym_undefined());
}
