// A finite instance in first-order terms, and the way back from its states to TLA+ values.
#pragma once

#include "kernel/encode/lower.h"

// The values of a sort are low..high: Booleans are 0..1, and the other finite sorts start at 0.
typedef struct {
  int64_t low, high;
} Extent;

typedef struct Universe Universe;

// Integers that the spec leaves unbounded go up to about `window`, and sequences to that length.
// Others stay within what the spec gives them; from a window of 5 on, they get one more each way.
// With boxed values, the window may come out smaller.
// NULL if the instance is too large to ground.
const Universe *universe_new(Arena *arena, LogicSystem *logic, const Instance *instance,
                             int64_t window);
const Instance *universe_instance(const Universe *universe);
// These two also cover sorts and symbols that were added after the universe was made.
Extent universe_extent(const Universe *universe, SortId sort);
// False if the instance does not fix the symbol (a CHOOSE): then it is free, within the axioms.
bool universe_rigid_value(const Universe *universe, SymbolId symbol, const int64_t *args,
                          int64_t *value);
// Whether it is a sort of boxes or of sets of integers, whose extent may leave some out.
bool universe_may_lack_sets(const Universe *universe, SortId sort);

// The most cases that a nest of quantifiers in the formula has, or INT64_MAX.
int64_t universe_case_count(const Universe *universe, Term formula);

// Gives the value of a state, input or free rigid symbol, at arguments within their extents.
typedef struct {
  int64_t (*read)(void *context, SymbolId symbol, const int64_t *args);
  void *context;
} SymbolReader;

// The value of a term, with `values` for its free `vars`. The reader may be asked at any arguments.
int64_t universe_evaluate(const Universe *universe, Term term, const TermList *vars,
                          const int64_t *values, SymbolReader reader);
// The values of the system's variables, in its order.
DatumList decode_state(Arena *arena, const Universe *universe, SymbolReader reader);
// The action's arguments; the reader gives its inputs and the state before it.
DatumList decode_arguments(Arena *arena, const Universe *universe, const Transition *transition,
                           SymbolReader reader);
