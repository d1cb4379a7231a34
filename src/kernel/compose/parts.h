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

// Fills in the composition's parts, components and side conditions. For a global proof, the spec is
// not cut, so components given by their variables have no system. False after reporting an error.
bool parts_build(const Work *work, const ComposeRequest *request, bool is_global,
                 Composition *composition);
