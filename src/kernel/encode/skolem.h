// Values that are known by what they satisfy, and their Skolem symbols.
#pragma once

#include "kernel/encode/lowering.h"

// Values for `vars` that meet `definition`: rigid symbols, inputs, or the vars.
//
// Wherever the path condition holds, a witness has a true value, which meets its definition. A
// bound witness ranges over other values too, for which nothing inside it need exist. So `exists`
// becomes an axiom only once inputs stand for the witnesses around it.
typedef struct Witness {
  const TermList *vars;
  Term definition;
  // Implies that some do, if the witnesses around have their true values. NO_TERM for no claim.
  Term exists;
  // Given only if the value is a function of the definition and of this, its type. Otherwise it
  // may depend on any variable in scope, so it stays bound until it is written.
  const Type *type;
  const Diagnostic *cause; // if the definition leaves more open than TLA+ does
  const Term *terms;       // the result
} Witness;

Witness witness_new(Lowering *lowering, Witness request);
// Inputs for it, as functions of `scope` and of the free variables of its definition.
const Term *witness_inputs(Lowering *lowering, const Witness *bound, const TermList *scope);
// Until they are left, these inputs stand for a witness's variables; NULL draws new ones.
void witness_enter(Lowering *lowering, const TermList *vars, const Term *inputs);
void witness_leave(Lowering *lowering, const TermList *vars);
// A Boolean between the two halves; it stays bound.
Witness witness_of_truth(Lowering *lowering, Truth truth);
// Closes a value that is built from the witness's terms.
const Sym *witness_wrap(Lowering *lowering, const Witness *witness, const Sym *value);
// An integer whose witness was made where inputs could not be, with inputs if they can be now. The
// solver then knows that the witness exists.
const Sym *witness_settle(Lowering *lowering, const Sym *value);
// Whether an expression in these surroundings has one value in the step, so that an input without
// arguments can stand for what is not known of it.
bool witness_is_one_value(const Lowering *lowering, Env env);
// Such an input, for a Boolean.
Term witness_new_decision(Lowering *lowering);
// Makes the uses of such a value agree: a record's unknown fields get codes, and a loose Boolean
// becomes exact. `input` stands for that Boolean's true value, and is made if it is NO_TERM.
const Sym *witness_decide(Lowering *lowering, const Sym *value, Env env, Term *input);
// The same term for formulas that differ only in the names of `vars` and of their bound variables.
Term skolem_key(Lowering *lowering, const TermList *vars, Term formula);
