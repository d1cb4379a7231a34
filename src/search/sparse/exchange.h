// What one lane tells the others, and what it takes from them.
#pragma once

#include "search/sparse/search.h"

void exchange_post_state(Search *search, const Sample *sample);
// Posts the newly trusted lemmas, and takes what the other lanes have posted.
void exchange_with_lanes(Search *search);
