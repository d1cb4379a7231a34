// The clause search under one assignment: an implicit hitting-set problem.
//
// Each atom gives one literal that is false in the target. A clause of those is true in a row just
// if the row differs from the target at one of its atoms, so a clause must hit every row.
#pragma once

#include "search/separate/rows.h"
#include "search/separate/separator.h"

typedef VEC(uint32_t) RowList;

// A set of atoms. The dear ones come last, so most sets end early; the words past the end are
// stale.
typedef struct {
  uint64_t *bits;
  size_t words;
} AtomSet;

// Belongs to one thread at a time.
typedef struct {
  Arena *arena;
  const Vocabulary *vocabulary;
  Kernels kernels;
  Budget *budget;
  Rows rows;
  Table affordable;          // masks of atoms, by the slots in use and the cost left
  uint64_t work, work_limit; // in words read, roughly

  const Evidence *evidence;
  const uint64_t *target;
  AtomSet usable;
  unsigned bound;                 // on the cost; it falls with each clause found
  size_t chosen[MAX_LITERALS];    // by depth, as are these:
  RowList unhit[MAX_LITERALS];    // the rows in play that the atoms above do not hit
  AtomSet allowed[MAX_LITERALS];  // the usable atoms that no earlier branch has covered
  AtomSet branches[MAX_LITERALS]; // the atoms left to try
  uint64_t *scratch;
  Clause best;
  bool is_hopeless; // some row equals the target on all usable atoms
} Hitting;

// It lives as long as the arena.
Hitting *hitting_new(Arena *arena, const Vocabulary *vocabulary, VectorUnit unit, Budget *budget);
static inline bool hitting_must_stop(const Hitting *search) {
  return search->work > search->work_limit || budget_spent(search->budget);
}

// Finds the cheapest clause of `usable` atoms up to `bound`, and leaves it in `best`.
bool hitting_search(Hitting *search, const Evidence *evidence, const uint64_t *target,
                    AtomSet usable, unsigned bound);
