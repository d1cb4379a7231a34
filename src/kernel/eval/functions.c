// Functions, records, tuples and sequences.
#include "kernel/eval/node.h"

static Value run_function(Engine *engine, Node *node) {
  const Object *domain = node_set(engine, node->args[0]);
  size_t mark = engine->stack.count;
  Saved saved;
  engine_save(engine, &saved, node->slot);
  for (size_t i = 0; i < domain->count; i++) {
    engine_tick(engine);
    *node->slot = domain->items[i];
    engine_push(engine, node_run(engine, node->args[1]));
  }
  engine_restore(engine, &saved);
  return value_function(engine, domain, mark);
}

// Records and tuples.
static Value run_fields(Engine *engine, Node *node) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    engine_push(engine, node_run(engine, node->args[i]));
  return value_function(engine, node->fields, mark);
}

static _Noreturn void read_outside(Engine *engine, const Node *node, const Object *domain,
                                   Value key) {
  int64_t window = engine->options.window;
  if (window && value_reaches(key, window + 1) && value_reaches(value_of(domain), window))
    engine_fail(engine, FAILURE_BEYOND_WINDOW, node->span,
                "this reads a function over an infinite set past %lld, where the search cuts it",
                (long long)window);
  engine_fail(engine, FAILURE_UNDEFINED, node->span,
              "this reads %s outside the domain, which is %s; guard the read with `\\in DOMAIN`, "
              "or correct the key",
              engine_show(engine, key), engine_show(engine, value_of(domain)));
}

// A constant key, such as a field, is at the same place as last time if the domain is the same.
static Value run_apply_constant(Engine *engine, Node *node) {
  const Object *function = node_function(engine, node->args[0]);
  if (function->domain != node->fields) {
    Value key = node_run(engine, node->args[1]);
    size_t at = value_find(function->domain, key);
    if (at == function->count)
      read_outside(engine, node, function->domain, key);
    node->fields = function->domain;
    node->field = (uint32_t)at;
  }
  return function->items[node->field];
}

static Value run_apply(Engine *engine, Node *node) {
  if (node->args[1]->kind == EXPR_DATUM && node->run == run_apply)
    return (node->run = run_apply_constant)(engine, node);
  const Object *function = node_function(engine, node->args[0]);
  Value key = node_run(engine, node->args[1]);
  size_t at = value_find(function->domain, key);
  if (at == function->count)
    read_outside(engine, node, function->domain, key);
  return function->items[at];
}

static Value run_apply_inline(Engine *engine, Node *node) {
  Value key = node_run(engine, node->args[2]);
  if (!member_test(engine, node->args[0], key))
    engine_fail(engine, FAILURE_UNDEFINED, node->span,
                "this reads %s outside the domain of the function; guard the read, or correct "
                "the key",
                engine_show(engine, key));
  Saved saved;
  engine_save(engine, &saved, node->slot);
  *node->slot = key;
  Value result = node_run(engine, node->args[1]);
  engine_restore(engine, &saved);
  return result;
}

static Value run_except(Engine *engine, Node *node) {
  const Object *function = node_function(engine, node->args[0]);
  size_t at = value_find(function->domain, node_run(engine, node->args[1]));
  if (at == function->count)
    return value_of(function);
  Saved saved;
  engine_save(engine, &saved, node->slot);
  *node->slot = function->items[at];
  Value item = node_run(engine, node->args[2]);
  engine_restore(engine, &saved);
  if (item == function->items[at])
    return value_of(function);
  size_t mark = engine->stack.count;
  engine_push_all(engine, function->items, function->count);
  engine->stack.items[mark + at] = item;
  return value_function(engine, function->domain, mark);
}

static Value run_domain(Engine *engine, Node *node) {
  return value_of(node_function(engine, node->args[0])->domain);
}

static Value run_maps_to(Engine *engine, Node *node) {
  size_t mark = engine->stack.count;
  engine_push(engine, node_run(engine, node->args[0]));
  engine_push(engine, node_run(engine, node->args[1]));
  return value_from_pairs(engine, mark);
}

static Value run_merge(Engine *engine, Node *node) {
  const Object *left = node_function(engine, node->args[0]);
  const Object *right = node_function(engine, node->args[1]);
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < left->count; i++)
    engine_push_all(engine, (Value[]){left->domain->items[i], left->items[i]}, 2);
  for (size_t i = 0; i < right->count; i++)
    if (!value_has(left->domain, right->domain->items[i]))
      engine_push_all(engine, (Value[]){right->domain->items[i], right->items[i]}, 2);
  return value_from_pairs(engine, mark);
}

static const Object *sequence_of(Engine *engine, Node *node) {
  return node_as_sequence(engine, node, node_run(engine, node));
}

static const Object *as_filled_sequence(Engine *engine, const Node *node, Value value) {
  if (!node_as_sequence(engine, node, value)->count)
    node_mismatch(engine, node, value, "a sequence with an item");
  return value_object(value);
}

// TLC lets Len, \o, Tail and SubSeq work on strings too. Beyond ASCII, its count depends on Java.
static size_t length_of(Engine *engine, const Node *node, Value value) {
  if (!value_is(value, KIND_STRING))
    return node_as_sequence(engine, node, value)->count;
  const char *text = value_object(value)->name;
  for (const char *at = text; *at; at++)
    if ((unsigned char)*at > INT8_MAX)
      node_mismatch(engine, node, value, "a sequence, or a string in ASCII");
  return strlen(text);
}

static Value joined_string(Engine *engine, const char *first, size_t length, const char *second) {
  Arena *scratch = arena_new();
  const char *text = arena_printf(scratch, "%.*s%s", (int)length, first, second);
  Value string = value_atom(engine, KIND_STRING, text);
  arena_free(scratch);
  return string;
}

static Value slice(Engine *engine, Value whole, size_t start, size_t length) {
  if (value_is(whole, KIND_STRING))
    return joined_string(engine, value_object(whole)->name + start, length, "");
  size_t mark = engine->stack.count;
  engine_push_all(engine, value_object(whole)->items + start, length);
  return value_tuple(engine, mark);
}

static Value run_length(Engine *engine, Node *node) {
  Value sequence = node_run(engine, node->args[0]);
  return value_integer((int64_t)length_of(engine, node->args[0], sequence));
}

static Value run_head(Engine *engine, Node *node) {
  return as_filled_sequence(engine, node->args[0], node_run(engine, node->args[0]))->items[0];
}

static Value run_tail(Engine *engine, Node *node) {
  Value sequence = node_run(engine, node->args[0]);
  size_t length = length_of(engine, node->args[0], sequence);
  if (!length)
    as_filled_sequence(engine, node->args[0], sequence);
  return slice(engine, sequence, 1, length - 1);
}

static Value run_append(Engine *engine, Node *node) {
  const Object *sequence = sequence_of(engine, node->args[0]);
  size_t mark = engine->stack.count;
  engine_push_all(engine, sequence->items, sequence->count);
  engine_push(engine, node_run(engine, node->args[1]));
  return value_tuple(engine, mark);
}

static Value run_concatenate(Engine *engine, Node *node) {
  Value parts[2] = {node_run(engine, node->args[0]), NO_VALUE};
  parts[1] = node_run(engine, node->args[1]);
  if (value_is(parts[0], KIND_STRING) && value_is(parts[1], KIND_STRING)) {
    const char *first = value_object(parts[0])->name, *second = value_object(parts[1])->name;
    engine_admit(engine, node->span, (double)(strlen(first) + strlen(second)), 1);
    return joined_string(engine, first, strlen(first), second);
  }
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < COUNT_OF(parts); i++) {
    const Object *sequence = node_as_sequence(engine, node->args[i], parts[i]);
    engine_push_all(engine, sequence->items, sequence->count);
  }
  return value_tuple(engine, mark);
}

static Value run_subsequence(Engine *engine, Node *node) {
  Value sequence = node_run(engine, node->args[0]);
  size_t length = length_of(engine, node->args[0], sequence);
  int64_t first = node_number(engine, node->args[1]), last = node_number(engine, node->args[2]);
  if (first > last)
    return slice(engine, sequence, 0, 0);
  if (first < 1 || last > (int64_t)length)
    engine_fail(engine, FAILURE_UNDEFINED, node->span,
                "this SubSeq reads %lld..%lld outside the domain, which is 1..%zu; keep its "
                "bounds within the length",
                (long long)first, (long long)last, length);
  return slice(engine, sequence, (size_t)first - 1, (size_t)(last - first + 1));
}

static Value run_select(Engine *engine, Node *node) {
  const Object *sequence = sequence_of(engine, node->args[0]);
  size_t mark = engine->stack.count;
  Saved saved;
  engine_save(engine, &saved, node->slot);
  for (size_t i = 0; i < sequence->count; i++) {
    engine_tick(engine);
    *node->slot = sequence->items[i];
    if (node_test(engine, node->args[1]))
      engine_push(engine, sequence->items[i]);
  }
  engine_restore(engine, &saved);
  return value_tuple(engine, mark);
}

// By insertion, which gives TLC's result for orders that are not strict or not total.
static Value run_sort(Engine *engine, Node *node) {
  const Object *sequence = sequence_of(engine, node->args[0]);
  size_t mark = engine->stack.count;
  engine_push_all(engine, sequence->items, sequence->count);
  Saved saved[2];
  engine_save(engine, &saved[0], &node->slot[0]);
  engine_save(engine, &saved[1], &node->slot[1]);
  for (size_t i = 1; i < sequence->count; i++) {
    size_t at = mark + i;
    for (node->slot[0] = sequence->items[i]; at > mark; at--) {
      engine_tick(engine);
      node->slot[1] = engine->stack.items[at - 1];
      if (!node_test(engine, node->args[1]))
        break;
      engine->stack.items[at] = node->slot[1];
    }
    engine->stack.items[at] = sequence->items[i];
  }
  engine_restore(engine, &saved[1]);
  engine_restore(engine, &saved[0]);
  return value_tuple(engine, mark);
}

Runner *functions_runner(ExprKind kind) {
  static Runner *const runners[EXPR_OPAQUE + 1] = {
      [EXPR_FUNCTION] = run_function,
      [EXPR_RECORD] = run_fields,
      [EXPR_TUPLE] = run_fields,
      [EXPR_APPLY] = run_apply,
      [NODE_APPLY_INLINE] = run_apply_inline,
      [EXPR_EXCEPT] = run_except,
      [EXPR_DOMAIN] = run_domain,
      [EXPR_MAPS_TO] = run_maps_to,
      [EXPR_MERGE] = run_merge,
      [EXPR_LEN] = run_length,
      [EXPR_HEAD] = run_head,
      [EXPR_TAIL] = run_tail,
      [EXPR_APPEND] = run_append,
      [EXPR_CONCAT] = run_concatenate,
      [EXPR_SUB_SEQ] = run_subsequence,
      [EXPR_SELECT_SEQ] = run_select,
      [EXPR_SORT_SEQ] = run_sort,
  };
  return runners[kind];
}
