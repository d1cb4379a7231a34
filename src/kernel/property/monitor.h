// Step properties as invariants, for the engines that know only those. Each gets a monitor: a
// Boolean history variable that says whether the last step met the property. A proof does not rest
// on monitors, since certify proves step properties directly.
#pragma once

#include "kernel/property/step_property.h"

typedef struct {
  // The monitors come last among the variables and the guarantees, beside the step properties.
  // The actions keep their order, names and parameters.
  Problem problem;
  VariableList monitors;
} Monitored;

// With no step properties, this is the problem itself. `steps` may be NULL.
Monitored monitor_problem(Arena *arena, const Problem *problem, const StepPropertyList *steps);
// The formula in states where no monitor has seen a fault.
const Expr *monitor_erase(Arena *arena, const Monitored *monitored, const Expr *formula);
