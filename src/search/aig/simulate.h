// Evaluation of part of a circuit on 512 assignments at once.
#pragma once

#include "search/aig/aig.h"

#define LANE_COUNT 512
#define LANE_WORDS (LANE_COUNT / 64)

// One bit for each assignment.
typedef struct {
  uint64_t words[LANE_WORDS];
} Lanes;

static inline Lanes lanes_and(Lanes left, Lanes right) {
  for (size_t w = 0; w < LANE_WORDS; w++)
    left.words[w] &= right.words[w];
  return left;
}

static inline Lanes lanes_or(Lanes left, Lanes right) {
  for (size_t w = 0; w < LANE_WORDS; w++)
    left.words[w] |= right.words[w];
  return left;
}

static inline Lanes lanes_without(Lanes left, Lanes right) {
  for (size_t w = 0; w < LANE_WORDS; w++)
    left.words[w] &= ~right.words[w];
  return left;
}

static inline Lanes lanes_all(void) {
  Lanes all;
  for (size_t w = 0; w < LANE_WORDS; w++)
    all.words[w] = UINT64_MAX;
  return all;
}

static inline bool lanes_any(Lanes lanes) {
  uint64_t any = 0;
  for (size_t w = 0; w < LANE_WORDS; w++)
    any |= lanes.words[w];
  return any != 0;
}

// The first lane from `lane` on that is set, or LANE_COUNT.
static inline size_t lanes_next(const Lanes *lanes, size_t lane) {
  for (; lane < LANE_COUNT; lane = (lane | 63U) + 1) {
    uint64_t rest = lanes->words[lane / 64] >> (lane % 64);
    if (rest)
      return lane + (size_t)__builtin_ctzll(rest);
  }
  return LANE_COUNT;
}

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
// Writes the inputs that are the circuit's nodes 1..count. Inputs start false, and then stay.
void simulation_load(Simulation *simulation, const Lanes *inputs, size_t count);
void simulation_run(Simulation *simulation);
// The values of roots[index] in the last run.
Lanes simulation_root(const Simulation *simulation, size_t index);
size_t simulation_gate_count(const Simulation *simulation);

// Between one row of words for each lane, and Lanes for each of their 64 * row_words bits.
void lanes_from_rows(Lanes *bits, const uint64_t *const *rows, size_t row_words);
void lanes_to_rows(const Lanes *bits, uint64_t *rows, size_t row_words);
