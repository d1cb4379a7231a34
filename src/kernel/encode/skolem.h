// Values that are known by what they satisfy, and their Skolem symbols.
#pragma once

#include "kernel/encode/lowering.h"

// Values for `vars` that meet `definition`, if any do: rigid symbols, inputs, or the vars.
typedef struct {
  const TermList *vars;
  Term definition;
  // Implies, whatever the facts, that some do. NO_TERM to say just that.
  Term exists;
  // Given only if the value is a function of the definition and of this, its type. Otherwise it
  // may depend on any variable in scope, so it stays bound until it is written.
  const Type *type;
  const Diagnostic *cause; // if the definition leaves more open than TLA+ does
  const Term *terms;       // the result
} Witness;

Witness witness_new(Lowering *lowering, Witness request);
// Inputs for it, as functions of `scope` and of the free variables of its definition.
const Term *witness_inputs(Lowering *lowering, const Witness *witness, const TermList *scope);
// A Boolean between the two halves; it stays bound.
Witness witness_of_truth(Lowering *lowering, Truth truth);
// Closes a value that is built from the witness's terms.
const Sym *witness_wrap(Lowering *lowering, const Witness *witness, const Sym *value);
