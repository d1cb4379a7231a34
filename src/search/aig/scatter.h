// Other values for some inputs of a circuit, under which some wires stay true: 64 random walks at
// once, one in each bit of a word.
#pragma once

#include "base/random.h"
#include "search/aig/input_values.h"

// The inputs of one cell stand together, and change together. Each says whether to go past one
// more of the cell's values.
typedef struct {
  Wire wire;
  uint32_t cell;
} CellInput;
typedef VEC(CellInput) CellInputList;

typedef struct {
  InputValues *start; // under which the constraints hold; the other inputs keep these values
  const WireList *constraints;
  const CellInputList *inputs;
  Random *random;
  uint64_t *spent; // it adds its work, in about nanoseconds
} ScatterRequest;

// A word for each of the inputs.
const uint64_t *scatter(Arena *arena, const ScatterRequest *request);
// The values in one of those walks, for the circuit's first so many nodes.
InputValues *scatter_values(Arena *arena, const ScatterRequest *request, const uint64_t *words,
                            size_t walk, size_t nodes);
