// Proving the needed conjectures for all sizes.
#pragma once

#include "search/dense/search.h"

// Does the next thing towards proving the needed conjectures for all sizes. That may end the
// search, or give the finite worlds more to do.
void prove_for_all_sizes(DenseSearch *search);
// One quick attempt at one step, from its supports and the ranges.
bool prove_from_supports(DenseSearch *search, size_t conjecture, size_t step);
