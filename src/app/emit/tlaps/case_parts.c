// Taking a step apart into guards, new values and choices.
#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// NULL if it is no variable of the system.
static Effect *effect_on(const Case *step, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_VARIABLE && i < step->induction->variables.count; i++)
    if (step->induction->variables.items[i].variable == expr->variable)
      return &step->effects[i];
  return NULL;
}

// The effect that a conjunct `variable' = ...` or `variable' \in ...` is the first to give.
static Effect *effect_given(const Case *step, const Expr *conjunct, ExprKind kind) {
  if (conjunct->kind != kind || (conjunct->args[0]->kind == EXPR_PRIME) == step->is_init)
    return NULL;
  const Expr *left = conjunct->args[0];
  Effect *effect = effect_on(step, step->is_init ? left : left->args[0]);
  return effect && !effect->whole.expr && !effect->is_unchanged ? effect : NULL;
}

// Whether the expression is only variables. Adds them.
static bool add_variables(Arena *arena, const Expr *expr, ExprList *variables) {
  expr = expr_expose(arena, expr);
  if (expr->kind == EXPR_VARIABLE)
    vec_push(arena, variables, expr);
  bool is_plain = expr->kind == EXPR_VARIABLE || expr->kind == EXPR_TUPLE;
  for (size_t i = 0; expr->kind == EXPR_TUPLE && i < expr->count; i++)
    is_plain &= add_variables(arena, expr->args[i], variables);
  return is_plain;
}

// Whether the conjunct only says that variables are unchanged. Adds them.
static bool add_unchanged(Arena *arena, const Expr *conjunct, ExprList *variables) {
  const Expr *const *args = conjunct->args;
  bool is_spelt_out = conjunct->kind == EXPR_EQ && args[0]->kind == EXPR_PRIME &&
                      expr_equal(args[0]->args[0], args[1]);
  return (is_spelt_out || conjunct->kind == EXPR_UNCHANGED) &&
         add_variables(arena, args[is_spelt_out], variables);
}

static Reasons with_unfolded(const Case *step, const Reasons *source, const Expr *expr) {
  Reasons reasons = *source;
  reasons.unfolded.capacity = 0;
  case_unfold(step, &reasons, expr);
  return reasons;
}

static Known state_part(Case *step, const Expr *part, const Reasons *source) {
  Known known = {part, case_begin(step)};
  Reasons reasons = with_unfolded(step, source, part);
  case_print(step, part);
  script_by_definitions(step->script, step->level, &reasons);
  return known;
}

static void state_unchanged(Case *step, const ExprList *variables, const Reasons *source) {
  if (!variables->count)
    return;
  const Expr *tuple = expr_new(step->arena, EXPR_TUPLE, variables->items, variables->count);
  const Expr *operand = variables->count > 1 ? tuple : variables->items[0];
  Known known = state_part(step, expr_unary(step->arena, EXPR_UNCHANGED, operand), source);
  for (size_t i = 0; i < variables->count; i++) {
    Effect *effect = effect_on(step, variables->items[i]);
    if (effect && !effect->whole.expr)
      *effect = (Effect){.is_unchanged = true, .unchanged = known.label};
  }
}

static void pick(Case *step, const Expr *exists, const Reasons *source) {
  Script *script = step->script;
  const Binder *binder = script_declare(script, exists->binder->name);
  const Expr *value = expr_bound(step->arena, binder), *set = exists->args[0];
  const Expr *body = expr_substitute(step->arena, exists->args[1], &exists->binder, &value, 1);
  Reasons reasons = with_unfolded(step, source, exists), picked = {0};
  script_cite(script, &picked, case_begin(step));
  script_say(script, "PICK %s%s", binder->name, set ? " \\in " : "");
  if (set)
    case_print(step, set);
  script_say(script, " :\n%*s", (int)(2 * step->level + 4), "");
  case_print(step, body);
  script_by_definitions(script, step->level, &reasons);
  vec_push(step->arena, &step->inputs, (Input){binder, {set, NULL}});
  case_unfold(step, &picked, body);
  case_take_apart(step, body, &picked);
}

// `x' \in S` as `\E v \in S : x' = v`.
static const Expr *as_choice(Arena *arena, const Expr *membership) {
  const Binder *binder = binder_new(arena, "value");
  return expr_binding(arena, EXPR_EXISTS, binder, membership->args[1],
                      expr_binary(arena, EXPR_EQ, membership->args[0], expr_bound(arena, binder)));
}

static void take_conjunct(Case *step, const Expr *conjunct, const Reasons *source) {
  const Expr *exposed = expr_expose(step->arena, conjunct);
  Effect *effect = effect_given(step, exposed, EXPR_EQ);
  if (effect)
    effect->whole = state_part(step, exposed, source);
  else if (expr_level(conjunct) <= (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE))
    vec_push(step->arena, &step->guards, state_part(step, conjunct, source));
  else if (exposed->kind == EXPR_EXISTS)
    pick(step, exposed, source);
  else if (!step->is_init && effect_given(step, exposed, EXPR_IN))
    pick(step, as_choice(step->arena, exposed), source);
  else
    vec_push(step->arena, &step->relations, state_part(step, conjunct, source));
}

void case_take_apart(Case *step, const Expr *body, const Reasons *source) {
  ExprList conjuncts = {0}, unchanged = {0};
  expr_conjuncts(step->arena, body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (!add_unchanged(step->arena, expr_expose(step->arena, conjuncts.items[i]), &unchanged))
      take_conjunct(step, conjuncts.items[i], source);
  state_unchanged(step, &unchanged, source);
}

static void add_guarded(Arena *arena, ExprList *branches, const Expr *guard, const Expr *action) {
  vec_push(arena, branches, expr_binary(arena, EXPR_AND, guard, action));
}

ExprList case_branches(Arena *arena, const Expr *relation) {
  const Expr *choice = expr_expose(arena, relation), *const *args = choice->args;
  ExprList branches = {0}, failed = {0};
  for (size_t i = 0; choice->kind == EXPR_OR && i < choice->count; i++)
    vec_push(arena, &branches, args[i]);
  // An IF has the arguments of a CASE with one arm and OTHER.
  if (choice->kind != EXPR_IF && (choice->kind != EXPR_CASE || choice->count % 2 == 0))
    return branches;
  for (size_t i = 0; i + 1 < choice->count; i += 2) {
    add_guarded(arena, &branches, args[i], args[i + 1]);
    vec_push(arena, &failed, expr_negation(arena, args[i]));
  }
  add_guarded(arena, &branches, expr_junction(arena, EXPR_AND, &failed), args[choice->count - 1]);
  return branches;
}

// History

static const Binder *new_value(const Case *step, const HistoryVariable *variable) {
  return step->is_init ? variable->now : variable->next;
}

static Known pick_values(Case *step, const BinderList *names, const Expr *formula,
                         Argument *argument) {
  Known known = {formula, case_begin(step)};
  script_say(step->script, "%s", names->count ? "PICK " : "");
  script_names(step->script, "", names);
  script_say(step->script, "%s", names->count ? " :\n      " : "");
  case_print(step, formula);
  case_conclude(step, argument);
  return known;
}

// Whether the conjunct gives one variable of the history a value that needs no other's.
static bool define_history(Case *step, const Expr *conjunct) {
  const History *history = &step->script->history;
  Effect *effect = effect_given(step, conjunct, EXPR_EQ);
  if (!effect || history_read_by(history, conjunct).count > 1)
    return false;
  HistoryVariable *variable =
      history_find(history, step->induction->variables.items[effect - step->effects].variable);
  if (!variable)
    return false;
  const Binder *name = new_value(step, variable);
  effect->whole = pick_values(step, &(BinderList){&name, 1, 1}, conjunct, &(Argument){0});
  return true;
}

// A module may give its variables values in any way. That it can is then the prover's to see.
static void pick_remaining(Case *step, const ExprList *conjuncts) {
  BinderList names = {0};
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const HistoryVariable *variable =
        history_find(&step->script->history, step->induction->variables.items[i].variable);
    if (variable && !step->effects[i].whole.expr && !step->effects[i].is_unchanged)
      vec_push(step->arena, &names, new_value(step, variable));
  }
  if (!names.count && !conjuncts->count)
    return;
  const Expr *formula = expr_junction(step->arena, EXPR_AND, conjuncts);
  Argument argument = {0};
  if (!step->is_init) {
    script_open(step->script, &argument.reasons, step->induction->invariant);
    vec_push(step->arena, &argument.formulas, formula);
  }
  case_unfold(step, &argument.reasons, formula);
  vec_push(step->arena, &step->relations, pick_values(step, &names, formula, &argument));
}

// Returns the conjuncts that change the history, and adds those about the spec to `visible`.
static ExprList keep_history(Case *step, const Expr *body, ExprList *visible) {
  Arena *arena = step->arena;
  const History *history = &step->script->history;
  ExprList conjuncts = {0}, changes = {0}, unchanged = {0};
  expr_conjuncts(arena, body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i], *exposed = expr_expose(arena, conjunct);
    if (!history_read_by(history, conjunct).count)
      vec_push(arena, visible, conjunct);
    else if (!add_unchanged(arena, exposed, &unchanged))
      vec_push(arena, &changes, exposed);
  }
  for (size_t i = 0; i < history->variables.count; i++)
    history->variables.items[i].is_kept = false;
  for (size_t i = 0; i < unchanged.count; i++) {
    HistoryVariable *variable = history_find(history, unchanged.items[i]->variable);
    if (variable)
      variable->is_kept = effect_on(step, unchanged.items[i])->is_unchanged = true;
    else
      vec_push(arena, visible, expr_unary(arena, EXPR_UNCHANGED, unchanged.items[i]));
  }
  return changes;
}

const Expr *case_pick_history(Case *step, const Expr *body) {
  ExprList visible = {0}, remaining = {0}, changes = keep_history(step, body, &visible);
  for (size_t i = 0; i < changes.count; i++)
    if (!define_history(step, changes.items[i]))
      vec_push(step->arena, &remaining, changes.items[i]);
  pick_remaining(step, &remaining);
  return expr_junction(step->arena, EXPR_AND, &visible);
}
