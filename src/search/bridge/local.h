// The local invariant of a draft, under as little of its bridge as will do.
#pragma once

#include "search/bridge/bridge.h"
#include "search/bridge/cegis.h"
#include "search/bridge/draft.h"

// Sets the draft's assumed rules, and its lemmas if it is proved. It reports no errors.
Inference local_infer(const Work *work, Meter *meter, const BridgeRequest *request,
                      const DraftContext *context, const Bridges *bridges, Draft *draft);
