// The search that has a bit for each value that a state could hold, and lists clauses by cost. It
// is quickest where the state is relations over a few nodes and small integers, as with fluents.
#pragma once

#include "search/lane/lane.h"

// It gives up after `allowance`, in microseconds.
Lane dense_lane(const Work *work, const InferRequest *request, uint64_t allowance);
// By walks, and by bounded model checking. NULL if it finds none.
const Trace *dense_violation(const Work *work, const InferRequest *request, uint64_t allowance);
