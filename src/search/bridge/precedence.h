// Rules on the order of actions: "X happens only while an earlier A still stands", "X does not
// happen twice without an A in between", and "X does not happen again once an A has followed it".
#pragma once

#include "search/bridge/fluent_candidates.h"

// All such rules over these actions that hold on the evidence, each in its strongest form. The
// search for cheap clauses would find the first kind piecemeal, and the others not at all. With
// FLUENTS_ONCE there is only "X happens only after an A".
RuleList precedence_rules(FluentTable *fluents, Topics topics, FluentLevel level,
                          const TracesList *evidence, Budget *budget);
