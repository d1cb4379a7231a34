// The order in which `prove` and `check` take on several properties: the required ones together,
// then one at a time so that none hides another, then the rest with a bounded effort. Each attempt
// starts from the lemmas proved so far, and proves again all that they proved, so the last proof
// covers everything.
#pragma once

#include "app/driver/attempt.h"

typedef struct {
  Way *way;
  bool defers_steps; // the first attempt is by contracts, which speak only of states
  bool may_separate; // the required properties may be tried one at a time
} AgendaRules;

// Leaves the worst outcome as the run's result, with a verdict for each property.
void agenda_run(Run *run, const AgendaRules *rules);
