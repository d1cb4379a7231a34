// What every long computation is given: memory for its results, limits, and a way to be heard.
#pragma once

#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/effort.h"

// Declared here alone, so that a new row in their tables does not rebuild the kernel.
typedef struct Parameters Parameters;
typedef struct Statistics Statistics;
typedef struct Advisors Advisors; // in kernel/certify/advisors.h

typedef struct {
  Arena *arena;
  Diagnostics *diagnostics;
  Budget *budget;
  size_t jobs; // at least 1
  uint64_t seed;
  void (*progress)(void *listener, const char *line); // called from any thread; may be NULL
  void *listener;
  const Parameters *parameters; // NULL for the initial values
  Statistics *statistics;       // may be NULL
  const Advisors *advisors;     // of every proof under this work; may be NULL
} Work;

// The same limits with an arena and diagnostics of its own, for another thread or an attempt.
Work work_fork(const Work *work);
// A fork whose memory lives as long as the work's, and whose diagnostics stay its own.
Work work_attempt(const Work *work);
// Keeps the child's memory and diagnostics. To drop both, free the child's arena.
void work_join(const Work *work, const Work *child);
void work_progress(const Work *work, const char *format, ...) PRINTF_LIKE(2, 3);
