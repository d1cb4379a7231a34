// The local invariant of a draft, under as little of its bridge as will do.
#pragma once

#include "search/bridge/bridge.h"
#include "search/bridge/cegis.h"
#include "search/bridge/draft.h"

typedef struct {
  const Work *work;
  EffortLimit *limit;
  const BridgeRequest *request;
  const DraftContext *context;
  const Composition *plain; // of the components alone
} LocalSetting;

// Sets the draft's assumed rules, and its lemmas if it is proved. Where the search stalls, it may
// use the `history` fluents too. Neither function reports errors.
Inference local_infer(const LocalSetting *setting, const Bridges *bridges, FluentList history,
                      Draft *draft);
// For drafts whose assumed rules are settled, side by side. Whether all of them are proved.
bool local_infer_all(const LocalSetting *setting, const DraftList *drafts);
