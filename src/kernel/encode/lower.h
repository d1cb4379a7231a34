// TLA+ as first-order terms: the one form that both the circuit and the SMT encoding translate.
//
// An expression may be undefined (a read outside a domain, CHOOSE without a witness), so a formula
// lowers to two terms. `surely` implies that it is true whatever those parts give; `possibly` holds
// if they can make it true. Assume `possibly`, and prove `surely`.
#pragma once

#include "kernel/term/term.h"
#include "kernel/types/type.h"

typedef struct {
  Term surely, possibly;
} Truth;

// A step as a function of the state and its inputs. Every step of the TLA+ action is one of these,
// for some inputs, provided that `defined` holds.
typedef struct {
  const Action *action; // NULL for Init
  VEC(SymbolId) inputs; // the action's parameters come first; any may have arguments
  size_t parameter_input_count;
  Term guard;
  // By SymbolId, over the symbol's formals; NO_TERM leaves it unchanged. Init gives them all.
  const Term *updates;
  size_t update_count;
  // Over the state and inputs: if the step is taken, no variable gets an undefined value, or one
  // that its symbols cannot hold. A proof must show this, for all inputs.
  Term defined;
  // The part of `defined` that says that the inputs can hold every argument of the action. Where it
  // fails, there may be steps that no inputs stand for.
  Term holds_arguments;
  // For finite universes only: no set gets a member that lies outside the extents.
  Term in_extents;
  // Over the state and the parameters' inputs. `in_domain` holds if the arguments may lie in their
  // domains; `enabled` implies that the action's body then has a step.
  Term in_domain, enabled;
  const struct Outcome *outcome; // the lowering's own
} Transition;

// Belongs to one thread, and to the work's arena.
typedef struct Lowering Lowering;

typedef struct {
  TermStore *terms;
  const Typing *typing;
  const System *system;
  VEC(SymbolId) state;
  // With the symbols' sorts, this is typing_shape: lengths and naturals are >= 0. It must be
  // proved.
  Term shape;
  // For finite universes only. By SymbolId, over the formals of an integer symbol of the state:
  // where it is part of its variable's value.
  const Term *in_use;
  Transition init;
  VEC(Transition) actions; // beside the system's
  // Beside Scope.assumptions: each as a term to assume; TERM_TRUE if it cannot be lowered.
  TermList assumptions;
  // True of the rigid symbols for all parameter values: facts on CHOOSE, families, Cardinality.
  // It grows as formulas are lowered, so read it afterwards.
  TermList axioms;
  // The first construct, in a step or a closed formula, that is only partly known; or NULL. A proof
  // stands; a counterexample may not replay, and then this is the reason to give.
  const Diagnostic *approximation;
  Lowering *lowering;
} LogicSystem;

// `system` is the typed one or a component of it. NULL after reporting what is unsupported.
LogicSystem *lower_system(const Work *work, const Typing *typing, const System *system);
// A state predicate. If it is unsupported, the result is false, with an error in `diagnostics`,
// and the system stays usable.
bool lower_formula(LogicSystem *logic, const Expr *formula, Diagnostics *diagnostics, Truth *truth);

// A free name of an open formula.
typedef struct {
  const Binder *binder;
  const Type *type;
  Term var; // from logic_variable; logic_type_of and logic_bound_type ignore it
} OpenName;
typedef VEC(OpenName) OpenNameList;

// The sort of a type for which type_is_scalar holds. Literals count in the type's order.
SortId logic_sort(LogicSystem *logic, const Type *type);
// A name of such a type, with a fresh variable. `in_domain` gets `binder \in type_domain(type)`.
OpenName logic_variable(LogicSystem *logic, const Binder *binder, const Type *type,
                        Term *in_domain);
// As lower_formula. It is exact for every value of the variables, in their domains or not.
bool lower_open_formula(LogicSystem *logic, const Expr *formula, const OpenNameList *names,
                        Diagnostics *diagnostics, Truth *truth);
// The type of an expression without primes; its free names may have any types. NULL if unsupported.
const Type *logic_type_of(LogicSystem *logic, const Expr *expr, const OpenNameList *names);
// The type of the name that a quantifier, CHOOSE, filter, map or function binds, spelt out as a
// `key` is. An integer's class comes from its set, or from its use in the body. NULL likewise.
const Type *logic_bound_type(LogicSystem *logic, const Expr *binding, const OpenNameList *names);

// What a formula says of one step, over the state and the step's inputs. It may use primes and the
// action's parameters; for Init, its variables are the initial values. So a step is one of another
// system if its guard implies that system's `\E params : body`, surely.
bool lower_step_formula(LogicSystem *logic, const Transition *step, const Expr *formula,
                        Diagnostics *diagnostics, Truth *truth);
bool lower_open_step_formula(LogicSystem *logic, const Transition *step, const Expr *formula,
                             const OpenNameList *names, Diagnostics *diagnostics, Truth *truth);
// The same step from the same state with the same arguments, and fresh inputs for all else.
Transition lower_step_again(LogicSystem *logic, const Transition *step);
// Implies that two steps give the variable the same value.
Term lower_same_outcome(LogicSystem *logic, const Transition *first, const Transition *second,
                        const Variable *variable);

// These two restate a query so that it is easier for a solver, and unfit for a finite universe.
// The goal's sums are written by those in the facts and premises; facts may be appended.
void logic_align_sums(const LogicSystem *logic, TermList *facts, TermList *premises, Term *goal);
// A fact on all subsets gets its instances for the sets that the step's arguments make, or
// if `step` is NULL, for the whole carrier.
Term logic_with_neighbours(const LogicSystem *logic, Term fact, const Transition *step);
