// The search for a local invariant. Nothing here is trusted: certify has the last word.
#pragma once

#include "search/lane/lane.h"

Inference infer_invariant(const Work *work, const InferRequest *request);
// Only looks for a violation, on small instances; the typing may be NULL. NULL if it finds none.
const Trace *infer_violation(const Work *work, const InferRequest *request);
