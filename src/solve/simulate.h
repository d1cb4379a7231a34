// Evaluation of part of a circuit on 512 assignments at once.
#pragma once

#include "solve/circuit.h"

#define LANE_COUNT 512
#define LANE_WORDS (LANE_COUNT / 64)

// One bit for each assignment.
typedef struct {
  uint64_t words[LANE_WORDS];
} Lanes;

// All give the same results.
typedef enum {
  VECTOR_PORTABLE,
  VECTOR_AVX2,
  VECTOR_AVX512,
} VectorUnit;

// The widest that this processor has; it has the narrower ones too.
VectorUnit vector_unit_best(void);

// The gates that some roots depend on, in order, with room for their values. It does not refer to
// the circuit afterwards.
typedef struct Simulation Simulation;

Simulation *simulation_new(const Circuit *circuit, const Wire *roots, size_t count,
                           VectorUnit unit);
void simulation_free(Simulation *simulation);
// Where to write an input's values, which start false and then stay; NULL if no root needs it.
Lanes *simulation_input(Simulation *simulation, Wire input);
void simulation_run(Simulation *simulation);
// The values of roots[index] in the last run.
Lanes simulation_root(const Simulation *simulation, size_t index);
size_t simulation_gate_count(const Simulation *simulation);

// Transposes a square of bits: bit j of word i becomes bit i of word j.
void bits_transpose(uint64_t square[64]);
