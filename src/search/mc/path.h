// Runs of a machine, and their translation to traces of TLA+ values.
#pragma once

#include "search/aig/machine.h"

typedef struct {
  size_t action; // that led here; it means nothing in the first step
  State state;
} PathStep;

// It need not start in an initial state, so a counterexample to induction is a path too.
typedef VEC(PathStep) Path;

// It finds each action's arguments again. NULL if the budget ends, or a step is not the machine's.
const Trace *path_trace(Arena *arena, Machine *machine, const Path *path);
// Reads symbols from the model that the solver has at the time of reading.
SymbolReader model_reader(Arena *arena, const Grounder *grounder, Sat *sat);
