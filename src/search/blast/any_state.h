// A symbolic state: any value of each variable's shape, within bounds.
#pragma once

#include "search/blast/blast.h"
#include "search/shape/shape.h"

typedef struct {
  size_t members; // of each kind of record, in a set or a bag that is too large to hold in full
  size_t length;  // of a sequence
  size_t dense;   // a set with at most this many possible members has a wire for each
  const ValueList *carriers; // their members
  const ValueList *integers; // by class, rising; those of no class come last
  size_t class_count;
} StateBounds;

// `fallback` stands in for a value that has no shape. NULL if the state is too large.
// `*sorted` holds if the slots of each set are in order, as some state with the same values has
// them.
Blasted **blast_any_state(Blaster *blaster, const Shape *const *shapes, const Value *fallback,
                          const StateBounds *bounds, Wire *sorted);
