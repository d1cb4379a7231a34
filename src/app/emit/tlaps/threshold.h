// Tests of a set's size, such as `2 * Cardinality(S) > Cardinality(Server)`.
#pragma once

#include "kernel/model/expr.h"

// The comparison with `set` in place of what it counts. NULL unless it is about the sizes of one
// set and of the carrier, and any two sets that pass it share a member.
const Expr *threshold_majority_test(Arena *arena, const Expr *comparison, const Expr *carrier,
                                    const Expr *set);
