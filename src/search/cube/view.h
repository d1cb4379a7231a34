// A view is a few objects of a diagram, with the literals about them. A cube over it must have a
// literal that is false in each row of the samples, so finding one is a hitting-set problem.
#pragma once

#include "search/cube/generalise.h"

#define BITS_WORDS 3
#define MAX_BITS ((size_t)64 * BITS_WORDS)

typedef struct {
  uint64_t words[BITS_WORDS];
} Bits;
typedef VEC(Bits) BitsList;

static inline Bits bits_and(Bits left, Bits right) {
  for (size_t i = 0; i < BITS_WORDS; i++)
    left.words[i] &= right.words[i];
  return left;
}

static inline Bits bits_or(Bits left, Bits right) {
  for (size_t i = 0; i < BITS_WORDS; i++)
    left.words[i] |= right.words[i];
  return left;
}

static inline Bits bits_without(Bits left, Bits right) {
  for (size_t i = 0; i < BITS_WORDS; i++)
    left.words[i] &= ~right.words[i];
  return left;
}

static inline bool bits_any(Bits bits) {
  uint64_t any = 0;
  for (size_t i = 0; i < BITS_WORDS; i++)
    any |= bits.words[i];
  return any != 0;
}

// Without the processor's own instruction, which a portable build may not use.
static inline size_t bits_count(Bits bits) {
  uint64_t sum = 0;
  for (size_t i = 0; i < BITS_WORDS; i++) {
    uint64_t word = bits.words[i] - (bits.words[i] >> 1 & 0x5555555555555555U);
    word = (word & 0x3333333333333333U) + (word >> 2 & 0x3333333333333333U);
    sum += (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fU;
  }
  return (size_t)(sum * 0x0101010101010101U >> 56);
}

static inline bool bits_has(const Bits *bits, size_t index) {
  return (bits->words[index / 64] >> index % 64 & 1U) != 0;
}

static inline void bits_add(Bits *bits, size_t index) {
  bits->words[index / 64] |= (uint64_t)1 << index % 64;
}

// Takes out the first; MAX_BITS if there is none.
static inline size_t bits_take(Bits *bits) {
  for (size_t i = 0; i < BITS_WORDS; i++)
    if (bits->words[i]) {
      size_t index = 64 * i + (size_t)__builtin_ctzll(bits->words[i]);
      bits->words[i] &= bits->words[i] - 1;
      return index;
    }
  return MAX_BITS;
}

// A cube must have one of `literals`, if it has one of `triggers` or if there are none of those.
typedef struct {
  Bits literals, triggers;
} Conflict;

static inline bool conflict_binds(const Conflict *conflict, Bits chosen) {
  return !bits_any(conflict->triggers) || bits_any(bits_and(conflict->triggers, chosen));
}

typedef struct {
  Generaliser *generaliser;
  Diagram *diagram;
  uint64_t object_set;
  size_t objects[MAX_ROWS];
  Cube frame; // with the relations and their cost, and no literals
  size_t count;
  Bits strays;
  Literal *literals;       // over the cube's slots, cheapest first
  const Literal **origins; // in the diagram
  Refuters *refuters;
  Column **columns;           // beside the literals; NULL until they are needed
  Implications *implications; // or NULL
} View;

// view.c

View *view_new(Generaliser *generaliser, Diagram *diagram, const size_t *objects, size_t count);
Cube view_cube(const View *view, Bits chosen);
// A witness that some sibling has is lacking only by accident.
bool view_lacks_by_accident(const View *view, const Cube *cube);
// Takes out of its cost what accidents added.
void view_discount(const View *view, Cube *cube);
// The view's literals that are false of these rows.
Bits view_differences(const View *view, const Match *match);
// Finds rows of a sample that satisfy the cube, and differ little from the view's own.
// The cube's premises are the chosen literals. Unless it is thorough, it looks at known rows only.
bool view_refute(View *view, Bits chosen, const Cube *cube, bool is_thorough, Match *match,
                 Conflict *conflict);

// witness_atoms.c

#define DEAREST_ATOM 6
#define SLOT_OF_OBJECT 6
#define SLOT_OF_WITNESS 7

// Those about a witness and one object, or the root, cheapest first. They have the two slots above.
const LiteralList *witness_atoms(Diagram *diagram, size_t object, const Relation *witness);
bool atom_is_in_quorum(const Literal *atom);

// witness.c

typedef struct WitnessSearch WitnessSearch;
// NULL if no lemma about the view could call for a row of this relation.
WitnessSearch *witness_search_new(View *view, const Relation *relation);
// Finds what a row that is missing from the diagram satisfies, wherever the chosen literals hold.
// Failing that, `conflict` gets literals of which one more must be chosen.
// A cube that costs more than `most_cost` is not tried on all the samples.
bool witness_search(WitnessSearch *search, Bits chosen, unsigned most_cost, Cube *cube,
                    Bits *conflict);
