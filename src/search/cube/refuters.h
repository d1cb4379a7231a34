// Rows of samples that have refuted cubes over some relations, with how each feature turns out in
// them. Nearly every false cube is refuted here, at the price of reading a few bytes.
#pragma once

#include "search/cube/cube.h"

#define MAX_REFUTERS 256

// One feature's outcomes, beside the refuters.
typedef struct {
  uint8_t codes[MAX_REFUTERS]; // 0 until it is computed; then 1 more than the outcome's bit
} Column;

#define CODE_OF_ANY 65

typedef struct {
  Arena *arena;
  VEC(Match) matches;
  size_t oldest;
  Table by_feature;
  VEC(Column *) columns;
  size_t *column_count; // of the whole cache
} Refuters;

// Belongs to one thread.
typedef struct {
  Arena *arena; // NULL while it is empty
  Table by_relations;
  size_t column_count;
  Table verified; // by cube: it matched none of so many samples
} RefuterCache;

// Empties it, if it is full. No Refuters from before may then be used.
void refuter_cache_trim(RefuterCache *cache);
void refuter_cache_free(RefuterCache *cache);
Refuters *refuters_for(RefuterCache *cache, const Cube *frame);
Column *refuters_column(Refuters *refuters, const Literal *literal);
// Returns its position, which may have been another's.
size_t refuters_add(Refuters *refuters, const Match *match);
uint8_t refuters_compute(const Refuters *refuters, const Literal *literal, size_t position);

static inline bool refuter_may_hold(const Refuters *refuters, Column *column,
                                    const Literal *literal, size_t position) {
  uint8_t code = column->codes[position];
  if (!code)
    code = column->codes[position] = refuters_compute(refuters, literal, position);
  return code == CODE_OF_ANY || literal->outcomes >> (code - 1) & 1U;
}

// The same for cubes that differ only in their cost, or in the order of their literals.
uint64_t cube_hash(const Cube *cube);
