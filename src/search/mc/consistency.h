// Axioms that contradict each other prove anything, so they must be true somewhere.
#pragma once

#include "kernel/encode/lower.h"

// Whether the configured instance satisfies the axioms and assumptions so far. If it is too large
// to ground, a small instance stands in; an axiom with very many cases is sampled, and tried in
// full on a smaller instance. False after an error, or when the budget is spent.
bool axioms_have_model(const Work *work, LogicSystem *logic);
