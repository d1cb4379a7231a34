// The operators on integers.
#pragma once

#include "kernel/encode/lowering.h"

const Sym *arithmetic_apply(Lowering *lowering, ExprKind kind, const Sym *left, const Sym *right);
