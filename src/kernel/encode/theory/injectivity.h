// "No duplicates", where it is written by counting.
#pragma once

#include "kernel/encode/lowering.h"

// Reads `Cardinality({e : x \in S}) = n`, either way round, as that e is injective on S. False
// unless S is finite and n is plainly its size.
bool injectivity_of_equation(Lowering *lowering, const Expr *equation, Env env, Truth *truth);
