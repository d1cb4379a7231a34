#include "app/cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "app/emit/text/messages.h"
#include "base/budget.h"
#include "base/parameters.h"
#include "base/table.h"

#define SILENT_SECONDS 1.0
#define TERMINAL_PERIOD 0.1
#define LOG_PERIOD 1.0
#define CLEAR_LINE "\r\033[K"

enum {
  USUAL_COLUMNS = 80,
  TIME_COLUMNS = 12
};

void progress_start(Progress *progress) {
  *progress = (Progress){.start = clock_seconds(), .is_terminal = isatty(STDERR_FILENO)};
  progress->next_line = progress->start + SILENT_SECONDS;
  pthread_mutex_init(&progress->lock, NULL);
}

// A line that wrapped could not be cleared.
static int room_in_line(void) {
  struct winsize size = {0};
  bool is_known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > TIME_COLUMNS;
  return (is_known ? size.ws_col : USUAL_COLUMNS) - TIME_COLUMNS;
}

void progress_show(void *progress, const char *line) {
  Progress *state = progress;
  pthread_mutex_lock(&state->lock);
  double now = clock_seconds();
  bool is_log = strstr(line, LOG_MARK) != NULL;
  uint64_t hash = hash_string(line);
  if (is_log ? hash != state->last_log : now >= state->next_line) {
    state->last_log = is_log ? hash : state->last_log;
    Arena *arena = arena_new();
    line = terminal_safe(arena, line);
    if (state->is_terminal && !is_log)
      fprintf(stderr, CLEAR_LINE "%6.1f s  %.*s", now - state->start, room_in_line(), line);
    else
      fprintf(stderr, "%6.1f s  %s\n", now - state->start, line);
    arena_free(arena);
    while (state->next_line <= now)
      state->next_line += state->is_terminal ? TERMINAL_PERIOD : LOG_PERIOD;
    state->has_shown = true;
  }
  pthread_mutex_unlock(&state->lock);
}

void progress_end(Progress *progress) {
  if (progress->is_terminal && progress->has_shown)
    fputs(CLEAR_LINE, stderr);
  pthread_mutex_destroy(&progress->lock);
}
