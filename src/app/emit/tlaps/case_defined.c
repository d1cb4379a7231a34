// The step of a case that shows its new values to be defined. The final check names no supports
// for this, so it gets the lemmas that may bear on it.
#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"

enum {
  MOST_LEMMAS = 8,     // beyond these, only simple ones are given
  MOST_QUANTIFIERS = 2 // in a simple one
};

const Expr *case_all_stated(const Case *step) {
  ExprList all = {0};
  for (size_t i = 0; i < step->stated.count; i++)
    vec_push(step->arena, &all, step->stated.items[i].flat);
  return flat_junction(step->arena, EXPR_AND, &all);
}

static ExprList related_lemmas(const Case *step, const Expr *condition) {
  Arena *arena = step->arena;
  const Expr *guards = case_all_stated(step);
  ExprList calls = {0};
  for (size_t i = 0; i < step->induction->lemmas.count; i++) {
    const ProofLemma *lemma = &step->induction->lemmas.items[i];
    if (!case_asks_for_quorum(arena, lemma->flat) &&
        (induction_share_a_variable(arena, lemma->flat, condition) ||
         (!expr_find_kind(lemma->flat, EXPR_EXISTS) &&
          induction_share_a_variable(arena, lemma->flat, guards))))
      vec_push(arena, &calls, lemma->call);
  }
  // Components know each other only through fluents.
  const Expr *near = expr_junction(arena, EXPR_AND, &calls);
  for (size_t i = 0; i < step->induction->lemmas.count; i++) {
    const Expr *call = step->induction->lemmas.items[i].call;
    if (call->count && history_read_by(&step->script->history, call).count == call->count &&
        induction_share_a_variable(arena, call, near))
      expr_list_add(arena, &calls, call);
  }
  return calls;
}

static bool count_quantifier(void *count, const Expr *expr) {
  *(size_t *)count += expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS;
  return true;
}

void case_state_defined(Case *step, const Expr *condition) {
  if (expr_is_boolean(condition, true))
    return;
  ExprList formulas = {0}, lemmas = step->is_init ? formulas : related_lemmas(step, condition);
  vec_push(step->arena, &formulas, condition);
  for (size_t i = 0; i < lemmas.count; i++) {
    size_t quantifiers = 0;
    expr_visit(lemmas.items[i], count_quantifier, &quantifiers);
    if (lemmas.count <= MOST_LEMMAS || quantifiers <= MOST_QUANTIFIERS)
      vec_push(step->arena, &formulas, lemmas.items[i]);
  }
  script_unnamed_step(step->script, step->level);
  script_show(step->script, condition);
  case_conclude(step, &(Reasons){0}, &formulas);
  vec_push(step->arena, &step->stated, (Fact){condition, NULL});
}
