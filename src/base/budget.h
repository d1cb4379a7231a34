// When to stop: a deadline, a memory limit, or a request. Any thread may ask, and asking is cheap.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  STOP_NONE,
  STOP_TIME,
  STOP_MEMORY,
  STOP_REQUEST
} StopReason;

// All zeros is a budget without limits.
typedef struct Budget {
  struct Budget *parent; // this one also ends when that one does
  double deadline;       // on clock_seconds(); 0 for none
  size_t memory_bytes;   // of the whole process; 0 for no limit
  atomic_int reason;
  atomic_llong next_memory_check;
} Budget;

double clock_seconds(void);
// Of the process with this id, or of this one for 0. It is 0 where the system does not tell.
size_t resident_bytes(int process);
// The earliest of its own and its parents', or 0 for none.
double budget_deadline(const Budget *budget);
// True once the work should end; it stays true. A NULL budget never ends.
bool budget_spent(Budget *budget);
StopReason budget_reason(Budget *budget);
// Safe in a signal handler.
void budget_stop(Budget *budget);
// Asks whether `bytes` more fit under the memory limit, and ends the budget if not.
bool budget_admits(Budget *budget, size_t bytes);
