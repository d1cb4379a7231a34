// A step that takes any subset of a large set mostly says at once which ones it can use:
//
//   \E r \in SUBSET Messages : r \subseteq sent /\ received \subseteq r /\ ...
#pragma once

#include "kernel/model/system.h"

// The same system, in which such choices range over just the subsets between their bounds.
const System *system_narrowed(Arena *arena, const System *system);
