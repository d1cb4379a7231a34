// Symbolic Fluent LTL on a finite or looping trace of actions.
#pragma once

#include "kernel/model/plan.h"

typedef struct {
  bool holds;
  const char *explanation; // if it does not: at which step, and for which values
} TemporalVerdict;

// False after reporting an error, or when the budget is spent.
bool temporal_evaluate(const Work *work, const Model *model, const Plan *plan, const Expr *formula,
                       const TraceFile *trace, TemporalVerdict *verdict);
