// The kernel's meaning of an inferred fluent, as cases that a circuit or a bit vector can follow.
#pragma once

#include "search/bridge/rule.h"

// Reads the fluent as a plan writes it, and takes its new values from kernel/compose/fluent.h.
FluentCaseList fluent_cases(Arena *arena, const Alphabet *alphabet, const Fluent *fluent);
