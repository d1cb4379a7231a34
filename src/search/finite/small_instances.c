// The search for small instances that keep every ASSUME and convention.
//
// Values are chosen in a fixed order: carriers, then the other parameters. An instance is the first
// completion of some choices, and its neighbours move one choice on to its next value. Taking them
// breadth first gives the small ones first.
#include "search/finite/small_instances.h"
#include "kernel/model/inspect.h"
#include "kernel/params/params_parts.h"
#include "search/finite/candidate_values.h"

enum {
  MOST_VARIANTS = 6,      // of a subset, a member or a family, on one carrier
  TRIES_FOR_ONE = 3000,   // values to try in search of one instance
  TRIES_FOR_MANY = 100000 // and in all
};

typedef struct {
  const Parameter *parameter; // NULL for a carrier; these come first, in their order
  ExprList checks;            // the formulas that are settled once this is chosen
} Decision;

typedef struct {
  size_t candidate; // its position among the candidates
  size_t rank;      // how many before it gave an instance
  const Datum *value;
} Choice;

// The choices before `decision` stand, and that one starts from its `candidate`.
typedef struct {
  Choice *choices;
  size_t decision;
} Start;

typedef struct {
  const Work *work;
  const Scope *scope;
  InstanceBounds bounds;
  VEC(Decision) decisions;
  size_t tries, try_limit;
} InstanceSearch;

static void add_check(InstanceSearch *search, const size_t *decision_after, const Expr *formula) {
  Arena *arena = search->work->arena;
  ConstantList constants = {0};
  expr_constants(arena, formula, &constants);
  size_t last = 0;
  for (size_t i = 0; i < constants.count; i++)
    if (decision_after[constants.items[i]->index] > last)
      last = decision_after[constants.items[i]->index];
  if (!last)
    return;
  ExprList *checks = &search->decisions.items[last - 1].checks;
  for (size_t i = 0; i < checks->count; i++)
    if (expr_equal(checks->items[i], formula))
      return;
  vec_push(arena, checks, formula);
}

static void order_decisions(InstanceSearch *search) {
  static const ParameterKind ORDER[] = {PARAMETER_INTEGER, PARAMETER_INTEGER_SET,
                                        PARAMETER_SUBSET,  PARAMETER_MEMBER,
                                        PARAMETER_FAMILY,  PARAMETER_STRUCTURE};
  Arena *arena = search->work->arena;
  const Scope *scope = search->scope;
  size_t *decision_after = NEW_ARRAY(arena, size_t, scope->parameters.count);
  for (size_t i = 0; i < scope->carriers.count; i++)
    vec_push(arena, &search->decisions, (Decision){0});
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_CARRIER)
      decision_after[i] = scope->parameters.items[i].carrier + 1;
  for (size_t kind = 0; kind < COUNT_OF(ORDER); kind++)
    for (size_t i = 0; i < scope->parameters.count; i++)
      if (scope->parameters.items[i].kind == ORDER[kind]) {
        vec_push(arena, &search->decisions, (Decision){.parameter = &scope->parameters.items[i]});
        decision_after[i] = search->decisions.count;
      }
  // An ASSUME that cannot be evaluated would rule out every instance.
  ExprList stated = scope_stated(arena, scope->model);
  for (size_t i = 0; i < stated.count; i++)
    if (scope_holds(search->work, scope->model, scope->configured, stated.items[i]))
      add_check(search, decision_after, stated.items[i]);
  for (size_t i = 0; i < scope->assumptions.count; i++)
    if (scope->assumptions.items[i].kind != ASSUMPTION_BUILT_IN)
      add_check(search, decision_after, scope->assumptions.items[i].expr);
}

// By constant: the values of the first `count` choices, and NULL for the rest.
static const Datum **chosen_values(const InstanceSearch *search, const Choice *choices,
                                   size_t count) {
  const Scope *scope = search->scope;
  const Datum **values = NEW_ARRAY(search->work->arena, const Datum *, scope->parameters.count);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind == PARAMETER_CARRIER && parameter->carrier < count)
      values[i] = choices[parameter->carrier].value;
  }
  for (size_t decision = scope->carriers.count; decision < count; decision++)
    values[search->decisions.items[decision].parameter->constant->index] = choices[decision].value;
  return values;
}

static Instance *instance_of(const InstanceSearch *search, const Choice *choices, size_t count) {
  const Scope *scope = search->scope;
  const Datum **values = chosen_values(search, choices, count);
  Instance *instance = NEW(search->work->arena, Instance);
  instance->is_configured = true;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Datum *configured = scope->parameters.items[i].value;
    if (values[i] && datum_compare(values[i], configured) != 0)
      instance->is_configured = false;
    values[i] = values[i] ? values[i] : configured;
  }
  instance->values = (DatumList){values, scope->parameters.count, scope->parameters.count};
  return instance;
}

static DatumList carrier_candidates(const InstanceSearch *search, size_t index) {
  Arena *arena = search->work->arena;
  const Carrier *carrier = &search->scope->carriers.items[index];
  const size_t *sizes = search->bounds.sizes;
  DatumList sets = {0};
  if (carrier->is_fixed)
    vec_push(arena, &sets, carrier->members);
  else if (sizes && sizes[index])
    vec_push(arena, &sets, carrier_of_size(arena, search->scope, index, sizes[index]));
  for (size_t size = 1; !carrier->is_fixed && !sizes && size <= search->bounds.size; size++)
    vec_push(arena, &sets, carrier_of_size(arena, search->scope, index, size));
  return sets;
}

static bool is_numeric(const Parameter *parameter) {
  return parameter->kind == PARAMETER_INTEGER || parameter->kind == PARAMETER_INTEGER_SET;
}

static DatumList candidates_at(const InstanceSearch *search, const Choice *choices,
                               size_t decision) {
  const Parameter *parameter = search->decisions.items[decision].parameter;
  if (!parameter)
    return carrier_candidates(search, decision);
  if (parameter->kind == PARAMETER_STRUCTURE)
    return structure_candidates(search->work->arena, search->scope, parameter, search->bounds.size,
                                chosen_values(search, choices, decision));
  const Datum *members = is_numeric(parameter) ? NULL : choices[parameter->carrier].value;
  return parameter_candidates(search->work->arena, search->scope, parameter, &search->bounds,
                              members, chosen_values(search, choices, decision));
}

static bool passes_checks(const InstanceSearch *search, const Choice *choices, size_t decision) {
  const ExprList *checks = &search->decisions.items[decision].checks;
  return !checks->count ||
         scope_holds(search->work, search->scope->model, instance_of(search, choices, decision + 1),
                     expr_junction(search->work->arena, EXPR_AND, checks));
}

static bool complete(InstanceSearch *search, Choice *choices, size_t decision) {
  if (decision == search->decisions.count)
    return true;
  DatumList candidates = candidates_at(search, choices, decision);
  for (Choice *choice = &choices[decision]; choice->candidate < candidates.count;
       choice->candidate++) {
    if (search->tries++ >= search->try_limit || budget_spent(search->work->budget))
      return false;
    choice->value = candidates.items[choice->candidate];
    choices[decision + 1] = (Choice){0};
    if (passes_checks(search, choices, decision) && complete(search, choices, decision + 1))
      return true;
  }
  return false;
}

static const Instance *first_completion(InstanceSearch *search, Start start) {
  search->try_limit = search->tries + TRIES_FOR_ONE;
  if (!complete(search, start.choices, start.decision))
    return NULL;
  return instance_of(search, start.choices, search->decisions.count);
}

static size_t highest_rank(const InstanceSearch *search, size_t decision) {
  const Parameter *parameter = search->decisions.items[decision].parameter;
  if (parameter && parameter->kind == PARAMETER_INTEGER) // negative ones go both ways
    return search->bounds.size * (parameter->value->number < 0 ? 2 : 1);
  return parameter && !is_numeric(parameter) ? MOST_VARIANTS - 1 : SIZE_MAX;
}

static Start first_start(InstanceSearch *search) {
  order_decisions(search);
  return (Start){NEW_ARRAY(search->work->arena, Choice, search->decisions.count + 1), 0};
}

InstanceList scope_instances(const Work *work, const Scope *scope, size_t size, size_t limit) {
  InstanceSearch search = {.work = work, .scope = scope, .bounds = {.size = size}};
  InstanceList instances = {0};
  VEC(Start) queue = {0};
  vec_push(work->arena, &queue, first_start(&search));
  size_t choices_size = (search.decisions.count + 1) * sizeof(Choice);
  for (size_t at = 0; at < queue.count && instances.count < limit; at++) {
    Start start = queue.items[at];
    const Instance *instance =
        search.tries < TRIES_FOR_MANY ? first_completion(&search, start) : NULL;
    if (!instance)
      continue;
    vec_push(work->arena, &instances, instance);
    for (size_t decision = start.decision; decision < search.decisions.count; decision++) {
      Start next = {arena_copy(work->arena, start.choices, choices_size), decision};
      next.choices[decision].candidate++;
      if (next.choices[decision].rank++ < highest_rank(&search, decision))
        vec_push(work->arena, &queue, next);
    }
  }
  return instances;
}

static bool is_on_carriers_alone(Arena *arena, const Scope *scope, const Expr *formula) {
  ConstantList constants = {0};
  expr_constants(arena, formula, &constants);
  for (size_t i = 0; i < constants.count; i++) {
    ParameterKind kind = scope->parameters.items[constants.items[i]->index].kind;
    if (kind != PARAMETER_CARRIER && kind != PARAMETER_FIXED && kind != PARAMETER_UNUSED)
      return false;
  }
  return true;
}

const Scope *scope_admitting_small(const Work *work, const Scope *scope, size_t size) {
  if (!scope->carriers.count || scope_instances(work, scope, size, 1).count)
    return NULL;
  Arena *arena = work->arena;
  Scope *lenient = arena_copy(arena, scope, sizeof *scope);
  Model *model = arena_copy(arena, scope->model, sizeof *model);
  lenient->model = model;
  lenient->assumptions.items =
      arena_copy(arena, scope->assumptions.items, scope->assumptions.count * sizeof(Assumption));
  for (size_t i = 0; i < scope->assumptions.count; i++)
    if (scope->assumptions.items[i].kind != ASSUMPTION_BUILT_IN &&
        is_on_carriers_alone(arena, scope, scope->assumptions.items[i].expr))
      lenient->assumptions.items[i].expr = expr_boolean(arena, true);
  ExprList stated = scope_stated(arena, scope->model);
  model->assumes = (FormulaList){0};
  for (size_t i = 0; i < stated.count; i++)
    if (!is_on_carriers_alone(arena, scope, stated.items[i]))
      vec_push(arena, &model->assumes, (Formula){"ASSUME", stated.items[i]});
  return scope_instances(work, lenient, size, 1).count ? lenient : NULL;
}

const Instance *scope_instance_sized(const Work *work, const Scope *scope, const size_t *sizes,
                                     int64_t integer) {
  size_t no_carriers = 0;
  InstanceBounds bounds = {sizes ? sizes : &no_carriers, integer > 0 ? (size_t)integer + 1 : 1,
                           integer};
  InstanceSearch search = {.work = work, .scope = scope, .bounds = bounds};
  return first_completion(&search, first_start(&search));
}
