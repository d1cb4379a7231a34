// Which values of an action are worth making arguments.
#pragma once

#include "kernel/compose/cut.h"

typedef struct {
  const Work *work;
  Arena *arena;
  const Owners *owners;
  const ExprList *init;  // Init's conjuncts, inlined: they tell sets and functions from scalars
  const Action *action;  // with the arguments that it has so far
  bool allows_formulas;  // a condition may be lifted, as a Boolean
  bool allows_composite; // so may a set, function or record, if there is no scalar
} ValueSearch;

// Values whose lifting brings the inlined `part`, which crosses, closer to reading one owner.
ExprList values_that_cross(const ValueSearch *search, const Expr *part);
// The scalars that the action computes from the state and stores in `variable`.
ExprList values_stored(const ValueSearch *search, const Variable *variable);
// The variable that the value is copied from, give or take a constant; else NULL.
const Variable *value_origin(const Expr *value);
