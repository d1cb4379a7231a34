// The hash table: 64-bit keys to 64-bit values. Several values may share a key, so a key can be
// the hash of something larger. Start from `(Table){.arena = arena}`; NULL means the heap.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

typedef struct {
  uint64_t key, value_plus_one;
} TableSlot;

typedef struct {
  Arena *arena;
  TableSlot *slots;
  size_t count, capacity;
} Table;

void table_free(Table *table);
// Adds an entry, even if the key has one. No value may be UINT64_MAX.
void table_add(Table *table, uint64_t key, uint64_t value);
// Visits the values under a key: `for (size_t at = 0; table_next(t, key, &at, &value);)`.
bool table_next(const Table *table, uint64_t key, size_t *cursor, uint64_t *value);

// One value a key.
bool table_get(const Table *table, uint64_t key, uint64_t *value);
void table_set(Table *table, uint64_t key, uint64_t value);
void *table_get_pointer(const Table *table, const void *key);
void table_set_pointer(Table *table, const void *key, const void *value);

// By name. The table needs an arena, and the name must outlive it.
void *table_get_name(const Table *table, const char *name);
void table_set_name(Table *table, const char *name, const void *value);

uint64_t hash_bytes(const void *data, size_t size, uint64_t seed);
uint64_t hash_string(const char *text);
uint64_t hash_combine(uint64_t hash, uint64_t word);
