// The fluents that a bridge may use, and the search for a rule over them that excludes a trace.
#pragma once

#include "search/bridge/action_traces.h"

typedef enum {
  REPERTOIRE_ONCE,  // "A has happened"
  REPERTOIRE_SINCE, // also "A has happened since the last B"
} RepertoireLevel;

typedef VEC(FluentShape) ShapeList;

// "The action has happened", for each of these actions and each choice of a few of its features.
ShapeList repertoire_projections(Arena *arena, const Alphabet *alphabet, LetterSet letters);

// It lives as long as the arena.
typedef struct Repertoire Repertoire;

// Over these actions. Every rule will hold on `evidence`, which is not empty, and may grow.
Repertoire *repertoire_new(const Work *work, FluentTable *fluents, LetterSet letters,
                           RepertoireLevel level, const TapeList *evidence);
// The work of its searches so far, as separator_work.
uint64_t repertoire_work(const Repertoire *repertoire);

// From `first` up to but without `end`, which may be NO_POSITION.
typedef struct {
  size_t first, end;
} Positions;

// A rule that the first sequence of `bad` breaks at one of these positions: as early as can be, and
// so at the root of its fault. A long rule is the last resort.
bool repertoire_separate(Repertoire *repertoire, const Tape *bad, Positions positions,
                         bool may_be_long, Rule *rule);
