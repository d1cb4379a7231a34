// The search for one contract's invariant: lemmas at hand first, and then inference.
#include <math.h>

#include "app/driver/contracts.h"
#include "app/driver/lemmas.h"
#include "app/driver/local_proof.h"
#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/property/monitor.h"
#include "search/finite/small_instances.h"
#include "search/mc/confirm.h"

enum {
  HANDY_SIZE = 5 // of a carrier; a search on larger ones is slow
};

#define KEEP_PERIOD_SECONDS 0.5
// To check lemmas that nobody said were enough. Z3 is slow to give up on those that are not.
#define GUESS_SECONDS 1.0
#define GUESS_SECONDS_A_CLAIM 0.03

typedef struct {
  const Run *run;
  size_t index;
  const Contract *contract;
  ContractTask *task;
  Monitored monitored;
  double next_keep;
} Solver;

static double seconds_for_guess(const Solver *solver, size_t lemma_count) {
  size_t claims = (lemma_count + solver->run->result->steps.count) *
                  solver->contract->problem.system->actions.count;
  double seconds = GUESS_SECONDS + GUESS_SECONDS_A_CLAIM * (double)claims;
  double deadline = budget_deadline(solver->task->work.budget);
  return deadline > 0 ? fmax(fmin(seconds, (deadline - clock_seconds()) / 3), 1e-3) : seconds;
}

// Whether these conjuncts prove the contract as they stand, so that no search is needed.
static bool already_proves(const Solver *solver, const ExprList *conjuncts, double seconds) {
  const Result *result = solver->run->result;
  ContractTask *task = solver->task;
  LemmaList lemmas = lemmas_from(task->work.arena, conjuncts);
  LocalClaim claim = {result, result->scope, solver->index, .seconds = seconds};
  if ((!lemmas.count && !result->steps.count) ||
      local_proof(&task->work, &claim, &lemmas).outcome != CERTIFY_PROVED)
    return false;
  task->inference = (Inference){.outcome = INFER_PROVED, .lemmas = lemmas};
  return true;
}

static bool proves_with_guarantees(const Solver *solver, const ExprList *given) {
  Arena *arena = solver->task->work.arena;
  const FormulaList *guarantees = &solver->contract->problem.guarantees;
  ExprList conjuncts = {0}, own = {0};
  for (size_t i = 0; i < guarantees->count; i++)
    expr_conjuncts(arena, guarantees->items[i].expr, &own);
  vec_append(arena, &conjuncts, given);
  expr_list_join(arena, &conjuncts, &own);
  return already_proves(solver, &conjuncts, seconds_for_guess(solver, conjuncts.count));
}

// The search's lemmas in the words of the spec: without monitors, and about whole variables.
// `count` counts some of the first, before and after.
static LemmaList reworded(const Solver *solver, Arena *arena, const LemmaList *lemmas,
                          size_t *count) {
  LemmaList plain = {0};
  size_t counted = 0;
  for (size_t i = 0; i < lemmas->count; i++) {
    Lemma lemma = lemmas->items[i];
    lemma.expr = composition_confine(arena, solver->run->result->composition, solver->contract,
                                     monitor_erase(arena, &solver->monitored, lemma.expr));
    bool is_monitored = solver->monitored.monitors.count > 0;
    lemma.supports = is_monitored ? NULL : lemma.supports;
    if (!is_monitored || !expr_is_boolean(lemma.expr, true))
      vec_push(arena, &plain, lemma);
    counted = i < *count ? plain.count : counted;
  }
  *count = counted;
  return plain;
}

static const Trace *without_monitors(Arena *arena, const Trace *trace, size_t monitors) {
  Trace *plain = NEW(arena, Trace);
  *plain = (Trace){trace->instance, .variables = trace->variables};
  plain->variables.count -= monitors;
  vec_append(arena, &plain->steps, &trace->steps);
  for (size_t i = 0; i < plain->steps.count; i++)
    plain->steps.items[i].state.count -= monitors;
  return plain;
}

static void reword_open_step(const Solver *solver, OpenStep *open) {
  Arena *arena = solver->task->work.arena;
  const VariableList *monitors = &solver->monitored.monitors;
  if (open->action)
    open->action = system_action(solver->contract->problem.system, open->action->name);
  if (open->states && open->states->variables.count &&
      variable_list_has(monitors, vec_last(&open->states->variables)))
    open->states = without_monitors(arena, open->states, monitors->count);
  for (size_t i = 0; open->conjunct && i < monitors->count; i++) {
    const StepProperty *property = &solver->run->result->steps.items[i];
    if (open->conjunct->kind != EXPR_VARIABLE || open->conjunct->variable != monitors->items[i])
      continue;
    open->condition = open->action ? CONDITION_ALLOWED : CONDITION_INITIAL;
    open->conjunct = open->action ? property->step : property->initial;
  }
  if (open->conjunct)
    open->conjunct = monitor_erase(arena, &solver->monitored, open->conjunct);
}

static void pass_on_effort(void *context, double spent) {
  const ContractTask *task = ((Solver *)context)->task;
  task->on_effort(task->listener, spent);
}

static void keep_lemmas(void *context, const LemmaList *lemmas) {
  Solver *solver = context;
  if (clock_seconds() < solver->next_keep)
    return;
  solver->next_keep = clock_seconds() + KEEP_PERIOD_SECONDS;
  Work work = work_fork(&solver->task->work);
  LemmaList plain = reworded(solver, work.arena, lemmas, &(size_t){0});
  folder_keep_unfinished(&work, solver->run->folder, solver->run->result->composition,
                         solver->contract, &plain);
  arena_free(work.arena);
}

static Inference infer_within(Allowance *allowance, const Work *work, InferRequest request) {
  request.effort = allowance_offer(allowance, request.effort, 1);
  Inference inference = infer_invariant(work, &request);
  allowance_charge(allowance, inference.effort);
  return inference;
}

// The lemmas for large systems mostly hold of small ones too, where they are much easier to find.
// Only a proof counts, since the ASSUMEs rule these instances out.
static bool proves_from_small(const Solver *solver, InferRequest request) {
  ContractTask *task = solver->task;
  request.scope = scope_admitting_small(&task->work, request.scope, HANDY_SIZE);
  if (!request.scope)
    return false;
  Effort most = TUNED(&task->work, SMALL_INSTANCE_EFFORT);
  request.effort = request.effort > 0 ? fmin(request.effort, most) : most;
  request.on_effort = NULL;
  request.avoids_configured = true;
  Work attempt = work_attempt(&task->work);
  task->inference = infer_within(solver->run->allowance, &attempt, request);
  return task->inference.outcome == INFER_PROVED;
}

// The types of the whole serve every contract, but they know no monitors.
static const Typing *typing_for_search(const Solver *solver, const ExprList *given,
                                       bool is_sliced) {
  const Result *result = solver->run->result;
  const Work *work = &solver->task->work;
  if (!solver->monitored.monitors.count && !is_sliced)
    return result->typing;
  ExprList formulas = run_formulas(work->arena, solver->run, result->composition);
  vec_append(work->arena, &formulas, given);
  for (size_t i = 0; i < solver->monitored.monitors.count; i++)
    vec_push(work->arena, &formulas,
             expr_variable(work->arena, solver->monitored.monitors.items[i]));
  const System *system = solver->monitored.monitors.count ? solver->monitored.problem.system
                                                          : result->composition->whole.system;
  return (is_sliced ? typing_infer_sliced : run_type)(work, result->scope, system, &formulas);
}

static void search(const Solver *solver, const InferRequest *request) {
  ContractTask *task = solver->task;
  if (!request->typing)
    task->inference.outcome = budget_spent(task->work.budget) ? INFER_UNKNOWN : INFER_ERROR;
  else if (!proves_from_small(solver, *request))
    task->inference = infer_within(solver->run->allowance, &task->work, *request);
}

// What the guarantees do not need is no reason to refuse, and need not be defined.
static void search_again_sliced(const Solver *solver, InferRequest *request) {
  ContractTask *task = solver->task;
  Inference first = task->inference;
  bool is_stuck = (first.outcome == INFER_UNKNOWN || first.outcome == INFER_FINITE) &&
                  first.open.condition == CONDITION_DEFINED;
  if ((first.outcome != INFER_ERROR && !is_stuck) || budget_spent(task->work.budget))
    return;
  task->work.diagnostics->errors.count = 0;
  request->typing = typing_for_search(solver, &request->given, true);
  search(solver, request);
  if (is_stuck && task->inference.outcome != INFER_PROVED)
    task->inference = first;
}

static void infer(Solver *solver, const ExprList *given) {
  const Run *run = solver->run;
  ContractTask *task = solver->task;
  Inference *inference = &task->inference;
  solver->monitored =
      monitor_problem(task->work.arena, &solver->contract->problem, &run->result->steps);
  InferRequest request = {.scope = run->result->scope,
                          .typing = typing_for_search(solver, given, false),
                          .problem = &solver->monitored.problem,
                          .given = *given,
                          .hints = run->hints,
                          .effort = task->effort,
                          .on_effort = task->on_effort ? pass_on_effort : NULL,
                          .listener = solver,
                          .on_lemmas = run->folder ? keep_lemmas : NULL};
  search(solver, &request);
  search_again_sliced(solver, &request);
  inference->lemmas =
      reworded(solver, task->work.arena, &inference->lemmas, &inference->proved_count);
  reword_open_step(solver, &inference->open);
  // Finite search cuts infinite sets, so it may see a violation where the guarantees are inductive.
  if (inference->outcome == INFER_VIOLATED &&
      !confirm_violation(&task->work, request.scope, request.problem, inference->trace))
    proves_with_guarantees(solver, &(ExprList){0});
}

static ExprList given_lemmas(const Solver *solver) {
  Arena *arena = solver->task->work.arena;
  const Contract *contract = solver->contract;
  const ExprList *shared = &solver->run->given;
  ExprList given = {0};
  if (contract->by)
    expr_conjuncts(arena, contract->by, &given);
  for (size_t i = 0; !contract->declaration && i < shared->count; i++)
    if (expr_reads_only(arena, shared->items[i], &contract->problem.system->variables))
      vec_push(arena, &given, shared->items[i]);
  return given;
}

static bool proves_from_store(const Solver *solver) {
  const ContractTask *task = solver->task;
  if (solver->run->role != ATTEMPT_FIRST)
    return false;
  return (task->stored.count && already_proves(solver, &task->stored, 0)) ||
         (task->pooled.count > task->stored.count && proves_with_guarantees(solver, &task->pooled));
}

static bool proves_from_given(const Solver *solver, const ExprList *given) {
  if (solver->contract->by)
    return already_proves(solver, given, 0);
  return (given->count || solver->run->result->steps.count) &&
         proves_with_guarantees(solver, given);
}

static void store(const Solver *solver) {
  const Run *run = solver->run;
  ContractTask *task = solver->task;
  LemmaList lemmas = task->inference.lemmas;
  if (task->inference.outcome != INFER_PROVED)
    lemmas.count = task->inference.proved_count;
  if (task->inference.outcome == INFER_PROVED)
    folder_keep(&task->work, run->folder, run->result->composition, solver->contract, &lemmas);
  else if (lemmas.count && task->inference.outcome != INFER_VIOLATED)
    folder_keep_unfinished(&task->work, run->folder, run->result->composition, solver->contract,
                           &lemmas);
}

void contract_solve(const Run *run, size_t index, ContractTask *task) {
  ContractResult *entry = &run->result->contracts.items[index];
  Solver solver = {.run = run, .index = index, .contract = entry->contract, .task = task};
  double start = clock_seconds();
  ExprList given = given_lemmas(&solver);
  entry->is_reused = proves_from_store(&solver);
  if (!entry->is_reused && !proves_from_given(&solver, &given)) {
    expr_list_join(task->work.arena, &given, &task->stored);
    expr_list_join(task->work.arena, &given, &task->pooled);
    expr_list_join(task->work.arena, &given, &task->unfinished);
    infer(&solver, &given);
  }
  entry->seconds = clock_seconds() - start;
  if (run->folder)
    store(&solver);
}
