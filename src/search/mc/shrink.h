// Shortening a path by leaving steps out.
#pragma once

#include "search/mc/path.h"

// A path from an initial state to `target` that takes some of the same actions in the same order,
// with any arguments. `path` must be one. It stops improving after about `allowance`, as sat_work.
Path path_shrink(Arena *arena, Machine *machine, Path path, Wire target, uint64_t allowance);
