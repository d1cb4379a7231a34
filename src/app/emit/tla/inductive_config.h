// Spec_Inductive.cfg: the spec's own instance, with small bounds where TLC would need some.
#pragma once

#include "app/emit/tla/inductive.h"

// It queues the definitions of those bounds, so it comes before the module's text.
const char *inductive_config(const Work *work, const Inductive *module, bool checks_invariant);
// Assigns the constants that stand for model values.
void inductive_config_values(Text *out, const Restater *restater);
