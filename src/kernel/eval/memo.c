// Remembers a node's values by the slots that it reads. This one device folds constants, caches
// LETs and arguments, hoists work out of loops, and shares it between states that agree in part.
#include <assert.h>

#include "kernel/eval/node.h"

enum {
  MIN_TRIAL = 32,      // misses before a table's size is reconsidered
  FREE_ENTRIES = 1024, // a table grows this far without proving itself
  MAX_ENTRIES = 1 << 16,
  MAX_BYTES = 24 << 20, // of all of an engine's tables
  FAR_LOOKUP_COST = 40,
  GROWTH = 4
};

// A cache in which a new entry replaces the old. An entry is the slots' values, the member that
// was tested (or NO_VALUE), and the result.
struct Memo {
  Value *entries;
  size_t mask, hits, misses;
  bool is_on_heap, is_settled, is_repeatable;
};

static uint64_t outline_of_reads(const Node *node, Value member) {
  uint64_t index = member ? value_outline(member) : 0;
  for (size_t i = 0; i < node->read_count; i++)
    index = (index ^ (*node->reads[i] ? value_outline(*node->reads[i]) : 0)) * 0x9e3779b97f4a7c15U +
            (index >> 32);
  return index;
}

// `count` is the node's number of reads. As a constant, it lets the compiler unroll these loops.
static inline Value *entry_for(const Node *node, Value member, size_t count) {
  uint64_t index = member;
  if (node->memo->is_repeatable)
    index = outline_of_reads(node, member);
  else
    for (size_t i = 0; i < count; i++)
      index = (index ^ *node->reads[i]) * 0x9e3779b97f4a7c15U + (index >> 32);
  index = index * 0x9e3779b97f4a7c15U >> 40;
  return node->memo->entries + (index & node->memo->mask) * (count + 2U);
}

__attribute__((always_inline)) static inline Value recall(const Node *node, Value member,
                                                          size_t count) {
  const Value *entry = entry_for(node, member, count);
  for (size_t i = 0; i < count; i++)
    if (entry[i] != *node->reads[i])
      return NO_VALUE;
  if (entry[count] != member)
    return NO_VALUE;
  node->memo->hits++;
  return entry[count + 1];
}

static void release_entries(void *resource) {
  free(((Memo *)resource)->entries);
}

static void resize(Engine *engine, Memo *memo, size_t entry_bytes, size_t count) {
  if (memo->is_on_heap) {
    engine->memo_bytes -= (memo->mask + 1) * entry_bytes;
    free(memo->entries);
  } else {
    arena_defer(engine->arena, release_entries, memo);
  }
  engine->memo_bytes += count * entry_bytes;
  memo->entries = heap_zeroed(count * entry_bytes);
  memo->mask = count - 1;
  memo->is_on_heap = true;
}

// Grows a table that misses, and gives up on one that growing has not helped.
static void reconsider(Engine *engine, const Node *node) {
  Memo *memo = node->memo;
  size_t count = memo->mask + 1, entry_bytes = (node->read_count + 2U) * sizeof(Value);
  bool has_room =
      count < MAX_ENTRIES && engine->memo_bytes + GROWTH * count * entry_bytes <= MAX_BYTES;
  // A large table misses the processor's cache, which only a costly node makes up for.
  size_t saved = memo->hits * node->args[0]->cost, lookups = memo->hits + memo->misses;
  bool is_useless =
      count >= FREE_ENTRIES && (memo->hits < memo->misses / 4 ||
                                (count > FREE_ENTRIES && saved < lookups * FAR_LOOKUP_COST));
  bool is_good = count >= FREE_ENTRIES && memo->hits > memo->misses * 16;
  if (is_useless)
    resize(engine, memo, entry_bytes, memo->hits < memo->misses / 4 ? 1 : FREE_ENTRIES / GROWTH);
  else if (has_room && !is_good)
    resize(engine, memo, entry_bytes, GROWTH * count);
  memo->is_settled = is_useless;
  memo->hits = memo->misses = 0;
}

__attribute__((always_inline)) static inline Value
remember(Engine *engine, const Node *node, Value member, Value result, size_t count) {
  Memo *memo = node->memo;
  engine_tick(engine);
  if (!memo->is_settled && ++memo->misses > 2 * memo->mask + MIN_TRIAL)
    reconsider(engine, node);
  Value *entry = entry_for(node, member, count);
  for (size_t i = 0; i < count; i++)
    entry[i] = *node->reads[i];
  entry[count] = member;
  return entry[count + 1] = result;
}

__attribute__((always_inline)) static inline Value recall_or_run(Engine *engine, Node *node,
                                                                 size_t count) {
  Value value = recall(node, NO_VALUE, count);
  return value ? value : remember(engine, node, NO_VALUE, node_run(engine, node->args[0]), count);
}

static Value run_memo(Engine *engine, Node *node) {
  return recall_or_run(engine, node, node->read_count);
}

static Value run_memo_of_one(Engine *engine, Node *node) {
  return recall_or_run(engine, node, 1);
}

static Value run_memo_of_two(Engine *engine, Node *node) {
  return recall_or_run(engine, node, 2);
}

static Value run_memo_of_three(Engine *engine, Node *node) {
  return recall_or_run(engine, node, 3);
}

static Value run_constant(Engine *engine, Node *node) {
  return node->value = node_run(engine, node->args[0]);
}

bool memo_contains(Engine *engine, Node *memo, Value member) {
  if (!value_is_object(member) && memo->args[0]->kind != EXPR_FILTER)
    return member_test(engine, memo->args[0], member);
  Value answer =
      memo->read_count ? recall(memo, member, memo->read_count) : recall(memo, member, 0);
  if (!answer)
    answer = remember(engine, memo, member,
                      value_boolean(member_test(engine, memo->args[0], member)), memo->read_count);
  return answer == VALUE_TRUE;
}

Node *memo_wrap(Engine *engine, Node *node) {
  assert(!node->reads_many && !node->assigns);
  Node *memo = node_new(engine, NODE_MEMO, node->span, 1);
  Node **args = memo->args;
  *memo = *node;
  memo->kind = NODE_MEMO;
  memo->cell = &memo->value;
  memo->slot = NULL;
  memo->args = args;
  memo->args[0] = node;
  memo->count = 1;
  static Runner *const BY_READS[] = {run_constant, run_memo_of_one, run_memo_of_two,
                                     run_memo_of_three};
  memo->run = node->read_count < COUNT_OF(BY_READS) ? BY_READS[node->read_count] : run_memo;
  memo->cost = node->read_count ? 4U + node->read_count + node->cost / 8 : 0;
  memo->memo = arena_alloc(engine->arena, sizeof(Memo) + (node->read_count + 2U) * sizeof(Value));
  memo->memo->entries = (Value *)(memo->memo + 1);
  memo->memo->is_repeatable = engine->is_repeatable;
  return memo;
}
