// Walks a lowered system and checks each of its steps against the evaluator's.
#pragma once

#include "search/finite/universe.h"

typedef struct {
  const Model *model;
  const Scope *scope;
  const Typing *typing;
  LogicSystem *logic;
} Lowered;

// With the .cfg's invariants as the formulas. `logic` is NULL after an error.
Lowered lowered_model(const Work *work, const Model *model);

typedef struct {
  const Model *reference; // what the evaluator runs: the same variables, actions and invariants
  // The lowering must allow no more than the reference, and find everything defined. Otherwise it
  // need only be sound.
  bool is_exact;
  int64_t window;
  size_t most_states;
} Comparison;

typedef struct {
  size_t states;          // distinct, as TLA+ values; 0 if no values were found for a CHOOSE
  size_t partial_states;  // whose steps were undefined, too many to list, or left the extents
  const char *difference; // the first, or NULL
} Agreement;

// On the configured instance, breadth first. It checks the axioms and assumptions, and in each
// state the shape, the invariants and the successors.
Agreement check_agreement(const Work *work, const Lowered *lowered, Comparison comparison);
