// Spec_Proof.tla: a TLAPS proof that the invariant is inductive and implies the property.
#pragma once

#include "emit/result.h"

// The numbered steps of that proof; 0 if the result is no proof of the whole system.
size_t tlaps_step_count(Arena *arena, const Result *result);
