// Spec_Open.tla and its .cfg: the lemmas of a run that found no proof, for the user to add to.
#pragma once

#include "app/driver/result.h"

typedef struct {
  const char *name; // of the module; NULL if the run did not get as far as a search
  const char *text, *config;
  const char *lemmas; // the name to give to --with
  const char *own;    // the name of the lemma that is left for the user
} OpenProof;

// For the verdicts `unknown` and `finite`.
OpenProof open_proof_new(const Work *work, const Result *result);
