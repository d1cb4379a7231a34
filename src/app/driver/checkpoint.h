// The last result that a run could stand by: the answer if it has to be cut off.
#pragma once

#include "app/driver/result.h"

// Shared by the run's thread and the one that watches it. It lives as long as the arena.
typedef struct Checkpoint Checkpoint;

Checkpoint *checkpoint_new(Arena *arena, const Result *first);
// Keeps a copy that later changes to the result do not reach. `is_final` says that only the writing
// of files is left.
void checkpoint_save(Checkpoint *checkpoint, Arena *arena, const Result *result, bool is_final);
// A copy, which may be changed in `arena`.
Result checkpoint_load(Checkpoint *checkpoint, Arena *arena, bool *is_final);
