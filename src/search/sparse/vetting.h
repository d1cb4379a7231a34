// Walks that aim to refute one conjecture.
#pragma once

#include "search/sparse/search.h"

// Tries for about so much work to refute the conjecture. False if it did.
bool samples_vet(Search *search, size_t conjecture, uint64_t work);
// The work that vetting deserves, when so much went into a proof.
uint64_t samples_vetting_for(const Search *search, uint64_t work);
// So much work went into a step of the conjecture. It and those that need it are vetted in turn.
void samples_challenge(Search *search, size_t index, uint64_t work);
