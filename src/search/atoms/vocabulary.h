// The atoms that clauses are made of: each predicate on each choice of slots, less repeats.
#pragma once

#include "search/atoms/atom_table.h"

typedef struct {
  size_t slot_counts[MAX_KINDS];
  SlotSet slots;
  VEC(Atom) atoms; // cheapest first
  VEC(unsigned) costs;
  VEC(Polarity) polarities;
  VEC(SlotSet) anchors; // the slots at parameters that are not loose
} Vocabulary;

// Atoms that are the same circuit in all the tables count as one, and constant ones are left out.
// Past `atom_limit`, so are the dearest.
Vocabulary vocabulary_new(Arena *arena, const PredicateList *predicates, const size_t *slot_counts,
                          const AtomTable *const *tables, size_t table_count, size_t atom_limit);
