// SelectSeq.
#pragma once

#include "kernel/encode/lowering.h"

// `test` is a LAMBDA.
const Sym *select_value(Lowering *lowering, const Sym *sequence, const Expr *test, Env env);
// The item of a SYM_SELECTION at an index in its domain.
const Sym *select_at(Lowering *lowering, const Sym *selection, Term index);
