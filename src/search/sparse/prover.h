// Attempts to prove a step for all sizes, as the final check will.
#pragma once

#include "search/sparse/search.h"

typedef enum {
  FROM_SUPPORTS,
  FROM_NEEDED,
  FROM_UNIVERSAL, // the needed ones that call for no witness, unless in a quorum
  FROM_STANDING,
} Premises;

// False after reporting that the system or a goal is not supported.
bool step_prover_begin(Search *search);
// Records the proof, with the supports that it took.
SmtAnswer step_prove(Search *search, StepName name, Premises premises, SmtEffort effort);
SmtAnswer step_prove_from(Search *search, StepName name, const IndexList *premises,
                          SmtEffort effort);
// Tries to show that the other needed conjectures imply this goal, and records that.
bool goal_prove_implied(Search *search, size_t goal);
// What an attempt counts as.
uint64_t proof_work(SmtAnswer answer, SmtEffort effort);
// Whether proofs can read it.
bool step_prover_accepts(Search *search, size_t conjecture);
