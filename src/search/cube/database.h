// States as tables, whose cells are filled when they are first read.
#pragma once

#include "search/cube/schema.h"

// The schema's programs on one instance.
typedef struct {
  Arena *arena;
  Schema *schema;
  Interpreter *interpreter;
  Program **attributes;       // by number
  Program **domains, **tests; // by relation
  struct Lookup *lookups;     // recent values of operands that take two rows
  uint64_t *work;             // in about nanoseconds
} Site;

// The rows of one relation in one state, `operands.count` cells each.
typedef struct {
  Value *cells;
  uint32_t count;
  bool is_listed;
} Rows;

typedef struct {
  Site *site;
  Arena *arena;
  const Value *state;
  uint64_t serial;
  size_t instance, origin; // for the caller
  Rows rows[];             // by relation
} Sample;
typedef VEC(Sample *) SampleList;

// An operand at some rows. The second counts only if it takes two.
typedef struct {
  const Operand *operand;
  uint8_t slots[2];
} Reference;

// All sites of a schema share the store of its interpreter, and one count of work.
Site *site_new(Arena *arena, Schema *schema, Interpreter *interpreter, uint64_t *work);
// The state is in that store, and lives as long as the site.
Sample *sample_of(Arena *arena, Site *site, const Value *state);

const Rows *sample_list_rows(Sample *sample, const Relation *relation);
// The row with these keys, or NULL.
Value *sample_find_row(Sample *sample, const Relation *relation, const Value *keys);
Value sample_compute(Sample *sample, const Operand *operand, Value *first, Value *second);
// The values of an operand's arguments. False if one has none.
bool sample_arguments(Sample *sample, const Operand *operand, Value *first, Value *second,
                      Value *args);

static inline const Rows *sample_rows(Sample *sample, const Relation *relation) {
  const Rows *rows = &sample->rows[relation->number];
  return rows->is_listed ? rows : sample_list_rows(sample, relation);
}

static inline Value *rows_at(const Rows *rows, const Relation *relation, size_t index) {
  return rows->cells + index * relation->operands.count;
}

// It may be VALUE_MISSING or VALUE_UNKNOWN.
static inline Value sample_read(Sample *sample, const Operand *operand, Value *first,
                                Value *second) {
  if (!operand->relation)
    return sample_compute(sample, operand, first, second);
  Value *row = operand->relation->parent ? first : sample->rows[0].cells;
  if (!row[operand->cell])
    row[operand->cell] = sample_compute(sample, operand, row, NULL);
  return row[operand->cell];
}

static inline bool references_equal(Reference left, Reference right) {
  return left.operand == right.operand && left.slots[0] == right.slots[0] &&
         left.slots[1] == right.slots[1];
}

static inline Value sample_value(Sample *sample, Reference reference, Value *const *rows) {
  return sample_read(sample, reference.operand, rows[reference.slots[0]], rows[reference.slots[1]]);
}
