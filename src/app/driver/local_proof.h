// The final check of one contract by itself: for lemmas that may need no search, and for claims.
#pragma once

#include "app/driver/result.h"

typedef struct {
  const Result *result; // for its composition and step properties
  const Scope *scope;
  size_t contract;
  bool only_inductive; // the lemmas need not imply the guarantees
  double seconds;      // 0 for no limit but the work's
} LocalClaim;

typedef struct {
  CertifyOutcome outcome;
  const Expr *open_conjunct;     // if it is not proved; may be NULL
  const bool *assumption_listed; // if it is; beside the scope's
} LocalProof;

// If it is proved, `lemmas` gains its supports. It reports nothing.
LocalProof local_proof(const Work *work, const LocalClaim *claim, LemmaList *lemmas);
