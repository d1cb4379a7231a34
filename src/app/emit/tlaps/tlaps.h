// Spec_Proof.tla: a TLAPS proof that the spec has its properties.
#pragma once

#include "app/driver/result.h"

typedef struct {
  const char *text;
  size_t step_count;
  const char *theorem; // such as `Spec => []Safe`
  const char *caveat;  // a sentence on what TLAPS is not asked to check; NULL if there is nothing
} TlapsProof;

// For a result that proves the whole system. The proof's module extends the spec.
TlapsProof tlaps_proof_new(Arena *arena, const Result *result);
// The lemmas and numbered steps of that proof; 0 if the result is no proof of the whole system.
size_t tlaps_step_count(Arena *arena, const Result *result);
