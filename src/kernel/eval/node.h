// Compiled expressions. Every name has become a slot, and a node's value depends on nothing but
// the slots that it reads, so it may be remembered by their values. A node belongs to one engine.
#pragma once

#include "base/random.h"
#include "kernel/eval/engine.h"

// A node keeps its expression's kind. These kinds of expression compile away, and are reused.
#define NODE_MEMO EXPR_LET            // [part]: remembers its values
#define NODE_APPLY_INLINE EXPR_LAMBDA // [domain, body, key]: [x \in domain |-> body][key]
#define NODE_FAULT EXPR_OPAQUE        // fails with `text` when it is reached
#define NODE_EPOCH EXPR_CONSTANT      // a number that was never used before

enum {
  MAX_READS = 32
};

typedef struct Node Node;
typedef VEC(Node *) NodeList;
typedef VEC(Value *) SlotList;
typedef Value Runner(Engine *engine, Node *node);

// The slots of one state's variables, made on demand. Each is followed by a second word: the value
// that a replayed trace expects there, if any.
typedef struct {
  Table by_variable;
  SlotList slots;
  Value level;      // a slot: the number of states up to this one, where that is known
  bool is_starting; // the initial predicate is being compiled for it
} Bank;

// A definition that is called rather than compiled in place. Its arguments are passed by value.
typedef struct {
  const char *name;
  Node *body;
  Value *slots;       // one for each parameter, and then the epoch
  Failure **deferred; // why an argument has no value, raised only if the body uses it
  size_t arity;
} Routine;

typedef struct Memo Memo;

struct Node {
  Value *cell;            // holds the value, or NO_VALUE if `run` must compute it
  Runner *run, *unpolled; // a costly node's first polls the budget, and then calls its second
  Node **args;
  Value *slot; // the one that it binds (SortSeq binds two) or may assign
  Value value;
  ExprKind kind;
  uint32_t count;
  union {
    Memo *memo;
    Routine *routine;
    const Object *fields; // of a record or a set of records, beside `args`
    const char *text;
  };
  Value **reads;
  uint8_t read_count;
  bool reads_many;  // more than MAX_READS, so `reads` is incomplete
  bool reads_state; // some variable
  bool assigns;     // as an action, it may give a variable its value
  bool asserts;     // it holds an Assert
  bool is_lazy;     // a set whose members are better tested than listed
  bool is_infinite; // a set that may be
  bool multiplies;  // so a witness may lie as far out as a product of the numbers that it reads
  bool is_anything; // of a STRINGS: it is TLC's Any, which has every value
  bool picks_last;  // of a CHOOSE
  bool roams;       // it reads a name that ranges over an infinite set
  uint32_t cost, field;
  int64_t largest_literal;
  Span span;
};

// node.c: building. Fill in a new node's arguments and slot, and then seal it.
Node *node_new(Engine *engine, ExprKind kind, Span span, size_t count);
Node *node_seal(Engine *engine, Node *node);
Node *node_of(Engine *engine, ExprKind kind, Span span, Node *const *args, size_t count);
// For a node whose kind does not tell how to run it.
Node *node_run_by(Node *sealed, Runner *runner);
Node *node_literal(Engine *engine, Span span, Value value);
Node *node_reader(Engine *engine, ExprKind kind, Span span, Value *slot);
Node *node_fault(Engine *engine, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
// Makes `node` depend on the slot, or no longer.
void node_add_read(Engine *engine, Node *node, Value *slot);
void node_drop_read(Node *node, const Value *slot);
bool node_may_read(const Node *node, const Value *slot);
// The node behind a memo, if that is worth its cost.
Node *node_remembered(Engine *engine, Node *node);

static inline Node *node_bare(Node *node) {
  return node->kind == NODE_MEMO ? node->args[0] : node;
}

// memo.c
Node *memo_wrap(Engine *engine, Node *node);
bool memo_contains(Engine *engine, Node *memo, Value member);

// Each family of operators gives the runner of a kind, or NULL if the kind is another's.
Runner *control_runner(ExprKind kind);
Runner *numbers_runner(ExprKind kind);
Runner *sets_runner(ExprKind kind);
Runner *functions_runner(ExprKind kind);
Runner *actions_runner(ExprKind kind);
Runner *draws_runner(ExprKind kind);

// control.c
_Noreturn void node_mismatch(Engine *engine, const Node *node, Value found, const char *wanted);
// The arm of an IF or a CASE that applies.
Node *control_branch(Engine *engine, Node *node);
// Binds a call's parameters, runs `inside`, and unbinds them.
typedef Value CallBody(Engine *engine, Node *body, const void *context);
Value control_call(Engine *engine, Node *call, CallBody *inside, const void *context);

// intrinsics.c: the runner of a call whose arguments are values; for a fold, those of compile_fold.
Runner *intrinsic_runner(Intrinsic intrinsic);
// json.c
Value value_to_json(Engine *engine, const Node *node, Value value, Intrinsic form);

// sets.c: the k of a filter {s \in SUBSET S : Cardinality(s) = k /\ ...}, or NULL.
Node *sets_required_size(Node *filter);

// member.c
bool member_test(Engine *engine, Node *set, Value member);
// A member of `set` that agrees with a value from a trace, or NO_VALUE. It lists nothing it can
// test.
Value member_like(Engine *engine, Node *set, Value expected);
// Equal, except where the window has cut `computed` and another bound has cut `expected`.
bool member_agrees(Engine *engine, Value computed, Value expected);

// actions.c: calls `emit` for each way to satisfy the formula, with the variables assigned. Both
// return true to stop.
typedef bool Emit(Engine *engine, void *context);
bool actions_generate(Engine *engine, Node *formula, Emit *emit, void *context);

static inline Value node_run(Engine *engine, Node *node) {
  Value value = *node->cell;
  return value ? value : node->run(engine, node);
}

static inline bool node_test(Engine *engine, Node *node) {
  Value value = node_run(engine, node);
  if ((value | VALUE_TRUE) != VALUE_TRUE)
    node_mismatch(engine, node, value, "TRUE or FALSE");
  return value == VALUE_TRUE;
}

static inline int64_t node_number(Engine *engine, Node *node) {
  Value value = node_run(engine, node);
  if (!(value & 1))
    node_mismatch(engine, node, value, "an integer");
  return value_number(value);
}

static inline const Object *node_set(Engine *engine, Node *node) {
  Value value = node_run(engine, node);
  if (!value_is(value, KIND_SET))
    node_mismatch(engine, node, value, "a set");
  return value_object(value);
}

static inline const Object *node_function(Engine *engine, Node *node) {
  Value value = node_run(engine, node);
  if (!value_is(value, KIND_FUNCTION))
    node_mismatch(engine, node, value, "a function, record or sequence");
  return value_object(value);
}

typedef struct Stream Stream;

// A set to go through in order. An interval is never listed.
typedef struct {
  const Value *items; // NULL for an interval or a stream
  int64_t low;
  uint64_t count;
  const Stream *stream;
} Members;

// stream.c: power sets and sets of functions, records and tuples that are too large to list.
// Exact up to LARGEST_INTEGER, which stands for any larger size.
int64_t stream_size(Engine *engine, Node *set);
// NULL if the set is of another kind, or small enough to list.
const Stream *stream_open(Engine *engine, Node *set, uint64_t *count);
Value stream_at(const Stream *stream, uint64_t index);
Members stream_candidates(Engine *engine, Node *set);
Value members_draw(const Members *members, Random *random);

static inline Members node_members(Engine *engine, Node *node) {
  Node *bare = node_bare(node);
  if (bare->kind == EXPR_RANGE) {
    int64_t low = node_number(engine, bare->args[0]), high = node_number(engine, bare->args[1]);
    return (Members){.low = low, .count = high < low ? 0 : (uint64_t)(high - low) + 1};
  }
  // Only explore streams: for the others, a quick refusal is worth more.
  if (node->is_lazy && engine->is_strict && !*node->cell) {
    Members members = {0};
    members.stream = stream_open(engine, node, &members.count);
    if (members.stream && members.count < LARGEST_INTEGER)
      return members;
  }
  const Object *set = node_set(engine, node);
  return (Members){.items = set->items, .count = set->count};
}

// For a search that may end early. A filter of a stream is not listed either: members_at then gives
// NO_VALUE for those that it leaves out.
static inline Members node_candidates(Engine *engine, Node *node) {
  bool may_stream = node->is_lazy && engine->is_strict && !*node->cell;
  return may_stream ? stream_candidates(engine, node) : node_members(engine, node);
}

static inline Value members_at(const Members *members, uint64_t index) {
  if (members->items)
    return members->items[index];
  return members->stream ? stream_at(members->stream, index)
                         : value_integer(members->low + (int64_t)index);
}

static inline const Object *node_as_sequence(Engine *engine, const Node *node, Value value) {
  if (!value_is_sequence(value))
    node_mismatch(engine, node, value, "a sequence");
  return value_object(value);
}

// Runs the node under engine_try. `value` is NO_VALUE if that fails.
bool node_try(Engine *engine, Node *node, Value *value);
