// Safety properties, taken apart into formulas about one state or one step.
#pragma once

#include "kernel/model/system.h"

typedef enum {
  PROPERTY_INVARIANT,  // no steps: `always`, and `initial` for a state formula under PROPERTY
  PROPERTY_ACTION,     // steps, and nothing about the initial states alone
  PROPERTY_REFINEMENT, // both
  PROPERTY_ASSERTION,  // one Assert: `always` says that no step from a state makes it fail
} PropertyKind;

// It is the conjunction of its formulas. Each is closed, and named by its own text if that is
// short.
typedef struct {
  const char *name;
  PropertyKind kind;
  Span span;
  FormulaList initial;   // state predicates, true of every initial state
  FormulaList always;    // state predicates, true of every reachable state
  FormulaList steps;     // true of every step: `[A]_v`, perhaps under \A or a constant hypothesis
  bool is_cfg_invariant; // an INVARIANT, or a PROPERTY whose safety part is just []P
  bool is_partial;       // some conjunct is liveness, or of another form that is left out
  bool omits_safety;     // one that is left out is not plainly liveness, such as [](P => []Q)
  // An Assert inside a recursion has no formula. Only explicit search can check it.
  bool is_unstated;
  // For an Assert in Init, the constant formula among `always` that says that it does not fail
  // there; else NULL. It must hold even where there is no initial state.
  const Expr *of_constants;
} Property;
typedef VEC(Property) PropertyList;

Property property_of_invariant(Arena *arena, Formula invariant);

static inline bool property_is_empty(const Property *property) {
  return !property->initial.count && !property->always.count && !property->steps.count;
}
