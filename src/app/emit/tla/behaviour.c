#include "app/emit/tla/behaviour.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static const Expr *call_of_action(Arena *arena, const Model *model, const Action *action) {
  ExprList arguments = {0};
  for (size_t i = 0; i < action->params.count; i++)
    vec_push(arena, &arguments, expr_bound(arena, action->params.items[i].binder));
  for (size_t i = 0; i < model->definitions.count; i++) {
    const Definition *definition = model->definitions.items[i];
    if (strcmp(definition->name, action->name) == 0 && definition->params.count <= arguments.count)
      return expr_call(arena, definition, arguments.items);
  }
  return NULL;
}

// The action's body, with the spec's own operator in place of that operator's conjuncts.
static const Expr *refold(Arena *arena, const Model *model, const Action *action) {
  const Expr *named = call_of_action(arena, model, action);
  if (!named)
    return action->body;
  ExprList inside = {0}, all = {0}, folded = {0};
  expr_conjuncts(arena, expr_expose(arena, named), &inside);
  expr_conjuncts(arena, expr_expose(arena, action->body), &all);
  size_t matched = 0;
  for (size_t i = 0; i < all.count; i++) {
    if (matched == inside.count || !expr_equal(all.items[i], inside.items[matched]))
      vec_push(arena, &folded, all.items[i]);
    else if (!matched++)
      vec_push(arena, &folded, named);
  }
  return matched == inside.count ? expr_junction(arena, EXPR_AND, &folded) : action->body;
}

static const Expr *close_action(Arena *arena, const Model *model, const Action *action) {
  const Expr *step = refold(arena, model, action);
  for (size_t i = action->params.count; i-- > 0;)
    step = expr_binding(arena, EXPR_EXISTS, action->params.items[i].binder,
                        action->params.items[i].domain, step);
  return step;
}

// Gives the body under the first `count` quantifiers a name.
static const Expr *name_step(Restater *restater, const char *action, const Expr *step, size_t count,
                             BinderList *params) {
  Arena *arena = restater->arena;
  if (params->count < count) {
    vec_push(arena, params, step->binder);
    const Expr *inner = name_step(restater, action, step->args[1], count, params);
    return expr_binding(arena, EXPR_EXISTS, step->binder, step->args[0], inner);
  }
  Definition *definition =
      restate_define(restater, arena_printf(arena, "Ind%s", action), step, NULL);
  definition->params = *params;
  ExprList arguments = {0};
  for (size_t i = 0; i < count; i++)
    vec_push(arena, &arguments, expr_bound(arena, params->items[i]));
  return expr_call(arena, definition, arguments.items);
}

static ExprList steps_of(Restater *restater, const System *system, bool are_named) {
  ExprList steps = {0};
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Expr *step =
        restate(restater, close_action(restater->arena, restater->scope->model, action));
    if (are_named)
      step = name_step(restater, action->name, step, action->params.count, &(BinderList){0});
    vec_push(restater->arena, &steps, step);
  }
  return steps;
}

static const Expr *named(Restater *restater, const char *wish, const Expr *body) {
  return expr_call(restater->arena, restate_define(restater, wish, body, NULL), NULL);
}

static void define_spec(Restater *restater, WrittenBehaviour *behaviour) {
  Arena *arena = restater->arena;
  const VariableList *variables = &behaviour->system->variables;
  ExprList items = {0};
  for (size_t i = 0; i < variables->count; i++)
    vec_push(arena, &items, restate(restater, expr_variable(arena, variables->items[i])));
  behaviour->subscript =
      named(restater, "IndVars", expr_new(arena, EXPR_TUPLE, items.items, items.count));
  const Expr *step = expr_binary(arena, EXPR_BOX_ACTION, behaviour->next, behaviour->subscript);
  const Expr *spec =
      expr_binary(arena, EXPR_AND, behaviour->init, expr_unary(arena, EXPR_ALWAYS, step));
  behaviour->spec = restate_define(restater, "IndSpec", spec, NULL);
}

WrittenBehaviour behaviour_of_spec(Restater *restater, const Definition *spec) {
  const Model *model = restater->scope->model;
  WrittenBehaviour behaviour = {.system = model->system,
                                .spec = spec,
                                .init = restate(restater, model->init),
                                .next = restate(restater, model->next),
                                .subscript = model->subscript,
                                .steps = steps_of(restater, model->system, false)};
  if (spec)
    return behaviour;
  behaviour.init = named(restater, "IndInit", behaviour.init);
  behaviour.next = named(restater, "IndNext", behaviour.next);
  define_spec(restater, &behaviour);
  return behaviour;
}

WrittenBehaviour behaviour_of_system(Restater *restater, const System *system) {
  WrittenBehaviour behaviour = {.system = system};
  behaviour.init = named(restater, "IndInit", restate(restater, system->init));
  behaviour.steps = steps_of(restater, system, true);
  behaviour.next =
      named(restater, "IndNext", expr_junction(restater->arena, EXPR_OR, &behaviour.steps));
  define_spec(restater, &behaviour);
  return behaviour;
}
