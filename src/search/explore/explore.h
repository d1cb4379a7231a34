// Explicit search of a finite instance, and the replay of traces found elsewhere.
#pragma once

#include "kernel/eval/eval.h"

typedef struct {
  EvalOptions eval;
  // Its assumptions prune states. Its guarantees are the invariants.
  const Problem *problem;
  bool as_configured; // honour CONSTRAINT, ACTION_CONSTRAINT, SYMMETRY, VIEW and CHECK_DEADLOCK
  size_t max_states;  // 0 for no limit
} ExploreRequest;

typedef enum {
  EXPLORE_COMPLETE,
  EXPLORE_VIOLATED,
  EXPLORE_DEADLOCK,
  EXPLORE_NO_INITIAL_STATE,
  EXPLORE_STOPPED, // by the budget or max_states
  EXPLORE_ERROR,   // reported
} ExploreOutcome;

typedef struct {
  ExploreOutcome outcome;
  size_t distinct_states, depth;
  const Trace *trace;    // a shortest one: to the violation, the deadlock, or the error if any
  const Formula *broken; // the violated invariant
  bool *action_taken;    // beside the system's actions
} Exploration;

Exploration explore(const Work *work, const Model *model, const ExploreRequest *request);

// The guarantee that the trace's last state breaks, if the trace is a behaviour of the problem's
// system under its assumptions, on an instance that meets the ASSUMEs; otherwise NULL. The trace
// may have more variables than the system, and more arguments than an action. It reports nothing.
const Formula *replay(const Work *work, const Model *model, const Problem *problem,
                      const Trace *trace);
