// The value of each ground atom in each sample: one column of bits for each.
#pragma once

#include "search/atoms/atom_table.h"
#include "search/mc/samples.h"
#include "search/separate/kernels.h"

// Start from `(Columns){.table = table}`. Bits past the last sample repeat an earlier one.
typedef struct {
  const AtomTable *table;
  size_t sample_count, words; // as of the last update
  size_t count, stride;
  uint64_t *bits;         // on the heap
  Simulation *simulation; // of all the columns
} Columns;

// Catches up with new samples and new predicates.
void columns_update(Columns *columns, Samples *samples);
void columns_free(Columns *columns);

static inline Column entry_column(const Columns *columns, Entry entry) {
  return (Column){columns->bits + entry / 2 * columns->stride, entry & 1U ? UINT64_MAX : 0};
}

static inline bool entry_in_sample(const Columns *columns, Entry entry, size_t sample) {
  return bit_at(columns->bits + entry / 2 * columns->stride, sample) != ((entry & 1U) != 0);
}

// Where a clause is false.
typedef struct {
  size_t sample;
  SlotAssignment assignment;
} Refutation;

// Looks at the samples from about `first` on. It adds the words that it read to `work`.
bool columns_refute(const Columns *columns, const Kernels *kernels, const Clause *clause,
                    size_t first, Refutation *refutation, uint64_t *work);
