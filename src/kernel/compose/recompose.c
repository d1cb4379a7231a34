#include "kernel/compose/recompose.h"

#include "kernel/compose/reunite.h"
#include "kernel/compose/selection.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static void add_clauses(Arena *arena, const Expr *formula, ExprList *clauses);

static bool has_clauses(const ExprList *clauses, const ExprList *others) {
  for (size_t i = 0; i < others->count; i++)
    if (!expr_list_has(clauses, others->items[i]))
      return false;
  return true;
}

static void add_unchanged(Arena *arena, const Expr *operand, ExprList *clauses) {
  if (operand->kind != EXPR_TUPLE)
    vec_push(arena, clauses, expr_unary(arena, EXPR_UNCHANGED, operand));
  for (size_t i = 0; operand->kind == EXPR_TUPLE && i < operand->count; i++)
    add_unchanged(arena, operand->args[i], clauses);
}

static bool is_arm(const Expr *formula, size_t position) {
  if (formula->kind == EXPR_CASE)
    return position % 2 || position == formula->count - 1;
  return position || formula->kind == EXPR_OR;
}

// The formula with TRUE in every arm.
static Expr *emptied(Arena *arena, const Expr *formula) {
  Expr *empty = expr_new(arena, formula->kind, formula->args, formula->count);
  empty->binder = formula->binder;
  for (size_t i = 0; i < formula->count; i++)
    if (is_arm(formula, i))
      empty->args[i] = expr_boolean(arena, true);
  return empty;
}

// The clauses that hold whichever arm is taken.
static ExprList common_clauses(Arena *arena, const Expr *formula, const ExprList *arms) {
  ExprList common = {0};
  const ExprList *last = &arms[formula->count - 1];
  bool may_take_none = formula->kind == EXPR_FORALL || formula->kind == EXPR_IMPLIES;
  for (size_t i = 0; !may_take_none && i < last->count; i++) {
    bool is_common = !formula->binder || !expr_mentions_binder(last->items[i], formula->binder);
    for (size_t j = 0; j < formula->count; j++)
      is_common = is_common && (!is_arm(formula, j) || expr_list_has(&arms[j], last->items[i]));
    if (is_common)
      vec_push(arena, &common, last->items[i]);
  }
  return common;
}

// A choice of arms stays one clause; any other formula gives one for each clause of each arm.
static void add_arms(Arena *arena, const Expr *formula, ExprList *clauses) {
  ExprList *arms = NEW_ARRAY(arena, ExprList, formula->count);
  for (size_t i = 0; i < formula->count; i++)
    if (is_arm(formula, i))
      add_clauses(arena, formula->args[i], &arms[i]);
  ExprList common = common_clauses(arena, formula, arms);
  vec_append(arena, clauses, &common);
  bool is_choice = formula->kind == EXPR_OR || formula->kind == EXPR_EXISTS;
  Expr *choice = emptied(arena, formula);
  for (size_t i = 0; i < formula->count; i++) {
    ExprList rest = {0};
    for (size_t j = 0; j < arms[i].count; j++)
      if (!expr_list_has(&common, arms[i].items[j]))
        vec_push(arena, &rest, arms[i].items[j]);
    if (is_choice && rest.count)
      choice->args[i] = expr_junction(arena, EXPR_AND, &rest);
    for (size_t j = 0; !is_choice && j < rest.count; j++) {
      Expr *clause = emptied(arena, formula);
      clause->args[i] = rest.items[j];
      vec_push(arena, clauses, clause);
    }
  }
  if (is_choice)
    vec_push(arena, clauses, choice);
}

// Appends clauses whose conjunction is the inlined formula.
static void add_clauses(Arena *arena, const Expr *formula, ExprList *clauses) {
  switch (formula->kind) {
  case EXPR_AND:
    for (size_t i = 0; i < formula->count; i++)
      add_clauses(arena, formula->args[i], clauses);
    break;
  case EXPR_UNCHANGED: add_unchanged(arena, formula->args[0], clauses); break;
  case EXPR_OR:
  case EXPR_IF:
  case EXPR_CASE:
  case EXPR_IMPLIES:
  case EXPR_FORALL:
  case EXPR_EXISTS: add_arms(arena, formula, clauses); break;
  default:
    if (formula->kind == EXPR_EQ &&
        expr_equal(formula->args[0], expr_unary(arena, EXPR_PRIME, formula->args[1])))
      add_unchanged(arena, formula->args[1], clauses);
    else if (!expr_is_boolean(formula, true))
      vec_push(arena, clauses, formula);
  }
}

static const Expr *membership(Arena *arena, const Binder *binder, const Expr *set) {
  return expr_binary(arena, EXPR_IN, expr_bound(arena, binder), set);
}

// An action as a formula over its parameters. One that can have only one value is replaced by it.
typedef struct {
  ExprList clauses;
  BinderList fixed;
  ExprList values;
  BinderList free; // the parameters after the first `shared` that are not fixed
} Step;

static const Expr *with_values(Arena *arena, const Step *step, const Expr *expr) {
  return expr_substitute(arena, expr_inline(arena, expr), step->fixed.items, step->values.items,
                         step->fixed.count);
}

static void add_param(Arena *arena, const ActionParam *param, bool is_shared, Step *step) {
  const Expr *set = param->domain ? with_values(arena, step, param->domain) : NULL;
  if (set && set->kind == EXPR_IF && set->args[2]->kind == EXPR_SET && !set->args[2]->count) {
    add_clauses(arena, set->args[0], &step->clauses);
    set = set->args[1];
  }
  if (!is_shared && set && set->kind == EXPR_SET && set->count == 1) {
    vec_push(arena, &step->fixed, param->binder);
    vec_push(arena, &step->values, set->args[0]);
    return;
  }
  if (set)
    vec_push(arena, &step->clauses, membership(arena, param->binder, set));
  if (!is_shared)
    vec_push(arena, &step->free, param->binder);
}

static Step step_of(Arena *arena, const Action *action, size_t shared) {
  Step step = {0};
  for (size_t i = 0; i < action->params.count; i++)
    add_param(arena, &action->params.items[i], i < shared, &step);
  add_clauses(arena, with_values(arena, &step, action->body), &step.clauses);
  return step;
}

// Names the witness of an \E of the spec that the other step has made a parameter.
static void name_witness(Arena *arena, Step *spec, const Step *other, const Binder *param) {
  const Expr *name = expr_bound(arena, param);
  for (size_t i = 0; i < spec->clauses.count; i++) {
    const Expr *clause = spec->clauses.items[i];
    if (clause->kind != EXPR_EXISTS || !clause->args[0] || expr_list_has(&other->clauses, clause) ||
        !expr_list_has(&other->clauses, membership(arena, param, clause->args[0])))
      continue;
    spec->clauses.items[i] = membership(arena, param, clause->args[0]);
    add_clauses(arena, expr_substitute(arena, clause->args[1], &clause->binder, &name, 1),
                &spec->clauses);
    return;
  }
}

static bool are_equal(const ExprList *left, const ExprList *right) {
  return has_clauses(left, right) && has_clauses(right, left);
}

static bool is_same_step(Arena *arena, const Action *written, const Action *joint) {
  Step spec = step_of(arena, written, written->params.count);
  Step parts = step_of(arena, joint, written->params.count);
  for (size_t i = 0; i < parts.free.count; i++)
    name_witness(arena, &spec, &parts, parts.free.items[i]);
  return are_equal(&spec.clauses, &parts.clauses);
}

static bool is_same_init(Arena *arena, const System *spec, const System *joint) {
  return is_same_step(arena, &(Action){.body = spec->init}, &(Action){.body = joint->init});
}

// An action that is in no alphabet must change nothing.
static bool is_idle(Arena *arena, const System *spec, const Action *action) {
  ExprList kept = {0};
  add_clauses(arena, join_unchanged(arena, &spec->variables), &kept);
  Step step = step_of(arena, action, action->params.count);
  return has_clauses(&step.clauses, &kept);
}

// The clauses of `wanted` that `given` lacks. The two have the same parameters.
static const Expr *missing_clauses(Arena *arena, const Action *given, const Action *wanted,
                                   size_t shared) {
  ExprList known = step_of(arena, given, shared).clauses;
  ExprList clauses = step_of(arena, wanted, shared).clauses;
  ExprList missing = {0};
  for (size_t i = 0; i < clauses.count; i++)
    if (!expr_list_has(&known, clauses.items[i]))
      vec_push(arena, &missing, clauses.items[i]);
  return expr_junction(arena, EXPR_AND, &missing);
}

// Leaves the solver just the clauses that the parting has reworded: the others need not be defined
// in every state.
static void require_clauses(Arena *arena, Composition *composition, const char *subject,
                            const System *given, const System *wanted) {
  System *open = NEW_ARRAY(arena, System, 2);
  open[0] = open[1] = (System){given->name, given->variables, .init = given->init};
  open[1].init =
      missing_clauses(arena, &(Action){.body = given->init}, &(Action){.body = wanted->init}, 0);
  for (size_t i = 0; i < wanted->actions.count; i++) {
    Action rest = wanted->actions.items[i];
    const Action *action = system_action(given, rest.name);
    size_t shared = system_action(composition->parts->written, rest.name)->params.count;
    rest.body = action ? missing_clauses(arena, action, &rest, shared) : NULL;
    if (!action || expr_is_boolean(rest.body, true))
      continue;
    vec_push(arena, &open[0].actions, *action);
    vec_push(arena, &open[1].actions, rest);
  }
  vec_push(arena, &composition->side_conditions,
           (SideCondition){SIDE_CONDITION_ENSURES, composition->plan->span, subject, &open[0],
                           &open[1], NULL});
}

static void add_differences(Arena *arena, const ExprList *tags, const ExprList *others,
                            ExprList *differences) {
  for (size_t i = 0; i < tags->count; i++)
    for (size_t j = 0; j < others->count; j++)
      if (tags->items[i]->kind != EXPR_DATUM || others->items[j]->kind != EXPR_DATUM)
        vec_push(arena, differences, expr_binary(arena, EXPR_NE, tags->items[i], others->items[j]));
}

// Tags that are spelt differently may be equal. Then the views overlap, and although their union is
// right, one owner's step changes the other's view.
static void require_distinct_tags(Arena *arena, Composition *composition, const Parting *parting) {
  ExprList differences = {0};
  for (size_t i = 0; i < parting->portions.count; i++)
    for (size_t j = 0; j < i; j++)
      add_differences(arena, &parting->portions.items[j].labels, &parting->portions.items[i].labels,
                      &differences);
  if (!differences.count)
    return;
  const char *name = parting->variable->name;
  System *open = NEW_ARRAY(arena, System, 2);
  open[0] = (System){name, .init = expr_boolean(arena, true)};
  open[1] = (System){name, .init = expr_junction(arena, EXPR_AND, &differences)};
  vec_push(arena, &composition->side_conditions,
           (SideCondition){SIDE_CONDITION_DISTINCT_TAGS, composition->plan->span, name, &open[0],
                           &open[1], NULL});
}

void recompose_check(Arena *arena, Composition *composition) {
  const System *spec = composition->parts->written;
  const PartingList *partings = &composition->parts->owners.partings;
  bool is_parted = partings->count > 0;
  for (size_t i = 0; i < partings->count; i++)
    require_distinct_tags(arena, composition, &partings->items[i]);
  SystemList systems = {0};
  for (size_t i = 0; i < composition->components.count; i++)
    if (!composition->components.items[i].declaration->is_bridge)
      vec_push(arena, &systems,
               is_parted ? selection_over_stand_ins(arena, composition, i)
                         : composition->components.items[i].system);
  const System *joint =
      reunite_system(arena, partings, join_systems(arena, spec->name, &systems), spec);
  if (is_parted) {
    require_clauses(arena, composition, "the spec", composition->parts->lifted, joint);
    require_clauses(arena, composition, "the composition of the components", joint,
                    composition->parts->lifted);
  }
  System *open = NEW_ARRAY(arena, System, 2);
  open[0] = (System){spec->name, spec->variables, .init = is_parted ? spec->init : joint->init};
  open[1] = (System){spec->name, spec->variables, .init = spec->init};
  for (size_t i = 0; i < spec->actions.count; i++) {
    const Action *written = &spec->actions.items[i];
    const Action *action = system_action(joint, written->name);
    if (action ? is_parted || is_same_step(arena, written, action) : is_idle(arena, spec, written))
      continue;
    if (action)
      vec_push(arena, &open[0].actions, *action);
    vec_push(arena, &open[1].actions, *written);
  }
  if (open[1].actions.count || !is_same_init(arena, spec, &open[0]))
    vec_push(arena, &composition->side_conditions,
             (SideCondition){SIDE_CONDITION_SAME_SYSTEM, composition->plan->span,
                             "the composition of the components", &open[0], &open[1], NULL});
}
