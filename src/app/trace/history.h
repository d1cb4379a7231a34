// The values that fluents take along a trace of actions.
#pragma once

#include "kernel/eval/eval.h"
#include "kernel/model/plan.h"

// The state after one action.
typedef struct {
  const TraceStep *action;
  Span span;
  DatumList state; // beside History.fluents
} Position;

typedef struct {
  VariableList fluents;
  // A loop is unrolled until the fluents repeat too.
  VEC(Position) positions;
  size_t after_last;    // the position that follows the last, or their count in a finite trace
  Evaluator *evaluator; // of fluents and formulas, under a window that covers the trace
  Evaluator *lister;    // of quantifiers' sets, under a window well inside that one
} History;

// For the fluents that `formula` reads. NULL after reporting an error, or when the budget is spent.
const History *history_build(const Work *work, const Model *model, const Plan *plan,
                             const Expr *formula, const TraceFile *trace);
