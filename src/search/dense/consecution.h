// Relative induction of one conjecture under one step, in one world.
#pragma once

#include "search/dense/search.h"

// SAT_UNSATISFIABLE if the step preserves the conjecture in this world, which is then recorded.
// After SAT_SATISFIABLE, the model stays in step_sat until the next check.
SatAnswer step_check(DenseSearch *search, World *world, size_t conjecture, size_t step, Cti *cti);
Sat *step_sat(const World *world, size_t step);
// Makes needless each conjecture that the other needed ones can do without. False if it ran out of
// `allowance` first.
bool steps_prune(DenseSearch *search, uint64_t allowance);
