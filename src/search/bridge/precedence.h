// Rules on the order of actions: "X happens only while an earlier A still stands", and "X does not
// happen twice without an A in between".
#pragma once

#include "search/bridge/action_traces.h"

// All such rules over these actions that hold on the evidence, each in its strongest form. The
// search for cheap clauses would find the first kind piecemeal, and the second not at all.
RuleList precedence_rules(FluentTable *fluents, LetterSet letters, const TapeList *evidence,
                          Budget *budget);
