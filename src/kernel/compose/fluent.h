// Fluents and BRIDGE components as transition systems that follow a host's actions: the map B.
#pragma once

#include "kernel/model/plan.h"

// One variable, and the actions that the fluent names, with the binders that they have in `host`.
// A domain that reads the host's state is NULL. NULL after reporting an error.
const System *fluent_system(const Work *work, const PlanFluent *fluent, const System *host);
// The value after a step of the action, over the fluent's parameters, the action's and the fluent's
// value before. This is the one meaning of ON rules.
const Expr *fluent_next_value(Arena *arena, const PlanFluent *fluent, const Action *action);
// Whether its form alone shows the four requirements of a fluent.
bool fluent_is_evident(Arena *arena, const PlanFluent *fluent);
// The same as fluent_system for a module, which `subject` names in errors.
const System *fluent_module_system(const Work *work, const PlanModule *module, const System *host,
                                   const char *subject, Span span);
// The host's action of that name, or NULL after reporting that there is none.
const Action *fluent_host_action(const Work *work, const System *host, NameAt action);
