// The invariant of a TLAPS proof, and the lemmas about one state. Each of its conjuncts is an
// operator of the variables that it reads, so one whose variables stay the same needs no step.
#pragma once

#include "app/emit/tlaps/script.h"

// Expressions here are not restated yet.
typedef struct {
  const Variable *variable;
  const Type *type;
  const Expr *shape;   // NULL if the proof needs none
  const Expr *entries; // the shape in flat form; NULL if that is the shape itself
  bool is_flat;        // its shape does not say that it is a function, as nothing needs that
} ShapedVariable;

typedef struct {
  size_t contract, index; // its place in the result
  const Expr *flat;
  const Expr *call;  // of its definition; without arguments, it reads the variables itself
  bool needs_shapes; // to be the same as the result's
} ProofLemma;

typedef struct {
  Script *script;
  VEC(ShapedVariable) variables;
  VEC(ProofLemma) lemmas;      // of each contract in turn
  const Definition *invariant; // the shapes and the lemmas
  const Definition *inductive; // that, for some values of the history if there is any
  // Beside the contracts: the lemmas of others that give what each assumes, and ASSUMES EARLIER.
  IndexList *assumed, *earlier;
  DefinitionList allowed; // beside the result's steps: what each asks of every step, or NULL
} Induction;

Induction induction_define(Script *script);
// Writes the lemma that the shapes give the entries, and returns its name; NULL if none has any.
const char *induction_prove_entries(const Induction *induction);
// Writes the lemma `invariant => goal`, for that one of the guarantees, and returns its name.
const char *induction_prove_implied(const Induction *induction, const char *wish,
                                    const char *comment, const Expr *goal, size_t guarantee);
// What each step must establish: the invariant again, and what the properties ask of steps.
const Expr *induction_step_goal(const Induction *induction);
// Unfolds the shapes of the variables that the formula reads.
void induction_open_shapes(const Induction *induction, Reasons *reasons, const Expr *formula);
// The same in flat form.
void induction_open_entries(const Induction *induction, Reasons *reasons, const Expr *formula);
bool induction_share_a_variable(Arena *arena, const Expr *one, const Expr *other);
