// The built-in definitions that are computed directly, as TLC computes them in Java.
#include "kernel/eval/node.h"

// The node has [what is folded, the operator's body, the start], and two slots for the operator.
static Value fold(Engine *engine, Node *node, const Members *items, size_t item_slot) {
  Value so_far = node_run(engine, node->args[2]);
  Saved saved[2];
  engine_save(engine, &saved[0], &node->slot[0]);
  engine_save(engine, &saved[1], &node->slot[1]);
  for (uint64_t i = 0; i < items->count; i++) {
    engine_tick(engine);
    node->slot[item_slot] = members_at(items, i);
    node->slot[1 - item_slot] = so_far;
    so_far = node_run(engine, node->args[1]);
  }
  engine_restore(engine, &saved[1]);
  engine_restore(engine, &saved[0]);
  return so_far;
}

static Value run_fold_set(Engine *engine, Node *node) {
  if (engine->options.window && node->args[0]->is_infinite)
    engine_fail(engine, FAILURE_BEYOND_WINDOW, node->span,
                "cannot fold a set that may be infinite; use a finite set here");
  Members members = node_members(engine, node->args[0]);
  return fold(engine, node, &members, 0);
}

static Value run_fold_left(Engine *engine, Node *node) {
  const Object *sequence = node_as_sequence(engine, node->args[0], node_run(engine, node->args[0]));
  return fold(engine, node, &(Members){.items = sequence->items, .count = sequence->count}, 1);
}

static Value run_set_to_sequence(Engine *engine, Node *node) {
  const Object *set = node_set(engine, node->args[0]);
  size_t mark = engine->stack.count;
  engine_push_all(engine, set->items, set->count);
  return value_tuple(engine, mark);
}

static Value run_is_prefix(Engine *engine, Node *node) {
  Value part = node_run(engine, node->args[0]), whole = node_run(engine, node->args[1]);
  if (value_is(part, KIND_STRING) && value_is(whole, KIND_STRING)) {
    const char *start = value_object(part)->name;
    return value_boolean(strncmp(start, value_object(whole)->name, strlen(start)) == 0);
  }
  const Object *start = node_as_sequence(engine, node->args[0], part);
  const Object *sequence = node_as_sequence(engine, node->args[1], whole);
  return value_boolean(start->count <= sequence->count &&
                       memcmp(start->items, sequence->items, start->count * sizeof(Value)) == 0);
}

static Value run_model_value(Engine *engine, Node *node) {
  Value name = node_run(engine, node->args[0]);
  if (!value_is(name, KIND_STRING))
    node_mismatch(engine, node->args[0], name, "a string");
  return value_atom(engine, KIND_MODEL_VALUE, value_object(name)->name);
}

static Value run_to_json(Engine *engine, Node *node) {
  return value_to_json(engine, node, node_run(engine, node->args[0]), (Intrinsic)node->field);
}

Runner *intrinsic_runner(Intrinsic intrinsic) {
  switch (intrinsic) {
  case INTRINSIC_FOLD_SET: return run_fold_set;
  case INTRINSIC_FOLD_LEFT: return run_fold_left;
  case INTRINSIC_SET_TO_SEQ: return run_set_to_sequence;
  case INTRINSIC_IS_PREFIX: return run_is_prefix;
  case INTRINSIC_MODEL_VALUE: return run_model_value;
  case INTRINSIC_TO_JSON:
  case INTRINSIC_TO_JSON_ARRAY:
  case INTRINSIC_TO_JSON_OBJECT: return run_to_json;
  default: return NULL;
  }
}
