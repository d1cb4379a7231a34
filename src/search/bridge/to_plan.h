// Inferred fluents and rules as a plan writes them.
#pragma once

#include "search/bridge/rule.h"

// The names that a plan may not give to anything new.
typedef struct {
  Arena *arena;
  const Model *model;
  const Plan *plan;
  StringList taken;
} Namer;

// `wanted`, with a number after it if need be. It is taken from then on.
const char *namer_take(Namer *namer, const char *wanted);
// Names the fluents' variables for what they mean.
void to_plan_name_fluents(Namer *namer, const Alphabet *alphabet, const FluentList *fluents);
PlanFluent to_plan_fluent(Arena *arena, const Alphabet *alphabet, const Fluent *fluent);
// As an implication, each bound variable as far in as it can go.
const Expr *to_plan_rule(Arena *arena, const Alphabet *alphabet, const Rule *rule);
