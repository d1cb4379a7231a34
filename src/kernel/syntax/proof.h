// The syntax tree of proofs. Nothing is proved from it; `parse` checks its names.
#pragma once

#include "kernel/syntax/parser.h"

// Each kind lists what it keeps in `parts`. A statement is an expression, or a NODE_SEQUENT of
// assumptions and then the goal, in which `NEW x \in S` is a NODE_BOUND.
typedef enum {
  PROOF_CITE,     // BY, USE or HIDE: the facts
  PROOF_DEFINE,   // definitions
  PROOF_INSTANCE, // the instance
  PROOF_CLAIM,    // a statement, the expressions of HAVE, WITNESS or CASE, or none for QED
  PROOF_SUFFICES, // a statement
  PROOF_TAKE,     // bounds
  PROOF_PICK,     // bounds..., formula
} ProofStepKind;

typedef struct Proof Proof;

typedef struct {
  ProofStepKind kind;
  const Node *number; // such as <2>3; NULL for a BY, and outside a proof
  NodeList parts;
  NodeList expanded;  // the names after DEF
  const Proof *proof; // or NULL
} ProofStep;

// A BY is a proof of one step.
struct Proof {
  VEC(ProofStep) steps;
};

// What follows a theorem's statement. NULL if that is no proof, or one without content.
const Proof *parse_proof(Parser *parser);
// What follows a USE or HIDE at the top of a module.
const Proof *parse_use(Parser *parser);
