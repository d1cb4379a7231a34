// A variable that no lemma mentions need not be defined, or have any shape. Proofs that it does
// often take more lemmas than the goals do, so the search first tries without it.
#pragma once

#include "search/sparse/search.h"

// Ends the search if the needed formulas, all proved, are a proof without the variables that they
// do not mention.
bool slice_completes_proof(Search *search);
