#include "app/driver/run.h"

#include "app/driver/properties.h"
#include "app/pluscal/pluscal.h"
#include "base/parameters.h"
#include "base/statistics.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

void run_note(Run *run, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *note = arena_vprintf(run->work.arena, format, arguments);
  va_end(arguments);
  if (!string_list_has(&run->result->notes, note))
    vec_push(run->work.arena, &run->result->notes, note);
}

void run_checkpoint(const Run *run) {
  properties_account(run->work.arena, run->result);
  checkpoint_save(run->checkpoint, run->work.arena, run->result, false);
}

bool run_is_open(const Run *run) {
  return run->result->verdict == VIADUCT_UNKNOWN && !run->result->diagnostics.errors.count;
}

bool run_goes_on(const Run *run) {
  return run_is_open(run) && !budget_spent(run->work.budget) && !allowance_is_spent(run->allowance);
}

bool run_end_with_trace(Run *run, ViaductVerdict verdict, const Trace *trace) {
  Result *result = run->result;
  result->verdict = verdict;
  result->trace = trace;
  if (trace && trace->instance)
    result->instance = trace->instance;
  else if (trace && result->scope)
    result->instance = result->scope->configured;
  return false;
}

const Expr *run_read_invariant(Run *run, const char *option, const char *text) {
  const Expr *expr = expression_parse(&run->work, run->model, run->plan, option, text);
  if (!expr || (expr->kind != EXPR_LAMBDA && expr_level(expr) <= LEVEL_STATE))
    return expr;
  report_error(run->work.diagnostics, FAULT_INPUT, expr->span,
               "%s is no invariant: it must have no parameters, primes or temporal operators",
               text);
  return NULL;
}

static bool load_given(Run *run) {
  if (!run->options->with)
    return true;
  run->invariant = run_read_invariant(run, "--with", run->options->with);
  if (run->invariant)
    expr_conjuncts(run->work.arena, run->invariant, &run->given);
  return run->invariant != NULL;
}

static bool load_hints(Run *run) {
  const StringList *texts = &run->options->hints;
  for (size_t i = 0; i < texts->count; i++) {
    const Expr *hint =
        expression_parse(&run->work, run->model, run->plan, "--hint", texts->items[i]);
    if (!hint)
      return false;
    vec_push(run->work.arena, &run->hints, hint);
  }
  return true;
}

// A plan that declares nothing is more likely the wrong file than a wish.
static bool load_plan(Run *run) {
  const Plan *plan = run->plan = plan_load(&run->work, run->model, run->options->plan);
  return plan && (plan->components.count || plan->lifts.count || plan->fluents.count ||
                  plan->definitions.count || plan->contracts.count ||
                  report_error(run->work.diagnostics, FAULT_INPUT, plan->span,
                               "this plan is empty; declare a COMPONENT, or leave --plan out"));
}

// A spec with no translation fails to load for want of Init, which is the lesser news.
static void check_translation(Run *run) {
  Diagnostics *diagnostics = run->work.diagnostics;
  PlusCalStatus status = pluscal_status(&run->work, run->model, run->options->spec);
  if (status.state < PLUSCAL_UNTRANSLATED || (!run->model && !diagnostics->errors.count))
    return;
  if (status.state == PLUSCAL_UNTRANSLATED && !run->model) {
    DiagnosticList later = diagnostics->errors;
    diagnostics->errors = (DiagnosticList){0};
    report_error(diagnostics, later.items[0].fault, status.span, "%s", status.message);
    vec_append(diagnostics->arena, &diagnostics->errors, &later);
    return;
  }
  report_warning(diagnostics, status.span, "%s", status.message);
  if (status.state > PLUSCAL_UNTRANSLATED)
    run->result->caveat = "the PlusCal translation is stale";
}

bool run_load(Run *run) {
  const Options *options = run->options;
  bool only_parses = options->command == VIADUCT_PARSE;
  ModelRequest request = {.spec_path = options->spec,
                          .config_path = options->config,
                          .include_paths = options->include_paths,
                          .constants = options->constants,
                          .varied = options->varied,
                          .may_lack_config = options->invariants.count ||
                                             options->properties.count || options->constants.count,
                          .without_config = only_parses && !options->config,
                          .syntax_only = options->syntax_only};
  Model *model = model_load(&run->work, &request);
  run->result->model = run->model = model;
  if (!options->syntax_only)
    check_translation(run);
  if (!model)
    return false;
  model->check_deadlock |= options->checks_deadlock;
  if (options->plan && !load_plan(run))
    return false;
  if (only_parses)
    return true;
  if (options->command != VIADUCT_TRACE &&
      !(properties_load(run) && load_given(run) && load_hints(run)))
    return false;
  if (options->out)
    run->folder = folder_open(&run->work, options, run->model);
  return !options->out || run->folder;
}

static bool has_module_components(const Plan *plan) {
  for (size_t i = 0; plan && i < plan->components.count; i++)
    if (plan->components.items[i].module && !plan->components.items[i].is_bridge)
      return true;
  return false;
}

const Composition *run_compose(Run *run, const Plan *plan, bool is_global) {
  if (!run->model->system && !has_module_components(plan)) {
    report_error(run->work.diagnostics, FAULT_INPUT, run->model->config_span,
                 "the .cfg names no behaviour: add `SPECIFICATION Spec`, or `INIT Init` and "
                 "`NEXT Next`");
    return NULL;
  }
  ComposeRequest request = {.model = run->model,
                            .plan = plan,
                            .properties = run->result->properties,
                            .invariant = is_global ? run->invariant : NULL,
                            .is_global = is_global,
                            .checks_cut = run->checks_cut,
                            .only_contract = is_global ? NULL : run->options->contract};
  const Composition *composition = compose(&run->work, &request);
  if (composition && request.only_contract && run->folder)
    folder_retract_contract(&run->work, run->folder, composition->contracts.items);
  return composition;
}

// The rest of the time is for the same attempt with those constants at their configured values.
static void widen(Run *run) {
  const Scope *wide = scope_widen(&run->work, run->result->scope);
  if (!wide)
    return;
  run->result->scope = wide;
  if (run->is_wide)
    return;
  run->is_wide = true;
  double share = TUNED(&run->work, WIDE_SHARE), deadline = budget_deadline(run->work.budget);
  if (deadline > 0)
    run->work.budget->deadline = deadline - (1 - share) * (deadline - clock_seconds());
  run->effort = run->effort > 0 ? share * run->effort : TUNED(&run->work, WIDE_EFFORT);
}

bool run_generalise(Run *run, const Composition *composition) {
  ExprList uses = composition_uses(run->work.arena, composition);
  if (run->invariant)
    vec_push(run->work.arena, &uses, run->invariant);
  step_property_formulas(run->work.arena, &run->result->steps, &uses);
  run->result->scope = scope_generalise(&run->work, run->model, &uses, &run->options->pins);
  if (run->result->scope && run->may_widen)
    widen(run);
  return run->result->scope && certify_side_conditions(&run->work, run->result->scope, composition);
}

ExprList run_formulas(Arena *arena, const Run *run, const Composition *composition) {
  ExprList formulas = composition_formulas(arena, composition);
  if (run->invariant && composition->contracts.count == 1 &&
      !composition->contracts.items[0].declaration)
    vec_push(arena, &formulas, run->invariant);
  step_property_formulas(arena, &run->result->steps, &formulas);
  return formulas;
}

const Typing *run_type(const Work *work, const Scope *scope, const System *system,
                       const ExprList *formulas) {
  double start = clock_seconds();
  Work quiet = work_attempt(work);
  const Typing *typing = typing_infer(&quiet, scope, system, formulas);
  if (!typing)
    typing = typing_infer_sliced(work, scope, system, formulas);
  statistics_time(work->statistics, PHASE_TYPES, start);
  return typing;
}

bool run_needs_property(Run *run) {
  for (size_t i = 0; i < run->result->results.count; i++)
    if (run->result->results.items[i].is_required)
      return true;
  return run->options->contract ||
         report_error(run->work.diagnostics, FAULT_INPUT, run->model->config_span,
                      "there is nothing to prove: name an INVARIANT or a safety PROPERTY in the "
                      ".cfg, or give --inv or --property");
}
