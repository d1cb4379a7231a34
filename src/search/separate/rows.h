// Rows: the values of all atoms in one sample under one assignment. A clause that is false in a row
// is no invariant, so the few rows that have refuted a clause stand in for all the samples.
#pragma once

#include "search/atoms/vocabulary.h"
#include "search/separate/columns.h"

// Start from rows_new. The bits are kept both by row and by atom, on the heap.
typedef struct {
  const Vocabulary *vocabulary;
  size_t count, capacity, words;
  uint64_t *by_row, *by_atom;
} Rows;

Rows rows_new(const Vocabulary *vocabulary);
void rows_free(Rows *rows);

static inline size_t rows_atom_stride(size_t capacity) {
  return capacity / 64 + LANE_WORDS;
}

// The atom's value in each row.
static inline const uint64_t *rows_column(const Rows *rows, size_t atom) {
  return rows->by_atom + atom * rows_atom_stride(rows->capacity);
}

// Adds a row that refutes `clause`, as `refutation` does, and returns its number. The row is chosen
// to agree with `target` widely, for then it refutes many of the clauses that are false there.
size_t rows_learn(Rows *rows, const Columns *columns, const Clause *clause,
                  const Refutation *refutation, const uint64_t *target);

// Lists up to `limit` rows that agree with `target` on these atoms, latest first. Returns how many.
size_t rows_agreeing(const Rows *rows, const Kernels *kernels, const size_t *atoms, size_t count,
                     const uint64_t *target, uint32_t *list, size_t limit);
