// Fluents that a contract keeps for its own lemmas, where the state forgets what has happened.
#pragma once

#include "search/bridge/rule.h"

// "A has happened", about who took part and in which round, for at most `limit` of these actions.
FluentList history_fluents(FluentTable *fluents, ActionSet actions, size_t limit);
