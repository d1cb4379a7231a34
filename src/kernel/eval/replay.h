// The replay of traces that were found elsewhere.
#pragma once

#include "kernel/eval/eval.h"

// The guarantee that the trace's last state breaks, if the trace is a behaviour of the problem's
// system under its assumptions, on an instance that meets the ASSUMEs; otherwise NULL. The trace
// may have more variables than the system, and more arguments than an action. It reports nothing.
const Formula *replay(const Work *work, const Model *model, const Problem *problem,
                      const Trace *trace);
