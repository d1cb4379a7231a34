#include "kernel/compose/selection.h"

#include <assert.h>

#include "kernel/compose/contract.h"
#include "kernel/compose/ownership.h"
#include "kernel/model/inspect.h"

bool selection_cut(Arena *arena, const Parts *parts, const Owners *owners, CutSpec *cut,
                   const LiftedAction **crossed, Crossing *crossing) {
  *crossed = NULL;
  const Expr *init = partings_init(arena, &owners->partings, parts->lifted->init);
  if (!cut_formula(arena, owners, init, &cut->init, crossing))
    return false;
  for (size_t i = 0; i < parts->lifted_actions.count; i++) {
    *crossed = partings_action(arena, &owners->partings, &parts->lifted_actions.items[i]);
    CutAction action;
    if (!cut_action(arena, owners, *crossed, &action, crossing))
      return false;
    vec_push(arena, &cut->actions, action);
  }
  return true;
}

static bool observes(const PlanComponent *component, const char *action) {
  for (size_t i = 0; i < component->observes.count; i++)
    if (strcmp(component->observes.items[i].name, action) == 0)
      return true;
  return false;
}

static bool takes_part(const Composition *composition, const IndexList *components, size_t action) {
  const Parts *parts = composition->parts;
  const CutAction *cut = &parts->cut.actions.items[action];
  for (size_t i = 0; i < components->count; i++)
    if (cut_involves(cut, &parts->owners, components->items[i]) ||
        observes(&composition->plan->components.items[components->items[i]],
                 cut->lifted->action.name))
      return true;
  return false;
}

// Some components as one system without its variables, with the conjuncts in the spec's order.
// They are the `chosen` owners of `cut`.
static System *select_system(Arena *arena, const Composition *composition, const char *name,
                             const IndexList *components, const CutSpec *cut, const bool *chosen) {
  System *system = NEW(arena, System);
  *system = (System){name, .init = cut_select(arena, &cut->init, chosen)};
  for (size_t i = 0; i < cut->actions.count; i++)
    if (takes_part(composition, components, i))
      vec_push(arena, &system->actions, cut_select_action(arena, &cut->actions.items[i], chosen));
  return system;
}

static const bool *chosen_among(Arena *arena, const Plan *plan, const IndexList *components) {
  bool *chosen = NEW_ARRAY(arena, bool, plan->components.count);
  for (size_t i = 0; i < components->count; i++)
    chosen[components->items[i]] = true;
  return chosen;
}

const System *selection_over_stand_ins(Arena *arena, const Composition *composition,
                                       size_t component) {
  const Parts *parts = composition->parts;
  IndexList alone = {&component, 1, 1};
  System *system =
      select_system(arena, composition, composition->components.items[component].name, &alone,
                    &parts->cut, chosen_among(arena, composition->plan, &alone));
  system->variables = parts->owners.variables[component];
  return system;
}

Owners selection_two_sides(Arena *arena, const Composition *composition,
                           const IndexList *components) {
  const Plan *plan = composition->plan;
  Owners owners = owners_new(arena, 2);
  size_t *sides = NEW_ARRAY(arena, size_t, plan->components.count);
  for (size_t i = 0; i < plan->components.count; i++) {
    sides[i] = !index_list_has(components, i);
    for (size_t j = 0; j < plan->components.items[i].owns.count; j++)
      owners_set(&owners, plan->components.items[i].owns.items[j], sides[i]);
  }
  PartingList partings = {0};
  Work work = {.arena = arena, .diagnostics = &(Diagnostics){.arena = arena}};
  partings_collect(&work, plan, composition->parts->written, sides, &partings);
  assert(!work.diagnostics->errors.count);
  owners_set_partings(&owners, &partings);
  return owners;
}

static bool share_a_variable(const PartingList *partings, const bool *chosen) {
  for (size_t i = 0; i < partings->count; i++) {
    size_t owned = 0;
    for (size_t j = 0; j < partings->items[i].portions.count; j++)
      owned += chosen[partings->items[i].portions.items[j].owner];
    if (owned > 1)
      return true;
  }
  return false;
}

static void restore_variables(Arena *arena, const PartingList *partings, System *system) {
  system->init = partings_restore(arena, partings, system->init);
  for (size_t i = 0; i < system->actions.count; i++) {
    Action *action = &system->actions.items[i];
    action->body = partings_restore(arena, partings, action->body);
    for (size_t j = 0; j < action->params.count; j++)
      action->params.items[j].domain =
          partings_restore(arena, partings, action->params.items[j].domain);
  }
}

// Two stand-ins cannot both take their variable's place, so then the spec is cut anew, in two.
static const System *cut_out_system(Arena *arena, const Composition *composition, const char *name,
                                    const IndexList *components) {
  const Parts *parts = composition->parts;
  const bool *chosen = chosen_among(arena, composition->plan, components);
  Owners owners = parts->owners;
  CutSpec cut = parts->cut;
  if (share_a_variable(&owners.partings, chosen)) {
    owners = selection_two_sides(arena, composition, components);
    chosen = arena_copy(arena, (bool[]){true, false}, 2 * sizeof(bool));
    cut = (CutSpec){0};
    const LiftedAction *crossed = NULL;
    bool is_cut = selection_cut(arena, parts, &owners, &cut, &crossed, &(Crossing){0});
    assert(is_cut); // fewer owners have fewer crossings
    if (!is_cut)
      return parts->lifted; // half a cut would lack actions
  }
  System *system = select_system(arena, composition, name, components, &cut, chosen);
  restore_variables(arena, &owners.partings, system);
  for (size_t i = 0; i < components->count; i++)
    ownership_add_variables(arena, &composition->plan->components.items[components->items[i]],
                            &system->variables);
  return system;
}

const System *composition_join(Arena *arena, const Composition *composition, const char *name,
                               const IndexList *components, const IndexList *fluents) {
  IndexList cut_out = {0};
  SystemList others = {0};
  for (size_t i = 0; i < components->count; i++) {
    const Component *component = &composition->components.items[components->items[i]];
    if (component->declaration && component_is_cut_out(component->declaration))
      vec_push(arena, &cut_out, components->items[i]);
    else
      vec_push(arena, &others, component->system);
  }
  SystemList systems = {0};
  if (cut_out.count)
    vec_push(arena, &systems, cut_out_system(arena, composition, name, &cut_out));
  vec_append(arena, &systems, &others);
  for (size_t i = 0; fluents && i < fluents->count; i++)
    vec_push(arena, &systems, composition->parts->fluents.items[fluents->items[i]]);
  return join_systems(arena, name, &systems);
}

const System *composition_join_observing(Arena *arena, const Composition *composition,
                                         const IndexList *components, const IndexList *fluents,
                                         const StringList *observed) {
  assert(components->count);
  Plan plan = *composition->plan;
  plan.components.items =
      arena_copy(arena, plan.components.items, plan.components.count * sizeof(PlanComponent));
  NameAtList observes = {0};
  vec_append(arena, &observes, &plan.components.items[components->items[0]].observes);
  System observer = {.init = expr_boolean(arena, true)};
  for (size_t i = 0; i < observed->count; i++) {
    vec_push(arena, &observes, (NameAt){.name = observed->items[i]});
    const Action *action = system_action(composition->parts->lifted, observed->items[i]);
    vec_push(arena, &observer.actions, join_follower(arena, action, observer.init));
  }
  plan.components.items[components->items[0]].observes = observes;
  Composition widened = *composition;
  widened.plan = &plan;
  const char *name = composition->whole.name;
  const System *pair[] = {composition_join(arena, &widened, name, components, fluents), &observer};
  // Modules are not cut, so they follow the actions as a fluent would.
  return composition->is_of_modules ? join_systems(arena, name, &(SystemList){pair, 2, 2})
                                    : pair[0];
}

IndexList composition_owners(Arena *arena, const Composition *composition, const Expr *formula) {
  const Owners *owners = &composition->parts->owners;
  VariableList read = {0};
  expr_variables(arena, partings_formula(arena, &owners->partings, formula), &read);
  bool *is_owner = NEW_ARRAY(arena, bool, owners->count);
  for (size_t i = 0; i < read.count; i++)
    if (owner_of_variable(owners, read.items[i]) < owners->count)
      is_owner[owner_of_variable(owners, read.items[i])] = true;
  for (size_t i = 0; i < owners->partings.count; i++) {
    const Parting *parting = &owners->partings.items[i];
    for (size_t j = 0; j < parting->portions.count; j++)
      is_owner[parting->portions.items[j].owner] |= variable_list_has(&read, parting->variable);
  }
  IndexList components = {0};
  for (size_t i = 0; i < owners->count; i++)
    if (is_owner[i])
      vec_push(arena, &components, i);
  return components;
}
