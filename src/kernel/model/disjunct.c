// From the calls of an operator under \E, to one action over the operator's own parameters.
// A parameter's domain holds at least the values that its argument can take. Where it may hold
// more, a guard that repeats the quantifiers keeps the action exact.
#include "kernel/model/disjunct.h"

#include <assert.h>

#include "kernel/model/rewrite.h"

typedef struct {
  const Binder *binder;
  const Expr *set;
  const Binder *parameter; // the one whose argument is just this name, or NULL
  bool is_exact;           // that parameter's domain is `set`
} Bound;

// One call, as the action sees it.
typedef struct {
  Arena *arena;
  const Expr *expr;
  VEC(Bound) bounds; // outermost first
  ExprList domains;  // beside the action's parameters
  const Expr *guard; // or NULL
} Call;

static Call call_new(Arena *arena, const Disjunct *disjunct) {
  Call call = {.arena = arena, .expr = disjunct->expr};
  for (const Enclosing *at = disjunct->enclosing; at; at = at->outer)
    call.bounds.count++;
  call.bounds.items = NEW_ARRAY(arena, Bound, call.bounds.count);
  size_t index = call.bounds.count;
  for (const Enclosing *at = disjunct->enclosing; at; at = at->outer)
    call.bounds.items[--index] = (Bound){.binder = at->binder, .set = at->set};
  return call;
}

static const Binder *fresh_binder(Arena *arena, const Binder *binder) {
  return arena_copy(arena, binder, sizeof *binder);
}

static const Expr *in_context(Arena *arena, const Disjunct *disjunct, const Expr *step) {
  return disjunct_conjoin(arena, disjunct_conjoin(arena, disjunct->before, step), disjunct->after);
}

const Expr *disjunct_as_formula(Arena *arena, const Disjunct *disjunct) {
  const Expr *step = in_context(arena, disjunct, disjunct->expr);
  for (const Enclosing *at = disjunct->enclosing; at; at = at->outer)
    step = expr_binding(arena, EXPR_EXISTS, at->binder, at->set, step);
  return step;
}

Action disjunct_as_action(Arena *arena, const char *name, const Disjunct *disjunct) {
  Call call = call_new(arena, disjunct);
  Action action = {.name = name, .span = disjunct->expr->span};
  BinderList olds = {0};
  ExprList news = {0};
  for (size_t i = 0; i < call.bounds.count; i++) {
    const Bound *bound = &call.bounds.items[i];
    ActionParam param = {fresh_binder(arena, bound->binder),
                         expr_substitute(arena, bound->set, olds.items, news.items, olds.count)};
    vec_push(arena, &action.params, param);
    vec_push(arena, &olds, bound->binder);
    vec_push(arena, &news, expr_bound(arena, param.binder));
  }
  action.body = expr_substitute(arena, in_context(arena, disjunct, disjunct->expr), olds.items,
                                news.items, olds.count);
  return action;
}

// A copy in which each bound name that is an argument has become its parameter.
static const Expr *over_parameters(const Call *call, const Expr *expr) {
  BinderList olds = {0};
  ExprList news = {0};
  for (size_t i = 0; i < call->bounds.count; i++)
    if (call->bounds.items[i].parameter) {
      vec_push(call->arena, &olds, call->bounds.items[i].binder);
      vec_push(call->arena, &news, expr_bound(call->arena, call->bounds.items[i].parameter));
    }
  return expr_substitute(call->arena, expr, olds.items, news.items, olds.count);
}

static Bound *free_bound_named(Call *call, const Expr *argument) {
  for (size_t i = 0; argument->kind == EXPR_BOUND && i < call->bounds.count; i++)
    if (call->bounds.items[i].binder == argument->binder && !call->bounds.items[i].parameter)
      return &call->bounds.items[i];
  return NULL;
}

// The union of `set` over the bound names that it uses and that are not parameters yet.
static const Expr *hull(const Call *call, const Expr *set) {
  for (size_t i = call->bounds.count; i--;) {
    const Bound *bound = &call->bounds.items[i];
    if (bound->parameter || !expr_mentions_binder(set, bound->binder))
      continue;
    bool is_single = set->kind == EXPR_SET && set->count == 1;
    set = expr_binding(call->arena, EXPR_MAP, bound->binder, bound->set,
                       is_single ? set->args[0] : set);
    if (!is_single)
      set = expr_unary(call->arena, EXPR_UNION, set);
  }
  return set;
}

// Gives the parameter a domain. Returns the equation that the guard still needs, or NULL.
static const Expr *add_parameter(Call *call, const Binder *parameter, const Expr *argument) {
  Arena *arena = call->arena;
  Bound *bound = free_bound_named(call, argument);
  const Expr *set = bound ? bound->set : expr_unary(arena, EXPR_SET, argument);
  const Expr *domain = hull(call, set);
  vec_push(arena, &call->domains, over_parameters(call, domain));
  if (bound) {
    bound->parameter = parameter;
    bound->is_exact = domain == set;
  }
  return bound || domain == set
             ? NULL
             : expr_binary(arena, EXPR_EQ, expr_bound(arena, parameter), argument);
}

const Expr *disjunct_conjoin(Arena *arena, const Expr *left, const Expr *right) {
  if (!left || !right)
    return left ? left : right;
  ExprList items = {0};
  for (const Expr *const *side = (const Expr *[]){left, right, NULL}; *side; side++)
    for (size_t i = 0; i < ((*side)->kind == EXPR_AND ? (*side)->count : 1); i++)
      vec_push(arena, &items, (*side)->kind == EXPR_AND ? (*side)->args[i] : *side);
  return expr_junction(arena, EXPR_AND, &items);
}

// A constant that is configured as a non-empty set stands for non-empty sets only.
static bool is_never_empty(const Expr *set) {
  if (set->kind == EXPR_CONSTANT && set->constant->value)
    set = set->constant->value;
  while (set->kind == EXPR_CALL && !set->count && !set->definition->is_recursive &&
         !set->definition->narrowed)
    set = set->definition->body;
  if (set->kind == EXPR_DATUM)
    return set->datum->kind == DATUM_SET && set->datum->count;
  return set->kind == EXPR_BOOLEANS || set->kind == EXPR_NAT || set->kind == EXPR_INT ||
         set->kind == EXPR_POWERSET || (set->kind == EXPR_SET && set->count);
}

// A set that holds an Assert must stay in the action, whatever its members.
static bool has_witness(const Call *call, const Expr *set) {
  if (expr_find_kind(set, EXPR_ASSERT))
    return false;
  for (size_t i = 0; i < call->bounds.count; i++)
    if (call->bounds.items[i].parameter && expr_equal(call->bounds.items[i].set, set))
      return true;
  return is_never_empty(set);
}

// Puts around `inner`, which may be NULL, what the domains leave unsaid of the quantifiers.
static const Expr *quantify(const Call *call, const Expr *inner) {
  Arena *arena = call->arena;
  for (size_t i = call->bounds.count; i--;) {
    const Bound *bound = &call->bounds.items[i];
    if (bound->parameter && !bound->is_exact)
      inner = disjunct_conjoin(
          arena, expr_binary(arena, EXPR_IN, expr_bound(arena, bound->binder), bound->set), inner);
    else if (!bound->parameter && inner && expr_mentions_binder(inner, bound->binder))
      inner = expr_binding(arena, EXPR_EXISTS, bound->binder, bound->set, inner);
    else if (!bound->parameter && !has_witness(call, bound->set))
      inner = disjunct_conjoin(
          arena,
          expr_binding(arena, EXPR_EXISTS, bound->binder, bound->set, expr_boolean(arena, true)),
          inner);
  }
  return inner ? over_parameters(call, inner) : NULL;
}

static bool spot_partial(void *context, const Expr *expr) {
  bool *is_partial = context;
  if (expr->kind == EXPR_APPLY)
    *is_partial |=
        expr->args[1]->kind != EXPR_BOUND &&
        (expr->args[1]->kind != EXPR_DATUM || expr->args[1]->datum->kind != DATUM_STRING);
  *is_partial |= expr->kind == EXPR_HEAD || expr->kind == EXPR_TAIL || expr->kind == EXPR_CHOOSE ||
                 expr->kind == EXPR_CASE || expr->kind == EXPR_DIVIDE || expr->kind == EXPR_MODULO;
  return !*is_partial;
}

// Some arguments have no one value to label a step with: an operator, an expression that is or
// gets primed, and one such as Head(queue) that is defined only where the action is enabled.
static bool has_value(Levels *levels, const Binder *parameter, const Expr *argument) {
  Level level = levels_of(levels, argument);
  if (parameter->arity || level != LEVEL_STATE)
    return !parameter->arity && level == LEVEL_CONSTANT;
  bool is_partial = false;
  expr_visit(argument, spot_partial, &is_partial);
  return !is_partial && !levels_may_prime(levels, parameter);
}

// For each formal parameter, the action's own, or NULL if its arguments go into the body.
static const Binder **choose_parameters(Levels *levels, const DisjunctList *calls) {
  Arena *arena = levels->reader->arena;
  const BinderList *formals = &calls->items[0].expr->definition->params;
  const Binder **parameters = NEW_ARRAY(arena, const Binder *, formals->count);
  for (size_t i = 0; i < formals->count; i++) {
    bool is_kept = true;
    for (size_t c = 0; c < calls->count; c++)
      is_kept &= has_value(levels, formals->items[i], calls->items[c].expr->args[i]);
    parameters[i] = is_kept ? fresh_binder(arena, formals->items[i]) : NULL;
  }
  return parameters;
}

static const Expr *body_for(Arena *arena, const Expr *call, const Binder *const *parameters) {
  const Expr **values = NEW_ARRAY(arena, const Expr *, call->count);
  for (size_t i = 0; i < call->count; i++)
    values[i] = parameters[i] ? expr_bound(arena, parameters[i]) : call->args[i];
  return expr_substitute(arena, call->definition->body, call->definition->params.items, values,
                         call->count);
}

// With `holds_body`, the guard is the whole step.
static Call analyse_call(Arena *arena, const Disjunct *disjunct, const Binder *const *parameters,
                         bool holds_body) {
  Call call = call_new(arena, disjunct);
  const Expr *inner = NULL;
  for (size_t i = 0; i < call.expr->count; i++)
    if (parameters[i])
      inner =
          disjunct_conjoin(arena, inner, add_parameter(&call, parameters[i], call.expr->args[i]));
  if (holds_body)
    inner = disjunct_conjoin(arena, inner,
                             in_context(arena, disjunct, body_for(arena, call.expr, parameters)));
  call.guard = quantify(&call, inner);
  return call;
}

// Balanced, since there may be very many.
static const Expr *unite(Arena *arena, const Expr *const *sets, size_t count) {
  if (count == 1)
    return sets[0];
  const Expr *left = unite(arena, sets, count / 2);
  const Expr *right = unite(arena, sets + count / 2, count - count / 2);
  if (left->kind != EXPR_SET || right->kind != EXPR_SET)
    return expr_equal(left, right) ? left : expr_binary(arena, EXPR_CUP, left, right);
  ExprList members = {0};
  for (size_t i = 0; i < left->count + right->count; i++)
    vec_push(arena, &members, i < left->count ? left->args[i] : right->args[i - left->count]);
  return expr_new(arena, EXPR_SET, members.items, members.count);
}

static const Expr *membership(Arena *arena, const Binder *parameter, const Expr *domain) {
  const Expr *value = expr_bound(arena, parameter);
  domain = expr_substitute(arena, domain, NULL, NULL, 0);
  return domain->kind == EXPR_SET && domain->count == 1
             ? expr_binary(arena, EXPR_EQ, value, domain->args[0])
             : expr_binary(arena, EXPR_IN, value, domain);
}

// Adds the next parameter. Where the calls' domains differ it gets their union, and `tests` learn
// to tell the calls apart. Returns whether they differ.
static bool merge_parameter(Action *action, const Binder *parameter, const Call *calls,
                            size_t count, const Expr **tests) {
  Arena *arena = calls->arena;
  size_t position = action->params.count;
  bool differs = false;
  for (size_t c = 1; c < count; c++)
    differs |= !expr_equal(calls[c].domains.items[position], calls->domains.items[position]);
  ExprList sets = {0};
  for (size_t c = 0; c < (differs ? count : 1); c++) {
    const Expr *domain = calls[c].domains.items[position], *set = domain;
    BinderList used = {0};
    expr_free_binders(arena, domain, &used);
    // It may be undefined for the earlier arguments of another call.
    if (differs && tests[c] && used.count)
      set = expr_if(arena, tests[c], domain, expr_nullary(arena, EXPR_SET));
    vec_push(arena, &sets, set);
    if (differs)
      tests[c] = disjunct_conjoin(arena, tests[c], membership(arena, parameter, domain));
  }
  vec_push(arena, &action->params, (ActionParam){parameter, unite(arena, sets.items, sets.count)});
  return differs;
}

// NULL if it always holds.
static const Expr *merge_guards(const Call *calls, size_t count, const Expr *const *tests,
                                size_t differing) {
  Arena *arena = calls->arena;
  bool share_guard = true;
  for (size_t c = 1; c < count; c++)
    share_guard &= calls[c].guard && calls->guard ? expr_equal(calls[c].guard, calls->guard)
                                                  : calls[c].guard == calls->guard;
  if (share_guard && differing <= 1)
    return calls->guard;
  ExprList options = {0};
  for (size_t c = 0; c < count; c++) {
    const Expr *option = disjunct_conjoin(arena, tests[c], calls[c].guard);
    if (!option)
      return NULL;
    vec_push(arena, &options, option);
  }
  return expr_junction(arena, EXPR_OR, &options);
}

Action disjunct_merge_calls(Levels *levels, const char *name, const DisjunctList *calls) {
  Arena *arena = levels->reader->arena;
  const Expr *first = calls->items[0].expr;
  assert(first->kind == EXPR_CALL);
  const Binder **parameters = choose_parameters(levels, calls);
  BinderList bound = {0};
  expr_free_binders(arena, in_context(arena, calls->items, NULL), &bound);
  bool guards_hold_body = bound.count > 0;
  for (size_t i = 0; i < first->count; i++)
    guards_hold_body |= !parameters[i];
  Call *analysed = NEW_ARRAY(arena, Call, calls->count);
  for (size_t c = 0; c < calls->count; c++) {
    reader_step(levels->reader, calls->items[c].expr->span);
    analysed[c] = analyse_call(arena, &calls->items[c], parameters, guards_hold_body);
  }
  Action action = {.name = name, .span = first->definition->span};
  const Expr **tests = NEW_ARRAY(arena, const Expr *, calls->count);
  size_t differing = 0;
  for (size_t i = 0; i < first->count; i++)
    if (parameters[i])
      differing += merge_parameter(&action, parameters[i], analysed, calls->count, tests);
  action.body = disjunct_conjoin(arena, merge_guards(analysed, calls->count, tests, differing),
                                 guards_hold_body ? NULL : body_for(arena, first, parameters));
  if (!guards_hold_body)
    action.body = in_context(arena, calls->items, action.body);
  return action;
}
