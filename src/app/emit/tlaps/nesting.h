// Quantifiers in an equivalent form that Z3 will instantiate. For `\A a, b` it waits for one term
// that has both, which may be a comparison that nothing else makes. Nested, each variable is
// instantiated with every member of its set, and a false premise spares those below it.
#pragma once

#include "kernel/model/expr.h"

const Expr *nest_quantifiers(Arena *arena, const Expr *flat);
