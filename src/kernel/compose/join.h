// Parallel composition: shared actions are taken together, and the others interleave.
#pragma once

#include "kernel/model/system.h"

typedef VEC(const System *) SystemList;

// The systems share no variable, and actions of one name have the same binders (see join_rebind).
const System *join_systems(Arena *arena, const char *name, const SystemList *systems);
// `system`, with the binders of `host` in each action that has the same name and arity there.
const System *join_rebind(Arena *arena, const System *system, const System *host);
// An action with the name and arguments of `action`, for another system to take along with it.
// It keeps only the domains that read no variable.
Action join_follower(Arena *arena, const Action *action, const Expr *body);
// UNCHANGED of one or more variables.
const Expr *join_unchanged(Arena *arena, const VariableList *variables);
// The action's parameters as expressions.
ExprList join_arguments(Arena *arena, const Action *action);
