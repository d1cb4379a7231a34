// Circular contracts, for two sides that need each other.
#pragma once

#include "search/bridge/attempt.h"

// The bridge to the property's side is the properties themselves over fluents, or else one that is
// searched for.
Bridging circular_settle(Chain *chain, const Task *task);
// The attempt's draft is the last of the chain's. This has the other side guarantee `goals`, under
// a bridge back that it assumes EARLIER and that the draft then guarantees too.
Finding circular_close(Chain *chain, const Attempt *attempt, const Task *goals);
// Proves the draft at `index` again, with these rules among its guarantees.
Finding circular_extend(Chain *chain, size_t index, const RuleList *rules);
