// The reference meaning of TLA+: evaluation on one finite instance.
#pragma once

#include "kernel/model/model.h"

typedef struct {
  const Instance *instance; // NULL for the configured one
  // 0: the .cfg's stand-ins narrow Nat, Int, Seq and definitions, as in TLC. Above 0: membership
  // is exact, and an infinite set is listed as far as this magnitude, or this length.
  int64_t window;
} EvalOptions;

// Belongs to one thread, and to the work's arena. It compiles each expression and system once, by
// address, so they must live as long as it is in use. Equal data that it returns have one address.
typedef struct Evaluator Evaluator;

Evaluator *evaluator_new(const Work *work, const Model *model, const EvalOptions *options);
// Call it first. It costs time, but the window's edge decides less: a quantifier over an infinite
// set looks well past the numbers in its body, and passes over members that read what was cut off.
void evaluator_look_past_window(Evaluator *evaluator);

// These return NULL after reporting an error, or when the budget is spent.
const Datum *evaluate_constant(Evaluator *evaluator, const Expr *expr);
// `state` stands beside `variables`.
const Datum *evaluate_in_state(Evaluator *evaluator, const Expr *expr,
                               const VariableList *variables, const DatumList *state);
// The first conjunct, through definitions, that is false in the state; `expr` if it cannot tell.
// It reports nothing.
const Expr *evaluate_false_conjunct(Evaluator *evaluator, const Expr *expr,
                                    const VariableList *variables, const DatumList *state);

typedef VEC(TraceStep) StepList;
// Appends the successors of `state`, or the initial states if it is NULL. False on an error.
bool evaluate_steps(Evaluator *evaluator, const System *system, const DatumList *state,
                    StepList *steps);
// The same, but only by the action that `action` names, with its arguments first.
bool evaluate_action(Evaluator *evaluator, const System *system, const DatumList *state,
                     const TraceStep *action, StepList *steps);

// The configured instance, after checking the ASSUMEs on it. Every value is filled in, except a set
// that is infinite or too large to list (`C <- Nat`), which stays NULL.
const Instance *instance_configured(const Work *work, const Model *model);
