// No invariant that explicit search refutes, on any small instance, may be proved.
#include "random/trial.h"
#include "search/explore/explore.h"
#include "search/finite/small_instances.h"
#include "viaduct.h"

enum {
  INSTANCE_SIZE = 3,
  INSTANCE_COUNT = 16,
  INSTANCE_STRIDE = 5, // it explores every fifth of them, the last one first
  MOST_STATES = 40,
  WINDOW = 4
};

// The whole final check is slow to give up, so it gets a time limit, on top of the obligations that
// are tried without one.
static const double PROOF_SECONDS = 0.15;

// The length of a trace that breaks the invariant or the action property, or 0.
static size_t refuting_length(const Trial *trial, const InstanceList *instances,
                              const Formula *formula, bool is_of_steps) {
  Problem problem = {"Random", trial->total->system, {0}, {(Formula *)formula, !is_of_steps, 1}};
  size_t length = 0;
  for (size_t i = 0; !length && i < instances->count; i++) {
    Work attempt = work_fork(&trial->work);
    ExploreRequest request = {{instances->items[i], WINDOW},
                              &problem,
                              .max_states = MOST_STATES,
                              .steps = {(Formula *)formula, is_of_steps, 1}};
    Exploration found = explore(&attempt, trial->total, &request);
    if (found.outcome == EXPLORE_VIOLATED)
      length = found.trace->steps.count;
    arena_free(attempt.arena);
  }
  return length;
}

static bool holds(Induction *induction, Claim claim, const IndexList *lemmas) {
  return induction_prove(induction, claim, lemmas, SMT_EFFORT_GLANCE, NULL) == SMT_VALID;
}

// The last lemma is the likeliest to fail, so it goes first.
static bool is_inductive(Induction *induction, const IndexList *lemmas) {
  const LogicSystem *logic = induction->logic;
  for (size_t i = lemmas->count + 2; i-- > 0;)
    for (size_t a = 0; a <= logic->actions.count; a++) {
      Claim claim = {i >= 2 ? CLAIM_LEMMA
                     : i    ? CLAIM_SHAPE
                            : CLAIM_DEFINED,
                     a ? &logic->actions.items[a - 1] : &logic->init,
                     i >= 2 ? lemmas->items[i - 2] : 0};
      if (!holds(induction, claim, lemmas))
        return false;
    }
  return true;
}

static bool is_certified(const Trial *trial, const IndexList *chosen) {
  Budget budget = {.deadline = clock_seconds() + PROOF_SECONDS};
  Work work = work_fork(&trial->work);
  work.budget = &budget;
  LemmaList lemmas = {0};
  ComposeRequest part = {trial->proved.model, .plan = trial->proved.plan};
  for (size_t i = 0; i < chosen->count; i++) {
    vec_push(work.arena, &part.properties, trial->proved.properties.items[chosen->items[i]]);
    vec_push(work.arena, &lemmas, (Lemma){vec_last(&part.properties).expr, NULL});
  }
  const Composition *composition = compose(&work, &part);
  CertifyRequest request = {trial->scope, composition, .invariants = &lemmas};
  bool is_proved = composition && certify(&work, &request).outcome == CERTIFY_PROVED;
  const DiagnosticList *errors = &work.diagnostics->errors;
  // The value of a fluent may be undefined, and a side condition then refuses the plan.
  if (errors->count && !(part.plan && errors->items[0].fault == FAULT_INPUT))
    trial_fail(trial, "the final check ends in an error", errors->items[0].message);
  arena_free(work.arena);
  return is_proved;
}

static bool is_proved_by_search(const Trial *trial, size_t invariant) {
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, trial->spec_path);
  viaduct_set(job, "inv", trial->model->invariants.items[invariant].name);
  if (trial->plan_path)
    viaduct_set(job, "plan", trial->plan_path);
  viaduct_set(job, "timeout", "0.25");
  viaduct_set(job, "jobs", "1");
  ViaductVerdict verdict = viaduct_run(job);
  if (viaduct_exit_code(job) == FAULT_INTERNAL)
    trial_fail(trial, "prove ends in an internal error", viaduct_messages(job));
  viaduct_free(job);
  return verdict == VIADUCT_PROVED;
}

static InstanceList some_instances(const Trial *trial) {
  InstanceList all = scope_instances(&trial->work, trial->scope, INSTANCE_SIZE, INSTANCE_COUNT);
  InstanceList some = {0};
  vec_push(trial->work.arena, &some, trial->scope->configured);
  for (size_t i = 0; i < all.count; i += INSTANCE_STRIDE)
    vec_push(trial->work.arena, &some, all.items[all.count - 1 - i]);
  return some;
}

static bool allows_every_step(Induction *induction, const Expr *formula, const IndexList *lemmas) {
  for (size_t a = 0; a < induction->logic->actions.count; a++) {
    Claim claim = {CLAIM_ALLOWED, &induction->logic->actions.items[a],
                   induction->step_formulas.count};
    if (!induction_add_step_formula(induction, claim.step, formula) ||
        !holds(induction, claim, lemmas))
      return false;
  }
  return true;
}

static void attempt_step_property(const Trial *trial, const InstanceList *instances,
                                  const IndexList *lemmas) {
  const Formula *property = trial_step_property(trial->model);
  if (!property || !refuting_length(trial, instances, trial_step_property(trial->total), true))
    return;
  if (allows_every_step(trial->induction, property->expr, lemmas) &&
      is_inductive(trial->induction, lemmas))
    trial_fail(trial, "UNSOUND: a false action property is proved", property->name);
  trial->finding->tallies[TALLY_STEP_PROPERTIES]++;
}

// The false invariant that takes longest to fail is the likeliest to slip through. It gets the help
// of those that are proved.
void trial_attempt_proofs(const Trial *trial, bool is_thorough) {
  InstanceList instances = some_instances(trial);
  Induction *induction = trial->induction;
  IndexList lemmas = {0};
  size_t refuted = 0, longest = 0, *tallies = trial->finding->tallies;
  for (size_t i = 0; i < CANDIDATE_COUNT && !trial->finding->fault[0]; i++) {
    size_t length = refuting_length(trial, &instances, &trial->total->invariants.items[i], false);
    refuted = length > longest ? i : refuted;
    longest = length > longest ? length : longest;
    if (!length)
      vec_push(trial->work.arena, &lemmas, i);
  }
  if (lemmas.count && !is_inductive(induction, &lemmas)) {
    tallies[TALLY_PROVED] += is_thorough && is_proved_by_search(trial, lemmas.items[0]);
    lemmas.count = 0;
  }
  tallies[TALLY_PROVED] += lemmas.count;
  attempt_step_property(trial, &instances, &lemmas);
  if (!longest)
    return;
  vec_push(trial->work.arena, &lemmas, refuted);
  if (is_inductive(induction, &lemmas) || (is_thorough && is_certified(trial, &lemmas)))
    trial_fail(trial, "UNSOUND: a false invariant is proved",
               trial->model->invariants.items[refuted].name);
  tallies[TALLY_REFUTED]++;
}
