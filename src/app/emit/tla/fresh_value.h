// `None == CHOOSE v : v \notin S`, which a .cfg replaces by a model value so that TLC can run.
#pragma once

#include "kernel/model/model.h"

// That definition, if its override is the model's only one; else NULL. A proof may then leave it
// folded and assume what it would of the model value. Of two, that could be a contradiction.
const Definition *fresh_value_of(const Model *model);
