// Evaluating gates on demand, from stored values of the inputs.
#include "search/aig/input_values.h"

#include <string.h>

static void cover_circuit(InputValues *values) {
  size_t count = values->circuit->gates.count + values->circuit->gates.count / 16;
  uint8_t *grown = NEW_ARRAY(values->arena, uint8_t, count);
  if (values->values.count)
    memcpy(grown, values->values.items, values->values.count);
  values->values.items = grown;
  values->values.count = count;
}

InputValues *input_values_of(Arena *arena, const Circuit *circuit, Sat *sat,
                             const WireList *inputs) {
  InputValues *values = NEW(arena, InputValues);
  values->arena = arena;
  values->circuit = circuit;
  cover_circuit(values);
  for (size_t i = 0; i < inputs->count; i++)
    values->values.items[wire_node(inputs->items[i])] = 1 + sat_value(sat, inputs->items[i]);
  return values;
}

static bool evaluate(InputValues *values, Wire wire) {
  uint8_t *known = &values->values.items[wire_node(wire)];
  if (!*known) {
    Gate gate = values->circuit->gates.items[wire_node(wire)];
    *known =
        1 + (gate.left != NO_WIRE && evaluate(values, gate.left) && evaluate(values, gate.right));
  }
  return (*known == 2) != wire_is_negated(wire);
}

bool wire_value(InputValues *values, Wire wire) {
  if (wire_node(wire) >= values->values.count)
    cover_circuit(values);
  return evaluate(values, wire);
}
