// TLA+ as first-order terms: the one form that both the circuit and the SMT encoding translate.
//
// An expression may be undefined (a read outside a domain, CHOOSE without a witness), so a formula
// lowers to two terms. `surely` implies that it is true whatever those parts give; `possibly` holds
// if they can make it true. Assume `possibly`, and prove `surely`.
#pragma once

#include "logic/scope.h"
#include "logic/term.h"

// The types of a system's variables and action parameters (see type.h). Immutable, and shared by
// every lowering of that system or of its components.
typedef struct Typing Typing;
// `formulas` are those that will be lowered later; they may add literals and join integer sorts.
// NULL after reporting what is unsupported.
const Typing *typing_infer(const Work *work, const Scope *scope, const System *system,
                           const ExprList *formulas);

typedef struct {
  Term surely, possibly;
} Truth;

// A step as a function of the state and its inputs. Every step of the TLA+ action is one of these,
// for some inputs, provided that `defined` holds.
typedef struct {
  const Action *action; // NULL for Init
  VEC(SymbolId) inputs; // the action's parameters come first
  Term guard;
  // By SymbolId, over the symbol's formals; NO_TERM leaves it unchanged. Init gives them all.
  const Term *updates;
  size_t update_count;
  // Over the state and inputs: if the step is taken, no variable gets an undefined value, or one
  // that its symbols cannot hold. A proof must show this, for all inputs.
  Term defined;
} Transition;

// Belongs to one thread, and to the work's arena.
typedef struct Lowering Lowering;

typedef struct {
  TermStore *terms;
  const Typing *typing;
  const System *system;
  VEC(SymbolId) state;
  Term shape; // what makes the state symbols a value, such as lengths >= 0; it must be proved too
  Transition init;
  VEC(Transition) actions; // beside the system's
  // Beside Scope.assumptions: each as a term to assume; TERM_TRUE if it cannot be lowered.
  TermList assumptions;
  // True of the rigid symbols for all parameter values: facts on CHOOSE, families, Cardinality.
  // It grows as formulas are lowered, so read it afterwards.
  TermList axioms;
  Lowering *lowering;
} LogicSystem;

// `system` is the typed one or a component of it. NULL after reporting what is unsupported.
LogicSystem *lower_system(const Work *work, const Typing *typing, const System *system);
// A state predicate. If it is unsupported, the result is false, with an error in `diagnostics`,
// and the system stays usable.
bool lower_formula(LogicSystem *logic, const Expr *formula, Diagnostics *diagnostics, Truth *truth);
