// A result as the JSON object of `--json`.
#pragma once

#include "emit/result.h"

const char *result_json(Arena *arena, const Result *result);
