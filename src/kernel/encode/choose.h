// CHOOSE.
#pragma once

#include "kernel/encode/lowering.h"

const Sym *choose_value(Lowering *lowering, const Expr *choose, Env env);
