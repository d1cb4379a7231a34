// The evaluator's values: tagged words. Each distinct value is stored once, so equal values are
// equal words.
#pragma once

#include "base/table.h"
#include "kernel/model/model.h"

// An integer has its lowest bit set. Any other value is a Boolean or the address of an Object.
typedef uint64_t Value;
typedef VEC(Value) ValueList;

enum {
  NO_VALUE = 0,
  VALUE_FALSE = 2,
  VALUE_TRUE = 6
};

#define LARGEST_INTEGER (((int64_t)1 << 62) - 1)

// In the order in which a set lists them.
typedef enum {
  KIND_MODEL_VALUE,
  KIND_BOOLEAN,
  KIND_INTEGER,
  KIND_STRING,
  KIND_SET,
  KIND_FUNCTION
} ValueKind;

typedef struct Object {
  uint8_t kind;
  bool is_range;   // a set of consecutive integers, with at least one
  uint16_t depth;  // of nesting
  uint32_t count;  // of items
  uint32_t weight; // its size when written out, up to a ceiling
  uint32_t rank;   // orders strings and model values; of others, when it was made
  union {
    const struct Object *domain;
    const char *name;
  };
  Value items[]; // a set's members in order, or a function's values beside its domain's members
} Object;

// Where objects live. Threads may share it.
typedef struct Store Store;
typedef struct Engine Engine;

Store *store_new(Arena *arena, const Model *model);

// A hash that does not depend on addresses.
uint64_t value_outline(Value value);

static inline Value value_boolean(bool truth) {
  return truth ? VALUE_TRUE : VALUE_FALSE;
}

static inline Value value_integer(int64_t number) {
  return (Value)number << 1 | 1;
}

static inline int64_t value_number(Value value) {
  return (int64_t)value >> 1;
}

static inline Value value_of(const Object *object) {
  return (Value)(uintptr_t)object;
}

static inline const Object *value_object(Value value) {
  return (const Object *)(uintptr_t)value;
}

static inline bool value_is_object(Value value) {
  return !(value & 7);
}

static inline ValueKind value_kind(Value value) {
  if (value_is_object(value))
    return (ValueKind)value_object(value)->kind;
  return value & 1 ? KIND_INTEGER : KIND_BOOLEAN;
}

static inline bool value_is(Value value, ValueKind object_kind) {
  return value_is_object(value) && value_object(value)->kind == object_kind;
}

static inline bool value_is_sequence(Value value) {
  if (!value_is(value, KIND_FUNCTION))
    return false;
  const Object *keys = value_object(value)->domain;
  return !keys->count || (keys->is_range && keys->items[0] == value_integer(1));
}

static inline size_t value_weight(Value value) {
  return value_is_object(value) ? value_object(value)->weight : 1;
}

// TLC's order, which decides what CHOOSE gives.
int value_compare(Value left, Value right);
size_t value_search(const Object *set, Value member);

// The position of a member, or the set's count if it has none such.
static inline size_t value_find(const Object *set, Value member) {
  if (set->is_range) {
    uint64_t offset = (member - set->items[0]) >> 1;
    return (member & 1) && offset < set->count ? offset : set->count;
  }
  if (set->count > 64)
    return value_search(set, member);
  size_t at = 0;
  while (at < set->count && set->items[at] != member)
    at++;
  return at;
}

static inline bool value_has(const Object *set, Value member) {
  return value_find(set, member) < set->count;
}

// Whether some integer in it, keys included, has at least this magnitude.
bool value_reaches(Value value, int64_t magnitude);

Value value_atom(Engine *engine, ValueKind kind, const char *name);
// These pop their items from the engine's stack, down to `mark`.
Value value_set(Engine *engine, size_t mark);
Value value_sorted_set(Engine *engine, size_t mark); // the items are in order, and distinct
Value value_function(Engine *engine, const Object *domain, size_t mark);
Value value_tuple(Engine *engine, size_t mark);
Value value_from_pairs(Engine *engine, size_t mark); // key, value, ...; the keys are distinct
Value value_range(Engine *engine, int64_t low, int64_t high);

// Converts each value once, so that equal values give the same Datum and shared parts stay shared.
typedef struct {
  Arena *arena;
  Table data, objects;
} Converter;

Converter value_converter(Arena *arena);
const Datum *value_to_datum(Converter *converter, Value value);
DatumList value_to_data(Converter *converter, const Value *values, size_t count);
Value value_from_datum(Engine *engine, const Datum *datum);
const char *value_text(Arena *arena, Value value);
