#pragma once

#include "kernel/model/system.h"

// Its actions and their parameters may be changed.
System *system_copy(Arena *arena, const System *system);
