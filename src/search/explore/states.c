// Stores states whole, so that no collision of hashes can hide one. The index takes half the room
// of a Table, and memory is what bounds a search.
#include "search/explore/states.h"

#include "base/table.h"

enum {
  PAGE_STATES = 256,
  FIRST_INDEX = 256,
  LARGE_INDEX = 1 << 20
};

void states_free(StateSet *states) {
  for (size_t i = 0; i < states->pages.count; i++)
    free(states->pages.items[i]);
  vec_free(&states->pages);
  vec_free(&states->parents);
  free(states->index);
}

static Value *record_at(const StateSet *states, size_t number) {
  return states->pages.items[number / PAGE_STATES] + number % PAGE_STATES * states->record_width;
}

const Value *states_record(const StateSet *states, size_t number) {
  return record_at(states, number);
}

static size_t key_bytes(const StateSet *states) {
  return (states->record_width - states->key_offset) * sizeof(Value);
}

uint64_t states_hash(const StateSet *states, const Value *record) {
  return hash_bytes(record + states->key_offset, key_bytes(states), 0);
}

// By the high bits, which an entry keeps, so that growing needs no second look at the states.
static size_t home(uint64_t hash, size_t size) {
  return (size_t)((hash >> 32) * size >> 32);
}

void states_prefetch(const StateSet *states, uint64_t hash) {
  if (states->index)
    __builtin_prefetch(&states->index[home(hash, states->index_size)]);
}

void states_prefetch_record(const StateSet *states, uint64_t hash) {
  uint64_t entry = states->index ? states->index[home(hash, states->index_size)] : 0;
  if (entry && entry >> 32 == hash >> 32)
    __builtin_prefetch(record_at(states, (uint32_t)entry - 1) + states->key_offset);
}

bool states_has(const StateSet *states, const Value *record, uint64_t hash) {
  if (!states->index)
    return false;
  size_t mask = states->index_size - 1, offset = states->key_offset;
  for (size_t at = home(hash, states->index_size); states->index[at]; at = (at + 1) & mask) {
    uint64_t entry = states->index[at];
    if (entry >> 32 == hash >> 32 && memcmp(record_at(states, (uint32_t)entry - 1) + offset,
                                            record + offset, key_bytes(states)) == 0)
      return true;
  }
  return false;
}

static void place(uint64_t *index, size_t size, uint64_t entry) {
  size_t at = home(entry, size);
  while (index[at])
    at = (at + 1) & (size - 1);
  index[at] = entry;
}

static bool grow_index(StateSet *states, Budget *budget) {
  size_t size = states->index ? 2 * states->index_size : FIRST_INDEX;
  if (size >= LARGE_INDEX && !budget_admits(budget, size * sizeof(uint64_t)))
    return false;
  uint64_t *index = heap_zeroed(size * sizeof *index);
  for (size_t i = 0; states->index && i < states->index_size; i++)
    if (states->index[i])
      place(index, size, states->index[i]);
  free(states->index);
  states->index = index;
  states->index_size = size;
  return true;
}

bool states_add(StateSet *states, Budget *budget, const Value *record, uint64_t hash,
                uint32_t parent) {
  if (states->count >= states->index_size / 3 * 2 && !grow_index(states, budget))
    return false;
  size_t record_bytes = states->record_width * sizeof(Value);
  if (states->count % PAGE_STATES == 0)
    vec_push(NULL, &states->pages, heap_resize(NULL, PAGE_STATES * record_bytes));
  memcpy(record_at(states, states->count), record, record_bytes);
  vec_push(NULL, &states->parents, parent);
  place(states->index, states->index_size, (hash >> 32 << 32) | ++states->count);
  return true;
}
