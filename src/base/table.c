#include "base/table.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

typedef struct {
  const char *name;
  const void *value;
} NamedEntry;

uint64_t hash_bytes(const void *data, size_t size, uint64_t seed) {
  return XXH3_64bits_withSeed(size ? data : "", size, seed);
}

uint64_t hash_string(const char *text) {
  return hash_bytes(text, strlen(text), 0);
}

uint64_t hash_combine(uint64_t hash, uint64_t word) {
  uint64_t pair[] = {hash, word};
  return XXH3_64bits(pair, sizeof pair);
}

static size_t home_slot(uint64_t key) {
  return (size_t)XXH3_64bits(&key, sizeof key);
}

void table_free(Table *table) {
  if (!table->arena)
    free(table->slots);
  *table = (Table){.arena = table->arena};
}

static void place(Table *table, TableSlot entry) {
  size_t at = home_slot(entry.key);
  while (table->slots[at & (table->capacity - 1)].value_plus_one)
    at++;
  table->slots[at & (table->capacity - 1)] = entry;
}

static void grow(Table *table) {
  Table old = *table;
  table->capacity = old.capacity ? 2 * old.capacity : 16;
  size_t size = table->capacity * sizeof(TableSlot);
  table->slots = table->arena ? arena_alloc(table->arena, size) : heap_zeroed(size);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.slots[i].value_plus_one)
      place(table, old.slots[i]);
  table_free(&old);
}

void table_add(Table *table, uint64_t key, uint64_t value) {
  if (2 * (table->count + 1) > table->capacity)
    grow(table);
  place(table, (TableSlot){key, value + 1});
  table->count++;
}

static TableSlot *next_slot(const Table *table, uint64_t key, size_t *cursor) {
  if (!table->capacity)
    return NULL;
  for (size_t home = home_slot(key);;) {
    TableSlot *slot = &table->slots[(home + (*cursor)++) & (table->capacity - 1)];
    if (!slot->value_plus_one)
      return NULL;
    if (slot->key == key)
      return slot;
  }
}

bool table_next(const Table *table, uint64_t key, size_t *cursor, uint64_t *value) {
  const TableSlot *slot = next_slot(table, key, cursor);
  if (slot)
    *value = slot->value_plus_one - 1;
  return slot != NULL;
}

bool table_get(const Table *table, uint64_t key, uint64_t *value) {
  size_t cursor = 0;
  return table_next(table, key, &cursor, value);
}

void table_set(Table *table, uint64_t key, uint64_t value) {
  size_t cursor = 0;
  TableSlot *slot = next_slot(table, key, &cursor);
  if (slot)
    slot->value_plus_one = value + 1;
  else
    table_add(table, key, value);
}

void *table_get_pointer(const Table *table, const void *key) {
  uint64_t value;
  return table_get(table, (uintptr_t)key, &value) ? (void *)(uintptr_t)value : NULL;
}

void table_set_pointer(Table *table, const void *key, const void *value) {
  table_set(table, (uintptr_t)key, (uintptr_t)value);
}

static NamedEntry *find_name(const Table *table, const char *name) {
  uint64_t key = hash_string(name), value;
  for (size_t cursor = 0; table_next(table, key, &cursor, &value);) {
    NamedEntry *entry = (NamedEntry *)(uintptr_t)value;
    if (strcmp(entry->name, name) == 0)
      return entry;
  }
  return NULL;
}

void *table_get_name(const Table *table, const char *name) {
  const NamedEntry *entry = find_name(table, name);
  return entry ? (void *)entry->value : NULL;
}

void table_set_name(Table *table, const char *name, const void *value) {
  NamedEntry *entry = find_name(table, name);
  if (!entry) {
    entry = NEW(table->arena, NamedEntry);
    table_add(table, hash_string(name), (uintptr_t)entry);
  }
  *entry = (NamedEntry){name, value};
}
