// Small random changes to a system: to a guard, an update or a constant.
#pragma once

#include "base/random.h"
#include "kernel/model/system.h"

typedef struct {
  const System *system; // NULL if the part that was drawn admits no change
  const char *description;
} Mutant;

Mutant mutate(Arena *arena, const System *system, Random *random);
