// The language of the search: predicates, the atoms that apply them to slots, and clauses of those.
//
// A kind is a set that bound variables range over, such as the servers. A slot is one of a few
// bound variables of a kind. A clause is a disjunction that holds for all values of its slots.
#pragma once

#include "kernel/model/expr.h"

#define MAX_KINDS 12
#define SLOTS_PER_KIND 5
#define MAX_SLOTS (MAX_KINDS * SLOTS_PER_KIND)
#define MAX_ARITY 6
#define MAX_LITERALS 8

// The search takes the cheapest clause first. These are the costs of a plain atom and of a slot.
#define COST_ATOM 4
#define COST_SLOT 1

typedef uint8_t Slot;
typedef uint64_t SlotSet;

static inline Slot slot_of(size_t kind, size_t index) {
  return (Slot)(kind * SLOTS_PER_KIND + index);
}

static inline size_t slot_kind(Slot slot) {
  return slot / SLOTS_PER_KIND;
}

static inline SlotSet slot_bit(Slot slot) {
  return UINT64_C(1) << slot;
}

static inline SlotSet kind_slots(size_t kind) {
  return ((UINT64_C(1) << SLOTS_PER_KIND) - 1) << slot_of(kind, 0);
}

// The first member of a set that is not empty.
static inline Slot slot_first(SlotSet slots) {
  return (Slot)__builtin_ctzll(slots);
}

static inline unsigned slot_count(SlotSet slots) {
  return (unsigned)__builtin_popcountll(slots);
}

// How an atom may occur in a clause.
typedef enum {
  POLARITY_NONE = 0,
  POLARITY_POSITIVE = 1,
  POLARITY_NEGATIVE = 2,
  POLARITY_BOTH = 3,
} Polarity;

// A state predicate with parameters, defined for all their values.
typedef struct {
  size_t arity;
  uint8_t kinds[MAX_ARITY];
  const Binder *params[MAX_ARITY];
  const Expr *body;
  unsigned cost; // at least COST_ATOM
  Polarity polarity;
  // The parameters, as a set of bits, that are integers which it only compares by size. A clause
  // must say more than that of each of its slots: if not, it is about the bounds of a finite
  // instance, or it has a simpler form that is easier to prove.
  unsigned loose;
} Predicate;
typedef VEC(Predicate) PredicateList;

typedef struct {
  uint32_t predicate;
  uint8_t arity;
  Slot args[MAX_ARITY];
  SlotSet slots;
} Atom;

// The atom's slots at parameters that are not loose.
static inline SlotSet atom_anchors(const Predicate *predicate, const Atom *atom) {
  SlotSet anchors = 0;
  for (size_t i = 0; i < atom->arity; i++)
    anchors |= predicate->loose >> i & 1U ? 0 : slot_bit(atom->args[i]);
  return anchors;
}

typedef struct {
  Atom atom;
  bool is_negated;
} Literal;

typedef struct {
  size_t count;
  Literal literals[MAX_LITERALS];
  unsigned cost;
} Clause;

static inline SlotSet clause_slots(const Clause *clause) {
  SlotSet slots = 0;
  for (size_t i = 0; i < clause->count; i++)
    slots |= clause->literals[i].atom.slots;
  return slots;
}

// For each slot, the position of its value among those of its kind.
typedef struct {
  uint8_t of[MAX_SLOTS];
} SlotAssignment;

// Counts through the assignments to `slots`, from all zeros; false after the last.
static inline bool assignment_next(SlotAssignment *assignment, SlotSet slots, const size_t *sizes) {
  for (; slots; slots &= slots - 1) {
    Slot slot = slot_first(slots);
    if (++assignment->of[slot] < sizes[slot_kind(slot)])
      return true;
    assignment->of[slot] = 0;
  }
  return false;
}

// Whether there is any assignment: no kind of these slots is empty.
static inline bool assignment_exists(SlotSet slots, const size_t *sizes) {
  for (; slots; slots &= slots - 1)
    if (sizes[slot_kind(slot_first(slots))] == 0)
      return false;
  return true;
}
