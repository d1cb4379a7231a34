// The variables that could be owned in parts: sets and bags of tagged messages, and records.
#pragma once

#include "search/split/partition.h"

// The spec's variables, with each such one as its tags or its fields.
UnitList partable_units(const Work *work, const Model *model);
