// How well a system suits the dense search.
#pragma once

#include "kernel/types/type.h"

typedef enum {
  DENSITY_LOW, // some set or function ranges over large records, or over containers
  DENSITY_HIGH,
  DENSITY_MIXED,      // low, but with fluents, which the evaluator is slow to sample
  DENSITY_OF_FLUENTS, // and it has fluents, which are relations over nodes and small integers
} Density;

Density density_of(const Typing *typing, const System *system);
