// A lemma is often only a stepping stone to a stronger one. Once that is found, the weaker one's
// other steps are no longer worth proving.
#pragma once

#include "search/sparse/search.h"

// If the step's supports imply the lemma in this world, they take its place.
void subsume_by_supports(Search *search, World *world, StepName name);
// The steps that called for the lemma try to rest on this step's supports in its place.
void bypass_by_supports(Search *search, StepName name);
