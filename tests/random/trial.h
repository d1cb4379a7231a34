// One random spec put to the test: three readings of it must agree, and no false proof may pass.
#pragma once

#include "kernel/certify/certify.h"
#include "random/generate.h"

typedef enum {
  TALLY_SPECS,
  TALLY_UNSUPPORTED, // specs that the lowering refused
  TALLY_CIRCUIT_STEPS,
  TALLY_SMT_STEPS,
  TALLY_FORMULAS, // invariants compared in a state
  TALLY_REFUTED,  // invariants that explicit search refuted, and that then were not proved
  TALLY_PROVED,   // invariants that were proved, and that explicit search did not refute
  TALLY_COUNT
} Tally;

typedef struct {
  size_t tallies[TALLY_COUNT];
  char fault[80];   // its kind, or empty
  char detail[400]; // the state or message that shows it
} Finding;

typedef struct {
  Work work;
  const char *spec_path, *total_config_path;
  const Model *model;
  // The same spec, where At gives 1 outside a domain. That is one of its meanings too.
  const Model *total;
  const Scope *scope;
  const Typing *typing;
  bool is_open; // a CHOOSE, or a CASE whose guards may overlap: the evaluator takes one meaning
  bool suits_circuit; // otherwise each step is compared with SMT
  bool is_sliced;     // the variables that the invariants do not need are left out
  Finding *finding;
} Trial;

// Keeps the first fault only.
void trial_fail(const Trial *trial, const char *fault, const char *detail);
// Follows a behaviour of the evaluator's in the circuit and in the SMT encoding.
void trial_compare_steps(const Trial *trial);
// If it is thorough, the search for lemmas and the whole final check have a go too.
void trial_attempt_proofs(const Trial *trial, bool is_thorough);
// Writes the spec into the folder, and runs both of those.
Finding trial_run(const RandomSpec *spec, const char *folder, bool is_thorough);
