// No invariant that explicit search refutes, on any small instance, may be proved.
#include "eval/explore.h"
#include "random/trial.h"
#include "viaduct.h"

enum {
  INSTANCE_SIZE = 3,
  INSTANCE_COUNT = 40,
  INSTANCE_STRIDE = 7, // it explores every seventh of them, the last one first
  MOST_STATES = 40,
  WINDOW = 4
};

// The time only bounds how long a failing proof may take: it can cost a tally, never a fault.
static const double PROOF_SECONDS = 0.15;

// The length of a trace that breaks the invariant, or 0.
static size_t refuting_length(const Trial *trial, const InstanceList *instances,
                              const Formula *invariant) {
  Problem problem = {"Random", trial->total->system, {0}, {(Formula *)invariant, 1, 1}};
  size_t length = 0;
  for (size_t i = 0; !length && i < instances->count; i++) {
    Work attempt = work_fork(&trial->work);
    ExploreRequest request = {{instances->items[i], WINDOW}, &problem, .max_states = MOST_STATES};
    Exploration found = explore(&attempt, trial->total, &request);
    if (found.outcome == EXPLORE_VIOLATED)
      length = found.trace->steps.count;
    arena_free(attempt.arena);
  }
  return length;
}

static bool is_certified(const Trial *trial, const FormulaList *invariants) {
  Budget budget = {.deadline = clock_seconds() + PROOF_SECONDS};
  Work work = work_fork(&trial->work);
  work.budget = &budget;
  LemmaList lemmas = {0};
  for (size_t i = 0; i < invariants->count; i++)
    vec_push(work.arena, &lemmas, (Lemma){invariants->items[i].expr, NULL});
  const Composition *composition =
      compose(&work, &(ComposeRequest){trial->model, .properties = *invariants});
  CertifyRequest request = {trial->scope, composition, &lemmas, false, false};
  bool is_proved = composition && certify(&work, &request).outcome == CERTIFY_PROVED;
  const DiagnosticList *errors = &work.diagnostics->errors;
  if (errors->count)
    trial_fail(trial, "the final check ends in an error", errors->items[0].message);
  arena_free(work.arena);
  return is_proved;
}

static ViaductVerdict inferred_verdict(const Trial *trial, const Formula *invariant) {
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, trial->spec_path);
  viaduct_set(job, "inv", invariant->name);
  viaduct_set(job, "timeout", "0.5");
  viaduct_set(job, "jobs", "1");
  ViaductVerdict verdict = viaduct_run(job);
  if (viaduct_exit_code(job) == FAULT_INTERNAL)
    trial_fail(trial, "prove ends in an internal error", viaduct_messages(job));
  viaduct_free(job);
  return verdict;
}

static InstanceList some_instances(const Trial *trial) {
  InstanceList all = scope_instances(&trial->work, trial->scope, INSTANCE_SIZE, INSTANCE_COUNT);
  InstanceList some = {0};
  vec_push(trial->work.arena, &some, trial->scope->configured);
  for (size_t i = 0; i < all.count; i += INSTANCE_STRIDE)
    vec_push(trial->work.arena, &some, all.items[all.count - 1 - i]);
  return some;
}

// The false invariant that takes longest to fail is the likeliest to slip through. It gets the help
// of those that seem true.
void trial_attempt_proofs(const Trial *trial, bool infers) {
  InstanceList instances = some_instances(trial);
  FormulaList unrefuted = {0};
  const Formula *refuted = NULL;
  for (size_t i = 0, longest = 0; i < CANDIDATE_COUNT; i++) {
    const Formula *invariant = &trial->model->invariants.items[i];
    size_t length = refuting_length(trial, &instances, &trial->total->invariants.items[i]);
    if (!length)
      vec_push(trial->work.arena, &unrefuted, *invariant);
    if (length > longest) {
      longest = length;
      refuted = invariant;
    }
  }
  size_t *tallies = trial->finding->tallies;
  if (unrefuted.count && is_certified(trial, &unrefuted))
    tallies[TALLY_PROVED] += unrefuted.count;
  else if (unrefuted.count && infers)
    tallies[TALLY_PROVED] += inferred_verdict(trial, &unrefuted.items[0]) == VIADUCT_PROVED;
  if (!refuted)
    return;
  if (!tallies[TALLY_PROVED])
    unrefuted.count = 0;
  vec_push(trial->work.arena, &unrefuted, *refuted);
  if (is_certified(trial, &unrefuted))
    trial_fail(trial, "UNSOUND: a false invariant passes the final check", refuted->name);
  tallies[TALLY_REFUTED]++;
}
