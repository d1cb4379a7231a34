#include "kernel/compose/parts.h"

#include <assert.h>

#include "kernel/compose/fluent.h"
#include "kernel/compose/lift_check.h"
#include "kernel/compose/ownership.h"
#include "kernel/compose/selection.h"
#include "kernel/compose/unfolding.h"

typedef struct {
  const Work *work;
  const Model *model;
  const Plan *plan;
  Composition *composition;
  Parts *parts;
} Builder;

// The final check works on the lifted system. What does not evidently keep the spec's steps becomes
// a side condition.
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
    vec_push(arena, &builder->composition->side_conditions,
             (SideCondition){SIDE_CONDITION_SAME_SYSTEM, builder->plan->lifts.items[0].action.span,
                             "the spec with its lifted arguments", &doubtful[0], &doubtful[1],
                             NULL});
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

static bool cut_spec(Builder *builder) {
  Parts *parts = builder->parts;
  const LiftedAction *crossed = NULL;
  Crossing crossing;
  return selection_cut(builder->work->arena, parts, &parts->owners, &parts->cut, &crossed,
                       &crossing) ||
         ownership_report_crossing(builder->work, builder->plan, &parts->owners, crossed, &crossing,
                                   crossed ? "make the value an argument with ACTION ... WITH"
                                           : NULL);
}

static void cut_out_components(const Builder *builder) {
  Arena *arena = builder->work->arena;
  for (size_t i = 0; i < builder->plan->components.count; i++) {
    Component *component = &builder->composition->components.items[i];
    if (component_is_cut_out(component->declaration))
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
    if (component_is_module(component) &&
        strcmp(component->module->name, builder->model->name) == 0)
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
    if (!component_is_module(component->declaration))
      continue;
    span = span.source ? span : component->declaration->span;
    if (!adopt_module(builder, component))
      return false;
  }
  const System *spec = parts->lifted;
  parts->written = parts->lifted =
      composition_join(arena, composition, builder->model->name, &members, NULL);
  if (spec)
    vec_push(arena, &composition->side_conditions,
             (SideCondition){SIDE_CONDITION_SAME_SYSTEM, span, "the composition of the components",
                             parts->lifted, spec, NULL});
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
  vec_push(work->arena, &builder->composition->side_conditions,
           (SideCondition){SIDE_CONDITION_NEVER_BLOCKS, declaration->span, subject,
                           component->system, host, NULL});
  return true;
}

static bool add_fluent(const Builder *builder, const PlanFluent *fluent) {
  Arena *arena = builder->work->arena;
  const System *system = fluent_system(builder->work, fluent, builder->parts->lifted);
  if (!system)
    return false;
  vec_push(arena, &builder->parts->fluents, system);
  if (!fluent_is_evident(arena, fluent))
    vec_push(arena, &builder->composition->side_conditions,
             (SideCondition){SIDE_CONDITION_FLUENT, fluent->variable->span,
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
  bool is_of_modules = builder->composition->is_of_modules =
      plan_has_component(plan, component_is_module);
  bool needs_cut = plan_has_component(plan, component_is_cut_out) && (is_of_modules || !is_global);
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
  else if (!ownership_assign(work, model, plan, &builder.parts->owners) ||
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
