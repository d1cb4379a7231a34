// What the search does when a step's CTIs go on or have no answer, and the phases in which dearer
// lemmas are allowed.
#pragma once

#include "search/sparse/search.h"

// The step waits for the others, whose lemmas make its CTIs more like real states. Its conjecture
// is doubted, and so are those that the same CTI breaks, which may say the same.
void setback_delay(Search *search, const Cti *cti);
// Gives up what the CTI breaks, or if that is a goal, lets the language grow.
void setback_concede(Search *search, Cti *cti);

// Each phase allows dearer lemmas. It may also start the proof afresh, from the trusted lemmas.
void phase_begin(Search *search, size_t phase, bool restarts);
