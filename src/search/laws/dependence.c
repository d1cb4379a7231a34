// Gaussian elimination. It is modular so that nothing overflows, and what it finds is only a guess.
#include "search/laws/dependence.h"

#include <stdlib.h>

#define PRIME INT64_C(2147483647)

enum {
  LARGEST_FACTOR = 8
};

static uint32_t residue(int64_t number) {
  return (uint32_t)((number % PRIME + PRIME) % PRIME);
}

static uint32_t times(uint32_t left, uint32_t right) {
  return residue((int64_t)left * right);
}

static uint32_t inverse(uint32_t number) {
  uint32_t result = 1;
  for (int64_t exponent = PRIME - 2; exponent; exponent /= 2) {
    if (exponent % 2)
      result = times(result, number);
    number = times(number, number);
  }
  return result;
}

// Makes the row zero at `column`, where `pivot` has its leading 1.
static void eliminate(uint32_t *row, const uint32_t *pivot, size_t column, size_t width) {
  uint32_t factor = row[column];
  for (size_t i = column; factor && i < width; i++)
    row[i] = residue((int64_t)row[i] - times(factor, pivot[i]));
}

static void add_pivot(Echelon *echelon, const uint32_t *row, size_t column) {
  uint32_t scale = inverse(row[column]);
  for (size_t i = column; i < echelon->width; i++)
    echelon->rows[column][i] = times(row[i], scale);
  echelon->is_independent[column] = true;
  for (size_t i = 0; i < column; i++)
    eliminate(echelon->rows[i], echelon->rows[column], column, echelon->width);
}

void echelon_add(Echelon *echelon, const int64_t *row) {
  uint32_t rest[MAX_COLUMNS] = {0};
  for (size_t i = 0; i < echelon->width; i++)
    rest[i] = residue(row[i]);
  for (size_t i = 0; i < echelon->width; i++)
    if (echelon->is_independent[i])
      eliminate(rest, echelon->rows[i], i, echelon->width);
  for (size_t i = 0; i < echelon->width; i++)
    if (rest[i]) {
      add_pivot(echelon, rest, i);
      return;
    }
}

bool echelon_dependence(const Echelon *echelon, size_t column, int64_t *factors) {
  for (uint32_t scale = 1; !echelon->is_independent[column] && scale <= LARGEST_FACTOR; scale++) {
    bool is_small = true;
    for (size_t i = 0; i < echelon->width; i++) {
      int64_t share = times(echelon->rows[i][column], scale);
      factors[i] = share > PRIME / 2 ? PRIME - share : -share;
      // The first column is left free, for a table whose rows start with a constant.
      is_small &= llabs(factors[i]) <= (i == 0 ? INT16_MAX : LARGEST_FACTOR);
    }
    factors[column] = scale;
    if (is_small)
      return true;
  }
  return false;
}
