// The fluents that a bridge may use, and the search for a rule over them that excludes a trace.
#pragma once

#include "search/bridge/action_traces.h"
#include "search/bridge/effort_limit.h"

typedef enum {
  FLUENTS_ONCE,  // "A has happened"
  FLUENTS_ORDER, // also those of the rules in precedence.h, which need no search for a clause
  FLUENTS_SINCE, // also "A has happened since the last B", and "a quorum has done A"
} FluentLevel;

typedef VEC(FluentShape) ShapeList;

// "The action has happened", for each of these actions and each choice of a few of its features.
ShapeList candidates_projections(Arena *arena, const Alphabet *alphabet, Topics topics);

// It lives as long as the arena.
typedef struct FluentCandidates FluentCandidates;

// Every rule will hold on `evidence`, which is not empty, and may grow.
FluentCandidates *candidates_new(const Work *work, EffortLimit *limit, FluentTable *fluents,
                                 Topics topics, FluentLevel level, const TracesList *evidence);

// From `first` up to but without `end`, which may be NO_POSITION.
typedef struct {
  size_t first, end;
} Positions;

// A rule that the first sequence of `bad` breaks at one of these positions: as early as can be, and
// so at the root of its fault. A long rule is the last resort.
bool candidates_separate(FluentCandidates *candidates, const ActionTraces *bad, Positions positions,
                         bool may_be_long, Rule *rule);
