// CHOOSE.
#pragma once

#include "kernel/encode/lowering.h"

const Sym *choose_value(Lowering *lowering, const Expr *choose, Env env);
// RandomElement, RandomSubset or RandomSetOfSubsets, as any choice.
const Sym *choose_at_random(Lowering *lowering, const Expr *expr, Env env);
// Any member, anew at each use; undefined if there is none.
const Sym *choose_any(Lowering *lowering, const Sym *set);
