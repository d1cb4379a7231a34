#include "search/sample/novelty.h"

#include <math.h>

enum {
  MOST_PAIRED = 32, // with more variables, each is paired with this many neighbours
  HEAVIEST_INTEGER = 127,
  HEAVIEST_VALUE = 2047,
  MEMBER_BITS = 14,
  CONTESTANTS = 4,
  LEAST_WEIGHT = 4,
  LEAST_CELLS = 24,
};

typedef struct {
  uint64_t key;
  uint32_t state, state_weight;
  uint32_t weight, visits;
} Cell;

typedef struct {
  size_t first, second; // variables; the same for a single one
  VEC(Cell) cells;
  uint32_t heaviest; // of those
} Projection;

struct Novelty {
  Arena *arena;
  size_t width, capacity;
  Table symmetric; // their bits, by name
  Table digests;   // by Value
  Table places;    // of cells in their projection, by key; stale once the cell is replaced
  Landmarks landmarks;
  VEC(Projection) projections;
  Random random;
};

static void release(void *resource) {
  Novelty *novelty = resource;
  table_free(&novelty->digests);
  table_free(&novelty->places);
}

Novelty *novelty_new(Arena *arena, size_t width, const DatumList *symmetric, Landmarks landmarks) {
  Novelty *novelty = NEW(arena, Novelty);
  *novelty =
      (Novelty){arena, width, LEAST_CELLS, .symmetric = {.arena = arena}, .landmarks = landmarks};
  for (size_t i = 0; i < symmetric->count; i++)
    table_set_name(&novelty->symmetric, symmetric->items[i]->name,
                   (void *)((uintptr_t)1 << i % MEMBER_BITS));
  for (size_t i = 0; i < width; i++)
    for (size_t k = i; k < width && k < i + MOST_PAIRED; k++)
      vec_push(arena, &novelty->projections, (Projection){.first = i, .second = k});
  arena_defer(arena, release, novelty);
  return novelty;
}

static uint64_t mix(uint64_t word) {
  return random_word(&(Random){word});
}

static Digest digest_of_object(Novelty *novelty, const Object *object) {
  if (object->kind < KIND_SET) {
    unsigned bit = (unsigned)(uintptr_t)table_get_name(&novelty->symmetric, object->name);
    return (Digest){bit ? 0 : (uint32_t)hash_string(object->name),
                    .members = bit & ((1U << MEMBER_BITS) - 1)};
  }
  Digest whole = {.hash = object->kind};
  size_t weight = object->count;
  for (size_t i = 0; i < object->count; i++) {
    Digest part = novelty_digest(novelty, object->items[i]);
    Digest key = object->domain ? novelty_digest(novelty, object->domain->items[i]) : (Digest){0};
    bool is_bag = object->domain && value_kind(object->domain->items[i]) >= KIND_SET;
    whole.hash += (uint32_t)mix((uint64_t)key.hash << 32 | part.hash);
    weight += part.weight + (is_bag ? key.weight : 0U);
    whole.members |= part.members;
    if (is_bag)
      whole.members |= key.members;
    if (part.magnitude > whole.magnitude)
      whole.magnitude = part.magnitude;
  }
  whole.hash += (unsigned)__builtin_popcount(whole.members);
  whole.weight = (weight < HEAVIEST_VALUE ? weight : HEAVIEST_VALUE) & HEAVIEST_VALUE;
  return whole;
}

static unsigned magnitude_of(const Novelty *novelty, int64_t number) {
  int64_t least = llabs(number);
  for (size_t i = 0; i < novelty->landmarks.count; i++)
    if (1 + llabs(number - novelty->landmarks.items[i]) < least)
      least = 1 + llabs(number - novelty->landmarks.items[i]);
  return (unsigned)(least < HEAVIEST_INTEGER ? least : HEAVIEST_INTEGER);
}

Digest novelty_digest(Novelty *novelty, Value value) {
  if (value_kind(value) == KIND_INTEGER) {
    unsigned magnitude = magnitude_of(novelty, value_number(value));
    return (Digest){(uint32_t)value, magnitude & HEAVIEST_INTEGER, magnitude & HEAVIEST_INTEGER, 0};
  }
  if (!value_is_object(value))
    return (Digest){.hash = (uint32_t)value};
  union {
    Digest digest;
    uint64_t word;
  } known;
  _Static_assert(sizeof known == sizeof known.word, "a table holds a digest as one word");
  if (!table_get(&novelty->digests, value, &known.word)) {
    known.digest = digest_of_object(novelty, value_object(value));
    table_add(&novelty->digests, value, known.word);
  }
  return known.digest;
}

Profile novelty_profile(Novelty *novelty, Value value) {
  Profile profile = {value, novelty_digest(novelty, value), NULL, {0}};
  const Object *function = value_kind(value) > KIND_SET ? value_object(value) : NULL;
  profile.domain = function ? function->domain : NULL;
  for (size_t i = 0; profile.domain && i < function->count && i < MAX_FACETS; i++)
    profile.facets[i] = novelty_digest(novelty, function->items[i]).hash +
                        (function->items[i] == function->domain->items[i]);
  return profile;
}

static uint64_t pair_key(const Profile *first, const Profile *second) {
  uint64_t key = mix((uint64_t)first->whole.hash << 32 | second->whole.hash) +
                 ((uint64_t)__builtin_popcount(first->whole.members | second->whole.members) << 32);
  for (size_t i = 0; first->domain && first->domain == second->domain && i < first->domain->count &&
                     i < MAX_FACETS;
       i++)
    key += mix((uint64_t)first->facets[i] << 32 | second->facets[i]);
  return key;
}

void novelty_forget_values(Novelty *novelty) {
  table_free(&novelty->digests);
  novelty->digests = (Table){0};
}

void novelty_set_capacity(Novelty *novelty, double capacity) {
  novelty->capacity =
      LEAST_CELLS + (size_t)(capacity / sqrt((double)novelty->projections.count + 1));
}

static void weigh(Projection *projection) {
  projection->heaviest = 0;
  for (size_t i = 0; i < projection->cells.count; i++)
    if (projection->cells.items[i].weight > projection->heaviest)
      projection->heaviest = projection->cells.items[i].weight;
}

static bool offer_cell(Novelty *novelty, Projection *projection, Cell cell) {
  uint64_t place;
  if (cell.weight > projection->heaviest && projection->cells.count >= novelty->capacity)
    return false;
  if (table_get(&novelty->places, cell.key, &place) && place < projection->cells.count &&
      projection->cells.items[place].key == cell.key) {
    Cell *known = &projection->cells.items[place];
    bool is_plainer = cell.state_weight + cell.state_weight / 8 + 1 < known->state_weight;
    if (is_plainer)
      *known = cell;
    return is_plainer;
  }
  place = projection->cells.count;
  if (place < novelty->capacity) {
    vec_push(novelty->arena, &projection->cells, cell);
    projection->heaviest = cell.weight > projection->heaviest ? cell.weight : projection->heaviest;
  } else {
    place = random_below(&novelty->random, projection->cells.count);
    if (projection->cells.items[place].weight <= cell.weight)
      return false;
    bool was_heaviest = projection->cells.items[place].weight == projection->heaviest;
    projection->cells.items[place] = cell;
    if (was_heaviest)
      weigh(projection);
  }
  table_set(&novelty->places, cell.key, place);
  return true;
}

bool novelty_offer(Novelty *novelty, const Profile *state, const Profile *before, size_t number) {
  uint32_t state_weight = 0;
  for (size_t i = 0; i < novelty->width; i++)
    state_weight += state[i].whole.weight;
  bool is_novel = false;
  for (size_t i = 0; i < novelty->projections.count; i++) {
    Projection *projection = &novelty->projections.items[i];
    const Profile *first = &state[projection->first], *second = &state[projection->second];
    if (before && first->value == before[projection->first].value &&
        second->value == before[projection->second].value)
      continue;
    uint64_t key = pair_key(first, second) + i;
    is_novel |= offer_cell(novelty, projection,
                           (Cell){key, (uint32_t)number, state_weight,
                                  (uint32_t)first->whole.weight + second->whole.weight, 0});
  }
  return is_novel;
}

static double staleness(const Cell *cell) {
  double weight = (double)LEAST_WEIGHT + cell->weight;
  return (cell->visits + 1.0) * weight * weight;
}

static Projection *pick_projection(Novelty *novelty, const bool *focus, Random *random) {
  size_t tries = focus && random_below(random, 4) ? novelty->projections.count : 0;
  Projection *projection;
  do
    projection = &novelty->projections.items[random_below(random, novelty->projections.count)];
  while (tries-- && !(focus[projection->first] && focus[projection->second]));
  return projection;
}

size_t novelty_pick(Novelty *novelty, const bool *focus, Random *random) {
  if (!novelty->projections.count)
    return 0;
  Projection *projection = pick_projection(novelty, focus, random);
  Cell *best = NULL;
  for (size_t i = 0; i < CONTESTANTS; i++) {
    Cell *cell = &projection->cells.items[random_below(random, projection->cells.count)];
    if (!best || staleness(cell) < staleness(best))
      best = cell;
  }
  best->visits++;
  return best->state;
}
