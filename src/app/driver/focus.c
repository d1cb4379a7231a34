#include "app/driver/focus.h"

#include "kernel/model/inspect.h"
#include "search/check/evaluator_walk.h"

#define MOST_SECONDS 1.0

typedef struct {
  Arena *arena;
  VariableList *read;
} Reader;

static bool is_primed_variable(const Expr *expr) {
  return expr->kind == EXPR_PRIME && expr->args[0]->kind == EXPR_VARIABLE;
}

static bool note_read(void *context, const Expr *expr) {
  const Reader *reader = context;
  bool keeps_value = expr->kind == EXPR_EQ && is_primed_variable(expr->args[0]) &&
                     expr_equal(expr->args[0]->args[0], expr->args[1]);
  if (expr->kind == EXPR_VARIABLE && !variable_list_has(reader->read, expr->variable))
    vec_push(reader->arena, reader->read, expr->variable);
  return expr->kind != EXPR_UNCHANGED && !keeps_value && !is_primed_variable(expr);
}

static VariableList variables_read(Arena *arena, const OpenStep *open) {
  VariableList read = {0};
  Reader reader = {arena, &read};
  if (open->conjunct)
    expr_variables(arena, open->conjunct, &read);
  for (size_t i = 0; open->action && i < open->action->params.count; i++)
    if (open->action->params.items[i].domain)
      expr_visit(open->action->params.items[i].domain, note_read, &reader);
  if (open->action)
    expr_visit(open->action->body, note_read, &reader);
  return read;
}

typedef struct {
  Arena *arena;
  Evaluator *evaluator;
  const System *system;
  const Expr *conjunct;
  ExprList kept; // the formulas that hold in the first state, and must go on holding
  Trace *trace;
} Shrinker;

static bool has_value(const Shrinker *shrinker, const Expr *formula, const DatumList *state,
                      bool wanted) {
  const Datum *value =
      evaluate_in_state(shrinker->evaluator, formula, &shrinker->trace->variables, state);
  return value && value->kind == DATUM_BOOLEAN && (value->number != 0) == wanted;
}

// Makes `before` the first state, if the same action still breaks the conjunct from there.
static bool try_state(const Shrinker *shrinker, const DatumList *before) {
  TraceStep *steps = shrinker->trace->steps.items;
  for (size_t i = 0; i < shrinker->kept.count; i++)
    if (!has_value(shrinker, shrinker->kept.items[i], before, true))
      return false;
  StepList successors = {0};
  evaluate_action(shrinker->evaluator, shrinker->system, before, &steps[1], &successors);
  for (size_t i = 0; i < successors.count; i++)
    if (has_value(shrinker, shrinker->conjunct, &successors.items[i].state, false)) {
      steps[0].state = *before;
      steps[1].state = successors.items[i].state;
      return true;
    }
  return false;
}

// A set without a member, or a bag without a key.
static const Datum *without(Arena *arena, const Datum *whole, size_t at) {
  DatumList items = {0}, values = {0};
  for (size_t i = 0; i < whole->count; i++) {
    if (i != at)
      vec_push(arena, &items, whole->items[i]);
    if (i != at && whole->kind == DATUM_FUNCTION)
      vec_push(arena, &values, whole->values[i]);
  }
  return whole->kind == DATUM_SET ? datum_set(arena, items.items, items.count)
                                  : datum_function(arena, items.items, values.items, items.count);
}

static bool is_collection(const Type *type, const Datum *value) {
  const Alternative *only = type && type->count == 1 ? type->alternatives : NULL;
  return only && ((only->kind == TYPE_SET && value->kind == DATUM_SET) ||
                  (only->kind == TYPE_FUNCTION && !only->domain && value->kind == DATUM_FUNCTION));
}

static void shrink_variable(const Shrinker *shrinker, size_t variable) {
  const DatumList *state = &shrinker->trace->steps.items[0].state;
  for (size_t at = state->items[variable]->count; at-- > 0;) {
    DatumList smaller = {0};
    vec_append(shrinker->arena, &smaller, state);
    smaller.items[variable] = without(shrinker->arena, state->items[variable], at);
    try_state(shrinker, &smaller);
  }
}

static bool has_same_variables(const Trace *trace, const System *system) {
  return trace->variables.count == system->variables.count &&
         memcmp(trace->variables.items, system->variables.items,
                system->variables.count * sizeof *system->variables.items) == 0;
}

static void shrink(const Work *work, Result *result) {
  const ContractResult *entry = &result->contracts.items[result->open->contract];
  const Problem *problem = &entry->contract->problem;
  if (!has_same_variables(result->trace, problem->system) || problem->assumptions.count)
    return;
  Shrinker shrinker = {work->arena,
                       evaluator_for_walks(work, result->model, result->trace->instance),
                       problem->system, result->open->conjunct, .trace = NEW(work->arena, Trace)};
  *shrinker.trace = (Trace){result->trace->instance, .variables = result->trace->variables};
  vec_append(work->arena, &shrinker.trace->steps, &result->trace->steps);
  const DatumList *first = &shrinker.trace->steps.items[0].state;
  for (size_t i = 0; i < entry->lemmas.count; i++)
    if (has_value(&shrinker, entry->lemmas.items[i].expr, first, true))
      vec_push(work->arena, &shrinker.kept, entry->lemmas.items[i].expr);
  if (!has_value(&shrinker, shrinker.conjunct, first, true))
    return;
  vec_push(work->arena, &shrinker.kept, shrinker.conjunct);
  for (size_t i = 0; i < first->count; i++)
    if (is_collection(typing_variable(result->typing, problem->system->variables.items[i]),
                      first->items[i]))
      shrink_variable(&shrinker, i);
  OpenStep *open = arena_copy(work->arena, result->open, sizeof *open);
  result->trace = open->states = shrinker.trace;
  result->open = open;
}

void focus_counterexample(const Work *work, Result *result) {
  const OpenStep *open = result->open;
  if (open->conjunct)
    result->read_variables = variables_read(work->arena, open);
  if (open->condition != CONDITION_STEP || !open->conjunct || result->trace->steps.count != 2 ||
      open->contract >= result->contracts.count)
    return;
  Work quiet = work_attempt(work);
  quiet.budget = NEW(quiet.arena, Budget);
  quiet.budget->parent = work->budget;
  quiet.budget->deadline = clock_seconds() + MOST_SECONDS;
  shrink(&quiet, result);
}
