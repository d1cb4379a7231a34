// The tables behind `--tune` and `--stats`, for a terminal.
#pragma once

#include "base/text.h"
#include "base/work.h"

// A row's name as the user writes it: in lower case, with hyphens.
const char *tuning_name(Arena *arena, const char *name);
void parameters_print(Text *out);
// The rows that are not zero.
void statistics_print(Text *out, const Statistics *statistics);
