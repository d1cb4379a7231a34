// `check`: the final check alone, on invariants that the user wrote.
#include "app/driver/agenda.h"
#include "app/driver/conclude.h"
#include "app/driver/contracts.h"
#include "app/driver/lemmas.h"
#include "app/driver/properties.h"
#include "app/driver/prove.h"
#include "app/driver/refute.h"
#include "kernel/model/rewrite.h"
#include "search/split/split.h"

static bool has_every_invariant(Run *run, const Composition *composition) {
  if (!composition->contracts.count)
    return report_error(run->work.diagnostics, FAULT_INPUT, run->plan->span,
                        "the plan has no contracts to check; `prove` can infer them");
  for (size_t i = 0; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    if (!contract->by)
      return report_error(run->work.diagnostics, FAULT_INPUT, contract->declaration->span,
                          "the contract of %s has no local invariant: add `BY Inv`, or let "
                          "`prove` infer one",
                          contract->problem.name);
  }
  return true;
}

static bool begin_check(Run *run, const Composition *composition) {
  if (!run_generalise(run, composition) || !refute_configured(run, composition, false))
    return false;
  ExprList formulas = run_formulas(run->work.arena, run, composition);
  run->result->typing =
      run_type(&run->work, run->result->scope, composition->whole.system, &formulas);
  if (run->result->typing)
    conclude_begin(run, composition);
  return run->result->typing != NULL;
}

static void end_check(Run *run) {
  conclude_by_certificate(run);
  if (run->result->verdict == VIADUCT_PROVED)
    conclude_dead_actions(run, NULL);
}

static void check_contracts(Run *run) {
  const Plan *plan = split_lift(&run->work, run->model, run->plan);
  const Composition *composition = plan ? run_compose(run, plan, false) : NULL;
  if (!composition || !has_every_invariant(run, composition) || !begin_check(run, composition))
    return;
  for (size_t i = 0; i < composition->contracts.count; i++)
    run->result->contracts.items[i].lemmas =
        contracts_lemmas_of(run->work.arena, composition->contracts.items[i].by);
  end_check(run);
}

// The invariant must imply a required property. Any other may also be inductive beside it.
static void check_globally(Run *run) {
  Arena *arena = run->work.arena;
  const Composition *composition = run_compose(run, run->plan, true);
  if (!composition || !begin_check(run, composition))
    return;
  ExprList lemmas = {0}, goals = {0};
  vec_append(arena, &lemmas, &run->given);
  for (size_t i = 0; run->role == ATTEMPT_FURTHER && i < run->result->properties.count; i++)
    expr_conjuncts(arena, run->result->properties.items[i].expr, &goals);
  expr_list_join(arena, &lemmas, &goals);
  run->result->contracts.items[0].lemmas = lemmas_from(arena, &lemmas);
  end_check(run);
}

static void check_some(Run *run) {
  if (run->options->with || run->role == ATTEMPT_FURTHER)
    check_globally(run);
  else
    check_contracts(run);
}

void run_check(Run *run) {
  const Options *options = run->options;
  if (options->with && !options->properties.count && !options->invariants.count &&
      !run->model->invariants.count)
    properties_require(run, (Formula){options->with, run->invariant});
  if (run_needs_property(run))
    agenda_run(run, &(AgendaRules){check_some, !options->with, options->with != NULL});
}
