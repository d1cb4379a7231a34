#include "app/driver/conclude.h"

#include "app/driver/initial_asserts.h"
#include "app/driver/refute.h"
#include "kernel/model/inspect.h"

void conclude_begin(Run *run, const Composition *composition) {
  Result *result = run->result;
  result->composition = composition;
  result->method =
      composition->contracts.count == 1 && !run->options->contract ? "global" : "compositional";
  result->is_one_contract = run->options->contract != NULL;
  result->has_pins = run->options->pins.count > 0;
  result->contracts.count = 0;
  for (size_t i = 0; i < composition->contracts.count; i++)
    vec_push(run->work.arena, &result->contracts,
             (ContractResult){&composition->contracts.items[i], .verdict = VIADUCT_UNKNOWN});
  if (composition->is_of_modules)
    run_note(run, "The system is the parallel composition of the plan's MODULE components.");
}

void conclude_assumptions(Run *run, const bool *listed) {
  Result *result = run->result;
  result->assumptions.count = 0;
  for (size_t i = 0; i < result->scope->assumptions.count; i++) {
    const Assumption *assumption = &result->scope->assumptions.items[i];
    if (listed ? listed[i] : assumption->kind != ASSUMPTION_CONVENTION)
      vec_push(run->work.arena, &result->assumptions, assumption->text);
  }
  if (!result->is_one_contract)
    return;
  for (size_t i = 0; i < result->contracts.count; i++) {
    StringList assumed =
        contract_assumption_names(run->work.arena, result->contracts.items[i].contract);
    vec_append(run->work.arena, &result->assumptions, &assumed);
  }
}

void conclude_open(Run *run, ViaductVerdict verdict, const OpenStep *open) {
  bool is_named = open->action || open->conjunct || open->states;
  if (is_named || verdict == VIADUCT_NOT_INDUCTIVE)
    run->result->open = arena_copy(run->work.arena, open, sizeof *open);
  run_end_with_trace(run, verdict, open->states);
}

static void cap_at_finite(Run *run) {
  Result *result = run->result;
  const ConstantList *frozen = &result->scope->frozen;
  for (size_t i = 0; i < frozen->count; i++)
    run_note(run,
             "The constant %s cannot be generalised, so the proof covers its configured value "
             "only. If that is what you want, say so with --pin %s.",
             frozen->items[i]->name, frozen->items[i]->name);
  for (size_t i = 0; i < result->contracts.count; i++)
    result->contracts.items[i].verdict = VIADUCT_FINITE;
  vec_push(run->work.arena, &result->finite_instances, result->scope->configured);
  result->verdict = VIADUCT_FINITE;
}

static void record_contracts(Run *run, const Certificate *certificate) {
  for (size_t i = 0; certificate->contracts && i < run->result->contracts.count; i++) {
    ContractResult *entry = &run->result->contracts.items[i];
    const ContractCertificate *checked = &certificate->contracts[i];
    entry->seconds += checked->seconds;
    entry->verdict = checked->is_proved ? VIADUCT_PROVED : VIADUCT_UNKNOWN;
    entry->proved_count = checked->is_proved ? checked->lemmas.count : 0;
    entry->obligation_count = checked->obligation_count;
    if (checked->is_proved)
      entry->lemmas = checked->lemmas;
  }
}

// Finite search saw no initial state. There is none at all if FALSE is an inductive invariant.
static bool is_vacuous(Run *run) {
  Run aside = *run;
  aside.work = work_attempt(&run->work);
  const Composition *global = run_compose(&aside, run->result->composition->plan, true);
  Lemma never = {expr_boolean(aside.work.arena, false), NULL};
  CertifyRequest request = {run->result->scope, global, &(LemmaList){&never, 1, 1},
                            .is_partial = true};
  return global && certify(&aside.work, &request).outcome == CERTIFY_PROVED;
}

static void accept_proof(Run *run) {
  Result *result = run->result;
  if (!run->configured.has_started && is_vacuous(run)) {
    result->contracts.count = result->assumptions.count = 0;
    result->certificate = NULL;
    result->method = NULL;
    result->verdict = VIADUCT_VACUOUS;
    return;
  }
  if (run->configured.error.errors.count)
    report_warning(run->work.diagnostics, run->configured.error.errors.items[0].span,
                   "the proof does not depend on this, but `explore` would stop here: %s",
                   run->configured.error.errors.items[0].message);
  else if (!run->configured.has_started)
    report_warning(run->work.diagnostics, result->composition->original.system->init->span,
                   "a short search of the configured instance found no initial state, so the "
                   "proof may say nothing about that instance");
  if (result->scope->frozen.count)
    cap_at_finite(run);
  else
    result->verdict = VIADUCT_PROVED;
}

static void withhold_proof(Run *run, const Objection *objection) {
  Result *result = run->result;
  for (size_t i = 0; i < result->contracts.count; i++) {
    result->contracts.items[i].verdict = VIADUCT_UNKNOWN;
    result->contracts.items[i].proved_count = 0;
  }
  report_warning(run->work.diagnostics, result->model->span,
                 "Z3 accepted a proof, but %s. The proof is withheld; this is a fault in Viaduct, "
                 "so please report it",
                 objection->reason);
  if (refute_by_trace(run, result->composition, objection->trace))
    result->verdict = VIADUCT_UNKNOWN;
}

// A whole proof leaves this to its last step, which one that fails may not reach.
static bool check_cut(const Run *run, const Work *work) {
  Result scratch = *run->result;
  Run aside = *run;
  aside.result = &scratch;
  aside.work = *work;
  aside.checks_cut = true;
  const Composition *checked = run_compose(&aside, scratch.composition->plan, false);
  return checked && run_generalise(&aside, checked);
}

static bool has_proved_part(const Result *result) {
  bool is_proved = false, is_parted = false;
  for (size_t i = 0; i < result->contracts.count; i++) {
    const ContractResult *entry = &result->contracts.items[i];
    is_proved |= entry->verdict == VIADUCT_PROVED && entry->contract->declaration;
  }
  for (size_t i = 0; is_proved && i < result->composition->plan->components.count; i++)
    is_parted |= result->composition->plan->components.items[i].parts.count > 0;
  return is_parted;
}

void conclude_components(Run *run) {
  Result *result = run->result;
  if (result->is_one_contract || !has_proved_part(result))
    return;
  Work quiet = work_attempt(&run->work);
  if (check_cut(run, &quiet))
    return;
  for (size_t i = 0; i < result->contracts.count; i++)
    if (result->contracts.items[i].verdict == VIADUCT_PROVED)
      result->contracts.items[i].verdict = VIADUCT_UNKNOWN;
  const DiagnosticList *errors = &quiet.diagnostics->errors;
  run_note(run, "No component counts as proved, since the cut was not confirmed: %s.",
           errors->count ? errors->items[0].message : "the run was stopped first");
}

// Contracts that hold and yet fail together point to the cut, which no one has checked so far. Its
// fault, if it has one, replaces the final check's error.
static void blame_cut(const Run *run, Diagnostics *heard) {
  const Composition *failed = run->result->composition;
  if (!heard->errors.count || heard->errors.items[0].fault != FAULT_INTERNAL ||
      !failed->contracts.items[0].declaration || run->result->is_plan_inferred)
    return;
  Work quiet = work_attempt(&run->work);
  if (!check_cut(run, &quiet) && quiet.diagnostics->errors.count)
    heard->errors = quiet.diagnostics->errors;
}

// Whether an Assert fails in Init on the instance of the final check's counterexample.
static bool fails_to_start(Run *run, const OpenStep *open) {
  return open->condition == CONDITION_INITIAL && open->states &&
         !initial_asserts_hold(run, &run->result->composition->original, open->states->instance);
}

void conclude_by_certificate(Run *run) {
  Result *result = run->result;
  Arena *arena = run->work.arena;
  LemmaList *invariants = NEW_ARRAY(arena, LemmaList, result->contracts.count);
  for (size_t i = 0; i < result->contracts.count; i++)
    invariants[i] = result->contracts.items[i].lemmas;
  CertifyRequest request = {result->scope,
                            result->composition,
                            invariants,
                            .is_partial = result->is_one_contract,
                            .keep_obligations = run->folder != NULL,
                            .is_sliced = result->contracts.count == 1 &&
                                         result->contracts.items[0].is_sliced};
  work_progress(&run->work, "final check");
  Certificate *certificate = NEW(arena, Certificate);
  Work checking = work_attempt(&run->work);
  *certificate = certify_steps(&checking, &request, &result->steps);
  blame_cut(run, checking.diagnostics);
  diagnostics_merge(run->work.diagnostics, checking.diagnostics);
  result->certificate = certificate;
  if (certificate->outcome == CERTIFY_PROVED)
    result->typing = certificate->typing;
  record_contracts(run, certificate);
  if (certificate->outcome != CERTIFY_PROVED)
    conclude_components(run);
  conclude_assumptions(run, certificate->assumption_listed);
  if (certificate->outcome == CERTIFY_REFUTED && fails_to_start(run, &certificate->open))
    return;
  if (certificate->outcome == CERTIFY_PROVED) {
    accept_proof(run);
  } else if (certificate->objection) {
    withhold_proof(run, certificate->objection);
  } else if (certificate->outcome == CERTIFY_REFUTED && result->command == VIADUCT_CHECK) {
    result->contracts.items[certificate->open.contract].verdict = VIADUCT_NOT_INDUCTIVE;
    conclude_open(run, VIADUCT_NOT_INDUCTIVE, &certificate->open);
    run_note(run, "This is a gap in the invariant. It does not show a bug in the system.");
  } else if (certificate->outcome != CERTIFY_ERROR) {
    conclude_open(run, VIADUCT_UNKNOWN, &certificate->open);
  }
}

// Whether the samples of some contract that has this action took it; and of all that have it.
static void tally_action(const Result *result, bool *const *taken, const char *name,
                         bool *in_whole_system, bool *never_in_a_part) {
  for (size_t i = 0; taken && i < result->contracts.count; i++) {
    const System *system = result->contracts.items[i].contract->problem.system;
    const Action *action = system_action(system, name);
    if (!action || !taken[i])
      continue;
    bool was_taken = taken[i][action - system->actions.items];
    *in_whole_system |= was_taken && result->contracts.count == 1;
    *never_in_a_part |= !was_taken;
  }
}

static bool takes_some_step(const Problem *problem, const bool *taken) {
  for (size_t i = 0; i < problem->system->actions.count; i++)
    if (taken[i])
      return true;
  return false;
}

void conclude_dead_actions(Run *run, bool *const *taken) {
  const Result *result = run->result;
  const System *system = result->composition->original.system;
  for (size_t i = 0; i < system->actions.count && !result->is_one_contract; i++) {
    const Action *action = &system->actions.items[i];
    bool is_seen = run->configured.action_taken && run->configured.action_taken[i],
         is_missed = run->configured.is_complete;
    tally_action(result, taken, action->name, &is_seen, &is_missed);
    // An action that changes nothing, as PlusCal's Terminating, has nothing to be said about it.
    if (is_missed && !is_seen && expr_find_kind(action->body, EXPR_PRIME))
      report_warning(run->work.diagnostics, action->span,
                     "%s is never enabled in any instance tried, so the proof may say little "
                     "about it",
                     action->name);
  }
  for (size_t i = 0; taken && i < result->contracts.count; i++) {
    const Contract *contract = result->contracts.items[i].contract;
    if (taken[i] && contract->problem.assumptions.count &&
        !takes_some_step(&contract->problem, taken[i]))
      report_warning(run->work.diagnostics, contract->declaration->span,
                     "no step of %s meets its assumption in any instance tried, so its contract "
                     "holds trivially",
                     contract->problem.name);
  }
}
