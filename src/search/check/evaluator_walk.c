#include "search/check/evaluator_walk.h"

#include "base/random.h"
#include "kernel/model/inspect.h"
#include "search/mc/confirm.h"

enum {
  WINDOW = 4
};

typedef struct {
  const Work *work;
  Evaluator *evaluator;
  const EvaluatorWalk *request;
  Random random;
  StepList initial;
  size_t *times_taken; // beside the actions
  WalkOutcome outcome;
} Walker;

Evaluator *evaluator_for_walks(const Work *work, const Model *model, const Instance *instance) {
  Evaluator *evaluator = evaluator_new(work, model, &(EvalOptions){instance, .window = WINDOW});
  if (evaluator)
    evaluator_look_past_window(evaluator);
  return evaluator;
}

static bool changes_state(const TraceStep *step, const DatumList *before) {
  for (size_t i = 0; i < before->count; i++)
    if (step->state.items[i] != before->items[i])
      return true;
  return false;
}

static size_t *count_of(const Walker *walker, const TraceStep *step) {
  const System *system = walker->request->problem->system;
  return &walker->times_taken[system_action(system, step->action) - system->actions.items];
}

// Actions that were seldom taken are preferred, so that a short walk gets far. NULL if every step
// stutters.
static const TraceStep *choose(Walker *walker, const StepList *steps, const DatumList *before) {
  const TraceStep *best = NULL;
  size_t least = SIZE_MAX, start = steps->count ? random_below(&walker->random, steps->count) : 0;
  for (size_t i = 0; i < steps->count; i++) {
    const TraceStep *step = &steps->items[(start + i) % steps->count];
    size_t score = *count_of(walker, step) + random_below(&walker->random, 3);
    if (score < least && changes_state(step, before)) {
      least = score;
      best = step;
    }
  }
  if (best)
    ++*count_of(walker, best);
  return best;
}

static const Formula *first_broken(const Walker *walker, const Trace *trace) {
  const Problem *problem = walker->request->problem;
  for (size_t i = 0; i < problem->guarantees.count; i++) {
    const Datum *value = evaluate_in_state(walker->evaluator, problem->guarantees.items[i].expr,
                                           &trace->variables, &vec_last(&trace->steps).state);
    if (value && value->kind == DATUM_BOOLEAN && !value->number)
      return confirm_violation(walker->work, walker->request->scope, problem, trace);
  }
  return NULL;
}

static bool meets_assumptions(const Walker *walker, const Trace *trace) {
  const FormulaList *assumptions = &walker->request->problem->assumptions;
  for (size_t i = 0; i < assumptions->count; i++) {
    const Datum *value = evaluate_in_state(walker->evaluator, assumptions->items[i].expr,
                                           &trace->variables, &vec_last(&trace->steps).state);
    if (!value || value->kind != DATUM_BOOLEAN || !value->number)
      return false;
  }
  return true;
}

static void walk_once(Walker *walker) {
  const EvaluatorWalk *request = walker->request;
  const System *system = request->problem->system;
  Trace *trace = NEW(walker->work->arena, Trace);
  *trace = (Trace){request->instance, .variables = system->variables};
  const TraceStep *step =
      &walker->initial.items[random_below(&walker->random, walker->initial.count)];
  while (step) {
    vec_push(walker->work->arena, &trace->steps, *step);
    walker->outcome.states++;
    if (!meets_assumptions(walker, trace))
      return;
    walker->outcome.broken = first_broken(walker, trace);
    if (walker->outcome.broken ||
        (request->on_step && !request->on_step(request->listener, trace))) {
      walker->outcome.trace = trace;
      return;
    }
    StepList steps = {0};
    if (trace->steps.count > request->length || walker->outcome.states >= request->allowance ||
        !evaluate_steps(walker->evaluator, system, &step->state, &steps))
      return;
    walker->outcome.states += steps.count;
    step = choose(walker, &steps, &step->state);
  }
}

WalkOutcome evaluator_walk(const Work *work, Evaluator *evaluator, const EvaluatorWalk *walk) {
  const System *system = walk->problem->system;
  Walker walker = {work, evaluator, walk, .random = {work->seed},
                   .times_taken = NEW_ARRAY(work->arena, size_t, system->actions.count)};
  if (!evaluate_steps(evaluator, system, NULL, &walker.initial) || !walker.initial.count)
    return walker.outcome;
  do
    walk_once(&walker);
  while (!walker.outcome.trace && walker.outcome.states < walk->allowance &&
         !budget_spent(work->budget));
  return walker.outcome;
}

static bool is_always_finite(const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    const Expr *domain = alternative->domain;
    if (alternative->may_be_infinite ||
        (domain && (expr_find_kind(domain, EXPR_NAT) || expr_find_kind(domain, EXPR_INT) ||
                    expr_find_kind(domain, EXPR_SEQ))) ||
        !is_always_finite(alternative->key) || !is_always_finite(alternative->value))
      return false;
    for (size_t k = 0; k < alternative->field_count; k++)
      if (!is_always_finite(alternative->fields[k]))
        return false;
  }
  return true;
}

bool evaluator_holds_states(const Typing *typing, const VariableList *variables) {
  for (size_t i = 0; i < variables->count; i++)
    if (!is_always_finite(typing_variable(typing, variables->items[i])))
      return false;
  return true;
}
