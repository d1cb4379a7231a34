#include "kernel/compose/parts.h"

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
  VEC(LiftedAction) lifted; // beside the spec's actions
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
      size_t rival = owner_of_variable(owners, variable);
      if (rival == i)
        return report_error(work->diagnostics, FAULT_INPUT, component->span,
                            "%s lists %s twice; drop one", component->name, variable->name);
      if (rival != OWNER_NONE)
        return report_error(work->diagnostics, FAULT_INPUT, component->span,
                            "%s belongs to both %s and %s, but each variable has exactly one "
                            "owner; keep it in one of them, or give it a component of its own "
                            "that both contracts name",
                            variable->name, plan->components.items[rival].name, component->name);
      owners_set(owners, variable, i);
    }
  }
  return true;
}

bool parts_assign_owners(const Work *work, const Model *model, const Plan *plan, Owners *owners) {
  *owners = (Owners){{.arena = work->arena}, plan->components.count};
  if (!check_names(work, plan) || !claim_variables(work, plan, owners))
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
    if (owner == OWNER_NONE || is_named[owner])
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
    if (!builder->lifted.items[i].lifted.count || lift_check_keeps_steps(written, action))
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
    vec_push(work->arena, &builder->lifted, action);
    vec_push(work->arena, &lifted->actions, action.action);
  }
  vouch_for_lifts(builder, spec, lifted);
  builder->parts->written = spec;
  builder->parts->lifted = lifted;
  return true;
}

static bool cut_spec(Builder *builder) {
  const Work *work = builder->work;
  Parts *parts = builder->parts;
  Crossing crossing;
  if (!cut_formula(work->arena, &parts->owners, parts->lifted->init, &parts->init, &crossing))
    return parts_report_crossing(work, builder->plan, &parts->owners, NULL, &crossing, NULL);
  for (size_t i = 0; i < builder->lifted.count; i++) {
    const LiftedAction *action = &builder->lifted.items[i];
    CutAction cut;
    if (!cut_action(work->arena, &parts->owners, action, &cut, &crossing))
      return parts_report_crossing(work, builder->plan, &parts->owners, action, &crossing,
                                   "make the value an argument with ACTION ... WITH");
    vec_push(work->arena, &parts->actions, cut);
  }
  return true;
}

static bool observes(const PlanComponent *component, const char *action) {
  for (size_t i = 0; i < component->observes.count; i++)
    if (strcmp(component->observes.items[i].name, action) == 0)
      return true;
  return false;
}

// The `chosen` components that are cut out of the spec, as one system with the conjuncts in the
// spec's order.
static const System *select_system(Arena *arena, const Composition *composition, const char *name,
                                   const bool *chosen) {
  const Parts *parts = composition->parts;
  const Plan *plan = composition->plan;
  System *system = NEW(arena, System);
  *system = (System){name, .init = cut_select(arena, &parts->init, chosen)};
  for (size_t i = 0; i < plan->components.count; i++)
    if (chosen[i])
      vec_append(arena, &system->variables, &plan->components.items[i].owns);
  for (size_t i = 0; i < parts->actions.count; i++) {
    const CutAction *cut = &parts->actions.items[i];
    bool takes_part = false;
    for (size_t j = 0; !takes_part && j < plan->components.count; j++)
      takes_part = chosen[j] && (cut_involves(cut, j, &plan->components.items[j].owns) ||
                                 observes(&plan->components.items[j], cut->lifted->action.name));
    if (takes_part)
      vec_push(arena, &system->actions, cut_select_action(arena, cut, chosen));
  }
  return system;
}

const System *composition_join(Arena *arena, const Composition *composition, const char *name,
                               const IndexList *components, const IndexList *fluents) {
  bool *chosen = NEW_ARRAY(arena, bool, composition->components.count);
  bool is_any_cut_out = false;
  SystemList others = {0};
  for (size_t i = 0; i < components->count; i++) {
    const Component *component = &composition->components.items[components->items[i]];
    if (component->declaration && is_cut_out(component->declaration))
      chosen[components->items[i]] = is_any_cut_out = true;
    else
      vec_push(arena, &others, component->system);
  }
  SystemList systems = {0};
  if (is_any_cut_out)
    vec_push(arena, &systems, select_system(arena, composition, name, chosen));
  vec_append(arena, &systems, &others);
  for (size_t i = 0; fluents && i < fluents->count; i++)
    vec_push(arena, &systems, composition->parts->fluents.items[fluents->items[i]]);
  return join_systems(arena, name, &systems);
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
    const Action *rival = system_action(other->system, action->name);
    if (rival && rival->params.count != action->params.count)
      return report_error(work->diagnostics, FAULT_INPUT, component->declaration->span,
                          "%s has %zu argument%s in %s and %zu in %s, but components take an "
                          "action together by name and arguments; make them agree, or rename one",
                          action->name, action->params.count, action->params.count == 1 ? "" : "s",
                          component->name, rival->params.count, other->name);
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

bool parts_build(const Work *work, const Model *model, bool is_global, Composition *composition) {
  const Plan *plan = composition->plan;
  Builder builder = {work, model, plan, composition, .parts = NEW(work->arena, Parts)};
  composition->parts = builder.parts;
  for (size_t i = 0; i < plan->components.count; i++)
    vec_push(work->arena, &composition->components,
             (Component){plan->components.items[i].name, &plan->components.items[i], NULL});
  if (!parts_assign_owners(work, model, plan, &builder.parts->owners) ||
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
