// Ground atoms, and clauses as wires and as truth values.
#include "search/atoms/atom_table.h"

AtomTable atom_table_new(Arena *arena) {
  AtomTable table = {.arena = arena, .column_of_node = {.arena = arena}};
  vec_push(arena, &table.wires, WIRE_FALSE);
  table_set(&table.column_of_node, wire_node(WIRE_FALSE), 0);
  return table;
}

static Entry entry_of_wire(AtomTable *table, Wire wire) {
  uint64_t column;
  if (!table_get(&table->column_of_node, wire_node(wire), &column)) {
    column = table->wires.count;
    vec_push(table->arena, &table->wires, wire_of_node(wire_node(wire)));
    table_set(&table->column_of_node, wire_node(wire), column);
  }
  return (Entry)(2 * column + wire_is_negated(wire));
}

void atom_table_add(AtomTable *table, const Wire *wires, size_t count) {
  atom_table_set(table, table->offsets.count, wires, count);
}

void atom_table_set(AtomTable *table, size_t predicate, const Wire *wires, size_t count) {
  while (table->offsets.count <= predicate)
    vec_push(table->arena, &table->offsets, SIZE_MAX);
  table->offsets.items[predicate] = table->entries.count;
  for (size_t i = 0; i < count; i++)
    vec_push(table->arena, &table->entries, entry_of_wire(table, wires[i]));
}

Valuation valuation_of_model(Arena *arena, const AtomTable *table, Sat *sat) {
  bool *values = NEW_ARRAY(arena, bool, table->wires.count);
  for (size_t column = 1; column < table->wires.count; column++)
    values[column] = sat_value(sat, table->wires.items[column]);
  return (Valuation){table, values};
}

bool clause_holds_in(const Clause *clause, Valuation valuation) {
  SlotSet slots = clause_slots(clause);
  SlotAssignment at = {0};
  for (bool more = assignment_exists(slots, valuation.table->sizes); more;
       more = assignment_next(&at, slots, valuation.table->sizes)) {
    bool holds = false;
    for (size_t i = 0; i < clause->count && !holds; i++)
      holds = entry_value(valuation, literal_entry(valuation.table, &clause->literals[i], &at));
    if (!holds)
      return false;
  }
  return true;
}

// In each symmetric kind, values first appear in their order.
static bool is_first_of_its_renamings(const SlotAssignment *at, SlotSet slots, unsigned symmetric) {
  uint8_t unused[MAX_KINDS] = {0};
  for (; slots; slots &= slots - 1) {
    Slot slot = slot_first(slots);
    size_t kind = slot_kind(slot);
    if (!(symmetric >> kind & 1U))
      continue;
    if (at->of[slot] > unused[kind])
      return false;
    unused[kind] += at->of[slot] == unused[kind];
  }
  return true;
}

static int compare_wires(const void *left, const void *right) {
  Wire a = *(const Wire *)left, b = *(const Wire *)right;
  return (a > b) - (a < b);
}

static Wire instance_wire(Circuit *circuit, const AtomTable *table, const Clause *clause,
                          const SlotAssignment *at) {
  Wire wires[MAX_LITERALS];
  for (size_t i = 0; i < clause->count; i++) {
    wires[i] = entry_wire(table, literal_entry(table, &clause->literals[i], at));
    if (wires[i] == WIRE_TRUE)
      return WIRE_TRUE;
  }
  qsort(wires, clause->count, sizeof *wires, compare_wires);
  return circuit_or_all(circuit, wires, clause->count);
}

void clause_instances(Circuit *circuit, const AtomTable *table, const Clause *clause,
                      unsigned symmetric, WireList *instances) {
  SlotSet slots = clause_slots(clause);
  SlotAssignment at = {0};
  Table seen = {0};
  for (bool more = assignment_exists(slots, table->sizes); more;
       more = assignment_next(&at, slots, table->sizes)) {
    if (!is_first_of_its_renamings(&at, slots, symmetric))
      continue;
    Wire wire = instance_wire(circuit, table, clause, &at);
    uint64_t unused;
    if (wire == WIRE_TRUE || table_get(&seen, wire, &unused))
      continue;
    table_set(&seen, wire, 0);
    vec_push(NULL, instances, wire);
  }
  table_free(&seen);
}

Wire clause_wire(Circuit *circuit, const AtomTable *table, const Clause *clause) {
  WireList instances = {0};
  clause_instances(circuit, table, clause, 0, &instances);
  Wire wire = circuit_and_all(circuit, instances.items, instances.count);
  vec_free(&instances);
  return wire;
}
