#include "app/emit/tlaps/subject.h"

#include "app/emit/tla/temporal.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static bool is_of_a_component(const Composition *composition, const Variable *variable) {
  for (size_t i = 0; composition->is_of_modules && i < composition->components.count; i++) {
    const Component *component = &composition->components.items[i];
    if (!(component->declaration && component->declaration->is_bridge) &&
        variable_list_has(&component->system->variables, variable))
      return true;
  }
  return false;
}

VariableList subject_history(Arena *arena, const Result *result) {
  const Composition *composition = result->composition;
  VariableList mentioned = {0}, history = {0};
  for (size_t i = 0; i < composition->whole.guarantees.count; i++)
    expr_variables(arena, composition->whole.guarantees.items[i].expr, &mentioned);
  for (size_t i = 0; i < result->steps.count; i++)
    expr_variables(arena, temporal_formula(arena, &result->steps.items[i]), &mentioned);
  const VariableList *all = &composition->whole.system->variables;
  for (size_t i = 0; i < all->count; i++) {
    const Variable *variable = all->items[i];
    if (!variable_list_has(&result->model->variables, variable) &&
        !variable_list_has(&mentioned, variable) && !is_of_a_component(composition, variable))
      vec_push(arena, &history, variable);
  }
  return history;
}

static void add_subscripted(Arena *arena, const Expr *subscript, VariableList *variables) {
  subscript = expr_expose(arena, subscript);
  if (subscript->kind == EXPR_VARIABLE)
    vec_push(arena, variables, subscript->variable);
  for (size_t i = 0; subscript->kind == EXPR_TUPLE && i < subscript->count; i++)
    add_subscripted(arena, subscript->args[i], variables);
}

static const Variable *first_outside(const VariableList *variables, const VariableList *known) {
  for (size_t i = 0; i < variables->count; i++)
    if (!variable_list_has(known, variables->items[i]))
      return variables->items[i];
  return NULL;
}

// The subscript, if the formula has the spec's Init and [][Next]_subscript among its conjuncts.
static const Expr *subscript_in(Arena *arena, const Model *model, const Expr *formula) {
  ExprList conjuncts = {0}, initial = {0};
  expr_conjuncts(arena, formula, &conjuncts);
  expr_conjuncts(arena, model->init, &initial);
  const Expr *subscript = NULL;
  size_t matched = 0;
  for (size_t i = 0; i < conjuncts.count; i++) {
    matched += matched < initial.count && expr_equal(conjuncts.items[i], initial.items[matched]);
    const Expr *always = expr_expose(arena, conjuncts.items[i]);
    const Expr *box = always->kind == EXPR_ALWAYS ? expr_expose(arena, always->args[0]) : NULL;
    if (box && box->kind == EXPR_BOX_ACTION && expr_equal(box->args[0], model->next))
      subscript = box->args[1];
  }
  return matched == initial.count ? subscript : NULL;
}

// A .cfg may name Init and Next, although the spec has a formula for the two.
static const Definition *find_spec(Arena *arena, const Model *model) {
  if (model->specification && model->specification->kind == EXPR_CALL)
    return model->specification->definition;
  const Definition *found = NULL;
  for (size_t i = 0; i < model->definitions.count; i++) {
    const Definition *definition = model->definitions.items[i];
    if ((!found || strcmp(definition->name, "Spec") == 0) && !definition->params.count &&
        expr_find_kind(definition->body, EXPR_ALWAYS) &&
        subscript_in(arena, model, definition->body))
      found = definition;
  }
  return found;
}

static const char *overrides_text(Arena *arena, const Model *model) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < model->overrides.count; i++)
    text_printf(&text, "%s%s", i ? ", " : "", model->overrides.items[i].text);
  return text_string(&text);
}

static bool equals_the_spec(const Composition *composition) {
  for (size_t i = 0; i < composition->side_conditions.count; i++)
    if (composition->side_conditions.items[i].kind == SIDE_CONDITION_SAME_SYSTEM)
      return true;
  return false;
}

static bool has_each_action(const System *whole, const System *written) {
  for (size_t i = 0; i < written->actions.count; i++) {
    const Action *action = system_action(whole, written->actions.items[i].name);
    if (!action || action->params.count < written->actions.items[i].params.count)
      return false;
  }
  return true;
}

// Why the theorem cannot be about the spec's Init and Next; NULL if it can.
static const char *obstacle(const Inductive *module, const System *visible) {
  Arena *arena = module->arena;
  const Model *model = module->result->model;
  const Composition *composition = module->result->composition;
  if (composition->is_of_modules && !equals_the_spec(composition))
    return "is the parallel composition of the plan's modules";
  const Variable *added = first_outside(&visible->variables, &model->variables);
  if (added)
    return arena_printf(arena, "is the spec with the variable %s, which changes no behaviour of it",
                        added->name);
  if (model->overrides.count && !module->restater->fresh)
    return arena_printf(arena, "is the spec under the overrides of its .cfg (%s)",
                        overrides_text(arena, model));
  const char *nameless =
      restate_nameless(module->restater, expr_binary(arena, EXPR_AND, model->init, model->next));
  if (nameless) {
    restate_unfold_libraries(module->restater);
    return arena_printf(arena, "is the spec with %s written out, which TLAPS cannot expand by name",
                        nameless);
  }
  if (!composition->is_of_modules && !has_each_action(visible, model->system))
    return "has every step of the spec";
  return NULL;
}

static WrittenBehaviour define_own(const Inductive *module, Subject *subject) {
  Arena *arena = module->arena;
  const Model *model = module->result->model;
  const Definition *spec = find_spec(arena, model);
  const Expr *subscript = spec ? subscript_in(arena, model, spec->body) : NULL;
  VariableList held = {0};
  if (subscript)
    add_subscripted(arena, subscript, &held);
  const Variable *loose = subscript ? first_outside(&model->variables, &held) : NULL;
  if (loose)
    subject->caveat = arena_printf(arena,
                                   "%s lets %s change in a stuttering step. As TLC does, IndSpec "
                                   "takes only the steps of the next-state relation.",
                                   spec->name, loose->name);
  if (!subscript || loose || restate_nameless(module->restater, subscript))
    return behaviour_of_spec(module->restater, NULL);
  WrittenBehaviour behaviour = behaviour_of_spec(module->restater, spec);
  behaviour.subscript = subscript;
  return behaviour;
}

Subject subject_define(Inductive *module, const History *history) {
  const Composition *composition = module->result->composition;
  const System *visible = history_erase(history, composition->whole.system);
  const char *reason = obstacle(module, visible);
  Subject subject = {0};
  if (reason || composition->is_of_modules)
    module->behaviour = behaviour_of_system(module->restater, visible);
  if (reason)
    subject.caveat = arena_printf(module->arena, "%s %s. That rests on Viaduct, not on TLAPS.",
                                  module->behaviour.spec->name, reason);
  else
    *(composition->is_of_modules ? &subject.outer : &module->behaviour) =
        define_own(module, &subject);
  return subject;
}
