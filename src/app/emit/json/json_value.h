// Jansson values from ours.
#pragma once

#include <jansson.h>

#include "base/vec.h"

// Bytes that are not UTF-8, as a path may have, become question marks.
json_t *json_from_text(const char *text);
json_t *json_from_strings(const StringList *strings);
// Takes over the value.
const char *json_into_text(Arena *arena, json_t *value);
