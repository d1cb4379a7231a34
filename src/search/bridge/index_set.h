// Immutable sets of positions, such as those of components or actions. All zeros is the empty set.
#pragma once

#include "base/vec.h"

typedef struct {
  size_t count;
  const size_t *items; // in rising order
} IndexSet;

IndexSet set_of(Arena *arena, size_t member);
// 0 up to but without `count`.
IndexSet set_below(Arena *arena, size_t count);
IndexSet set_union(Arena *arena, IndexSet left, IndexSet right);
IndexSet set_intersection(Arena *arena, IndexSet left, IndexSet right);
IndexSet set_difference(Arena *arena, IndexSet left, IndexSet right);
IndexSet set_with(Arena *arena, IndexSet set, size_t member);
IndexSet set_without(Arena *arena, IndexSet set, size_t member);

bool set_has(IndexSet set, size_t member);
// How many members the two have in common.
size_t set_overlap(IndexSet left, IndexSet right);
bool set_within(IndexSet inner, IndexSet outer);
bool set_equal(IndexSet left, IndexSet right);
IndexList set_as_list(Arena *arena, IndexSet set);
