// Taking a next-state relation apart into named actions.
#pragma once

#include "kernel/model/levels.h"
#include "kernel/model/system.h"

// `spellings` gives definitions their names; one that it lacks keeps its own.
void actions_collect(Levels *levels, const Table *spellings, const Expr *next, System *system);
// The same, and it fills `written` for model_action_as_written.
void actions_collect_as_written(Levels *levels, const Table *spellings, const Expr *next,
                                System *system, Table *written);
