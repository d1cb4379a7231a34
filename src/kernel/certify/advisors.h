// What the final check asks of untrusted code. An advisor can withhold a proof, or help Z3 to find
// one; none has an answer that counts as a proof. Any of them may be NULL.
#pragma once

#include "kernel/certify/induction.h"

typedef struct Refuter Refuter;

// A theorem about the whole system whose claims are all proved.
typedef struct {
  const Induction *induction; // its prover is free for further queries
  size_t lemma_count;         // the first so many of the induction's lemmas are the invariant
  size_t obligation_count;    // a measure of what the proof cost
  const Problem *original;    // the system as the user wrote it, with its invariants
  const StepPropertyList *steps;
} ProvedTheorem;

struct Advisors {
  const InstancePicker *picker;
  // A state or two that meet the lemmas `from` and break the claim, or NULL.
  Refuter *(*refuter_new)(const Induction *induction);
  const Trace *(*refute)(Refuter *refuter, Claim claim, const IndexList *from, bool is_quick);
  // Whether the axioms and assumptions have a model. If not, it reports why.
  bool (*is_consistent)(const Work *work, LogicSystem *logic);
  // What speaks against the theorem, or NULL.
  const Objection *(*cross_check)(const Work *work, const ProvedTheorem *theorem);
};

static inline bool advisors_find_consistent(const Work *work, LogicSystem *logic) {
  return !work->advisors || !work->advisors->is_consistent ||
         work->advisors->is_consistent(work, logic);
}
