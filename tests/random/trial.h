// One random spec put to the test: three readings of it must agree, and no false proof may pass.
#pragma once

#include "kernel/certify/induction.h"
#include "kernel/eval/eval.h"
#include "random/generate.h"

typedef enum {
  TALLY_SPECS,
  TALLY_UNSUPPORTED, // specs that the lowering refused
  TALLY_FLUENTS,     // the others that have a fluent
  TALLY_CIRCUIT_STEPS,
  TALLY_OUT_OF_RANGE, // the circuit differed, where it says itself that it is out of range
  TALLY_SMT_STEPS,
  TALLY_FORMULAS,        // invariants compared in a state
  TALLY_REFUTED,         // invariants that explicit search refuted, and that then were not proved
  TALLY_PROVED,          // invariants that were proved, and that explicit search did not refute
  TALLY_STEP_PROPERTIES, // action properties that were refuted, and then not proved
  TALLY_ASSERTS,         // states in which an Assert fails, and its invariant says so
  TALLY_COUNT
} Tally;

typedef struct {
  size_t tallies[TALLY_COUNT];
  char fault[80];   // its kind, or empty
  char detail[400]; // the state or message that shows it
} Finding;

typedef struct {
  Work work;
  const Model *model; // for the evaluator
  // The same spec, where At gives 1 outside a domain. That is one of its meanings too.
  const Model *total;
  const System *as_written; // the model's, with all of Next as one action
  // What is proved: the same again, or the spec whose plan has a fluent for the history variable.
  const char *spec_path, *plan_path;
  ComposeRequest proved;
  const System *system;
  const Scope *scope;
  Induction *induction; // its lemmas are the invariants
  bool is_open; // a CHOOSE, or a CASE whose guards may overlap: the evaluator takes one meaning
  bool suits_circuit; // otherwise each step is compared with SMT
  bool is_sliced;     // the variables that the invariants do not need are left out
  Finding *finding;
} Trial;

// The action property of a model, or NULL.
const Formula *trial_step_property(const Model *model);
// Keeps the first fault only.
void trial_fail(const Trial *trial, const char *fault, const char *detail);
// What kernel/model makes of Next and its Asserts, against Next as written. `steps` are those of
// the system from the state, or NULL if the evaluator failed there with `failure`.
void trial_compare_actions(const Trial *trial, Evaluator *evaluator, const DatumList *state,
                           const StepList *steps, const char *failure);
// Follows a behaviour of the evaluator's in the circuit and in the SMT encoding.
void trial_compare_steps(const Trial *trial);
// If it is thorough, the search for lemmas and the whole final check have a go too.
void trial_attempt_proofs(const Trial *trial, bool is_thorough);
// Writes the spec into the folder, and runs both of those.
Finding trial_run(const RandomSpec *spec, const char *folder, bool is_thorough);
