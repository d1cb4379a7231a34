// Sums over finite sets.
#pragma once

#include "kernel/encode/lowering.h"

// `weight`, for each value of `vars` that satisfies `has`. They are finitely many.
typedef struct {
  const Alternative *shape; // of a key, whose scalars are `vars`
  const TermList *vars;
  Term has, weight;
} Addends;

// Their sum, over a witness for the function from keys to weights. Its variable is appended to
// `witnesses`, and what that must satisfy is conjoined to `definition`. NO_TERM if no box suits.
Term sum_of(Lowering *lowering, const Addends *addends, TermList *witnesses, Term *definition);
