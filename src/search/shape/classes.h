// An integer that comes from a constant set has no class of its own. It takes that of the values
// which it is compared with, so that a ballot is not offered where a value is wanted.
#pragma once

#include "search/shape/expr_shape.h"

// Gives classes to the bound names in the expression, and to its free ones.
void classes_from_use(ShapeContext *context, const Expr *expr);
