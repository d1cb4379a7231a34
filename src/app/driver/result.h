// All that a run found out: what every output format is written from.
#pragma once

#include "app/driver/options.h"
#include "kernel/certify/certify.h"
#include "search/finite/small_instances.h"
#include "viaduct.h"

typedef struct {
  const Contract *contract;
  ViaductVerdict verdict;
  LemmaList lemmas;    // all of the local invariant, with supports if it is proved
  size_t proved_count; // of the lemmas, counted from the first
  size_t obligation_count;
  double seconds;
  bool is_reused, is_sliced;
  size_t certified_count; // of the first lemmas: those that an earlier final check proved
} ContractResult;

typedef struct {
  const Property *property;
  bool is_required;       // it bears on the verdict even if it stays open
  ViaductVerdict verdict; // `unknown` until something is known
  const char *reason;     // why it stayed open, or NULL
} PropertyResult;

// A lemma that the user gave, and a behaviour that breaks it.
typedef struct {
  const char *text;
  const Trace *trace;
  const Expr *expr;
} FalseLemma;
typedef VEC(FalseLemma) FalseLemmaList;

typedef struct Result {
  ViaductCommand command;
  ViaductVerdict verdict;
  double seconds;
  Diagnostics diagnostics;
  const Options *options;
  const Statistics *statistics; // if they were asked for
  // Each of these is NULL until the run gets that far.
  const Model *model;
  const Scope *scope;
  const Composition *composition; // after `split`, it has components and no contracts
  const Typing *typing;           // of composition->whole
  const Certificate *certificate;

  const char *method; // `global` or `compositional`
  bool is_one_contract, is_plan_inferred, has_pins;
  const char *caveat; // a clause for the first line, such as that the translation is stale
  // The goals of `composition` and `certificate`, each under the name of its property.
  FormulaList properties;
  StepPropertyList steps;
  VEC(PropertyResult) results;
  // After a proof by contracts: a global proof, from its lemmas, that covers further properties.
  const struct Result *further;
  StringList checked, skipped; // properties, by name
  StringList general;          // the constants that `scope` ranges over
  StringList assumptions;
  VEC(ContractResult) contracts; // beside the composition's
  StringList notes;              // sentences for the reader: why it stopped, what to try

  const Instance *instance; // of the trace or the count
  InstanceList finite_instances;
  bool has_state_count;
  size_t distinct_states;
  const Trace *trace;
  const char *broken;          // the property or clause that the trace breaks
  const char *broken_conjunct; // or NULL
  const char *broken_contract; // for contract-broken
  const OpenStep *open;        // for not-inductive, unknown and finite
  VariableList read_variables; // those that the open step reads; empty for all
  const char *cause;           // of `unknown` or `finite`, as one word; or NULL
  bool are_claims_checked;     // that lemmas are inductive so far
  bool has_no_instance;        // the search found none to work on
  bool has_bounded_invariant;  // it found lemmas that hold only within its own bounds
  FalseLemmaList false_lemmas;
} Result;

// A copy with lists of its own.
Result result_copy(Arena *arena, const Result *result);
// Says that a limit ended the run at `place`, a line of progress. A result with no verdict yet
// becomes `unknown`.
void result_cut_short(Arena *arena, Result *result, StopReason reason, const char *place);
// Calls no lemma inductive that the final check has not seen.
void result_withdraw_claims(Result *result);
int result_exit_code(const Result *result);
// Which condition stayed open, for which action and conjunct, as a sentence.
const char *result_open_step_text(Arena *arena, const Result *result);
// The configured value stands in where the instance has none. NULL if neither is known.
const Datum *result_constant_value(const Result *result, const Instance *instance, size_t index);
// Such as `RMs = {r1, r2}, N = 3`.
const char *result_instance_text(Arena *arena, const Result *result, const Instance *instance);
