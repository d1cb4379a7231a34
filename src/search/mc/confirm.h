// Whether a counterexample is real: the evaluator must replay it, and the solver not rule it out.
#pragma once

#include "kernel/params/params.h"

// The first guarantee that the trace breaks, or NULL.
const Formula *confirm_violation(const Work *work, const Scope *scope, const Problem *problem,
                                 const Trace *trace);
