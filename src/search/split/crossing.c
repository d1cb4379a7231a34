#include "search/split/crossing.h"

#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/split/liftable_values.h"
#include "search/split/naming.h"

// One action on its way to being cut.
typedef struct {
  Uncrossing *context;
  const ExprList *init;
  const Action *written;
  const LiftedAction *lifted; // over the stand-ins
} Mending;

static bool relift(Mending *mending) {
  const Work *work = mending->context->work;
  LiftedAction *lifted = NEW(work->arena, LiftedAction);
  if (budget_spent(work->budget) ||
      !lift_action(work, mending->context->plan, mending->written, lifted))
    return false;
  mending->lifted = partings_action(work->arena, &mending->context->owners->partings, lifted);
  return true;
}

// The line that the plan gains for the action.
static PlanLift *line_for(const Mending *mending) {
  Arena *arena = mending->context->work->arena;
  Plan *plan = mending->context->plan;
  const Action *action = &mending->lifted->action;
  for (size_t i = mending->context->first_new_lift; i < plan->lifts.count; i++)
    if (strcmp(plan->lifts.items[i].action.name, action->name) == 0)
      return &plan->lifts.items[i];
  PlanLift lift = {.action = {action->name, action->span}};
  for (size_t i = 0; i < action->params.count; i++)
    vec_push(arena, &lift.params, action->params.items[i].binder);
  vec_push(arena, &plan->lifts, lift);
  return &vec_last(&plan->lifts);
}

static void add_argument(Mending *mending, const char *wish, const Expr *source, bool is_choice) {
  const Uncrossing *context = mending->context;
  Arena *arena = context->work->arena;
  PlanLift *lift = line_for(mending);
  StringList names = {0};
  for (size_t i = 0; i < lift->params.count; i++)
    vec_push(arena, &names, lift->params.items[i]->name);
  for (size_t i = 0; i < lift->lifted.count; i++)
    vec_push(arena, &names, lift->lifted.items[i]->name);
  const char *name = naming_argument(arena, context->model, context->plan, &names, wish);
  vec_push(arena, &lift->lifted, binder_new(arena, name));
  vec_push(arena, &lift->values, partings_restore(arena, &context->owners->partings, source));
  vec_push(arena, &lift->is_choice, is_choice);
}

// Skips those that follow from the arguments so far, and says whether any was new.
static bool add_values(Mending *mending, const ExprList *values) {
  Arena *arena = mending->context->work->arena;
  bool is_any_new = false;
  for (size_t i = 0; i < values->count; i++) {
    const Expr *source = lift_restore(arena, mending->lifted, values->items[i]);
    const Expr *rest = lift_replace(arena, mending->lifted, mending->lifted->lifted.count, source);
    if (owner_of_expr(mending->context->owners, rest) == OWNER_NONE)
      continue;
    add_argument(mending, naming_value(arena, mending->written, source), values->items[i], false);
    is_any_new = true;
  }
  return is_any_new;
}

static ValueSearch value_search(const Mending *mending, bool allows_formulas,
                                bool allows_composite) {
  return (ValueSearch){mending->context->work,   mending->context->work->arena,
                       mending->context->owners, mending->init,
                       &mending->lifted->action, allows_formulas,
                       allows_composite};
}

static bool lift_values(Mending *mending, const Expr *part, bool allows_composite) {
  bool allows_formulas = mending->context->is_lenient || expr_level(part) > LEVEL_STATE;
  ValueSearch search = value_search(mending, allows_formulas, allows_composite);
  ExprList values = values_that_cross(&search, part);
  return add_values(mending, &values);
}

static bool lift_witness(Mending *mending, const Expr *conjunct) {
  if (conjunct->kind != EXPR_EXISTS || !conjunct->args[0] ||
      expr_level(conjunct->args[0]) > LEVEL_STATE)
    return false;
  add_argument(mending, conjunct->binder->name, conjunct->args[0], true);
  return true;
}

static bool lift_branch(Mending *mending, const Expr *conjunct) {
  if (conjunct->kind != EXPR_OR)
    return false;
  Arena *arena = mending->context->work->arena;
  ExprList labels = {0};
  for (size_t i = 0; i < conjunct->count; i++)
    vec_push(arena, &labels, expr_string(arena, arena_printf(arena, "case%zu", i + 1)));
  add_argument(mending, "branch", expr_new(arena, EXPR_SET, labels.items, labels.count), true);
  return true;
}

// Adds the most promising lifts for a crossing, and says whether there are any.
static bool mend(Mending *mending, const Crossing *crossing) {
  bool is_lenient = mending->context->is_lenient;
  if (!crossing->conjunct ||
      mending->lifted->lifted.count >= TUNED_COUNT(mending->context->work, SPLIT_LIFTS))
    return false;
  const Expr *conjunct = expr_expose(mending->context->work->arena, crossing->conjunct);
  bool is_step = expr_level(conjunct) > LEVEL_STATE;
  return (is_step && lift_witness(mending, conjunct)) ||
         lift_values(mending, crossing->part, false) || lift_witness(mending, conjunct) ||
         ((is_step || is_lenient) && lift_branch(mending, conjunct)) ||
         (is_lenient && lift_values(mending, crossing->part, true));
}

// An update leaves no doubt about who needs the value, and the guards can often use the same one.
static const LiftedAction *with_updates_first(Arena *arena, const LiftedAction *action) {
  ExprList conjuncts = {0};
  ExprList updates = {0};
  ExprList guards = {0};
  expr_conjuncts(arena, action->action.body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    ExprList *list = expr_level(conjuncts.items[i]) > LEVEL_STATE ? &updates : &guards;
    vec_push(arena, list, conjuncts.items[i]);
  }
  vec_append(arena, &updates, &guards);
  LiftedAction *reordered = arena_copy(arena, action, sizeof *action);
  reordered->action.body = expr_junction(arena, EXPR_AND, &updates);
  return reordered;
}

static bool resolve_action(Mending *mending, CutAction *cut) {
  Uncrossing *context = mending->context;
  Arena *arena = context->work->arena;
  Crossing crossing;
  while (relift(mending)) {
    if (cut_action(arena, context->owners, with_updates_first(arena, mending->lifted), cut,
                   &crossing))
      return true;
    if (!mend(mending, &crossing)) {
      context->crossing = crossing;
      context->crossed = mending->lifted;
      return false;
    }
    vec_push(arena, &context->mended, crossing_span(&crossing));
  }
  return false;
}

static bool is_shared(const Uncrossing *context, const CutAction *cut) {
  size_t count = 0;
  for (size_t i = 0; i < context->owners->count; i++)
    count += cut_involves(cut, context->owners, i);
  return count > 1;
}

// The variables that lifted values are copied from.
static VariableList value_origins(const Uncrossing *context) {
  VariableList origins = {0};
  for (size_t i = 0; i < context->cuts.count; i++) {
    const LiftedAction *action = context->cuts.items[i].lifted;
    for (size_t j = 0; j < action->lifted.count; j++) {
      const LiftedParam *param = &action->lifted.items[j];
      const Variable *origin = param->is_choice ? NULL : value_origin(param->source);
      if (origin && !variable_list_has(&origins, origin))
        vec_push(context->work->arena, &origins, origin);
    }
  }
  return origins;
}

// A bridge can say little about a lifted value unless it also sees where that value comes from, so
// the shared actions show what they store in its variable.
static bool expose_origins(Uncrossing *context, const ExprList *init) {
  VariableList origins = value_origins(context);
  for (size_t i = 0; i < context->cuts.count; i++)
    for (size_t j = 0; j < origins.count && is_shared(context, &context->cuts.items[i]); j++) {
      Mending mending = {context, init, &context->model->system->actions.items[i], NULL};
      if (!relift(&mending))
        return false;
      ValueSearch search = value_search(&mending, false, false);
      ExprList values = values_stored(&search, origins.items[j]);
      add_values(&mending, &values);
    }
  return true;
}

bool crossing_resolve(Uncrossing *uncrossing) {
  Arena *arena = uncrossing->work->arena;
  const System *spec = uncrossing->model->system;
  uncrossing->first_new_lift = uncrossing->plan->lifts.count;
  const Expr *start = partings_init(arena, &uncrossing->owners->partings, spec->init);
  if (!cut_formula(arena, uncrossing->owners, start, &(PieceList){0}, &uncrossing->crossing))
    return false;
  ExprList init = {0};
  expr_conjuncts(arena, expr_inline(arena, start), &init);
  for (size_t i = 0; i < spec->actions.count; i++) {
    CutAction cut;
    if (!resolve_action(&(Mending){uncrossing, &init, &spec->actions.items[i], NULL}, &cut))
      return false;
    vec_push(arena, &uncrossing->cuts, cut);
  }
  return !uncrossing->mended.count || expose_origins(uncrossing, &init);
}
