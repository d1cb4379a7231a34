// The search for one bridge: rules that the upstream components keep, and that keep a group safe.
#pragma once

#include "search/bridge/fluent_candidates.h"
#include "search/bridge/subsystem.h"

typedef struct {
  FluentTable *fluents;
  Group *downstream;
  Group *upstream; // recorded; NULL if there is none
  GoalList goals;  // of the downstream group
  Bounds bounds;
  RepertoireLevel level;
} LinkRequest;

// It keeps what it has learnt from one search to the next.
typedef struct Link Link;

// The link lives until link_free; the rules that it finds, as long as the fluents.
Link *link_new(const Work *work, const LinkRequest *request);
void link_free(Link *link);
// A trace of the downstream group that the bridge must exclude too.
void link_exclude(Link *link, const Tape *bad);

// Both pass the search on small instances, on both sides.
typedef struct {
  RuleList full; // no rule follows from the others
  RuleList lean; // those for which it found a trace that needs them; it may have missed a long one
} Bridges;

bool link_search(Link *link, Bridges *bridges);
