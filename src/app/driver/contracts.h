// Step 3 of the method: a local invariant for each contract, in parallel.
#pragma once

#include "app/driver/run.h"

// Another way to a proof, tried once when the search for a lone contract has spent `patience`. If
// it gives a plan, the search stops.
typedef struct {
  double patience; // as InferRequest.effort
  const Plan *(*find_plan)(const Run *run, const Work *work);
  bool was_tried;
  const Plan *plan;
} Rival;

// Infers, checks and sets the verdict. `rival` may be NULL.
void contracts_prove(Run *run, const Composition *composition, Rival *rival);
// The conjuncts of a given invariant, as lemmas.
LemmaList contracts_lemmas_of(Arena *arena, const Expr *invariant);
// Types the composition for the result. If it cannot, a finite search for violations comes before
// the error, and the run is over.
bool contracts_type(Run *run, const Composition *composition);
