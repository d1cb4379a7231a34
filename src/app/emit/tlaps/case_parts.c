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

// The effect that a conjunct `variable' = ...` is the first to give.
static Effect *effect_given(const Case *step, const Expr *conjunct) {
  if (conjunct->kind != EXPR_EQ || (conjunct->args[0]->kind == EXPR_PRIME) == step->is_init)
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

void case_add_source(const Case *step, Reasons *reasons, Part part) {
  if (!part.source)
    return;
  script_cite_all(step->script, reasons, &part.source->facts);
  vec_append(step->arena, &reasons->unfolded, &part.source->unfolded);
}

static void pick(Case *step, Part exists) {
  Script *script = step->script;
  const Binder *binder = script_declare(script, exists.expr->binder->name);
  const Expr *value = expr_bound(step->arena, binder), *set = exists.expr->args[0];
  const Expr *body =
      expr_substitute(step->arena, exists.expr->args[1], &exists.expr->binder, &value, 1);
  Reasons reasons = {0}, picked = {0};
  case_add_source(step, &reasons, exists);

  script_cite(script, &picked, case_begin(step));
  script_say(script, "PICK %s%s", binder->name, set ? " \\in " : "");
  if (set)
    script_show(script, set);
  script_say(script, " :\n%*s", (int)(2 * step->level + 4), "");
  script_show(script, body);
  script_by_rearranging(script, step->level, &reasons, exists.expr);
  vec_push(step->arena, &step->inputs, (Input){binder, set});
  flat_declare(script->flattener, binder, set);
  script_unfold_shown(script, &picked, body);
  case_take_apart(step, body, &picked);
}

static void take_conjunct(Case *step, Part conjunct) {
  Part exposed = {expr_expose(step->arena, conjunct.expr), conjunct.source};
  Effect *effect = effect_given(step, exposed.expr);
  if (effect)
    effect->whole = exposed;
  else if (expr_level(conjunct.expr) <= (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE))
    vec_push(step->arena, &step->guards, conjunct);
  else if (exposed.expr->kind == EXPR_EXISTS)
    pick(step, exposed);
  else
    vec_push(step->arena, &step->relations, conjunct);
}

// A variable that has a new value already is then also the same as before, which is a guard.
static void take_unchanged(Case *step, const Expr *variable, const Reasons *source) {
  Part part = {expr_unary(step->arena, EXPR_UNCHANGED, variable), source};
  Effect *effect = effect_on(step, variable);
  if (effect && !effect->whole.expr)
    *effect = (Effect){.whole = part, .is_unchanged = true};
  else
    vec_push(step->arena, &step->guards, part);
}

void case_take_apart(Case *step, const Expr *body, const Reasons *source) {
  ExprList conjuncts = {0};
  expr_conjuncts(step->arena, body, &conjuncts);
  source = arena_copy(step->arena, source, sizeof *source);
  for (size_t i = 0; i < conjuncts.count; i++) {
    ExprList unchanged = {0};
    if (!add_unchanged(step->arena, expr_expose(step->arena, conjuncts.items[i]), &unchanged))
      take_conjunct(step, (Part){conjuncts.items[i], source});
    else
      for (size_t k = 0; k < unchanged.count; k++)
        take_unchanged(step, unchanged.items[k], source);
  }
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

static bool is_in_invariant(const Case *step, const HistoryVariable *variable) {
  const Script *script = step->script;
  BinderList read =
      history_read_by(&script->history, script_call(script, step->induction->invariant));
  return binder_list_has(&read, variable->now);
}

// Whether the conjunct gives one variable of the history a value that needs no other's new one.
static bool define_history(Case *step, const Expr *conjunct, StringList *defined) {
  Script *script = step->script;
  Effect *effect = effect_given(step, conjunct);
  if (!effect)
    return false;
  const Expr *value = conjunct->args[1];
  HistoryVariable *variable = history_find(
      &script->history, step->induction->variables.items[effect - step->effects].variable);
  if (!variable || (expr_level(value) > (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE) &&
                    history_read_by(&script->history, value).count))
    return false;
  if (!is_in_invariant(step, variable))
    return true;
  effect->whole = (Part){conjunct, NULL};
  vec_push(step->arena, defined, new_value(step, variable)->name);
  script_define(script, step->level, vec_last(defined), value);
  return true;
}

// A module may give its variables values in any way. That it can is then the prover's to see.
static void pick_remaining(Case *step, const ExprList *conjuncts) {
  Script *script = step->script;
  if (!conjuncts->count)
    return;
  const Expr *formula = expr_junction(step->arena, EXPR_AND, conjuncts);
  BinderList names = {0}, read = history_read_by(&script->history, formula);
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const HistoryVariable *variable =
        history_find(&script->history, step->induction->variables.items[i].variable);
    if (variable && binder_list_has(&read, variable->now) && !step->effects[i].whole.expr &&
        !step->effects[i].is_unchanged)
      vec_push(step->arena, &names, new_value(step, variable));
  }
  Reasons reasons = {0}, source = {0};
  script_cite(script, &source, case_begin(step));
  script_say(script, "%s", names.count ? "PICK " : "");
  script_names(script, "", &names);
  script_say(script, "%s", names.count ? " :\n      " : "");
  script_show(script, formula);
  script_unfold_shown(script, &source, formula);
  script_unfold_shown(script, &reasons, formula);
  case_open_shapes(step, &reasons, formula);
  script_by_definitions(script, step->level, &reasons);
  case_take_apart(step, formula, &source);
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
  StringList defined = {0};
  for (size_t i = 0; i < changes.count; i++)
    if (!define_history(step, changes.items[i], &defined))
      vec_push(step->arena, &remaining, changes.items[i]);
  case_state_history(step);
  script_hide(step->script, step->level, &defined);
  pick_remaining(step, &remaining);
  return expr_junction(step->arena, EXPR_AND, &visible);
}
