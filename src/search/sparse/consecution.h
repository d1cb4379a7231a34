// Finds the other conjectures that a step takes to preserve one.
#pragma once

#include "search/sparse/search.h"

// Blocks CTIs until the step preserves the conjecture in this world, or the proof graph changes.
// Returns whether there was any news: a CTI, or the need for another conjecture.
bool consecution_settle(Search *search, World *world, StepName name, bool is_patient);
