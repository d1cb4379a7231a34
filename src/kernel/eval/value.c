// Making, ordering and converting values.
#include "kernel/eval/value.h"

#include <assert.h>
#include <pthread.h>

#include "kernel/eval/engine.h"
#include "kernel/model/mention.h"

enum {
  SHARD_BITS = 4,
  MAX_RECENT = 1 << 14,
  MAX_WEIGHT = 1 << 30,
  INSERTION_SORT_LIMIT = 24,
  LONG_OBJECT = 256
};

typedef struct {
  pthread_mutex_t lock;
  Table objects; // by hash
} Shard;

struct Store {
  const Table *mentions;
  Shard shards[1 << SHARD_BITS];
};

static void release_store(void *resource) {
  Store *store = resource;
  for (size_t i = 0; i < COUNT_OF(store->shards); i++) {
    pthread_mutex_destroy(&store->shards[i].lock);
    table_free(&store->shards[i].objects);
  }
}

Store *store_new(Arena *arena, const Model *model) {
  Store *store = NEW(arena, Store);
  store->mentions = &model->mentions;
  for (size_t i = 0; i < COUNT_OF(store->shards); i++)
    pthread_mutex_init(&store->shards[i].lock, NULL);
  arena_defer(arena, release_store, store);
  return store;
}

static Shard *lock_shard(Store *store, uint64_t hash) {
  Shard *shard = &store->shards[hash >> (64 - SHARD_BITS)];
  pthread_mutex_lock(&shard->lock);
  return shard;
}

Value value_atom(Engine *engine, ValueKind kind, const char *name) {
  uint64_t hash = hash_bytes(name, strlen(name), kind), found = NO_VALUE, value;
  Shard *shard = lock_shard(engine->store, hash);
  for (size_t at = 0; !found && table_next(&shard->objects, hash, &at, &value);)
    if (value_is(value, kind) && strcmp(value_object(value)->name, name) == 0)
      found = value;
  if (!found) {
    Object *atom = NEW(engine->arena, Object);
    atom->kind = (uint8_t)kind;
    atom->weight = 1;
    atom->rank = mentions_rank(engine->store->mentions, name);
    atom->name = arena_strdup(engine->arena, name);
    table_add(&shard->objects, hash, found = value_of(atom));
  }
  pthread_mutex_unlock(&shard->lock);
  return found;
}

// A set has no domain.
static inline bool is_made_of(const Object *object, const Object *domain, const Value *items,
                              size_t count) {
  if (object->domain != domain || object->count != count)
    return false;
  for (size_t i = 0; i < count; i++)
    if (object->items[i] != items[i])
      return false;
  return true;
}

static void add_part(Object *object, Value part) {
  uint32_t weight = (uint32_t)value_weight(part);
  object->weight = object->weight + weight < MAX_WEIGHT ? object->weight + weight : MAX_WEIGHT;
  if (value_is_object(part) && value_object(part)->depth >= object->depth)
    object->depth = (uint16_t)(value_object(part)->depth + 1);
}

static const Object *object_new(Engine *engine, const Object *domain, const Value *items,
                                size_t count) {
  Object *object = arena_alloc(engine->arena, sizeof(Object) + count * sizeof(Value));
  object->rank = ++engine->object_count;
  object->kind = domain ? KIND_FUNCTION : KIND_SET;
  object->count = (uint32_t)count;
  object->domain = domain;
  object->weight = 1;
  memcpy(object->items, items, count * sizeof(Value));
  for (size_t i = 0; i < count; i++)
    add_part(object, items[i]);
  if (domain)
    add_part(object, value_of(domain));
  object->is_range = !domain && count && (items[0] & items[count - 1] & 1) &&
                     items[count - 1] - items[0] == 2 * (count - 1);
  return object;
}

static const Object *find_or_store(Engine *engine, uint64_t hash, const Object *domain,
                                   const Value *items, size_t count) {
  const Object *found = NULL;
  uint64_t value;
  Shard *shard = lock_shard(engine->store, hash);
  for (size_t at = 0; !found && table_next(&shard->objects, hash, &at, &value);)
    if (is_made_of(value_object(value), domain, items, count))
      found = value_object(value);
  if (!found) {
    found = object_new(engine, domain, items, count);
    table_add(&shard->objects, hash, value_of(found));
  }
  pthread_mutex_unlock(&shard->lock);
  if (found->depth > MAX_VALUE_DEPTH)
    engine_fail(engine, FAILURE_LIMIT, engine->place,
                "a value is nested more than %d deep, which is the limit; bound it with a "
                "CONSTRAINT",
                MAX_VALUE_DEPTH);
  return found;
}

static void note_miss(Engine *engine) {
  if (!engine->is_repeatable)
    engine_tick(engine);
  size_t size = engine->recent_mask + 1;
  if (size >= MAX_RECENT || ++engine->recent_misses < size)
    return;
  free(engine->recent);
  engine->recent = heap_zeroed(2 * size * sizeof *engine->recent);
  engine->recent_mask = 2 * size - 1;
  engine->recent_misses = 0;
}

static Value intern(Engine *engine, const Object *domain, size_t mark) {
  const Value *items = engine->stack.items + mark;
  size_t count = engine->stack.count - mark;
  if (count > LONG_OBJECT) {
    engine_admit(engine, engine->place, (double)count, 1);
    engine_poll(engine);
  }
  if (engine->is_repeatable)
    engine_tick(engine);
  uint64_t hash = hash_bytes(items, count * sizeof(Value), value_of(domain));
  Recent recent = engine->recent[hash & engine->recent_mask];
  const Object *object = recent.hash == hash ? recent.object : NULL;
  if (!object || !is_made_of(object, domain, items, count)) {
    note_miss(engine);
    object = find_or_store(engine, hash, domain, items, count);
    engine->recent[hash & engine->recent_mask] = (Recent){hash, object};
  }
  engine->stack.count = mark;
  return value_of(object);
}

static int compare_objects(const Object *left, const Object *right) {
  if (left->kind == KIND_STRING || left->kind == KIND_MODEL_VALUE) {
    if (left->rank != right->rank)
      return left->rank < right->rank ? -1 : 1;
    return strcmp(left->name, right->name);
  }
  if (left->count != right->count)
    return left->count < right->count ? -1 : 1;
  if (left->domain != right->domain)
    return compare_objects(left->domain, right->domain);
  size_t at = 0;
  while (left->items[at] == right->items[at]) // they are distinct, so some item differs
    at++;
  return value_compare(left->items[at], right->items[at]);
}

int value_compare(Value left, Value right) {
  if (left == right)
    return 0;
  ValueKind left_kind = value_kind(left), right_kind = value_kind(right);
  if (left_kind != right_kind)
    return left_kind < right_kind ? -1 : 1;
  if (!value_is_object(left))
    return (int64_t)left < (int64_t)right ? -1 : 1;
  return compare_objects(value_object(left), value_object(right));
}

size_t value_search(const Object *set, Value member) {
  for (size_t low = 0, high = set->count; low < high;) {
    size_t middle = (low + high) / 2;
    int order = value_compare(set->items[middle], member);
    if (!order)
      return middle;
    if (order < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return set->count;
}

bool value_reaches(Value value, int64_t magnitude) {
  if (value & 1)
    return llabs(value_number(value)) >= magnitude;
  if (value_kind(value) < KIND_SET)
    return false;
  const Object *object = value_object(value);
  for (size_t i = object->count; i-- > 0;)
    if (value_reaches(object->items[i], magnitude))
      return true;
  return object->domain && value_reaches(value_of(object->domain), magnitude);
}

static int compare_at(const void *left, const void *right) {
  return value_compare(*(const Value *)left, *(const Value *)right);
}

static void sort_values(Value *items, size_t count) {
  size_t sorted = 1;
  while (sorted < count && value_compare(items[sorted - 1], items[sorted]) <= 0)
    sorted++;
  if (sorted + INSERTION_SORT_LIMIT < count) {
    qsort(items, count, sizeof *items, compare_at);
    return;
  }
  for (; sorted < count; sorted++) {
    Value item = items[sorted];
    size_t at = sorted;
    for (; at > 0 && value_compare(items[at - 1], item) > 0; at--)
      items[at] = items[at - 1];
    items[at] = item;
  }
}

Value value_set(Engine *engine, size_t mark) {
  Value *items = engine->stack.items + mark;
  size_t count = engine->stack.count - mark, kept = 0;
  sort_values(items, count);
  for (size_t i = 0; i < count; i++)
    if (!kept || items[i] != items[kept - 1])
      items[kept++] = items[i];
  engine->stack.count = mark + kept;
  return intern(engine, NULL, mark);
}

Value value_sorted_set(Engine *engine, size_t mark) {
  return intern(engine, NULL, mark);
}

Value value_function(Engine *engine, const Object *domain, size_t mark) {
  assert(engine->stack.count - mark == domain->count);
  return intern(engine, domain, mark);
}

Value value_range(Engine *engine, int64_t low, int64_t high) {
  size_t mark = engine->stack.count;
  for (int64_t number = low; number <= high; number++)
    engine_push(engine, value_integer(number));
  return intern(engine, NULL, mark);
}

Value value_tuple(Engine *engine, size_t mark) {
  size_t length = engine->stack.count - mark;
  const Object *domain = length < CACHED_TUPLE_DOMAINS ? engine->tuple_domains[length] : NULL;
  if (!domain)
    domain = value_object(value_range(engine, 1, (int64_t)length));
  if (length < CACHED_TUPLE_DOMAINS)
    engine->tuple_domains[length] = domain;
  return intern(engine, domain, mark);
}

Value value_from_pairs(Engine *engine, size_t mark) {
  size_t end = engine->stack.count, count = (end - mark) / 2;
  qsort(engine->stack.items + mark, count, 2 * sizeof(Value), compare_at);
  for (size_t i = 0; i < count; i++) {
    engine_push(engine, engine->stack.items[mark + 2 * i]);
    engine->stack.items[mark + i] = engine->stack.items[mark + 2 * i + 1];
  }
  const Object *domain = value_object(intern(engine, NULL, end));
  engine->stack.count = mark + count;
  return intern(engine, domain, mark);
}

Value value_from_datum(Engine *engine, const Datum *datum) {
  const Object *known = table_get_pointer(&engine->converter.objects, datum);
  if (known)
    return value_of(known);
  size_t mark = engine->stack.count;
  switch (datum->kind) {
  case DATUM_BOOLEAN: return value_boolean(datum->number);
  case DATUM_INTEGER:
    if (datum->number > LARGEST_INTEGER || datum->number < -LARGEST_INTEGER)
      engine_fail(engine, FAILURE_UNDEFINED, engine->place,
                  "the integer %lld overflows: magnitudes must stay below 2^62",
                  (long long)datum->number);
    return value_integer(datum->number);
  case DATUM_STRING: return value_atom(engine, KIND_STRING, datum->name);
  case DATUM_MODEL_VALUE: return value_atom(engine, KIND_MODEL_VALUE, datum->name);
  default:
    for (size_t i = 0; i < datum->count; i++) {
      engine_push(engine, value_from_datum(engine, datum->items[i]));
      if (datum->kind == DATUM_FUNCTION)
        engine_push(engine, value_from_datum(engine, datum->values[i]));
    }
    return datum->kind == DATUM_SET ? value_set(engine, mark) : value_from_pairs(engine, mark);
  }
}

static const Datum *convert_container(Converter *converter, const Object *object) {
  size_t count = object->count;
  const Datum **parts = heap_zeroed(2 * count * sizeof *parts);
  for (size_t i = 0; i < count; i++) {
    parts[i] = value_to_datum(converter, object->items[i]);
    if (object->domain)
      parts[count + i] = value_to_datum(converter, object->domain->items[i]);
  }
  Arena *arena = converter->arena;
  const Datum *datum = object->domain ? datum_function(arena, parts + count, parts, count)
                                      : datum_set(arena, parts, count);
  free(parts);
  return datum;
}

static const Datum *convert(Converter *converter, Value value) {
  switch (value_kind(value)) {
  case KIND_BOOLEAN: return datum_boolean(converter->arena, value == VALUE_TRUE);
  case KIND_INTEGER: return datum_integer(converter->arena, value_number(value));
  case KIND_STRING: return datum_string(converter->arena, value_object(value)->name);
  case KIND_MODEL_VALUE: return datum_model_value(converter->arena, value_object(value)->name);
  default: return convert_container(converter, value_object(value));
  }
}

Converter value_converter(Arena *arena) {
  return (Converter){arena, {.arena = arena}, {.arena = arena}};
}

const Datum *value_to_datum(Converter *converter, Value value) {
  uint64_t known;
  if (table_get(&converter->data, value, &known))
    return (const Datum *)(uintptr_t)known;
  const Datum *datum = convert(converter, value);
  table_add(&converter->data, value, (uintptr_t)datum);
  if (value_is_object(value))
    table_set_pointer(&converter->objects, datum, value_object(value));
  return datum;
}

DatumList value_to_data(Converter *converter, const Value *values, size_t count) {
  DatumList data = {NEW_ARRAY(converter->arena, const Datum *, count), count, count};
  for (size_t i = 0; i < count; i++)
    data.items[i] = value_to_datum(converter, values[i]);
  return data;
}

const char *value_text(Arena *arena, Value value) {
  Converter converter = value_converter(arena);
  return datum_text(arena, value_to_datum(&converter, value));
}

uint64_t value_outline(Value value) {
  if (!value_is_object(value))
    return value;
  const Object *object = value_object(value);
  uint64_t outline = object->rank;
  for (const char *letter = object->kind < KIND_SET ? object->name : ""; *letter; letter++)
    outline = outline * 31 + (unsigned char)*letter;
  return outline;
}
