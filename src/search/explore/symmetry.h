// SYMMETRY: one representative for the states that a permutation of model values maps together.
// Call these inside engine_try.
#pragma once

#include "kernel/eval/node.h"

typedef struct Symmetry Symmetry;

// For the group that the members of `permutations` generate.
Symmetry *symmetry_new(Engine *engine, Node *permutations);
// The least image of the state.
void symmetry_reduce(Symmetry *symmetry, const Value *state, size_t width, Value *least);
