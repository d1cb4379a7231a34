// The evaluator's public face, where values are Datums.
#include "kernel/eval/eval.h"

#include <assert.h>

#include "kernel/eval/stepper.h"
#include "kernel/model/rewrite.h"

struct Evaluator {
  Work work;
  Engine *engine;
  Bank *state;
  Table constants, predicates; // nodes, by Expr
  Table steppers;              // by System
};

Evaluator *evaluator_new(const Work *work, const Model *model, const EvalOptions *options) {
  Evaluator *evaluator = NEW(work->arena, Evaluator);
  evaluator->work = *work;
  evaluator->engine = engine_new(work, model, options, store_new(work->arena, model));
  evaluator->state = compile_bank(evaluator->engine);
  evaluator->constants.arena = evaluator->predicates.arena = work->arena;
  evaluator->steppers.arena = work->arena;
  return evaluator;
}

void evaluator_look_past_window(Evaluator *evaluator) {
  evaluator->engine->is_careful = true;
}

typedef struct {
  Evaluator *evaluator;
  const Expr *expr;
  const VariableList *variables; // NULL for a constant expression
  const DatumList *state;
  Value result;
} Question;

static void load_state(Engine *engine, Bank *bank, const VariableList *variables,
                       const DatumList *state) {
  stepper_clear(&bank->slots);
  assert(state->count >= variables->count);
  for (size_t i = 0; i < variables->count; i++)
    *compile_variable_slot(engine, bank, variables->items[i]) =
        value_from_datum(engine, state->items[i]);
}

static void answer(Engine *engine, void *context) {
  Question *question = context;
  Evaluator *evaluator = question->evaluator;
  Bank *bank = question->variables ? evaluator->state : NULL;
  Table *compiled = bank ? &evaluator->predicates : &evaluator->constants;
  engine->place = question->expr->span;
  Node *node = table_get_pointer(compiled, question->expr);
  if (!node) {
    node = compile_root(engine, bank, NULL, question->expr);
    table_set_pointer(compiled, question->expr, node);
  }
  if (bank)
    load_state(engine, bank, question->variables, question->state);
  Value result = node_run(engine, node);
  engine_admit_written(engine, node->span, result);
  question->result = result;
}

static bool attempt(Evaluator *evaluator, EngineTask *task, void *context) {
  return engine_try(evaluator->engine, task, context) ||
         failure_report(&evaluator->engine->failure, evaluator->work.diagnostics);
}

const Datum *evaluate_in_state(Evaluator *evaluator, const Expr *expr,
                               const VariableList *variables, const DatumList *state) {
  Question question = {evaluator, expr, variables, state, NO_VALUE};
  if (!attempt(evaluator, answer, &question))
    return NULL;
  return value_to_datum(&evaluator->engine->converter, question.result);
}

const Expr *evaluate_false_conjunct(Evaluator *evaluator, const Expr *expr,
                                    const VariableList *variables, const DatumList *state) {
  const Expr *whole = expr_expose(evaluator->work.arena, expr);
  for (size_t i = 0; whole->kind == EXPR_AND && i < whole->count; i++) {
    Question question = {evaluator, whole->args[i], variables, state, NO_VALUE};
    if (!engine_try(evaluator->engine, answer, &question))
      break;
    if (question.result == VALUE_FALSE)
      return evaluate_false_conjunct(evaluator, whole->args[i], variables, state);
  }
  return expr;
}

const Datum *evaluate_constant(Evaluator *evaluator, const Expr *expr) {
  return evaluate_in_state(evaluator, expr, NULL, NULL);
}

typedef struct {
  Stepper *stepper;
  const DatumList *state;
  const TraceStep *only; // the action and arguments to take, or NULL for all
  StepList *steps;
} Expansion;

static bool record_step(Engine *engine, void *context) {
  Expansion *expansion = context;
  TraceStep step = stepper_describe(expansion->stepper, &engine->converter);
  vec_push(engine->arena, expansion->steps, step);
  return false;
}

static void expand(Engine *engine, void *context) {
  Expansion *expansion = context;
  Stepper *stepper = expansion->stepper;
  const TraceStep *only = expansion->only;
  if (!expansion->state) {
    stepper_initial(stepper, record_step, expansion);
    return;
  }
  load_state(engine, stepper->now, &stepper->system->variables, expansion->state);
  ValueList arguments = {0};
  for (size_t i = 0; only && i < only->arguments.count; i++)
    vec_push(engine->arena, &arguments, value_from_datum(engine, only->arguments.items[i]));
  stepper->arguments = arguments;
  for (size_t i = 0; i < stepper->system->actions.count; i++)
    if (!only || strcmp(only->action, stepper->system->actions.items[i].name) == 0)
      stepper_take(stepper, i, record_step, expansion);
}

bool evaluate_action(Evaluator *evaluator, const System *system, const DatumList *state,
                     const TraceStep *action, StepList *steps) {
  Stepper *stepper = table_get_pointer(&evaluator->steppers, system);
  if (!stepper) {
    stepper = stepper_new(evaluator->engine, system);
    table_set_pointer(&evaluator->steppers, system, stepper);
  }
  return attempt(evaluator, expand, &(Expansion){stepper, state, action, steps});
}

bool evaluate_steps(Evaluator *evaluator, const System *system, const DatumList *state,
                    StepList *steps) {
  return evaluate_action(evaluator, system, state, NULL, steps);
}

static bool check_assumption(Evaluator *evaluator, const Formula *assumption) {
  Question question = {.evaluator = evaluator, .expr = assumption->expr};
  const Failure *failure = &evaluator->engine->failure;
  Diagnostics *diagnostics = evaluator->work.diagnostics;
  if (!engine_try(evaluator->engine, answer, &question)) {
    if (failure->kind == FAILURE_STOPPED)
      return false;
    report_warning(diagnostics, failure->span, "an ASSUME was not checked: %s", failure->message);
    return true;
  }
  if (question.result == VALUE_TRUE)
    return true;
  return report_error(diagnostics, FAULT_ASSUMPTION, assumption->expr->span,
                      "this ASSUME is %s for the configured constants; change their values in the "
                      ".cfg, or correct the ASSUME",
                      question.result == VALUE_FALSE ? "false" : "not TRUE or FALSE");
}

static bool add_configured_value(Evaluator *evaluator, const Constant *constant,
                                 Instance *instance) {
  Arena *arena = evaluator->work.arena;
  const Failure *failure = &evaluator->engine->failure;
  Question question = {.evaluator = evaluator, .expr = constant->value};
  if (constant->value && !engine_try(evaluator->engine, answer, &question) &&
      failure->kind != FAILURE_TOO_LARGE)
    return failure_report(failure, evaluator->work.diagnostics);
  vec_push(arena, &instance->values,
           question.result ? value_to_datum(&evaluator->engine->converter, question.result) : NULL);
  return true;
}

const Instance *instance_configured(const Work *work, const Model *model) {
  Evaluator *evaluator = evaluator_new(work, model, NULL);
  Instance *instance = NEW(work->arena, Instance);
  instance->is_configured = true;
  for (size_t i = 0; i < model->constants.count; i++)
    if (!add_configured_value(evaluator, model->constants.items[i], instance))
      return NULL;
  for (size_t i = 0; i < model->assumes.count; i++)
    if (!check_assumption(evaluator, &model->assumes.items[i]))
      return NULL;
  return instance;
}
