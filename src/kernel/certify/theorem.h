// That some lemmas are together inductive for one system, and imply its guarantees.
#pragma once

#include "kernel/certify/certify.h"

// The lemmas of one contract. They are preserved given its assumptions, their own truth, and the
// lemmas of the stages before.
typedef struct {
  size_t contract;
  const Problem *problem; // its system's actions are those that the lemmas' supports go by
  LemmaList lemmas;
  // In the whole system: what it may assume before a step, and all the stages together must imply.
  // The contract's own system has these as guards.
  FormulaList earlier;
} Stage;

typedef struct {
  const char *name;
  const Typing *typing;
  const System *system;
  VEC(Stage) stages;
  const FormulaList *guarantees;
  // True for a contract, whose one stage may assume its assumptions. Otherwise those of each stage
  // must follow from the stages before it.
  bool grants_assumptions;
  bool keep_obligations;
  // Only in a theorem about the whole system, which is also cross-checked; else NULL.
  const Problem *original;
  const StepPropertyList *steps;
} Theorem;

// The outcome of every `share_count`th claim of a theorem, from claim number `share` on. The
// theorem is proved when all its shares are.
typedef struct {
  size_t share, share_count;
  // By lemma, then by action. All shares of a theorem fill in one table; it may be NULL.
  IndexList **supports;
  CertifyOutcome outcome;
  OpenStep open;
  size_t open_claim; // its number
  bool is_step_property_open;
  const Objection *objection;
  bool *convention_needed;
  size_t obligation_count;
  ObligationList obligations;
} Share;

void theorem_prove(const Work *work, const Theorem *theorem, Share *share);
