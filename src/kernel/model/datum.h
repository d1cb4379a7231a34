// A finite TLA+ value in canonical form: how constants, traces and counterexamples travel.
// Tuples, sequences and records are functions. Immutable, so threads may share it.
#pragma once

#include "base/text.h"

typedef enum {
  DATUM_BOOLEAN,
  DATUM_INTEGER,
  DATUM_STRING,
  DATUM_MODEL_VALUE,
  DATUM_SET,
  DATUM_FUNCTION,
} DatumKind;

typedef struct Datum {
  DatumKind kind;
  int64_t number;              // an integer, or a Boolean as 0 or 1
  const char *name;            // a string or model value
  size_t count;                // of items
  const struct Datum **items;  // a set's members or a function's keys, sorted and distinct
  const struct Datum **values; // a function's values, beside their keys
} Datum;

typedef VEC(const Datum *) DatumList;

// The constructors copy their arguments.
const Datum *datum_boolean(Arena *arena, bool value);
const Datum *datum_integer(Arena *arena, int64_t value);
const Datum *datum_string(Arena *arena, const char *text);
const Datum *datum_model_value(Arena *arena, const char *name);
const Datum *datum_set(Arena *arena, const Datum *const *members, size_t count);
// Keys are distinct, in any order.
const Datum *datum_function(Arena *arena, const Datum *const *keys, const Datum *const *values,
                            size_t count);
const Datum *datum_tuple(Arena *arena, const Datum *const *values, size_t count);

// A total order; 0 means equal.
int datum_compare(const Datum *left, const Datum *right);
// The position of a set's member or a function's key, or `count` if it has none such.
size_t datum_find(const Datum *container, const Datum *item);
bool datum_is_sequence(const Datum *datum);
bool datum_is_record(const Datum *datum);
// As TLA+, on one line.
void datum_print(Text *out, const Datum *datum);
const char *datum_text(Arena *arena, const Datum *datum);
void string_literal_print(Text *out, const char *string);
bool is_identifier(const char *name);
