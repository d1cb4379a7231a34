#include "search/sparse/justification.h"

enum {
  HEAVIEST = 60000
};

typedef struct {
  uint32_t stamp;
  uint16_t weight; // 1 more than the cells that its value rests on, with repeats; 0 until known
} NodeMark;

struct Justification {
  const Cti *cti;
  bool *is_core; // by cell
  VEC(NodeMark) marks;
  uint32_t stamp;
  WireList stack, atoms;
  IndexList cells;
};

static bool is_visited(const Justification *justification, Wire wire) {
  return justification->marks.items[wire_node(wire)].stamp == justification->stamp;
}

static unsigned weight_of(Justification *justification, Wire wire) {
  const Cti *cti = justification->cti;
  size_t node = wire_node(wire);
  NodeMark *mark = &justification->marks.items[node];
  if (mark->weight)
    return mark->weight - 1U;
  Gate gate = cti->world->circuit->gates.items[node];
  unsigned weight = HEAVIEST;
  if (gate.left == NO_WIRE)
    weight = blaster_cell_of(cti->world->blaster, node) != 0;
  else if (wire_value(cti->model, wire_of_node(node)))
    weight = weight_of(justification, gate.left) + weight_of(justification, gate.right);
  else
    for (size_t i = 0; i < 2 && weight; i++) {
      Wire operand = i ? gate.right : gate.left;
      if (!wire_value(cti->model, operand) && weight_of(justification, operand) < weight)
        weight = weight_of(justification, operand);
    }
  mark->weight = (uint16_t)(1 + (weight < HEAVIEST ? weight : HEAVIEST));
  return mark->weight - 1U;
}

static unsigned further_weight(Justification *justification, Wire wire) {
  return is_visited(justification, wire) ? 0 : weight_of(justification, wire);
}

// A true gate rests on both its operands, and a false one on the lighter of those that are false.
static void push_operands(Justification *justification, Gate gate) {
  InputValues *model = justification->cti->model;
  bool left = wire_value(model, gate.left), right = wire_value(model, gate.right);
  bool takes_right = left || (!right && further_weight(justification, gate.right) <
                                            further_weight(justification, gate.left));
  if (takes_right)
    vec_push(NULL, &justification->stack, gate.right);
  if (!takes_right || (left && right))
    vec_push(NULL, &justification->stack, gate.left);
}

// Follows the wires on the stack down to their cells, or else only to their atoms.
static void justify(Justification *justification, bool stops_at_atoms) {
  const Cti *cti = justification->cti;
  const Circuit *circuit = cti->world->circuit;
  while (justification->marks.count < circuit->gates.count)
    vec_push(NULL, &justification->marks, (NodeMark){0});
  justification->stamp++;
  justification->cells.count = 0;
  while (justification->stack.count) {
    Wire wire = justification->stack.items[--justification->stack.count];
    size_t node = wire_node(wire);
    if (is_visited(justification, wire))
      continue;
    justification->marks.items[node].stamp = justification->stamp;
    uint32_t cell = blaster_cell_of(cti->world->blaster, node);
    if (stops_at_atoms && (cell || blaster_is_atom(cti->world->blaster, node)))
      vec_push(NULL, &justification->atoms, wire_value(cti->model, wire) ? wire : wire_not(wire));
    else if (cell)
      vec_push(NULL, &justification->cells, cell);
    else if (circuit_is_gate(circuit, node))
      push_operands(justification, circuit->gates.items[node]);
  }
}

static Bearing bearing_of(void *context, const Expr *expr, const BinderList *params,
                          const Value *args, bool needs_all) {
  Justification *justification = context;
  const Cti *cti = justification->cti;
  blast_reading(cti->world->blaster, expr, params, args, &cti->origins, cti->world->state,
                cti->model, &justification->stack);
  justify(justification, false);
  const IndexList *cells = &justification->cells;
  size_t core = 0;
  for (size_t i = 0; i < cells->count; i++)
    core += justification->is_core[cells->items[i]];
  if (!cells->count)
    return BEARING_NONE;
  return core >= (needs_all ? cells->count : 1) ? BEARING_CORE : BEARING_STRAY;
}

static void release(void *resource) {
  Justification *justification = resource;
  vec_free(&justification->marks);
  vec_free(&justification->stack);
  vec_free(&justification->atoms);
  vec_free(&justification->cells);
}

Justification *justification_of(const Cti *cti) {
  Justification *justification = NEW(cti->arena, Justification);
  justification->cti = cti;
  justification->is_core = NEW_ARRAY(cti->arena, bool, blaster_cell_count(cti->world->blaster) + 1);
  arena_defer(cti->arena, release, justification);
  vec_push(NULL, &justification->stack, cti->broken);
  justify(justification, true);
  vec_append(NULL, &justification->stack, &justification->atoms);
  justify(justification, false);
  for (size_t i = 0; i < justification->cells.count; i++)
    justification->is_core[justification->cells.items[i]] = true;
  return justification;
}

const WireList *justification_atoms(const Justification *justification) {
  return &justification->atoms;
}

BearingOracle justification_oracle(Justification *justification) {
  return (BearingOracle){bearing_of, justification};
}
