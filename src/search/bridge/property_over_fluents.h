// Properties said again over fluents, for a bridge that no clause can express.
#pragma once

#include "search/bridge/draft.h"
#include "search/bridge/subsystem.h"

typedef struct {
  const DraftContext *context;
  FluentTable *fluents;
  Subsystem *subsystem; // which owns the variables of the goals
  Bounds bounds;
  GoalList goals; // parts of properties
} OverFluentsRequest;

typedef struct {
  const Plan *parts; // with the fluents and the bridge's definition added; NULL if there is none
  Formula bridge;
  FluentList fluents;
  LemmaList agreements; // that each fluent equals its test
} OverFluents;

// Replaces each test of the state in the goals by a fluent that seems always to agree with it.
// Claims about types are left out.
OverFluents goals_over_fluents(const Work *work, const OverFluentsRequest *request);
