// Step 3 of the method: a local invariant for each contract, in parallel.
#pragma once

#include "driver/run.h"

// Infers, checks and sets the verdict. `effort` is as in InferRequest.
void contracts_prove(Run *run, const Composition *composition, double effort);
// The conjuncts of a given invariant, as lemmas.
LemmaList contracts_lemmas_of(Arena *arena, const Expr *invariant);
// Types the composition for the result. If it cannot, a finite search for violations comes before
// the error, and the run is over.
bool contracts_type(Run *run, const Composition *composition);
