// `prove`: which way to a proof, and what to say if none leads there.
#include "app/driver/prove.h"

#include <math.h>

#include "app/driver/advice.h"
#include "app/driver/agenda.h"
#include "app/driver/claims.h"
#include "app/driver/compositional.h"
#include "app/driver/conclude.h"
#include "app/driver/contracts.h"
#include "app/driver/explain.h"
#include "app/driver/false_lemmas.h"
#include "app/driver/refute.h"
#include "app/driver/relations.h"
#include "base/parameters.h"

#define LEAST_TIMED_EFFORT 150.0
#define MOST_CLOSING_SECONDS 15.0

static bool has_contracts(const Run *run) {
  return run->plan && run->plan->contracts.count && !run->options->is_global && !run->options->with;
}

static bool must_compose(const Run *run) {
  return !run->options->is_global && !run->options->with &&
         (run->options->is_compose || (run->plan && run->plan->components.count));
}

static void prove_globally(Run *run, const Composition *global) {
  ContractTask *task = contracts_begin(run, global);
  if (!task)
    return;
  contract_solve(run, 0, task);
  contracts_conclude(run, task);
}

// Contracts speak of states, so only a global proof takes step properties.
static bool is_global_only(const Run *run) {
  return run->options->is_global || run->options->with || run->result->steps.count ||
         run->role == ATTEMPT_FURTHER || (run->role != ATTEMPT_FIRST && !must_compose(run));
}

static void prove_unaided(Run *run) {
  const Composition *global = run_compose(run, run->plan, true);
  if (!global || !run_generalise(run, global) || !refute_configured(run, global, true))
    return;
  run->result->verdict = VIADUCT_UNKNOWN;
  false_lemmas_drop(run, global);
  if (!is_global_only(run))
    prove_by_stored_plan(run);
  if (!run_goes_on(run))
    return;
  if (is_global_only(run))
    prove_globally(run, global);
  else if (must_compose(run))
    prove_compositionally(run, global);
  else
    prove_either_way(run, global);
  if (run->result->steps.count && run->role == ATTEMPT_FIRST && must_compose(run))
    run_note(run, "Contracts speak of states alone, so with no invariant to prove, the proof of "
                  "an action property is global.");
}

static void prove_some(Run *run) {
  if (has_contracts(run) && run->role != ATTEMPT_FURTHER && !run->result->steps.count)
    prove_by_plan(run);
  else
    prove_unaided(run);
}

// Under a --timeout it is the clock that ends the search, a little before the limit.
static void share_out_time(Run *run) {
  double timeout = run->options->timeout;
  if (timeout <= 0)
    return;
  run->effort = fmax(LEAST_TIMED_EFFORT, 2 * timeout * (double)run->work.jobs);
  run->search_deadline =
      run->start + timeout - fmin(TUNED(&run->work, CLOSING_SHARE) * timeout, MOST_CLOSING_SECONDS);
}

static void follow_up(Run *run) {
  Result *result = run->result;
  if (run_is_open(run) && run->configured.error.errors.count) {
    diagnostics_merge(run->work.diagnostics, &run->configured.error);
    result->open = NULL;
    run_end_with_trace(run, VIADUCT_ERROR, run->configured.error_trace);
  }
  if (result->verdict == VIADUCT_ERROR || result->verdict == VIADUCT_VACUOUS)
    return;
  if (result->verdict == VIADUCT_VIOLATED) {
    relations_suggest(run, prove_some);
    return;
  }
  work_progress(&run->work, "checking what was found");
  false_lemmas_report(run);
  claims_confirm_lemmas(&run->work, result);
  if (!result->certificate)
    conclude_components(run);
  bool is_open = result->verdict == VIADUCT_UNKNOWN || result->verdict == VIADUCT_FINITE;
  if (is_open)
    explain_open(run);
  if (is_open && allowance_is_spent(run->allowance))
    run_note(run, "It ran out of effort; --tune effort sets the limit.");
  run_checkpoint(run);
  if (is_open)
    advise(run, prove_some);
}

void run_prove(Run *run) {
  if (!run_needs_property(run))
    return;
  if (run->options->contract && !has_contracts(run)) {
    report_error(run->work.diagnostics, FAULT_INPUT, run->plan->span,
                 "--contract needs a plan with contracts");
    return;
  }
  share_out_time(run);
  run->allowance = allowance_new(&run->work);
  AgendaRules rules = {.way = prove_some,
                       .defers_steps = has_contracts(run) ||
                                       (must_compose(run) && run->result->properties.count),
                       .may_separate = !has_contracts(run)};
  agenda_run(run, &rules);
  follow_up(run);
}
