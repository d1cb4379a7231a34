// A limit on the counted work of one search for bridges, in seconds of a typical core.
#pragma once

#include "base/budget.h"

#define SECONDS_A_WORK_UNIT 1e-6 // as the solvers, the walks and the separator count

typedef struct {
  Budget budget;    // ends when the allowance is used up
  double allowance; // 0 for no limit
  double spent;
} Meter;

static inline void meter_charge(Meter *meter, double seconds) {
  meter->spent += seconds;
  if (meter->allowance > 0 && meter->spent >= meter->allowance)
    budget_stop(&meter->budget);
}

static inline void meter_charge_work(Meter *meter, uint64_t work) {
  meter_charge(meter, (double)work * SECONDS_A_WORK_UNIT);
}

// Allows at most this much more.
static inline void meter_limit(Meter *meter, double seconds) {
  if (meter->allowance == 0 || meter->spent + seconds < meter->allowance)
    meter->allowance = meter->spent + seconds;
}

// An effort for inference, cut down to what is left.
static inline double meter_cap(const Meter *meter, double effort) {
  double left = meter->allowance - meter->spent;
  return left > 0 && left < effort ? left : effort;
}
