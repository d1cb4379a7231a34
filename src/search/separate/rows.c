// Making rows from samples, and finding them again.
#include "search/separate/rows.h"

#include <string.h>

// A row is chosen among the samples in this many words, from the first that refutes the clause.
enum {
  CHOICE_WORDS = 64,
  SCAN_WORDS = 4 * LANE_WORDS
};

Rows rows_new(const Vocabulary *vocabulary) {
  return (Rows){.vocabulary = vocabulary, .words = vector_words(vocabulary->atoms.count + 1)};
}

void rows_free(Rows *rows) {
  free(rows->by_row);
  free(rows->by_atom);
  *rows = rows_new(rows->vocabulary);
}

static void grow(Rows *rows) {
  size_t capacity = rows->capacity ? 2 * rows->capacity : 2 * (size_t)LANE_COUNT;
  size_t atom_count = rows->vocabulary->atoms.count;
  uint64_t *by_atom = heap_zeroed((atom_count + 1) * rows_atom_stride(capacity) * sizeof *by_atom);
  for (size_t i = 0; i < atom_count && rows->count; i++)
    memcpy(by_atom + i * rows_atom_stride(capacity),
           rows->by_atom + i * rows_atom_stride(rows->capacity), rows->capacity / 8);
  free(rows->by_atom);
  rows->by_atom = by_atom;
  rows->by_row = heap_resize(rows->by_row, capacity * rows->words * sizeof *rows->by_row);
  rows->capacity = capacity;
}

// Gives `slot` the value under which most of the atoms that it completes agree with the target.
static void assign_nearest(const Vocabulary *vocabulary, const Columns *columns, size_t sample,
                           const uint64_t *target, SlotSet assigned, Slot slot,
                           SlotAssignment *at) {
  size_t size = columns->table->sizes[slot_kind(slot)];
  unsigned agreements[UINT8_MAX + 1];
  memset(agreements, 0, size * sizeof *agreements);
  for (size_t i = 0; i < vocabulary->atoms.count; i++) {
    const Atom *atom = &vocabulary->atoms.items[i];
    if ((atom->slots & ~assigned) != slot_bit(slot))
      continue;
    for (size_t value = 0; value < size; value++) {
      at->of[slot] = (uint8_t)value;
      Entry entry = atom_entry(columns->table, atom, at);
      agreements[value] += entry_in_sample(columns, entry, sample) == bit_at(target, i);
    }
  }
  at->of[slot] = 0;
  for (size_t value = 1; value < size; value++)
    if (agreements[value] > agreements[at->of[slot]])
      at->of[slot] = (uint8_t)value;
}

// A set of samples, as the words of a column that are not zero.
typedef struct {
  size_t count;
  size_t places[CHOICE_WORDS];
  uint64_t words[CHOICE_WORDS];
} Choice;

// Keeps the samples in which the column is set, unless there are none. Returns whether it did.
static bool narrow(Choice *choice, Column column) {
  size_t kept = 0;
  for (size_t i = 0; i < choice->count; i++) {
    uint64_t word = choice->words[i] & (column.bits[choice->places[i]] ^ column.flip);
    if (word) {
      choice->places[kept] = choice->places[i];
      choice->words[kept++] = word;
    }
  }
  if (kept)
    choice->count = kept;
  return kept > 0;
}

static Choice refuting_samples(const Columns *columns, const Clause *clause,
                               const Refutation *refutation) {
  Choice choice = {0};
  for (size_t word = refutation->sample / 64; word < columns->words && choice.count < CHOICE_WORDS;
       word++) {
    choice.places[choice.count] = word;
    choice.words[choice.count++] = UINT64_MAX;
  }
  for (size_t i = 0; i < clause->count; i++) {
    Entry entry = literal_entry(columns->table, &clause->literals[i], &refutation->assignment);
    narrow(&choice, entry_column(columns, entry ^ 1U));
  }
  return choice;
}

size_t rows_learn(Rows *rows, const Columns *columns, const Clause *clause,
                  const Refutation *refutation, const uint64_t *target) {
  const Vocabulary *vocabulary = rows->vocabulary;
  SlotAssignment at = refutation->assignment;
  SlotSet assigned = clause_slots(clause);
  for (SlotSet open = vocabulary->slots & ~assigned; open; open &= open - 1) {
    Slot slot = slot_first(open);
    if (!assignment_exists(slot_bit(slot), columns->table->sizes))
      continue;
    assign_nearest(vocabulary, columns, refutation->sample, target, assigned, slot, &at);
    assigned |= slot_bit(slot);
  }
  if (rows->count == rows->capacity)
    grow(rows);
  uint64_t *row = memset(rows->by_row + rows->count * rows->words, 0, rows->words * sizeof *row);
  Choice choice = refuting_samples(columns, clause, refutation);
  for (size_t i = 0; i < vocabulary->atoms.count; i++) {
    const Atom *atom = &vocabulary->atoms.items[i];
    bool wanted = bit_at(target, i);
    // An atom over an empty kind has no value; either one gives a row that only costs a clause.
    bool agrees =
        !(atom->slots & ~assigned) &&
        narrow(&choice, entry_column(columns, atom_entry(columns->table, atom, &at) ^ !wanted));
    if (agrees == wanted) {
      bit_set(row, i);
      bit_set(rows->by_atom + i * rows_atom_stride(rows->capacity), rows->count);
    }
  }
  return rows->count++;
}

size_t rows_agreeing(const Rows *rows, const Kernels *kernels, const size_t *atoms, size_t count,
                     const uint64_t *target, uint32_t *list, size_t limit) {
  Column columns[MAX_LITERALS];
  for (size_t i = 0; i < count && rows->count; i++)
    columns[i] = (Column){rows_column(rows, atoms[i]), bit_at(target, atoms[i]) ? 0 : UINT64_MAX};
  size_t found = 0;
  for (size_t to = vector_words(rows->count), from; to > 0 && found < limit; to = from) {
    from = to > SCAN_WORDS ? to - SCAN_WORDS : 0;
    size_t first = count ? kernels->first_shared(columns, count, from, to) : from;
    for (size_t word = to; word-- > first && found < limit;)
      for (uint64_t bits = columns_shared_word(columns, count, word); bits && found < limit;
           bits &= bits - 1) {
        size_t row = word * 64 + (size_t)__builtin_ctzll(bits);
        if (row < rows->count)
          list[found++] = (uint32_t)row;
      }
  }
  return found;
}
