// The dense lane: it blocks CTIs until the needed conjectures are inductive, and then proves them.
#include "search/dense/search.h"

#include "search/dense/block_cti.h"
#include "search/dense/conclusion.h"
#include "search/dense/consecution.h"
#include "search/dense/samples.h"
#include "search/dense/unbounded.h"
#include "search/dense/violation.h"

// As the final check will read them.
static bool lower_assumptions(DenseSearch *search) {
  LogicSystem *logic = search->logic;
  Induction *induction = induction_new(search->work, logic);
  if (!induction_assume(induction, &search->request->problem->assumptions))
    return false;
  search->assumption = induction->assumed.term;
  for (size_t step = 0; step < search->step_count; step++)
    vec_push(search->arena, &search->definedness,
             induction_definedness(induction, step_is_initial(search, step)
                                                  ? &logic->init
                                                  : &logic->actions.items[step]));
  return true;
}

static void search_begin(DenseSearch *search, const Work *work, const InferRequest *request,
                         uint64_t allowance, bool is_finite_only) {
  *search = (DenseSearch){.work = work,
                          .arena = arena_new(),
                          .request = request,
                          .logic = lower_system(work, request->typing, request->problem->system),
                          .step_count = request->problem->system->actions.count + 1,
                          .allowance = allowance,
                          .is_finite_only = is_finite_only,
                          .outcome = INFER_UNKNOWN,
                          .last = {.conjecture = SIZE_MAX}};
  if (!search->logic || !lower_assumptions(search) || !conjectures_begin(search)) {
    search_end(search, INFER_ERROR);
    return;
  }
  worlds_begin(search);
}

static void search_free(DenseSearch *search) {
  block_forget_separator(search);
  arena_free(search->arena);
}

// The first world that a needed step has yet to pass; of its open steps, one of the cheapest lemma.
static bool find_open_step(const DenseSearch *search, Cti *open) {
  unsigned least = UINT32_MAX;
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    for (size_t step = search->step_count; conjecture->is_needed && step-- > 0;) {
      WorldSet left = search->searched & ~conjecture->steps[step].passed;
      if (!left || conjecture->steps[step].is_proved)
        continue;
      unsigned world = (unsigned)__builtin_ctz(left), rank = world << 8 | conjecture->clause.cost;
      if (rank < least) {
        least = rank;
        *open = (Cti){search->worlds.items[world], i, step, NULL, NULL};
      }
    }
  }
  return least != UINT32_MAX;
}

static void settle_step(DenseSearch *search, Cti step) {
  if (step_check(search, step.world, step.conjecture, step.step, &step) != SAT_SATISFIABLE)
    return;
  dense_block_cti(search, &step);
  sampling_keep_pace(search);
}

// Pruning is dear, and wasted if the lemmas then fail in general. So it is finished only
// afterwards.
static void prune_and_prove(DenseSearch *search, Pruning *pruning) {
  if (pruning->count < search->conjectures.count) {
    bool is_whole = steps_prune(search, TUNED_COUNT(search->work, DENSE_PRUNING) +
                                            share_of_spent(search, PARAMETER_DENSE_PRUNING_SHARE));
    *pruning = (Pruning){search->conjectures.count, is_whole};
  }
  prove_for_all_sizes(search);
  if (search->outcome != INFER_PROVED || pruning->is_whole)
    return;
  // New supports may bring in a guess of a range, which must then be proved too.
  pruning->is_whole = true;
  search_keep_fallback(search, INFER_PROVED);
  search->allowance += 2 * search_spent(search);
  steps_prune(search, search_spent(search));
}

static LaneStatus advance(void *context, uint64_t until) {
  DenseSearch *search = context;
  while (!search->is_over && search_spent(search) < until) {
    Cti open;
    if (budget_spent(search->work->budget) || search_spent(search) > search->allowance)
      search_end(search, INFER_UNKNOWN);
    else if (find_open_step(search, &open))
      settle_step(search, open);
    else
      prune_and_prove(search, &search->pruning);
  }
  return (LaneStatus){search_spent(search), search->is_over, search->stage};
}

static Inference result_of(DenseSearch *search) {
  if (search->outcome == INFER_VIOLATED)
    violation_in_configured(search);
  return search->fallback && search->outcome == INFER_UNKNOWN ? *search->fallback
                                                              : search_conclusion(search);
}

// With no invariant for all sizes in sight, one for a single finite instance is still an answer.
static bool may_have_finite_result(const DenseSearch *search) {
  return search->worlds.count > 1 && search->worlds.items[0]->is_whole && search->language &&
         !budget_spent(search->work->budget);
}

static Inference conclude(void *context) {
  DenseSearch *search = context;
  Inference inference = result_of(search);
  bool goes_on = inference.outcome == INFER_UNKNOWN && may_have_finite_result(search);
  search_free(search);
  if (!goes_on)
    return inference;
  double allowance = TUNED(search->work, DENSE_FINITE_SHARE) * (double)search->allowance;
  search_begin(search, search->work, search->request, (uint64_t)allowance, true);
  advance(search, UINT64_MAX);
  Inference finite = result_of(search);
  search_free(search);
  return finite.outcome == INFER_UNKNOWN ? inference : finite;
}

Lane dense_lane(const Work *work, const InferRequest *request, uint64_t allowance) {
  DenseSearch *search = NEW(work->arena, DenseSearch);
  search_begin(search, work, request, allowance, false);
  return (Lane){search, advance, conclude};
}

const Trace *dense_violation(const Work *work, const InferRequest *request, uint64_t allowance) {
  DenseSearch search;
  search_begin(&search, work, request, allowance, false);
  violation_search(&search, search.allowance);
  if (search.outcome == INFER_VIOLATED)
    violation_in_configured(&search);
  search_free(&search);
  return search.trace;
}
