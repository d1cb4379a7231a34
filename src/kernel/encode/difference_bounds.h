// Comparisons of integers that follow from the path condition.
#pragma once

#include "kernel/encode/lowering.h"

// Whether it is `<=`, or `=` of integers.
bool bounds_compare(const Lowering *lowering, const TermNode *node);
// Whether the facts show that low + gap <= high.
bool bounds_follow(Lowering *lowering, Term low, int64_t gap, Term high);
