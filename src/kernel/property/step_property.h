// Safety properties that speak of initial states and steps: `P /\ [][A]_v`, as in a refinement.
#pragma once

#include "kernel/model/system.h"

typedef struct {
  const char *name;
  const Expr *initial; // a state predicate that every initial state meets, or NULL
  const Expr *step;    // an action that every step meets, stuttering steps included; or NULL
} StepProperty;
typedef VEC(StepProperty) StepPropertyList;
