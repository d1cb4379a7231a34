// What to do with a CTI, and the phases in which dearer lemmas are allowed.
#pragma once

#include "search/sparse/search.h"

// The best conjecture that is false in the CTI's first state: one of the `known`, or a new one. Or
// NO_CONJECTURE.
size_t block_cti(Search *search, Cti *cti, const IndexList *known);
// Whether it is so cheap, or so well tried, that no better one is worth a search.
bool block_is_credible(const Search *search, size_t index);
// Gives up what the CTI breaks, or if that is a goal, lets the language grow.
void block_concede(Search *search, Cti *cti);

// Each phase allows dearer lemmas. It may also start the proof afresh, from the trusted lemmas.
void block_begin_phase(Search *search, size_t phase, bool restarts);
