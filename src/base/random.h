// A seeded stream of random words, the same on every machine.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t state;
} Random;

// The SplitMix64 generator.
static inline uint64_t random_word(Random *random) {
  uint64_t word = random->state += 0x9e3779b97f4a7c15U;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31);
}

// In 0..bound-1, for a bound from 1 to 2^32.
static inline size_t random_below(Random *random, size_t bound) {
  return (size_t)(((random_word(random) >> 32) * bound) >> 32);
}
