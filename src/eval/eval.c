// The evaluator's public face, where values are Datums.
#include "eval/eval.h"

#include "eval/stepper.h"

struct Evaluator {
  Work work;
  Machine *machine;
  Bank *state;
  Table constants, predicates; // nodes, by Expr
  Table steppers;              // by System
};

Evaluator *evaluator_new(const Work *work, const Model *model, const EvalOptions *options) {
  Evaluator *evaluator = NEW(work->arena, Evaluator);
  evaluator->work = *work;
  evaluator->machine = machine_new(work, model, options, store_new(work->arena, model));
  evaluator->state = compile_bank(evaluator->machine);
  evaluator->constants.arena = evaluator->predicates.arena = work->arena;
  evaluator->steppers.arena = work->arena;
  return evaluator;
}

typedef struct {
  Evaluator *evaluator;
  const Expr *expr;
  const VariableList *variables; // NULL for a constant expression
  const DatumList *state;
  Value result;
} Question;

static void load_state(Machine *machine, Bank *bank, const VariableList *variables,
                       const DatumList *state) {
  stepper_clear(&bank->slots);
  for (size_t i = 0; i < variables->count; i++)
    *compile_variable_slot(machine, bank, variables->items[i]) =
        value_from_datum(machine, state->items[i]);
}

static void answer(Machine *machine, void *context) {
  Question *question = context;
  Evaluator *evaluator = question->evaluator;
  Bank *bank = question->variables ? evaluator->state : NULL;
  Table *compiled = bank ? &evaluator->predicates : &evaluator->constants;
  machine->place = question->expr->span;
  Node *node = table_get_pointer(compiled, question->expr);
  if (!node) {
    node = compile_root(machine, bank, NULL, question->expr);
    table_set_pointer(compiled, question->expr, node);
  }
  if (bank)
    load_state(machine, bank, question->variables, question->state);
  question->result = node_run(machine, node);
}

static bool attempt(Evaluator *evaluator, MachineTask *task, void *context) {
  return machine_try(evaluator->machine, task, context) ||
         failure_report(&evaluator->machine->failure, evaluator->work.diagnostics);
}

const Datum *evaluate_in_state(Evaluator *evaluator, const Expr *expr,
                               const VariableList *variables, const DatumList *state) {
  Question question = {evaluator, expr, variables, state, NO_VALUE};
  if (!attempt(evaluator, answer, &question))
    return NULL;
  return value_to_datum(evaluator->work.arena, question.result);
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

static bool record_step(Machine *machine, void *context) {
  Expansion *expansion = context;
  TraceStep step = stepper_describe(expansion->stepper, machine->arena);
  vec_push(machine->arena, expansion->steps, step);
  return false;
}

static void expand(Machine *machine, void *context) {
  Expansion *expansion = context;
  Stepper *stepper = expansion->stepper;
  const TraceStep *only = expansion->only;
  if (!expansion->state) {
    stepper_initial(stepper, record_step, expansion);
    return;
  }
  load_state(machine, stepper->now, &stepper->system->variables, expansion->state);
  ValueList arguments = {0};
  for (size_t i = 0; only && i < only->arguments.count; i++)
    vec_push(machine->arena, &arguments, value_from_datum(machine, only->arguments.items[i]));
  stepper->arguments = arguments;
  for (size_t i = 0; i < stepper->system->actions.count; i++)
    if (!only || strcmp(only->action, stepper->system->actions.items[i].name) == 0)
      stepper_take(stepper, i, record_step, expansion);
}

bool evaluate_action(Evaluator *evaluator, const System *system, const DatumList *state,
                     const TraceStep *action, StepList *steps) {
  Stepper *stepper = table_get_pointer(&evaluator->steppers, system);
  if (!stepper) {
    stepper = stepper_new(evaluator->machine, system);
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
  const Failure *failure = &evaluator->machine->failure;
  Diagnostics *diagnostics = evaluator->work.diagnostics;
  if (!machine_try(evaluator->machine, answer, &question)) {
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
  const Failure *failure = &evaluator->machine->failure;
  Question question = {.evaluator = evaluator, .expr = constant->value};
  if (constant->value && !machine_try(evaluator->machine, answer, &question) &&
      failure->kind != FAILURE_TOO_LARGE)
    return failure_report(failure, evaluator->work.diagnostics);
  vec_push(arena, &instance->values,
           question.result ? value_to_datum(arena, question.result) : NULL);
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
