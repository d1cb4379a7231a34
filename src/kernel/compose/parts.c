#include "kernel/compose/parts.h"

#include <assert.h>

#include "kernel/compose/contract.h"
#include "kernel/compose/fluent.h"
#include "kernel/compose/lift_check.h"
#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"

typedef struct {
  const Work *work;
  const Model *model;
  const Plan *plan;
  Composition *composition;
  Parts *parts;
} Builder;

static bool is_cut_out(const PlanComponent *component) {
  return !component->module;
}

static bool is_system_module(const PlanComponent *component) {
  return component->module && !component->is_bridge;
}

static bool has_component(const Plan *plan, bool (*test)(const PlanComponent *)) {
  for (size_t i = 0; i < plan->components.count; i++)
    if (test(&plan->components.items[i]))
      return true;
  return false;
}

static bool check_names(const Work *work, const Plan *plan) {
  for (size_t i = 0; i < plan->components.count; i++)
    for (size_t j = 0; j < i; j++)
      if (strcmp(plan->components.items[i].name, plan->components.items[j].name) == 0)
        return report_error(work->diagnostics, FAULT_INPUT, plan->components.items[i].span,
                            "there is already a component named %s; give each a name of its own",
                            plan->components.items[i].name);
  return true;
}

static bool claim_variables(const Work *work, const Plan *plan, Owners *owners) {
  for (size_t i = 0; i < plan->components.count; i++) {
    const PlanComponent *component = &plan->components.items[i];
    for (size_t j = 0; j < component->owns.count; j++) {
      const Variable *variable = component->owns.items[j];
      size_t other = owner_of_variable(owners, variable);
      if (other == i)
        return report_error(work->diagnostics, FAULT_INPUT, component->span,
                            "%s lists %s twice; drop one", component->name, variable->name);
      if (other != OWNER_NONE)
        return report_error(work->diagnostics, FAULT_INPUT, component->span,
                            "%s belongs to both %s and %s, but each variable has exactly one "
                            "owner; keep it in one of them, or give it a component of its own "
                            "that both contracts name",
                            variable->name, plan->components.items[other].name, component->name);
      owners_set(owners, variable, i);
    }
  }
  return true;
}

static bool check_part(const Work *work, const Model *model, const Plan *plan, const Owners *owners,
                       const PlanPart *part) {
  size_t owner = owner_of_variable(owners, part->variable);
  if (owner != OWNER_NONE)
    return report_error(work->diagnostics, FAULT_INPUT, part->span,
                        "all of %s belongs to %s, so no other owner can have a part of it; name "
                        "the part that %s keeps",
                        part->variable->name, plan->components.items[owner].name,
                        plan->components.items[owner].name);
  return (model->system && !has_component(plan, is_system_module)) ||
         report_error(work->diagnostics, FAULT_INPUT, part->span,
                      "%s can be parted only if all components are cut out of the spec with OWNS",
                      part->variable->name);
}

static bool claim_parts(const Work *work, const Model *model, const Plan *plan, Owners *owners) {
  for (size_t i = 0; i < plan->components.count; i++)
    for (size_t j = 0; j < plan->components.items[i].parts.count; j++)
      if (!check_part(work, model, plan, owners, &plan->components.items[i].parts.items[j]))
        return false;
  PartingList partings = {0};
  if (!partings_collect(work, plan, model->system, NULL, &partings))
    return false;
  owners_set_partings(owners, &partings);
  return !partings.count ||
         (unfolding_fits_system(work->diagnostics, model->system) &&
          partings_check_complete(work, &partings, model->system, plan->components.items[0].span));
}

bool parts_assign_owners(const Work *work, const Model *model, const Plan *plan, Owners *owners) {
  *owners = owners_new(work->arena, plan->components.count);
  if (!check_names(work, plan) || !claim_variables(work, plan, owners) ||
      !claim_parts(work, model, plan, owners))
    return false;
  if (!has_component(plan, is_cut_out) && !has_component(plan, is_system_module))
    return true;
  for (size_t i = 0; i < model->variables.count; i++)
    if (owner_of_variable(owners, model->variables.items[i]) == OWNER_NONE)
      return report_error(work->diagnostics, FAULT_INPUT, plan->components.items[0].span,
                          "no component owns %s, but each variable has exactly one owner; add "
                          "it to an OWNS list",
                          model->variables.items[i]->name);
  return true;
}

// Such as `state of Roles and log of Logs`: one variable for each owner.
static const char *describe_reads(Arena *arena, const Plan *plan, const Owners *owners,
                                  const Expr *expr) {
  VariableList variables = {0};
  expr_variables(arena, expr, &variables);
  bool *is_named = NEW_ARRAY(arena, bool, owners->count);
  Text text = {.arena = arena};
  for (size_t i = 0; i < variables.count; i++) {
    size_t owner = owner_of_variable(owners, variables.items[i]);
    if (owner == OWNER_SEVERAL)
      text_printf(&text, "%sall parts of %s", text.length ? " and " : "", variables.items[i]->name);
    if (owner >= owners->count || is_named[owner])
      continue;
    is_named[owner] = true;
    text_printf(&text, "%s%s of %s", text.length ? " and " : "", variables.items[i]->name,
                plan->components.items[owner].name);
  }
  return text_string(&text);
}

bool parts_report_crossing(const Work *work, const Plan *plan, const Owners *owners,
                           const LiftedAction *action, const Crossing *crossing,
                           const char *remedy) {
  Span span = crossing_span(crossing);
  if (!span.source)
    span = action ? action->action.span : plan->span;
  return report_error(work->diagnostics, FAULT_INPUT, span,
                      "this %s of %s reads %s, but each must belong to one component; %s",
                      crossing->conjunct ? "conjunct" : "bound",
                      action ? action->action.name : "Init",
                      describe_reads(work->arena, plan, owners, crossing->part),
                      remedy ? remedy : "give these variables one owner");
}

// The final check works on the lifted system. What does not evidently keep the spec's steps becomes
// a duty.
static void vouch_for_lifts(const Builder *builder, const System *spec, const System *lifted) {
  Arena *arena = builder->work->arena;
  System *doubtful = NEW_ARRAY(arena, System, 2);
  doubtful[0] = doubtful[1] = (System){spec->name, spec->variables, .init = spec->init};
  for (size_t i = 0; i < spec->actions.count; i++) {
    const Action *written = &spec->actions.items[i], *action = &lifted->actions.items[i];
    if (!builder->parts->lifted_actions.items[i].lifted.count ||
        lift_check_keeps_steps(written, action))
      continue;
    vec_push(arena, &doubtful[0].actions, *action);
    vec_push(arena, &doubtful[1].actions, *written);
  }
  if (doubtful->actions.count)
    vec_push(arena, &builder->composition->duties,
             (Duty){DUTY_SAME_SYSTEM, builder->plan->lifts.items[0].action.span,
                    "the spec with its lifted arguments", &doubtful[0], &doubtful[1], NULL});
}

static bool lift_spec(Builder *builder) {
  const Work *work = builder->work;
  const System *spec = builder->model->system;
  for (size_t i = 0; i < builder->plan->lifts.count; i++)
    if (!fluent_host_action(work, spec, builder->plan->lifts.items[i].action))
      return false;
  System *lifted = NEW(work->arena, System);
  *lifted = (System){spec->name, spec->variables, .init = spec->init};
  for (size_t i = 0; i < spec->actions.count; i++) {
    LiftedAction action;
    if (!lift_action(work, builder->plan, &spec->actions.items[i], &action))
      return false;
    vec_push(work->arena, &builder->parts->lifted_actions, action);
    vec_push(work->arena, &lifted->actions, action.action);
  }
  vouch_for_lifts(builder, spec, lifted);
  builder->parts->written = spec;
  builder->parts->lifted = lifted;
  return true;
}

// If it fails, `crossed` is the action, or NULL for Init.
static bool cut_by_owner(Arena *arena, const Parts *parts, const Owners *owners, CutSpec *cut,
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

static bool cut_spec(Builder *builder) {
  Parts *parts = builder->parts;
  const LiftedAction *crossed = NULL;
  Crossing crossing;
  return cut_by_owner(builder->work->arena, parts, &parts->owners, &parts->cut, &crossed,
                      &crossing) ||
         parts_report_crossing(builder->work, builder->plan, &parts->owners, crossed, &crossing,
                               crossed ? "make the value an argument with ACTION ... WITH" : NULL);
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

const System *parts_over_stand_ins(Arena *arena, const Composition *composition, size_t component) {
  const Parts *parts = composition->parts;
  IndexList alone = {&component, 1, 1};
  System *system =
      select_system(arena, composition, composition->components.items[component].name, &alone,
                    &parts->cut, chosen_among(arena, composition->plan, &alone));
  system->variables = parts->owners.variables[component];
  return system;
}

Owners parts_two_sides(Arena *arena, const Composition *composition, const IndexList *components) {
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

void parts_add_variables(Arena *arena, const PlanComponent *component, VariableList *variables) {
  vec_append(arena, variables, &component->owns);
  for (size_t i = 0; i < component->parts.count; i++)
    if (!variable_list_has(variables, component->parts.items[i].variable))
      vec_push(arena, variables, component->parts.items[i].variable);
}

// Two stand-ins cannot both take their variable's place, so then the spec is cut anew, in two.
static const System *cut_out_system(Arena *arena, const Composition *composition, const char *name,
                                    const IndexList *components) {
  const Parts *parts = composition->parts;
  const bool *chosen = chosen_among(arena, composition->plan, components);
  Owners owners = parts->owners;
  CutSpec cut = parts->cut;
  if (share_a_variable(&owners.partings, chosen)) {
    owners = parts_two_sides(arena, composition, components);
    chosen = arena_copy(arena, (bool[]){true, false}, 2 * sizeof(bool));
    cut = (CutSpec){0};
    const LiftedAction *crossed = NULL;
    // The uncut spec is the safe answer where the coarser cut fails although the finer did not.
    if (!cut_by_owner(arena, parts, &owners, &cut, &crossed, &(Crossing){0}))
      return parts->lifted;
  }
  System *system = select_system(arena, composition, name, components, &cut, chosen);
  restore_variables(arena, &owners.partings, system);
  for (size_t i = 0; i < components->count; i++)
    parts_add_variables(arena, &composition->plan->components.items[components->items[i]],
                        &system->variables);
  return system;
}

const System *composition_join(Arena *arena, const Composition *composition, const char *name,
                               const IndexList *components, const IndexList *fluents) {
  IndexList cut_out = {0};
  SystemList others = {0};
  for (size_t i = 0; i < components->count; i++) {
    const Component *component = &composition->components.items[components->items[i]];
    if (component->declaration && is_cut_out(component->declaration))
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

static void cut_out_components(const Builder *builder) {
  Arena *arena = builder->work->arena;
  for (size_t i = 0; i < builder->plan->components.count; i++) {
    Component *component = &builder->composition->components.items[i];
    if (is_cut_out(component->declaration))
      component->system = composition_join(arena, builder->composition, component->name,
                                           &(IndexList){&i, 1, 1}, NULL);
  }
}

static bool check_arities(const Work *work, const Component *component, const System *system,
                          const Component *other) {
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Action *namesake = system_action(other->system, action->name);
    if (namesake && namesake->params.count != action->params.count)
      return report_error(work->diagnostics, FAULT_INPUT, component->declaration->span,
                          "%s has %zu argument%s in %s and %zu in %s, but components take an "
                          "action together by name and arguments; make them agree, or rename one",
                          action->name, action->params.count, action->params.count == 1 ? "" : "s",
                          component->name, namesake->params.count, other->name);
  }
  return true;
}

// Gives a module's actions the binders that the spec and the other components have for them.
static bool adopt_module(const Builder *builder, Component *component) {
  Arena *arena = builder->work->arena;
  const ComponentList *components = &builder->composition->components;
  const System *system = component->declaration->module->system;
  if (builder->parts->lifted)
    system = join_rebind(arena, system, builder->parts->lifted);
  for (size_t i = 0; i < components->count; i++) {
    const Component *other = &components->items[i];
    if (!other->system)
      continue;
    if (!check_arities(builder->work, component, system, other))
      return false;
    system = join_rebind(arena, system, other->system);
  }
  component->system = join_systems(arena, component->name, &(SystemList){&system, 1, 1});
  return true;
}

static bool is_spec_a_component(const Builder *builder) {
  for (size_t i = 0; i < builder->plan->components.count; i++) {
    const PlanComponent *component = &builder->plan->components.items[i];
    if (is_system_module(component) && strcmp(component->module->name, builder->model->name) == 0)
      return true;
  }
  return false;
}

// Makes the composition of the components the system, which must then be the spec's, if it has one.
static bool compose_modules(const Builder *builder) {
  Arena *arena = builder->work->arena;
  Composition *composition = builder->composition;
  Parts *parts = builder->parts;
  IndexList members = {0};
  Span span = {0};
  for (size_t i = 0; i < composition->components.count; i++) {
    Component *component = &composition->components.items[i];
    if (!component->declaration->is_bridge)
      vec_push(arena, &members, i);
    if (!is_system_module(component->declaration))
      continue;
    span = span.source ? span : component->declaration->span;
    if (!adopt_module(builder, component))
      return false;
  }
  const System *spec = parts->lifted;
  parts->written = parts->lifted =
      composition_join(arena, composition, builder->model->name, &members, NULL);
  if (spec)
    vec_push(arena, &composition->duties,
             (Duty){DUTY_SAME_SYSTEM, span, "the composition of the components", parts->lifted,
                    spec, NULL});
  return true;
}

// Widens the alphabet of a module, which cutting does for the other components.
static bool add_observed(const Builder *builder, Component *component) {
  Arena *arena = builder->work->arena;
  System *observer = NEW(arena, System);
  observer->init = expr_boolean(arena, true);
  for (size_t i = 0; i < component->declaration->observes.count; i++) {
    const Action *action = fluent_host_action(builder->work, builder->parts->lifted,
                                              component->declaration->observes.items[i]);
    if (!action)
      return false;
    if (component->declaration->module && !system_action(component->system, action->name))
      vec_push(arena, &observer->actions, join_follower(arena, action, expr_boolean(arena, true)));
  }
  const System *pair[] = {component->system, observer};
  if (observer->actions.count)
    component->system = join_systems(arena, component->name, &(SystemList){pair, 2, 2});
  return true;
}

static bool add_bridge(const Builder *builder, Component *component) {
  const Work *work = builder->work;
  const PlanComponent *declaration = component->declaration;
  const char *subject = arena_printf(work->arena, "bridge %s", component->name);
  const System *host = builder->parts->lifted;
  component->system =
      fluent_module_system(work, declaration->module, host, subject, declaration->span);
  if (!component->system)
    return false;
  vec_push(work->arena, &builder->composition->duties,
           (Duty){DUTY_NEVER_BLOCKS, declaration->span, subject, component->system, host, NULL});
  return true;
}

static bool add_fluent(const Builder *builder, const PlanFluent *fluent) {
  Arena *arena = builder->work->arena;
  const System *system = fluent_system(builder->work, fluent, builder->parts->lifted);
  if (!system)
    return false;
  vec_push(arena, &builder->parts->fluents, system);
  if (!fluent_is_evident(arena, fluent))
    vec_push(arena, &builder->composition->duties,
             (Duty){DUTY_FLUENT, fluent->variable->span,
                    arena_printf(arena, "fluent %s", fluent->variable->name), system,
                    builder->parts->lifted, fluent});
  return true;
}

static bool defines_next(const Model *model) {
  for (size_t i = 0; i < model->definitions.count; i++)
    if (strcmp(model->definitions.items[i]->name, "Next") == 0)
      return model->definitions.items[i]->span.source == model->span.source;
  return false;
}

static bool build_system(Builder *builder, bool is_global) {
  const Plan *plan = builder->plan;
  const Model *model = builder->model;
  bool is_of_modules = builder->composition->is_of_modules = has_component(plan, is_system_module);
  bool needs_cut = has_component(plan, is_cut_out) && (is_of_modules || !is_global);
  bool has_spec = model->system && !is_spec_a_component(builder);
  if (!has_spec && (needs_cut || !is_of_modules))
    return report_error(builder->work->diagnostics, FAULT_INPUT, model->config_span,
                        "there is no system to work on; name one with SPECIFICATION, or with "
                        "INIT and NEXT");
  if (!model->system && defines_next(model) && !is_spec_a_component(builder))
    return report_error(builder->work->diagnostics, FAULT_INPUT, model->config_span,
                        "module %s has a Next of its own, which must be proved equal to the "
                        "composition of the components; name it here with INIT and NEXT",
                        model->name);
  if (!has_spec && plan->lifts.count)
    return report_error(builder->work->diagnostics, FAULT_INPUT, plan->lifts.items[0].action.span,
                        "ACTION ... WITH applies to a spec that is cut into components; write "
                        "the argument in the modules instead");
  if ((needs_cut || plan->lifts.count) &&
      !unfolding_fits_system(builder->work->diagnostics, model->system))
    return false;
  if ((has_spec && !lift_spec(builder)) || (needs_cut && !cut_spec(builder)))
    return false;
  if (needs_cut)
    cut_out_components(builder);
  return !is_of_modules || compose_modules(builder);
}

static void reuse_cut(const Builder *builder, const Composition *cut) {
  assert(cut->components.count == builder->plan->components.count &&
         cut->plan->lifts.count == builder->plan->lifts.count);
  *builder->parts = *cut->parts;
  builder->parts->fluents = (SystemList){0};
  for (size_t i = 0; i < cut->components.count; i++) {
    Component *component = &builder->composition->components.items[i];
    const Component *known = &cut->components.items[i];
    bool is_same = known->declaration->observes.count == component->declaration->observes.count;
    component->system = is_same ? known->system
                                : composition_join(builder->work->arena, builder->composition,
                                                   component->name, &(IndexList){&i, 1, 1}, NULL);
  }
}

bool parts_build(const Work *work, const ComposeRequest *request, bool is_global,
                 Composition *composition) {
  assert(!request->same_cut || request->trusts_cut);
  const Model *model = request->model;
  const Plan *plan = composition->plan;
  Builder builder = {work, model, plan, composition, .parts = NEW(work->arena, Parts)};
  composition->parts = builder.parts;
  for (size_t i = 0; i < plan->components.count; i++)
    vec_push(work->arena, &composition->components,
             (Component){plan->components.items[i].name, &plan->components.items[i], NULL});
  if (request->same_cut && !request->same_cut->is_of_modules)
    reuse_cut(&builder, request->same_cut);
  else if (!parts_assign_owners(work, model, plan, &builder.parts->owners) ||
           !build_system(&builder, is_global))
    return false;
  for (size_t i = 0; i < composition->components.count; i++) {
    Component *component = &composition->components.items[i];
    if (component->declaration->is_bridge && !add_bridge(&builder, component))
      return false;
    if (!add_observed(&builder, component))
      return false;
  }
  for (size_t i = 0; i < plan->fluents.count; i++)
    if (!add_fluent(&builder, &plan->fluents.items[i]))
      return false;
  return true;
}
