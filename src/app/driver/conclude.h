// From the final check to a verdict, with its assumptions and warnings.
#pragma once

#include "app/driver/run.h"

// Makes the composition the result's, with every contract unknown so far.
void conclude_begin(Run *run, const Composition *composition);
// Runs the final check on the lemmas in the result, and sets the verdict from it.
void conclude_by_certificate(Run *run);
// Short of a whole proof, the components of a parted variable stay proved only if the cut holds.
void conclude_components(Run *run);
// Lists the assumptions that `listed` marks; with NULL, all but the conventions.
void conclude_assumptions(Run *run, const bool *listed);
// Shows an open step and its counterexample.
void conclude_open(Run *run, ViaductVerdict verdict, const OpenStep *open);
// Warns of actions that never happen. `taken` stands beside the contracts; an entry may be NULL.
void conclude_dead_actions(Run *run, bool *const *taken);
