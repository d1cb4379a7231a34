// Contracts for a system of many components, each found on a few of them alone.
#pragma once

#include "search/bridge/chain.h"

// Whether it found contracts for all the properties, which are then the chain's drafts. It never
// builds the whole system, and so it finds only bridges whose clauses each hold of one component
// by itself.
bool neighbours_settle(Chain *chain);
