// Only updates of the form `x' = [x EXCEPT ![s] = e]` are recorded. Any others leave the history
// incomplete, which may cost a proof.
#include "search/bridge/rounds.h"

#include <ctype.h>

#include "kernel/compose/lift.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/bridge/draft.h"
#include "search/bridge/to_plan.h"
#include "search/shape/shape.h"
#include "search/split/split.h"

enum {
  MOST_LABELS = 4
};

typedef struct {
  const Expr *node, *value; // NULL if there is no such update
} Update;

// An action, with the arguments that the plan gives it so far.
typedef struct {
  Action action;
  const Expr *round; // that its node is in afterwards, over those arguments; NULL until needed
  const Expr *node;
} Recorded;

typedef struct {
  const Work *work;
  const Typing *typing;
  const System *spec;
  Plan *plan;
  Namer namer;
  const Variable *round;
  Recorded *actions;
} Recorder;

static Update update_of(Arena *arena, const Action *action, const Variable *variable) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, action->body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *equation = expr_expose(arena, conjuncts.items[i]);
    if (equation->kind != EXPR_EQ || equation->args[0]->kind != EXPR_PRIME ||
        !expr_equal(equation->args[0]->args[0], expr_variable(arena, variable)))
      continue;
    const Expr *change = expr_inline(arena, equation->args[1]);
    if (change->kind != EXPR_EXCEPT || change->args[1]->kind != EXPR_BOUND ||
        !expr_equal(change->args[0], equation->args[0]->args[0]))
      continue;
    const Expr *old = expr_binary(arena, EXPR_APPLY, change->args[0], change->args[1]);
    return (Update){change->args[1], change->binder ? expr_substitute(arena, change->args[2],
                                                                      &change->binder, &old, 1)
                                                    : change->args[2]};
  }
  return (Update){0};
}

static const Shape *shape_by_node(const Recorder *recorder, const Variable *variable) {
  const Shape *shape =
      shape_of_type(recorder->work->arena, typing_variable(recorder->typing, variable));
  return shape->domain && shape->key->carriers.count == 1 && shape_is_scalar(shape->value) ? shape
                                                                                           : NULL;
}

// Some action adds 1 to a node's number, and none sets it to a constant.
static bool counts_rounds(const Recorder *recorder, const Variable *variable) {
  Arena *arena = recorder->work->arena;
  bool counts = false;
  for (size_t i = 0; i < recorder->spec->actions.count && shape_by_node(recorder, variable); i++) {
    Update update = update_of(arena, &recorder->spec->actions.items[i], variable);
    if (!update.node)
      continue;
    if (update.value->kind == EXPR_DATUM)
      return false;
    const Expr *old = expr_binary(arena, EXPR_APPLY, expr_variable(arena, variable), update.node);
    counts |= expr_equal(update.value, expr_binary(arena, EXPR_ADD, old, expr_integer(arena, 1)));
  }
  return counts;
}

// NULL if the action's round is that of another node.
static const Expr *round_after(Recorder *recorder, Recorded *own, const Expr *node) {
  Arena *arena = recorder->work->arena;
  if (own->round)
    return expr_equal(own->node, node) ? own->round : NULL;
  Update update = update_of(arena, &own->action, recorder->round);
  if (update.node && (!expr_equal(update.node, node) || expr_level(update.value) > LEVEL_STATE))
    return NULL;
  own->node = node;
  own->round = update.node
                   ? update.value
                   : expr_binary(arena, EXPR_APPLY, expr_variable(arena, recorder->round), node);
  if (own->round->kind == EXPR_BOUND)
    return own->round;
  PlanLift lift = {.action = {own->action.name, own->action.span}};
  for (size_t i = 0; i < own->action.params.count; i++)
    vec_push(arena, &lift.params, own->action.params.items[i].binder);
  Namer namer = recorder->namer;
  namer.taken = (StringList){0};
  for (size_t i = 0; i < lift.params.count; i++)
    vec_push(arena, &namer.taken, lift.params.items[i]->name);
  vec_push(arena, &lift.lifted, binder_new(arena, namer_take(&namer, "round")));
  vec_push(arena, &lift.values, own->round);
  vec_push(arena, &lift.is_choice, false);
  vec_push(arena, &recorder->plan->lifts, lift);
  return own->round = expr_bound(arena, lift.lifted.items[0]);
}

// Of an argument, or of a field of one; NULL for any other value.
static const Expr *has_value(Arena *arena, const Expr *value, const Expr *member) {
  const Expr *same = expr_binary(arena, EXPR_EQ, member, value);
  if (value->kind != EXPR_APPLY || value->args[0]->kind != EXPR_BOUND ||
      value->args[1]->kind != EXPR_DATUM)
    return value->kind == EXPR_BOUND ? same : NULL;
  const Expr *fields = expr_unary(arena, EXPR_DOMAIN, value->args[0]);
  return expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_IN, value->args[1], fields), same);
}

// The pattern has the fluent's own node and round, and binds the arguments that `test` reads.
static FluentRule rule_for(Arena *arena, const Recorded *own, const PlanFluent *fluent,
                           const Expr *test) {
  FluentRule rule = {.action = {own->action.name, own->action.span}};
  const Expr *node = expr_bound(arena, fluent->params.items[0].binder);
  const Expr *round = expr_bound(arena, vec_last(&fluent->params).binder);
  test = test ? expr_substitute(arena, test, &own->node->binder, &node, 1) : NULL;
  bool is_lifted = true;
  for (size_t i = 0; i < own->action.params.count; i++) {
    const Binder *param = own->action.params.items[i].binder;
    is_lifted &= param != own->round->binder;
    vec_push(arena, &rule.pattern,
             ((PatternItem){param == own->node->binder    ? node
                            : param == own->round->binder ? round
                                                          : NULL,
                            test && expr_mentions_binder(test, param) ? param : NULL}));
  }
  if (is_lifted)
    vec_push(arena, &rule.pattern, (PatternItem){.equals = round});
  const Expr *before = expr_variable(arena, fluent->variable);
  for (size_t i = 0; i < fluent->params.count; i++)
    before =
        expr_binary(arena, EXPR_APPLY, before, expr_bound(arena, fluent->params.items[i].binder));
  rule.value = test ? expr_binary(arena, EXPR_OR, before, test) : expr_boolean(arena, true);
  return rule;
}

static void add_param(Recorder *recorder, PlanFluent *fluent, const char *name, const Expr *set) {
  Namer namer = recorder->namer;
  namer.taken = (StringList){0};
  vec_push(recorder->work->arena, &fluent->params,
           ((ActionParam){binder_new(recorder->work->arena, namer_take(&namer, name)), set}));
}

// That the variable has had this label in a round; with no label, which member it has had.
static void record(Recorder *recorder, const Variable *variable, const Datum *label) {
  Arena *arena = recorder->work->arena;
  const Shape *shape = shape_by_node(recorder, variable);
  Variable *own = NEW(arena, Variable);
  PlanFluent fluent = {.variable = own};
  add_param(recorder, &fluent, "node", shape->domain);
  if (!label)
    add_param(recorder, &fluent, "value",
              typing_scope(recorder->typing)->carriers.items[shape->value->carriers.items[0]].set);
  add_param(recorder, &fluent, "round", expr_nullary(arena, EXPR_NAT));
  const Expr *member = expr_bound(arena, fluent.params.items[1].binder);
  for (size_t i = 0; i < recorder->spec->actions.count; i++) {
    Update update = update_of(arena, &recorder->actions[i].action, variable);
    const Expr *test = update.node && !label ? has_value(arena, update.value, member) : NULL;
    bool sets = update.node && label && expr_equal(update.value, expr_datum(arena, label));
    if ((test || sets) && round_after(recorder, &recorder->actions[i], update.node))
      vec_push(arena, &fluent.rules, rule_for(arena, &recorder->actions[i], &fluent, test));
  }
  // A label that many actions give, such as that of a node at rest, tells little.
  if (!fluent.rules.count || (label && fluent.rules.count > 1))
    return;
  char *name = arena_printf(arena, label ? "was%s" : "had%s", label ? label->name : variable->name);
  name[3] = (char)toupper((unsigned char)name[3]);
  *own = (Variable){.name = namer_take(&recorder->namer, is_identifier(name) ? name : "was"),
                    .is_fluent = true,
                    .fluent_arity = fluent.params.count};
  vec_push(arena, &recorder->plan->fluents, fluent);
}

static void record_beside(Recorder *recorder, const VariableList *variables) {
  const Shape *rounds = shape_by_node(recorder, recorder->round);
  for (size_t i = 0; i < variables->count; i++) {
    const Shape *shape = shape_by_node(recorder, variables->items[i]);
    if (!shape || !shapes_share_carrier(shape->key, rounds->key))
      continue;
    const DatumList *labels = &shape->value->literals;
    if (shape->value->carriers.count)
      record(recorder, variables->items[i], NULL);
    for (size_t k = 0; !shape->value->carriers.count && k < labels->count && k < MOST_LABELS; k++)
      if (labels->items[k]->kind == DATUM_STRING)
        record(recorder, variables->items[i], labels->items[k]);
  }
}

static bool owns(const Contract *contract, const VariableList *variables) {
  for (size_t i = 0; i < variables->count; i++)
    if (!variable_list_has(&contract->variables, variables->items[i]))
      return false;
  return true;
}

static void add_using(Arena *arena, Plan *plan, const Composition *composition,
                      const VariableList *recorded) {
  for (size_t i = 0; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    PlanContract *own =
        &plan->contracts.items[contract->declaration - composition->plan->contracts.items];
    VariableList history = {0};
    vec_append(arena, &history, &own->history);
    for (size_t k = composition->plan->fluents.count;
         k < plan->fluents.count && !contract->by && owns(contract, recorded); k++)
      vec_push(arena, &history, plan->fluents.items[k].variable);
    own->history = history;
  }
}

// The first contract with no BY and a variable that counts rounds, which it leaves in the recorder.
static const Contract *find_rounds(Recorder *recorder, const Composition *composition) {
  for (size_t i = 0; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    for (size_t k = 0; k < contract->variables.count && !contract->by; k++)
      if (counts_rounds(recorder, recorder->round = contract->variables.items[k]))
        return contract;
  }
  return NULL;
}

Plan *rounds_recorded(const Work *work, const Typing *typing, const Composition *composition) {
  Arena *arena = work->arena;
  const Model *model = typing_scope(typing)->model;
  const Plan *written = composition->plan;
  Recorder recorder = {work, typing, model->system, draft_copy_parts(arena, written),
                       .namer = {.arena = arena, .model = model, .plan = written}};
  const Contract *contract = model->system ? find_rounds(&recorder, composition) : NULL;
  if (!contract)
    return NULL;
  Plan *plan = recorder.plan;
  plan->lifts.capacity = 0;
  plan->lifts.count = 0;
  vec_append(arena, &plan->lifts, &written->lifts);
  vec_append(arena, &plan->contracts, &written->contracts);
  recorder.actions = NEW_ARRAY(arena, Recorded, model->system->actions.count);
  for (size_t i = 0; i < model->system->actions.count; i++) {
    LiftedAction lifted;
    if (!lift_action(work, written, &model->system->actions.items[i], &lifted))
      return NULL;
    recorder.actions[i].action = lifted.action;
  }
  record_beside(&recorder, &contract->variables);
  if (plan->fluents.count == written->fluents.count)
    return NULL;
  split_pad_patterns(arena, written, plan);
  add_using(arena, plan, composition, &contract->variables);
  return plan;
}
