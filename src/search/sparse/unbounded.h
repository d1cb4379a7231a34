// From the bounded worlds to all sizes.
//
// The solver proves a true step at once, and seldom says that a false one is false. So a step that
// resists is first looked at in more worlds, and only then given more effort.
#pragma once

#include "search/sparse/search.h"

// Does the next thing towards proving the needed conjectures for all sizes. That may end the
// search, or give the bounded worlds more to do.
void unbounded_advance(Search *search);
