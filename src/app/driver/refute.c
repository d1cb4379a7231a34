#include "app/driver/refute.h"

#include "base/statistics.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "search/explore/explore.h"
#include "search/finite/small_instances.h"
#include "search/infer/infer.h"
#include "search/mc/confirm.h"

enum {
  QUICK_STATES = 2000,
  QUICK_WINDOW = 3,
  THOROUGH_STATES = 50000,
  THOROUGH_WINDOW = 8,
  SMALL_SIZE = 4,
  MOST_INSTANCES = 12,
};

// The state limits end these searches. The clock only guards against one enormous step.
#define QUICK_SECONDS 2.0
#define THOROUGH_SECONDS 5.0
#define SYMBOLIC_EFFORT 0.3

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

bool refute_by_trace(Run *run, const Composition *composition, const Trace *trace) {
  const Formula *broken =
      confirm_violation(&run->work, run->result->scope, &composition->original, trace);
  if (!broken)
    return true;
  Result *result = run->result;
  result->broken = broken->name;
  result->contracts.count = result->assumptions.count = result->finite_instances.count = 0;
  result->method = NULL;
  result->open = NULL;
  if (trace->instance && !trace->instance->is_configured)
    run_note(run, "This is not the configured instance. If the spec is not meant for it, rule it "
                  "out with an ASSUME, or keep a constant at its configured value with --pin.");
  return run_end_with_trace(run, VIADUCT_VIOLATED,
                            project(run->work.arena, trace, composition->original.system));
}

bool refute_configured(Run *run, const Composition *composition, bool for_violations) {
  Problem problem = composition->original;
  if (!for_violations)
    problem.guarantees.count = 0;
  // A deadlock is no concern of a proof, and would end the search early.
  Model model = *run->model;
  model.check_deadlock = false;
  Run quiet = *run;
  quiet.model = &model;
  ExploreRequest request = {.problem = &problem, .as_configured = true, .max_states = QUICK_STATES};
  Exploration found = search(&quiet, &request, QUICK_SECONDS, &run->stumble);
  if (found.outcome == EXPLORE_ERROR) {
    request.eval.window = QUICK_WINDOW;
    found = search(&quiet, &request, QUICK_SECONDS, &run->stumble);
  }
  run->has_started = found.distinct_states > 0 || found.trace;
  run->stumble_trace = found.trace;
  run->action_taken = found.outcome == EXPLORE_ERROR ? NULL : found.action_taken;
  run->is_explored = found.outcome == EXPLORE_COMPLETE && !request.eval.window;
  if (found.outcome == EXPLORE_NO_INITIAL_STATE && !request.eval.window) {
    run->result->instance = run->result->scope->configured;
    run->result->verdict = VIADUCT_VACUOUS;
    return false;
  }
  if (found.outcome != EXPLORE_VIOLATED)
    return true;
  if (!refute_by_trace(run, composition, found.trace))
    return false;
  if (!request.eval.window)
    report_warning(run->work.diagnostics, found.broken->expr->span,
                   "`explore` finds %s false, but only because the .cfg narrows an infinite set",
                   found.broken->name);
  return true;
}

bool refute_explicitly(Run *run, const Composition *composition) {
  const Scope *scope = run->result->scope;
  InstanceList small = scope_instances(&run->work, scope, SMALL_SIZE, MOST_INSTANCES);
  double deadline = clock_seconds() + THOROUGH_SECONDS;
  for (size_t i = 0; i <= small.count && clock_seconds() < deadline; i++) {
    ExploreRequest request = {
        .eval = {i ? small.items[i - 1] : scope->configured, i ? THOROUGH_WINDOW : 0},
        .problem = &composition->original,
        .max_states = THOROUGH_STATES};
    Diagnostics ignored;
    Exploration found = search(run, &request, THOROUGH_SECONDS / 4, &ignored);
    if (found.outcome == EXPLORE_VIOLATED && !refute_by_trace(run, composition, found.trace))
      return false;
  }
  return true;
}

bool refute_symbolically(Run *run, const Composition *composition, const Typing *typing) {
  if (!composition->whole.guarantees.count)
    return true;
  Work attempt = work_attempt(&run->work);
  InferRequest request = {run->result->scope, typing, &composition->whole,
                          .effort = SYMBOLIC_EFFORT};
  const Trace *trace = infer_violation(&attempt, &request);
  return !trace || refute_by_trace(run, composition, trace);
}

const char *refute_broken_clause(Run *run, const Problem *problem, const Formula *broken,
                                 const Trace *trace) {
  Arena *arena = run->work.arena;
  ExprList clauses = {0};
  expr_conjuncts(arena, broken->expr, &clauses);
  for (size_t i = 0; clauses.count > 1 && i < clauses.count; i++) {
    Formula clause = {expr_text(arena, clauses.items[i], NULL), clauses.items[i]};
    Problem narrower = *problem;
    narrower.guarantees = (FormulaList){&clause, 1, 1};
    if (replay(&run->work, run->model, &narrower, trace))
      return arena_printf(arena, "%s, in its clause %s", broken->name, clause.name);
  }
  return broken->name;
}
