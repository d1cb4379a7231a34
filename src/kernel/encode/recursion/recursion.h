// Calls of recursive definitions.
#pragma once

#include "kernel/encode/step.h"

// NULL if `expr` is neither a call of a recursive operator nor an application of a recursive
// function.
const Sym *recursion_value(Lowering *lowering, const Expr *expr, Env env);
// Whether a value is unknown because a recursion has no evident measure, or may draw at random.
bool recursion_is_cause(const Diagnostic *cause);
// Runs a call of a recursive action. False if it is no loop that ends in an action.
bool recursion_step(Lowering *lowering, Closure action, const Step *before, Step *step);
