// Linear dependences among the columns of a table of integers.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_COLUMNS 64

// The rows so far, in reduced echelon form modulo a prime. Start from `(Echelon){.width = n}`.
typedef struct {
  size_t width;
  bool is_independent[MAX_COLUMNS];        // of the columns before it
  uint32_t rows[MAX_COLUMNS][MAX_COLUMNS]; // by the column of their leading 1
} Echelon;

void echelon_add(Echelon *echelon, const int64_t *row);
// Finds small factors, of this column and of independent ones before it, under which every row sums
// to zero. The column's own is positive. False if there are none.
bool echelon_dependence(const Echelon *echelon, size_t column, int64_t *factors);
