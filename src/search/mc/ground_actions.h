// An action split into ground instances, so that a walk can pick one that is enabled.
#pragma once

#include "search/aig/machine.h"

// Values for some of the action's inputs: a list that shares its tail with those of its siblings.
typedef struct Setting {
  const Cell *cell;
  int64_t value;
  const struct Setting *rest;
} Setting;

typedef struct {
  const Setting *settings; // NULL for none
  // Needed for the step to be enabled, and mostly enough. It may read the inputs that are not set.
  Wire guard;
} GroundAction;
typedef VEC(GroundAction) GroundActionList;

// Together they cover every way to take the step. They live as long as the machine.
GroundActionList ground_actions_of(Machine *machine, const GroundStep *step);
