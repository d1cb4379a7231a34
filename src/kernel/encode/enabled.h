// ENABLED: an action's guard, for some of its choices.
#pragma once

#include "kernel/encode/lowering.h"

const Sym *enabled_value(Lowering *lowering, const Expr *action, Env env);

// Whether the guard holds for some values of the inputs from `first_choice` on.
Truth step_for_some_choice(Lowering *lowering, Truth guard, SymbolId first_choice);
