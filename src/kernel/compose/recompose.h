// The check that components compose back to the spec. It shares no code with the cutting.
#pragma once

#include "kernel/compose/compose.h"

// Composes the components that were cut out of the spec, and compares their clauses with the
// spec's. What that leaves open becomes a SIDE_CONDITION_SAME_SYSTEM.
void recompose_check(Arena *arena, Composition *composition);
