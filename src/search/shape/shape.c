#include "search/shape/shape.h"

enum {
  MOST_TAGS = 6, // among records that all have the same fields
};

static Shape *shape_new(Arena *arena) {
  Shape *shape = NEW(arena, Shape);
  shape->integer_class = NO_CLASS;
  shape->least = NO_LEAST;
  return shape;
}

const Shape *shape_integer(Arena *arena, size_t integer_class) {
  Shape *shape = shape_new(arena);
  shape->has_integers = true;
  shape->integer_class = integer_class;
  return shape;
}

const Shape *shape_boolean(Arena *arena) {
  Shape *shape = shape_new(arena);
  shape->has_booleans = true;
  return shape;
}

const Shape *shape_carrier(Arena *arena, size_t carrier) {
  Shape *shape = shape_new(arena);
  vec_push(arena, &shape->carriers, carrier);
  return shape;
}

const Shape *shape_set(Arena *arena, const Shape *member) {
  Shape *shape = shape_new(arena);
  shape->member = member ? member : shape_new(arena);
  return shape;
}

const Shape *shape_sequence(Arena *arena, const Shape *item, const Shape *index) {
  Shape *shape = shape_new(arena);
  shape->item = item ? item : shape_new(arena);
  shape->index = index ? index : shape_integer(arena, NO_CLASS);
  return shape;
}

const Shape *shape_record(Arena *arena, RecordShape record) {
  Shape *shape = shape_new(arena);
  vec_push(arena, &shape->records, record);
  return shape;
}

const Shape *record_field(const RecordShape *record, const Datum *name) {
  for (size_t i = 0; name && i < record->count; i++)
    if (datum_compare(record->names[i], name) == 0)
      return record->fields[i];
  return NULL;
}

bool shape_has_scalars(const Shape *shape) {
  return shape->has_booleans || shape->has_integers || shape->literals.count ||
         shape->carriers.count;
}

bool shape_has_functions(const Shape *shape) {
  return shape->records.count || shape->item || shape->key;
}

bool shape_has_literal(const Shape *shape, const Datum *literal) {
  for (size_t i = 0; i < shape->literals.count; i++)
    if (datum_compare(shape->literals.items[i], literal) == 0)
      return true;
  return false;
}

static bool have_same_fields(const RecordShape *left, const RecordShape *right) {
  bool is_same = left->count == right->count;
  for (size_t i = 0; is_same && i < left->count; i++)
    is_same = datum_compare(left->names[i], right->names[i]) == 0;
  return is_same;
}

static const Datum *only_literal(const Shape *shape) {
  return shape && shape->literals.count == 1 && shape_is_scalar(shape) && !shape->has_booleans &&
                 !shape->has_integers && !shape->carriers.count
             ? shape->literals.items[0]
             : NULL;
}

// How many values the field has; 0 unless it is one literal in each record.
static size_t count_tags(const Shape *shape, const Datum *name) {
  size_t count = 0;
  for (size_t i = 0; i < shape->records.count; i++) {
    const Datum *own = only_literal(record_field(&shape->records.items[i], name));
    if (!own)
      return 0;
    bool is_new = true;
    for (size_t k = 0; k < i && is_new; k++)
      is_new = datum_compare(own, only_literal(record_field(&shape->records.items[k], name))) != 0;
    count += is_new;
  }
  return count;
}

static const Datum *choose_tag(const Shape *shape) {
  const RecordShape *first = shape->records.items;
  bool is_uniform = true;
  for (size_t i = 1; i < shape->records.count; i++)
    is_uniform &= have_same_fields(first, &shape->records.items[i]);
  const Datum *best = NULL;
  size_t most = 1;
  for (size_t i = 0; shape->records.count > 1 && i < first->count; i++) {
    size_t count = count_tags(shape, first->names[i]);
    if (count > most && (!is_uniform || count <= MOST_TAGS)) {
      best = first->names[i];
      most = count;
    }
  }
  return best;
}

static bool belong_together(const Shape *shape, const RecordShape *left, const RecordShape *right) {
  return have_same_fields(left, right) &&
         (!shape->tag || datum_compare(only_literal(record_field(left, shape->tag)),
                                       only_literal(record_field(right, shape->tag))) == 0);
}

static void merge_records(Arena *arena, Shape *shape) {
  shape->tag = choose_tag(shape);
  size_t kept = 0;
  for (size_t i = 0; i < shape->records.count; i++) {
    RecordShape record = shape->records.items[i];
    size_t at = 0;
    while (at < kept && !belong_together(shape, &shape->records.items[at], &record))
      at++;
    if (at < kept) {
      const Shape **fields = NEW_ARRAY(arena, const Shape *, record.count);
      for (size_t k = 0; k < record.count; k++)
        fields[k] = shape_join(arena, shape->records.items[at].fields[k], record.fields[k]);
      record.fields = fields;
    }
    shape->records.items[at] = record;
    kept += at == kept;
  }
  shape->records.count = kept;
}

static void add_scalars(Arena *arena, Shape *sum, const Shape *part) {
  sum->has_booleans |= part->has_booleans;
  if (part->has_integers) {
    sum->least = sum->has_integers && sum->least < part->least ? sum->least : part->least;
    if (sum->integer_class >= CLASS_OF_COUNTS && part->integer_class != NO_CLASS)
      sum->integer_class = part->integer_class;
    sum->has_integers = true;
  }
  for (size_t i = 0; i < part->literals.count; i++)
    if (!shape_has_literal(sum, part->literals.items[i]))
      vec_push(arena, &sum->literals, part->literals.items[i]);
  for (size_t i = 0; i < part->carriers.count; i++)
    if (!index_list_has(&sum->carriers, part->carriers.items[i]))
      vec_push(arena, &sum->carriers, part->carriers.items[i]);
}

static void add_part(Arena *arena, Shape *sum, const Shape *part) {
  add_scalars(arena, sum, part);
  sum->is_hidden |= part->is_hidden;
  sum->may_be_infinite |= part->may_be_infinite;
  vec_append(arena, &sum->records, &part->records);
  if (part->member)
    sum->family = !sum->member || sum->family == part->family ? part->family : NULL;
  if (part->key)
    sum->domain = !sum->key || sum->domain == part->domain ? part->domain : NULL;
  sum->member = shape_join(arena, sum->member, part->member);
  sum->item = shape_join(arena, sum->item, part->item);
  sum->index = shape_join(arena, sum->index, part->index);
  sum->key = shape_join(arena, sum->key, part->key);
  sum->value = shape_join(arena, sum->value, part->value);
}

const Shape *shape_join(Arena *arena, const Shape *left, const Shape *right) {
  if (!left || !right || left == right)
    return left ? left : right;
  Shape *sum = shape_new(arena);
  add_part(arena, sum, left);
  add_part(arena, sum, right);
  merge_records(arena, sum);
  return sum;
}

static Shape shape_of_alternative(Arena *arena, const Alternative *alternative) {
  Shape shape = {.integer_class = NO_CLASS, .may_be_infinite = alternative->may_be_infinite};
  RecordShape record = {alternative->field_count, alternative->names, NULL};
  switch (alternative->kind) {
  case TYPE_BOOLEAN: shape.has_booleans = true; break;
  case TYPE_INTEGER:
    shape.has_integers = true;
    shape.integer_class = alternative->index;
    shape.least = alternative->least;
    break;
  case TYPE_LITERAL: vec_push(arena, &shape.literals, alternative->literal); break;
  case TYPE_CARRIER: vec_push(arena, &shape.carriers, alternative->index); break;
  case TYPE_FAMILY:
    shape.member = shape_carrier(arena, alternative->family->carrier);
    shape.family = alternative->family;
    break;
  case TYPE_SET: shape.member = shape_of_type(arena, alternative->key); break;
  case TYPE_RECORD:
    record.fields = NEW_ARRAY(arena, const Shape *, record.count);
    for (size_t i = 0; i < record.count; i++)
      record.fields[i] = shape_of_type(arena, alternative->fields[i]);
    vec_push(arena, &shape.records, record);
    break;
  case TYPE_SEQUENCE:
    shape.item = shape_of_type(arena, alternative->value);
    shape.index = shape_of_type(arena, alternative->key);
    break;
  case TYPE_FUNCTION:
    shape.key = shape_of_type(arena, alternative->key);
    shape.value = shape_of_type(arena, alternative->value);
    shape.domain = alternative->domain;
    break;
  default: shape.is_hidden = true; break;
  }
  return shape;
}

const Shape *shape_of_type(Arena *arena, const Type *type) {
  Shape *sum = shape_new(arena);
  for (size_t i = 0; type && i < type->count; i++) {
    Shape part = shape_of_alternative(arena, &type->alternatives[i]);
    add_part(arena, sum, &part);
  }
  merge_records(arena, sum);
  return sum;
}

static const Shape *shape_of_data(Arena *arena, const Scope *scope, const Datum **data,
                                  size_t count) {
  const Shape *sum = shape_new(arena);
  for (size_t i = 0; i < count; i++)
    sum = shape_join(arena, sum, shape_of_datum(arena, scope, data[i]));
  return sum;
}

static const Shape *shape_of_name(Arena *arena, const Scope *scope, const Datum *name) {
  for (size_t i = 0; i < scope->carriers.count; i++) {
    const Datum *members = scope->carriers.items[i].members;
    if (datum_find(members, name) < members->count)
      return shape_carrier(arena, i);
  }
  Shape *shape = shape_new(arena);
  vec_push(arena, &shape->literals, name);
  return shape;
}

const Shape *shape_of_datum(Arena *arena, const Scope *scope, const Datum *datum) {
  switch (datum->kind) {
  case DATUM_BOOLEAN: return shape_boolean(arena);
  case DATUM_INTEGER: return shape_integer(arena, NO_CLASS);
  case DATUM_SET: return shape_set(arena, shape_of_data(arena, scope, datum->items, datum->count));
  case DATUM_FUNCTION: break;
  default: return shape_of_name(arena, scope, datum);
  }
  if (datum_is_sequence(datum))
    return shape_sequence(arena, shape_of_data(arena, scope, datum->values, datum->count), NULL);
  if (datum_is_record(datum)) {
    RecordShape record = {datum->count, datum->items,
                          NEW_ARRAY(arena, const Shape *, datum->count)};
    for (size_t i = 0; i < datum->count; i++)
      record.fields[i] = shape_of_datum(arena, scope, datum->values[i]);
    return shape_record(arena, record);
  }
  Shape *shape = shape_new(arena);
  shape->key = shape_of_data(arena, scope, datum->items, datum->count);
  shape->value = shape_of_data(arena, scope, datum->values, datum->count);
  return shape;
}

bool shapes_share_integers(const Shape *left, const Shape *right) {
  return left->has_integers && right->has_integers &&
         (left->integer_class == right->integer_class || left->integer_class == NO_CLASS ||
          right->integer_class == NO_CLASS);
}

bool shapes_share_carrier(const Shape *left, const Shape *right) {
  for (size_t i = 0; i < left->carriers.count; i++)
    if (index_list_has(&right->carriers, left->carriers.items[i]))
      return true;
  return false;
}

static size_t shared_literals(const Shape *left, const Shape *right) {
  size_t count = 0;
  for (size_t i = 0; i < left->literals.count; i++)
    count += shape_has_literal(right, left->literals.items[i]);
  return count;
}

static bool records_meet(const RecordShape *left, const RecordShape *right) {
  bool meet = left->count && have_same_fields(left, right);
  for (size_t i = 0; meet && i < left->count; i++)
    meet = shapes_meet(left->fields[i], right->fields[i]) ||
           shared_literals(left->fields[i], right->fields[i]);
  return meet;
}

bool shapes_meet(const Shape *left, const Shape *right) {
  if (!left || !right || left->is_hidden || right->is_hidden)
    return false;
  if (shapes_share_carrier(left, right) || shapes_share_integers(left, right) ||
      (left->has_booleans && right->has_booleans) || shared_literals(left, right) > 1)
    return true;
  for (size_t i = 0; i < left->records.count; i++)
    for (size_t k = 0; k < right->records.count; k++)
      if (records_meet(&left->records.items[i], &right->records.items[k]))
        return true;
  return shapes_meet(left->member, right->member) || shapes_meet(left->item, right->item) ||
         (shapes_meet(left->key, right->key) && shapes_meet(left->value, right->value));
}

bool shape_may_be_infinite(const Shape *shape) {
  if (!shape)
    return false;
  bool may_be = shape->may_be_infinite || shape_may_be_infinite(shape->member) ||
                shape_may_be_infinite(shape->item) || shape_may_be_infinite(shape->value);
  for (size_t i = 0; i < shape->records.count; i++)
    for (size_t k = 0; k < shape->records.items[i].count; k++)
      may_be |= shape_may_be_infinite(shape->records.items[i].fields[k]);
  return may_be;
}
