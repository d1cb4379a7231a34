#include "kernel/certify/induction.h"

#include <assert.h>

#include "kernel/model/inspect.h"

Induction *induction_new(const Work *work, LogicSystem *logic) {
  Induction *induction = NEW(work->arena, Induction);
  *induction =
      (Induction){.prover = prover_new(work, logic), .logic = logic, .assumed = NOTHING_ASSUMED};
  return induction;
}

bool induction_assume(Induction *induction, const FormulaList *assumptions) {
  const Work *work = &induction->prover->work;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < assumptions->count; i++)
    vec_push(work->arena, &conjuncts, assumptions->items[i].expr);
  const Expr *all = expr_junction(work->arena, EXPR_AND, &conjuncts);
  Truth truth;
  if (!lower_formula(induction->logic, all, work->diagnostics, &truth))
    return false;
  induction->assumed = conjuncts.count ? (Assumed){all, truth.possibly} : NOTHING_ASSUMED;
  return true;
}

bool induction_add(Induction *induction, const Expr *lemma) {
  const Work *work = &induction->prover->work;
  Truth truth;
  if (!lower_formula(induction->logic, lemma, work->diagnostics, &truth))
    return false;
  vec_push(work->arena, &induction->lemmas, (LoweredLemma){lemma, truth});
  return true;
}

bool induction_add_step_formula(Induction *induction, const Transition *step, const Expr *formula) {
  const Work *work = &induction->prover->work;
  Truth truth;
  if (!lower_step_formula(induction->logic, step, formula, work->diagnostics, &truth))
    return false;
  vec_push(work->arena, &induction->step_formulas, (StepFormula){formula, step, truth.surely});
  return true;
}

static Term after(const Induction *induction, const Transition *step, Term formula) {
  return term_expand(induction->logic->terms, formula, step->updates, step->update_count);
}

// What is left to show of an invariant after the step: all of it after Init, and after an action
// the conjuncts that it changes.
static Term to_preserve(const Induction *induction, const Transition *step, Term invariant) {
  TermStore *terms = induction->logic->terms;
  if (step == &induction->logic->init)
    return after(induction, step, invariant);
  TermList conjuncts = {0};
  term_split(terms, TERM_AND, invariant, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    Term next = after(induction, step, conjuncts.items[i]);
    conjuncts.items[i] = next == conjuncts.items[i] ? TERM_TRUE : next;
  }
  Term changed = term_and_all(terms, conjuncts.items, conjuncts.count);
  vec_free(&conjuncts);
  return changed;
}

// The assumption is read from the step's own outcome, where an undefined value stays open.
Term induction_excused(const Induction *induction, const Transition *step, Term goal) {
  if (!induction->assumed.expr || goal == TERM_TRUE)
    return goal;
  Arena *arena = induction->prover->work.arena;
  TermStore *terms = induction->logic->terms;
  Truth next;
  if (!lower_step_formula(induction->logic, step,
                          expr_unary(arena, EXPR_PRIME, induction->assumed.expr),
                          &(Diagnostics){.arena = arena}, &next))
    return goal;
  return term_or(terms, goal, term_and(terms, step->guard, term_not(terms, next.possibly)));
}

// The assumption cannot excuse a step that no inputs stand for.
Term induction_definedness(const Induction *induction, const Transition *step) {
  Term excused = induction_excused(induction, step, step->defined);
  return excused == step->defined
             ? excused
             : term_and(induction->logic->terms, excused, step->holds_arguments);
}

static Term goal_of(const Induction *induction, Claim claim) {
  if (claim.kind == CLAIM_ALLOWED)
    return induction->step_formulas.items[claim.lemma].surely;
  if (claim.kind == CLAIM_DEFINED)
    return induction_definedness(induction, claim.step);
  if (claim.kind == CLAIM_SHAPE)
    return induction_excused(induction, claim.step,
                             to_preserve(induction, claim.step, induction->logic->shape));
  Term lemma = induction->lemmas.items[claim.lemma].truth.surely;
  return claim.kind == CLAIM_IMPLIED ? lemma : to_preserve(induction, claim.step, lemma);
}

// The assumption's term says something of the next state only if that state is defined and has its
// shape, so those two claims have induction_excused instead.
static TermList facts_of(const Induction *induction, Claim claim) {
  Arena *arena = induction->prover->work.arena;
  bool is_initial = claim.step == &induction->logic->init;
  TermList facts = {0};
  if (!is_initial)
    vec_push(arena, &facts, induction->logic->shape);
  if (claim.kind == CLAIM_IMPLIED)
    return facts;
  if (!is_initial)
    vec_push(arena, &facts, induction->assumed.term);
  if (claim.kind != CLAIM_DEFINED)
    vec_push(arena, &facts, claim.step->guard);
  if (claim.kind == CLAIM_SHAPE) // a claim of its own shows this
    vec_push(arena, &facts, induction_definedness(induction, claim.step));
  if (claim.kind != CLAIM_LEMMA)
    return facts;
  vec_push(arena, &facts, after(induction, claim.step, induction->assumed.term));
  if (!is_initial)
    vec_push(arena, &facts, induction->lemmas.items[claim.lemma].truth.possibly);
  return facts;
}

// The lemmas of `from` that may be premises of the claim.
static IndexList usable(const Induction *induction, Claim claim, const IndexList *from) {
  bool names_lemma = claim.kind == CLAIM_LEMMA || claim.kind == CLAIM_IMPLIED;
  IndexList lemmas = {0};
  for (size_t i = 0; claim.step != &induction->logic->init && i < from->count; i++)
    if (from->items[i] < induction->lemmas.count && !(names_lemma && from->items[i] == claim.lemma))
      vec_push(induction->prover->work.arena, &lemmas, from->items[i]);
  return lemmas;
}

// The position in `lemmas` of one that is the implied lemma word for word, or else their count.
static size_t find_twin(const Induction *induction, Claim claim, const IndexList *lemmas) {
  size_t at = claim.kind == CLAIM_IMPLIED ? 0 : lemmas->count;
  while (at < lemmas->count && !expr_equal(induction->lemmas.items[lemmas->items[at]].expr,
                                           induction->lemmas.items[claim.lemma].expr))
    at++;
  return at;
}

static bool is_well_formed(const Induction *induction, Claim claim) {
  if (claim.kind == CLAIM_ALLOWED)
    return claim.lemma < induction->step_formulas.count &&
           induction->step_formulas.items[claim.lemma].step == claim.step;
  bool names_lemma = claim.kind == CLAIM_LEMMA || claim.kind == CLAIM_IMPLIED;
  return (claim.kind == CLAIM_IMPLIED) == !claim.step &&
         (!names_lemma || claim.lemma < induction->lemmas.count);
}

// The same query, in a form that spares the solver from guessing sums and sets.
static void ease(const Induction *induction, Claim claim, SmtQuery *query) {
  logic_align_sums(induction->logic, &query->facts, &query->premises, &query->goal);
  for (size_t i = 0; claim.step && i < query->facts.count; i++)
    query->facts.items[i] =
        logic_with_neighbours(induction->logic, query->facts.items[i], claim.step);
  for (size_t i = 0; !claim.step && i < query->premises.count; i++)
    query->premises.items[i] =
        logic_with_neighbours(induction->logic, query->premises.items[i], NULL);
}

SmtAnswer induction_prove(Induction *induction, Claim claim, const IndexList *from,
                          SmtEffort effort, IndexList *used) {
  Arena *arena = induction->prover->work.arena;
  assert(is_well_formed(induction, claim));
  IndexList lemmas = usable(induction, claim, from), supports = {0};
  size_t twin = find_twin(induction, claim, &lemmas);
  SmtQuery query = {.goal = twin < lemmas.count ? TERM_TRUE : goal_of(induction, claim)};
  if (query.goal != TERM_TRUE)
    query.facts = facts_of(induction, claim);
  for (size_t i = 0; i < lemmas.count; i++)
    vec_push(arena, &query.premises, induction->lemmas.items[lemmas.items[i]].truth.possibly);
  if (query.goal != TERM_TRUE)
    ease(induction, claim, &query);
  bool *needed = NEW_ARRAY(arena, bool, lemmas.count);
  SmtAnswer answer = prover_prove(induction->prover, &query, effort, needed);
  for (size_t i = 0; i < lemmas.count; i++)
    if (needed[i] || i == twin)
      vec_push(arena, &supports, lemmas.items[i]);
  if (used && answer == SMT_VALID)
    *used = supports;
  return answer;
}
