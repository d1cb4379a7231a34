// ACTION ... WITH: values and choices of an action turned into further arguments.
#pragma once

#include "kernel/model/plan.h"

typedef struct {
  const Binder *binder;
  bool is_choice;
  // The value, or the set of a choice. It is inlined, with earlier values in place of their names.
  const Expr *source;
  ExprList guards; // conjuncts that hold before `source` is first used, if it may be undefined
} LiftedParam;

typedef struct {
  // The same steps as the spec's action. Its body is the spec's, but for the choices opened.
  Action action;
  VEC(LiftedParam) lifted; // its last parameters
} LiftedAction;

// Applies the plan's lifts of this action. False after reporting an error.
bool lift_action(const Work *work, const Plan *plan, const Action *action, LiftedAction *result);
// The set that a lifted parameter ranges over, given its value or set and some of its guards.
const Expr *lift_domain(Arena *arena, const LiftedParam *param, const Expr *source,
                        const ExprList *guards);
// The inlined expression, with the names of the first `count` lifted parameters for their values.
const Expr *lift_replace(Arena *arena, const LiftedAction *action, size_t count, const Expr *expr);
// The other way: values for their names.
const Expr *lift_restore(Arena *arena, const LiftedAction *action, const Expr *expr);
// Whether it holds an operator that is undefined for some operands.
bool lift_is_partial(const Expr *expr);
// Whether its outermost operator is a connective, a quantifier or a comparison.
bool lift_is_formula(const Expr *expr);
// Whether it has the form `e' = e`, which is UNCHANGED spelt out.
bool lift_is_kept(const Expr *formula);
