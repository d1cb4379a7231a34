// A plan's components as transition systems, and the system that they make up.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/compose/cut.h"
#include "kernel/compose/join.h"

struct Parts {
  const System *written; // as the user knows it: the spec, or its MODULE components composed
  const System *lifted;  // the same steps, with the lifted arguments
  Owners owners;         // of the variables of components and bridges, by index in the plan
  // The spec cut by owner, if a component is given by its variables.
  PieceList init;
  VEC(CutAction) actions;
  SystemList fluents; // beside the plan's
};

// Fills in the composition's parts, components and duties. For a global proof, the spec is not
// cut, so components given by their variables have no system. False after reporting an error.
bool parts_build(const Work *work, const Model *model, bool is_global, Composition *composition);
// The owners of the spec's variables. False after reporting one with no owner, or with two.
bool parts_assign_owners(const Work *work, const Model *model, const Plan *plan, Owners *owners);
// Reports a crossing of `action`, or of Init if that is NULL. Returns false.
bool parts_report_crossing(const Work *work, const Plan *plan, const Owners *owners,
                           const LiftedAction *action, const Crossing *crossing,
                           const char *remedy);
