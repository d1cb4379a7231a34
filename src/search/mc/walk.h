// Random walks of a machine, 512 at once, each with its own weights for the actions.
#pragma once

#include "search/mc/samples.h"

// It lives as long as the machine.
typedef struct Walker Walker;

typedef struct {
  size_t sample_limit; // stop at about this many samples in all
  size_t rounds;       // at most; a round is 512 walks. 0 for no limit
  size_t length;       // of a walk, in steps; 0 for a default
  size_t patience;     // stop after this many rounds in a row with nothing new; 0 for a default
  // The samples to start from. With none, walks start from initial states and from earlier samples.
  IndexList starts;
  Wire target; // stop soon after a new sample makes this true; WIRE_FALSE for none
} WalkRequest;

typedef struct {
  size_t found;      // a sample that meets the target, or NO_SAMPLE
  bool is_saturated; // it ran out of patience, so the samples may well be all the states
  uint64_t work;     // as sat_work
} WalkResult;

// Adds initial states to the samples: all if they are few, and none only if there is none.
Walker *walker_new(Machine *machine, Samples *samples, uint64_t seed, VectorUnit unit);
WalkResult walker_run(Walker *walker, const WalkRequest *request);
// One round from initial states, which adds no samples. The wires may read the state before a step
// and the inputs of Machine.any; values[i][step] gets the walks that take a step with wires[i]
// true.
void walker_observe(Walker *walker, const Wire *wires, size_t count, size_t length,
                    Lanes *const *values);
// Beside the system's actions: whether any walk has taken it.
const bool *walker_actions_taken(const Walker *walker);
