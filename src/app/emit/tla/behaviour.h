// A system as `Init /\ [][Next]_vars`, in a module that extends the spec.
#pragma once

#include "app/emit/tla/restate.h"

// Every expression here is restated.
typedef struct {
  const System *system;
  const Definition *spec;
  const Expr *init, *next, *subscript;
  ExprList steps; // `\E params : body`, beside the system's actions
} WrittenBehaviour;

// The spec's Init and Next, as its own formula `spec` has them. If that is NULL, defines IndSpec.
WrittenBehaviour behaviour_of_spec(Restater *restater, const Definition *spec);
// Defines IndSpec, with an operator for each action.
WrittenBehaviour behaviour_of_system(Restater *restater, const System *system);
