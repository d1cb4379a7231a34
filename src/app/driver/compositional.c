#include "app/driver/compositional.h"

#include "app/driver/conclude.h"
#include "app/driver/contracts.h"
#include "app/driver/refute.h"
#include "app/driver/round_history.h"
#include "base/parallel.h"
#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "search/bridge/bridge.h"
#include "search/split/split.h"

// The clock is only a guard on the pause, at this multiple of its effort.
#define PAUSE_GUARD 4.0
#define BRIDGE_SHARE 0.5 // of the allowance that is left, for one search for bridges

// The global search pauses once, for a quick try at an inferred plan. If that gives one, it stops.
typedef struct {
  bool is_over;
  const Plan *plan;
} Pause;

typedef struct {
  Run *run;
  ContractTask *tasks;   // beside the contracts
  Pause *pause;          // or NULL
  RoundHistory *history; // or NULL
} Team;

typedef struct {
  const Team *team;
  size_t index;
} Member;

// Such a search does not tell what it spent, so one that fails is charged all that it was offered.
static Bridging bridge_within(Allowance *allowance, const Work *work, BridgeRequest request) {
  request.effort = allowance_offer(allowance, request.effort, BRIDGE_SHARE);
  Bridging found = infer_bridges(work, &request);
  allowance_charge(allowance, found.outcome == INFER_PROVED ? 0 : request.effort);
  return found;
}

static const Plan *find_plan_quickly(const Run *run, const Work *work) {
  Effort effort = TUNED(work, BRIDGE_QUICK_EFFORT);
  Budget budget = {.parent = work->budget, .deadline = clock_seconds() + PAUSE_GUARD * effort};
  Work attempt = work_attempt(work);
  attempt.budget = &budget;
  PlanList cuts = split_spec(&attempt, run->model, &run->result->properties);
  if (!cuts.count)
    return NULL;
  BridgeRequest request = {run->result->scope, cuts.items[0], run->result->properties,
                           run->hints,         effort,        .route = ROUTE_ONE_WAY};
  Bridging found = bridge_within(run->allowance, &attempt, request);
  return found.outcome == INFER_PROVED ? found.plan : NULL;
}

static void pause_when_due(void *context, double effort) {
  const Member *member = context;
  const Team *team = member->team;
  if (team->history)
    round_history_try_when_due(team->history, member->index, &team->tasks[member->index], effort);
  Pause *pause = team->pause;
  if (!pause || pause->is_over || effort < TUNED(&team->run->work, GLOBAL_PATIENCE))
    return;
  pause->is_over = true;
  pause->plan = find_plan_quickly(team->run, &team->tasks[0].work);
  if (pause->plan)
    budget_stop(&team->tasks[0].budget);
}

static void solve_contract(void *context, size_t index) {
  const Team *team = context;
  ContractTask *task = &team->tasks[index];
  task->on_effort = pause_when_due;
  task->listener = &(Member){team, index};
  contract_solve(team->run, index, task);
  // Only later contracts stop, so that which failure is shown does not depend on timing.
  if (task->inference.outcome == INFER_VIOLATED || task->inference.outcome == INFER_ERROR)
    for (size_t later = index + 1; later < team->run->result->contracts.count; later++)
      budget_stop(&team->tasks[later].budget);
}

// An inferred plan is proved just as a written one is.
static void prove_inferred_plan(Run *run, const Plan *plan) {
  const Composition *composition = run_compose(run, plan, false);
  if (!composition || !contracts_type(run, composition))
    return;
  run->result->is_plan_inferred = true;
  conclude_begin(run, composition);
  for (size_t i = 0; i < composition->contracts.count; i++) {
    ContractResult *entry = &run->result->contracts.items[i];
    if (entry->contract->by)
      entry->lemmas = contracts_lemmas_of(run->work.arena, entry->contract->by);
  }
  conclude_by_certificate(run);
  if (run->result->verdict != VIADUCT_PROVED)
    return;
  conclude_dead_actions(run, NULL);
  for (size_t i = 0; run->folder && i < composition->contracts.count; i++)
    folder_keep(&run->work, run->folder, composition, &composition->contracts.items[i],
                &run->result->contracts.items[i].lemmas);
}

// An attempt starts from a clean result, and leaves no mark unless it settles the matter.
static Result attempt_begin(const Run *run) {
  Result before = *run->result;
  Result *result = run->result;
  *result =
      (Result){result->command,        VIADUCT_UNKNOWN,        .diagnostics = result->diagnostics,
               .model = result->model, .scope = result->scope, .properties = result->properties};
  return before;
}

static void attempt_end(Run *run, const Result *before) {
  ViaductVerdict verdict = run->result->verdict;
  bool is_capped = verdict == VIADUCT_FINITE && run->result->certificate;
  if (verdict != VIADUCT_PROVED && verdict != VIADUCT_VIOLATED && verdict != VIADUCT_VACUOUS &&
      !is_capped)
    *run->result = *before;
}

static void try_inferred_plan(Run *run, const Plan *plan) {
  Result before = attempt_begin(run);
  prove_inferred_plan(run, plan);
  attempt_end(run, &before);
}

// `pause` may be NULL.
static void prove_contracts(Run *run, const Composition *composition, Pause *pause) {
  ContractTask *tasks = contracts_begin(run, composition);
  if (!tasks)
    return;
  Team team = {run, tasks, pause, round_history_new(run)};
  parallel_run(run->work.jobs, composition->contracts.count, solve_contract, &team);
  const Plan *with_history = team.history ? round_history_plan(team.history, tasks) : NULL;
  if (with_history)
    try_inferred_plan(run, with_history);
  if (run->result->composition == composition)
    contracts_conclude(run, tasks);
}

static bool has_same_parts(const PlanComponent *component, const PlanComponent *wanted) {
  bool is_same = component->parts.count == wanted->parts.count;
  for (size_t i = 0; is_same && i < wanted->parts.count; i++) {
    const PlanPart *own = &component->parts.items[i], *part = &wanted->parts.items[i];
    is_same = own->variable == part->variable && own->labels.count == part->labels.count;
    for (size_t k = 0; is_same && k < part->labels.count; k++)
      is_same = expr_equal(own->labels.items[k], part->labels.items[k]);
  }
  return is_same;
}

static bool has_component(const Plan *plan, const PlanComponent *wanted) {
  for (size_t i = 0; i < plan->components.count; i++) {
    const PlanComponent *component = &plan->components.items[i];
    bool is_same =
        strcmp(component->name, wanted->name) == 0 && component->owns.count == wanted->owns.count;
    for (size_t k = 0; is_same && k < wanted->owns.count; k++)
      is_same = variable_list_has(&component->owns, wanted->owns.items[k]);
    if (is_same && has_same_parts(component, wanted))
      return true;
  }
  return false;
}

// A stored plan serves only if it is about the same system, cut as the user asks.
static bool fits_request(const Plan *stored, const Plan *asked) {
  for (size_t i = 0; i < stored->components.count; i++)
    if (stored->components.items[i].module)
      return false;
  for (size_t i = 0; asked && i < asked->components.count; i++)
    if (!has_component(stored, &asked->components.items[i]))
      return false;
  return stored->contracts.count > 1 && !(asked && asked->fluents.count);
}

void prove_by_stored_plan(Run *run) {
  const Plan *plan = run->folder ? folder_recall_plan(&run->work, run->folder) : NULL;
  if (!plan || !fits_request(plan, run->plan))
    return;
  Result before = attempt_begin(run);
  const Composition *composition = run_compose(run, plan, false);
  if (composition && run_generalise(run, composition)) {
    run->result->is_plan_inferred = true;
    prove_contracts(run, composition, NULL);
  }
  attempt_end(run, &before);
}

static void try_cut(Run *run, const Composition *global, const Plan *parts, Route route,
                    Table *dead_ends) {
  BridgeRequest request = {run->result->scope, parts,          run->result->properties,
                           run->hints,         .route = route, .dead_ends = dead_ends};
  Work work = work_attempt(&run->work);
  Bridging found = bridge_within(run->allowance, &work, request);
  if (found.outcome == INFER_VIOLATED && !refute_by_trace(run, global, found.trace))
    return;
  if (found.outcome == INFER_ERROR && run->plan) {
    diagnostics_merge(run->work.diagnostics, work.diagnostics);
  } else if (found.plan && (found.outcome == INFER_PROVED || found.outcome == INFER_FINITE)) {
    try_inferred_plan(run, found.plan);
  } else if (found.reason && route == ROUTE_ONE_WAY && !budget_spent(run->work.budget)) {
    run_note(run, "%s", found.reason);
  }
}

// An inferred cut has none of the user's fluents.
static bool reads_a_fluent(const Run *run) {
  const FormulaList *properties = &run->result->properties;
  for (size_t i = 0; i < properties->count; i++)
    if (!expr_reads_only(run->work.arena, properties->items[i].expr, &run->model->variables))
      return true;
  return false;
}

static PlanList cuts_to_try(Run *run) {
  PlanList cuts = {0};
  if (!run->plan || !run->plan->components.count)
    return reads_a_fluent(run) ? cuts
                               : split_spec(&run->work, run->model, &run->result->properties);
  const Plan *lifted = split_lift(&run->work, run->model, run->plan);
  if (lifted && run_compose(run, lifted, false))
    vec_push(run->work.arena, &cuts, lifted);
  return cuts;
}

static void try_neighbours(Run *run, const Composition *global, const Plan *parts) {
  work_progress(&run->work, "%zu components, each with its neighbours", parts->components.count);
  try_cut(run, global, parts, ROUTE_NEIGHBOURS, NULL);
}

static void try_cuts(Run *run, const Composition *global, PlanList cuts) {
  if (!run_goes_on(run) || !contracts_type(run, global))
    return;
  const Typing *typing = run->result->typing;
  Table dead_ends = {.arena = run->work.arena};
  for (size_t i = 0; i < cuts.count && run_goes_on(run); i++) {
    work_progress(&run->work, "cut %zu of %zu: %zu components", i + 1, cuts.count,
                  cuts.items[i]->components.count);
    try_cut(run, global, cuts.items[i], ROUTE_ONE_WAY, &dead_ends);
    if (!i && run_goes_on(run))
      refute_by_search(run, global, typing);
  }
  for (size_t i = 0;
       i < cuts.count && i < TUNED_COUNT(&run->work, BRIDGE_CIRCULAR_CUTS) && run_goes_on(run);
       i++) {
    work_progress(&run->work, "cut %zu of %zu: circular contracts", i + 1, cuts.count);
    try_cut(run, global, cuts.items[i], ROUTE_CIRCULAR, &dead_ends);
  }
  if (cuts.count && run_goes_on(run))
    run_note(run, "Circular contracts did not help; --global needs no bridge.");
  if (!cuts.count && run_goes_on(run) && refute_by_search(run, global, typing))
    run_note(run, reads_a_fluent(run)
                      ? "A property reads a fluent, so the plan must give the components; --global "
                        "needs none."
                      : "The variables cannot be parted into components; --global needs none.");
}

void prove_compositionally(Run *run, const Composition *global) {
  PlanList cuts = cuts_to_try(run);
  if (cuts.count == 1 && cuts.items[0]->components.count >= TUNED_COUNT(&run->work, SPLIT_MODULES))
    try_neighbours(run, global, cuts.items[0]);
  try_cuts(run, global, cuts);
}

// A spec of many modules is proved faster module by module. For any other the global proof usually
// is the faster, so it goes first and pauses once for a plan.
void prove_either_way(Run *run, const Composition *global) {
  const Plan *modules = run->plan ? NULL : split_modules(&run->work, run->model);
  if (modules)
    try_neighbours(run, global, modules);
  if (!run_goes_on(run))
    return;
  Pause pause = {0};
  prove_contracts(run, global, run->plan || modules ? NULL : &pause);
  if (pause.plan && (run_is_open(run) || run->result->verdict == VIADUCT_FINITE))
    try_inferred_plan(run, pause.plan);
  size_t note_count = run->result->notes.count;
  if (run_goes_on(run))
    try_cuts(run, global, cuts_to_try(run));
  // The user asked for no decomposition, so the global attempt is the one to explain.
  if (run_is_open(run))
    run->result->notes.count = note_count;
}

void prove_by_plan(Run *run) {
  const Plan *plan = split_lift(&run->work, run->model, run->plan);
  const Composition *composition = plan ? run_compose(run, plan, false) : NULL;
  if (composition && run_generalise(run, composition) &&
      refute_configured(run, composition, !run->options->contract))
    prove_contracts(run, composition, NULL);
}
