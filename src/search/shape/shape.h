// The types of a system, as the search sees them: one entry for each kind of value, and records
// merged by their fields and tags.
#pragma once

#include "kernel/types/type.h"

#define CLASS_OF_COUNTS (NO_CLASS - 1) // what Cardinality gives

typedef struct Shape Shape;

typedef struct {
  size_t count;
  const Datum *const *names; // sorted, as in a Datum
  const Shape **fields;
} RecordShape;

// A union. Immutable once built.
struct Shape {
  bool is_hidden; // proofs cannot read it, so no lemma may
  bool has_booleans, has_integers;
  size_t integer_class; // or NO_CLASS
  int64_t least;        // or NO_LEAST
  DatumList literals;
  IndexList carriers;

  VEC(RecordShape) records;
  const Datum *tag; // a field that is one literal in each record, and tells some apart; or NULL

  const Shape *member; // of a set
  const Family *family;
  const Shape *item, *index; // of a sequence
  const Shape *key, *value;  // of any other function
  const Expr *domain;        // of that function; NULL if it varies
  bool may_be_infinite;      // the set, or the function's domain
};

const Shape *shape_of_type(Arena *arena, const Type *type);
// With no classes for its integers; the members of the scope's carriers are told by their names.
const Shape *shape_of_datum(Arena *arena, const Scope *scope, const Datum *datum);
// Either may be NULL, for a shape that nothing has.
const Shape *shape_join(Arena *arena, const Shape *left, const Shape *right);
const Shape *shape_integer(Arena *arena, size_t integer_class);
const Shape *shape_boolean(Arena *arena);
const Shape *shape_carrier(Arena *arena, size_t carrier);
const Shape *shape_set(Arena *arena, const Shape *member);
const Shape *shape_sequence(Arena *arena, const Shape *item, const Shape *index);
const Shape *shape_record(Arena *arena, RecordShape record);

// NULL if it has no such field.
const Shape *record_field(const RecordShape *record, const Datum *name);
bool shape_has_scalars(const Shape *shape);
bool shape_has_functions(const Shape *shape);
static inline bool shape_is_scalar(const Shape *shape) {
  return !shape->member && !shape_has_functions(shape);
}
// Whether it has only literals and Booleans.
static inline bool shape_is_label(const Shape *shape) {
  return !shape->has_integers && !shape->carriers.count && shape_is_scalar(shape);
}
bool shape_has_literal(const Shape *shape, const Datum *literal);
// Integers of one class, or of none.
bool shapes_share_integers(const Shape *left, const Shape *right);
bool shapes_share_carrier(const Shape *left, const Shape *right);
// Whether it makes sense to ask if two such values are equal, other than by being one literal.
bool shapes_meet(const Shape *left, const Shape *right);
// Whether a function or set in it may be infinite.
bool shape_may_be_infinite(const Shape *shape);
