// Random well-typed specs that mix most of what the lowering supports.
#pragma once

#include "base/text.h"

extern const char RANDOM_SPEC_CONFIG[];

// The units of a module. With `is_total`, reads outside a domain give a fixed value; without, they
// are undefined. The two are otherwise the same for one seed.
const char *random_spec(Arena *arena, uint64_t seed, bool is_total);
