// Sequences of actions, many side by side, on which any fluent can be played afterwards.
#pragma once

#include "search/bridge/rule.h"
#include "search/separate/columns.h"

// A column has `width` words for each position, with one bit for each sequence. Position 0 is
// before the first action, and at some positions a sequence has none.
typedef struct {
  const Alphabet *alphabet;
  Extent extents[MAX_KINDS];
  const bool *in_range[MAX_KINDS]; // by value, for the kinds that have a range
  size_t width, words;
  uint64_t *occurs[SET_CAPACITY];            // by letter
  uint64_t *has[SET_CAPACITY][MAX_FEATURES]; // one column after another, by value
} Tape;
typedef VEC(const Tape *) TapeList;

#define NO_POSITION SIZE_MAX

// In positions.
static inline size_t tape_length(const Tape *tape) {
  return tape->words / tape->width;
}

// With room for this many actions, and none yet.
Tape *tape_new(const Work *work, const Alphabet *alphabet, const Instance *instance,
               const Extent *extents, size_t width, size_t length);
// One sequence, in every bit. NULL if its integers lie too far apart.
const Tape *tape_of_trace(const Work *work, const Alphabet *alphabet, const Trace *trace);
// The same tape with no step of this action.
const Tape *tape_without(Arena *arena, const Tape *tape, size_t letter);
// Whether the first sequence has one of these actions at the position.
bool tape_moves_at(const Tape *tape, LetterSet letters, size_t position);

// The relations as predicates of the clause search; each position of each sequence is a sample.
const Columns *tape_columns(Arena *arena, const Tape *tape, const Relation *relations,
                            size_t count);
// The first sequence at one position, given the tape's columns.
Valuation tape_valuation(Arena *arena, const Tape *tape, const Columns *columns, size_t position);
// Where the first sequence first breaks the rule, or NO_POSITION.
size_t tape_first_break(const Tape *tape, const Rule *rule);
// Whether any sequence breaks it.
bool tape_breaks(const Tape *tape, const Rule *rule);
bool tapes_break(const TapeList *tapes, const Rule *rule);
