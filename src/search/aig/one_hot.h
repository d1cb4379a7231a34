// Scalars in a circuit: stored in cells, and computed by cases.
#pragma once

#include "search/aig/aig.h"
#include "search/finite/universe.h"

// A scalar by cases. The conditions exclude each other, one holds, and the numbers rise.
typedef struct {
  int64_t number;
  Wire when;
} Case;

typedef struct {
  const Case *items;
  size_t count;
} Cases;

// The condition that the scalar lies in the extent.
Wire cases_within(Circuit *circuit, Cases cases, Extent extent);

// The place of one symbol at one tuple of arguments: `width` inputs, made in a row from `first`.
// Two values take one input, true for the higher; more take one each, and one value takes none.
typedef struct {
  Wire first;
  uint32_t width;
  Extent extent;
} Cell;
typedef VEC(Cell) CellList;

static inline Wire cell_bit(const Cell *cell, size_t bit) {
  return cell->first + wire_of_node(bit);
}

Wire cell_equals(const Cell *cell, int64_t value);
// The cell holds exactly one value.
Wire cell_is_valid(Circuit *circuit, const Cell *cell);

// The wire of the cell's bit when it holds these cases, those outside its extent aside.
Wire cell_bit_of_cases(const Cell *cell, size_t bit, Cases cases);

Cell cell_new(Circuit *circuit, Extent extent);
// Whether the cell's bit is set when it holds this value.
bool cell_bit_is_set(const Cell *cell, size_t bit, int64_t value);

static inline size_t extent_size(Extent extent) {
  return extent.high < extent.low ? 0 : (size_t)(extent.high - extent.low) + 1;
}
