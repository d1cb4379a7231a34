// A plan turned into state-based contracts, with the side conditions of the composition rules.
#pragma once

#include "kernel/model/plan.h"

typedef struct {
  const char *name;
  const PlanComponent *declaration; // NULL for the one component of a global proof
  const System *system;             // its alphabet is its actions
} Component;
typedef VEC(Component) ComponentList;

typedef struct {
  Problem problem;                 // its system is its components with their fluents and bridges
  const PlanContract *declaration; // NULL in a global proof
  VariableList variables;          // of its components, without fluents or BRIDGE variables
  IndexList components;            // in Composition.components; no BRIDGE is among them
  IndexList bridges;               // its BRIDGE components, in Composition.components
  IndexList fluents;               // in Plan.fluents
  IndexList leans_on;              // the earlier contracts that guarantee its assumptions
  const Expr *by;                  // or NULL
  // What it ASSUMES EARLIER is granted before each step alone. So it is no part of the problem's
  // assumptions, but a guard of each action of the problem's system.
  FormulaList earlier;
  IndexList leans_on_earlier; // the contracts, anywhere in the order, that guarantee those
} Contract;
typedef VEC(Contract) ContractList;

// What the rules need that syntax cannot show. certify proves these.
typedef enum {
  SIDE_CONDITION_NEVER_BLOCKS, // it has an initial state, and takes each action for all arguments,
                               // always
  SIDE_CONDITION_FLUENT,       // that, and: one initial state, deterministic, Boolean values on
                               // `fluent`'s domain
  SIDE_CONDITION_SAME_SYSTEM,  // `system` and `other` have the same initial states and the same
                               // steps
  SIDE_CONDITION_ENSURES, // Init and each action of `system` imply their namesakes in `other`, for
                          // the same arguments
  SIDE_CONDITION_DISTINCT_TAGS, // `other`'s Init, which says that no tag has two owners; neither
                                // system has a variable or an action
} SideConditionKind;

typedef struct {
  SideConditionKind kind;
  Span span;
  const char *subject;          // such as `fluent oncePrepare`
  const System *system, *other; // for the first two kinds, `other` is the system it is joined to
  const PlanFluent *fluent;
} SideCondition;
typedef VEC(SideCondition) SideConditionList;

typedef struct {
  const char *rule; // the paper's name, such as `hybrid-comp`
  StringList premises;
  const char *conclusion;
} DerivationStep;

typedef struct Parts Parts;

typedef struct {
  const Plan *plan;         // NULL in a global proof without fluents
  ComponentList components; // beside the plan's, BRIDGEs included; a global proof has one
  ContractList contracts;   // each after those that it leans on
  // The system as the user knows it (the spec, or its MODULE components composed), with the fluents
  // that the properties use: what a violation is replayed on.
  Problem original;
  // The system with every lifted argument, fluent and bridge. Its actions share their parameters'
  // binders with those of the components and contracts, so one Typing serves them all.
  Problem whole;
  bool is_of_modules;
  SideConditionList side_conditions;
  VEC(DerivationStep) derivation;
  const Parts *parts; // private
} Composition;

typedef struct {
  const Model *model;
  const Plan *plan; // may be NULL
  FormulaList properties;
  bool is_global;            // ignore the plan's contracts
  const char *only_contract; // keep just this one, and skip discharge and coverage
  const Expr *invariant;     // of a global proof, whose fluents the system needs too; or NULL
  bool checks_cut;           // even with contracts, whose proof would not rest on the cut
  bool trusts_cut;           // for search: do not check that the components compose to the spec
  // For search, with `trusts_cut`: the composition of a plan with the same components and lifts,
  // whose cut serves again. Or NULL.
  const Composition *same_cut;
} ComposeRequest;

// Checks every syntactic side condition. A plan with components and no contracts gives none.
// NULL after reporting an error.
const Composition *compose(const Work *work, const ComposeRequest *request);
// The parallel composition of some components and some of the plan's fluents (NULL for none), by
// their indexes. A fluent's actions outside the components' alphabets become steps of its own.
const System *composition_join(Arena *arena, const Composition *composition, const char *name,
                               const IndexList *components, const IndexList *fluents);
// The same, and it also takes part in the actions with these names, as by OBSERVES.
const System *composition_join_observing(Arena *arena, const Composition *composition,
                                         const IndexList *components, const IndexList *fluents,
                                         const StringList *observed);
// The components, by their indexes in rising order, that own what the formula reads.
IndexList composition_owners(Arena *arena, const Composition *composition, const Expr *formula);
// In a contract that owns only some tags of a variable, the search finds lemmas about the messages
// with those tags. This says such a lemma of the whole variable. It gives TRUE for one about
// another component's field.
const Expr *composition_confine(Arena *arena, const Composition *composition,
                                const Contract *contract, const Expr *lemma);
// The names of all that it assumes, such as `Rho` and `EARLIER Sigma`.
StringList contract_assumption_names(Arena *arena, const Contract *contract);
// Every expression that a proof of it depends on, for scope_generalise.
ExprList composition_uses(Arena *arena, const Composition *composition);
// Its properties, assumptions, guarantees and given invariants, for typing_infer.
ExprList composition_formulas(Arena *arena, const Composition *composition);
