// Decomposition: components and lifted arguments for an ordinary spec.
#pragma once

#include "kernel/model/plan.h"

typedef VEC(const Plan *) PlanList;

// Plans of components and lifts with no contracts: the best cut first, then coarser and other
// ones. Each has at least two components, and in each the properties' conjuncts read one component
// apiece. Empty if the variables cannot be parted. A spec of many modules has that cut alone.
PlanList split_spec(const Work *work, const Model *model, const FormulaList *properties);
// The cut into modules, none of whose actions changes another; NULL unless there are many.
const Plan *split_modules(const Work *work, const Model *model);
// The user's components, with the lifts that their crossing conjuncts need added. NULL after
// reporting a conjunct that cannot be lifted.
const Plan *split_lift(const Work *work, const Model *model, const Plan *plan);
// Lets the written plan's fluents, which are the first of `plan`, ignore its further lifts.
void split_pad_patterns(Arena *arena, const Plan *written, Plan *plan);
