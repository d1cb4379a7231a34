// The bounded worlds in which CTIs are looked for, smallest first, and formulas as their wires.
#pragma once

#include "search/sparse/search.h"

// NULL if it cannot be built.
World *world_at(Search *search, size_t number);
size_t world_count(void);
WorldStep *world_step(Search *search, World *world, size_t step);
const Blasting *world_conjecture(Search *search, World *world, size_t conjecture);
// That the step is taken, and that the conjecture fails after it.
Wire world_breaks(Search *search, World *world, const Expr *formula, const bool *reads,
                  size_t number);
Wire world_holds(World *world, const Expr *formula);
Wire world_broken(Search *search, World *world, StepName name);
// The values in the solver's model. NULL if one is undefined.
const Value *world_decode(Arena *arena, World *world, Blasted **values, size_t count,
                          InputValues *model, Table *origins);
