#include "app/driver/violation.h"

#include "kernel/eval/eval.h"
#include "kernel/eval/replay.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "kernel/property/monitor.h"

#define MOST_SECONDS 1.0

static ExprList conjuncts_of(Arena *arena, const Expr *formula) {
  ExprList conjuncts = {0};
  if (formula)
    expr_conjuncts(arena, formula, &conjuncts);
  return conjuncts;
}

const char *violation_conjunct(const Run *run, const Problem *problem,
                               const StepPropertyList *steps, const char *name,
                               const Trace *trace) {
  Arena *arena = run->work.arena;
  Problem apart = *problem;
  apart.guarantees = (FormulaList){0};
  StepPropertyList parts = {0};
  for (size_t i = 0; i < problem->guarantees.count; i++) {
    const Formula *invariant = &problem->guarantees.items[i];
    ExprList list =
        conjuncts_of(arena, strcmp(invariant->name, name) == 0 ? invariant->expr : NULL);
    for (size_t k = 0; k < list.count; k++)
      vec_push(arena, &apart.guarantees,
               (Formula){expr_text(arena, list.items[k], NULL), list.items[k]});
  }
  bool is_initial = trace->steps.count == 1;
  for (size_t i = 0; steps && i < steps->count; i++) {
    const StepProperty *property = &steps->items[i];
    const Expr *formula = is_initial ? property->initial : property->step;
    ExprList list = conjuncts_of(arena, strcmp(property->name, name) == 0 ? formula : NULL);
    for (size_t k = 0; k < list.count; k++)
      vec_push(arena, &parts,
               (StepProperty){expr_text(arena, list.items[k], NULL),
                              is_initial ? list.items[k] : NULL,
                              is_initial ? NULL : list.items[k]});
  }
  Problem monitored = monitor_problem(arena, &apart, &parts).problem;
  const Formula *broken = replay(&run->work, run->model, &monitored, trace);
  return broken && strcmp(broken->name, name) != 0 ? broken->name : NULL;
}

const char *violation_narrowed_names(Arena *arena, const Model *model) {
  StringList names = {0};
  if (model->narrowed_nat)
    vec_push(arena, &names, "Nat");
  if (model->narrowed_int)
    vec_push(arena, &names, "Int");
  if (model->narrowed_seq)
    vec_push(arena, &names, "Seq");
  for (size_t i = 0; i < model->definitions.count; i++)
    if (model->definitions.items[i]->narrowed)
      vec_push(arena, &names, model->definitions.items[i]->name);
  Text text = {.arena = arena};
  text_add_joined(&text, &names, " and ");
  return text_string(&text);
}

static bool lacks_step(Evaluator *evaluator, const System *system, const Trace *trace,
                       size_t index) {
  const TraceStep *step = &trace->steps.items[index];
  StepList steps = {0};
  if (!(index ? evaluate_action(evaluator, system, &step[-1].state, step, &steps)
              : evaluate_steps(evaluator, system, NULL, &steps)))
    return false;
  for (size_t i = 0; i < steps.count; i++) {
    size_t same = 0;
    while (same < step->state.count &&
           datum_compare(steps.items[i].state.items[same], step->state.items[same]) == 0)
      same++;
    if (same == step->state.count)
      return false;
  }
  return true;
}

static const Expr *broken_constraint(Evaluator *evaluator, const Model *model, const Trace *trace,
                                     size_t index) {
  for (size_t i = 0; i < model->constraints.count; i++) {
    const Datum *value = evaluate_in_state(evaluator, model->constraints.items[i],
                                           &trace->variables, &trace->steps.items[index].state);
    if (value && value->kind == DATUM_BOOLEAN && !value->number)
      return model->constraints.items[i];
  }
  return NULL;
}

static bool note_bound(Run *run, Evaluator *evaluator, const System *system, const Trace *trace,
                       size_t index) {
  const char *narrowed = violation_narrowed_names(run->work.arena, run->model);
  const Expr *constraint = NULL;
  if (*narrowed && lacks_step(evaluator, system, trace, index))
    run_note(run,
             "The configured model cannot reach state %zu, because the .cfg narrows %s. That "
             "bounds a finite search only, and a proof is about the spec without it.",
             index, narrowed);
  else if (index + 1 < trace->steps.count &&
           (constraint = broken_constraint(evaluator, run->model, trace, index)))
    run_note(run,
             "The configured model stops at state %zu, which is past the CONSTRAINT %s. That "
             "bounds a finite search only, and a proof is about the spec without it.",
             index, expr_text(run->work.arena, constraint, NULL));
  else
    return false;
  return true;
}

bool violation_end_run(Run *run, const Trace *trace) {
  Result *result = run->result;
  result->contracts.count = result->assumptions.count = result->finite_instances.count = 0;
  result->method = NULL;
  result->open = NULL;
  return run_end_with_trace(run, VIADUCT_VIOLATED, trace);
}

void violation_note_reach(Run *run, const System *system, const Trace *trace) {
  if (trace->instance && !trace->instance->is_configured)
    run_note(run, "This is not the configured instance. If the spec is not meant for it, rule it "
                  "out with an ASSUME, or keep a constant at its configured value with --pin.");
  if (trace->variables.count != system->variables.count ||
      memcmp(trace->variables.items, system->variables.items,
             system->variables.count * sizeof *system->variables.items) != 0)
    return;
  Budget budget = {.parent = run->work.budget, .deadline = clock_seconds() + MOST_SECONDS};
  Work quiet = work_fork(&run->work);
  quiet.budget = &budget;
  Evaluator *evaluator =
      evaluator_new(&quiet, run->model, &(EvalOptions){.instance = trace->instance});
  for (size_t i = 0; evaluator && i < trace->steps.count; i++)
    if (note_bound(run, evaluator, system, trace, i))
      break;
  arena_free(quiet.arena);
}
