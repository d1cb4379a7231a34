// The first line of an answer.
#pragma once

#include "app/driver/result.h"

enum {
  HEADLINE_NAMES = 4 // with more properties, it gives their number
};

void headline_print(Text *out, const Result *result);
// How many of the properties have this verdict.
size_t headline_count(const Result *result, ViaductVerdict verdict);
