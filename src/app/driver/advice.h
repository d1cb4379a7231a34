// What to do after `unknown` or `finite`. An option is recommended only once it has been tried.
#pragma once

#include "app/driver/attempt.h"

// `way` is how the run tried its proof.
void advise(Run *run, Way *way);
// When trials of advice must end, on clock_seconds().
double advice_deadline(const Run *run);
