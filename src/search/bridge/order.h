// The order of the contracts, found by working back from the properties.
#pragma once

#include "search/bridge/chain.h"

// Finds contracts for all of the task's components, and adds them to the chain's drafts.
Finding order_settle(Chain *chain, const Task *task);
// Those that are likeliest to come last in the order.
ComponentSet order_core(Chain *chain, const Task *task);
// One contract for all that the goals need, for when the search has reached its limits before that.
Finding order_settle_coarsely(Chain *chain, const Task *task);
