// Explicit search of a finite instance.
#pragma once

#include "kernel/eval/replay.h"

typedef struct {
  EvalOptions eval;
  // Its assumptions prune states. Its guarantees are the invariants.
  const Problem *problem;
  bool as_configured; // honour CONSTRAINT, ACTION_CONSTRAINT, SYMMETRY, VIEW and CHECK_DEADLOCK
  size_t max_states, max_depth; // 0 for no limit
  FormulaList initial, steps;   // to be true of each initial state, and of each step
  VEC(Span) asserts;            // the Asserts whose failure is a violation, and not an error
} ExploreRequest;

typedef enum {
  EXPLORE_COMPLETE,
  EXPLORE_VIOLATED,
  EXPLORE_DEADLOCK,
  EXPLORE_NO_INITIAL_STATE,
  EXPLORE_STOPPED, // by the budget or a limit of the request
  EXPLORE_ERROR,   // reported
} ExploreOutcome;

typedef struct {
  ExploreOutcome outcome;
  size_t distinct_states, depth;
  const Trace *trace;    // a shortest one: to the violation, the deadlock, or the error if any
  const Formula *broken; // the violated one of the request's formulas, or NULL for an Assert
  Span failed_assert;
  const char *assert_message;
  bool *action_taken; // beside the system's actions
} Exploration;

Exploration explore(const Work *work, const Model *model, const ExploreRequest *request);
