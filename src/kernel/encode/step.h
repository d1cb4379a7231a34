// Actions as functions of the state and of inputs.
#pragma once

#include "kernel/encode/layout.h"

// A part of an action, run from what the parts before it assigned.
typedef struct {
  Truth guard;
  Term defined;
  const Assignment **next; // beside the holders; NULL for a variable without a next value
  bool is_void;            // never taken, or not defined: its assignments mean nothing
} Step;

typedef struct Outcome {
  const Layout **parameters;
  Env env;
  const Assignment **next;
} Outcome;

// step.c

// Nothing is assigned yet.
Step step_start(Lowering *lowering);
// The result has the guard of `action` alone. For Init, `env` is primed.
Step step_run(Lowering *lowering, const Expr *action, Env env, const Step *before);

// enabled.c

// Whether the guard holds for some values of the inputs from `first_choice` on.
Truth step_for_some_choice(Lowering *lowering, Truth guard, SymbolId first_choice);

// transition.c

// The survey's pass over Init, if `action` is NULL, or an action: it widens the holders' types, and
// those of the parameters in `types`.
// False if it cannot be taken, as the types stand.
bool transition_survey(Lowering *lowering, const System *system, const Action *action,
                       Table *types);
// `parameters` stands beside the action's; a NULL one gets the layout that its domain suggests.
Transition transition_lower(Lowering *lowering, const System *system, const Action *action,
                            const Layout **parameters);
