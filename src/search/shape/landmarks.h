// The larger integers that a spec names. Its counters start from them, or are bounded by them.
#pragma once

#include "kernel/model/model.h"

typedef VEC(int64_t) Landmarks; // rising

// Adds the formula's literals from `least` on, and with an instance the values of its constants.
void landmarks_add(Arena *arena, Landmarks *landmarks, const Expr *formula,
                   const Instance *instance, int64_t least);
Landmarks landmarks_of_system(Arena *arena, const System *system, const Instance *instance,
                              int64_t least);
// The largest one below the number, or 0.
int64_t landmark_below(const Landmarks *landmarks, int64_t number);
