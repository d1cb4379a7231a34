// One thread's share of a search: it expands and checks blocks of states, and changes nothing that
// the threads share.
#pragma once

#include "kernel/eval/stepper.h"
#include "search/explore/explore.h"
#include "search/explore/states.h"
#include "search/explore/symmetry.h"

// What ends a search early.
typedef struct {
  ExploreOutcome outcome; // EXPLORE_COMPLETE for nothing
  uint32_t state;         // the last stored state on the way to it, or NO_PARENT
  const Value *beyond;    // a further state, which was not stored
  const Formula *broken;  // NULL for an Assert, which `failure` tells of
  const Failure *failure;
} Finding;

enum {
  CANDIDATE_HASH,
  CANDIDATE_PARENT,
  CANDIDATE_RECORD
};

typedef struct {
  size_t first, end;    // its states
  ValueList candidates; // successors that were not stored yet, laid out as above; on the heap
  bool *action_taken;
  Finding finding;
} Block;

typedef struct Worker Worker;

// It has an arena of its own, which `owner` adopts.
Worker *worker_new(const Work *owner, const Model *model, const ExploreRequest *request,
                   Store *store, const StateSet *states);
// `level` is that of the block's states, where an initial state has 1.
void worker_expand(Worker *worker, Block *block, size_t level);
void worker_check(Worker *worker, Block *block, size_t level);
// Hands over the initial states as candidates, some at a time. `drain` returns true to stop.
// False if no state meets the initial predicate and the assumptions.
typedef bool Drain(void *context, Block *block);
bool worker_start(Worker *worker, Block *block, Drain *drain, void *context);
// The step to `to` from the state `from`, which is NULL for an initial state.
bool worker_retrace(Worker *worker, const Value *from, const Value *to, size_t level,
                    Converter *converter, TraceStep *step);
// Why worker_retrace returned false.
const Failure *worker_failure(const Worker *worker);
