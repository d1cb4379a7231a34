// Making, ordering and converting values.
#include "eval/value.h"

#include <pthread.h>

#include "eval/machine.h"
#include "eval/mention.h"

enum {
  SHARD_BITS = 4,
  MAX_RECENT = 1 << 16,
  MAX_WEIGHT = 1 << 30,
  INSERTION_SORT_LIMIT = 24,
  LONG_OBJECT = 256
};

typedef struct {
  pthread_mutex_t lock;
  Table objects; // by hash
} Shard;

struct Store {
  Table mentions;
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
  store->mentions = mentions_collect(arena, model);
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

Value value_atom(Machine *machine, ValueKind kind, const char *name) {
  uint64_t hash = hash_bytes(name, strlen(name), kind), found = NO_VALUE, value;
  Shard *shard = lock_shard(machine->store, hash);
  for (size_t at = 0; !found && table_next(&shard->objects, hash, &at, &value);)
    if (value_is(value, kind) && strcmp(value_object(value)->name, name) == 0)
      found = value;
  if (!found) {
    Object *atom = NEW(machine->arena, Object);
    atom->kind = (uint8_t)kind;
    atom->weight = 1;
    atom->rank = mentions_rank(&machine->store->mentions, name);
    atom->name = arena_strdup(machine->arena, name);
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
  uint32_t weight = value_is_object(part) ? value_object(part)->weight : 1;
  object->weight = object->weight + weight < MAX_WEIGHT ? object->weight + weight : MAX_WEIGHT;
  if (value_is_object(part) && value_object(part)->depth >= object->depth)
    object->depth = (uint16_t)(value_object(part)->depth + 1);
}

static const Object *object_new(Arena *arena, const Object *domain, const Value *items,
                                size_t count) {
  Object *object = arena_alloc(arena, sizeof(Object) + count * sizeof(Value));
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

static const Object *find_or_store(Machine *machine, uint64_t hash, const Object *domain,
                                   const Value *items, size_t count) {
  const Object *found = NULL;
  uint64_t value;
  Shard *shard = lock_shard(machine->store, hash);
  for (size_t at = 0; !found && table_next(&shard->objects, hash, &at, &value);)
    if (is_made_of(value_object(value), domain, items, count))
      found = value_object(value);
  if (!found) {
    found = object_new(machine->arena, domain, items, count);
    table_add(&shard->objects, hash, value_of(found));
  }
  pthread_mutex_unlock(&shard->lock);
  if (found->depth > MAX_VALUE_DEPTH)
    machine_fail(machine, FAILURE_LIMIT, machine->place,
                 "a value is nested more than %d deep, which is the limit; bound it with a "
                 "CONSTRAINT",
                 MAX_VALUE_DEPTH);
  return found;
}

static void note_miss(Machine *machine) {
  machine_tick(machine);
  size_t size = machine->recent_mask + 1;
  if (size >= MAX_RECENT || ++machine->recent_misses < size)
    return;
  free(machine->recent);
  machine->recent = heap_zeroed(2 * size * sizeof *machine->recent);
  machine->recent_mask = 2 * size - 1;
  machine->recent_misses = 0;
}

static Value intern(Machine *machine, const Object *domain, size_t mark) {
  const Value *items = machine->stack.items + mark;
  size_t count = machine->stack.count - mark;
  if (count > LONG_OBJECT) {
    machine_admit(machine, machine->place, (double)count, 1);
    machine_poll(machine);
  }
  uint64_t hash = hash_bytes(items, count * sizeof(Value), value_of(domain));
  const Object *object = machine->recent[hash & machine->recent_mask];
  if (!object || !is_made_of(object, domain, items, count)) {
    note_miss(machine);
    object = find_or_store(machine, hash, domain, items, count);
    machine->recent[hash & machine->recent_mask] = object;
  }
  machine->stack.count = mark;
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

Value value_set(Machine *machine, size_t mark) {
  Value *items = machine->stack.items + mark;
  size_t count = machine->stack.count - mark, kept = 0;
  sort_values(items, count);
  for (size_t i = 0; i < count; i++)
    if (!kept || items[i] != items[kept - 1])
      items[kept++] = items[i];
  machine->stack.count = mark + kept;
  return intern(machine, NULL, mark);
}

Value value_sorted_set(Machine *machine, size_t mark) {
  return intern(machine, NULL, mark);
}

Value value_function(Machine *machine, const Object *domain, size_t mark) {
  return intern(machine, domain, mark);
}

Value value_range(Machine *machine, int64_t low, int64_t high) {
  size_t mark = machine->stack.count;
  for (int64_t number = low; number <= high; number++)
    machine_push(machine, value_integer(number));
  return intern(machine, NULL, mark);
}

Value value_tuple(Machine *machine, size_t mark) {
  size_t length = machine->stack.count - mark;
  const Object *domain = length < CACHED_TUPLE_DOMAINS ? machine->tuple_domains[length] : NULL;
  if (!domain)
    domain = value_object(value_range(machine, 1, (int64_t)length));
  if (length < CACHED_TUPLE_DOMAINS)
    machine->tuple_domains[length] = domain;
  return intern(machine, domain, mark);
}

Value value_from_pairs(Machine *machine, size_t mark) {
  size_t end = machine->stack.count, count = (end - mark) / 2;
  qsort(machine->stack.items + mark, count, 2 * sizeof(Value), compare_at);
  for (size_t i = 0; i < count; i++) {
    machine_push(machine, machine->stack.items[mark + 2 * i]);
    machine->stack.items[mark + i] = machine->stack.items[mark + 2 * i + 1];
  }
  const Object *domain = value_object(intern(machine, NULL, end));
  machine->stack.count = mark + count;
  return intern(machine, domain, mark);
}

Value value_from_datum(Machine *machine, const Datum *datum) {
  size_t mark = machine->stack.count;
  switch (datum->kind) {
  case DATUM_BOOLEAN: return value_boolean(datum->number);
  case DATUM_INTEGER:
    if (datum->number > LARGEST_INTEGER || datum->number < -LARGEST_INTEGER)
      machine_fail(machine, FAILURE_UNDEFINED, machine->place,
                   "the integer %lld overflows: magnitudes must stay below 2^62",
                   (long long)datum->number);
    return value_integer(datum->number);
  case DATUM_STRING: return value_atom(machine, KIND_STRING, datum->name);
  case DATUM_MODEL_VALUE: return value_atom(machine, KIND_MODEL_VALUE, datum->name);
  default:
    for (size_t i = 0; i < datum->count; i++) {
      machine_push(machine, value_from_datum(machine, datum->items[i]));
      if (datum->kind == DATUM_FUNCTION)
        machine_push(machine, value_from_datum(machine, datum->values[i]));
    }
    return datum->kind == DATUM_SET ? value_set(machine, mark) : value_from_pairs(machine, mark);
  }
}

// Shared parts stay shared, so the datum is no larger than the value.
static const Datum *convert(Arena *arena, Table *done, Value value);

static const Datum *convert_container(Arena *arena, Table *done, const Object *object) {
  size_t count = object->count;
  const Datum **parts = heap_zeroed(2 * count * sizeof *parts);
  for (size_t i = 0; i < count; i++) {
    parts[i] = convert(arena, done, object->items[i]);
    if (object->domain)
      parts[count + i] = convert(arena, done, object->domain->items[i]);
  }
  const Datum *datum = object->domain ? datum_function(arena, parts + count, parts, count)
                                      : datum_set(arena, parts, count);
  free(parts);
  return datum;
}

static const Datum *convert(Arena *arena, Table *done, Value value) {
  if (!value_is_object(value))
    return value & 1 ? datum_integer(arena, value_number(value))
                     : datum_boolean(arena, value == VALUE_TRUE);
  const Object *object = value_object(value);
  const Datum *datum = table_get_pointer(done, object);
  if (datum)
    return datum;
  datum = object->kind == KIND_STRING        ? datum_string(arena, object->name)
          : object->kind == KIND_MODEL_VALUE ? datum_model_value(arena, object->name)
                                             : convert_container(arena, done, object);
  table_set_pointer(done, object, datum);
  return datum;
}

DatumList value_to_data(Arena *arena, const Value *values, size_t count) {
  Table done = {0};
  DatumList data = {0};
  for (size_t i = 0; i < count; i++)
    vec_push(arena, &data, convert(arena, &done, values[i]));
  table_free(&done);
  return data;
}

const Datum *value_to_datum(Arena *arena, Value value) {
  Table done = {0};
  const Datum *datum = convert(arena, &done, value);
  table_free(&done);
  return datum;
}
