// Properties said again over fluents, for a bridge that no clause can express.
#pragma once

#include "search/bridge/draft.h"
#include "search/bridge/subsystem.h"

typedef struct {
  const DraftContext *context;
  FluentTable *fluents;
  Group *group; // which owns the variables of the goals
  Bounds bounds;
  GoalList goals; // parts of properties
} MirrorRequest;

typedef struct {
  const Plan *parts; // with the fluents and the bridge's definition added; NULL if there is none
  Formula bridge;
  FluentList fluents;
  LemmaList agreements; // that each fluent equals its test
} Mirror;

// Replaces each test of the state in the goals by a fluent that seems always to agree with it.
// Claims about types are left out.
Mirror mirror_goals(const Work *work, const MirrorRequest *request);
