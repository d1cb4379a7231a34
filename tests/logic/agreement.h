// Walks a lowered system and checks each of its steps against the evaluator's.
#pragma once

#include "logic/universe.h"

typedef struct {
  const Model *model;
  const Scope *scope;
  const Typing *typing;
  LogicSystem *logic;
} Lowered;

// With the .cfg's invariants as the formulas. `logic` is NULL after an error.
Lowered lowered_model(const Work *work, const Model *model);

typedef struct {
  size_t states;          // distinct, as TLA+ values
  size_t partial_states;  // whose steps were too many to list, or left the extents
  const char *difference; // the first, or NULL
} Agreement;

// On the configured instance, breadth first, up to `most_states`. In each state it compares the
// successors and the invariants, and checks the shape and that each step is defined.
Agreement check_agreement(const Work *work, const Lowered *lowered, int64_t window,
                          size_t most_states);
