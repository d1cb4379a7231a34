// A result for a terminal.
#pragma once

#include "emit/result.h"

const char *result_text(Arena *arena, const Result *result);
