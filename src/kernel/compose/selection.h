// The system of some components, selected from the pieces of the spec. It is behind
// composition_join.
#pragma once

#include "kernel/compose/parts.h"

// Cuts the lifted spec. If that fails, `crossed` is the action, or NULL for Init.
bool selection_cut(Arena *arena, const Parts *parts, const Owners *owners, CutSpec *cut,
                   const LiftedAction **crossed, Crossing *crossing);
// Owner 0 has what these components have, and owner 1 the rest.
Owners selection_two_sides(Arena *arena, const Composition *composition,
                           const IndexList *components);
// A component that is cut out of the spec, over the stand-ins for its parts.
const System *selection_over_stand_ins(Arena *arena, const Composition *composition,
                                       size_t component);
