// Explicit search against several properties of any kind, with a result for each.
#pragma once

#include "search/explore/explore.h"

typedef struct {
  Exploration first;      // it ends at the first violation
  const Property *broken; // by its trace, or NULL
  const Expr *conjunct;   // of `broken`: the one that is false; for an Assert, NULL
  const char *message;    // of an Assert that fails, or NULL
  // Beside the properties: EXPLORE_COMPLETE if it holds, EXPLORE_VIOLATED, or EXPLORE_STOPPED if
  // that is not known. After a violation, the others get a small search of their own.
  ExploreOutcome *outcomes;
} PropertyExploration;

// The request's own guarantees and formulas are ignored.
PropertyExploration explore_properties(const Work *work, const Model *model,
                                       const ExploreRequest *request,
                                       const PropertyList *properties);
