// A contract for some components, with a bridge from the others.
#pragma once

#include "search/bridge/chain.h"

// One try at a contract for some of a task's components.
typedef struct {
  const Task *task;
  Group *upstream; // the task's other components; NULL if there are none
  Draft draft;
  GoalList left; // the goals that those meet by themselves
  Link *link;
  Bridges bridges;
  bool is_round_trip; // `upstream` includes the draft's components
} Attempt;

// Proves the draft and all upstream of it. A trace from either is returned for repair.
Finding attempt_prove(Chain *chain, Attempt *attempt, bool *is_upstream);
// Searches for a bridge, and repairs it until the draft and all upstream of it are proved.
Finding attempt_run(Chain *chain, Attempt *attempt, RepertoireLevel level);
// The same for some of the task's components, with all its others upstream.
Finding attempt_contract(Chain *chain, const Task *task, ComponentSet components,
                         RepertoireLevel level);
