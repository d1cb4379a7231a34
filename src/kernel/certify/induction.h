// The proof obligations of an invariant on one lowered system, for all parameter values.
//
// A set of lemmas is inductive once, for Init and each action, every lemma, the shape and
// definedness are proved from that set.
#pragma once

#include "kernel/certify/prover.h"

typedef enum {
  CLAIM_LEMMA,   // the step leads to a state with lemma `lemma`
  CLAIM_SHAPE,   // the step leads to a state of the inferred shape
  CLAIM_DEFINED, // the step gives no variable an undefined value
  CLAIM_IMPLIED, // lemma `lemma` follows from the others, in any state and without the assumption
  CLAIM_ALLOWED, // the step meets the formula `step_formulas[lemma]`
} ClaimKind;

typedef struct {
  ClaimKind kind;
  const Transition *step; // the logic's `init`, one of its `actions`, or NULL for CLAIM_IMPLIED
  size_t lemma;
} Claim;

typedef struct {
  const Expr *expr;
  Truth truth;
} LoweredLemma;

// A formula about one step: an action, or for Init a state predicate.
typedef struct {
  const Expr *expr;
  const Transition *step;
  Term surely; // over the state and the step's inputs
} StepFormula;

// A contract's assumption: it holds before and after each step.
typedef struct {
  const Expr *expr; // NULL for none
  Term term;
} Assumed;

#define NOTHING_ASSUMED ((Assumed){NULL, TERM_TRUE})

// Belongs to one thread, and to the work's arena.
typedef struct {
  Prover *prover;
  LogicSystem *logic;
  Assumed assumed;
  VEC(LoweredLemma) lemmas;
  VEC(StepFormula) step_formulas;
} Induction;

Induction *induction_new(const Work *work, LogicSystem *logic);
// Replaces the assumption. These three return false after reporting what is unsupported.
bool induction_assume(Induction *induction, const FormulaList *assumptions);
// Appends to `lemmas`. A lemma counts only for the claims that name it.
bool induction_add(Induction *induction, const Expr *lemma);
// Appends to `step_formulas`.
bool induction_add_step_formula(Induction *induction, const Transition *step, const Expr *formula);

// Over the state and the step's inputs: the goal holds, or the step surely breaks the assumption.
Term induction_excused(const Induction *induction, const Transition *step, Term goal);
// The goal of CLAIM_DEFINED.
Term induction_definedness(const Induction *induction, const Transition *step);
// Proves a claim from the lemmas `from`; an action may also start from the claimed lemma itself. If
// it is valid, `used` (which may be NULL) gets the other lemmas that the proof needed. A lemma that
// the action leaves unchanged takes no time.
SmtAnswer induction_prove(Induction *induction, Claim claim, const IndexList *from,
                          SmtEffort effort, IndexList *used);
