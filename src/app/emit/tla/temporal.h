// The properties of a result that speak of initial states and steps, as temporal formulas again.
#pragma once

#include "kernel/property/step_property.h"

// Each conjunct `\A x \in S : [A]_v` of a step, or the like, as `\A x \in S : [][A]_v`.
ExprList temporal_steps(Arena *arena, const Expr *step);
const Expr *temporal_formula(Arena *arena, const StepProperty *property);
