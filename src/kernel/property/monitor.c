#include "kernel/property/monitor.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// `formula /\ monitor = verdict`. An evaluator reaches the second conjunct with all else assigned.
static const Expr *with_verdict(Arena *arena, const Expr *formula, const Expr *monitor,
                                const Expr *verdict) {
  const Expr *value = verdict ? verdict : expr_boolean(arena, true);
  return expr_binary(arena, EXPR_AND, formula, expr_binary(arena, EXPR_EQ, monitor, value));
}

static const Variable *add_monitor(Arena *arena, System *system, const StepProperty *property) {
  Variable *variable = NEW(arena, Variable);
  // No TLA+ name has a space, so this one is no namesake of the spec's.
  variable->name = arena_printf(arena, "%s holds", property->name);
  variable->span = (property->step ? property->step : property->initial)->span;
  vec_push(arena, &system->variables, variable);
  const Expr *now = expr_variable(arena, variable), *next = expr_unary(arena, EXPR_PRIME, now);
  system->init = with_verdict(arena, system->init, now, property->initial);
  for (size_t i = 0; i < system->actions.count; i++) {
    Action *action = &system->actions.items[i];
    action->body = with_verdict(arena, action->body, next, property->step);
  }
  return variable;
}

Monitored monitor_problem(Arena *arena, const Problem *problem, const StepPropertyList *steps) {
  if (!steps || !steps->count)
    return (Monitored){.problem = *problem};
  System *system = NEW(arena, System);
  *system = (System){problem->system->name, .init = problem->system->init};
  vec_append(arena, &system->variables, &problem->system->variables);
  vec_append(arena, &system->actions, &problem->system->actions);
  Monitored monitored = {.problem = *problem};
  monitored.problem.system = system;
  monitored.problem.guarantees = (FormulaList){0};
  vec_append(arena, &monitored.problem.guarantees, &problem->guarantees);
  for (size_t i = 0; i < steps->count; i++) {
    const Variable *monitor = add_monitor(arena, system, &steps->items[i]);
    vec_push(arena, &monitored.monitors, monitor);
    vec_push(arena, &monitored.problem.guarantees,
             (Formula){steps->items[i].name, expr_variable(arena, monitor)});
  }
  return monitored;
}

typedef struct {
  Arena *arena;
  const VariableList *monitors;
} Eraser;

static bool is_monitor(const Eraser *eraser, const Expr *expr) {
  return expr->kind == EXPR_VARIABLE && variable_list_has(eraser->monitors, expr->variable);
}

static const Expr *erase(void *context, const Expr *expr) {
  const Eraser *eraser = context;
  bool is_its_type = expr->kind == EXPR_IN && is_monitor(eraser, expr->args[0]) &&
                     expr->args[1]->kind == EXPR_BOOLEANS;
  return is_its_type || is_monitor(eraser, expr) ? expr_boolean(eraser->arena, true) : NULL;
}

const Expr *monitor_erase(Arena *arena, const Monitored *monitored, const Expr *formula) {
  VariableList read = {0};
  expr_variables(arena, formula, &read);
  for (size_t i = 0; i < read.count; i++)
    if (variable_list_has(&monitored->monitors, read.items[i]))
      return expr_rewrite(arena, formula, erase, &(Eraser){arena, &monitored->monitors});
  return formula;
}
