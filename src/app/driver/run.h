// One run of a command: its inputs once loaded, and the result as it grows.
#pragma once

#include "app/driver/allowance.h"
#include "app/driver/checkpoint.h"
#include "app/store/folder.h"

typedef enum {
  ATTEMPT_FIRST,   // the required properties together
  ATTEMPT_ALONE,   // one of them, after that failed
  ATTEMPT_FURTHER, // more properties, on top of what is proved; always global
  ATTEMPT_ASIDE,   // a trial of advice
} AttemptRole;

// What the explicit search of the configured instance saw. It comes before any proof.
typedef struct {
  bool *action_taken; // beside the original system's actions; NULL if that search failed
  bool is_complete;   // it saw every state
  bool has_started;   // it saw an initial state
  Diagnostics error;  // why it failed, to be shown if nothing better comes up
  const Trace *error_trace;
  FalseLemmaList false_lemmas; // among those of --with
} ConfiguredSearch;

// An attempt works on a copy, with a result of its own.
typedef struct {
  const Options *options;
  Work work;
  Result *result;
  double start;           // on clock_seconds()
  double search_deadline; // a little before the work's, or 0
  Checkpoint *checkpoint;
  const Model *model;
  const Plan *plan; // the user's, or NULL
  ExprList hints;
  ExprList given;        // lemmas for a global proof: those of --with, and those proved so far
  const Expr *invariant; // their conjunction, or NULL
  Effort effort;         // for each search for lemmas, as in InferRequest
  Allowance *allowance;  // or NULL
  Folder *folder;        // or NULL
  AttemptRole role;
  bool checks_cut; // as in ComposeRequest
  bool may_widen;  // frozen constants may range over their types, with a part of the time
  bool is_wide;    // they do
  // The properties that are no goals of the first attempt. Its explicit search tests them too.
  FormulaList watched_invariants;
  StepPropertyList watched_steps;
  ConfiguredSearch configured;
} Run;

// Runs the command to its verdict, and writes the folder if one is asked for.
void run_command(Run *run);

// Makes the result so far the answer, should the run be cut off.
void run_checkpoint(const Run *run);
// Whether the verdict is `unknown` with no error; and that, with budget and effort left.
bool run_is_open(const Run *run);
bool run_goes_on(const Run *run);

// Each step returns false once the run is over, with the verdict set or an error reported.
bool run_load(Run *run);
bool run_needs_property(Run *run);
// An option's value as a state predicate. NULL after reporting an error.
const Expr *run_read_invariant(Run *run, const char *option, const char *text);
void run_note(Run *run, const char *format, ...) PRINTF_LIKE(2, 3);
// Ends the run with that verdict and trace. Returns false.
bool run_end_with_trace(Run *run, ViaductVerdict verdict, const Trace *trace);
const Composition *run_compose(Run *run, const Plan *plan, bool is_global);
// Finds what the proof ranges over, and refuses a plan whose side conditions fail.
bool run_generalise(Run *run, const Composition *composition);
// All that a proof of the composition will lower, beside the system and the lemmas yet to be found.
ExprList run_formulas(Arena *arena, const Run *run, const Composition *composition);
// As typing_infer; if that fails, without what the formulas do not need.
const Typing *run_type(const Work *work, const Scope *scope, const System *system,
                       const ExprList *formulas);
