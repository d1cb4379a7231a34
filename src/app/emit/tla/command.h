// A run's options as words for a shell.
#pragma once

#include "app/driver/options.h"

// Those of them that `names` lists between spaces, or with NULL all; each after a space.
const char *command_options(Arena *arena, const Options *options, const char *names);
// In quotes, unless it needs none.
const char *command_word(Arena *arena, const char *text);
