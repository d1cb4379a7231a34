// Permutes values, and finds the least image of a state.
#include "eval/symmetry.h"

enum {
  CACHED_IMAGES = 1 << 16,
  MAX_GROUP = 1 << 19
};

typedef struct {
  Value value, permutation, image;
} Image;

struct Symmetry {
  Machine *machine;
  ValueList group; // functions with one domain; the identity is first
  Image *images;
};

static Value apply_or_keep(const Object *permutation, Value value) {
  size_t at = value_find(permutation->domain, value);
  return at < permutation->count ? permutation->items[at] : value;
}

static bool permutes_model_values(Value value) {
  if (!value_is(value, KIND_FUNCTION))
    return false;
  const Object *function = value_object(value);
  for (size_t i = 0; i < function->count; i++) {
    Value key = function->domain->items[i];
    size_t at = 0;
    while (at < function->count && function->items[at] != key)
      at++;
    if (at == function->count || !value_is(key, KIND_MODEL_VALUE))
      return false;
  }
  return true;
}

static const Object *moved_values(Machine *machine, const Node *node, const Object *generators) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < generators->count; i++) {
    if (!permutes_model_values(generators->items[i]))
      node_mismatch(machine, node, value_of(generators), "a set of permutations of model values");
    const Object *keys = value_object(generators->items[i])->domain;
    machine_push_all(machine, keys->items, keys->count);
  }
  return value_object(value_set(machine, mark));
}

static Value followed_by(Machine *machine, const Object *first, const Object *second) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < first->count; i++)
    machine_push(machine, apply_or_keep(second, first->items[i]));
  return value_function(machine, first->domain, mark);
}

static void close_group(Symmetry *symmetry, Table *known, const ValueList *generators, Span span) {
  Machine *machine = symmetry->machine;
  ValueList *group = &symmetry->group;
  for (size_t i = 0; i < group->count; i++)
    for (size_t j = 0; j < generators->count; j++) {
      Value product =
          followed_by(machine, value_object(group->items[i]), value_object(generators->items[j]));
      machine_tick(machine);
      if (table_get_pointer(known, value_object(product)))
        continue;
      if (group->count == MAX_GROUP)
        machine_fail(machine, FAILURE_LIMIT, span,
                     "this SYMMETRY has over %d permutations, which is the limit; use smaller sets",
                     MAX_GROUP);
      table_set_pointer(known, value_object(product), symmetry);
      vec_push(machine->arena, group, product);
    }
}

Symmetry *symmetry_new(Machine *machine, Node *permutations) {
  Symmetry *symmetry = NEW(machine->arena, Symmetry);
  symmetry->machine = machine;
  symmetry->images = NEW_ARRAY(machine->arena, Image, CACHED_IMAGES);
  const Object *given = node_set(machine, permutations);
  const Object *moved = moved_values(machine, permutations, given);
  size_t mark = machine->stack.count;
  machine_push_all(machine, moved->items, moved->count);
  const Object *identity = value_object(value_function(machine, moved, mark));
  Table known = {.arena = machine->arena};
  table_set_pointer(&known, identity, symmetry);
  vec_push(machine->arena, &symmetry->group, value_of(identity));
  ValueList generators = {0};
  for (size_t i = 0; i < given->count; i++) {
    Value generator = followed_by(machine, identity, value_object(given->items[i]));
    if (table_get_pointer(&known, value_object(generator)))
      continue;
    vec_push(machine->arena, &generators, generator);
    close_group(symmetry, &known, &generators, permutations->span);
  }
  return symmetry;
}

static Value permute(Symmetry *symmetry, Value permutation, Value value);

static Value permute_parts(Symmetry *symmetry, Value permutation, const Object *object) {
  Machine *machine = symmetry->machine;
  size_t mark = machine->stack.count;
  machine_push_all(machine, object->items, object->count);
  const Object *keys = object->domain;
  const Object *new_keys =
      keys ? value_object(permute(symmetry, permutation, value_of(keys))) : NULL;
  for (size_t i = 0; i < object->count; i++) {
    size_t at = keys ? value_find(new_keys, permute(symmetry, permutation, keys->items[i])) : i;
    Value image = permute(symmetry, permutation, object->items[i]);
    machine->stack.items[mark + at] = image;
  }
  return keys ? value_function(machine, new_keys, mark) : value_set(machine, mark);
}

static Value permute(Symmetry *symmetry, Value permutation, Value value) {
  ValueKind kind = value_kind(value);
  if (kind < KIND_SET)
    return kind == KIND_MODEL_VALUE ? apply_or_keep(value_object(permutation), value) : value;
  Image *cached = &symmetry->images[hash_combine(value, permutation) % CACHED_IMAGES];
  if (cached->value != value || cached->permutation != permutation) {
    Value image = permute_parts(symmetry, permutation, value_object(value));
    *cached = (Image){value, permutation, image};
  }
  return cached->image;
}

void symmetry_reduce(Symmetry *symmetry, const Value *state, size_t width, Value *least) {
  memcpy(least, state, width * sizeof(Value));
  for (size_t i = 1; i < symmetry->group.count; i++) {
    machine_tick(symmetry->machine);
    int order = 0;
    for (size_t at = 0; at < width && order <= 0; at++) {
      Value image = permute(symmetry, symmetry->group.items[i], state[at]);
      if (!order)
        order = value_compare(image, least[at]);
      if (order < 0)
        least[at] = image;
    }
  }
}
