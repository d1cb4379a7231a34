// Finds the ways to satisfy an action or an initial predicate, left to right, as TLC does: the
// first `x' = e` or `x' \in S` gives x' its value, and everything else is a test.
#include "eval/node.h"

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

static bool generate(Machine *machine, Node *node, const Rest *rest);
static bool proceed(Machine *machine, const Rest *rest);

// `slot[1]` is what a replayed trace expects.
static inline bool assign(Machine *machine, Value *slot, Value value) {
  if (slot[1] && !member_agrees(machine, value, slot[1]))
    return false;
  *slot = value;
  vec_push(machine->arena, &machine->assigned, slot);
  return true;
}

static inline bool never_branches(const Node *node) {
  return !node->assigns || node->kind == EXPR_EQ;
}

static inline bool satisfy(Machine *machine, Node *node) {
  if (!node->assigns || *node->slot)
    return node_test(machine, node);
  return assign(machine, node->slot, node_run(machine, node->args[1]));
}

static bool conjoin(Machine *machine, Node *node, size_t index, const Rest *rest) {
  size_t mark = machine->assigned.count;
  bool holds = true, stops = false;
  for (; holds && index < node->count && never_branches(node->args[index]); index++)
    holds = satisfy(machine, node->args[index]);
  if (holds && index == node->count) {
    stops = proceed(machine, rest);
  } else if (holds) {
    machine_check_stack(machine, node->span);
    Rest others = {.then = rest, .node = node, .index = index + 1};
    stops = generate(machine, node->args[index], index + 1 < node->count ? &others : rest);
  }
  machine_unassign(machine, mark);
  return stops;
}

static bool for_each(Machine *machine, Node *node, const Members *members, uint64_t index,
                     const Rest *rest) {
  if (index == members->count)
    return proceed(machine, rest);
  machine_check_stack(machine, node->span);
  machine_tick(machine);
  Saved saved;
  machine_save(machine, &saved, node->slot);
  *node->slot = members_at(members, index);
  Rest others = {.then = rest, .node = node, .index = index + 1, .members = members};
  bool stops = generate(machine, node->args[1], &others);
  machine_restore(machine, &saved);
  return stops;
}

static bool for_some(Machine *machine, Node *node, const Rest *rest) {
  Members members = node_members(machine, node->args[0]);
  bool stops = false;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (uint64_t i = 0; !stops && i < members.count; i++) {
    machine_tick(machine);
    *node->slot = members_at(&members, i);
    stops = generate(machine, node->args[1], rest);
  }
  machine_restore(machine, &saved);
  return stops;
}

static bool pick_member(Machine *machine, Node *node, const Rest *rest) {
  Value like = node->slot[1] ? member_like(machine, node->args[1], node->slot[1]) : NO_VALUE;
  Members members =
      node->slot[1] ? (Members){&like, 0, like != NO_VALUE} : node_members(machine, node->args[1]);
  size_t mark = machine->assigned.count;
  bool stops = false;
  for (uint64_t i = 0; !stops && i < members.count; i++) {
    machine_tick(machine);
    stops = assign(machine, node->slot, members_at(&members, i)) && proceed(machine, rest);
    machine_unassign(machine, mark);
  }
  return stops;
}

// What follows a recursive call needs the caller's bindings back, and backtracking the callee's.
static bool return_to_caller(Machine *machine, const Rest *rest) {
  Saved *saved = machine->saved;
  if (saved == rest->caller)
    return proceed(machine, rest->then);
  machine_check_stack(machine, rest->node->span);
  Value inner = *saved->slot;
  machine_restore(machine, saved);
  bool stops = return_to_caller(machine, rest);
  machine->saved = saved;
  *saved->slot = inner;
  return stops;
}

static Value generate_body(Machine *machine, Node *body, const void *rest) {
  return value_boolean(generate(machine, body, rest));
}

static bool proceed(Machine *machine, const Rest *rest) {
  if (!rest->node)
    return rest->emit(machine, rest->context);
  switch (rest->node->kind) {
  case EXPR_AND: return conjoin(machine, rest->node, rest->index, rest->then);
  case EXPR_FORALL: return for_each(machine, rest->node, rest->members, rest->index, rest->then);
  case EXPR_CALL: return return_to_caller(machine, rest);
  default: return generate(machine, rest->node->args[1], rest->then);
  }
}

static bool generate_single(Machine *machine, Node *node, const Rest *rest) {
  size_t mark = machine->assigned.count;
  bool stops = satisfy(machine, node) && proceed(machine, rest);
  machine_unassign(machine, mark);
  return stops;
}

static bool generate(Machine *machine, Node *node, const Rest *rest) {
  if (never_branches(node))
    return generate_single(machine, node, rest);
  switch (node->kind) {
  case EXPR_AND: return conjoin(machine, node, 0, rest);
  case EXPR_OR:
    machine_tick(machine);
    for (size_t i = 0; i < node->count; i++)
      if (generate(machine, node->args[i], rest))
        return true;
    return false;
  case EXPR_EXISTS: return for_some(machine, node, rest);
  case EXPR_FORALL: {
    Members members = node_members(machine, node->args[0]);
    return for_each(machine, node, &members, 0, rest);
  }
  case EXPR_IN:
    return *node->slot ? generate_single(machine, node, rest) : pick_member(machine, node, rest);
  case EXPR_IMPLIES:
    return node_test(machine, node->args[0]) ? generate(machine, node->args[1], rest)
                                             : proceed(machine, rest);
  case EXPR_CALL: {
    Rest back = {.then = rest, .node = node, .caller = machine->saved};
    return control_call(machine, node, generate_body, &back) == VALUE_TRUE;
  }
  case EXPR_COMPOSE: return generate(machine, node->args[0], &(Rest){.then = rest, .node = node});
  default: return generate(machine, control_branch(machine, node), rest);
  }
}

bool actions_generate(Machine *machine, Node *formula, Emit *emit, void *context) {
  return generate(machine, formula, &(Rest){.emit = emit, .context = context});
}

static bool stop_at_first(Machine *machine, void *context) {
  (void)machine, (void)context;
  return true;
}

static Value run_enabled(Machine *machine, Node *node) {
  return value_boolean(actions_generate(machine, node->args[0], stop_at_first, NULL));
}

static Value run_composition(Machine *machine, Node *node) {
  return value_boolean(actions_generate(machine, node, stop_at_first, NULL));
}

Runner *actions_runner(ExprKind kind) {
  return kind == EXPR_ENABLED ? run_enabled : kind == EXPR_COMPOSE ? run_composition : NULL;
}
