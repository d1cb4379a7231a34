// Rules of the form "X happens only while an earlier A still stands".
#pragma once

#include "bridge/tape.h"

// All such rules over these actions that hold on the evidence, each with every reset that it can
// bear. The search for cheap clauses would find them one reset at a time, with a fluent for each.
RuleList precedence_rules(FluentTable *fluents, LetterSet letters, const TapeList *evidence,
                          Budget *budget);
