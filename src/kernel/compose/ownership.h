// Who owns what in a plan, and the errors about that.
#pragma once

#include "kernel/compose/cut.h"

// It is given by OWNS; it is a MODULE, and no BRIDGE.
bool component_is_cut_out(const PlanComponent *component);
bool component_is_module(const PlanComponent *component);
bool plan_has_component(const Plan *plan, bool (*test)(const PlanComponent *));

// The owners of the spec's variables. False after reporting one with no owner, or with two.
bool ownership_assign(const Work *work, const Model *model, const Plan *plan, Owners *owners);
// Appends the variables that it owns, in whole or in part, and that the list lacks.
void ownership_add_variables(Arena *arena, const PlanComponent *component, VariableList *variables);
// Reports a crossing of `action`, or of Init if that is NULL. Returns false.
bool ownership_report_crossing(const Work *work, const Plan *plan, const Owners *owners,
                               const LiftedAction *action, const Crossing *crossing,
                               const char *remedy);
