// Spec_Proof.tla: a TLAPS proof that the invariant is inductive and implies the property.
#pragma once

#include "app/emit/tla/inductive.h"

typedef struct {
  const char *text;
  size_t step_count;
} TlapsProof;

// The proof's module extends the one given.
TlapsProof tlaps_prove(const Inductive *module);
// The lemmas and numbered steps of that proof; 0 if the result is no proof of the whole system.
size_t tlaps_step_count(Arena *arena, const Result *result);
