#include "search/sample/narrowing.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/sample/system_copy.h"

// Whether it can be evaluated before any of these has a value.
static bool is_known_before(const Expr *bound, const ActionParam *chosen, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (expr_mentions_binder(bound, chosen[i].binder))
      return false;
  return expr_level(bound) <= LEVEL_STATE;
}

// The domain for the first of the choices. Only the body's leading conjuncts count, since a later
// one may be defined only under those before it.
static const Expr *narrow_domain(Arena *arena, const ActionParam *chosen, size_t count,
                                 const Expr *body) {
  const Expr *subsets = chosen->domain ? expr_expose(arena, chosen->domain) : NULL;
  if (!subsets || subsets->kind != EXPR_POWERSET)
    return chosen->domain;
  const Expr *most = subsets->args[0], *least = NULL;
  ExprList guards = {0};
  expr_conjuncts(arena, body, &guards);
  for (size_t i = 0; i < guards.count && guards.items[i]->kind == EXPR_SUBSETEQ; i++) {
    const Expr *part = guards.items[i]->args[0], *whole = guards.items[i]->args[1];
    if (expr_is_name(part, chosen->binder) && is_known_before(whole, chosen, count))
      most = expr_binary(arena, EXPR_CAP, most, expr_inline(arena, whole));
    else if (expr_is_name(whole, chosen->binder) && is_known_before(part, chosen, count))
      least = expr_inline(arena, part);
    else
      break;
  }
  if (!least)
    return most == subsets->args[0] ? chosen->domain : expr_unary(arena, EXPR_POWERSET, most);
  const Binder *more = binder_new(arena, "more");
  return expr_binding(
      arena, EXPR_MAP, more,
      expr_unary(arena, EXPR_POWERSET, expr_binary(arena, EXPR_SET_MINUS, most, least)),
      expr_binary(arena, EXPR_CUP, expr_binary(arena, EXPR_CAP, least, most),
                  expr_bound(arena, more)));
}

static const Expr *narrow_choice(void *context, const Expr *expr) {
  Arena *arena = context;
  if (expr_level(expr) <= LEVEL_STATE || !expr_find_kind(expr, EXPR_POWERSET))
    return NULL;
  if (expr->kind == EXPR_CALL && !expr->definition->is_local && !expr->definition->is_recursive)
    return expr_rewrite(arena, expr_unfold(arena, expr), narrow_choice, arena);
  if (expr->kind != EXPR_EXISTS)
    return NULL;
  const Expr *domain =
      narrow_domain(arena, &(ActionParam){expr->binder, expr->args[0]}, 1, expr->args[1]);
  return domain == expr->args[0]
             ? NULL
             : expr_binding(arena, EXPR_EXISTS, expr->binder, domain, expr->args[1]);
}

const System *system_narrowed(Arena *arena, const System *system) {
  System *copy = system_copy(arena, system);
  for (Action *action = copy->actions.items; action < copy->actions.items + copy->actions.count;
       action++) {
    ActionParam *params = action->params.items;
    for (size_t i = 0; i < action->params.count; i++)
      params[i].domain = narrow_domain(arena, params + i, action->params.count - i, action->body);
    if (expr_find_kind(action->body, EXPR_POWERSET))
      action->body = expr_rewrite(arena, action->body, narrow_choice, arena);
  }
  return copy;
}
