#include "app/emit/tlaps/corollary.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/types/type.h"

typedef struct {
  const Script *script;
  bool is_changed;
} Widening;

const Expr *corollary_carrier(const Script *script, const Expr *set) {
  const Result *result = script->module->result;
  const Expr *inlined = expr_inline(script->arena, set);
  for (size_t i = 0; i < typing_family_count(result->typing); i++) {
    const Family *family = typing_family(result->typing, i);
    if (expr_equal(inlined, expr_inline(script->arena, family->set)))
      return result->scope->carriers.items[family->carrier].set;
  }
  return NULL;
}

// `\E Q \in F : \A n \in Q : p` becomes `\E Q \in F : \A n \in Carrier : n \in Q => p`.
static const Expr *widen_members(void *context, const Expr *expr) {
  Widening *widening = context;
  Arena *arena = widening->script->arena;
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive &&
      expr_find_kind(expr, EXPR_EXISTS))
    return expr_rewrite(arena, expr_unfold(arena, expr), widen_members, widening);
  if (expr->kind != EXPR_EXISTS || !expr->args[0])
    return NULL;
  const Expr *all = expr_expose(arena, expr->args[1]), *quorum = expr_bound(arena, expr->binder);
  const Expr *carrier = corollary_carrier(widening->script, expr->args[0]);
  if (!carrier || all->kind != EXPR_FORALL || !all->args[0] || !expr_equal(all->args[0], quorum))
    return NULL;
  widening->is_changed = true;
  const Expr *is_member = expr_binary(arena, EXPR_IN, expr_bound(arena, all->binder), quorum);
  const Expr *body = expr_binary(arena, EXPR_IMPLIES, is_member, all->args[1]);
  return expr_binding(arena, EXPR_EXISTS, expr->binder, expr->args[0],
                      expr_binding(arena, EXPR_FORALL, all->binder, carrier, body));
}

// `\A variables : premises => conclusion`, less what has been placed so far.
typedef struct {
  Arena *arena;
  ExprList quantifiers, premises;
  const Expr *conclusion;
} Clause;

static bool compares_numbers(const Expr *expr) {
  return expr_find_kind(expr, EXPR_LT) || expr_find_kind(expr, EXPR_LE) ||
         expr_find_kind(expr, EXPR_GT) || expr_find_kind(expr, EXPR_GE);
}

static const Expr *take(ExprList *list, size_t index) {
  const Expr *item = list->items[index];
  memmove(list->items + index, list->items + index + 1, (--list->count - index) * sizeof item);
  return item;
}

static bool is_ready(const Clause *clause, const Expr *expr) {
  for (size_t i = 0; i < clause->quantifiers.count; i++)
    if (expr_mentions_binder(expr, clause->quantifiers.items[i]->binder))
      return false;
  return true;
}

// The variables of the first premise that reads a function; without one, the next variable alone.
static ExprList take_group(Clause *clause) {
  const Expr *reading = NULL;
  for (size_t i = clause->premises.count; i-- > 0;)
    if (clause->premises.items[i]->kind == EXPR_APPLY)
      reading = clause->premises.items[i];
  ExprList group = {0};
  for (size_t i = 0; reading && i < clause->quantifiers.count;) {
    if (expr_mentions_binder(reading, clause->quantifiers.items[i]->binder))
      vec_push(clause->arena, &group, take(&clause->quantifiers, i));
    else
      i++;
  }
  size_t next = 0;
  while (next + 1 < clause->quantifiers.count &&
         clause->quantifiers.items[next]->args[0]->kind == EXPR_NAT)
    next++;
  if (!group.count)
    vec_push(clause->arena, &group, take(&clause->quantifiers, next));
  return group;
}

// Each premise goes under just the quantifiers that it needs.
static const Expr *nest(Clause *clause) {
  Arena *arena = clause->arena;
  if (!clause->quantifiers.count)
    return clause->conclusion;
  ExprList group = take_group(clause), guards = {0};
  for (size_t i = 0; i < group.count; i++)
    vec_push(arena, &guards,
             expr_binary(arena, EXPR_IN, expr_bound(arena, group.items[i]->binder),
                         group.items[i]->args[0]));
  for (size_t i = 0; i < clause->premises.count;) {
    if (is_ready(clause, clause->premises.items[i]))
      vec_push(arena, &guards, take(&clause->premises, i));
    else
      i++;
  }
  const Expr *nested =
      expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &guards), nest(clause));
  for (size_t i = group.count; i-- > 0;)
    nested = expr_binding(arena, EXPR_FORALL, group.items[i]->binder, NULL, nested);
  return nested;
}

// Otherwise a comparison of numbers would be the term that the prover waits for. NULL if the
// formula has none, or nothing to nest.
static const Expr *nest_quantifiers(Arena *arena, const Expr *formula) {
  Clause clause = {arena, .conclusion = expr_expose(arena, formula)};
  while (clause.conclusion->kind == EXPR_FORALL && clause.conclusion->args[0] &&
         is_ready(&clause, clause.conclusion->args[0])) {
    vec_push(arena, &clause.quantifiers, clause.conclusion);
    clause.conclusion = clause.conclusion->args[1];
  }
  if (clause.quantifiers.count < 2 || !compares_numbers(formula))
    return NULL;
  if (clause.conclusion->kind == EXPR_IMPLIES) {
    expr_conjuncts(arena, clause.conclusion->args[0], &clause.premises);
    clause.conclusion = clause.conclusion->args[1];
  }
  return nest(&clause);
}

Corollary corollary_write(Script *script, const Definition *name, const Expr *formula) {
  Arena *arena = script->arena;
  Widening widening = {script, false};
  const Expr *widened = expr_rewrite(arena, formula, widen_members, &widening);
  const Expr *nested = nest_quantifiers(arena, widened);
  if (!nested && !widening.is_changed)
    return (Corollary){0};
  const Expr *form = script_restate(script, nested ? nested : widened);
  const Expr *claim = script_implication(script, script_call(script, name), form);
  const char *lemma = script_state_lemma(
      script, arena_printf(arena, "%s Applied", name->name),
      arena_printf(arena, "%s in a form that the provers can apply.", name->name), claim);
  Reasons reasons = {.is_without_meeting = true};
  script_unfold(script, &reasons, claim);
  script_by(script, 0, &reasons);
  return (Corollary){lemma, form};
}
