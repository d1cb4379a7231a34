// Random walks by the evaluator, which owe nothing to the encoding.
#pragma once

#include "kernel/eval/eval.h"
#include "kernel/types/type.h"

typedef struct {
  const Scope *scope;
  const Problem *problem; // its guarantees are tested in each state
  const Instance *instance;
  size_t allowance; // of states to compute, the successors that are not taken included
  size_t length;    // of one walk
  // If not NULL, hears of each step, which is the trace's last. It returns whether to go on.
  bool (*on_step)(void *listener, const Trace *trace);
  void *listener;
} EvaluatorWalk;

typedef struct {
  const Formula *broken; // confirmed by replay, or NULL
  const Trace *trace;    // to that state, or to where the listener stopped; else NULL
  size_t states;
} WalkOutcome;

// For such walks on this instance. It reports to the work's diagnostics.
Evaluator *evaluator_for_walks(const Work *work, const Model *model, const Instance *instance);
// A step or formula that cannot be evaluated ends a walk, and counts for nothing.
WalkOutcome evaluator_walk(const Work *work, Evaluator *evaluator, const EvaluatorWalk *walk);
// Whether every value of the variables is finite, so that the evaluator holds states whole.
bool evaluator_holds_states(const Typing *typing, const VariableList *variables);
