// Each prover has a lowering of its own, apart from that of the atoms, so that it has no axioms but
// those that the lemmas bring. Steps are dealt out by number, so that runs repeat.
#include "search/dense/provers.h"

#include "base/parallel.h"

// What a query is charged, in microseconds.
enum {
  QUERY_WORK = 1500,
  FAILED_GLANCE_WORK = 30000,
  FAILED_EFFORT_WORK = 600000,
};

typedef struct StepProver {
  Work work;
  Induction *induction;    // NULL until it is first used
  IndexList lemma_of;      // by conjecture; SIZE_MAX until it is lowered
  IndexList conjecture_of; // by lemma
} StepProver;

typedef struct {
  IndexList from, used; // conjectures
  bool is_proved;
} Attempt;

typedef struct {
  const DenseSearch *search;
  const StepNameList *steps;
  Attempt *attempts; // beside the steps
  SmtEffort effort;
  size_t prover_count;
} Batch;

static bool start(const DenseSearch *search, StepProver *prover) {
  const Problem *problem = search->request->problem;
  LogicSystem *logic = lower_system(&prover->work, search->request->typing, problem->system);
  Induction *induction = logic ? induction_new(&prover->work, logic) : NULL;
  if (induction && induction_assume(induction, &problem->assumptions))
    prover->induction = induction;
  return prover->induction != NULL;
}

// SIZE_MAX if it cannot be lowered.
static size_t lemma_for(const DenseSearch *search, StepProver *prover, size_t conjecture) {
  Arena *arena = prover->work.arena;
  while (prover->lemma_of.count <= conjecture)
    vec_push(arena, &prover->lemma_of, SIZE_MAX);
  if (prover->lemma_of.items[conjecture] == SIZE_MAX &&
      induction_add(prover->induction, conjecture_at(search, conjecture)->expr)) {
    prover->lemma_of.items[conjecture] = prover->conjecture_of.count;
    vec_push(arena, &prover->conjecture_of, conjecture);
  }
  return prover->lemma_of.items[conjecture];
}

static Claim claim_of(const DenseSearch *search, StepProver *prover, StepName name) {
  const LogicSystem *logic = prover->induction->logic;
  const Transition *step =
      step_is_initial(search, name.step) ? &logic->init : &logic->actions.items[name.step];
  switch (conjecture_at(search, name.conjecture)->origin) {
  case ORIGIN_SHAPE: return (Claim){.kind = CLAIM_SHAPE, .step = step};
  case ORIGIN_DEFINED: return (Claim){.kind = CLAIM_DEFINED, .step = step};
  default:
    return (Claim){
        .kind = CLAIM_LEMMA, .step = step, .lemma = lemma_for(search, prover, name.conjecture)};
  }
}

static void make_attempt(const Batch *batch, StepProver *prover, size_t index) {
  Attempt *attempt = &batch->attempts[index];
  Claim claim = claim_of(batch->search, prover, batch->steps->items[index]);
  IndexList from = {0};
  for (size_t i = 0; i < attempt->from.count; i++) {
    size_t lemma = lemma_for(batch->search, prover, attempt->from.items[i]);
    if (lemma != SIZE_MAX)
      vec_push(prover->work.arena, &from, lemma);
  }
  attempt->is_proved =
      claim.lemma != SIZE_MAX &&
      induction_prove(prover->induction, claim, &from, batch->effort, &attempt->used) == SMT_VALID;
  for (size_t i = 0; i < attempt->used.count; i++)
    attempt->used.items[i] = prover->conjecture_of.items[attempt->used.items[i]];
}

static void work_on_share(void *context, size_t index) {
  const Batch *batch = context;
  StepProver *prover = &batch->search->provers[index];
  if (prover->induction || start(batch->search, prover))
    for (size_t i = index; i < batch->steps->count; i += batch->prover_count)
      make_attempt(batch, prover, i);
}

// It also writes out their formulas, which the threads then only read.
static IndexList premises_of(DenseSearch *search, StepName name, Premises premises) {
  const IndexList *supports = &conjecture_at(search, name.conjecture)->steps[name.step].supports;
  IndexList from = {0};
  conjecture_formula(search, name.conjecture);
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    bool is_wanted = conjecture->origin == ORIGIN_RANGE || index_list_has(supports, i) ||
                     premises == FROM_STANDING ||
                     (premises == FROM_NEEDED && conjecture->is_needed);
    if (is_wanted && conjecture->standing == STANDING && conjecture_formula(search, i))
      vec_push(search->arena, &from, i);
  }
  return from;
}

static void make_provers(DenseSearch *search) {
  search->provers = NEW_ARRAY(search->arena, StepProver, search->work->jobs);
  for (size_t i = 0; i < search->work->jobs; i++) {
    search->provers[i].work = work_fork(search->work);
    arena_adopt(search->arena, search->provers[i].work.arena);
  }
}

static size_t provers_worth_using(const DenseSearch *search, size_t steps, SmtEffort effort) {
  // Each prover costs time and memory to start. The harder the search was, the harder its steps
  // are to prove.
  size_t worth = 1 + steps / TUNED_COUNT(search->work, DENSE_PROVER_STEPS) +
                 search_spent(search) / TUNED_COUNT(search->work, DENSE_PROVER_WORK);
  size_t count = effort == SMT_EFFORT_GLANCE && worth < steps ? worth : steps;
  while (count < steps && count < search->work->jobs && search->provers[count].induction)
    count++;
  return count < search->work->jobs ? count : search->work->jobs;
}

static void record(DenseSearch *search, StepName name, const Attempt *attempt, SmtEffort effort) {
  Preservation *preservation = &conjecture_at(search, name.conjecture)->steps[name.step];
  uint64_t failure = effort == SMT_EFFORT_GLANCE ? FAILED_GLANCE_WORK : FAILED_EFFORT_WORK;
  search->spent.proving += attempt->is_proved ? QUERY_WORK : failure;
  if (attempt->is_proved)
    *preservation = (Preservation){
        .passed = preservation->passed, .is_proved = true, .supports = attempt->used};
}

void provers_try(DenseSearch *search, const StepNameList *steps, Premises premises,
                 SmtEffort effort) {
  if (steps->count == 0)
    return;
  if (!search->provers)
    make_provers(search);
  Batch batch = {search, steps, NEW_ARRAY(search->arena, Attempt, steps->count), effort,
                 provers_worth_using(search, steps->count, effort)};
  for (size_t i = 0; i < steps->count; i++)
    batch.attempts[i].from = premises_of(search, steps->items[i], premises);
  if (batch.prover_count == 1)
    work_on_share(&batch, 0);
  else
    parallel_run(batch.prover_count, batch.prover_count, work_on_share, &batch);
  for (size_t i = 0; i < steps->count; i++)
    record(search, steps->items[i], &batch.attempts[i], effort);
  conjectures_mark_needed(search);
}
