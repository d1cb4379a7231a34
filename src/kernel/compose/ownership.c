#include "kernel/compose/ownership.h"

#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"

bool component_is_cut_out(const PlanComponent *component) {
  return !component->module;
}

bool component_is_module(const PlanComponent *component) {
  return component->module && !component->is_bridge;
}

bool plan_has_component(const Plan *plan, bool (*test)(const PlanComponent *)) {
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
  return (model->system && !plan_has_component(plan, component_is_module)) ||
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

bool ownership_assign(const Work *work, const Model *model, const Plan *plan, Owners *owners) {
  *owners = owners_new(work->arena, plan->components.count);
  if (!check_names(work, plan) || !claim_variables(work, plan, owners) ||
      !claim_parts(work, model, plan, owners))
    return false;
  if (!plan_has_component(plan, component_is_cut_out) &&
      !plan_has_component(plan, component_is_module))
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

bool ownership_report_crossing(const Work *work, const Plan *plan, const Owners *owners,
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

void ownership_add_variables(Arena *arena, const PlanComponent *component,
                             VariableList *variables) {
  vec_append(arena, variables, &component->owns);
  for (size_t i = 0; i < component->parts.count; i++)
    if (!variable_list_has(variables, component->parts.items[i].variable))
      vec_push(arena, variables, component->parts.items[i].variable);
}
