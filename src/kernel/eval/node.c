// Building nodes: what each reads, what it costs, and which of its parts are worth remembering.
#include "kernel/eval/node.h"

enum {
  BUILD_COST = 8,
  LOOP_COST = 12,
  LOOP_FACTOR = 4,
  POLLED_COST = 1 << 12, // shared parts can make a node without loops take for ever
  MAX_COST = 1 << 20
};

Node *node_new(Engine *engine, ExprKind kind, Span span, size_t count) {
  if (++engine->node_count > MAX_NODES)
    engine_fail(engine, FAILURE_LIMIT, span,
                "the spec unfolds to over %d operations, which is the limit; simplify the "
                "definitions used here",
                MAX_NODES);
  engine_tick(engine);
  Node *node = arena_alloc(engine->arena, sizeof(Node) + count * sizeof(Node *));
  node->cell = &node->value;
  node->args = (Node **)(node + 1);
  node->kind = kind;
  node->span = span_is_built_in(span) && engine->call_site.source ? engine->call_site : span;
  node->count = (uint32_t)count;
  return node;
}

typedef struct {
  Value *items[MAX_READS];
  size_t count;
  bool overflows;
} Reads;

static void gather(Reads *reads, Value *const *slots, size_t count) {
  size_t known = reads->count;
  for (size_t i = 0; i < count && !reads->overflows; i++) {
    size_t at = 0;
    while (at < known && reads->items[at] != slots[i])
      at++;
    if (at < known)
      continue;
    if (reads->count == MAX_READS)
      reads->overflows = true;
    else
      reads->items[reads->count++] = slots[i];
  }
}

static void keep_reads(Engine *engine, Node *node, const Reads *reads) {
  node->reads_many |= reads->overflows;
  node->read_count = (uint8_t)reads->count;
  if (reads->count)
    node->reads = arena_copy(engine->arena, reads->items, reads->count * sizeof(Value *));
}

void node_add_read(Engine *engine, Node *node, Value *slot) {
  Reads reads = {.count = 0};
  gather(&reads, node->reads, node->read_count);
  gather(&reads, &slot, 1);
  keep_reads(engine, node, &reads);
}

void node_drop_read(Node *node, const Value *slot) {
  for (size_t i = 0; i < node->read_count; i++)
    if (node->reads[i] == slot)
      node->reads[i] = node->reads[--node->read_count];
}

bool node_may_read(const Node *node, const Value *slot) {
  for (size_t i = 0; i < node->read_count; i++)
    if (node->reads[i] == slot)
      return true;
  return node->reads_many;
}

static bool is_loop(ExprKind kind) {
  return (kind >= EXPR_FORALL && kind <= EXPR_FUNCTION) || kind == EXPR_SELECT_SEQ ||
         kind == EXPR_SORT_SEQ;
}

static uint32_t own_cost(const Node *node) {
  switch (node->kind) {
  case EXPR_APPLY:
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_NOT:
  case EXPR_IMPLIES:
  case EXPR_EQUIV:
  case EXPR_EQ:
  case EXPR_NE:
  case EXPR_LT:
  case EXPR_LE:
  case EXPR_GT:
  case EXPR_GE:
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
  case EXPR_NEGATE:
  case EXPR_IF:
  case EXPR_CASE:
  case EXPR_LEN:
  case EXPR_HEAD:
  case EXPR_DOMAIN:
  case EXPR_CARDINALITY:
  case EXPR_DIVIDE:
  case EXPR_MODULO:
  case EXPR_NAT:
  case EXPR_INT: return 1;
  case EXPR_IN: return 3;
  case EXPR_SET:
  case EXPR_TUPLE:
  case EXPR_RECORD:
  case EXPR_EXCEPT:
  case EXPR_RANGE: return BUILD_COST;
  default: return LOOP_COST;
  }
}

static bool is_constant(const Node *node) {
  return !node->read_count && !node->reads_many;
}

Node *node_remembered(Engine *engine, Node *node) {
  if (!node->cost || node->kind == NODE_MEMO || node->reads_many || node->assigns)
    return node;
  bool pays = is_constant(node) || node->cost >= 4U + 2U * node->read_count;
  return pays ? memo_wrap(engine, node) : node;
}

static void classify_set(Node *node, bool any_lazy, bool any_infinite) {
  switch (node->kind) {
  case EXPR_NAT:
  case EXPR_INT:
  case EXPR_STRINGS:
  case EXPR_SEQ: node->is_lazy = node->is_infinite = true; break;
  case EXPR_POWERSET:
  case EXPR_FUNCTION_SET:
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT:
  case EXPR_RANGE:
    node->is_lazy = true;
    node->is_infinite = any_infinite;
    break;
  case EXPR_CUP:
  case EXPR_CAP:
  case EXPR_SET_MINUS:
  case EXPR_FILTER:
    node->is_lazy = any_lazy || !is_constant(node);
    node->is_infinite = node->kind == EXPR_CUP ? any_infinite : node->args[0]->is_infinite;
    node->is_infinite &= node->kind != EXPR_CAP || node->args[1]->is_infinite;
    break;
  case EXPR_SET:
  case EXPR_MAP:
  case EXPR_UNION:
  case EXPR_IF:
  case EXPR_CASE:
  case NODE_APPLY_INLINE:
    node->is_lazy = any_lazy;
    node->is_infinite = any_infinite;
    break;
  default: break;
  }
}

static bool passes_assignments(ExprKind kind) {
  return kind == EXPR_AND || kind == EXPR_OR || kind == EXPR_IMPLIES || kind == EXPR_IF ||
         kind == EXPR_CASE || kind == EXPR_EXISTS || kind == EXPR_FORALL ||
         kind == NODE_APPLY_INLINE;
}

static void inherit(Node *node) {
  bool any_lazy = false, any_infinite = false;
  uint64_t cost = own_cost(node);
  for (size_t i = 0; i < node->count; i++) {
    const Node *part = node->args[i];
    any_lazy |= part->is_lazy;
    any_infinite |= part->is_infinite;
    node->assigns |= part->assigns && passes_assignments(node->kind);
    node->reads_state |= part->reads_state;
    node->asserts |= part->asserts;
    node->multiplies |= part->multiplies;
    node->roams |= part->roams;
    if (part->largest_literal > node->largest_literal)
      node->largest_literal = part->largest_literal;
    cost += (uint64_t)part->cost * (i && is_loop(node->kind) ? LOOP_FACTOR : 1);
  }
  node->multiplies |= node->kind == EXPR_MULTIPLY || node->kind == EXPR_POWER ||
                      (node->kind == EXPR_DIVIDE && node->args[0]->roams);
  node->cost = cost < MAX_COST ? (uint32_t)cost : MAX_COST;
  classify_set(node, any_lazy, any_infinite);
}

static Runner *runner_for(ExprKind kind) {
  Runner *(*const families[])(ExprKind) = {control_runner, functions_runner, numbers_runner,
                                           sets_runner,    actions_runner,   draws_runner};
  Runner *runner = NULL;
  for (size_t i = 0; !runner && i < COUNT_OF(families); i++)
    runner = families[i](kind);
  return runner;
}

static Value run_polled(Engine *engine, Node *node) {
  engine_tick(engine);
  return node->unpolled(engine, node);
}

Node *node_run_by(Node *sealed, Runner *runner) {
  sealed->unpolled = runner;
  sealed->run =
      runner && sealed->cost >= POLLED_COST && !is_loop(sealed->kind) ? run_polled : runner;
  return sealed;
}

Node *node_seal(Engine *engine, Node *node) {
  Reads reads = {.count = 0};
  bool binds = node->slot && !node->assigns;
  if (binds)
    gather(&reads, &node->slot, 1);
  for (size_t i = 0; i < node->count; i++) {
    reads.overflows |= node->args[i]->reads_many;
    gather(&reads, node->args[i]->reads, node->args[i]->read_count);
  }
  // A part that reads less than the whole will meet the same values again when the whole does not.
  for (size_t i = 0; i < node->count; i++)
    if (reads.overflows || node->args[i]->read_count < reads.count)
      node->args[i] = node_remembered(engine, node->args[i]);
  keep_reads(engine, node, &reads);
  if (binds)
    node_drop_read(node, node->slot);
  inherit(node);
  return node_run_by(node, runner_for(node->kind));
}

Node *node_of(Engine *engine, ExprKind kind, Span span, Node *const *args, size_t count) {
  Node *node = node_new(engine, kind, span, count);
  for (size_t i = 0; i < count; i++)
    node->args[i] = args[i];
  return node_seal(engine, node);
}

Node *node_literal(Engine *engine, Span span, Value value) {
  Node *node = node_new(engine, EXPR_DATUM, span, 0);
  node->value = value;
  node->largest_literal = value & 1 ? llabs(value_number(value)) : 0;
  engine_note(engine, node->largest_literal);
  return node;
}

Node *node_reader(Engine *engine, ExprKind kind, Span span, Value *slot) {
  Node *node = node_new(engine, kind, span, 0);
  node->cell = slot;
  node->run = control_runner(kind);
  node->reads = &node->cell;
  node->read_count = 1;
  return node;
}

Node *node_fault(Engine *engine, Span span, const char *format, ...) {
  Node *node = node_new(engine, NODE_FAULT, span, 0);
  va_list arguments;
  va_start(arguments, format);
  node->text = arena_vprintf(engine->arena, format, arguments);
  va_end(arguments);
  node->run = control_runner(NODE_FAULT);
  return node;
}
