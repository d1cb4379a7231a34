// A contract for some components, with a bridge from the others.
#pragma once

#include "search/bridge/chain.h"

// One try at a contract for some of a task's components.
typedef struct {
  const Task *task;
  Subsystem *upstream;  // the task's other components; NULL if there are none
  TracesList *evidence; // runs that the bridge must allow
  Draft draft;
  GoalList left; // the goals that those meet by themselves
  Cegis *cegis;
  Bridges bridges;
  bool opens_cycle; // `upstream` includes the draft's components
  // If the draft assumes EARLIER: the settled draft that must guarantee it, and what that assumes.
  size_t partner;
  RuleList upstream_assumes;
} Attempt;

// Proves the draft and all upstream of it. A trace from either is returned for repair.
Finding attempt_prove(Chain *chain, Attempt *attempt, bool *is_upstream);
// Searches for a bridge, and repairs it until the draft and all upstream of it are proved.
Finding attempt_run(Chain *chain, Attempt *attempt, FluentLevel level);
// The same for some of the task's components, with all its others upstream.
Finding attempt_contract(Chain *chain, const Task *task, ComponentSet components,
                         FluentLevel level);
