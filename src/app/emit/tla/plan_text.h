// Plans as text that plan_parse reads back.
#pragma once

#include "kernel/model/plan.h"

void plan_print(Text *out, const Model *model, const Plan *plan);
