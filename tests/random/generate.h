// Small random specs. A spec is a function of a list of choices, and smaller choices give simpler
// specs, so a spec is shrunk by shrinking its list.
#pragma once

#include "base/vec.h"

enum {
  CANDIDATE_COUNT = 4 // a spec defines Inv1, Inv2 and so on; any of them may be false
};

// A spec without its history variable, and a plan that has a fluent and the invariants in its
// place.
typedef struct {
  const char *module, *config, *plan;
} PlannedSpec;

typedef struct {
  const char *module, *config; // the module is named Random
  PlannedSpec planned;         // all NULL if there is no fluent
  IndexList choices;           // those that were used
} RandomSpec;

// What each module starts with: its header, constants and helpers.
extern const char RANDOM_PRELUDE[];

RandomSpec spec_from_seed(Arena *arena, uint64_t seed);
// Choices past the end of the list are 0.
RandomSpec spec_from_choices(Arena *arena, const IndexList *choices);

typedef bool SpecTest(void *context, const RandomSpec *spec);
// A spec that still passes the test, as short as `tries` calls of it can make it.
RandomSpec spec_shrink(Arena *arena, RandomSpec spec, SpecTest *test, void *context, size_t tries);
