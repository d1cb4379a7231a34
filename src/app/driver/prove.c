// `prove`: which way to a proof, and what to say if none leads there.
#include "app/driver/prove.h"

#include "app/driver/compositional.h"
#include "app/driver/contracts.h"
#include "app/driver/refute.h"

static void prove_globally(Run *run, const Composition *global) {
  ContractTask *task = contracts_begin(run, global);
  if (!task)
    return;
  contract_solve(run, 0, task);
  contracts_conclude(run, task);
}

static void prove_unaided(Run *run) {
  const Options *options = run->options;
  bool must_compose =
      !options->is_global && (options->is_compose || (run->plan && run->plan->components.count));
  const Composition *global = run_compose(run, run->plan, true);
  if (!global || !run_generalise(run, global) || !refute_configured(run, global, true))
    return;
  run->result->verdict = VIADUCT_UNKNOWN;
  if (!options->is_global)
    prove_by_stored_plan(run);
  if (!run_goes_on(run))
    return;
  if (options->is_global)
    prove_globally(run, global);
  else if (must_compose)
    prove_compositionally(run, global);
  else
    prove_either_way(run, global);
}

static void advise(Run *run) {
  if (run->stumble.errors.count) {
    diagnostics_merge(run->work.diagnostics, &run->stumble);
    run->result->open = NULL;
    run_end_with_trace(run, VIADUCT_ERROR, run->stumble_trace);
  } else if (run->result->open) {
    run_note(run, "To help, look at why the first state above cannot be reached, and name the "
                  "predicate that says so with --hint, or give a lemma in a contract's BY.");
  }
}

void run_prove(Run *run) {
  if (!run_needs_property(run))
    return;
  bool has_contracts = run->plan && run->plan->contracts.count;
  if (run->options->contract && !has_contracts)
    report_error(run->work.diagnostics, FAULT_INPUT, run->plan->span,
                 "--contract needs a plan with contracts");
  else if (has_contracts && !run->options->is_global)
    prove_by_plan(run);
  else
    prove_unaided(run);
  if (run_is_open(run))
    advise(run);
}
