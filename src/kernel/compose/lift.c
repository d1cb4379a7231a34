#include "kernel/compose/lift.h"

#include <assert.h>

#include "kernel/compose/join.h"
#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

static bool find_partial(void *context, const Expr *expr) {
  bool *is_partial = context;
  switch (expr->kind) {
  case EXPR_APPLY:
  case EXPR_CHOOSE:
  case EXPR_CASE:
  case EXPR_HEAD:
  case EXPR_TAIL:
  case EXPR_SUB_SEQ:
  case EXPR_DIVIDE:
  case EXPR_MODULO: *is_partial = true; break;
  default: break;
  }
  return !*is_partial;
}

bool lift_is_partial(const Expr *expr) {
  bool is_partial = false;
  expr_visit(expr, find_partial, &is_partial);
  return is_partial;
}

bool lift_is_formula(const Expr *expr) {
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_NOT:
  case EXPR_IMPLIES:
  case EXPR_EQUIV:
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_EQ:
  case EXPR_NE:
  case EXPR_IN:
  case EXPR_NOT_IN:
  case EXPR_SUBSETEQ:
  case EXPR_LT:
  case EXPR_LE:
  case EXPR_GT:
  case EXPR_GE: return true;
  default: return false;
  }
}

const Expr *lift_domain(Arena *arena, const LiftedParam *param, const Expr *source,
                        const ExprList *guards) {
  const Expr *set = param->is_choice ? source : expr_unary(arena, EXPR_SET, source);
  if (!guards->count)
    return set;
  return expr_if(arena, expr_junction(arena, EXPR_AND, guards), set, expr_nullary(arena, EXPR_SET));
}

typedef struct {
  Arena *arena;
  const LiftedParam *params;
  size_t count;
} Replacing;

bool lift_is_kept(const Expr *formula) {
  return formula->kind == EXPR_EQ && formula->args[0]->kind == EXPR_PRIME &&
         expr_equal(formula->args[0]->args[0], formula->args[1]);
}

static const Expr *replace_value(void *context, const Expr *expr) {
  const Replacing *replacing = context;
  if (lift_is_kept(expr))
    return expr;
  // Under these, the same text speaks of another state.
  if (expr->kind == EXPR_PRIME || expr->kind == EXPR_UNCHANGED || expr->kind == EXPR_ENABLED ||
      expr->kind == EXPR_COMPOSE || expr->kind == EXPR_BOX_ACTION ||
      expr->kind == EXPR_ANGLE_ACTION)
    return expr;
  for (size_t i = 0; i < replacing->count; i++) {
    const LiftedParam *param = &replacing->params[i];
    if (!param->is_choice && expr_equal(expr, param->source))
      return expr_bound(replacing->arena, param->binder);
  }
  return NULL;
}

const Expr *lift_replace(Arena *arena, const LiftedAction *action, size_t count, const Expr *expr) {
  assert(count <= action->lifted.count);
  Replacing replacing = {arena, action->lifted.items, count};
  return expr_rewrite(arena, expr_inline(arena, expr), replace_value, &replacing);
}

const Expr *lift_restore(Arena *arena, const LiftedAction *action, const Expr *expr) {
  BinderList names = {0};
  ExprList values = {0};
  for (size_t i = 0; i < action->lifted.count; i++)
    if (!action->lifted.items[i].is_choice) {
      vec_push(arena, &names, action->lifted.items[i].binder);
      vec_push(arena, &values, action->lifted.items[i].source);
    }
  return expr_substitute(arena, expr_inline(arena, expr), names.items, values.items, names.count);
}

typedef struct {
  const Work *work;
  LiftedAction *result;
  ExprList conjuncts; // of the body
  ExprList written;   // beside the lifted parameters: each source as the plan has it
} Lifting;

// Those of the first `count` conjuncts that can be evaluated before parameter `position` is bound.
static ExprList guards_before(const Lifting *lifting, size_t count, size_t position) {
  const Action *action = &lifting->result->action;
  ExprList guards = {0};
  for (size_t i = 0; i < count; i++) {
    const Expr *conjunct = lifting->conjuncts.items[i];
    bool is_usable = expr_level(conjunct) <= LEVEL_STATE;
    for (size_t j = position; is_usable && j < action->params.count; j++)
      is_usable = !expr_mentions_binder(conjunct, action->params.items[j].binder);
    if (is_usable)
      vec_push(lifting->work->arena, &guards, conjunct);
  }
  return guards;
}

// The number of members of a set of distinct literals; 0 for any other set.
static size_t literal_count(const Expr *set) {
  if (set->kind != EXPR_SET)
    return 0;
  for (size_t i = 0; i < set->count; i++) {
    if (set->args[i]->kind != EXPR_DATUM || set->args[i]->datum->kind != set->args[0]->datum->kind)
      return 0;
    for (size_t j = 0; j < i; j++)
      if (expr_equal(set->args[i], set->args[j]))
        return 0;
  }
  return set->count;
}

// How well a conjunct suits a choice: 0 for not at all.
static int suitability(Arena *arena, const LiftedParam *choice, const Expr *conjunct) {
  if (conjunct->kind == EXPR_OR)
    return conjunct->count == literal_count(choice->source);
  if (conjunct->kind != EXPR_EXISTS || !conjunct->args[0] ||
      !expr_equal(expr_inline(arena, conjunct->args[0]), choice->source))
    return 0;
  return strcmp(conjunct->binder->name, choice->binder->name) == 0 ? 3 : 2;
}

// What an \E or a disjunction says once the choice is made.
static const Expr *chosen_part(Arena *arena, const LiftedParam *choice, const Expr *conjunct) {
  const Expr *name = expr_bound(arena, choice->binder);
  if (conjunct->kind == EXPR_EXISTS)
    return expr_substitute(arena, conjunct->args[1], &conjunct->binder, &name, 1);
  const Expr *part = conjunct->args[conjunct->count - 1];
  for (size_t i = conjunct->count - 1; i-- > 0;) {
    const Expr *test = expr_binary(arena, EXPR_EQ, name, choice->source->args[i]);
    Expr *branch = expr_new(arena, EXPR_IF, (const Expr *[]){test, conjunct->args[i], part}, 3);
    branch->span = conjunct->span;
    part = branch;
  }
  return part;
}

static bool open_choice(Lifting *lifting, LiftedParam *choice, Span span) {
  Arena *arena = lifting->work->arena;
  Action *action = &lifting->result->action;
  const Expr *opened = NULL;
  size_t at = 0;
  int best = 0;
  for (size_t i = 0; i < lifting->conjuncts.count; i++) {
    const Expr *conjunct = expr_expose(arena, lifting->conjuncts.items[i]);
    int score = suitability(arena, choice, conjunct);
    if (score > best)
      best = score, at = i, opened = conjunct;
  }
  if (!opened)
    return report_error(lifting->work->diagnostics, FAULT_INPUT, span,
                        "no conjunct of %s is an \\E over %s, or a disjunction with one disjunct "
                        "for each of its literals, so %s has nothing to choose",
                        action->name, expr_text(arena, choice->source, NULL), choice->binder->name);
  if (lift_is_partial(choice->source))
    choice->guards = guards_before(lifting, at, action->params.count);
  ExprList conjuncts = {0};
  for (size_t i = 0; i < lifting->conjuncts.count; i++)
    expr_conjuncts(arena,
                   i == at ? chosen_part(arena, choice, opened) : lifting->conjuncts.items[i],
                   &conjuncts);
  lifting->conjuncts = conjuncts;
  action->body = expr_junction(arena, EXPR_AND, &conjuncts);
  return true;
}

static bool apply_lift(Lifting *lifting, const PlanLift *lift) {
  Arena *arena = lifting->work->arena;
  LiftedAction *result = lifting->result;
  if (lift->params.count != result->action.params.count)
    return report_error(lifting->work->diagnostics, FAULT_INPUT, lift->action.span,
                        "%s has %zu argument%s at this point, not %zu; name each of them",
                        lift->action.name, result->action.params.count,
                        result->action.params.count == 1 ? "" : "s", lift->params.count);
  ExprList arguments = join_arguments(arena, &result->action);
  for (size_t i = 0; i < lift->lifted.count; i++) {
    if (!unfolding_fits(lifting->work->diagnostics, lift->lifted.items[i]->name,
                        lift->values.items[i]))
      return false;
    const Expr *written = expr_substitute(arena, lift->values.items[i], lift->params.items,
                                          arguments.items, arguments.count);
    LiftedParam param = {.binder = lift->lifted.items[i],
                         .is_choice = lift->is_choice.items[i],
                         .source = lift_restore(arena, result, written)};
    if (expr_level(written) > LEVEL_STATE)
      return report_error(lifting->work->diagnostics, FAULT_INPUT, lift->action.span,
                          "%s has a prime or a temporal operator, but an argument is a value of "
                          "the state before the step; write it without primes",
                          param.binder->name);
    if (param.is_choice && !open_choice(lifting, &param, lift->action.span))
      return false;
    vec_push(arena, &result->lifted, param);
    vec_push(arena, &result->action.params, (ActionParam){param.binder, NULL});
    vec_push(arena, &lifting->written, written);
  }
  return true;
}

// The first conjunct that uses the value; if none does, their number.
static size_t first_use(const Lifting *lifting, const LiftedParam *param) {
  Arena *arena = lifting->work->arena;
  Replacing replacing = {arena, param, 1};
  for (size_t i = 0; i < lifting->conjuncts.count; i++) {
    const Expr *conjunct = expr_inline(arena, lifting->conjuncts.items[i]);
    if (expr_mentions_binder(expr_rewrite(arena, conjunct, replace_value, &replacing),
                             param->binder))
      return i;
  }
  return lifting->conjuncts.count;
}

static void set_domains(const Lifting *lifting) {
  LiftedAction *result = lifting->result;
  assert(lifting->written.count == result->lifted.count);
  size_t first = result->action.params.count - result->lifted.count;
  for (size_t i = 0; i < lifting->written.count; i++) {
    LiftedParam *param = &result->lifted.items[i];
    if (!param->is_choice && lift_is_partial(param->source))
      param->guards = guards_before(lifting, first_use(lifting, param), first + i);
    result->action.params.items[first + i].domain =
        lift_domain(lifting->work->arena, param, lifting->written.items[i], &param->guards);
  }
}

bool lift_action(const Work *work, const Plan *plan, const Action *action, LiftedAction *result) {
  *result = (LiftedAction){.action = {action->name, action->span, .body = action->body}};
  vec_append(work->arena, &result->action.params, &action->params);
  Lifting lifting = {.work = work, .result = result};
  for (size_t i = 0; i < plan->lifts.count; i++) {
    if (strcmp(plan->lifts.items[i].action.name, action->name) != 0)
      continue;
    if (!result->lifted.count)
      expr_conjuncts(work->arena, action->body, &lifting.conjuncts);
    if (!apply_lift(&lifting, &plan->lifts.items[i]))
      return false;
  }
  set_domains(&lifting);
  return true;
}
