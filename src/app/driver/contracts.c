#include "app/driver/contracts.h"

#include "app/driver/conclude.h"
#include "app/driver/refute.h"
#include "base/statistics.h"
#include "kernel/model/rewrite.h"
#include "search/finite/small_instances.h"
#include "search/mc/confirm.h"

enum {
  HANDY_SIZE = 5 // of a carrier; a search on larger ones is slow
};

#define SMALL_EFFORT 10.0

static LemmaList as_lemmas(Arena *arena, const ExprList *conjuncts) {
  LemmaList lemmas = {0};
  for (size_t i = 0; i < conjuncts->count; i++)
    vec_push(arena, &lemmas, (Lemma){conjuncts->items[i], NULL});
  return lemmas;
}

LemmaList contracts_lemmas_of(Arena *arena, const Expr *invariant) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, invariant, &conjuncts);
  return as_lemmas(arena, &conjuncts);
}

// The final check of one contract by itself. If it passes, `lemmas` gains its supports.
static bool proves_alone(const Work *work, const Result *result, size_t index, LemmaList *lemmas) {
  Contract contract = result->composition->contracts.items[index];
  contract.leans_on.count = 0;
  Composition alone = *result->composition;
  alone.contracts.items = &contract;
  alone.contracts.count = 1;
  alone.duties.count = 0;
  Work attempt = work_attempt(work);
  Certificate checked =
      certify(&attempt, &(CertifyRequest){result->scope, &alone, lemmas, .is_partial = true});
  if (checked.outcome == CERTIFY_PROVED)
    *lemmas = checked.contracts[0].lemmas;
  return checked.outcome == CERTIFY_PROVED;
}

// Whether these conjuncts prove the contract as they stand, so that no search is needed.
static bool already_proves(ContractTask *task, const Result *result, size_t index,
                           const ExprList *conjuncts) {
  LemmaList lemmas = as_lemmas(task->work.arena, conjuncts);
  if (!lemmas.count || !proves_alone(&task->work, result, index, &lemmas))
    return false;
  task->inference = (Inference){.outcome = INFER_PROVED, .lemmas = lemmas};
  return true;
}

// Finite search cuts infinite sets, so it may see a violation where the guarantees are inductive.
static void doubt_counterexample(ContractTask *task, const Run *run, size_t index) {
  const Problem *problem = &run->result->contracts.items[index].contract->problem;
  if (confirm_violation(&task->work, run->result->scope, problem, task->inference.trace))
    return;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < problem->guarantees.count; i++)
    expr_conjuncts(task->work.arena, problem->guarantees.items[i].expr, &conjuncts);
  already_proves(task, run->result, index, &conjuncts);
}

// The lemmas for large systems mostly hold of small ones too, where they are much easier to find.
// Only a proof counts, since the ASSUMEs rule these instances out.
static bool proves_from_small(ContractTask *task, InferRequest request) {
  request.scope = scope_admitting_small(&task->work, request.scope, HANDY_SIZE);
  if (!request.scope)
    return false;
  request.effort = SMALL_EFFORT;
  request.on_effort = NULL;
  Work attempt = work_attempt(&task->work);
  task->inference = infer_invariant(&attempt, &request);
  return task->inference.outcome == INFER_PROVED;
}

void contract_solve(const Run *run, size_t index, ContractTask *task) {
  const Result *result = run->result;
  ContractResult *entry = &result->contracts.items[index];
  double start = clock_seconds();
  ExprList given = {0};
  if (entry->contract->by)
    expr_conjuncts(task->work.arena, entry->contract->by, &given);
  entry->is_reused = already_proves(task, result, index, &task->stored);
  if (!entry->is_reused && !already_proves(task, result, index, &given)) {
    vec_append(task->work.arena, &given, &task->stored);
    InferRequest request = {.scope = result->scope,
                            .typing = result->typing,
                            .problem = &entry->contract->problem,
                            .given = given,
                            .hints = run->hints,
                            .effort = task->effort,
                            .on_effort = task->on_effort,
                            .listener = task->listener};
    if (!proves_from_small(task, request))
      task->inference = infer_invariant(&task->work, &request);
    if (task->inference.outcome == INFER_VIOLATED)
      doubt_counterexample(task, run, index);
  }
  for (size_t i = 0; i < task->inference.lemmas.count; i++)
    task->inference.lemmas.items[i].expr =
        composition_confine(task->work.arena, result->composition, entry->contract,
                            task->inference.lemmas.items[i].expr);
  entry->seconds = clock_seconds() - start;
  if (task->inference.outcome == INFER_PROVED && run->folder)
    folder_keep(&task->work, run->folder, result->composition, entry->contract,
                &task->inference.lemmas);
}

static void record_inference(ContractResult *entry, const Inference *inference) {
  bool is_inductive = inference->outcome == INFER_PROVED || inference->outcome == INFER_FINITE;
  entry->lemmas = inference->lemmas;
  entry->proved_count =
      inference->outcome == INFER_PROVED ? inference->lemmas.count : inference->proved_count;
  // Not even a contract is `proved` before the final check.
  entry->verdict = is_inductive ? VIADUCT_FINITE : VIADUCT_UNKNOWN;
}

// With no proof of the whole, the contracts that did succeed are still worth their verdict.
static void check_finished_contracts(Run *run, const ContractTask *tasks) {
  Result *result = run->result;
  for (size_t i = 0; i < result->contracts.count && !result->scope->frozen.count; i++)
    if (tasks[i].inference.outcome == INFER_PROVED &&
        proves_alone(&run->work, result, i, &result->contracts.items[i].lemmas))
      result->contracts.items[i].verdict = VIADUCT_PROVED;
}

// The first construct that the logic reads more loosely than TLA+ does, or NULL.
static const Diagnostic *loose_construct(Run *run, const Problem *problem) {
  Work attempt = work_attempt(&run->work);
  LogicSystem *logic = lower_system(&attempt, run->result->typing, problem->system);
  Truth truth;
  for (size_t i = 0; logic && i < problem->guarantees.count; i++)
    lower_formula(logic, problem->guarantees.items[i].expr, attempt.diagnostics, &truth);
  return logic ? logic->approximation : NULL;
}

static void note_unconfirmed(Run *run, const Problem *problem) {
  const char *found = "The search found a counterexample that the evaluator does not confirm.";
  const Diagnostic *cause = loose_construct(run, problem);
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
      !refute_symbolically(run, composition, result->typing))
    return;
  const Formula *broken = composition->contracts.items[index].declaration
                              ? confirm_violation(&run->work, result->scope, problem, trace)
                              : NULL;
  if (!broken) {
    result->verdict = VIADUCT_UNKNOWN;
    note_unconfirmed(run, problem);
    return;
  }
  result->contracts.items[index].verdict = VIADUCT_CONTRACT_BROKEN;
  result->contracts.items[index].lemmas.count = 0;
  result->broken = refute_broken_clause(run, problem, broken, trace);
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
  if (result->contracts.count > 1 && !refute_symbolically(run, result->composition, result->typing))
    return;
  if (is_finite)
    vec_append(run->work.arena, &result->finite_instances, &inference->instances);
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
  if (attempt->diagnostics->errors.count && refute_explicitly(run, composition))
    diagnostics_merge(run->work.diagnostics, attempt->diagnostics);
}

bool contracts_type(Run *run, const Composition *composition) {
  Work attempt = work_attempt(&run->work);
  ExprList formulas = composition_formulas(run->work.arena, composition);
  double start = clock_seconds();
  run->result->typing =
      typing_infer(&attempt, run->result->scope, composition->whole.system, &formulas);
  statistics_time(run->work.statistics, PHASE_TYPES, start);
  if (!run->result->typing)
    report_unsupported(run, composition, &attempt);
  return run->result->typing != NULL;
}

static void join_proofs(Run *run, const ContractTask *tasks) {
  size_t count = run->result->contracts.count;
  bool **taken = NEW_ARRAY(run->work.arena, bool *, count);
  for (size_t i = 0; i < count; i++) {
    diagnostics_merge(run->work.diagnostics, tasks[i].work.diagnostics);
    taken[i] = tasks[i].inference.action_taken;
  }
  conclude_by_certificate(run);
  if (run->result->verdict == VIADUCT_PROVED)
    conclude_hollow(run, taken);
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
    if (run->folder)
      tasks[i].stored =
          folder_recall(&run->work, run->folder, composition, &composition->contracts.items[i]);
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
  if (failed < count || unknown < count || finite < count)
    check_finished_contracts(run, tasks);
  if (failed < count && tasks[failed].inference.outcome == INFER_ERROR)
    report_unsupported(run, composition, &tasks[failed].work);
  else if (failed < count)
    report_counterexample(run, failed, tasks[failed].inference.trace);
  else if (unknown < count || finite < count)
    report_gap(run, tasks, unknown < count ? unknown : finite);
  else
    join_proofs(run, tasks);
}
