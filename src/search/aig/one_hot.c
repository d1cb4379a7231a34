// The one-hot encoding of scalars.
#include "search/aig/one_hot.h"

Cell cell_new(Circuit *circuit, Extent extent) {
  size_t size = extent_size(extent);
  Cell cell = {.first = wire_of_node(circuit->gates.count), .extent = extent};
  cell.width = size > 2 ? (uint32_t)size : size == 2;
  for (size_t bit = 0; bit < cell.width; bit++)
    circuit_input(circuit);
  return cell;
}

Wire cell_equals(const Cell *cell, int64_t value) {
  if (value < cell->extent.low || value > cell->extent.high)
    return WIRE_FALSE;
  if (cell->width == 0)
    return WIRE_TRUE;
  if (cell->width == 1)
    return value == cell->extent.high ? cell->first : wire_not(cell->first);
  return cell_bit(cell, (size_t)(value - cell->extent.low));
}

Wire cell_is_valid(Circuit *circuit, const Cell *cell) {
  if (cell->width <= 1)
    return WIRE_TRUE;
  WireList bits = {0};
  for (size_t bit = 0; bit < cell->width; bit++)
    vec_push(NULL, &bits, cell_bit(cell, bit));
  Wire valid = circuit_exactly_one(circuit, bits.items, bits.count);
  vec_free(&bits);
  return valid;
}

bool cell_bit_is_set(const Cell *cell, size_t bit, int64_t value) {
  return value == (cell->width == 1 ? cell->extent.high : cell->extent.low + (int64_t)bit);
}

Wire cell_bit_of_cases(const Cell *cell, size_t bit, Cases cases) {
  for (size_t i = 0; i < cases.count; i++)
    if (cell_bit_is_set(cell, bit, cases.items[i].number))
      return cases.items[i].when;
  return WIRE_FALSE;
}

static bool holds(Extent extent, int64_t number) {
  return extent.low <= number && number <= extent.high;
}

// Exactly one case holds, so it names those inside or those outside, whichever are fewer.
Wire cases_within(Circuit *circuit, Cases cases, Extent extent) {
  size_t inside = 0;
  for (size_t i = 0; i < cases.count; i++)
    inside += holds(extent, cases.items[i].number);
  bool names_inside = 2 * inside <= cases.count;
  Wire named = WIRE_FALSE;
  for (size_t i = 0; i < cases.count; i++)
    if (holds(extent, cases.items[i].number) == names_inside)
      named = circuit_or(circuit, named, cases.items[i].when);
  return names_inside ? named : wire_not(named);
}
