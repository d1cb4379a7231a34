// The search for a reachable state that breaks a goal.
#pragma once

#include "search/dense/search.h"

// Ends the search with a short trace to a goal that fails in this sample.
void violation_report(DenseSearch *search, World *world, size_t sample);
// After a violation in another instance, looks briefly for one in the configured instance.
void violation_in_configured(DenseSearch *search);
// Looks for a violation in every world, for about this much work.
void violation_search(DenseSearch *search, uint64_t allowance);
