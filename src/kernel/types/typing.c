// Type inference: lowers the system again and again, widening each type until all values fit, then
// splits the integers into classes by use.
#include "kernel/types/typing.h"
#include "kernel/encode/step.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"
#include "kernel/types/slice.h"

typedef struct {
  Lowering *lowering;
  const System *system;
  Typing *typing;
  Table parameter_types, parameter_layouts; // by Binder
  const char *name;                         // of what is being given its classes
} Inference;

static bool lay_out_grown(Lowering *lowering) {
  bool has_grown = false;
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    const StateVariable *held = lowering->state.variables.items[i];
    has_grown |= held->has_grown;
    if (held->has_grown)
      state_lay_out(lowering, held->variable, held->type);
  }
  return has_grown && !lowering->status.failure;
}

// Whether a type grew. Actions that were taken before are passed over if `only_untaken`.
static bool widen_by_actions(Inference *inference, bool *was_taken, bool only_untaken) {
  const System *system = inference->system;
  bool has_grown = false;
  for (size_t i = 0; i < system->actions.count; i++) {
    if (only_untaken && was_taken[i])
      continue;
    was_taken[i] = transition_widen_types(inference->lowering, system, &system->actions.items[i],
                                          &inference->parameter_types);
    has_grown |= lay_out_grown(inference->lowering);
  }
  return has_grown;
}

// Init comes first, so that the actions never read a variable without a type. A chain of labels
// wakes its actions one by one, which takes no pass over the others.
static void find_types(Inference *inference) {
  Lowering *lowering = inference->lowering;
  const System *system = inference->system;
  bool *was_taken = NEW_ARRAY(lowering->arena, bool, system->actions.count);
  for (size_t i = 0; i < system->variables.count; i++) {
    const Diagnostic *cause = slice_hides_variable(lowering->slice, system->variables.items[i]);
    state_lay_out(lowering, system->variables.items[i],
                  cause ? type_any(lowering, cause) : type_empty());
  }
  for (;;) {
    do
      transition_widen_types(lowering, system, NULL, NULL);
    while (lay_out_grown(lowering));
    inference->parameter_types = (Table){.arena = lowering->arena};
    if (!widen_by_actions(inference, was_taken, false))
      return;
    while (widen_by_actions(inference, was_taken, true))
      ;
  }
}

static const Layout *parameter_layout(Inference *inference, const Binder *binder) {
  const Layout *layout = table_get_pointer(&inference->parameter_layouts, binder);
  if (!layout) {
    const Type *type = table_get_pointer(&inference->parameter_types, binder);
    layout =
        layout_new(inference->lowering, binder->name, SYMBOL_INPUT, type ? type : type_empty());
    table_set_pointer(&inference->parameter_layouts, binder, layout);
  }
  return layout;
}

static void observe_uses(Inference *inference, const ExprList *formulas) {
  Lowering *lowering = inference->lowering;
  const System *system = inference->system;
  state_list_symbols(lowering);
  transition_lower(lowering, system, NULL, NULL);
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Layout **layouts = NEW_ARRAY(lowering->arena, const Layout *, action->params.count);
    for (size_t j = 0; j < action->params.count; j++)
      layouts[j] = parameter_layout(inference, action->params.items[j].binder);
    transition_lower(lowering, system, action, layouts);
  }
  for (size_t i = 0; formulas && i < formulas->count && !lowering->status.failure; i++) {
    lowering->skolems.notes_choices = true;
    lowering->status.effort = lowering->names.unfoldings = 0;
    lowering_publish(lowering, translate_truth(lowering, formulas->items[i], (Env){0}).surely);
    if (!budget_spent(lowering->budget))
      lowering->status.failure = NULL; // whoever lowers the formula hears of it
  }
}

static size_t class_of_sort(Inference *inference, SortId sort) {
  Typing *typing = inference->typing;
  SortId root = integers_root(inference->lowering, sort);
  for (size_t i = 0; i < typing->classes.count; i++)
    if (typing->class_roots.items[i] == root)
      return i;
  vec_push(inference->lowering->arena, &typing->class_roots, root);
  vec_push(inference->lowering->arena, &typing->classes, (IntegerClass){.name = inference->name});
  return typing->classes.count - 1;
}

static void offer_range(Inference *inference, const Type *type, const Expr *set, bool is_domain) {
  if (type->count != 1 || type->alternatives->kind != TYPE_INTEGER)
    return;
  size_t index = type->alternatives->index;
  IntegerClass *class = &inference->typing->classes.items[index];
  const Reach *reach =
      &integers_use(inference->lowering, (SortId)inference->typing->class_roots.items[index])
           ->reach;
  if (class->is_range || reach->has_no_top || (reach->grows && !is_domain))
    return;
  const Sym *range = translate_domain(inference->lowering, set, (Env){0});
  class->domain = range->origin;
  class->is_range = range->origin != NULL;
}

static void give_class(void *context, Alternative *alternative) {
  Inference *inference = context;
  if (alternative->domain)
    offer_range(inference, alternative->key, alternative->domain, true);
  if (alternative->kind == TYPE_FAMILY)
    signature_interpretation(inference->lowering,
                             family_info(inference->lowering, alternative->family)->membership)
        ->is_used = true;
  if (alternative->kind != TYPE_INTEGER)
    return;
  bool is_index = integers_use(inference->lowering, (SortId)alternative->index)->is_index;
  alternative->index = class_of_sort(inference, (SortId)alternative->index);
  IntegerClass *class = &inference->typing->classes.items[alternative->index];
  class->is_index |= is_index;
  if (alternative->least < class->least)
    class->least = alternative->least;
}

static const Type *with_classes(Inference *inference, const char *name, const Layout *layout) {
  inference->name = name;
  return type_map(inference->lowering->arena, layout->type, give_class, inference);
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

static void complete_class(Inference *inference, size_t index) {
  Lowering *lowering = inference->lowering;
  IntegerClass *class = &inference->typing->classes.items[index];
  if (!class->is_range)
    class->domain = numbers_held(
        lowering,
        &integers_use(lowering, (SortId)inference->typing->class_roots.items[index])->reach);
  class->is_range = class->domain != NULL;
  if (!class->is_range)
    class->domain = type_integers_from(lowering->arena, class->least);
}

static void list_families(Inference *inference) {
  Lowering *lowering = inference->lowering;
  Typing *typing = inference->typing;
  typing->counted_class = NO_CLASS;
  for (size_t i = 0; i < lowering->theories.families.count; i++) {
    const FamilyInfo *info = lowering->theories.families.items[i];
    if (!signature_interpretation(lowering, info->membership)->is_used)
      continue;
    if (!info->family.is_of_integers) {
      vec_push(lowering->arena, &typing->families, &info->family);
      continue;
    }
    size_t known = typing->classes.count;
    inference->name = "Int";
    typing->counted_class = class_of_sort(inference, info->elements);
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

static void find_classes(Inference *inference) {
  Lowering *lowering = inference->lowering;
  Typing *typing = inference->typing;
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    const StateVariable *held = lowering->state.variables.items[i];
    table_set_pointer(&typing->variables, held->variable,
                      with_classes(inference, held->variable->name, held->layout));
  }
  for (size_t i = 0; i < inference->system->actions.count; i++) {
    const Action *action = &inference->system->actions.items[i];
    for (const ActionParam *param = action->params.items;
         param < action->params.items + action->params.count; param++) {
      const Type *type =
          with_classes(inference, param->binder->name, parameter_layout(inference, param->binder));
      table_set_pointer(&typing->parameters, param->binder, type);
      if (param->domain && is_closed_constant(lowering->arena, param->domain))
        offer_range(inference, type, param->domain, false);
    }
  }
  list_families(inference);
  if (typing->counted_class == NO_CLASS)
    typing->counted_class = first_finite_range(typing);
  for (size_t i = 0; i < typing->classes.count; i++)
    complete_class(inference, i);
}

static void take_assumptions(Lowering *lowering) {
  const Scope *scope = lowering->scope;
  for (size_t i = 0; i < scope->assumptions.count; i++)
    if (scope->assumptions.items[i].kind == ASSUMPTION_STATED)
      lowering->path.assumed =
          term_and(lowering->terms, lowering->path.assumed,
                   lowering_assumption(lowering, &scope->assumptions.items[i]));
}

static Inference infer_types(const Work *work, const Scope *scope, const System *system,
                             StateSlice *slice) {
  Lowering *lowering = lowering_new(work, scope, NULL);
  lowering->logic->system = system;
  lowering->slice = slice;
  Typing *typing = NEW(work->arena, Typing);
  *typing = (Typing){.scope = scope,
                     .inferring = lowering,
                     .variables.arena = work->arena,
                     .parameters.arena = work->arena};
  Inference inference = {lowering, system, typing, .parameter_layouts.arena = work->arena};
  take_assumptions(lowering);
  find_types(&inference);
  return inference;
}

static const Typing *typing_with(const Work *work, const Scope *scope, const System *system,
                                 const ExprList *formulas, StateSlice *slice) {
  Inference inference = infer_types(work, scope, system, slice);
  Lowering *lowering = inference.lowering;
  if (!lowering->status.failure)
    observe_uses(&inference, formulas);
  if (lowering->status.failure) {
    lowering_report(lowering, work->diagnostics);
    return NULL;
  }
  find_classes(&inference);
  return inference.typing;
}

const Typing *typing_infer(const Work *work, const Scope *scope, const System *system,
                           const ExprList *formulas) {
  return typing_with(work, scope, system, formulas, NULL);
}

// Brings back what a formula is partly unknown without. False if there is nothing.
static bool reveal_needed(const Work *work, const Scope *scope, const System *system,
                          const ExprList *formulas, StateSlice *slice) {
  Work attempt = work_fork(work);
  Lowering *lowering = infer_types(&attempt, scope, system, slice).lowering;
  bool has_revealed = false;
  for (size_t i = 0; i < formulas->count && !lowering->status.failure; i++) {
    lowering->status = (Status){0};
    translate_truth(lowering, formulas->items[i], (Env){0});
    has_revealed |= slice_reveal(slice, lowering->status.approximation);
    has_revealed |= slice_reveal(slice, lowering->status.vagueness);
    lowering->status.failure = NULL;
  }
  arena_free(attempt.arena);
  return has_revealed;
}

const Typing *typing_infer_sliced(const Work *work, const Scope *scope, const System *system,
                                  const ExprList *formulas) {
  StateSlice *slice = slice_new(work->arena, system, formulas);
  while (reveal_needed(work, scope, system, formulas, slice))
    ;
  return typing_with(work, scope, system, formulas, slice);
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
