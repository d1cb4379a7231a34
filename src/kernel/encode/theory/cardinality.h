// Cardinality, finiteness, and comparisons of sizes.
#pragma once

#include "kernel/encode/lowering.h"

const Sym *count_members(Lowering *lowering, const Sym *set);
const Sym *count_is_finite(Lowering *lowering, const Sym *set);
// These know the comparisons of cardinalities that need no arithmetic.
Term count_le(Lowering *lowering, Term left, Term right);
Term count_eq(Lowering *lowering, Term left, Term right);
// Whether a filter has a value, given whether its base has it and whether it passes the test.
Truth count_filter_has(Lowering *lowering, const Sym *filter, const Sym *value, Truth in_base,
                       Truth passes);
