// Errors and warnings for a terminal, each with its source line and a caret.
#pragma once

#include "base/diagnostic.h"

const char *messages_text(Arena *arena, const Diagnostics *diagnostics);
// The text with every control character but newline and tab made visible, so that a spec cannot
// steer a terminal.
const char *terminal_safe(Arena *arena, const char *text);
