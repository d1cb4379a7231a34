#include "base/statistics.h"

#include "base/budget.h"

#define STATISTIC_ROW(id, help) {#id, help},
static const StatisticInfo COUNTERS[] = {COUNTER_TABLE(STATISTIC_ROW)};
static const StatisticInfo PHASES[] = {PHASE_TABLE(STATISTIC_ROW)};

const StatisticInfo *counter_info(Counter counter) {
  return &COUNTERS[counter];
}

const StatisticInfo *phase_info(Phase phase) {
  return &PHASES[phase];
}

void statistics_count(Statistics *statistics, Counter counter, uint64_t amount) {
  if (statistics)
    statistics->counts[counter] += amount;
}

void statistics_time(Statistics *statistics, Phase phase, double start) {
  if (statistics)
    statistics->microseconds[phase] += (uint64_t)(1e6 * (clock_seconds() - start));
}
