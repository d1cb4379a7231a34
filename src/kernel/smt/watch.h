// Interrupts a solver that cannot poll the budget itself.
#pragma once

#include "base/arena.h"
#include "base/budget.h"

typedef struct Watch Watch;

// While it is armed and the budget is spent, a thread of its own keeps calling interrupt(solver).
// The thread ends when the arena is freed. NULL if no thread can be started.
Watch *watch_new(Arena *arena, Budget *budget, void (*interrupt)(void *), void *solver);
// After disarming, no call is under way.
void watch_set_armed(Watch *watch, bool is_armed);
