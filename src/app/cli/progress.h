// Progress on standard error: silent for a short run, and one changing line on a terminal.
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  pthread_mutex_t lock;
  double start, next_line;
  uint64_t last_log; // its hash; a job repeats its last line
  bool is_terminal, has_shown;
} Progress;

void progress_start(Progress *progress);
void progress_show(void *progress, const char *line);
void progress_end(Progress *progress);
