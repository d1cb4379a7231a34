// A trace for a terminal: the first state, then each action with what it changed.
#pragma once

#include "app/driver/result.h"

// It shows the variables in `shown`, or all if that is empty.
void trace_print(Text *out, const Trace *trace, const char *first_label, const VariableList *shown);
