// The counters and phase times of a run, behind `--stats`. Any thread may add to them.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#include "base/statistics_table.h"

typedef enum {
#define COUNTER_ID(id, help) COUNTER_##id,
  COUNTER_TABLE(COUNTER_ID)
#undef COUNTER_ID
  COUNTER_COUNT
} Counter;

typedef enum {
#define PHASE_ID(id, help) PHASE_##id,
  PHASE_TABLE(PHASE_ID)
#undef PHASE_ID
  PHASE_COUNT
} Phase;

// Start from all zeros.
typedef struct Statistics {
  atomic_ullong counts[COUNTER_COUNT];
  atomic_ullong microseconds[PHASE_COUNT];
} Statistics;

typedef struct {
  const char *name, *help;
} StatisticInfo;

const StatisticInfo *counter_info(Counter counter);
const StatisticInfo *phase_info(Phase phase);
// With NULL, these do nothing.
void statistics_count(Statistics *statistics, Counter counter, uint64_t amount);
// Adds the time since `start`, a reading of clock_seconds().
void statistics_time(Statistics *statistics, Phase phase, double start);
