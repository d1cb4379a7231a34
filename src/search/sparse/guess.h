// Conjectures that come from no CTI.
#pragma once

#include "search/sparse/search.h"

void guess_from_definitions(Search *search);
// Adds the parts of a goal such as `\A x : P /\ Q` as goals. False if it has none.
bool guess_parts_of(Search *search, size_t goal);
// Does nothing unless there are new instances.
void guess_laws(Search *search);
// Does nothing the second time.
void guess_from_samples(Search *search);
// From now on, the laws include inequalities, and sums of our own. Most are idle, so they wait for
// a dead end.
void guess_bounds(Search *search);
