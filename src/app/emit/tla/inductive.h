// The definitions that every module of evidence has, and Spec_Inductive.tla: the whole system of a
// proof, and its invariant, in plain TLA+.
#pragma once

#include "app/driver/result.h"
#include "app/emit/tla/behaviour.h"

#define INVARIANT_NAME "IndInv"

typedef struct {
  DefinitionList lemmas;
  const Definition *invariant; // their conjunction
} LocalInvariant;

// Every expression here is restated.
typedef struct {
  Arena *arena;
  const Result *result;
  Restater *restater;
  const char *name, *text, *config;
  ExprList assumptions; // those that are formulas
  const char *assumed;  // the name of their ASSUME; NULL if there are none
  WrittenBehaviour behaviour;
  const Definition *invariant;
  LocalInvariant *locals; // beside the contracts
  DefinitionList properties;
} Inductive;

// The module and its .cfg, for a result that proves the whole system.
const Inductive *inductive_new(const Work *work, const Result *result);

// Its parts, for the other modules. The name is the spec's and `suffix`.
Inductive *inductive_begin(Arena *arena, const Result *result, const char *suffix,
                           ModuleReader reader);
// The whole system, with its fluents as variables.
void inductive_define_system(Inductive *module);
// As the report numbers it, after its contract if there are several.
const char *inductive_lemma_name(Arena *arena, const Result *result, size_t contract, size_t lemma);
void inductive_define_invariant(Inductive *module);
void inductive_define_properties(Inductive *module);
void inductive_collect_assumptions(Inductive *module);
void inductive_add_assumptions(Text *out, const Inductive *module);
