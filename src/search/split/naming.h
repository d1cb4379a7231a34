// Readable names for the components and arguments that a decomposition makes up.
#pragma once

#include "kernel/model/plan.h"

// After its variables, tags and fields, and unlike those that the plan has so far. The last has the
// property.
const char *naming_component(Arena *arena, const Plan *plan, const PlanComponent *component,
                             bool is_last);
// For an inlined value of the action: the name that a LET gives it, or else a word from it.
const char *naming_value(Arena *arena, const Action *action, const Expr *value);
// `wish`, or a name like it, that neither the spec, the plan nor the action's arguments have.
const char *naming_argument(Arena *arena, const Model *model, const Plan *plan,
                            const StringList *arguments, const char *wish);
// Whether the spec or the plan gives the name a meaning in expressions.
bool naming_is_taken(const Model *model, const Plan *plan, const char *name);
