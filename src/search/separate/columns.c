// Filling the columns, and testing a clause on them.
#include "search/separate/columns.h"

#include <string.h>

// Most false clauses fail early, so each pass over the assignments reads more samples than the
// last.
enum {
  FIRST_PASS_WORDS = 2 * LANE_WORDS,
  LONGEST_PASS_WORDS = 64 * LANE_WORDS
};

static void make_room(Columns *columns, size_t count, size_t words) {
  if (count <= columns->count && words <= columns->stride)
    return;
  // An odd number of vectors keeps the columns from sharing their places in the cache.
  size_t stride = words <= columns->stride ? columns->stride : (words + words / 8) / LANE_WORDS;
  if (words > columns->stride)
    stride = (stride | 1U) * LANE_WORDS;
  columns->bits = heap_resize(columns->bits, count * stride * sizeof *columns->bits);
  for (size_t i = columns->count; i-- > 1 && stride != columns->stride;)
    memmove(columns->bits + i * stride, columns->bits + i * columns->stride,
            columns->words * sizeof *columns->bits);
  columns->stride = stride;
}

void columns_update(Columns *columns, Samples *samples) {
  const WireList *wires = &columns->table->wires;
  bool is_wider = wires->count > columns->count;
  if (samples_count(samples) == 0 || (!is_wider && columns->sample_count == samples_count(samples)))
    return;
  make_room(columns, wires->count, samples_column_words(samples));
  if (is_wider) {
    simulation_free(columns->simulation);
    columns->simulation = samples_compile(samples, wires->items, wires->count);
  }
  samples_simulate(samples, columns->simulation, wires->count, is_wider ? 0 : columns->sample_count,
                   columns->bits, columns->stride);
  columns->count = wires->count;
  columns->sample_count = samples_count(samples);
  columns->words = samples_column_words(samples);
}

void columns_free(Columns *columns) {
  free(columns->bits);
  simulation_free(columns->simulation);
  *columns = (Columns){.table = columns->table};
}

// The columns in which each literal is false. Returns how many, or 0 if the instance is just true.
static size_t falsifying_columns(const Columns *columns, const Clause *clause,
                                 const SlotAssignment *at, Column *falsifying) {
  size_t count = 0;
  for (size_t i = 0; i < clause->count; i++) {
    Entry entry = literal_entry(columns->table, &clause->literals[i], at);
    if (entry == ENTRY_TRUE)
      return 0;
    if (entry != ENTRY_FALSE)
      falsifying[count++] = entry_column(columns, entry ^ 1U);
  }
  if (count == 0)
    falsifying[count++] = entry_column(columns, ENTRY_TRUE);
  return count;
}

static bool refute_within(const Columns *columns, const Kernels *kernels, const Clause *clause,
                          size_t from, size_t to, Refutation *refutation, uint64_t *work) {
  SlotSet slots = clause_slots(clause);
  SlotAssignment at = {0};
  do {
    Column falsifying[MAX_LITERALS];
    size_t count = falsifying_columns(columns, clause, &at, falsifying);
    size_t word = count ? kernels->first_shared(falsifying, count, from, to) : to;
    *work += clause->count * 32 + count * (word - from);
    if (word < to) {
      size_t sample =
          word * 64 + (size_t)__builtin_ctzll(columns_shared_word(falsifying, count, word));
      *refutation = (Refutation){sample, at};
      return true;
    }
  } while (assignment_next(&at, slots, columns->table->sizes));
  return false;
}

bool columns_refute(const Columns *columns, const Kernels *kernels, const Clause *clause,
                    size_t first, Refutation *refutation, uint64_t *work) {
  if (!assignment_exists(clause_slots(clause), columns->table->sizes))
    return false;
  size_t from = first / LANE_COUNT * LANE_WORDS, length = FIRST_PASS_WORDS;
  while (from < columns->words) {
    size_t to = from + length < columns->words ? from + length : columns->words;
    if (refute_within(columns, kernels, clause, from, to, refutation, work))
      return true;
    from = to;
    length = length * 4 < LONGEST_PASS_WORDS ? length * 4 : LONGEST_PASS_WORDS;
  }
  return false;
}
