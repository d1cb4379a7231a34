// Reading files, in whatever encoding an editor saved them.
#pragma once

#include "base/work.h"

// Stands for a byte that is not UTF-8. Comments may hold it; the lexer refuses it elsewhere.
#define SOURCE_BAD_BYTE "\xEF\xBF\xBD"

bool source_exists(const char *path);
// Unlike a pipe, it can be read twice.
bool source_is_regular(const char *path);
// NULL after reporting `fault`, or that the file is too large.
const Source *source_read(const Work *work, const char *path, Fault fault);
const Source *source_decode(Arena *arena, const char *path, const char *bytes, size_t size);
Span source_start(const Source *source);
// The length of the UTF-8 character that starts with this byte.
size_t source_character_length(char first);
