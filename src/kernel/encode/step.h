// Actions as functions of the state and of inputs.
#pragma once

#include "kernel/encode/layout.h"

// A part of an action, run from what the parts before it assigned.
typedef struct {
  Truth guard;
  Term defined;
  const NextValue **next; // beside the state variables; NULL for a variable without a next value
  bool is_void;           // never taken, or not defined: its assignments mean nothing
} Step;

typedef struct Outcome {
  const Layout **parameters;
  Env env;
  const NextValue **next;
} Outcome;

// step.c

// `[A]_v` or `<<A>>_v`, written out.
const Expr *step_without_subscript(Lowering *lowering, const Expr *action);
// Nothing is assigned yet.
Step step_start(Lowering *lowering);
// The result has the guard of `action` alone. For Init, `env` is primed.
Step step_run(Lowering *lowering, const Expr *action, Env env, const Step *before);

// An action whose very truth TLA+ leaves open; a proof must show that it is never reached.
Step step_undefined(const Step *before);
// The action where the condition holds, and an undefined one elsewhere.
Step step_run_if_defined(Lowering *lowering, Term condition, Closure action, const Step *before);

// transition.c

// Type inference's pass over Init, if `action` is NULL, or an action: it widens the state
// variables' types, and those of the parameters in `types`. False if it cannot be taken, as the
// types stand.
bool transition_widen_types(Lowering *lowering, const System *system, const Action *action,
                            Table *types);
// `parameters` stands beside the action's; a NULL one gets the layout that its domain suggests.
Transition transition_lower(Lowering *lowering, const System *system, const Action *action,
                            const Layout **parameters);
