// Sums over finite sets.
#pragma once

#include "kernel/encode/lowering.h"

// A recursive operator's call, or a recursive function's application, if it adds up a term over the
// members of a finite set; else NULL.
const Sym *sum_recognise(Lowering *lowering, const Expr *expr, Env env);
