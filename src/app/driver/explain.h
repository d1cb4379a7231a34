// Why a proof stayed open, in the terms of the user's spec.
#pragma once

#include "app/driver/run.h"

// Notes the cause of `unknown` or `finite`, and cuts the counterexample down to what matters.
void explain_open(Run *run);
// The first construct that the logic reads more loosely than TLA+ does, or NULL.
const Diagnostic *explain_loose_construct(Run *run, const Problem *problem);
