// Gathering what a goal needs from the facts that a case has stated.
#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static const Expr *prime_if_changed(void *context, const Expr *expr) {
  const Case *step = context;
  if (expr->kind == EXPR_CALL && expr_level(expr->definition->body) > LEVEL_CONSTANT)
    return expr_unary(step->arena, EXPR_PRIME, expr);
  for (size_t i = 0; expr->kind == EXPR_VARIABLE && i < step->induction->variables.count; i++)
    if (step->induction->variables.items[i].variable == expr->variable)
      return step->effects[i].is_unchanged ? expr : expr_unary(step->arena, EXPR_PRIME, expr);
  return NULL;
}

const Expr *case_after(const Case *step, const Expr *conjunct) {
  return step->is_init ? conjunct
                       : expr_rewrite(step->arena, conjunct, prime_if_changed, (void *)step);
}

void case_open_shapes(const Case *step, Reasons *reasons, const Expr *formula) {
  if (step->is_init)
    return;
  induction_open_shapes(step->induction, reasons, formula);
  for (size_t i = 0; i < step->inputs.count; i++) {
    const Expr *domain = step->inputs.items[i].domain;
    if (domain && !flat_applies(domain))
      script_unfold_shown(step->script, reasons, domain);
    if (domain)
      induction_open_entries(step->induction, reasons, domain);
  }
}

static void use_fact(const Case *step, Reasons *reasons, Fact fact, ExprList *formulas) {
  expr_list_add(step->arena, formulas, fact.flat);
  if (fact.name)
    script_open_name(step->script, reasons, fact.name);
}

// Adds the new values of the variables that the formulas read, and of those that these read.
static void use_effects(const Case *step, Reasons *reasons, ExprList *formulas) {
  for (size_t known = 0; known < formulas->count;) {
    VariableList read = {0};
    expr_variables(step->arena, expr_junction(step->arena, EXPR_AND, formulas), &read);
    known = formulas->count;
    for (size_t i = 0; i < step->induction->variables.count; i++)
      if (step->effects[i].fact.flat &&
          variable_list_has(&read, step->induction->variables.items[i].variable))
        use_fact(step, reasons, step->effects[i].fact, formulas);
  }
}

// Such a guard may be all that relates a fluent to the spec's variables.
static bool mentions_lifted(const Case *step, const Expr *guard) {
  for (size_t i = 0; i < step->inputs.count; i++)
    if (!step->inputs.items[i].domain && expr_mentions_binder(guard, step->inputs.items[i].binder))
      return true;
  return false;
}

const Expr *case_gather(const Case *step, Reasons *reasons, const ExprList *formulas) {
  Arena *arena = step->arena;
  ExprList seen = {0};
  vec_append(arena, &seen, formulas);
  for (size_t i = 0; i < step->stated.count; i++)
    if (expr_level(step->stated.items[i].flat) > LEVEL_STATE)
      use_fact(step, reasons, step->stated.items[i], &seen);
  use_effects(step, reasons, &seen);
  const Expr *goals = expr_junction(arena, EXPR_AND, &seen);
  for (size_t i = 0; i < step->stated.count; i++) {
    Fact guard = step->stated.items[i];
    if (mentions_lifted(step, guard.flat) ||
        (!guard.name && induction_share_a_variable(arena, guard.flat, goals)))
      use_fact(step, reasons, guard, &seen);
  }
  const Expr *concern = expr_junction(arena, EXPR_AND, &seen);
  for (size_t i = 0; i < step->stated.count; i++)
    if (!step->stated.items[i].name ||
        induction_share_a_variable(arena, step->stated.items[i].flat, concern))
      use_fact(step, reasons, step->stated.items[i], &seen);
  const Expr *all = expr_junction(arena, EXPR_AND, &seen);
  script_unfold_shown(step->script, reasons, all);
  return all;
}

void case_conclude(const Case *step, Reasons *reasons, const ExprList *formulas) {
  induction_open_entries(step->induction, reasons, case_gather(step, reasons, formulas));
  script_by(step->script, step->level, reasons);
}
