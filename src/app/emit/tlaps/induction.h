// The invariant of a TLAPS proof, and the lemmas about one state that every case cites.
#pragma once

#include "app/emit/tlaps/corollary.h"
#include "kernel/types/type.h"

// A definition that follows from others, by lemmas for this state and for the next.
typedef struct {
  const Definition *definition; // NULL if there is nothing to say
  const char *now, *next;       // the second is NULL if it is granted only before a step
} Consequence;

typedef struct {
  const Variable *variable;
  const Type *type;
  const Definition *shape, *entries; // either may be NULL; the second follows from the first
} ShapedVariable;

typedef struct {
  Script *script;
  VEC(ShapedVariable) variables;
  const Definition *shapes;
  const Definition *invariant; // the shapes and the lemmas
  const Definition *inductive; // that, for some values of the history if there is any
  Consequence entries;         // of the shapes
  Consequence *bridges;        // beside the contracts: their assumptions, from other invariants
  Consequence *earlier;        // the same for ASSUMES EARLIER
  Corollary **corollaries;     // beside the contracts and their lemmas
  DefinitionList allowed;      // beside the result's steps: what each asks of every step, or NULL
} Induction;

Induction induction_define(Script *script);
void induction_prove_consequences(Induction *induction);
// Writes the lemma `invariant => goal`, and returns its name.
const char *induction_prove_implied(const Induction *induction, const char *wish,
                                    const char *comment, const Expr *goal);
// What each step must establish: the invariant again, and what the properties ask of steps.
const Expr *induction_step_goal(const Induction *induction);
// Opens the invariant down to the names of its lemmas.
Reasons induction_opening(const Induction *induction);
