#include "app/driver/attempt.h"

#include <stdio.h>

#include "app/driver/lemmas.h"
#include "app/driver/properties.h"

typedef struct {
  Work outer;
  const char *prefix;
} ProgressPrefix;

static void show_with_prefix(void *context, const char *line) {
  const ProgressPrefix *progress = context;
  work_progress(&progress->outer, "%s%s", progress->prefix, line);
}

static void prefix_progress(Run *run, const Result *top, const char *goal) {
  size_t proved = 0;
  for (size_t i = 0; i < top->results.count; i++)
    proved += top->results.items[i].verdict == VIADUCT_PROVED;
  ProgressPrefix *progress = NEW(run->work.arena, ProgressPrefix);
  *progress = (ProgressPrefix){run->work, arena_printf(run->work.arena, "[%zu/%zu proved; %.24s] ",
                                                       proved, top->results.count, goal)};
  run->work.progress = show_with_prefix;
  run->work.listener = progress;
}

static Result *blank_result(const Run *run, const IndexList *goals) {
  Arena *arena = run->work.arena;
  Result *result = NEW(arena, Result);
  *result = (Result){.command = run->result->command,
                     .diagnostics.arena = arena,
                     .options = run->options,
                     .model = run->model};
  for (size_t i = 0; i < goals->count; i++)
    property_split(arena, run->result->results.items[goals->items[i]].property, &result->properties,
                   &result->steps);
  return result;
}

static void take_given(Run *run, const ExprList *more) {
  Arena *arena = run->work.arena;
  ExprList given = {0};
  vec_append(arena, &given, &run->given);
  expr_list_join(arena, &given, more);
  run->given = given;
  if (given.count)
    run->invariant = expr_junction(arena, EXPR_AND, &given);
}

// A way that ends with no verdict and no error was cut short.
static void settle(const Run *run) {
  Result *result = run->result;
  if (result->diagnostics.errors.count)
    result->verdict = VIADUCT_ERROR;
  else if (result->verdict == VIADUCT_ERROR && budget_spent(run->work.budget))
    result->verdict = VIADUCT_UNKNOWN;
  else if (result->verdict == VIADUCT_ERROR)
    report_error(&result->diagnostics, FAULT_INTERNAL, run->model->span,
                 "internal error: a step failed and gave no reason");
}

static Run try_once(const Run *run, const Attempt *attempt, bool may_widen) {
  Run own = *run;
  own.may_widen = may_widen;
  own.role = attempt->role;
  own.result = blank_result(run, &attempt->goals);
  own.work.diagnostics = &own.result->diagnostics;
  own.work.budget = NEW(run->work.arena, Budget);
  own.work.budget->parent = run->work.budget;
  own.work.budget->deadline = attempt->deadline > 0 ? attempt->deadline : run->search_deadline;
  own.effort = attempt->effort > 0 ? attempt->effort : run->effort;
  take_given(&own, &attempt->given);
  if (run->result->results.count > 1 && attempt->goals.count)
    prefix_progress(&own, run->result,
                    attempt->role == ATTEMPT_FIRST
                        ? "together"
                        : run->result->results.items[vec_last(&attempt->goals)].property->name);
  work_progress(&own.work, "%s", run->result->command == VIADUCT_CHECK ? "checking" : "searching");
  double start = clock_seconds();
  attempt->way(&own);
  settle(&own);
  own.result->seconds = clock_seconds() - start;
  return own;
}

// Only a proof counts under the wider scope: nobody asked about its other instances.
Result *attempt_make(Run *run, const Attempt *attempt) {
  Run own = try_once(run, attempt, true);
  if (own.is_wide && own.result->verdict != VIADUCT_PROVED)
    own = try_once(run, attempt, false);
  if (attempt->role == ATTEMPT_FIRST)
    run->configured = own.configured;
  return own.result;
}

const Result *attempt_aside(const Run *run, Way *way, Effort effort, double deadline) {
  Run aside = *run;
  aside.folder = NULL;
  aside.work.progress = NULL;
  Attempt attempt = {way, ATTEMPT_ASIDE, .effort = effort, .deadline = deadline};
  for (size_t i = 0; i < run->result->results.count; i++) {
    const PropertyResult *entry = &run->result->results.items[i];
    if (entry->is_required || entry->verdict == VIADUCT_VIOLATED)
      vec_push(run->work.arena, &attempt.goals, i);
  }
  return attempt_make(&aside, &attempt);
}
