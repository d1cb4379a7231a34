// Spec_Inductive.tla and its .cfg: the whole system of a proof, and its invariant, in plain TLA+.
#pragma once

#include "app/driver/result.h"
#include "app/emit/tla/restate.h"

#define INVARIANT_NAME "IndInv"

typedef struct {
  DefinitionList lemmas;
  const Definition *invariant; // their conjunction
} LocalInvariant;

// The definitions of the module. Every expression here is restated.
typedef struct {
  Arena *arena;
  const Result *result;
  Restater *restater;
  const char *name, *text, *config;
  bool has_own_steps;   // it adds variables to the spec's, or composes modules
  ExprList steps;       // `\E params : body`, beside the whole system's actions
  ExprList assumptions; // those that are formulas
  const char *assumed;  // the name of their ASSUME; NULL if there are none
  const Definition *variables, *init, *next, *spec, *invariant;
  LocalInvariant *locals; // beside the contracts
  DefinitionList properties;
} Inductive;

// For a result that proves the whole system.
const Inductive *inductive_new(const Work *work, const Result *result);
