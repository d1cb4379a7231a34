// A counterexample to induction, cut down to what a reader needs.
#pragma once

#include "app/driver/result.h"

// Lists the variables that the open step reads, and takes out of their sets each member without
// which the states are still a counterexample.
void focus_counterexample(const Work *work, Result *result);
