// Progress on standard error: silent for a short run, and one changing line on a terminal.
#pragma once

#include <pthread.h>
#include <stdbool.h>

typedef struct {
  pthread_mutex_t lock;
  double start, next_line;
  bool is_terminal, has_shown;
} Progress;

void progress_start(Progress *progress);
void progress_show(void *progress, const char *line);
void progress_end(Progress *progress);
