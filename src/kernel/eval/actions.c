// Finds the ways to satisfy an action or an initial predicate, left to right, as TLC does: the
// first `x' = e` or `x' \in S` gives x' its value, and everything else is a test.
#include "kernel/eval/node.h"

// What remains to be satisfied after the formula at hand.
typedef struct Rest {
  const struct Rest *then;
  Node *node;             // a conjunction, \A, call or \cdot under way; NULL at the very end
  uint64_t index;         // of its next conjunct or member
  const Members *members; // of \A
  Saved *caller;          // the bindings in force at a call
  Emit *emit;
  void *context;
} Rest;

static bool generate(Engine *engine, Node *node, const Rest *rest);
static bool proceed(Engine *engine, const Rest *rest);

// `slot[1]` is what a replayed trace expects.
static inline bool assign(Engine *engine, Value *slot, Value value) {
  if (slot[1] && !member_agrees(engine, value, slot[1]))
    return false;
  *slot = value;
  vec_push(engine->arena, &engine->assigned, slot);
  return true;
}

static inline bool never_branches(const Node *node) {
  return !node->assigns || node->kind == EXPR_EQ;
}

static inline bool satisfy(Engine *engine, Node *node) {
  if (!node->assigns || *node->slot)
    return node_test(engine, node);
  return assign(engine, node->slot, node_run(engine, node->args[1]));
}

static bool conjoin(Engine *engine, Node *node, size_t index, const Rest *rest) {
  size_t mark = engine->assigned.count;
  bool holds = true, stops = false;
  for (; holds && index < node->count && never_branches(node->args[index]); index++)
    holds = satisfy(engine, node->args[index]);
  if (holds && index == node->count) {
    stops = proceed(engine, rest);
  } else if (holds) {
    engine_check_stack(engine, node->span);
    engine_tick(engine);
    Rest others = {.then = rest, .node = node, .index = index + 1};
    stops = generate(engine, node->args[index], index + 1 < node->count ? &others : rest);
  }
  engine_unassign(engine, mark);
  return stops;
}

static bool for_each(Engine *engine, Node *node, const Members *members, uint64_t index,
                     const Rest *rest) {
  if (index == members->count)
    return proceed(engine, rest);
  engine_check_stack(engine, node->span);
  engine_tick(engine);
  Saved saved;
  engine_save(engine, &saved, node->slot);
  *node->slot = members_at(members, index);
  Rest others = {.then = rest, .node = node, .index = index + 1, .members = members};
  bool stops = generate(engine, node->args[1], &others);
  engine_restore(engine, &saved);
  return stops;
}

static bool for_some(Engine *engine, Node *node, const Rest *rest) {
  Members members = node_candidates(engine, node->args[0]);
  bool stops = false;
  Saved saved;
  engine_save(engine, &saved, node->slot);
  for (uint64_t i = 0; !stops && i < members.count; i++) {
    engine_tick(engine);
    *node->slot = members_at(&members, i);
    stops = *node->slot && generate(engine, node->args[1], rest);
  }
  engine_restore(engine, &saved);
  return stops;
}

// Move[d], where Move[d \in S] is defined as an action.
static bool apply_action(Engine *engine, Node *node, const Rest *rest) {
  Value key = node_run(engine, node->args[2]);
  if (!member_test(engine, node->args[0], key))
    return node_test(engine, node); // fails, and says why
  Saved saved;
  engine_save(engine, &saved, node->slot);
  *node->slot = key;
  bool stops = generate(engine, node->args[1], rest);
  engine_restore(engine, &saved);
  return stops;
}

static bool pick_member(Engine *engine, Node *node, const Rest *rest) {
  Value like = node->slot[1] ? member_like(engine, node->args[1], node->slot[1]) : NO_VALUE;
  Members members = node->slot[1] ? (Members){.items = &like, .count = like != NO_VALUE}
                                  : node_members(engine, node->args[1]);
  size_t mark = engine->assigned.count;
  bool stops = false;
  for (uint64_t i = 0; !stops && i < members.count; i++) {
    engine_tick(engine);
    stops = assign(engine, node->slot, members_at(&members, i)) && proceed(engine, rest);
    engine_unassign(engine, mark);
  }
  return stops;
}

// What follows a recursive call needs the caller's bindings back, and backtracking the callee's.
static bool return_to_caller(Engine *engine, const Rest *rest) {
  Saved *saved = engine->saved;
  if (saved == rest->caller)
    return proceed(engine, rest->then);
  engine_check_stack(engine, rest->node->span);
  Value inner = *saved->slot;
  engine_restore(engine, saved);
  bool stops = return_to_caller(engine, rest);
  engine->saved = saved;
  *saved->slot = inner;
  return stops;
}

static Value generate_body(Engine *engine, Node *body, const void *rest) {
  return value_boolean(generate(engine, body, rest));
}

static bool proceed(Engine *engine, const Rest *rest) {
  if (!rest->node)
    return rest->emit(engine, rest->context);
  switch (rest->node->kind) {
  case EXPR_AND: return conjoin(engine, rest->node, rest->index, rest->then);
  case EXPR_FORALL: return for_each(engine, rest->node, rest->members, rest->index, rest->then);
  case EXPR_CALL: return return_to_caller(engine, rest);
  default: return generate(engine, rest->node->args[1], rest->then);
  }
}

static bool generate_single(Engine *engine, Node *node, const Rest *rest) {
  size_t mark = engine->assigned.count;
  bool stops = satisfy(engine, node) && proceed(engine, rest);
  engine_unassign(engine, mark);
  return stops;
}

static bool generate(Engine *engine, Node *node, const Rest *rest) {
  if (never_branches(node))
    return generate_single(engine, node, rest);
  switch (node->kind) {
  case EXPR_AND: return conjoin(engine, node, 0, rest);
  case EXPR_OR:
    engine_tick(engine);
    for (size_t i = 0; i < node->count; i++)
      if (generate(engine, node->args[i], rest))
        return true;
    return false;
  case NODE_APPLY_INLINE: return apply_action(engine, node, rest);
  case EXPR_EXISTS: return for_some(engine, node, rest);
  case EXPR_FORALL: {
    Members members = node_members(engine, node->args[0]);
    return for_each(engine, node, &members, 0, rest);
  }
  case EXPR_IN:
    return *node->slot ? generate_single(engine, node, rest) : pick_member(engine, node, rest);
  case EXPR_IMPLIES:
    return node_test(engine, node->args[0]) ? generate(engine, node->args[1], rest)
                                            : proceed(engine, rest);
  case EXPR_CALL: {
    Rest back = {.then = rest, .node = node, .caller = engine->saved};
    return control_call(engine, node, generate_body, &back) == VALUE_TRUE;
  }
  case EXPR_COMPOSE: return generate(engine, node->args[0], &(Rest){.then = rest, .node = node});
  default: return generate(engine, control_branch(engine, node), rest);
  }
}

bool actions_generate(Engine *engine, Node *formula, Emit *emit, void *context) {
  return generate(engine, formula, &(Rest){.emit = emit, .context = context});
}

static bool stop_at_first(Engine *engine, void *context) {
  (void)engine, (void)context;
  return true;
}

static Value run_enabled(Engine *engine, Node *node) {
  return value_boolean(actions_generate(engine, node->args[0], stop_at_first, NULL));
}

static Value run_composition(Engine *engine, Node *node) {
  return value_boolean(actions_generate(engine, node, stop_at_first, NULL));
}

Runner *actions_runner(ExprKind kind) {
  return kind == EXPR_ENABLED ? run_enabled : kind == EXPR_COMPOSE ? run_composition : NULL;
}
