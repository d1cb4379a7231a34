// Values for a circuit's inputs, which outlive the solver's model that they were read from.
#pragma once

#include "search/aig/sat.h"

typedef struct {
  Arena *arena;
  const Circuit *circuit;
  VEC(uint8_t) values; // by node: 0 until it is known, and then 1 more than its value
} InputValues;

// Inputs that are not listed are false.
InputValues *input_values_of(Arena *arena, const Circuit *circuit, Sat *sat,
                             const WireList *inputs);
// The circuit may have grown since.
bool wire_value(InputValues *values, Wire wire);
