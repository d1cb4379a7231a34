#include "search/cube/refuters.h"

#include "base/random.h"

enum {
  MOST_COLUMNS = 400000
};

void refuter_cache_free(RefuterCache *cache) {
  arena_free(cache->arena);
  *cache = (RefuterCache){0};
}

void refuter_cache_trim(RefuterCache *cache) {
  if (cache->column_count > MOST_COLUMNS)
    refuter_cache_free(cache);
  if (!cache->arena)
    cache->arena = cache->by_relations.arena = cache->verified.arena = arena_new();
}

static uint64_t relations_hash(const Cube *cube) {
  uint64_t key = cube->slot_count;
  for (size_t i = 0; i < cube->slot_count; i++)
    key = hash_combine(key, cube->relations[i]->number);
  return key;
}

Refuters *refuters_for(RefuterCache *cache, const Cube *frame) {
  uint64_t key = relations_hash(frame), known;
  if (table_get(&cache->by_relations, key, &known))
    return (Refuters *)(uintptr_t)known;
  Refuters *refuters = NEW(cache->arena, Refuters);
  refuters->arena = refuters->by_feature.arena = cache->arena;
  refuters->column_count = &cache->column_count;
  table_set(&cache->by_relations, key, (uintptr_t)refuters);
  return refuters;
}

static uint64_t reference_hash(Reference reference) {
  return (uint64_t)(uintptr_t)reference.operand << 8 | (uint64_t)reference.slots[0] << 4 |
         reference.slots[1];
}

static uint64_t feature_hash(const Literal *literal) {
  uint64_t key = hash_combine(reference_hash(literal->left), reference_hash(literal->right));
  return hash_combine(key, (uintptr_t)literal->offset + literal->kind);
}

uint64_t cube_hash(const Cube *cube) {
  uint64_t key = hash_combine(relations_hash(cube), cube->witness ? cube->witness->number : 0);
  for (size_t i = 0; i < cube->count; i++)
    key += random_word(&(Random){hash_combine(
        feature_hash(&cube->literals[i]) + (i < cube->premise_count), cube->literals[i].outcomes)});
  return key;
}

Column *refuters_column(Refuters *refuters, const Literal *literal) {
  uint64_t key = feature_hash(literal), known;
  if (table_get(&refuters->by_feature, key, &known))
    return (Column *)(uintptr_t)known;
  Column *column = NEW(refuters->arena, Column);
  table_set(&refuters->by_feature, key, (uintptr_t)column);
  vec_push(refuters->arena, &refuters->columns, column);
  ++*refuters->column_count;
  return column;
}

size_t refuters_add(Refuters *refuters, const Match *match) {
  if (refuters->matches.count < MAX_REFUTERS) {
    vec_push(refuters->arena, &refuters->matches, *match);
    return refuters->matches.count - 1;
  }
  size_t position = refuters->oldest++ % MAX_REFUTERS;
  refuters->matches.items[position] = *match;
  for (size_t i = 0; i < refuters->columns.count; i++)
    refuters->columns.items[i]->codes[position] = 0;
  return position;
}

uint8_t refuters_compute(const Refuters *refuters, const Literal *literal, size_t position) {
  const Match *match = &refuters->matches.items[position];
  Outcomes outcome = literal_outcome(literal, match->sample, match->rows);
  return outcome == OUTCOME_ANY ? CODE_OF_ANY : (uint8_t)(1 + __builtin_ctzll(outcome));
}
