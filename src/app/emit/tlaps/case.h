// One case of a TLAPS proof by induction: Init, an action, or a stuttering step.
#pragma once

#include "app/emit/tlaps/script.h"
#include "kernel/types/type.h"

// A definition that follows from others, by lemmas for this state and for the next.
typedef struct {
  const Definition *definition; // NULL if there is nothing to say
  const char *now, *next;
} Consequence;

typedef struct {
  const Variable *variable;
  const Type *type;
  const Definition *shape, *entries; // either may be NULL; the second follows from the first
} ShapedVariable;

// The definitions that every case is about.
typedef struct {
  Script *script;
  VEC(ShapedVariable) variables;
  const Definition *shapes, *invariant;
  Consequence entries;     // of the shapes
  Consequence *bridges;    // beside the contracts: their assumptions, from the earlier invariants
  Corollary **corollaries; // beside the contracts and their lemmas
} Induced;

// Opens the invariant down to the names of its lemmas.
Reasons induced_opening(const Induced *induced);

// Each writes a lemma that ends in the invariant, and returns its name.
const char *case_of_init(const Induced *induced);
const char *case_of_action(const Induced *induced, size_t index);
const char *case_of_stuttering(const Induced *induced);
