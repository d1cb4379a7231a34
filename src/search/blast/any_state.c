#include "search/blast/any_state.h"

#include "search/blast/names.h"

typedef struct {
  Blaster *blaster;
  const StateBounds *bounds;
  size_t depth; // of sparse sets around the value
  Wire sorted;
} Builder;

static uint32_t new_cell(Builder *builder) {
  return (uint32_t)++builder->blaster->cell_count;
}

static void add_value(Builder *builder, ValueList *values, Value value) {
  vec_push(builder->blaster->arena, values, value);
}

// The plainest come first, since the solver starts from those.
static ValueList scalars_of(Builder *builder, const Shape *shape) {
  const StateBounds *bounds = builder->bounds;
  ValueList values = {0};
  if (shape->has_booleans) {
    add_value(builder, &values, VALUE_FALSE);
    add_value(builder, &values, VALUE_TRUE);
  }
  for (size_t i = 0; i < shape->literals.count; i++)
    add_value(builder, &values,
              value_from_datum(builder->blaster->engine, shape->literals.items[i]));
  for (size_t i = 0; i < shape->carriers.count; i++)
    vec_append(builder->blaster->arena, &values, &bounds->carriers[shape->carriers.items[i]]);
  const ValueList *integers =
      &bounds->integers[shape->integer_class == NO_CLASS ? bounds->class_count
                                                         : shape->integer_class];
  for (size_t i = 0; shape->has_integers && i < integers->count; i++)
    if (value_number(integers->items[i]) >= shape->least)
      add_value(builder, &values, integers->items[i]);
  return values;
}

static bool list_values(Builder *builder, const Shape *shape, EntryList *list);

static bool list_records(Builder *builder, const RecordShape *record, EntryList *list) {
  Blaster *blaster = builder->blaster;
  EntryList factors = {0};
  size_t size = 1;
  for (size_t i = 0; i < record->count; i++) {
    EntryList values = {0};
    if (!list_values(builder, record->fields[i], &values) ||
        (size *= values.count) > builder->bounds->dense)
      return false;
    Entry factor = {WIRE_TRUE,
                    blasted_constant(blaster, value_from_datum(blaster->engine, record->names[i])),
                    blasted_set(blaster, values)};
    vec_push(blaster->arena, &factors, factor);
  }
  EntryList records = blasted_product(blaster, factors)->members;
  vec_append(blaster->arena, list, &records);
  return true;
}

static void list_scalars(Builder *builder, const Shape *shape, EntryList *list) {
  ValueList scalars = scalars_of(builder, shape);
  for (size_t i = 0; i < scalars.count; i++) {
    Entry entry = {WIRE_TRUE, blasted_constant(builder->blaster, scalars.items[i]), NULL};
    vec_push(builder->blaster->arena, list, entry);
  }
}

// False if there are too many.
static bool list_values(Builder *builder, const Shape *shape, EntryList *list) {
  list_scalars(builder, shape, list);
  for (size_t i = 0; i < shape->records.count; i++)
    if (!list_records(builder, &shape->records.items[i], list))
      return false;
  return !shape->member && !shape->item && !shape->key;
}

static Blasted *any_value(Builder *builder, const Shape *shape);

static Blasted *any_record(Builder *builder, const RecordShape *record) {
  Blaster *blaster = builder->blaster;
  EntryList entries = {0};
  for (size_t i = 0; i < record->count; i++) {
    Entry entry = {WIRE_TRUE,
                   blasted_constant(blaster, value_from_datum(blaster->engine, record->names[i])),
                   any_value(builder, record->fields[i])};
    if (entry.value == blaster->nothing)
      return blaster->nothing;
    vec_push(blaster->arena, &entries, entry);
  }
  return blasted_function(blaster, entries);
}

static bool is_scalar(const Blasted *value) {
  return value->is_set == WIRE_FALSE && value->is_function == WIRE_FALSE;
}

// That two values of one shape are in order by their scalar fields, or else tie and `later` holds.
static Wire in_order(Blaster *blaster, const Blasted *first, const Blasted *second, Wire later) {
  if (first == second)
    return later;
  if (first->is_function == WIRE_TRUE && first->entries.count == second->entries.count) {
    for (size_t i = 0; i < first->entries.count; i++)
      if (first->entries.items[i].in != WIRE_TRUE)
        return WIRE_TRUE;
    for (size_t i = first->entries.count; i-- > 0;)
      if (is_scalar(first->entries.items[i].value))
        later =
            in_order(blaster, first->entries.items[i].value, second->entries.items[i].value, later);
    return later;
  }
  if (!is_scalar(first) || first->scalars.count != second->scalars.count)
    return WIRE_TRUE;
  Wire holds = WIRE_TRUE, beyond = WIRE_FALSE;
  for (size_t i = first->scalars.count; i-- > 0;) {
    Wire theirs = second->scalars.items[i].when;
    holds = blast_and(blaster, holds,
                      blast_implies(blaster, first->scalars.items[i].when,
                                    blast_or(blaster, beyond, blast_and(blaster, theirs, later))));
    beyond = blast_or(blaster, beyond, theirs);
  }
  return holds;
}

static bool is_flat(const Blasted *record) {
  bool is = record->is_function == WIRE_TRUE;
  for (size_t i = 0; i < record->entries.count && is; i++)
    is = record->entries.items[i].in == WIRE_TRUE && is_scalar(record->entries.items[i].value);
  return is;
}

// Without this, a solver must rule out each CTI once for every order of the slots.
static void sort_slots(Builder *builder, Entry first, Entry second, bool are_records) {
  Blaster *blaster = builder->blaster;
  Wire ordered = first.in, ties = is_flat(first.key) ? WIRE_FALSE : WIRE_TRUE;
  if (are_records)
    ordered = blast_and(blaster, ordered, in_order(blaster, first.key, second.key, ties));
  builder->sorted = blast_and(blaster, builder->sorted, blast_implies(blaster, second.in, ordered));
}

// A few symbolic members, each a record of this shape or else any value of `other`.
static void add_slots(Builder *builder, const RecordShape *record, const Shape *other,
                      EntryList *keys) {
  Blaster *blaster = builder->blaster;
  size_t count = builder->bounds->members;
  if (builder->depth++ && count > 2)
    count = (count + 1) / 2;
  for (size_t i = 0; i < count; i++) {
    Wire in = blast_input(blaster, new_cell(builder));
    Entry entry = {in, record ? any_record(builder, record) : any_value(builder, other), NULL};
    if (entry.key == blaster->nothing)
      break;
    if (i)
      sort_slots(builder, vec_last(keys), entry, record != NULL);
    vec_push(blaster->arena, keys, entry);
  }
  builder->depth--;
}

// Any subset of the shape's values.
static EntryList any_keys(Builder *builder, const Shape *shape) {
  Blaster *blaster = builder->blaster;
  EntryList keys = {0}, slots = {0};
  list_scalars(builder, shape, &keys);
  for (size_t i = 0; i < shape->records.count; i++)
    if (!list_records(builder, &shape->records.items[i], &keys))
      add_slots(builder, &shape->records.items[i], NULL, &slots);
  if (shape->member || shape->item || shape->key) {
    Shape rest = {.member = shape->member,
                  .item = shape->item,
                  .key = shape->key,
                  .value = shape->value,
                  .domain = shape->domain};
    add_slots(builder, NULL, &rest, &slots);
  }
  for (size_t i = 0; i < keys.count; i++)
    keys.items[i].in = blast_input(blaster, new_cell(builder));
  vec_append(blaster->arena, &keys, &slots);
  return keys;
}

static Blasted *with_any_values(Builder *builder, EntryList keys, const Shape *shape) {
  Blaster *blaster = builder->blaster;
  keys = blasted_distinct(blaster, keys);
  for (size_t i = 0; i < keys.count; i++) {
    keys.items[i].value = any_value(builder, shape);
    if (keys.items[i].value == blaster->nothing)
      keys.items[i].in = WIRE_FALSE;
  }
  return blasted_function(blaster, keys);
}

static EntryList any_indexes(Builder *builder) {
  Blaster *blaster = builder->blaster;
  EntryList indexes = {0};
  uint32_t cell = new_cell(builder);
  for (Wire in = WIRE_TRUE; indexes.count < builder->bounds->length;) {
    in = blast_and(blaster, in, blast_input(blaster, cell));
    Entry index = {in, blasted_integer(blaster, (int64_t)indexes.count + 1), NULL};
    vec_push(blaster->arena, &indexes, index);
  }
  return indexes;
}

static Blasted *any_value(Builder *builder, const Shape *shape) {
  Blaster *blaster = builder->blaster;
  VEC(Blasted *) cases = {0};
  ValueList scalars = scalars_of(builder, shape);
  for (size_t i = 0; i < scalars.count; i++)
    vec_push(blaster->arena, &cases, blasted_constant(blaster, scalars.items[i]));
  for (size_t i = 0; i < shape->records.count; i++) {
    Blasted *record = any_record(builder, &shape->records.items[i]);
    if (record != blaster->nothing)
      vec_push(blaster->arena, &cases, record);
  }
  if (shape->member)
    vec_push(blaster->arena, &cases, blasted_set(blaster, any_keys(builder, shape->member)));
  if (shape->item)
    vec_push(blaster->arena, &cases, with_any_values(builder, any_indexes(builder), shape->item));
  if (shape->key) {
    EntryList keys = shape->domain ? blast_members(blaster, (Closure){shape->domain, NULL})
                                   : any_keys(builder, shape->key);
    vec_push(blaster->arena, &cases, with_any_values(builder, keys, shape->value));
  }
  if (!cases.count && shape->is_hidden)
    return blasted_integer(blaster, 0);
  return blasted_select(blaster, blast_pick(blaster, cases.count, new_cell(builder)), cases.items,
                        cases.count);
}

typedef struct {
  Builder builder;
  const Shape *const *shapes;
  const Value *fallback;
  Blasted **state;
} Task;

static void build_state(Engine *engine, void *context) {
  (void)engine;
  Task *task = context;
  Blaster *blaster = task->builder.blaster;
  for (size_t i = 0; i < blaster->width; i++) {
    task->state[i] =
        task->shapes[i]->is_hidden ? blaster->nothing : any_value(&task->builder, task->shapes[i]);
    if (task->state[i] == blaster->nothing)
      task->state[i] = blasted_constant(blaster, task->fallback ? task->fallback[i] : VALUE_FALSE);
  }
}

Blasted **blast_any_state(Blaster *blaster, const Shape *const *shapes, const Value *fallback,
                          const StateBounds *bounds, Wire *sorted) {
  Task task = {{blaster, bounds, 0, WIRE_TRUE},
               shapes,
               fallback,
               NEW_ARRAY(blaster->lasting, Blasted *, blaster->width)};
  bool is_built = blast_try(blaster, NULL, true, build_state, &task);
  *sorted = task.builder.sorted;
  return is_built ? task.state : NULL;
}
