// The inner loops of the clause search, over rows and columns of bits, for each vector unit.
#pragma once

#include "search/aig/simulate.h"

// Rows of `stride` words each, read as their differences from `target` in the first `words`. Both
// are multiples of LANE_WORDS.
typedef struct {
  const uint64_t *bits, *target;
  size_t words, stride;
} Differences;

// A column, read negated if `flip` is all ones.
typedef struct {
  const uint64_t *bits;
  uint64_t flip;
} Column;

#define NO_BIT SIZE_MAX

typedef struct {
  // The first word in from..to-1 at which all the columns share a set bit, or `to`. Both bounds are
  // multiples of LANE_WORDS.
  size_t (*first_shared)(const Column *columns, size_t count, size_t from, size_t to);
  // Narrows `mask` to the bits at which every listed row differs, passing over the rows that differ
  // at bit `unless`. Returns the position in the list at which nothing was left, or `count`.
  size_t (*intersect)(Differences rows, const uint32_t *list, size_t count, size_t unless,
                      uint64_t *mask);
  // The position of the first listed row with the fewest differences under `mask`.
  size_t (*nearest)(Differences rows, const uint32_t *list, size_t count, const uint64_t *mask);
} Kernels;

Kernels kernels_for(VectorUnit unit);

static inline bool bit_at(const uint64_t *bits, size_t index) {
  return (bits[index / 64] >> (index % 64) & 1U) != 0;
}

static inline void bit_set(uint64_t *bits, size_t index) {
  bits[index / 64] |= UINT64_C(1) << (index % 64);
}

static inline void bit_clear(uint64_t *bits, size_t index) {
  bits[index / 64] &= ~(UINT64_C(1) << (index % 64));
}

static inline uint64_t columns_shared_word(const Column *columns, size_t count, size_t word) {
  uint64_t shared = UINT64_MAX;
  for (size_t i = 0; i < count; i++)
    shared &= columns[i].bits[word] ^ columns[i].flip;
  return shared;
}

// The words that hold this many bits, in whole vectors.
static inline size_t vector_words(size_t bits) {
  return (bits + LANE_COUNT - 1) / LANE_COUNT * LANE_WORDS;
}
