#include "app/driver/refute.h"

#include "app/driver/initial_asserts.h"
#include "app/driver/violation.h"
#include "base/statistics.h"
#include "kernel/property/monitor.h"
#include "search/explore/explore.h"
#include "search/infer/infer.h"
#include "search/mc/confirm.h"

enum {
  QUICK_STATES = 2000,
  QUICK_WINDOW = 3,
};

// The state limit ends this search. The clock only guards against one enormous step.
#define QUICK_SECONDS 2.0
#define REFUTING_EFFORT 0.3
#define UNTYPED_EFFORT 1.0 // no search for a proof will follow

// Errors go to `errors` and not to the run, since a proof may not need what failed here.
static Exploration search(Run *run, const ExploreRequest *request, double seconds,
                          Diagnostics *errors) {
  Budget budget = {.parent = run->work.budget, .deadline = clock_seconds() + seconds};
  *errors = (Diagnostics){.arena = run->work.arena};
  Work work = run->work;
  work.budget = &budget;
  work.diagnostics = errors;
  work.progress = NULL;
  double start = clock_seconds();
  Exploration found = explore(&work, run->model, request);
  statistics_time(work.statistics, PHASE_EXPLORE, start);
  return found;
}

// The trace as the user's spec would show it, without our fluents and lifted arguments.
static const Trace *project(Arena *arena, const Trace *trace, const System *system) {
  Trace *shown = NEW(arena, Trace);
  shown->instance = trace->instance;
  IndexList kept = {0};
  for (size_t i = 0; i < trace->variables.count; i++)
    if (variable_list_has(&system->variables, trace->variables.items[i])) {
      vec_push(arena, &kept, i);
      vec_push(arena, &shown->variables, trace->variables.items[i]);
    }
  for (size_t index = 0; index < trace->steps.count; index++) {
    const TraceStep *step = &trace->steps.items[index];
    TraceStep plain = {step->action, step->arguments, {0}};
    const Action *action = step->action ? system_action(system, step->action) : NULL;
    if (action && action->params.count < plain.arguments.count)
      plain.arguments.count = action->params.count;
    for (size_t i = 0; i < kept.count; i++)
      vec_push(arena, &plain.state, step->state.items[kept.items[i]]);
    vec_push(arena, &shown->steps, plain);
  }
  return shown;
}

// What a trace is tested against.
typedef struct {
  Problem problem;
  StepPropertyList steps;
  Problem monitored;
} Goals;

static Goals goals_of(const Run *run, const Problem *problem, bool with_watched) {
  Arena *arena = run->work.arena;
  Goals goals = {.problem = *problem};
  goals.problem.guarantees = (FormulaList){0};
  vec_append(arena, &goals.problem.guarantees, &problem->guarantees);
  vec_append(arena, &goals.steps, &run->result->steps);
  if (with_watched) {
    vec_append(arena, &goals.problem.guarantees, &run->watched_invariants);
    vec_append(arena, &goals.steps, &run->watched_steps);
  }
  goals.monitored = monitor_problem(arena, &goals.problem, &goals.steps).problem;
  return goals;
}

static bool refute_goals(Run *run, const Goals *goals, const Trace *trace) {
  if (trace->steps.count == 1 && !initial_asserts_hold(run, &goals->problem, trace->instance))
    return false;
  const Formula *broken =
      confirm_violation(&run->work, run->result->scope, &goals->monitored, trace);
  if (!broken)
    return true;
  Result *result = run->result;
  const Trace *shown = project(run->work.arena, trace, goals->problem.system);
  result->broken = broken->name;
  result->broken_conjunct =
      violation_conjunct(run, &goals->problem, &goals->steps, broken->name, trace);
  violation_note_reach(run, goals->problem.system, shown);
  return violation_end_run(run, shown);
}

bool refute_by_trace(Run *run, const Composition *composition, const Trace *trace) {
  Goals goals = goals_of(run, &composition->original, false);
  return refute_goals(run, &goals, trace);
}

static Exploration search_configured(Run *run, const Problem *problem, int64_t *window) {
  // A deadlock is no concern of a proof, and would end the search early.
  Model model = *run->model;
  model.check_deadlock = false;
  Run quiet = *run;
  quiet.model = &model;
  ExploreRequest request = {.problem = problem, .as_configured = true, .max_states = QUICK_STATES};
  Exploration found = search(&quiet, &request, QUICK_SECONDS, &run->configured.error);
  if (found.outcome == EXPLORE_ERROR) {
    request.eval.window = QUICK_WINDOW;
    found = search(&quiet, &request, QUICK_SECONDS, &run->configured.error);
  }
  *window = request.eval.window;
  return found;
}

bool refute_configured(Run *run, const Composition *composition, bool for_violations) {
  if (run->role != ATTEMPT_FIRST)
    return true;
  Goals goals = goals_of(run, &composition->original, true);
  Problem all = goals.problem;
  if (!for_violations)
    goals.monitored = (Problem){goals.problem.name, .system = goals.problem.system};
  int64_t window;
  Exploration found = search_configured(run, &goals.monitored, &window);
  // A property that is not required must not end the run by being beyond evaluation.
  if (found.outcome == EXPLORE_ERROR && for_violations &&
      (run->watched_invariants.count || run->watched_steps.count)) {
    goals = goals_of(run, &composition->original, false);
    found = search_configured(run, &goals.monitored, &window);
  }
  ConfiguredSearch *seen = &run->configured;
  seen->has_started = found.distinct_states > 0 || found.trace;
  seen->error_trace =
      found.trace ? project(run->work.arena, found.trace, goals.problem.system) : NULL;
  seen->action_taken = found.outcome == EXPLORE_ERROR ? NULL : found.action_taken;
  seen->is_complete = found.outcome == EXPLORE_COMPLETE && !window;
  if (found.outcome == EXPLORE_NO_INITIAL_STATE && !window) {
    run->result->instance = run->result->scope->configured;
    run->result->verdict = VIADUCT_VACUOUS;
    return false;
  }
  if (found.outcome != EXPLORE_VIOLATED)
    return !for_violations || initial_asserts_hold_when_small(run, &all);
  if (!refute_goals(run, &goals, found.trace))
    return false;
  if (!window)
    report_warning(run->work.diagnostics, found.broken->expr->span,
                   "`explore` finds %s false, but only because the .cfg narrows an infinite set",
                   found.broken->name);
  return true;
}

bool refute_by_search(Run *run, const Composition *composition, const Typing *typing) {
  Goals goals = goals_of(run, &composition->original, false);
  const Problem *problem = typing ? &composition->whole : &goals.monitored;
  if (!problem->guarantees.count)
    return true;
  Work attempt = work_attempt(&run->work);
  InferRequest request = {run->result->scope, typing, problem,
                          .effort = typing ? REFUTING_EFFORT : UNTYPED_EFFORT};
  const Trace *trace = infer_violation(&attempt, &request);
  return !trace || refute_goals(run, &goals, trace);
}

const Formula *refute_lemmas(Run *run, const Problem *problem, const Typing *typing,
                             const Trace **trace) {
  const Result *result = run->result;
  Run aside = *run;
  int64_t window;
  *trace = search_configured(&aside, problem, &window).trace;
  const Formula *broken =
      *trace ? confirm_violation(&run->work, result->scope, problem, *trace) : NULL;
  if (broken)
    return broken;
  Work attempt = work_attempt(&run->work);
  *trace = infer_violation(
      &attempt, &(InferRequest){result->scope, typing, problem, .effort = REFUTING_EFFORT});
  return *trace ? confirm_violation(&run->work, result->scope, problem, *trace) : NULL;
}
