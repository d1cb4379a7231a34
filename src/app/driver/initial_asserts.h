// An Assert that fails in Init leaves no behaviour to replay, so the evaluator itself looks for it.
#pragma once

#include "app/driver/run.h"

// False if an Assert among the problem's guarantees fails in Init on that instance. The run has
// then ended in `violated`, with the values that the variables had by then.
bool initial_asserts_hold(Run *run, const Problem *problem, const Instance *instance);
// The same on the configured instance, and then on a few small ones.
bool initial_asserts_hold_when_small(Run *run, const Problem *problem);
