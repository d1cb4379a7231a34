// Inferred contracts, and the plan that they make.
#pragma once

#include "kernel/certify/certify.h"
#include "search/bridge/rule.h"

typedef struct {
  ComponentSet components;
  RuleList assumed;
  bool is_earlier;      // it assumes those EARLIER
  FluentList history;   // for its lemmas alone
  Formula over_fluents; // an assumption that is not made of rules, if it has an expression
  GoalList guaranteed;
  LemmaList guesses; // for inference to start from
  LemmaList lemmas;
} Draft;
typedef VEC(Draft) DraftList;

typedef struct {
  const Model *model;
  const Plan *parts;
  const Alphabet *alphabet;
  FormulaList properties;
  GoalList property_parts;
} DraftContext;

// The parts of the properties that read different components.
GoalList draft_property_parts(Arena *arena, const Composition *plain, const Alphabet *alphabet);
// The components' names, as compose names their contract.
const char *draft_name(Arena *arena, const Plan *parts, ComponentSet components);
// A plan that may gain fluents, definitions and contracts.
Plan *draft_copy_parts(Arena *arena, const Plan *parts);
// Adds the definition to the plan, and returns a call of it.
Formula draft_define_bridge(Arena *arena, Plan *plan, const char *name, const ExprList *conjuncts);
// The drafts stand downstream first, and the plan has them the other way round. Both functions name
// the drafts' fluents afresh.
const Plan *draft_plan(Arena *arena, const DraftContext *context, const DraftList *drafts);
// With this one contract. It defines no bridge, so that no lemma can come to mention one.
const Plan *draft_plan_alone(Arena *arena, const DraftContext *context, const Draft *draft);
