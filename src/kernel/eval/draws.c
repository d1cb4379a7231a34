// RandomElement and its kin.
#include "kernel/eval/node.h"

// Draws depend only on the seed and the set's size, so that evaluation stays a function.
static Random draws_for(const Engine *engine, const Object *set) {
  return (Random){hash_combine(engine->seed, set->count)};
}

// NULL unless the set is too large to list, and has plenty more than the members wanted.
static const Object *draw_from_stream(Engine *engine, Node *set, int64_t wanted) {
  Members members = {0};
  if (node_bare(set)->kind == EXPR_RANGE)
    members = node_members(engine, set);
  else
    members.stream = stream_open(engine, set, &members.count);
  uint64_t count = members.count;
  if (engine->options.window || count <= MAX_MEMBERS / 2 || wanted < 0 ||
      (uint64_t)wanted > count / 2)
    return NULL;
  engine_admit(engine, set->span, (double)wanted, 1);
  Random random = {hash_combine(engine->seed, count)};
  size_t mark = engine->stack.count;
  for (;;) {
    while (engine->stack.count - mark < (size_t)wanted)
      engine_push(engine, members_draw(&members, &random));
    const Object *drawn = value_object(value_set(engine, mark));
    if (drawn->count == wanted)
      return drawn;
    engine_push_all(engine, drawn->items, drawn->count);
  }
}

static Value run_random_element(Engine *engine, Node *node) {
  const Object *drawn = draw_from_stream(engine, node->args[0], 1);
  if (drawn)
    return drawn->items[0];
  const Object *set = node_set(engine, node->args[0]);
  if (!set->count)
    node_mismatch(engine, node->args[0], value_of(set), "a set with a member");
  Random random = draws_for(engine, set);
  return set->items[random_below(&random, set->count)];
}

static Value run_random_subset(Engine *engine, Node *node) {
  int64_t missing = node_number(engine, node->args[0]);
  const Object *drawn = draw_from_stream(engine, node->args[1], missing);
  if (drawn)
    return value_of(drawn);
  const Object *set = node_set(engine, node->args[1]);
  Random random = draws_for(engine, set);
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < set->count; i++)
    if ((int64_t)random_below(&random, set->count - i) < missing) {
      engine_push(engine, set->items[i]);
      missing--;
    }
  return value_sorted_set(engine, mark);
}

static Value run_random_subsets(Engine *engine, Node *node) {
  int64_t count = node_number(engine, node->args[0]), size = node_number(engine, node->args[1]);
  const Object *set = node_set(engine, node->args[2]);
  engine_admit(engine, node->span, (double)count, set->count);
  Random random = draws_for(engine, set);
  size_t mark = engine->stack.count;
  for (int64_t drawn = 0; drawn < count; drawn++) {
    size_t start = engine->stack.count;
    for (size_t i = 0; i < set->count; i++)
      if ((int64_t)random_below(&random, set->count) < size)
        engine_push(engine, set->items[i]);
    engine_push(engine, value_sorted_set(engine, start));
  }
  return value_set(engine, mark);
}

Runner *draws_runner(ExprKind kind) {
  switch (kind) {
  case EXPR_RANDOM_ELEMENT: return run_random_element;
  case EXPR_RANDOM_SUBSET: return run_random_subset;
  case EXPR_RANDOM_SUBSETS: return run_random_subsets;
  default: return NULL;
  }
}
