#include "search/sparse/slicing.h"

#include "kernel/types/lattice.h"
#include "search/sparse/log.h"
#include "search/sparse/prover.h"

static bool leaves_something_out(const Search *search, const Typing *sliced) {
  for (size_t i = 0; i < search->system.variables.count; i++) {
    const Variable *variable = search->system.variables.items[i];
    if (type_has_any(typing_variable(sliced, variable)) &&
        !type_has_any(typing_variable(search->request->typing, variable)))
      return true;
  }
  return false;
}

// Only the whole system knows the types of what other components hand over.
static bool stands_alone(const Problem *problem) {
  for (size_t i = 0; i < problem->system->actions.count; i++)
    for (size_t k = 0; k < problem->system->actions.items[i].params.count; k++)
      if (!problem->system->actions.items[i].params.items[k].domain)
        return false;
  return !problem->assumptions.count;
}

typedef struct {
  Search *search;
  Induction *induction;
  IndexList conjectures, all; // beside the induction's lemmas; the numbers of those
} Slice;

static IndexList supports_in(const Slice *slice, Arena *arena, StepName name) {
  IndexList supports = {0};
  for (size_t i = 0; i < slice->conjectures.count; i++)
    if (index_list_has(&preservation_of(slice->search, name)->supports,
                       slice->conjectures.items[i]))
      vec_push(arena, &supports, i);
  return supports;
}

static bool proves(const Slice *slice, Claim claim, const IndexList *from, SmtEffort effort) {
  SmtAnswer answer = induction_prove(slice->induction, claim, from, effort, NULL);
  slice->search->spent += 1000 * proof_work(answer, effort);
  if (answer != SMT_VALID)
    log_number(slice->search, "cannot do without the unmentioned variables, in step",
               claim.step == &slice->induction->logic->init
                   ? slice->search->step_count - 1
                   : (size_t)(claim.step - slice->induction->logic->actions.items));
  return answer == SMT_VALID;
}

// Definedness first, since that is the likelier to fail.
static bool proves_all(const Slice *slice, Arena *arena) {
  const LogicSystem *logic = slice->induction->logic;
  size_t count = slice->search->step_count;
  for (size_t i = 0; i < 2 * count; i++) {
    const Transition *step =
        i % count < logic->actions.count ? &logic->actions.items[i % count] : &logic->init;
    if (!proves(slice, (Claim){i < count ? CLAIM_DEFINED : CLAIM_SHAPE, .step = step}, &slice->all,
                SMT_EFFORT_NORMAL))
      return false;
  }
  for (size_t lemma = 0; lemma < slice->all.count; lemma++)
    for (size_t i = 0; i < count; i++) {
      IndexList supports =
          supports_in(slice, arena, (StepName){slice->conjectures.items[lemma], i});
      Claim claim = {CLAIM_LEMMA,
                     i < logic->actions.count ? &logic->actions.items[i] : &logic->init, lemma};
      if (!proves(slice, claim, &supports, SMT_EFFORT_NORMAL))
        return false;
    }
  return true;
}

static bool proves_sliced(Search *search, const Work *work, const IndexList *conjectures) {
  const Problem *problem = search->request->problem;
  ExprList formulas = {0};
  vec_push(work->arena, &formulas, search->goal);
  for (size_t i = 0; i < conjectures->count; i++)
    vec_push(work->arena, &formulas, conjecture_at(search, conjectures->items[i])->expr);
  const Typing *typing =
      typing_infer_sliced(work, search->request->scope, problem->system, &formulas);
  LogicSystem *logic = typing && leaves_something_out(search, typing)
                           ? lower_system(work, typing, problem->system)
                           : NULL;
  if (!logic) {
    log_number(search, "can leave no variable out of its lemmas, which number", conjectures->count);
    return false;
  }
  Slice slice = {search, induction_new(work, logic), .conjectures = *conjectures};
  for (size_t i = 0; i < conjectures->count; i++) {
    if (!induction_add(slice.induction, formulas.items[1 + i]))
      return false;
    vec_push(work->arena, &slice.all, i);
  }
  return proves_all(&slice, work->arena);
}

bool slice_completes_proof(Search *search) {
  Work work = work_fork(&search->work);
  IndexList conjectures = {0};
  bool is_ready = stands_alone(search->request->problem);
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (!conjecture->is_needed || !conjecture->expr || conjecture->is_implied)
      continue;
    vec_push(work.arena, &conjectures, i);
    for (size_t step = 0; step < search->step_count; step++)
      is_ready &= conjecture->steps[step].is_proved;
  }
  uint64_t attempt =
      hash_bytes(conjectures.items, conjectures.count * sizeof *conjectures.items, 0);
  is_ready &= attempt != search->last_slice;
  search->last_slice = is_ready ? attempt : search->last_slice;
  search->is_sliced = is_ready && proves_sliced(search, &work, &conjectures);
  arena_free(work.arena);
  if (search->is_sliced)
    search_finish(search, INFER_PROVED);
  return search->is_sliced;
}
