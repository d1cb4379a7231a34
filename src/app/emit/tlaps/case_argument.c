// Gathering what a goal needs from the parts of a step.
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/pointwise.h"
#include "kernel/model/inspect.h"

void case_use(const Case *step, Argument *argument, Known known) {
  if (!known.expr)
    return;
  script_cite(step->script, &argument->reasons, known.label);
  case_unfold(step, &argument->reasons, known.expr);
  vec_push(step->arena, &argument->formulas, known.expr);
}

VariableList case_variables_of(Arena *arena, const ExprList *formulas) {
  VariableList read = {0};
  expr_variables(arena, expr_junction(arena, EXPR_AND, formulas), &read);
  return read;
}

bool case_bears_on(Arena *arena, const Expr *formula, const VariableList *variables) {
  VariableList read = {0};
  expr_variables(arena, formula, &read);
  for (size_t i = 0; i < read.count; i++)
    if (variable_list_has(variables, read.items[i]))
      return true;
  return !read.count;
}

// The last first, as a domain may mention the inputs before it.
static void use_domains(const Case *step, Argument *argument) {
  for (size_t i = step->inputs.count; i-- > 0;) {
    const Input *input = &step->inputs.items[i];
    const Expr *all = expr_junction(step->arena, EXPR_AND, &argument->formulas);
    if (input->domain.expr && (expr_level(input->domain.expr) > LEVEL_CONSTANT ||
                               expr_mentions_binder(all, input->binder))) {
      case_use(step, argument, input->domain);
      script_unfold(step->script, &argument->reasons,
                    restate(step->script->restater, input->domain.expr));
    }
  }
}

// A new value may be given in terms of other new values. Adds those that the formulas need.
static void add_dependent_values(const Case *step, ExprList *formulas) {
  size_t count = step->induction->variables.count;
  bool *is_added = NEW_ARRAY(step->arena, bool, count);
  for (size_t known = 0; known < formulas->count;) {
    VariableList read = case_variables_of(step->arena, formulas);
    known = formulas->count;
    for (size_t i = 0; i < count; i++) {
      const Expr *effect = step->effects[i].whole.expr;
      if (is_added[i] || !effect ||
          !variable_list_has(&read, step->induction->variables.items[i].variable) ||
          expr_level(effect->args[1]) <= (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE))
        continue;
      is_added[i] = true;
      vec_push(step->arena, formulas, effect->args[1]);
    }
  }
}

static void use_effects(const Case *step, Argument *argument, const ExprList *after) {
  VariableList read = case_variables_of(step->arena, after);
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const ShapedVariable *shaped = &step->induction->variables.items[i];
    const Effect *effect = &step->effects[i];
    if (!variable_list_has(&read, shaped->variable))
      continue;
    script_cite(step->script, &argument->reasons, effect->unchanged);
    bool by_entries = effect->entries.expr &&
                      pointwise_suffices(step->arena, after, shaped->variable, shaped->type);
    case_use(step, argument, by_entries ? effect->entries : effect->whole);
    if (by_entries)
      case_use(step, argument, effect->instance);
  }
}

// What the goals, their new values and their supports read.
static VariableList concerned(const Case *step, const ExprList *after, const ExprList *supports) {
  VariableList read = case_variables_of(step->arena, after);
  ExprList formulas = {0};
  vec_append(step->arena, &formulas, after);
  vec_append(step->arena, &formulas, supports);
  for (size_t i = 0; i < step->induction->variables.count; i++)
    if (step->effects[i].whole.expr &&
        variable_list_has(&read, step->induction->variables.items[i].variable))
      vec_push(step->arena, &formulas, step->effects[i].whole.expr);
  return case_variables_of(step->arena, &formulas);
}

Argument case_argue(const Case *step, const VariableList *component, const ExprList *goals,
                    const ExprList *supports) {
  Argument argument = {0};
  if (!step->is_init)
    script_open(step->script, &argument.reasons, step->induction->invariant);
  VariableList wanted = case_variables_of(step->arena, goals);
  for (size_t i = 0; i < step->relations.count; i++)
    if (case_bears_on(step->arena, step->relations.items[i].expr, &wanted))
      case_use(step, &argument, step->relations.items[i]);
  vec_append(step->arena, &argument.formulas, goals);
  add_dependent_values(step, &argument.formulas);
  ExprList after = argument.formulas;
  VariableList narrow = supports ? concerned(step, &after, supports) : *component;
  for (size_t i = 0; i < step->guards.count; i++) {
    const Expr *guard = step->guards.items[i].expr;
    if (case_bears_on(step->arena, guard, component) &&
        (!expr_find_kind(guard, EXPR_FORALL) || case_bears_on(step->arena, guard, &narrow)))
      case_use(step, &argument, step->guards.items[i]);
  }
  use_effects(step, &argument, &after);
  use_domains(step, &argument);
  return argument;
}

void case_conclude(const Case *step, Argument *argument) {
  const Induction *induction = step->induction;
  Script *script = step->script;
  VariableList read = case_variables_of(step->arena, &argument->formulas);
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (!shaped->shape || !variable_list_has(&read, shaped->variable))
      continue;
    bool by_entries =
        step->entries && shaped->entries &&
        (!pointwise_applies(shaped->type) ||
         pointwise_suffices(step->arena, &argument->formulas, shaped->variable, shaped->type));
    if (by_entries && shaped->variable->is_fluent)
      continue; // its entries are read as formulas, so their type adds nothing
    script_cite(script, &argument->reasons, by_entries ? step->entries : NULL);
    script_open(script, &argument->reasons,
                by_entries ? induction->entries.definition : induction->shapes);
    script_unfold_named(script, &argument->reasons, by_entries ? shaped->entries : shaped->shape);
  }
  script_by(script, step->level, &argument->reasons);
}

const char *case_derive(Case *step, const Consequence *consequence) {
  if (!consequence->definition || (step->is_init && !consequence->next))
    return NULL;
  Script *script = step->script;
  Reasons reasons = induction_opening(step->induction);
  script_cite_all(script, &reasons, &step->claims);
  script_cite(script, &reasons, consequence->now);
  const Expr *claim = script_call(script, consequence->definition);
  if (!step->is_init && consequence->next) {
    script_cite(script, &reasons, consequence->next);
    claim = expr_binary(step->arena, EXPR_AND, claim, case_goal(step, consequence->definition));
  }
  const char *label = case_begin(step);
  script_expr(script, claim);
  script_by(script, step->level, &reasons);
  return label;
}
