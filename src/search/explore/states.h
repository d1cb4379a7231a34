// The states that a search has found, in the order found. Threads may read it while none adds.
#pragma once

#include "kernel/eval/value.h"

// A record is a state's values and, under SYMMETRY or VIEW, then the key that identifies it.
typedef struct {
  size_t record_width, key_offset, count;
  VEC(Value *) pages;
  VEC(uint32_t) parents;
  uint64_t *index; // open addressing: the high half of a hash, and a state's number plus one
  size_t index_size;
} StateSet;

#define NO_PARENT UINT32_MAX
#define MAX_STATES ((size_t)1 << 31)

void states_free(StateSet *states);
const Value *states_record(const StateSet *states, size_t number);
uint64_t states_hash(const StateSet *states, const Value *record);
void states_prefetch(const StateSet *states, uint64_t hash);
// Some time after that, for the state that the index points to.
void states_prefetch_record(const StateSet *states, uint64_t hash);
bool states_has(const StateSet *states, const Value *record, uint64_t hash);
// The state must be new. False if the budget has no room for it.
bool states_add(StateSet *states, Budget *budget, const Value *record, uint64_t hash,
                uint32_t parent);
