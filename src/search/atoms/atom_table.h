// Every predicate at every tuple of arguments, on one finite instance.
#pragma once

#include "search/aig/machine.h"
#include "search/atoms/clause.h"

// Twice the number of a column, plus 1 if negated. Ground atoms with one wire share a column.
typedef uint32_t Entry;

#define ENTRY_FALSE ((Entry)0)
#define ENTRY_TRUE ((Entry)1)

typedef struct {
  Arena *arena;
  size_t sizes[MAX_KINDS]; // how many values each kind has
  bool is_partial;         // some kind has more values than are listed
  IndexList offsets;       // by predicate, into `entries`; SIZE_MAX for one that is not added yet
  VEC(Entry) entries;      // the last argument runs fastest
  WireList wires;          // by column; column 0 is WIRE_FALSE
  Table column_of_node;
} AtomTable;

// Set the sizes before adding predicates.
AtomTable atom_table_new(Arena *arena);
// Adds the next predicate, given its wire at each tuple.
void atom_table_add(AtomTable *table, const Wire *wires, size_t count);
// The same out of turn. A vocabulary needs all predicates that it may use.
void atom_table_set(AtomTable *table, size_t predicate, const Wire *wires, size_t count);

static inline bool atom_table_has(const AtomTable *table, size_t predicate) {
  return predicate < table->offsets.count && table->offsets.items[predicate] != SIZE_MAX;
}

static inline Entry atom_entry(const AtomTable *table, const Atom *atom,
                               const SlotAssignment *assignment) {
  size_t index = 0;
  for (size_t i = 0; i < atom->arity; i++)
    index = index * table->sizes[slot_kind(atom->args[i])] + assignment->of[atom->args[i]];
  return table->entries.items[table->offsets.items[atom->predicate] + index];
}

static inline Entry literal_entry(const AtomTable *table, const Literal *literal,
                                  const SlotAssignment *assignment) {
  return atom_entry(table, &literal->atom, assignment) ^ (Entry)literal->is_negated;
}

static inline Wire entry_wire(const AtomTable *table, Entry entry) {
  return table->wires.items[entry / 2] ^ (entry & 1U);
}

// One state, as the value of each column.
typedef struct {
  const AtomTable *table;
  const bool *values;
} Valuation;

static inline bool entry_value(Valuation valuation, Entry entry) {
  return valuation.values[entry / 2] != ((entry & 1U) != 0);
}

// The current state of a solver's model.
Valuation valuation_of_model(Arena *arena, const AtomTable *table, Sat *sat);
bool clause_holds_in(const Clause *clause, Valuation valuation);

// Appends to a heap list the clause's distinct instances that are not plainly true. Of those that
// differ only by a renaming of the values of `symmetric` kinds (a set of bits), it gives one.
void clause_instances(Circuit *circuit, const AtomTable *table, const Clause *clause,
                      unsigned symmetric, WireList *instances);
Wire clause_wire(Circuit *circuit, const AtomTable *table, const Clause *clause);
