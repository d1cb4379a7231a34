// Bridges both ways, for two sides that need each other.
#pragma once

#include "search/bridge/chain.h"

// The bridge back is the properties themselves over fluents, or else one that is searched for.
Bridging round_trip_settle(Chain *chain, const Task *task);
