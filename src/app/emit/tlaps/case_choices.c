// What a case knows of an operator such as Max(S) == CHOOSE x \in S : \A y \in S : x >= y.
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/counting.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

bool case_is_closed(const Case *step, const Expr *expr) {
  BinderList free = {0};
  expr_free_binders(step->arena, expr, &free);
  size_t inputs = 0;
  for (size_t i = 0; i < step->inputs.count; i++)
    inputs += binder_list_has(&free, step->inputs.items[i].binder);
  return inputs == free.count;
}

static const Expr *put(Arena *arena, const Expr *value, const Binder *binder, const Expr *body) {
  return expr_substitute(arena, body, &binder, &value, 1);
}

static const Expr *negated(Arena *arena, const Expr *number) {
  return expr_binary(arena, EXPR_SUBTRACT, expr_integer(arena, 0), number);
}

// `[x \in set |-> key]`, which is greatest at what the CHOOSE asks for. NULL if it asks for more.
static const Expr *ranking_by_key(Arena *arena, const Expr *choice) {
  const Expr *all = expr_expose(arena, choice->args[1]);
  if (all->kind != EXPR_FORALL || !all->args[0] || !expr_equal(all->args[0], choice->args[0]))
    return NULL;
  const Expr *order = expr_expose(arena, all->args[1]);
  if (order->kind != EXPR_LE && order->kind != EXPR_GE)
    return NULL;
  bool is_left = expr_mentions_binder(order->args[0], choice->binder);
  const Expr *key = order->args[!is_left], *set = expr_expose(arena, choice->args[0]);
  if (!expr_equal(put(arena, expr_bound(arena, all->binder), choice->binder, key),
                  order->args[is_left]))
    return NULL;
  if (is_left != (order->kind == EXPR_GE))
    key = negated(arena, key);
  if (set->kind != EXPR_MAP)
    return expr_binding(arena, EXPR_FUNCTION, choice->binder, set, key);
  return expr_binding(arena, EXPR_FUNCTION, set->binder, set->args[0],
                      put(arena, set->args[1], choice->binder, key));
}

// The same for `CHOOSE i \in a..b : p(i) /\ \A j \in i + 1..b : ~p(j)`, the last index with p, and
// likewise for the first. NULL for any other.
static const Expr *ranking_by_index(Arena *arena, const Expr *choice) {
  const Expr *range = expr_expose(arena, choice->args[0]),
             *body = expr_expose(arena, choice->args[1]);
  if (range->kind != EXPR_RANGE || body->kind != EXPR_AND || body->count != 2)
    return NULL;
  const Expr *test = body->args[0], *others = body->args[1];
  if (others->kind != EXPR_FORALL || !others->args[0] || expr_find_kind(test, EXPR_FORALL) ||
      expr_find_kind(test, EXPR_EXISTS) ||
      !expr_equal(put(arena, expr_bound(arena, others->binder), choice->binder, test),
                  expr_negation(arena, others->args[1])))
    return NULL;
  const Expr *chosen = expr_bound(arena, choice->binder), *one = expr_integer(arena, 1);
  const Expr *later =
      expr_binary(arena, EXPR_RANGE, expr_binary(arena, EXPR_ADD, chosen, one), range->args[1]);
  const Expr *earlier = expr_binary(arena, EXPR_RANGE, range->args[0],
                                    expr_binary(arena, EXPR_SUBTRACT, chosen, one));
  bool is_last = expr_equal(others->args[0], later);
  if (!is_last && !expr_equal(others->args[0], earlier))
    return NULL;
  const Expr *index = expr_bound(arena, binder_new(arena, "i"));
  return expr_binding(arena, EXPR_FUNCTION, index->binder,
                      expr_binding(arena, EXPR_FILTER, choice->binder, range, test),
                      is_last ? index : negated(arena, index));
}

static const Expr *has_member(Arena *arena, const Expr *set) {
  return expr_binding(arena, EXPR_EXISTS, binder_new(arena, "e"), set, expr_boolean(arena, true));
}

// States `\E top \in set : \A x \in set : key <= the key of top`, and returns the label.
static const char *state_greatest(Case *step, const Expr *ranking, bool is_by_index) {
  Arena *arena = step->arena;
  Script *script = step->script;
  ranking = flatten(script->flattener, FLAT_TERM, ranking);
  const Expr *set = ranking->args[0], *key = ranking->args[1];
  if (!is_by_index)
    flat_note_bound(script->flattener, set);
  Reasons reasons = {.is_without_meeting = true};
  const Expr *top = expr_bound(arena, binder_new(arena, "top"));
  const Expr *greatest = expr_call(arena, counting_cite_greatest(script, &reasons, is_by_index),
                                   (const Expr *[]){set, ranking});
  const Expr *is_above =
      expr_binding(arena, EXPR_FORALL, ranking->binder, set,
                   expr_binary(arena, EXPR_LE, key, put(arena, top, ranking->binder, key)));
  const Expr *claim = script_implication(
      script, has_member(arena, set),
      expr_binding(
          arena, EXPR_EXISTS, top->binder, set,
          expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_EQ, top, greatest), is_above)));
  if (is_by_index) // a prover would not think of this
    claim = script_implication(script, expr_binary(arena, EXPR_SUBSETEQ, set, set->args[0]), claim);
  const char *label = case_begin(step);
  script_show(script, claim);
  case_conclude(step, &reasons, &(ExprList){&claim, 1, 1});
  return label;
}

static const Expr *can_choose(Arena *arena, const Expr *choice) {
  return expr_binding(arena, EXPR_EXISTS, choice->binder, choice->args[0], choice->args[1]);
}

// States that there is something to choose if the ranking's set has a member. Returns the label.
static const char *state_existence(Case *step, const Expr *choice, const Expr *ranking,
                                   bool is_by_index) {
  Script *script = step->script;
  Reasons reasons = {.is_without_meeting = true};
  script_cite(script, &reasons, state_greatest(step, ranking, is_by_index));
  const Expr *claim = flatten(script->flattener, FLAT_GUARD,
                              script_implication(script, has_member(step->arena, ranking->args[0]),
                                                 can_choose(step->arena, choice)));
  const char *label = case_begin(step);
  script_show(script, claim);
  case_conclude(step, &reasons, &(ExprList){&claim, 1, 1});
  return label;
}

// Starts the statement for any arguments, unless the call's own are fixed here. Returns the call.
static const Expr *assume_arguments(Case *step, const Expr *call) {
  Script *script = step->script;
  if (case_is_closed(step, call))
    return call;
  BinderList names = {0};
  ExprList arguments = {0};
  for (size_t i = 0; i < call->count; i++) {
    vec_push(step->arena, &names, script_declare(script, call->definition->params.items[i]->name));
    vec_push(step->arena, &arguments, expr_bound(step->arena, names.items[i]));
  }
  script_say(script, "ASSUME ");
  script_names(script, "NEW ", &names);
  script_say(script, "\n%*sPROVE  ", (int)(2 * step->level + 2), "");
  return expr_call(step->arena, call->definition, arguments.items);
}

// The call occurs once, as Z3 would take each copy of its CHOOSE for a different value.
static void state_choice(Case *step, const Expr *call) {
  Arena *arena = step->arena;
  Script *script = step->script;
  size_t depth = script->scope.count;
  script_unnamed_step(script, step->level);
  call = assume_arguments(step, call);
  const Expr *choice = expr_unfold(arena, call), *value = expr_bound(arena, binder_new(arena, "c"));
  const Expr *by_index = ranking_by_index(arena, choice);
  const Expr *ranking = by_index ? by_index : ranking_by_key(arena, choice);
  const Expr *fits =
      expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_IN, value, choice->args[0]),
                  put(arena, value, choice->binder, choice->args[1]));
  const Expr *fact = flatten(
      script->flattener, FLAT_GUARD,
      script_implication(
          script, ranking ? has_member(arena, ranking->args[0]) : can_choose(arena, choice), fits));
  const Expr *claim =
      expr_binding(arena, EXPR_FORALL, value->binder, NULL,
                   script_implication(script, expr_binary(arena, EXPR_EQ, value, call), fact));
  script_show(script, claim);
  Reasons reasons = {.is_without_meeting = true};
  Case below = *step;
  if (ranking) {
    below.level++;
    below.step_count = 0;
    script_say(script, "\n");
    script_cite(script, &reasons, state_existence(&below, choice, ranking, by_index != NULL));
    script_step(script, below.level, 0);
  }
  script_open(script, &reasons, call->definition);
  script_unfold_shown(script, &reasons, choice);
  case_conclude(&below, &reasons, &(ExprList){&claim, 1, 1});
  vec_push(arena, &step->stated, (Fact){fact, NULL});
  script->scope.count = depth;
}

typedef struct {
  const Case *step;
  ExprList calls;
} Choices;

// One whose arguments vary stands for all such calls of its operator.
static bool find_choice(void *context, const Expr *expr) {
  Choices *choices = context;
  const Case *step = choices->step;
  bool is_new = flat_is_choice(step->script->flattener, expr) && flat_applies(expr);
  for (size_t i = 0; is_new && i < choices->calls.count; i++)
    is_new = choices->calls.items[i]->definition != expr->definition ||
             case_is_closed(step, choices->calls.items[i]);
  if (is_new)
    expr_list_add(step->arena, &choices->calls, expr);
  return true;
}

void case_state_choices(Case *step, const Expr *flat) {
  Choices choices = {.step = step};
  expr_visit(flat, find_choice, &choices);
  for (size_t i = 0; i < choices.calls.count; i++)
    state_choice(step, choices.calls.items[i]);
}

static const Expr *fold_choice(void *context, const Expr *expr) {
  const Choices *choices = context;
  Arena *arena = choices->step->arena;
  for (size_t i = 0; expr->kind == EXPR_CHOOSE && i < choices->calls.count; i++)
    if (expr_equal(expr_inline(arena, choices->calls.items[i]), expr_inline(arena, expr)))
      return choices->calls.items[i];
  return NULL;
}

const Expr *case_fold_choices(const Case *step, const Expr *formula, const Expr *action) {
  Choices choices = {.step = step};
  if (expr_find_kind(formula, EXPR_CHOOSE))
    expr_visit(flatten(step->script->flattener, FLAT_TERM, action), find_choice, &choices);
  return expr_rewrite(step->arena, formula, fold_choice, &choices);
}
