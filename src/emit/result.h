// All that a run found out: what every output format is written from.
#pragma once

#include "certify/certify.h"
#include "viaduct.h"

typedef struct {
  const Contract *contract;
  ViaductVerdict verdict;
  LemmaList lemmas;    // all of the local invariant, with supports if it is proved
  size_t proved_count; // of the lemmas, counted from the first
  size_t obligation_count;
  double seconds;
  bool is_reused;
} ContractResult;

typedef struct {
  ViaductCommand command;
  ViaductVerdict verdict;
  double seconds;
  Diagnostics diagnostics;
  // Each of these is NULL until the run gets that far.
  const Model *model;
  const Scope *scope;
  const Composition *composition; // after `split`, it has components and no contracts
  const Typing *typing;           // of composition->whole
  const Certificate *certificate;

  const char *method; // `global` or `compositional`
  bool is_one_contract;
  FormulaList properties;
  StringList assumptions;
  VEC(ContractResult) contracts; // beside the composition's
  StringList notes;              // sentences for the reader: why it stopped, what to try

  const Instance *instance; // of the trace or the count
  InstanceList finite_instances;
  bool has_state_count;
  size_t distinct_states;
  const Trace *trace;
  const char *broken;          // the property or clause that the trace breaks
  const char *broken_contract; // for contract-broken
  const OpenStep *open;        // for not-inductive, unknown and finite
} Result;
