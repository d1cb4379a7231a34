#include "search/sparse/prover.h"

#include "search/sparse/guess.h"
#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"

enum {
  VALID_WORK = 2500,
  INVALID_WORK = 10000,
  FAILED_GLANCE_WORK = 100000,
  FAILED_CASES_WORK = 400000,
  FAILED_NORMAL_WORK = 1000000,
  FAILED_THOROUGH_WORK = 10000000,
  MOST_IDLE_PREMISES = 50,
  DEAREST_IDLE_PREMISE = 13,
};

#define NOT_LOWERED SIZE_MAX
#define UNSUPPORTED (SIZE_MAX - 1)

typedef struct StepProver {
  Work work;
  Induction *induction;
  Table failures;          // their answers, by a hash of the query
  IndexList lemma_of;      // by conjecture
  IndexList conjecture_of; // by lemma
} StepProver;

static size_t lemma_for(Search *search, size_t conjecture) {
  StepProver *prover = search->prover;
  Arena *arena = prover->work.arena;
  while (prover->lemma_of.count <= conjecture)
    vec_push(arena, &prover->lemma_of, NOT_LOWERED);
  if (prover->lemma_of.items[conjecture] == NOT_LOWERED) {
    bool is_added = induction_add(prover->induction, conjecture_at(search, conjecture)->expr);
    prover->lemma_of.items[conjecture] = is_added ? prover->conjecture_of.count : UNSUPPORTED;
    if (is_added)
      vec_push(arena, &prover->conjecture_of, conjecture);
  }
  return prover->lemma_of.items[conjecture];
}

bool step_prover_accepts(Search *search, size_t conjecture) {
  return !conjecture_at(search, conjecture)->expr || lemma_for(search, conjecture) != UNSUPPORTED;
}

bool step_prover_begin(Search *search) {
  const Problem *problem = search->request->problem;
  StepProver *prover = search->prover = NEW(search->work.arena, StepProver);
  prover->work = work_attempt(&search->work);
  prover->failures.arena = prover->work.arena;
  LogicSystem *logic = lower_system(&prover->work, search->request->typing, problem->system);
  prover->induction = logic ? induction_new(&prover->work, logic) : NULL;
  bool is_supported = logic && induction_assume(prover->induction, &problem->assumptions);
  for (size_t i = 0; is_supported && i < search->conjectures.count; i++)
    is_supported =
        !conjecture_is_required(conjecture_at(search, i)) || step_prover_accepts(search, i);
  for (size_t i = 0; i < prover->work.diagnostics->errors.count; i++) {
    const Diagnostic *error = &prover->work.diagnostics->errors.items[i];
    report_error(search->diagnostics, error->fault, error->span, "%s", error->message);
  }
  return is_supported;
}

static Claim claim_of(Search *search, StepName name) {
  const LogicSystem *logic = search->prover->induction->logic;
  const Transition *step =
      is_initial_step(search, name.step) ? &logic->init : &logic->actions.items[name.step];
  switch (conjecture_at(search, name.conjecture)->origin) {
  case ORIGIN_SHAPE: return (Claim){.kind = CLAIM_SHAPE, .step = step};
  case ORIGIN_DEFINED: return (Claim){.kind = CLAIM_DEFINED, .step = step};
  default:
    return (Claim){.kind = CLAIM_LEMMA, .step = step, .lemma = lemma_for(search, name.conjecture)};
  }
}

// The likeliest of those that nothing needs, and that speak of what the step does.
static void add_idle(Search *search, StepName name, IndexList *conjectures) {
  if (is_initial_step(search, name.step))
    return;
  guess_from_samples(search);
  const Conjecture *own = conjecture_at(search, name.conjecture);
  const bool *reads = variables_read(search, search->system.actions.items[name.step].body);
  size_t most = conjectures->count + MOST_IDLE_PREMISES;
  for (unsigned rank = 1; rank <= DEAREST_IDLE_PREMISE; rank++)
    for (size_t i = 0; i < search->conjectures.count && conjectures->count < most; i++) {
      const Conjecture *conjecture = conjecture_at(search, i);
      bool is_near = !own->expr || variables_overlap(search, own->reads, conjecture->reads);
      if (conjecture_can_support(conjecture) && !conjecture->is_needed && !conjecture->is_hard &&
          graph_rank(search, i) + (is_near ? 0 : 2) == rank &&
          variables_overlap(search, reads, conjecture->reads))
        vec_push(search->work.arena, conjectures, i);
    }
}

static IndexList premises_of(Search *search, StepName name, Premises premises) {
  IndexList conjectures = {0};
  Arena *arena = search->work.arena;
  if (premises == FROM_SUPPORTS)
    conjectures = preservation_of(search, name)->supports;
  for (size_t i = 0; premises != FROM_SUPPORTS && i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture_can_support(conjecture) &&
        !(premises == FROM_UNIVERSAL && conjecture_has_free_witness(conjecture)) &&
        (conjecture->is_needed || conjecture->origin == ORIGIN_GIVEN))
      vec_push(arena, &conjectures, i);
  }
  if (premises == FROM_STANDING)
    add_idle(search, name, &conjectures);
  return conjectures;
}

static IndexList lemmas_for(Search *search, const IndexList *conjectures, size_t left_out) {
  IndexList lemmas = {0};
  for (size_t i = 0; i < conjectures->count; i++)
    if (conjectures->items[i] != left_out && step_prover_accepts(search, conjectures->items[i]))
      vec_push(search->work.arena, &lemmas, lemma_for(search, conjectures->items[i]));
  return lemmas;
}

// The worlds take most of what such goals say for granted, so they are in no core.
static IndexList with_typing(Search *search, const IndexList *premises) {
  IndexList all = {0};
  vec_append(search->work.arena, &all, premises);
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_at(search, i)->is_typing && conjecture_can_support(conjecture_at(search, i)) &&
        !index_list_has(premises, i))
      vec_push(search->work.arena, &all, i);
  return all;
}

uint64_t proof_work(SmtAnswer answer, SmtEffort effort) {
  if (answer != SMT_UNKNOWN)
    return answer == SMT_VALID ? VALID_WORK : INVALID_WORK;
  return effort == SMT_EFFORT_GLANCE   ? FAILED_GLANCE_WORK
         : effort == SMT_EFFORT_CASES  ? FAILED_CASES_WORK
         : effort == SMT_EFFORT_NORMAL ? FAILED_NORMAL_WORK
                                       : FAILED_THOROUGH_WORK;
}

SmtAnswer step_prove(Search *search, StepName name, Premises premises, SmtEffort effort) {
  IndexList conjectures = premises_of(search, name, premises);
  SmtAnswer answer = step_prove_from(search, name, &conjectures, effort);
  if (answer != SMT_VALID && premises != FROM_UNIVERSAL)
    preservation_of(search, name)->is_invalid = answer == SMT_INVALID;
  if (answer != SMT_VALID && premises == FROM_SUPPORTS)
    preservation_of(search, name)->lacks_support = answer == SMT_INVALID;
  return answer;
}

SmtAnswer step_prove_from(Search *search, StepName name, const IndexList *premises,
                          SmtEffort effort) {
  if (!step_prover_accepts(search, name.conjecture))
    return SMT_INVALID;
  double start = clock_seconds();
  StepProver *prover = search->prover;
  IndexList from = {0}, used = {0};
  if (!is_initial_step(search, name.step)) {
    IndexList all = with_typing(search, premises);
    from = lemmas_for(search, &all, name.conjecture);
  }
  uint64_t query = hash_combine(name.conjecture, name.step << 2 | effort), failure;
  for (size_t i = 0; i < from.count; i++)
    query += hash_combine(from.items[i], 0);
  if (table_get(&prover->failures, query, &failure))
    return (SmtAnswer)failure;
  SmtAnswer answer =
      induction_prove(prover->induction, claim_of(search, name), &from, effort, &used);
  bool is_proved = answer == SMT_VALID;
  if (answer == SMT_UNKNOWN && smt_seems_invalid(prover->induction->prover->smt))
    answer = SMT_INVALID;
  if (effort == SMT_EFFORT_NORMAL || effort == SMT_EFFORT_CASES)
    search->normal_record += is_proved ? 1 : -1;
  search->spent += 1000 * proof_work(answer, effort);
  statistics_time(search->work.statistics, PHASE_UNBOUNDED, start);
  if (!is_proved) {
    table_set(&prover->failures, query, answer);
    log_step(search, LOG_PROOF, name,
             answer == SMT_INVALID ? "is invalid for all sizes" : "is undecided for all sizes",
             NO_CONJECTURE);
    return answer;
  }
  for (size_t i = 0; i < used.count; i++) {
    used.items[i] = prover->conjecture_of.items[used.items[i]];
    if (!conjecture_at(search, used.items[i])->is_needed)
      log_step(search, LOG_PROOF, name, "is proved by", used.items[i]);
  }
  Preservation *preservation = preservation_of(search, name);
  *preservation =
      (Preservation){.passed = preservation->passed, .is_proved = true, .supports = used};
  graph_update(search);
  return answer;
}

bool goal_prove_implied(Search *search, size_t goal) {
  StepProver *prover = search->prover;
  IndexList conjectures = premises_of(search, (StepName){goal, 0}, FROM_NEEDED), used = {0};
  IndexList from = lemmas_for(search, &conjectures, goal);
  if (!from.count)
    return false;
  uint64_t query = hash_bytes(from.items, from.count * sizeof *from.items, goal), failure;
  if (table_get(&prover->failures, query, &failure))
    return false;
  Claim claim = {CLAIM_IMPLIED, NULL, lemma_for(search, goal)};
  SmtAnswer answer = induction_prove(prover->induction, claim, &from, SMT_EFFORT_GLANCE, &used);
  search->spent += 1000 * proof_work(answer, SMT_EFFORT_GLANCE);
  if (answer != SMT_VALID) {
    table_set(&prover->failures, query, answer);
    return false;
  }
  for (size_t i = 0; i < used.count; i++)
    used.items[i] = prover->conjecture_of.items[used.items[i]];
  log_conjecture(search, LOG_PROOF, "the others imply", goal);
  graph_mark_implied(search, goal, used);
  return true;
}
