// Ways to share a spec's state out among components, and whether the spec can be cut along them.
#pragma once

#include "search/split/crossing.h"

// The least that a component can own: a whole variable, which has no label, or one tag or field.
typedef VEC(PlanPart) UnitList;

// A number for each unit: equal numbers share a component, and higher ones come first in the plan.
typedef size_t *Partition;

// Each variable as one unit.
UnitList partition_whole_variables(Arena *arena, const Model *model);
// Each unit on its own.
Partition partition_finest(Arena *arena, const UnitList *units);
// Gives the two groups the lower of their numbers.
void partition_merge(size_t *numbers, size_t count, size_t left, size_t right);
// The components, with their owners. Each unit's component is in `component_of`, if not NULL.
Plan *partition_plan(const Work *work, const Model *model, const UnitList *units,
                     const size_t *partition, Owners *owners, size_t *component_of);
// The units that an expression over the owners' stand-ins reads.
IndexList partition_units_read(Arena *arena, const UnitList *units, const Owners *owners,
                               const Expr *expr);
// Puts these units together, and says whether they were apart.
bool partition_glue(const UnitList *units, Partition partition, const IndexList *glued);
// Coarsens the partition until the spec can be cut along it. False if nothing is left to cut.
bool partition_settle(const Work *work, const Model *model, const UnitList *units,
                      Partition partition, Uncrossing *result, size_t *component_of);
