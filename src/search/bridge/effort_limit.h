// A limit on the effort of one search for bridges.
#pragma once

#include "base/budget.h"
#include "base/effort.h"

#define EFFORT_A_STEP 1e-6 // as the solvers, the walks and the separator count their steps

typedef struct {
  Budget budget;    // ends when the allowance is used up
  Effort allowance; // 0 for no limit
  Effort spent;
} EffortLimit;

static inline void effort_charge(EffortLimit *limit, Effort effort) {
  limit->spent += effort;
  if (limit->allowance > 0 && limit->spent >= limit->allowance)
    budget_stop(&limit->budget);
}

static inline void effort_charge_steps(EffortLimit *limit, uint64_t steps) {
  effort_charge(limit, (Effort)steps * EFFORT_A_STEP);
}

// How many of something fit into the effort, at this rate.
static inline size_t effort_worth(Effort effort, double rate) {
  double count = effort * rate;
  return count < 1 ? 1 : (size_t)(count + 0.5);
}

// Allows at most this much more.
static inline void effort_limit(EffortLimit *limit, Effort effort) {
  if (limit->allowance == 0 || limit->spent + effort < limit->allowance)
    limit->allowance = limit->spent + effort;
}

// An effort for inference, cut down to what is left.
static inline Effort effort_cap(const EffortLimit *limit, Effort effort) {
  Effort left = limit->allowance - limit->spent;
  return left > 0 && left < effort ? left : effort;
}
