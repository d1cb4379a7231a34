// The stand-ins of parted variables put together again, for the check that the parts make up the
// spec. It shares no rule with the parting.
#pragma once

#include "kernel/compose/parting.h"

// `joint` is the composition of the components, over the stand-ins. The result is over the
// variables of `spec`: it reads each stand-in as a view of its variable, and gives the variable the
// union of what its stand-ins get.
const System *reunite_system(Arena *arena, const PartingList *partings, const System *joint,
                             const System *spec);
