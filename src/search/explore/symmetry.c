// Permutes values, and finds the least image of a state.
#include "search/explore/symmetry.h"

enum {
  CACHED_IMAGES = 1 << 16,
  MAX_GROUP = 1 << 19
};

typedef struct {
  Value value, permutation, image;
} Image;

struct Symmetry {
  Engine *engine;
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

static const Object *moved_values(Engine *engine, const Node *node, const Object *generators) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < generators->count; i++) {
    if (!permutes_model_values(generators->items[i]))
      node_mismatch(engine, node, value_of(generators), "a set of permutations of model values");
    const Object *keys = value_object(generators->items[i])->domain;
    engine_push_all(engine, keys->items, keys->count);
  }
  return value_object(value_set(engine, mark));
}

static Value followed_by(Engine *engine, const Object *first, const Object *second) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < first->count; i++)
    engine_push(engine, apply_or_keep(second, first->items[i]));
  return value_function(engine, first->domain, mark);
}

static void close_group(Symmetry *symmetry, Table *known, const ValueList *generators, Span span) {
  Engine *engine = symmetry->engine;
  ValueList *group = &symmetry->group;
  for (size_t i = 0; i < group->count; i++)
    for (size_t j = 0; j < generators->count; j++) {
      Value product =
          followed_by(engine, value_object(group->items[i]), value_object(generators->items[j]));
      engine_tick(engine);
      if (table_get_pointer(known, value_object(product)))
        continue;
      if (group->count == MAX_GROUP)
        engine_fail(engine, FAILURE_LIMIT, span,
                    "this SYMMETRY has over %d permutations, which is the limit; use smaller sets",
                    MAX_GROUP);
      table_set_pointer(known, value_object(product), symmetry);
      vec_push(engine->arena, group, product);
    }
}

Symmetry *symmetry_new(Engine *engine, Node *permutations) {
  Symmetry *symmetry = NEW(engine->arena, Symmetry);
  symmetry->engine = engine;
  symmetry->images = NEW_ARRAY(engine->arena, Image, CACHED_IMAGES);
  const Object *given = node_set(engine, permutations);
  const Object *moved = moved_values(engine, permutations, given);
  size_t mark = engine->stack.count;
  engine_push_all(engine, moved->items, moved->count);
  const Object *identity = value_object(value_function(engine, moved, mark));
  Table known = {.arena = engine->arena};
  table_set_pointer(&known, identity, symmetry);
  vec_push(engine->arena, &symmetry->group, value_of(identity));
  ValueList generators = {0};
  for (size_t i = 0; i < given->count; i++) {
    Value generator = followed_by(engine, identity, value_object(given->items[i]));
    if (table_get_pointer(&known, value_object(generator)))
      continue;
    vec_push(engine->arena, &generators, generator);
    close_group(symmetry, &known, &generators, permutations->span);
  }
  return symmetry;
}

static Value permute(Symmetry *symmetry, Value permutation, Value value);

static Value permute_parts(Symmetry *symmetry, Value permutation, const Object *object) {
  Engine *engine = symmetry->engine;
  size_t mark = engine->stack.count;
  engine_push_all(engine, object->items, object->count);
  const Object *keys = object->domain;
  const Object *new_keys =
      keys ? value_object(permute(symmetry, permutation, value_of(keys))) : NULL;
  for (size_t i = 0; i < object->count; i++) {
    size_t at = keys ? value_find(new_keys, permute(symmetry, permutation, keys->items[i])) : i;
    Value image = permute(symmetry, permutation, object->items[i]);
    engine->stack.items[mark + at] = image;
  }
  return keys ? value_function(engine, new_keys, mark) : value_set(engine, mark);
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
    engine_tick(symmetry->engine);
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
