// Where a circuit is out of range: a formula's value there may be due to the extents.
//
// That is so if an integer just outside the extent of a quantifier would decide it, if a set that
// it seeks may be missing, or if a witness has to equal a number that it cannot hold. A state is
// taken as it is, with nothing beyond them.
#pragma once

#include "search/aig/machine.h"

// Of a closed formula in the current state.
Wire range_left_by_formula(Machine *machine, Term formula);
// Of the guard, the definedness and the updates, over the state and the step's inputs.
Wire range_left_by_step(Machine *machine, const GroundStep *step);
