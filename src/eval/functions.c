// Functions, records, tuples and sequences.
#include "eval/node.h"

static Value run_function(Machine *machine, Node *node) {
  const Object *domain = node_set(machine, node->args[0]);
  size_t mark = machine->stack.count;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (size_t i = 0; i < domain->count; i++) {
    machine_tick(machine);
    *node->slot = domain->items[i];
    machine_push(machine, node_run(machine, node->args[1]));
  }
  machine_restore(machine, &saved);
  return value_function(machine, domain, mark);
}

// Records and tuples.
static Value run_fields(Machine *machine, Node *node) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    machine_push(machine, node_run(machine, node->args[i]));
  return value_function(machine, node->fields, mark);
}

static _Noreturn void read_outside(Machine *machine, const Node *node, const Object *domain,
                                   Value key) {
  int64_t window = machine->options.window;
  bool is_cut = window && value_reaches(key, window + 1) && value_reaches(value_of(domain), window);
  machine_fail(machine, is_cut ? FAILURE_BEYOND_WINDOW : FAILURE_UNDEFINED, node->span,
               "this reads %s outside the domain, which is %s; guard the read with `\\in DOMAIN`, "
               "or correct the key",
               machine_show(machine, key), machine_show(machine, value_of(domain)));
}

static Value run_apply(Machine *machine, Node *node) {
  const Object *function = node_function(machine, node->args[0]);
  Value key = node_run(machine, node->args[1]);
  size_t at = value_find(function->domain, key);
  if (at == function->count)
    read_outside(machine, node, function->domain, key);
  return function->items[at];
}

static Value run_apply_inline(Machine *machine, Node *node) {
  Value key = node_run(machine, node->args[2]);
  if (!member_test(machine, node->args[0], key))
    machine_fail(machine, FAILURE_UNDEFINED, node->span,
                 "this reads %s outside the domain of the function; guard the read, or correct "
                 "the key",
                 machine_show(machine, key));
  Saved saved;
  machine_save(machine, &saved, node->slot);
  *node->slot = key;
  Value result = node_run(machine, node->args[1]);
  machine_restore(machine, &saved);
  return result;
}

static Value run_except(Machine *machine, Node *node) {
  const Object *function = node_function(machine, node->args[0]);
  size_t at = value_find(function->domain, node_run(machine, node->args[1]));
  if (at == function->count)
    return value_of(function);
  Saved saved;
  machine_save(machine, &saved, node->slot);
  *node->slot = function->items[at];
  Value item = node_run(machine, node->args[2]);
  machine_restore(machine, &saved);
  if (item == function->items[at])
    return value_of(function);
  size_t mark = machine->stack.count;
  machine_push_all(machine, function->items, function->count);
  machine->stack.items[mark + at] = item;
  return value_function(machine, function->domain, mark);
}

static Value run_domain(Machine *machine, Node *node) {
  return value_of(node_function(machine, node->args[0])->domain);
}

static Value run_maps_to(Machine *machine, Node *node) {
  size_t mark = machine->stack.count;
  machine_push(machine, node_run(machine, node->args[0]));
  machine_push(machine, node_run(machine, node->args[1]));
  return value_from_pairs(machine, mark);
}

static Value run_merge(Machine *machine, Node *node) {
  const Object *left = node_function(machine, node->args[0]);
  const Object *right = node_function(machine, node->args[1]);
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < left->count; i++)
    machine_push_all(machine, (Value[]){left->domain->items[i], left->items[i]}, 2);
  for (size_t i = 0; i < right->count; i++)
    if (!value_has(left->domain, right->domain->items[i]))
      machine_push_all(machine, (Value[]){right->domain->items[i], right->items[i]}, 2);
  return value_from_pairs(machine, mark);
}

static const Object *as_sequence(Machine *machine, const Node *node, Value value) {
  if (!value_is_sequence(value))
    node_mismatch(machine, node, value, "a sequence");
  return value_object(value);
}

static const Object *sequence_of(Machine *machine, Node *node) {
  return as_sequence(machine, node, node_run(machine, node));
}

static const Object *as_filled_sequence(Machine *machine, const Node *node, Value value) {
  if (!as_sequence(machine, node, value)->count)
    node_mismatch(machine, node, value, "a sequence with an item");
  return value_object(value);
}

// TLC lets Len, \o, Tail and SubSeq work on strings too.
static size_t length_of(Machine *machine, const Node *node, Value value) {
  return value_is(value, KIND_STRING) ? strlen(value_object(value)->name)
                                      : as_sequence(machine, node, value)->count;
}

static Value joined_string(Machine *machine, const char *first, size_t length, const char *second) {
  Arena *scratch = arena_new();
  const char *text = arena_printf(scratch, "%.*s%s", (int)length, first, second);
  Value string = value_atom(machine, KIND_STRING, text);
  arena_free(scratch);
  return string;
}

static Value slice(Machine *machine, Value whole, size_t start, size_t length) {
  if (value_is(whole, KIND_STRING))
    return joined_string(machine, value_object(whole)->name + start, length, "");
  size_t mark = machine->stack.count;
  machine_push_all(machine, value_object(whole)->items + start, length);
  return value_tuple(machine, mark);
}

static Value run_length(Machine *machine, Node *node) {
  Value sequence = node_run(machine, node->args[0]);
  return value_integer((int64_t)length_of(machine, node->args[0], sequence));
}

static Value run_head(Machine *machine, Node *node) {
  return as_filled_sequence(machine, node->args[0], node_run(machine, node->args[0]))->items[0];
}

static Value run_tail(Machine *machine, Node *node) {
  Value sequence = node_run(machine, node->args[0]);
  size_t length = length_of(machine, node->args[0], sequence);
  if (!length)
    as_filled_sequence(machine, node->args[0], sequence);
  return slice(machine, sequence, 1, length - 1);
}

static Value run_append(Machine *machine, Node *node) {
  const Object *sequence = sequence_of(machine, node->args[0]);
  size_t mark = machine->stack.count;
  machine_push_all(machine, sequence->items, sequence->count);
  machine_push(machine, node_run(machine, node->args[1]));
  return value_tuple(machine, mark);
}

static Value run_concatenate(Machine *machine, Node *node) {
  Value parts[2] = {node_run(machine, node->args[0]), NO_VALUE};
  parts[1] = node_run(machine, node->args[1]);
  if (value_is(parts[0], KIND_STRING) && value_is(parts[1], KIND_STRING)) {
    const char *first = value_object(parts[0])->name, *second = value_object(parts[1])->name;
    machine_admit(machine, node->span, (double)(strlen(first) + strlen(second)), 1);
    return joined_string(machine, first, strlen(first), second);
  }
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < COUNT_OF(parts); i++) {
    const Object *sequence = as_sequence(machine, node->args[i], parts[i]);
    machine_push_all(machine, sequence->items, sequence->count);
  }
  return value_tuple(machine, mark);
}

static Value run_subsequence(Machine *machine, Node *node) {
  Value sequence = node_run(machine, node->args[0]);
  size_t length = length_of(machine, node->args[0], sequence);
  int64_t first = node_number(machine, node->args[1]), last = node_number(machine, node->args[2]);
  if (first > last)
    return slice(machine, sequence, 0, 0);
  if (first < 1 || last > (int64_t)length)
    machine_fail(machine, FAILURE_UNDEFINED, node->span,
                 "this SubSeq reads %lld..%lld outside the domain, which is 1..%zu; keep its "
                 "bounds within the length",
                 (long long)first, (long long)last, length);
  return slice(machine, sequence, (size_t)first - 1, (size_t)(last - first + 1));
}

static Value run_select(Machine *machine, Node *node) {
  const Object *sequence = sequence_of(machine, node->args[0]);
  size_t mark = machine->stack.count;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (size_t i = 0; i < sequence->count; i++) {
    machine_tick(machine);
    *node->slot = sequence->items[i];
    if (node_test(machine, node->args[1]))
      machine_push(machine, sequence->items[i]);
  }
  machine_restore(machine, &saved);
  return value_tuple(machine, mark);
}

// By insertion, which gives TLC's result for orders that are not strict or not total.
static Value run_sort(Machine *machine, Node *node) {
  const Object *sequence = sequence_of(machine, node->args[0]);
  size_t mark = machine->stack.count;
  machine_push_all(machine, sequence->items, sequence->count);
  Saved saved[2];
  machine_save(machine, &saved[0], &node->slot[0]);
  machine_save(machine, &saved[1], &node->slot[1]);
  for (size_t i = 1; i < sequence->count; i++) {
    size_t at = mark + i;
    for (node->slot[0] = sequence->items[i]; at > mark; at--) {
      machine_tick(machine);
      node->slot[1] = machine->stack.items[at - 1];
      if (!node_test(machine, node->args[1]))
        break;
      machine->stack.items[at] = node->slot[1];
    }
    machine->stack.items[at] = sequence->items[i];
  }
  machine_restore(machine, &saved[1]);
  machine_restore(machine, &saved[0]);
  return value_tuple(machine, mark);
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
