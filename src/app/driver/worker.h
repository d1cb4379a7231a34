// Runs a job's command under its limits, and renders the answer.
#pragma once

#include "app/driver/channel.h"
#include "app/driver/run.h"

typedef enum {
  FORM_TEXT = 1,
  FORM_JSON = 2,
} AnswerForm;

typedef struct {
  ViaductVerdict verdict;
  int exit_code;
  const char *text, *json, *messages;
} Answer;

// What a job asks for. The worker's process has a copy of its own.
typedef struct {
  Arena *arena;
  const Options *options;
  const Parameters *parameters;
  Budget *budget;      // with the job's deadline; the worker sets its limit of memory
  size_t memory_bytes; // beyond what the process holds when the work starts; 0 for no limit
  size_t threads;
  unsigned forms; // of AnswerForm: those that anybody will read
  ViaductProgress *progress;
  void *listener;
  double start;
} Order;

// Work that has not ended this long after it should have, or that has outgrown its memory by this
// share, is cut off.
#define WORKER_GRACE_SECONDS 1.2
#define WORKER_GRACE_MEMORY 0.08
#define WORKER_LEAST_GRACE_BYTES ((size_t)4 << 20)

// A result that says nothing yet.
Result worker_blank_result(const Order *order, Arena *arena);
Answer worker_render(const Order *order, Arena *arena, const Result *result);
// In the caller's process, where the limits hold only as far as the work polls them.
Answer worker_run_here(const Order *order);
// In a process of its own: sends the progress and the answer, and ends the process.
_Noreturn void worker_run_apart(const Order *order, Channel *channel);
