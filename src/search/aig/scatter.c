#include "search/aig/scatter.h"

#include <string.h>

enum {
  PASSES = 96,
  FEWEST_PASSES = 32,
  MOST_GATE_PASSES = 8000000,
  NANOSECONDS_A_COPIED_GATE = 25,
  NANOSECONDS_AN_INPUT = 8,
};

// The gates that the constraints rest on, with the fixed inputs folded away. Its nodes are the
// constant, the free inputs, and then its gates.
typedef struct {
  const ScatterRequest *request;
  Wire *copies; // by node of the circuit: 1 more than its wire here, or 0
  VEC(Gate) gates;
  size_t first_gate;
} Cone;

static Wire copy_wire(Cone *cone, Wire wire) {
  size_t node = wire_node(wire);
  if (!cone->copies[node]) {
    Gate gate = cone->request->start->circuit->gates.items[node];
    Wire left = gate.left == NO_WIRE ? (Wire)wire_value(cone->request->start, wire_of_node(node))
                                     : copy_wire(cone, gate.left);
    Wire right = gate.left == NO_WIRE || left == WIRE_FALSE ? left : copy_wire(cone, gate.right);
    Wire copy = left == WIRE_TRUE || right == WIRE_FALSE ? right : left;
    if (left > WIRE_TRUE && right > WIRE_TRUE) {
      copy = wire_of_node(cone->first_gate + cone->gates.count);
      vec_push(NULL, &cone->gates, (Gate){left, right});
    }
    cone->copies[node] = copy + 1;
  }
  return (cone->copies[node] - 1) ^ wire_is_negated(wire);
}

static uint64_t word_of(const uint64_t *words, Wire wire) {
  return words[wire_node(wire)] ^ -(uint64_t)wire_is_negated(wire);
}

static uint64_t walks_that_hold(const Cone *cone, const WireList *constraints, uint64_t *words) {
  uint64_t *results = words + cone->first_gate, hold = UINT64_MAX;
  for (size_t i = 0; i < cone->gates.count; i++)
    results[i] =
        word_of(words, cone->gates.items[i].left) & word_of(words, cone->gates.items[i].right);
  for (size_t i = 0; i < constraints->count; i++)
    hold &= word_of(words, constraints->items[i]);
  return hold;
}

// So that a cell's values are about equally likely, and sets stay small.
static uint64_t goes_on(Random *random, size_t left, bool is_alone) {
  uint64_t word = random_word(random);
  for (left += is_alone; left > 1; left /= 2)
    word |= random_word(random);
  return is_alone ? word & random_word(random) : word;
}

static void propose(const ScatterRequest *request, size_t pass, uint64_t *inputs) {
  const CellInputList *all = request->inputs;
  for (size_t first = 0, end = 0; first < all->count; first = end) {
    while (end < all->count && all->items[end].cell == all->items[first].cell)
      end++;
    uint64_t moves = UINT64_MAX;
    for (size_t i = 0; i < 3 + pass % 3; i++)
      moves &= random_word(request->random);
    for (size_t i = first; i < end; i++)
      inputs[i] ^= moves & (inputs[i] ^ goes_on(request->random, end - i, end == first + 1));
  }
}

const uint64_t *scatter(Arena *arena, const ScatterRequest *request) {
  size_t count = request->inputs->count;
  Cone cone = {request, heap_zeroed(request->start->circuit->gates.count * sizeof(Wire)),
               .first_gate = 1 + count};
  uint64_t *kept = NEW_ARRAY(arena, uint64_t, count);
  cone.copies[0] = WIRE_FALSE + 1;
  for (size_t i = 0; i < count; i++) {
    cone.copies[wire_node(request->inputs->items[i].wire)] = wire_of_node(1 + i) + 1;
    kept[i] = -(uint64_t)wire_value(request->start, request->inputs->items[i].wire);
  }
  WireList constraints = {0};
  for (size_t i = 0; i < request->constraints->count; i++)
    vec_push(arena, &constraints, copy_wire(&cone, request->constraints->items[i]));
  uint64_t *words = heap_zeroed((cone.first_gate + cone.gates.count) * sizeof *words);
  size_t pass = 0;
  for (; pass < FEWEST_PASSES || (pass < PASSES && pass * cone.gates.count < MOST_GATE_PASSES);
       pass++) {
    memcpy(words + 1, kept, count * sizeof *kept);
    propose(request, pass, words + 1);
    uint64_t hold = walks_that_hold(&cone, &constraints, words);
    for (size_t i = 0; i < count; i++)
      kept[i] ^= hold & (kept[i] ^ words[1 + i]);
  }
  *request->spent += NANOSECONDS_A_COPIED_GATE * cone.gates.count +
                     pass * (2 * cone.gates.count + NANOSECONDS_AN_INPUT * count);
  free(words);
  free(cone.copies);
  vec_free(&cone.gates);
  return kept;
}

InputValues *scatter_values(Arena *arena, const ScatterRequest *request, const uint64_t *words,
                            size_t walk, size_t nodes) {
  InputValues *values = NEW(arena, InputValues);
  *values = (InputValues){arena, request->start->circuit,
                          .values = {NEW_ARRAY(arena, uint8_t, nodes), nodes, nodes}};
  for (size_t i = 0; i < request->inputs->count; i++)
    values->values.items[wire_node(request->inputs->items[i].wire)] = 1 + (words[i] >> walk & 1U);
  return values;
}
