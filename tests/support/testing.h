// cmocka with the headers that it needs first, and scratch folders for test inputs.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/arena.h"

const char *scratch_create(Arena *arena);
// Writes `text` to folder/name and returns that path.
const char *scratch_write(Arena *arena, const char *folder, const char *name, const char *text);
void scratch_remove(const char *folder);
// Each solver then takes over the memory of the one before, which is most of its cost.
void keep_freed_memory(void);
