// From a sample that breaks a goal to a trace.
#pragma once

#include "search/sparse/search.h"

// Ends the search if the instance's sampler has broken a goal.
void violation_check(Search *search, size_t instance);
// A trace is easier to follow, and to run in TLC, on the configured instance.
void violation_prefer_configured(Search *search);
// Only walks.
void violation_hunt(Search *search);
// Ends the search if the sampler has met a violation that the evaluator can replay.
void violation_confirm(Search *search, Sampler *sampler);
