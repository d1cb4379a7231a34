// A component as a TLA+ module that stands alone, and that a plan can name with MODULE.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/types/type.h"

// `typing` gives a set for each argument that another component supplies. Without it, or where it
// has none, that argument's \E is unbounded.
void component_module_print(Text *out, const Model *model, const Composition *composition,
                            const Component *component, const Typing *typing,
                            const char *module_name);
