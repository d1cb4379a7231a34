// An action evaluates its arguments first, so that they can label its steps. TLA+ passes them by
// name: in `\E n \in Node : Take(n \in DOMAIN f, f[n])`, f[n] may have no value where it is not
// used.
#pragma once

#include "kernel/model/model.h"

// The same steps as Next writes them, for an action of the model's own system that has arguments
// other than bound names; else NULL.
const Expr *model_action_as_written(const Model *model, const Action *action);
