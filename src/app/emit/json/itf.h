// A result's trace in Apalache's Informal Trace Format.
#pragma once

#include "app/driver/result.h"

struct json_t *itf_value(Arena *arena, const Result *result);
const char *itf_text(Arena *arena, const Result *result);
