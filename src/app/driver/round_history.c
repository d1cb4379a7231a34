#include "app/driver/round_history.h"

#include "app/driver/lemmas.h"
#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "search/bridge/rounds.h"

enum {
  EFFORT_OF_A_TRY = 8, // for each unit of the plain search's
  PATIENCE_GROWTH = 8,
  MANY_FLUENTS = 8,
};

typedef struct {
  size_t tries;
  LemmaList lemmas; // if it is proved
} Progress;

struct RoundHistory {
  const Run *run;
  const Composition *written;
  const Plan *plan;   // in which each contract may use all that it can
  Progress *progress; // beside the contracts
};

RoundHistory *round_history_new(const Run *run) {
  const Result *result = run->result;
  Work work = work_attempt(&run->work);
  const Plan *plan = result->composition->contracts.items[0].declaration
                         ? rounds_recorded(&work, result->typing, result->composition)
                         : NULL;
  if (!plan)
    return NULL;
  RoundHistory history = {run, result->composition, plan,
                          NEW_ARRAY(work.arena, Progress, result->composition->contracts.count)};
  return arena_copy(work.arena, &history, sizeof history);
}

static size_t place_in_plan(const RoundHistory *history, size_t index) {
  return (size_t)(history->written->contracts.items[index].declaration -
                  history->written->plan->contracts.items);
}

static LemmaList search(const RoundHistory *history, size_t index, const Work *work,
                        Effort effort) {
  const Run *run = history->run;
  const Scope *scope = run->result->scope;
  ComposeRequest alone = {run->model, history->plan, run->result->properties,
                          .only_contract = history->written->contracts.items[index].problem.name,
                          .trusts_cut = true};
  const Composition *composition = compose(work, &alone);
  if (!composition)
    return (LemmaList){0};
  const Contract *contract = composition->contracts.items;
  ExprList formulas = composition_formulas(work->arena, composition);
  InferRequest request = {.scope = scope,
                          .typing = typing_infer(work, scope, composition->whole.system, &formulas),
                          .problem = &contract->problem,
                          .hints = run->hints,
                          .effort = allowance_offer(run->allowance, effort, 1)};
  if (!request.typing)
    return (LemmaList){0};
  Inference inference = infer_invariant(work, &request);
  allowance_charge(run->allowance, inference.effort);
  for (size_t i = 0; i < inference.lemmas.count; i++)
    inference.lemmas.items[i].expr =
        composition_confine(work->arena, composition, contract, inference.lemmas.items[i].expr);
  return inference.outcome == INFER_PROVED ? inference.lemmas : (LemmaList){0};
}

// Then its author has most likely written the history that it needs.
static bool has_many_fluents(const Contract *contract) {
  const VariableList *variables = &contract->problem.system->variables;
  size_t count = 0;
  for (size_t i = 0; i < variables->count; i++)
    count += variables->items[i]->is_fluent;
  return count >= MANY_FLUENTS;
}

void round_history_try_when_due(RoundHistory *history, size_t index, ContractTask *task,
                                double effort) {
  Progress *own = &history->progress[index];
  size_t place = place_in_plan(history, index);
  double due = TUNED(&task->work, ROUNDS_PATIENCE);
  if (has_many_fluents(&history->written->contracts.items[index]))
    due *= PATIENCE_GROWTH * PATIENCE_GROWTH;
  for (size_t i = 0; i < own->tries; i++)
    due *= PATIENCE_GROWTH;
  if (effort < due || history->plan->contracts.items[place].history.count ==
                          history->written->plan->contracts.items[place].history.count)
    return;
  own->tries++;
  Work attempt = work_attempt(&task->work);
  work_progress(&attempt, "%s: trying with the history of its rounds",
                history->written->contracts.items[index].problem.name);
  own->lemmas = search(history, index, &attempt, EFFORT_OF_A_TRY * due);
  if (own->lemmas.count)
    budget_stop(&task->budget);
}

const Plan *round_history_plan(const RoundHistory *history, const ContractTask *tasks) {
  Arena *arena = history->run->work.arena;
  const Plan *written = history->written->plan;
  Plan *plan = arena_copy(arena, history->plan, sizeof *plan);
  plan->contracts.count = plan->contracts.capacity = plan->fluents.count = plan->fluents.capacity =
      0;
  vec_append(arena, &plan->contracts, &written->contracts);
  VariableList used = {0};
  bool has_history = false;
  for (size_t i = 0; i < history->written->contracts.count; i++) {
    const LemmaList *own = &history->progress[i].lemmas;
    const LemmaList *lemmas = own->count ? own : &tasks[i].inference.lemmas;
    if (!own->count && tasks[i].inference.outcome != INFER_PROVED)
      return NULL;
    has_history |= own->count > 0;
    ExprList formulas = lemmas_formulas(arena, lemmas, lemmas->count);
    const Expr *by = expr_junction(arena, EXPR_AND, &formulas);
    plan->contracts.items[place_in_plan(history, i)].by = by;
    expr_variables(arena, by, &used);
  }
  for (size_t i = 0; i < history->plan->fluents.count; i++)
    if (i < written->fluents.count ||
        variable_list_has(&used, history->plan->fluents.items[i].variable))
      vec_push(arena, &plan->fluents, history->plan->fluents.items[i]);
  return has_history ? plan : NULL;
}
