// The state of the search on one cut: its subsystems, and the contracts that are settled so far.
#pragma once

#include "search/bridge/bridge.h"
#include "search/bridge/local.h"

typedef struct {
  Work work; // under the budget of `limit`
  EffortLimit limit;
  const BridgeRequest *request;
  const Composition *plain; // of the components alone
  Alphabet alphabet;
  FluentTable fluents;
  DraftContext context;
  Bounds bounds;
  ComponentSet everything;
  VEC(Subsystem *) subsystems;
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
// One that can follow the `watched` actions too. NULL after an error.
Subsystem *chain_watching(Chain *chain, ComponentSet components, ActionSet watched);
// The same, and it can follow every action.
Subsystem *chain_subsystem(Chain *chain, ComponentSet components);
// NULL too if there are no components, or their instance is too large.
Subsystem *chain_recorded(Chain *chain, ComponentSet components);
const Trace *chain_refute(Chain *chain, const Task *task, Bounds bounds);
// Bounds that have room for a trace found elsewhere.
Bounds chain_bounds_of(const Chain *chain, const Trace *trace, const ActionTraces *traces);
// Those among `components` that no draft has.
ComponentSet chain_without_contract(const Chain *chain, ComponentSet components);
LocalSetting chain_local_setting(Chain *chain);
// Adds the draft to those that are settled, if it is proved. Otherwise there may be a trace.
Finding chain_prove_locally(Chain *chain, const Bridges *bridges, Draft *draft);
// Call it first. An allowance of 0 is no limit.
void chain_start(Chain *chain, Effort allowance);
// False after an error, or with a reason why the cut is unfit.
bool chain_prepare(Chain *chain);
Bridging chain_conclude(Chain *chain, Finding finding);
