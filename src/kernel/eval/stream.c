// Sets that are built from parts: their sizes, and their members one at a time, in TLC's order.
#include "kernel/eval/node.h"

struct Stream {
  Engine *engine;
  const Object *domain; // the keys of its functions, or the set whose subsets it has
  Node *sieve;          // or NULL: it gives only the members of this set
  Members *choices;     // beside the keys; NULL for subsets
};

static int64_t capped_product(int64_t left, int64_t right) {
  return left && right > LARGEST_INTEGER / left ? LARGEST_INTEGER : left * right;
}

static int64_t capped_power(int64_t base, int64_t exponent) {
  int64_t power = 1;
  for (int64_t i = 0; i < exponent && i < 64; i++)
    power = capped_product(power, base);
  return power;
}

int64_t stream_size(Engine *engine, Node *set) {
  Node *bare = node_bare(set);
  int64_t size = 1;
  switch (bare->kind) {
  case EXPR_POWERSET: return capped_power(2, stream_size(engine, bare->args[0]));
  case EXPR_FUNCTION_SET:
    size = stream_size(engine, bare->args[0]);
    return capped_power(stream_size(engine, bare->args[1]), size);
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT:
    for (size_t i = 0; i < bare->count; i++)
      size = capped_product(size, stream_size(engine, bare->args[i]));
    return size;
  default: return capped_product(1, (int64_t)node_members(engine, set).count);
  }
}

static bool is_built_from_parts(const Node *bare) {
  return bare->kind == EXPR_POWERSET || bare->kind == EXPR_FUNCTION_SET ||
         bare->kind == EXPR_RECORD_SET || bare->kind == EXPR_PRODUCT;
}

static Members members_of_part(Engine *engine, Node *part) {
  Members members = {0};
  members.stream = stream_open(engine, part, &members.count);
  return members.stream ? members : node_members(engine, part);
}

const Stream *stream_open(Engine *engine, Node *set, uint64_t *count) {
  Node *bare = node_bare(set);
  if (!is_built_from_parts(bare) || bare->is_infinite)
    return NULL;
  *count = (uint64_t)stream_size(engine, set);
  if (*count <= MAX_MEMBERS / 2)
    return NULL;
  bool has_fields = bare->kind == EXPR_RECORD_SET || bare->kind == EXPR_PRODUCT;
  Stream *stream = NEW(engine->arena, Stream);
  stream->engine = engine;
  stream->domain = has_fields ? bare->fields : node_set(engine, bare->args[0]);
  if (bare->kind == EXPR_POWERSET)
    return stream;
  stream->choices = NEW_ARRAY(engine->arena, Members, stream->domain->count);
  for (size_t i = 0; i < stream->domain->count; i++)
    stream->choices[i] = has_fields || !i ? members_of_part(engine, bare->args[has_fields ? i : 1])
                                          : stream->choices[0];
  return stream;
}

// No search gets far enough into a stream for this to overflow.
static uint64_t binomial(uint64_t from, uint64_t chosen) {
  uint64_t ways = chosen <= from;
  for (uint64_t i = 0; ways && i < chosen; i++)
    ways = ways * (from - i) / (i + 1);
  return ways;
}

// Smaller subsets come first, and those of one size in the order of their members.
static Value subset_at(Engine *engine, const Object *set, uint64_t index) {
  size_t missing = 0, mark = engine->stack.count;
  for (; index >= binomial(set->count, missing); missing++)
    index -= binomial(set->count, missing);
  uint64_t ways = binomial(set->count, missing);
  for (size_t i = 0; missing; i++) {
    uint64_t with_it = ways * missing / (set->count - i);
    if (index < with_it) {
      engine_push(engine, set->items[i]);
      ways = with_it;
      missing--;
    } else {
      index -= with_it;
      ways -= with_it;
    }
  }
  return value_sorted_set(engine, mark);
}

static Value built_at(const Stream *stream, uint64_t index) {
  Engine *engine = stream->engine;
  if (!stream->choices)
    return subset_at(engine, stream->domain, index);
  size_t mark = engine->stack.count;
  engine_push_all(engine, stream->domain->items, stream->domain->count);
  for (size_t i = stream->domain->count; i-- > 0;) {
    Value item = members_at(&stream->choices[i], index % stream->choices[i].count);
    engine->stack.items[mark + i] = item;
    index /= stream->choices[i].count;
  }
  return value_function(engine, stream->domain, mark);
}

Value stream_at(const Stream *stream, uint64_t index) {
  Value member = built_at(stream, index);
  return !stream->sieve || member_test(stream->engine, stream->sieve, member) ? member : NO_VALUE;
}

// A filter by size is better listed.
Members stream_candidates(Engine *engine, Node *set) {
  Node *whole = set;
  while (node_bare(whole)->kind == EXPR_SET_MINUS ||
         (node_bare(whole)->kind == EXPR_FILTER && !sets_required_size(node_bare(whole))))
    whole = node_bare(whole)->args[0];
  Members members = {0};
  Stream *stream = whole == set ? NULL : (Stream *)stream_open(engine, whole, &members.count);
  if (!stream || members.count >= LARGEST_INTEGER)
    return node_members(engine, set);
  stream->sieve = node_bare(set);
  members.stream = stream;
  return members;
}

Value members_draw(const Members *members, Random *random) {
  const Stream *stream = members->stream;
  if (!stream)
    return members_at(members, random_word(random) % members->count);
  Engine *engine = stream->engine;
  size_t mark = engine->stack.count;
  engine_tick(engine);
  for (size_t i = 0; i < stream->domain->count; i++)
    if (stream->choices)
      engine_push(engine, members_draw(&stream->choices[i], random));
    else if (random_below(random, 2))
      engine_push(engine, stream->domain->items[i]);
  return stream->choices ? value_function(engine, stream->domain, mark)
                         : value_sorted_set(engine, mark);
}
