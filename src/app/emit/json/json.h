// A result as the JSON object of `--json`.
#pragma once

#include "app/driver/result.h"

const char *result_json(Arena *arena, const Result *result);
