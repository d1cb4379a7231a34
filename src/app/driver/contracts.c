#include "app/driver/contracts.h"

#include "app/driver/conclude.h"
#include "app/driver/explain.h"
#include "app/driver/lemmas.h"
#include "app/driver/refute.h"
#include "app/driver/violation.h"
#include "kernel/model/rewrite.h"
#include "search/mc/confirm.h"

LemmaList contracts_lemmas_of(Arena *arena, const Expr *invariant) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, invariant, &conjuncts);
  return lemmas_from(arena, &conjuncts);
}

static void record_inference(ContractResult *entry, const Inference *inference) {
  bool is_inductive = inference->outcome == INFER_PROVED || inference->outcome == INFER_FINITE;
  entry->lemmas = inference->lemmas;
  entry->is_sliced = inference->is_sliced;
  entry->proved_count =
      inference->outcome == INFER_PROVED ? inference->lemmas.count : inference->proved_count;
  // Not even a contract is `proved` before the final check.
  entry->verdict = is_inductive ? VIADUCT_FINITE : VIADUCT_UNKNOWN;
}

static void note_unconfirmed(Run *run, const Problem *problem) {
  const char *found = "The search found a counterexample that the evaluator does not confirm.";
  const Diagnostic *cause = explain_loose_construct(run, problem);
  if (cause)
    run_note(run, "%s It may rest on line %u, which is read loosely: %s.", found,
             (unsigned)cause->span.line, cause->message);
  else
    run_note(run,
             "%s It may rest on a choice that TLA+ leaves open, such as the value of a CHOOSE, or "
             "on an infinite set that the search cut short.",
             found);
}

static void report_counterexample(Run *run, size_t index, const Trace *trace) {
  Result *result = run->result;
  const Composition *composition = result->composition;
  const Problem *problem = &composition->contracts.items[index].problem;
  if (!refute_by_trace(run, composition, trace) ||
      !refute_by_search(run, composition, result->typing))
    return;
  const Formula *broken = composition->contracts.items[index].declaration
                              ? confirm_violation(&run->work, result->scope, problem, trace)
                              : NULL;
  if (!broken) {
    if (!refute_by_search(run, composition, NULL))
      return;
    result->verdict = VIADUCT_UNKNOWN;
    note_unconfirmed(run, problem);
    return;
  }
  result->contracts.items[index].verdict = VIADUCT_CONTRACT_BROKEN;
  result->contracts.items[index].lemmas.count = 0;
  const char *clause = violation_conjunct(run, problem, NULL, broken->name, trace);
  result->broken = clause
                       ? arena_printf(run->work.arena, "%s, in its clause %s", broken->name, clause)
                       : broken->name;
  result->broken_contract = problem->name;
  run_end_with_trace(run, VIADUCT_CONTRACT_BROKEN, trace);
  run_note(run,
           "This is a trace of %s alone, under its assumption. It shows a fault in the plan, not "
           "a bug in the system: weaken the guarantee, or strengthen the assumption.",
           problem->name);
}

static void report_gap(Run *run, const ContractTask *tasks, size_t index) {
  Result *result = run->result;
  const Inference *inference = &tasks[index].inference;
  bool is_finite = inference->outcome == INFER_FINITE;
  if (result->contracts.count > 1 && !refute_by_search(run, result->composition, result->typing))
    return;
  if (is_finite)
    vec_append(run->work.arena, &result->finite_instances, &inference->instances);
  result->has_no_instance = !inference->instances.count && !inference->open.action;
  OpenStep open = inference->open;
  open.contract = index;
  conclude_open(run, is_finite ? VIADUCT_FINITE : VIADUCT_UNKNOWN, &open);
}

static size_t first_with(const ContractTask *tasks, size_t count, InferOutcome one,
                         InferOutcome other) {
  size_t index = 0;
  while (index < count && tasks[index].inference.outcome != one &&
         tasks[index].inference.outcome != other)
    index++;
  return index;
}

static void report_unsupported(Run *run, const Composition *composition, const Work *attempt) {
  if (attempt->diagnostics->errors.count &&
      (run->role != ATTEMPT_FIRST || refute_by_search(run, composition, NULL)))
    diagnostics_merge(run->work.diagnostics, attempt->diagnostics);
}

bool contracts_type(Run *run, const Composition *composition) {
  Work attempt = work_attempt(&run->work);
  ExprList formulas = run_formulas(run->work.arena, run, composition);
  run->result->typing =
      run_type(&attempt, run->result->scope, composition->whole.system, &formulas);
  if (!run->result->typing)
    report_unsupported(run, composition, &attempt);
  return run->result->typing != NULL;
}

static void note_hints(Run *run, const StringList *definitions) {
  Text names = {.arena = run->work.arena};
  text_add_joined(&names, definitions, ", ");
  if (names.length)
    run_note(run,
             "Lemmas were taken from the spec's own %s; `--tune unused-definitions=0` "
             "searches without such help.",
             text_string(&names));
}

static void join_proofs(Run *run, const ContractTask *tasks) {
  size_t count = run->result->contracts.count;
  bool **taken = NEW_ARRAY(run->work.arena, bool *, count);
  for (size_t i = 0; i < count; i++) {
    diagnostics_merge(run->work.diagnostics, tasks[i].work.diagnostics);
    taken[i] = tasks[i].inference.action_taken;
    note_hints(run, &tasks[i].inference.hinted_by);
  }
  conclude_by_certificate(run);
  if (run->result->verdict == VIADUCT_PROVED)
    conclude_dead_actions(run, taken);
}

ContractTask *contracts_begin(Run *run, const Composition *composition) {
  if (!contracts_type(run, composition))
    return NULL;
  conclude_begin(run, composition);
  ContractTask *tasks = NEW_ARRAY(run->work.arena, ContractTask, composition->contracts.count);
  for (size_t i = 0; i < composition->contracts.count; i++) {
    tasks[i].work = work_attempt(&run->work);
    tasks[i].budget.parent = run->work.budget;
    tasks[i].work.budget = &tasks[i].budget;
    tasks[i].effort = run->effort;
    if (!run->folder)
      continue;
    const Contract *contract = &composition->contracts.items[i];
    tasks[i].stored = folder_recall(&run->work, run->folder, composition, contract);
    tasks[i].pooled = folder_recall_all(&run->work, run->folder, composition, contract, false);
    tasks[i].unfinished = folder_recall_all(&run->work, run->folder, composition, contract, true);
  }
  return tasks;
}

void contracts_conclude(Run *run, const ContractTask *tasks) {
  const Composition *composition = run->result->composition;
  size_t count = composition->contracts.count;
  for (size_t i = 0; i < count; i++)
    record_inference(&run->result->contracts.items[i], &tasks[i].inference);
  conclude_assumptions(run, NULL);
  size_t failed = first_with(tasks, count, INFER_VIOLATED, INFER_ERROR);
  size_t unknown = first_with(tasks, count, INFER_UNKNOWN, INFER_UNKNOWN);
  size_t finite = first_with(tasks, count, INFER_FINITE, INFER_FINITE);
  if (failed < count && tasks[failed].inference.outcome == INFER_ERROR)
    report_unsupported(run, composition, &tasks[failed].work);
  else if (failed < count)
    report_counterexample(run, failed, tasks[failed].inference.trace);
  else if (unknown < count || finite < count)
    report_gap(run, tasks, unknown < count ? unknown : finite);
  else
    join_proofs(run, tasks);
}
