// Lemmas that the user gave, and that a behaviour of the system breaks.
#pragma once

#include "app/driver/run.h"

// Before a global search: takes out of the run's given lemmas those that a short explicit search
// breaks, so that the user hears of them at once.
void false_lemmas_drop(Run *run, const Composition *global);
// After the run: looks further, among those of --with and of each BY that are not known to be
// inductive. Names all in the result, with their traces.
void false_lemmas_report(Run *run);
