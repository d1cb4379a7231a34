// `check`: the final check alone, on invariants that the user wrote.
#include "app/driver/conclude.h"
#include "app/driver/contracts.h"
#include "app/driver/prove.h"
#include "app/driver/refute.h"
#include "search/split/split.h"

static const Expr *load_invariant(Run *run) {
  const char *text = run->options->with;
  const Expr *invariant = run_read_invariant(run, "--with", text);
  if (invariant && !run->result->properties.count)
    vec_push(run->work.arena, &run->result->properties, (Formula){text, invariant});
  return invariant;
}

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

void run_check(Run *run) {
  if (run->options->with && !(run->invariant = load_invariant(run)))
    return;
  const Expr *invariant = run->invariant;
  const Plan *plan = invariant ? run->plan : split_lift(&run->work, run->model, run->plan);
  if (!invariant && !(plan && run_needs_property(run)))
    return;
  const Composition *composition = run_compose(run, plan, invariant != NULL);
  if (!composition || (!invariant && !has_every_invariant(run, composition)))
    return;
  if (!run_generalise(run, composition) || !refute_configured(run, composition, false))
    return;
  ExprList formulas = composition_formulas(run->work.arena, composition);
  if (invariant)
    vec_push(run->work.arena, &formulas, invariant);
  run->result->typing =
      typing_infer(&run->work, run->result->scope, composition->whole.system, &formulas);
  if (!run->result->typing)
    return;
  conclude_begin(run, composition);
  for (size_t i = 0; i < composition->contracts.count; i++)
    run->result->contracts.items[i].lemmas = contracts_lemmas_of(
        run->work.arena, invariant ? invariant : composition->contracts.items[i].by);
  conclude_by_certificate(run);
  if (run->result->verdict == VIADUCT_PROVED)
    conclude_hollow(run, NULL);
}
