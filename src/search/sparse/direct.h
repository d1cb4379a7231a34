// The lemmas at hand may rule out every CTI of a step by a long chain of reasons, such as a count
// of pigeons and holes, which holds at each size and which Z3 cannot follow. A lemma nearer to the
// step's weakest precondition then gives a short proof.
#pragma once

#include "search/sparse/search.h"

// Answers the step's CTIs afresh, if it has a support that is deeper than this. Its supports change
// only if that proves it for all sizes.
bool direct_proof_found(Search *search, StepName name, Depth deepest);
