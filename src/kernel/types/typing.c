// The survey: lowers the system again and again, widening each type until all values fit, then
// splits the integers into classes by use.
#include "kernel/encode/step.h"
#include "kernel/model/inspect.h"

typedef struct {
  Lowering *lowering;
  const System *system;
  Typing *typing;
  Table parameter_types, parameter_layouts; // by Binder
  const char *name;                         // of what is being given its classes
} Survey;

static bool lay_out_grown(Lowering *lowering) {
  bool has_grown = false;
  for (size_t i = 0; i < lowering->holders.count; i++) {
    const Holder *holder = lowering->holders.items[i];
    has_grown |= holder->has_grown;
    if (holder->has_grown)
      lowering_hold(lowering, holder->variable, holder->type);
  }
  return has_grown && !lowering->failure;
}

// Whether a type grew. Actions that were taken before are passed over if `only_untaken`.
static bool survey_actions(Survey *survey, bool *was_taken, bool only_untaken) {
  const System *system = survey->system;
  bool has_grown = false;
  for (size_t i = 0; i < system->actions.count; i++) {
    if (only_untaken && was_taken[i])
      continue;
    was_taken[i] = transition_survey(survey->lowering, system, &system->actions.items[i],
                                     &survey->parameter_types);
    has_grown |= lay_out_grown(survey->lowering);
  }
  return has_grown;
}

// Init comes first, so that the actions never read a variable without a type. A chain of labels
// wakes its actions one by one, which takes no pass over the others.
static void find_types(Survey *survey) {
  Lowering *lowering = survey->lowering;
  const System *system = survey->system;
  bool *was_taken = NEW_ARRAY(lowering->arena, bool, system->actions.count);
  for (size_t i = 0; i < system->variables.count; i++)
    lowering_hold(lowering, system->variables.items[i], type_empty());
  for (;;) {
    do
      transition_survey(lowering, system, NULL, NULL);
    while (lay_out_grown(lowering));
    survey->parameter_types = (Table){.arena = lowering->arena};
    if (!survey_actions(survey, was_taken, false))
      return;
    while (survey_actions(survey, was_taken, true))
      ;
  }
}

static const Layout *parameter_layout(Survey *survey, const Binder *binder) {
  const Layout *layout = table_get_pointer(&survey->parameter_layouts, binder);
  if (!layout) {
    const Type *type = table_get_pointer(&survey->parameter_types, binder);
    layout = layout_new(survey->lowering, binder->name, SYMBOL_INPUT, type ? type : type_empty());
    table_set_pointer(&survey->parameter_layouts, binder, layout);
  }
  return layout;
}

static void observe_uses(Survey *survey, const ExprList *formulas) {
  Lowering *lowering = survey->lowering;
  const System *system = survey->system;
  lowering_list_state(lowering);
  transition_lower(lowering, system, NULL, NULL);
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Layout **layouts = NEW_ARRAY(lowering->arena, const Layout *, action->params.count);
    for (size_t j = 0; j < action->params.count; j++)
      layouts[j] = parameter_layout(survey, action->params.items[j].binder);
    transition_lower(lowering, system, action, layouts);
  }
  for (size_t i = 0; formulas && i < formulas->count && !lowering->failure; i++) {
    lowering->effort = lowering->unfoldings = 0;
    reach_settle(lowering, translate_truth(lowering, formulas->items[i], (Env){0}).surely);
    if (!budget_spent(lowering->budget))
      lowering->failure = NULL; // whoever lowers the formula hears of it
  }
}

static size_t class_of_sort(Survey *survey, SortId sort) {
  Typing *typing = survey->typing;
  SortId root = reach_root(survey->lowering, sort);
  for (size_t i = 0; i < typing->classes.count; i++)
    if (typing->class_roots.items[i] == root)
      return i;
  vec_push(survey->lowering->arena, &typing->class_roots, root);
  vec_push(survey->lowering->arena, &typing->classes, (IntegerClass){.name = survey->name});
  return typing->classes.count - 1;
}

static void offer_range(Survey *survey, const Type *type, const Expr *set, bool is_domain) {
  if (type->count != 1 || type->alternatives->kind != TYPE_INTEGER)
    return;
  size_t index = type->alternatives->index;
  IntegerClass *class = &survey->typing->classes.items[index];
  const Reach *reach =
      &survey->lowering->sorts.items[survey->typing->class_roots.items[index]]->reach;
  if (class->is_range || reach->has_no_top || (reach->grows && !is_domain))
    return;
  const Sym *range = translate_domain(survey->lowering, set, (Env){0});
  class->domain = range->origin;
  class->is_range = range->origin != NULL;
}

static void give_class(void *context, Alternative *alternative) {
  Survey *survey = context;
  if (alternative->domain)
    offer_range(survey, alternative->key, alternative->domain, true);
  if (alternative->kind == TYPE_FAMILY)
    lowering_meaning(survey->lowering,
                     family_info(survey->lowering, alternative->family)->membership)
        ->is_used = true;
  if (alternative->kind != TYPE_INTEGER)
    return;
  bool is_index = survey->lowering->sorts.items[alternative->index]->is_index;
  alternative->index = class_of_sort(survey, (SortId)alternative->index);
  IntegerClass *class = &survey->typing->classes.items[alternative->index];
  class->is_index |= is_index;
  if (alternative->least < class->least)
    class->least = alternative->least;
}

static const Type *with_classes(Survey *survey, const char *name, const Layout *layout) {
  survey->name = name;
  return type_map(survey->lowering->arena, layout->type, give_class, survey);
}

static bool is_closed_constant(Arena *arena, const Expr *expr) {
  BinderList free_binders = {0};
  expr_free_binders(arena, expr, &free_binders);
  return !free_binders.count && expr_level(expr) == LEVEL_CONSTANT;
}

// The few numbers that a class is ever given, or the interval around them; or NULL.
static const Expr *numbers_held(Lowering *lowering, const Reach *reach) {
  Arena *arena = lowering->arena;
  DatumList numbers = {0};
  for (size_t i = 0; i < reach->held.count; i++) {
    int64_t number;
    if (!lowering_is_number(lowering, reach->held.items[i], &number))
      return NULL;
    vec_push(arena, &numbers, datum_integer(arena, number));
  }
  if (!numbers.count || reach->grows || reach->shrinks || reach->has_no_top || reach->has_no_bottom)
    return NULL;
  const Datum *set = datum_set(arena, numbers.items, numbers.count);
  if (!reach->spans_interval)
    return expr_datum(arena, set);
  return expr_binary(arena, EXPR_RANGE, expr_datum(arena, set->items[0]),
                     expr_datum(arena, set->items[set->count - 1]));
}

static void complete_class(Survey *survey, size_t index) {
  Lowering *lowering = survey->lowering;
  IntegerClass *class = &survey->typing->classes.items[index];
  if (!class->is_range)
    class->domain = numbers_held(
        lowering, &lowering->sorts.items[survey->typing->class_roots.items[index]]->reach);
  class->is_range = class->domain != NULL;
  if (!class->is_range)
    class->domain = type_integers_from(lowering->arena, class->least);
}

static void list_families(Survey *survey) {
  Lowering *lowering = survey->lowering;
  Typing *typing = survey->typing;
  typing->counted_class = NO_CLASS;
  for (size_t i = 0; i < lowering->families.count; i++) {
    const FamilyInfo *info = lowering->families.items[i];
    if (!lowering_meaning(lowering, info->membership)->is_used)
      continue;
    if (!info->family.is_of_integers) {
      vec_push(lowering->arena, &typing->families, &info->family);
      continue;
    }
    size_t known = typing->classes.count;
    survey->name = "Int";
    typing->counted_class = class_of_sort(survey, info->elements);
    if (typing->counted_class == known)
      typing->classes.items[known].least = NO_LEAST;
  }
}

// Lemmas may count the members of a range, such as the nodes 1..N, even if the spec never does.
static size_t first_finite_range(const Typing *typing) {
  for (size_t i = 0; i < typing->classes.count; i++) {
    const IntegerClass *class = &typing->classes.items[i];
    if (class->is_range && expr_find_kind(class->domain, EXPR_RANGE))
      return i;
  }
  return NO_CLASS;
}

static void find_classes(Survey *survey) {
  Lowering *lowering = survey->lowering;
  Typing *typing = survey->typing;
  for (size_t i = 0; i < lowering->holders.count; i++) {
    const Holder *holder = lowering->holders.items[i];
    table_set_pointer(&typing->variables, holder->variable,
                      with_classes(survey, holder->variable->name, holder->layout));
  }
  for (size_t i = 0; i < survey->system->actions.count; i++) {
    const Action *action = &survey->system->actions.items[i];
    for (const ActionParam *param = action->params.items;
         param < action->params.items + action->params.count; param++) {
      const Type *type =
          with_classes(survey, param->binder->name, parameter_layout(survey, param->binder));
      table_set_pointer(&typing->parameters, param->binder, type);
      if (param->domain && is_closed_constant(lowering->arena, param->domain))
        offer_range(survey, type, param->domain, false);
    }
  }
  list_families(survey);
  if (typing->counted_class == NO_CLASS)
    typing->counted_class = first_finite_range(typing);
  for (size_t i = 0; i < typing->classes.count; i++)
    complete_class(survey, i);
}

static void take_assumptions(Lowering *lowering) {
  const Scope *scope = lowering->scope;
  for (size_t i = 0; i < scope->assumptions.count; i++)
    if (scope->assumptions.items[i].kind == ASSUMPTION_STATED)
      lowering->assumed = term_and(lowering->terms, lowering->assumed,
                                   lowering_assumption(lowering, &scope->assumptions.items[i]));
}

const Typing *typing_infer(const Work *work, const Scope *scope, const System *system,
                           const ExprList *formulas) {
  Lowering *lowering = lowering_new(work, scope, NULL);
  lowering->logic->system = system;
  Typing *typing = NEW(work->arena, Typing);
  *typing = (Typing){.scope = scope,
                     .survey = lowering,
                     .variables.arena = work->arena,
                     .parameters.arena = work->arena};
  Survey survey = {lowering, system, typing, .parameter_layouts.arena = work->arena};
  take_assumptions(lowering);
  find_types(&survey);
  if (!lowering->failure)
    observe_uses(&survey, formulas);
  if (lowering->failure) {
    lowering_report(lowering, work->diagnostics);
    return NULL;
  }
  find_classes(&survey);
  return typing;
}

const Scope *typing_scope(const Typing *typing) {
  return typing->scope;
}

const Type *typing_variable(const Typing *typing, const Variable *variable) {
  return table_get_pointer(&typing->variables, variable);
}

const Type *typing_parameter(const Typing *typing, const Binder *binder) {
  return table_get_pointer(&typing->parameters, binder);
}

size_t typing_class_count(const Typing *typing) {
  return typing->classes.count;
}

const IntegerClass *typing_class(const Typing *typing, size_t index) {
  return &typing->classes.items[index];
}

size_t typing_family_count(const Typing *typing) {
  return typing->families.count;
}

const Family *typing_family(const Typing *typing, size_t index) {
  return typing->families.items[index];
}
