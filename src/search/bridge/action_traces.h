// Sequences of actions, many side by side, on which any fluent can be played afterwards.
#pragma once

#include "search/bridge/rule.h"
#include "search/separate/columns.h"

// All NULL for an action that does not occur.
typedef struct {
  uint64_t *occurs;
  uint64_t *has[MAX_FEATURES]; // one column after another, by value
} ActionColumns;

// A column has `width` words for each position, with one bit for each sequence. Position 0 is
// before the first action, and at some positions a sequence has none.
typedef struct {
  const Alphabet *alphabet;
  Extent extents[MAX_KINDS];
  const bool *in_range[MAX_KINDS]; // by value, for the kinds that have a range
  size_t quorum_sizes[MAX_KINDS];  // as quorums_size gives them
  size_t width, words;
  ActionColumns *actions; // beside the alphabet's
} ActionTraces;
typedef VEC(const ActionTraces *) TracesList;

#define NO_POSITION SIZE_MAX

// In positions.
static inline size_t traces_length(const ActionTraces *traces) {
  return traces->words / traces->width;
}

// With room for this many steps, and none yet. Only `actions` may occur.
ActionTraces *traces_new(const Work *work, const Alphabet *alphabet, const Instance *instance,
                         const Extent *extents, ActionSet actions, size_t width, size_t length);
// One sequence, in every bit. NULL if its integers lie too far apart.
const ActionTraces *traces_of_trace(const Work *work, const Alphabet *alphabet, const Trace *trace);
// The same with no step of this action.
const ActionTraces *traces_without(Arena *arena, const ActionTraces *traces, size_t action);
// Whether the first sequence has one of these actions at the position.
bool traces_step_at(const ActionTraces *traces, ActionSet actions, size_t position);

// The relations as predicates of the clause search; each position of each sequence is a sample.
const Columns *traces_columns(Arena *arena, const ActionTraces *traces, const Relation *relations,
                              size_t count);
// The first sequence at one position, given the traces's columns.
Valuation traces_valuation(Arena *arena, const ActionTraces *traces, const Columns *columns,
                           size_t position);
// Where the first sequence first breaks the rule, or NO_POSITION.
size_t traces_first_break(const ActionTraces *traces, const Rule *rule);
// Whether any sequence breaks it.
bool traces_break(const ActionTraces *traces, const Rule *rule);
bool traces_list_breaks(const TracesList *batches, const Rule *rule);
