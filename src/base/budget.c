#include "base/budget.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
  MEMORY_CHECK_MILLISECONDS = 20
};

static double read_clock(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double clock_seconds(void) {
  return read_clock(CLOCK_MONOTONIC);
}

static double coarse_seconds(void) {
#ifdef CLOCK_MONOTONIC_COARSE
  return read_clock(CLOCK_MONOTONIC_COARSE);
#else
  return clock_seconds();
#endif
}

size_t resident_bytes(int process) {
  char path[48] = "/proc/self/statm";
  if (process)
    snprintf(path, sizeof path, "/proc/%d/statm", process);
  FILE *file = fopen(path, "r");
  if (!file)
    return 0;
  char line[128], *second_field = NULL;
  size_t pages = 0;
  if (fgets(line, sizeof line, file) && strtoul(line, &second_field, 10))
    pages = strtoul(second_field, NULL, 10);
  fclose(file);
  return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static void end_budget(Budget *budget, StopReason reason) {
  int running = STOP_NONE;
  atomic_compare_exchange_strong(&budget->reason, &running, (int)reason);
}

static void check_limits(Budget *budget) {
  double now = coarse_seconds();
  if (budget->deadline > 0 && now >= budget->deadline)
    end_budget(budget, STOP_TIME);
  long long milliseconds = (long long)(now * 1000);
  if (!budget->memory_bytes || milliseconds < budget->next_memory_check)
    return;
  budget->next_memory_check = milliseconds + MEMORY_CHECK_MILLISECONDS;
  if (resident_bytes(0) > budget->memory_bytes)
    end_budget(budget, STOP_MEMORY);
}

StopReason budget_reason(Budget *budget) {
  for (; budget; budget = budget->parent) {
    if (budget->deadline > 0 || budget->memory_bytes)
      check_limits(budget);
    if (budget->reason != STOP_NONE)
      return (StopReason)budget->reason;
  }
  return STOP_NONE;
}

bool budget_spent(Budget *budget) {
  return budget_reason(budget) != STOP_NONE;
}

double budget_deadline(const Budget *budget) {
  double deadline = 0;
  for (; budget; budget = budget->parent)
    if (budget->deadline > 0 && (deadline == 0 || budget->deadline < deadline))
      deadline = budget->deadline;
  return deadline;
}

void budget_stop(Budget *budget) {
  end_budget(budget, STOP_REQUEST);
}

bool budget_admits(Budget *budget, size_t bytes) {
  for (Budget *limit = budget; limit; limit = limit->parent)
    if (limit->memory_bytes && resident_bytes(0) + bytes > limit->memory_bytes)
      end_budget(limit, STOP_MEMORY);
  return !budget_spent(budget);
}
