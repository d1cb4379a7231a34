// The commands: each is a short list of steps.
#include "app/driver/properties.h"
#include "app/driver/prove.h"
#include "app/trace/temporal.h"
#include "base/statistics.h"
#include "kernel/model/print.h"
#include "search/explore/properties.h"
#include "search/split/split.h"

static void report_exploration(Run *run, const PropertyExploration *found) {
  static const ViaductVerdict VERDICTS[] = {
      [EXPLORE_COMPLETE] = VIADUCT_OK,       [EXPLORE_VIOLATED] = VIADUCT_VIOLATED,
      [EXPLORE_DEADLOCK] = VIADUCT_DEADLOCK, [EXPLORE_NO_INITIAL_STATE] = VIADUCT_VACUOUS,
      [EXPLORE_STOPPED] = VIADUCT_UNKNOWN,   [EXPLORE_ERROR] = VIADUCT_ERROR};
  Result *result = run->result;
  result->has_state_count = true;
  result->distinct_states = found->first.distinct_states;
  result->broken = found->broken ? found->broken->name : NULL;
  const char *conjunct = found->conjunct ? expr_text(run->work.arena, found->conjunct, NULL) : NULL;
  if (conjunct && strcmp(conjunct, result->broken) != 0)
    result->broken_conjunct = conjunct;
  if (found->message)
    run_note(run, "The assertion says: %s", found->message);
  for (size_t i = 0; i < result->results.count; i++)
    result->results.items[i].verdict = VERDICTS[found->outcomes[i]];
  run_end_with_trace(run, VERDICTS[found->first.outcome], found->first.trace);
}

// A spec with no variables has only its ASSUMEs to check.
static bool is_constant_spec(const Run *run) {
  return !run->plan && !run->model->system && !run->model->variables.count;
}

static void run_explore(Run *run) {
  Result *result = run->result;
  Problem problem = {run->model->name, .system = run->model->system};
  if ((run->plan || !problem.system) && !is_constant_spec(run)) {
    const Composition *composition = run_compose(run, run->plan, true);
    if (!composition)
      return;
    problem = composition->original;
  }
  result->instance = instance_configured(&run->work, run->model);
  if (result->instance && !problem.system)
    result->verdict = VIADUCT_OK;
  if (!result->instance || !problem.system)
    return;
  PropertyList properties = {0};
  for (size_t i = 0; i < result->results.count; i++)
    vec_push(run->work.arena, &properties, *result->results.items[i].property);
  ExploreRequest request = {.problem = &problem, .as_configured = true};
  double start = clock_seconds();
  PropertyExploration found = explore_properties(&run->work, run->model, &request, &properties);
  statistics_time(run->work.statistics, PHASE_EXPLORE, start);
  report_exploration(run, &found);
}

static const Plan *plan_of_one_part(Run *run) {
  report_warning(run->work.diagnostics, run->model->span,
                 "the variables cannot be parted, so the plan has one component");
  Plan *plan = NEW(run->work.arena, Plan);
  vec_push(run->work.arena, &plan->components,
           (PlanComponent){"System", run->model->span, .owns = run->model->variables});
  return plan;
}

// NULL after an error, such as that the components were not shown to compose to the spec.
static const Composition *checked_cut(Run *run, const Plan *plan) {
  const Composition *composition = plan ? run_compose(run, plan, false) : NULL;
  return composition && run_generalise(run, composition) ? composition : NULL;
}

// A cut that fails its check is no fault of the user's, so the next one is tried.
static const Composition *inferred_cut(Run *run) {
  if (!run_compose(run, NULL, true))
    return NULL;
  PlanList cuts = split_spec(&run->work, run->model, &run->result->properties);
  for (size_t i = 0; i < cuts.count && !budget_spent(run->work.budget); i++) {
    Run aside = *run;
    aside.work = work_attempt(&run->work);
    const Composition *composition = checked_cut(&aside, cuts.items[i]);
    if (composition) {
      diagnostics_merge(run->work.diagnostics, aside.work.diagnostics);
      return composition;
    }
  }
  return budget_spent(run->work.budget) ? NULL : checked_cut(run, plan_of_one_part(run));
}

static void run_split(Run *run) {
  run->checks_cut = true;
  const Composition *composition =
      run->plan ? checked_cut(run, split_lift(&run->work, run->model, run->plan))
                : inferred_cut(run);
  if (!composition)
    return;
  // Only the exported modules need the types, and they can do without.
  Work attempt = work_attempt(&run->work);
  ExprList formulas = composition_formulas(run->work.arena, composition);
  run->result->typing =
      typing_infer(&attempt, run->result->scope, composition->whole.system, &formulas);
  run->result->composition = composition;
  run->result->is_plan_inferred = true;
  run->result->verdict = VIADUCT_OK;
}

static void run_trace(Run *run) {
  const Options *options = run->options;
  const Work *work = &run->work;
  const Expr *formula =
      expression_parse(work, run->model, run->plan, "--formula", options->formula);
  const TraceFile *trace = formula ? trace_file_load(work, run->model, options->trace) : NULL;
  TemporalVerdict verdict;
  if (!trace || !temporal_evaluate(work, run->model, run->plan, formula, trace, &verdict))
    return;
  vec_push(work->arena, &run->result->properties, (Formula){options->formula, formula});
  run->result->verdict = verdict.holds ? VIADUCT_OK : VIADUCT_VIOLATED;
  if (!verdict.holds) {
    run->result->broken = options->formula;
    run_note(run, "%s", verdict.explanation);
  }
}

static void dispatch(Run *run) {
  switch (run->options->command) {
  case VIADUCT_PROVE: run_prove(run); break;
  case VIADUCT_CHECK: run_check(run); break;
  case VIADUCT_EXPLORE: run_explore(run); break;
  case VIADUCT_SPLIT: run_split(run); break;
  case VIADUCT_TRACE: run_trace(run); break;
  case VIADUCT_PARSE: run->result->verdict = VIADUCT_OK;
  }
}

static bool is_sealed(const Result *result) {
  return certificate_proves(result->certificate, result->scope, result->composition,
                            result->is_one_contract);
}

// A step that ends without a verdict or an error was cut short.
static void settle_verdict(Run *run) {
  Result *result = run->result;
  StopReason reason = budget_reason(run->work.budget);
  if ((result->verdict == VIADUCT_PROVED && !is_sealed(result)) ||
      (result->further && !is_sealed(result->further)))
    report_error(&result->diagnostics, FAULT_INTERNAL, run->model->span,
                 "internal error: the verdict is not that of the final check");
  if (result->diagnostics.errors.count)
    result->verdict = VIADUCT_ERROR;
  else if (result->verdict == VIADUCT_ERROR && reason == STOP_NONE)
    report_error(&result->diagnostics, FAULT_INTERNAL, run->model ? run->model->span : (Span){0},
                 "internal error: a step failed and gave no reason");
  if (reason != STOP_NONE)
    result_cut_short(run->work.arena, result, reason, NULL);
}

// What is known so far is written even after an interruption.
static void write_folder(Run *run) {
  double start = clock_seconds();
  Work writing = run->work;
  writing.budget = NULL;
  if (!run->folder)
    folder_write_failure(&writing, run->options, run->result);
  else if (!folder_write(&writing, run->folder, run->result))
    run->result->verdict = VIADUCT_ERROR;
  statistics_time(run->work.statistics, PHASE_EMIT, start);
}

void run_command(Run *run) {
  if (run->options->out)
    folder_retract(&run->work, run->options);
  bool is_loaded = run_load(run);
  statistics_time(run->work.statistics, PHASE_LOAD, run->start);
  run_checkpoint(run);
  if (is_loaded)
    dispatch(run);
  settle_verdict(run);
  result_withdraw_claims(run->result);
  properties_account(run->work.arena, run->result);
  properties_note_limits(run);
  run->result->seconds = clock_seconds() - run->start;
  checkpoint_save(run->checkpoint, run->work.arena, run->result, true);
  if (run->options->out)
    write_folder(run);
}
