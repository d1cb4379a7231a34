// A second reading of a finished proof. The evaluator walks the user's system on instances other
// than the configured one: every state must meet the invariant and the properties, and no step may
// be one that the encoding, with its axioms, rules out.
#pragma once

#include "kernel/certify/advisors.h"

const Objection *cross_check(const Work *work, const ProvedTheorem *theorem);
