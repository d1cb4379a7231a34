// Choosing the lemma that answers a CTI.
#pragma once

#include "search/sparse/search.h"

// The best conjecture that is false in the CTI's first state: one of the `known`, or a new one. Or
// NO_CONJECTURE.
size_t block_cti(Search *search, Cti *cti, const IndexList *known);
// The same, with a lemma that speaks only of what made the step fail, known or not.
size_t block_cti_directly(Search *search, Cti *cti, bool allows_witness);
// Whether it is so cheap, or so well tried, that no better one is worth a search.
bool block_is_credible(const Search *search, size_t index);
