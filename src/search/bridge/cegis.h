// The search for one bridge: rules that the upstream components keep, and that keep a subsystem
// safe.
#pragma once

#include "search/bridge/fluent_candidates.h"
#include "search/bridge/subsystem.h"

typedef struct {
  FluentTable *fluents;
  Subsystem *downstream;
  Subsystem *upstream; // NULL if there is none
  GoalList goals;      // of the downstream subsystem
  Bounds bounds;
  FluentLevel level;
  TracesList *evidence;      // runs on which each rule must hold; it gains those that refute one
  RuleList upstream_assumes; // in a cycle: the bridge the other way
  bool is_earlier;           // the downstream subsystem has the rules only before each step
  ActionSet actions;         // of the downstream subsystem, which the bridge may speak of
} CegisRequest;

// It keeps what it has learnt from one search to the next.
typedef struct Cegis Cegis;

// The cegis lives until cegis_free; the rules that it finds, as long as the fluents.
Cegis *cegis_new(const Work *work, const CegisRequest *request);
void cegis_free(Cegis *cegis);
// A trace of the downstream subsystem that the bridge must exclude too. False if its integers
// lie too far apart.
bool cegis_exclude(Cegis *cegis, const Trace *bad);

// Both pass the search on small instances, on both sides.
typedef struct {
  RuleList full; // no rule follows from the others
  RuleList lean; // those for which it found a trace that needs them; it may have missed a long one
} Bridges;

bool cegis_search(Cegis *cegis, Bridges *bridges);
