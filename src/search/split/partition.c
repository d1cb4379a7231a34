#include "search/split/partition.h"

#include "kernel/model/inspect.h"
#include "search/split/naming.h"

UnitList partition_whole_variables(Arena *arena, const Model *model) {
  UnitList units = {0};
  for (size_t i = 0; i < model->variables.count; i++)
    vec_push(arena, &units, (PlanPart){model->variables.items[i], .span = model->span});
  return units;
}

Partition partition_finest(Arena *arena, const UnitList *units) {
  Partition partition = NEW_ARRAY(arena, size_t, units->count);
  for (size_t i = 0; i < units->count; i++)
    partition[i] = i;
  return partition;
}

void partition_merge(size_t *numbers, size_t count, size_t left, size_t right) {
  size_t low = left < right ? left : right;
  for (size_t i = 0; i < count; i++)
    if (numbers[i] == left || numbers[i] == right)
      numbers[i] = low;
}

static bool is_kept_whole(const UnitList *units, const size_t *partition, size_t unit) {
  for (size_t i = 0; units->items[unit].labels.count && i < units->count; i++)
    if (units->items[i].variable == units->items[unit].variable && partition[i] != partition[unit])
      return false;
  return true;
}

// The units of one variable stand in a row.
static void give_unit(Arena *arena, PlanComponent *component, PlanPart unit, bool is_whole) {
  if (is_whole) {
    if (!variable_list_has(&component->owns, unit.variable))
      vec_push(arena, &component->owns, unit.variable);
    return;
  }
  const Expr *label = unit.labels.items[0];
  unit.labels = (ExprList){0};
  if (!unit.tag_field || !component->parts.count ||
      vec_last(&component->parts).variable != unit.variable)
    vec_push(arena, &component->parts, unit);
  vec_push(arena, &vec_last(&component->parts).labels, label);
}

static void assign_owners(const Work *work, const Model *model, const Plan *plan, Owners *owners) {
  *owners = owners_new(work->arena, plan->components.count);
  for (size_t i = 0; i < plan->components.count; i++)
    for (size_t j = 0; j < plan->components.items[i].owns.count; j++)
      owners_set(owners, plan->components.items[i].owns.items[j], i);
  PartingList partings = {0};
  partings_collect(work, plan, model->system, NULL, &partings);
  owners_set_partings(owners, &partings);
}

Plan *partition_plan(const Work *work, const Model *model, const UnitList *units,
                     const size_t *partition, Owners *owners, size_t *component_of) {
  Arena *arena = work->arena;
  Plan *plan = NEW(arena, Plan);
  plan->span = model->span;
  size_t lowest = SIZE_MAX;
  size_t highest = 0;
  for (size_t i = 0; i < units->count; i++) {
    lowest = partition[i] < lowest ? partition[i] : lowest;
    highest = partition[i] > highest ? partition[i] : highest;
  }
  for (size_t number = highest + 1; number-- > 0;) {
    PlanComponent component = {.span = model->span};
    for (size_t i = 0; i < units->count; i++) {
      if (partition[i] != number)
        continue;
      give_unit(arena, &component, units->items[i], is_kept_whole(units, partition, i));
      if (component_of)
        component_of[i] = plan->components.count;
    }
    if (!component.owns.count && !component.parts.count)
      continue;
    component.name = naming_component(arena, plan, &component, number == lowest);
    vec_push(arena, &plan->components, component);
  }
  assign_owners(work, model, plan, owners);
  return plan;
}

static const Variable *stand_in_for(Arena *arena, const Owners *owners, const PlanPart *unit) {
  for (size_t i = 0; i < owners->partings.count; i++) {
    const Parting *parting = &owners->partings.items[i];
    if (parting->variable == unit->variable)
      return parting->portions.items[parting_portion_of(arena, parting, unit->labels.items[0])]
          .stand_in;
  }
  return unit->variable;
}

IndexList partition_units_read(Arena *arena, const UnitList *units, const Owners *owners,
                               const Expr *expr) {
  VariableList variables = {0};
  expr_variables(arena, expr, &variables);
  IndexList read = {0};
  for (size_t i = 0; i < units->count; i++)
    if (variable_list_has(&variables, units->items[i].variable) ||
        variable_list_has(&variables, stand_in_for(arena, owners, &units->items[i])))
      vec_push(arena, &read, i);
  return read;
}

bool partition_glue(const UnitList *units, Partition partition, const IndexList *glued) {
  bool were_apart = false;
  for (size_t i = 1; i < glued->count; i++) {
    size_t first = partition[glued->items[0]];
    were_apart = were_apart || first != partition[glued->items[i]];
    partition_merge(partition, units->count, first, partition[glued->items[i]]);
  }
  return were_apart;
}

bool partition_settle(const Work *work, const Model *model, const UnitList *units,
                      Partition partition, Uncrossing *result, size_t *component_of) {
  for (;;) {
    Work *attempt = NEW(work->arena, Work);
    *attempt = work_fork(work);
    Owners *owners = NEW(attempt->arena, Owners);
    Plan *plan = partition_plan(attempt, model, units, partition, owners, component_of);
    *result = (Uncrossing){attempt, model, owners, plan, .is_lenient = false};
    if (owners->count > 1 && crossing_resolve(result)) {
      arena_adopt(work->arena, attempt->arena);
      return true;
    }
    IndexList crossed = partition_units_read(attempt->arena, units, owners, result->crossing.part);
    bool is_coarser = partition_glue(units, partition, &crossed);
    arena_free(attempt->arena);
    if (!is_coarser)
      return false;
  }
}
