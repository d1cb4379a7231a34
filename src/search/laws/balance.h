// Guesses of conservation laws, such as `free + Cardinality(busy) = N`: linear equations that the
// samples meet. No cube can count, and there are too many sums to make each an operand.
#pragma once

#include "search/cube/database.h"

ExprList balance_laws(Arena *arena, Schema *schema, const SampleList *samples, Budget *budget);
