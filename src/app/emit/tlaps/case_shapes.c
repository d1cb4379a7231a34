// The steps of a case that keep the variables' shapes, and give new values entry by entry.
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/pointwise.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_QUANTIFIERS = 2 // in a lemma that is cited on the chance that it keeps a value defined
};

static bool may_lack_entries(const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    bool is_total = alternative->kind == TYPE_FUNCTION && alternative->domain;
    if (alternative->kind == TYPE_SEQUENCE || (alternative->kind == TYPE_FUNCTION && !is_total) ||
        (alternative->kind == TYPE_RECORD && type->count > 1) ||
        (is_total && may_lack_entries(alternative->value)))
      return true;
  }
  return false;
}

// The variables of a new value, if their shapes alone may not show it to be defined.
static VariableList read_partially(const Case *step, const Expr *effect) {
  VariableList read = {0};
  if (!effect)
    return read;
  const Expr *value = effect->args[1];
  expr_variables(step->arena, value, &read);
  bool is_partial = expr_find_kind(value, EXPR_TAIL) || expr_find_kind(value, EXPR_HEAD) ||
                    expr_find_kind(value, EXPR_SUB_SEQ) || expr_find_kind(value, EXPR_CHOOSE);
  for (size_t i = 0; i < read.count && expr_find_kind(value, EXPR_APPLY); i++)
    is_partial |= may_lack_entries(typing_variable(step->result->typing, read.items[i]));
  return is_partial ? read : (VariableList){0};
}

static bool count_quantifier(void *count, const Expr *expr) {
  *(size_t *)count += expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS;
  return true;
}

// Such as `token \in 0..N - 1`, or `pc[p] = "cs" => queue # <<>>`.
static bool may_keep_defined(const Case *step, const Expr *lemma, const VariableList *read,
                             const VariableList *partial) {
  if (case_is_range(step->arena, lemma))
    return variable_list_has(read, expr_expose(step->arena, lemma)->args[0]->variable);
  VariableList own = case_variables_of(step->arena, &(ExprList){&lemma, 1, 1});
  size_t quantifiers = 0, outside = 0;
  bool is_related = false;
  for (size_t i = 0; i < own.count; i++) {
    is_related |= variable_list_has(partial, own.items[i]);
    outside += !variable_list_has(read, own.items[i]);
  }
  expr_visit(lemma, count_quantifier, &quantifiers);
  return is_related && quantifiers + outside <= MOST_QUANTIFIERS;
}

static void use_defining_lemmas(const Case *step, Argument *argument, const Expr *effect) {
  VariableList read = case_variables_of(step->arena, &argument->formulas);
  VariableList partial = read_partially(step, effect);
  for (size_t i = 0; !step->is_init && i < step->result->contracts.count; i++) {
    const LemmaList *lemmas = &step->result->contracts.items[i].lemmas;
    const LocalInvariant *local = &step->script->module->locals[i];
    for (size_t k = 0; k < lemmas->count; k++) {
      if (!may_keep_defined(step, lemmas->items[k].expr, &read, &partial))
        continue;
      script_open(step->script, &argument->reasons, step->script->module->invariant);
      script_open(step->script, &argument->reasons, local->invariant);
      script_unfold_named(step->script, &argument->reasons, local->lemmas.items[k]);
      vec_push(step->arena, &argument->formulas, lemmas->items[k].expr);
    }
  }
}

bool case_is_range(Arena *arena, const Expr *lemma) {
  lemma = expr_expose(arena, lemma);
  return (lemma->kind == EXPR_IN || lemma->kind == EXPR_SUBSETEQ) &&
         lemma->args[0]->kind == EXPR_VARIABLE;
}

static Argument argue_for_whole(const Case *step, const ShapedVariable *shaped) {
  const Expr *variable = expr_variable(step->arena, shaped->variable);
  VariableList component = {0};
  for (size_t i = 0; !shaped->variable->is_fluent && i < step->result->contracts.count; i++) {
    const VariableList *owned = &step->result->contracts.items[i].contract->variables;
    if (variable_list_has(owned, shaped->variable))
      vec_append(step->arena, &component, owned);
  }
  Argument argument = case_argue(step, &component, &(ExprList){&variable, 1, 1}, NULL);
  use_defining_lemmas(step, &argument,
                      step->effects[shaped - step->induction->variables.items].whole.expr);
  return argument;
}

void case_prove_shapes(Case *step) {
  const Induction *induction = step->induction;
  Script *script = step->script;
  Reasons all = {0};
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (shaped->shape && step->effects[i].is_unchanged) {
      script_cite(script, &all, step->effects[i].unchanged);
      script_open(script, &all, induction->invariant);
      script_open(script, &all, shaped->shape);
    } else if (shaped->shape) {
      Argument argument = argue_for_whole(step, shaped);
      script_cite(script, &all, case_begin(step));
      script_expr(script, case_goal(step, shaped->shape));
      case_conclude(step, &argument);
    }
  }
  vec_push(step->arena, &step->claims, case_begin(step));
  script_expr(script, case_goal(step, induction->shapes));
  script_open(script, &all, induction->shapes);
  script_by(script, step->level, &all);
}

static void prove_instance(Case *step, Effect *effect) {
  const Expr *instance =
      step->is_init ? NULL : pointwise_instance(step->arena, effect->entries.expr);
  if (!instance)
    return;
  Reasons reasons = {0};
  effect->instance = (Known){instance, case_begin(step)};
  case_print(step, instance);
  script_cite(step->script, &reasons, effect->entries.label);
  script_by(step->script, step->level, &reasons);
}

void case_prove_entries(Case *step) {
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const ShapedVariable *shaped = &step->induction->variables.items[i];
    Effect *effect = &step->effects[i];
    if (!shaped->entries || !pointwise_applies(shaped->type) || !effect->whole.expr)
      continue;
    Argument argument = argue_for_whole(step, shaped);
    const Expr *const *sides = effect->whole.expr->args;
    effect->entries = (Known){pointwise_equation(step->arena, sides[0], sides[1], shaped->type),
                              case_begin(step)};
    case_print(step, effect->entries.expr);
    case_unfold(step, &argument.reasons, effect->entries.expr);
    case_conclude(step, &argument);
    prove_instance(step, effect);
  }
  step->entries = case_derive(step, &step->induction->entries);
}
