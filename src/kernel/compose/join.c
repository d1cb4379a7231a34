#include "kernel/compose/join.h"

#include <assert.h>

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

const Expr *join_unchanged(Arena *arena, const VariableList *variables) {
  assert(variables->count);
  ExprList items = {0};
  for (size_t i = 0; i < variables->count; i++)
    vec_push(arena, &items, expr_variable(arena, variables->items[i]));
  const Expr *operand =
      items.count == 1 ? items.items[0] : expr_new(arena, EXPR_TUPLE, items.items, items.count);
  return expr_unary(arena, EXPR_UNCHANGED, operand);
}

ExprList join_arguments(Arena *arena, const Action *action) {
  ExprList arguments = {0};
  for (size_t i = 0; i < action->params.count; i++)
    vec_push(arena, &arguments, expr_bound(arena, action->params.items[i].binder));
  return arguments;
}

static bool reads_state(const Expr *domain) {
  return domain && expr_level(domain) > LEVEL_CONSTANT;
}

Action join_follower(Arena *arena, const Action *action, const Expr *body) {
  Action follower = {.name = action->name, .span = action->span, .body = body};
  for (size_t i = 0; i < action->params.count; i++) {
    ActionParam param = action->params.items[i];
    if (reads_state(param.domain))
      param.domain = NULL;
    vec_push(arena, &follower.params, param);
  }
  return follower;
}

static Action rebind_action(Arena *arena, const Action *action, const Action *host) {
  BinderList binders = {0};
  ExprList arguments = join_arguments(arena, host);
  Action rebound = {.name = action->name, .span = action->span};
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    const Expr *domain =
        param->domain ? expr_substitute(arena, param->domain, binders.items, arguments.items, i)
                      : NULL;
    vec_push(arena, &rebound.params, (ActionParam){host->params.items[i].binder, domain});
    vec_push(arena, &binders, param->binder);
  }
  rebound.body =
      expr_substitute(arena, action->body, binders.items, arguments.items, binders.count);
  return rebound;
}

const System *join_rebind(Arena *arena, const System *system, const System *host) {
  System *rebound = arena_copy(arena, system, sizeof *system);
  rebound->actions.items =
      arena_copy(arena, system->actions.items, system->actions.count * sizeof(Action));
  rebound->actions.capacity = system->actions.count;
  for (size_t i = 0; i < system->actions.count; i++) {
    Action *action = &rebound->actions.items[i];
    const Action *model = system_action(host, action->name);
    if (model && model->params.count == action->params.count)
      *action = rebind_action(arena, action, model);
  }
  return rebound;
}

// Narrows a joint parameter to `domain` too. A domain that reads the state is likely the smaller
// one, so it is the one to enumerate, and the other becomes a conjunct.
static void narrow_param(Arena *arena, ActionParam *param, const Expr *domain,
                         ExprList *conjuncts) {
  if (!param->domain) {
    param->domain = domain;
    return;
  }
  if (!domain || domain == param->domain || expr_equal(domain, param->domain))
    return;
  const Expr *tested = domain;
  if (reads_state(domain) && !reads_state(param->domain)) {
    tested = param->domain;
    param->domain = domain;
  }
  vec_push(arena, conjuncts, expr_binary(arena, EXPR_IN, expr_bound(arena, param->binder), tested));
}

static void add_conjunct(Arena *arena, ExprList *conjuncts, const Expr *formula) {
  if (formula->kind == EXPR_AND)
    for (size_t i = 0; i < formula->count; i++)
      vec_push(arena, conjuncts, formula->args[i]);
  else if (!expr_is_boolean(formula, true))
    vec_push(arena, conjuncts, formula);
}

static Action joint_action(Arena *arena, const Action *first, const SystemList *systems) {
  Action joint = {.name = first->name, .span = first->span};
  vec_append(arena, &joint.params, &first->params);
  ExprList conjuncts = {0};
  VariableList resting = {0};
  for (size_t i = 0; i < systems->count; i++) {
    const Action *action = system_action(systems->items[i], first->name);
    if (!action) {
      vec_append(arena, &resting, &systems->items[i]->variables);
      continue;
    }
    assert(action->params.count == joint.params.count);
    for (size_t j = 0; j < joint.params.count; j++) {
      assert(action->params.items[j].binder == joint.params.items[j].binder);
      narrow_param(arena, &joint.params.items[j], action->params.items[j].domain, &conjuncts);
    }
    add_conjunct(arena, &conjuncts, action->body);
  }
  if (resting.count)
    vec_push(arena, &conjuncts, join_unchanged(arena, &resting));
  joint.body = expr_junction(arena, EXPR_AND, &conjuncts);
  return joint;
}

const System *join_systems(Arena *arena, const char *name, const SystemList *systems) {
  assert(systems->count);
  System *joint = NEW(arena, System);
  if (systems->count == 1) {
    *joint = *systems->items[0];
    joint->name = name;
    return joint;
  }
  joint->name = name;
  ExprList inits = {0};
  for (size_t i = 0; i < systems->count; i++) {
    const System *system = systems->items[i];
    for (size_t j = 0; j < system->variables.count; j++)
      assert(!variable_list_has(&joint->variables, system->variables.items[j]));
    vec_append(arena, &joint->variables, &system->variables);
    add_conjunct(arena, &inits, system->init);
    for (size_t j = 0; j < system->actions.count; j++)
      if (!system_action(joint, system->actions.items[j].name))
        vec_push(arena, &joint->actions, joint_action(arena, &system->actions.items[j], systems));
  }
  joint->init = expr_junction(arena, EXPR_AND, &inits);
  return joint;
}
