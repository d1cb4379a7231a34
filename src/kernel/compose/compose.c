#include "kernel/compose/compose.h"

#include "kernel/compose/contract.h"
#include "kernel/compose/parts.h"
#include "kernel/compose/recompose.h"

// `base` with these BRIDGE components and fluents.
static const System *with_auxiliaries(Arena *arena, const Composition *composition,
                                      const System *base, const IndexList *bridges,
                                      const IndexList *fluents) {
  SystemList systems = {0};
  vec_push(arena, &systems, base);
  for (size_t i = 0; i < bridges->count; i++)
    vec_push(arena, &systems, composition->components.items[bridges->items[i]].system);
  for (size_t i = 0; i < fluents->count; i++)
    vec_push(arena, &systems, composition->parts->fluents.items[fluents->items[i]]);
  return systems.count == 1 ? base : join_systems(arena, base->name, &systems);
}

static const System *whole_system(Arena *arena, const Composition *composition) {
  const Plan *plan = composition->plan;
  IndexList bridges = {0};
  IndexList fluents = {0};
  for (size_t i = 0; i < plan->components.count; i++)
    if (plan->components.items[i].is_bridge)
      vec_push(arena, &bridges, i);
  for (size_t i = 0; i < plan->fluents.count; i++)
    vec_push(arena, &fluents, i);
  return with_auxiliaries(arena, composition, composition->parts->lifted, &bridges, &fluents);
}

// Auxiliaries may follow lifted arguments, so with them the system has those too.
static const System *original_system(Arena *arena, const Composition *composition,
                                     const Contract *needs) {
  const Parts *parts = composition->parts;
  if (!needs->bridges.count && !needs->fluents.count)
    return parts->written;
  return with_auxiliaries(arena, composition, parts->lifted, &needs->bridges, &needs->fluents);
}

// Only the auxiliaries of its system bear on a global proof.
static void drop_idle_side_conditions(Composition *composition) {
  SideConditionList *side_conditions = &composition->side_conditions;
  size_t kept = 0;
  for (size_t i = 0; i < side_conditions->count; i++) {
    const VariableList *variables = &side_conditions->items[i].system->variables;
    if (!variables->count ||
        variable_list_has(&composition->whole.system->variables, variables->items[0]))
      side_conditions->items[kept++] = side_conditions->items[i];
  }
  side_conditions->count = kept;
}

static void make_global(Arena *arena, Composition *composition, Contract contract,
                        const Expr *invariant) {
  if (invariant) {
    contracts_auxiliaries(arena, composition, &(FormulaList){&(Formula){NULL, invariant}, 1, 1},
                          &contract.bridges, &contract.fluents);
    composition->whole.system = original_system(arena, composition, &contract);
  }
  contract.problem = composition->whole;
  contract.variables = composition->parts->written->variables;
  contract.bridges = (IndexList){0};
  vec_push(arena, &contract.components, 0);
  composition->components = (ComponentList){0};
  vec_push(arena, &composition->components,
           (Component){composition->original.name, NULL, composition->parts->written});
  vec_push(arena, &composition->contracts, contract);
  drop_idle_side_conditions(composition);
}

static bool add_contracts(const Work *work, const ComposeRequest *request,
                          Composition *composition) {
  if (!contracts_build(work, composition, &request->properties))
    return false;
  if (request->only_contract)
    return contracts_keep_only(work, composition, request->only_contract);
  if (!composition->contracts.count)
    return true;
  IndexList covering = {0};
  if (!contracts_discharge(work, composition, &request->properties, &covering))
    return false;
  contracts_derive(work->arena, composition, &covering);
  return true;
}

static bool asks_for_global(const ComposeRequest *request, const Plan *plan) {
  bool has_parts = plan->contracts.count || request->only_contract;
  for (size_t i = 0; i < plan->components.count; i++)
    has_parts = has_parts || !plan->components.items[i].is_bridge;
  return request->is_global || !has_parts;
}

const Composition *compose(const Work *work, const ComposeRequest *request) {
  Arena *arena = work->arena;
  Composition *composition = NEW(arena, Composition);
  composition->plan = request->plan ? request->plan : NEW(arena, Plan);
  bool is_global = asks_for_global(request, composition->plan);
  if (!parts_build(work, request, is_global, composition))
    return NULL;
  Contract global = {0};
  contracts_auxiliaries(arena, composition, &request->properties, &global.bridges, &global.fluents);
  composition->whole = composition->original =
      (Problem){request->model->name, original_system(arena, composition, &global),
                .guarantees = request->properties};
  if (is_global) {
    make_global(arena, composition, global, request->invariant);
    composition->plan = request->plan;
    return composition;
  }
  composition->whole.system = whole_system(arena, composition);
  if (!add_contracts(work, request, composition))
    return NULL;
  // A proof of all contracts ends with a check on the uncut system, which covers the cutting.
  bool is_checked_uncut =
      composition->contracts.count && !request->only_contract && !request->checks_cut;
  if (!composition->is_of_modules && !is_checked_uncut && !request->trusts_cut)
    recompose_check(arena, composition);
  return composition;
}

static void add_formulas(Arena *arena, ExprList *exprs, const FormulaList *formulas) {
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, exprs, formulas->items[i].expr);
}

ExprList composition_formulas(Arena *arena, const Composition *composition) {
  ExprList formulas = {0};
  add_formulas(arena, &formulas, &composition->whole.guarantees);
  for (size_t i = 0; i < composition->contracts.count; i++) {
    const Contract *contract = &composition->contracts.items[i];
    if (contract->declaration) {
      add_formulas(arena, &formulas, &contract->problem.assumptions);
      add_formulas(arena, &formulas, &contract->earlier);
      add_formulas(arena, &formulas, &contract->problem.guarantees);
    }
    if (contract->by)
      vec_push(arena, &formulas, contract->by);
  }
  return formulas;
}

static void add_system(Arena *arena, ExprList *exprs, const System *system) {
  vec_push(arena, exprs, system->init);
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    for (size_t j = 0; j < action->params.count; j++)
      if (action->params.items[j].domain)
        vec_push(arena, exprs, action->params.items[j].domain);
    vec_push(arena, exprs, action->body);
  }
}

ExprList composition_uses(Arena *arena, const Composition *composition) {
  ExprList uses = composition_formulas(arena, composition);
  add_system(arena, &uses, composition->whole.system);
  for (size_t i = 0; i < composition->side_conditions.count; i++) {
    const SideCondition *side_condition = &composition->side_conditions.items[i];
    if (side_condition->kind == SIDE_CONDITION_SAME_SYSTEM ||
        side_condition->kind == SIDE_CONDITION_ENSURES ||
        side_condition->kind == SIDE_CONDITION_DISTINCT_TAGS)
      add_system(arena, &uses, side_condition->other);
    for (size_t j = 0; side_condition->fluent && j < side_condition->fluent->params.count; j++)
      vec_push(arena, &uses, side_condition->fluent->params.items[j].domain);
  }
  return uses;
}
