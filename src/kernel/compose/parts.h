// A plan's components as transition systems, and the system that they make up.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/compose/cut.h"
#include "kernel/compose/join.h"

// The spec cut by owner.
typedef struct {
  PieceList init;
  VEC(CutAction) actions;
} CutSpec;

struct Parts {
  const System *written; // as the user knows it: the spec, or its MODULE components composed
  const System *lifted;  // the same steps, with the lifted arguments
  Owners owners;         // of the variables of components and bridges, by index in the plan
  VEC(LiftedAction) lifted_actions; // beside the spec's
  CutSpec cut;                      // if a component is given by its variables
  SystemList fluents;               // beside the plan's
};

// Fills in the composition's parts, components and duties. For a global proof, the spec is not
// cut, so components given by their variables have no system. False after reporting an error.
bool parts_build(const Work *work, const ComposeRequest *request, bool is_global,
                 Composition *composition);
// The owners of the spec's variables. False after reporting one with no owner, or with two.
bool parts_assign_owners(const Work *work, const Model *model, const Plan *plan, Owners *owners);
// Owner 0 has what these components have, and owner 1 the rest.
Owners parts_two_sides(Arena *arena, const Composition *composition, const IndexList *components);
// A component that is cut out of the spec, over the stand-ins for its parts.
const System *parts_over_stand_ins(Arena *arena, const Composition *composition, size_t component);
// Appends the variables that it owns, in whole or in part, and that the list lacks.
void parts_add_variables(Arena *arena, const PlanComponent *component, VariableList *variables);
// Reports a crossing of `action`, or of Init if that is NULL. Returns false.
bool parts_report_crossing(const Work *work, const Plan *plan, const Owners *owners,
                           const LiftedAction *action, const Crossing *crossing,
                           const char *remedy);
