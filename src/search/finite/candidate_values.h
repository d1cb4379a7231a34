// The values worth trying for each kind of parameter in a small instance.
#pragma once

#include "kernel/params/params.h"

// What a search for instances may give each parameter.
typedef struct {
  const size_t *sizes; // by carrier; NULL for each size from 1 to `size`
  size_t size;
  int64_t integer; // with `sizes`: the value to stay near
} InstanceBounds;

// The members of a carrier when it has this many.
const Datum *carrier_of_size(Arena *arena, const Scope *scope, size_t carrier, size_t size);
// The values to try for a parameter that is no carrier, best first. `members` is its carrier in
// this instance, and `chosen` holds the values so far, by constant, with NULL for the rest.
DatumList parameter_candidates(Arena *arena, const Scope *scope, const Parameter *parameter,
                               const InstanceBounds *bounds, const Datum *members,
                               const Datum *const *chosen);
// Likewise for a structure: the configured value, then others from its range.
DatumList structure_candidates(Arena *arena, const Scope *scope, const Parameter *parameter,
                               size_t size, const Datum *const *chosen);
