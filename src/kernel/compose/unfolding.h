// Cutting and matching unfold definitions, which can double a formula's size at each level.
#pragma once

#include "kernel/model/system.h"

// Whether it stays below the limit when all its definitions are unfolded. If not, this is reported,
// unless `diagnostics` is NULL.
bool unfolding_fits(Diagnostics *diagnostics, const char *name, const Expr *formula);
bool unfolding_fits_system(Diagnostics *diagnostics, const System *system);
