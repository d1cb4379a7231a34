#include "base/work.h"

#include <stdio.h>

Work work_fork(const Work *work) {
  Work child = *work;
  child.arena = arena_new();
  child.diagnostics = NEW(child.arena, Diagnostics);
  child.diagnostics->arena = child.arena;
  return child;
}

Work work_attempt(const Work *work) {
  Work child = work_fork(work);
  arena_adopt(work->arena, child.arena);
  return child;
}

void work_join(const Work *work, const Work *child) {
  diagnostics_merge(work->diagnostics, child->diagnostics);
  arena_adopt(work->arena, child->arena);
}

void work_progress(const Work *work, const char *format, ...) {
  if (!work->progress)
    return;
  char line[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  work->progress(work->listener, line);
}
