// The frame of a module that we write: its header, its declarations and its comments.
#pragma once

#include "app/emit/tla/restate.h"

enum {
  MODULE_WIDTH = 100
};

// The first line, the comment, and all that the restater has queued.
void module_start(Text *out, const Restater *restater, const char *name, const char *comment,
                  const char *extended);
void module_end(Text *out);
// As `\*` lines, each after `indent` spaces. A line that starts with a space is not wrapped.
void module_comment(Text *out, size_t indent, const char *comment);
