// A cube says that some rows exist and stand in some relations. A lemma is the negation of one.
//
// It may also say that no witness exists: no further row with the last few literals. The lemma is
// then `\A rows : literals => \E witness : ...`.
#pragma once

#include "search/cube/database.h"

#define MAX_ROWS 5 // of a cube, the witness's included
#define MAX_CUBE_LITERALS 20

typedef enum {
  FEATURE_NAME,  // which of its operand's literals it is
  FEATURE_ORDER, // of two integers, the second plus an offset if there is one
  FEATURE_EQUAL,
  FEATURE_MEMBER, // the first, of the second
  FEATURE_SUBSET,
  FEATURE_DISJOINT,
  FEATURE_PREFIX, // of two sequences
} FeatureKind;

// The ways in which a feature can turn out, one bit each. For FEATURE_NAME, bit i is literal i.
typedef uint64_t Outcomes;
#define OUTCOME_NO ((Outcomes)1)
#define OUTCOME_YES ((Outcomes)2)
#define OUTCOME_LESS ((Outcomes)1)
#define OUTCOME_SAME ((Outcomes)2)
#define OUTCOME_MORE ((Outcomes)4)
#define OUTCOME_UNNAMED ((Outcomes)1 << 62)
#define OUTCOME_MISSING ((Outcomes)1 << 63) // an operand's guard is false
#define OUTCOME_ANY UINT64_MAX              // an operand is undefined

// True if the feature turns out in one of these ways.
typedef struct {
  FeatureKind kind;
  unsigned cost;
  Reference left, right;
  const Operand *offset;
  Outcomes outcomes;
  bool is_stray;    // it reads what did not make the step fail, or is an accident
  bool is_accident; // of the CTI; its cost has that in it, as the cube's has until it is offered
} Literal;

typedef struct {
  size_t slot_count;
  const Relation *relations[MAX_ROWS];
  const Relation *witness;     // its slot comes after the others; may be NULL
  size_t count, premise_count; // of literals; those after the premises are the witness's
  Literal literals[MAX_CUBE_LITERALS];
  unsigned cost;
} Cube;

// Rows of one state, by slot.
typedef struct {
  Sample *sample;
  Value *rows[MAX_ROWS];
} Match;

Outcomes literal_outcome(const Literal *literal, Sample *sample, Value *const *rows);
// All the ways in which its feature can turn out.
Outcomes literal_possible(const Literal *literal);
// How many of its slots it reads.
size_t reference_row_count(Reference reference);
// As a set of bits.
unsigned literal_slots(const Literal *literal);
// Whether the rows of the cube's slots have a witness.
bool cube_has_witness(const Cube *cube, Match *match);

// Returns whether to stop.
typedef bool MatchVisitor(void *context, Match *match);
// Visits the matches in the samples from `first` on. Returns the position of the sample in which it
// stopped, or their count. With no visitor it stops at the first match.
size_t cube_search(const Cube *cube, const SampleList *samples, size_t first, MatchVisitor *visitor,
                   void *context);

static inline bool cube_matches(const Cube *cube, Sample *sample) {
  return cube_search(cube, &(SampleList){&sample, 1, 1}, 0, NULL, NULL) == 0;
}

Cube cube_without(const Cube *cube, size_t premise);
// Nor the premises about it. The cube has no witness.
Cube cube_without_row(const Cube *cube, size_t slot);

// widen.c: lets each premise turn out in as many ways as the samples allow, which makes the lemma
// stronger. Returns whether anything changed.
bool cube_widen(Cube *cube, const SampleList *samples, bool widens_orders);

// wording.c: the lemma. For people, its quantifiers come first; else each as late as it can.
const Expr *cube_lemma(Arena *arena, Schema *schema, const Cube *cube, bool is_for_people);
