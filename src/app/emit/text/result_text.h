// A result for a terminal.
#pragma once

#include "app/driver/result.h"

const char *result_text(Arena *arena, const Result *result);
