// The state of the search on one cut: its groups, and the contracts that are settled so far.
#pragma once

#include "search/bridge/bridge.h"
#include "search/bridge/local.h"

typedef struct {
  Work work; // under the meter's budget
  Meter meter;
  const BridgeRequest *request;
  const Composition *observing;
  Alphabet alphabet;
  FluentTable fluents;
  DraftContext context;
  Bounds bounds;
  ComponentSet everything;
  VEC(Group *) groups;
  DraftList drafts; // settled so far, downstream first
  size_t searches, failed_proofs;
  const char *reason;
} Chain;

// How far some components got with their goals. A trace is a behaviour of all of them that breaks
// one.
typedef struct {
  bool is_proved;
  const Trace *trace;
  bool had_bridge; // it failed in a proof, where richer fluents would not help
} Finding;

// The components that have no contract yet, and what they must guarantee between them.
typedef struct {
  ComponentSet components;
  GoalList goals;
} Task;

bool finding_is_over(Finding finding);
bool chain_may_go_on(const Chain *chain);
// NULL after an error.
Group *chain_group(Chain *chain, ComponentSet components);
// NULL too if there are no components, or their instance is too large.
Group *chain_recorded_group(Chain *chain, ComponentSet components);
const Trace *chain_refute(Chain *chain, const Task *task, Bounds bounds);
// Bounds that have room for a trace found elsewhere.
Bounds chain_bounds_of(const Chain *chain, const Trace *trace, const Tape *tape);
// Adds the draft to those that are settled, if it is proved. Otherwise there may be a trace.
Finding chain_prove_locally(Chain *chain, const Bridges *bridges, Draft *draft);
// Call it first. An allowance of 0 is no limit.
void chain_start_meter(Chain *chain, double allowance);
// False after an error, or with a reason why the cut is unfit.
bool chain_prepare(Chain *chain);
Bridging chain_conclude(Chain *chain, Finding finding);
