// Specs often leave a relation such as `Wipes < Copies` to the .cfg, so a violation may lie in an
// instance that nobody meant. This looks for the weakest simple relation that the configured
// constants meet and that gives a proof. The verdict stays `violated`.
#pragma once

#include "app/driver/attempt.h"

// `way` is how the run tried its proof.
void relations_suggest(Run *run, Way *way);
