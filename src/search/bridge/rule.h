// Inferred fluents, and the clauses over them of which a bridge is made.
#pragma once

#include "base/table.h"
#include "search/bridge/alphabet.h"

#define MAX_FLUENT_ARITY 3
#define MAX_RESETS 12
#define NO_FEATURE UINT8_MAX

// The steps of one action whose features equal the fluent's parameters.
typedef struct {
  uint32_t action;
  uint8_t features[MAX_FLUENT_ARITY + 1]; // by parameter; NO_FEATURE matches any. The last pads
} Trigger;
typedef VEC(Trigger) TriggerList;

// What its triggers do to a fluent, which starts false. Where both match, `set` wins. The last two
// go through stages, which a plan writes as one more argument; a rule speaks of the last stage.
typedef enum {
  EFFECT_SINCE,   // `set` makes it true, and a reset false
  EFFECT_TWICE,   // `set` has happened once, and twice, since the last reset
  EFFECT_RESUMED, // `set` has happened, then its one reset, then `set` again
} Effect;

#define MAX_STAGES 3

// It has no padding, and what is unused is zero.
typedef struct {
  uint16_t arity, reset_count;
  Trigger set;
  Trigger resets[MAX_RESETS];
  uint32_t effect;
} FluentShape;

// That a feature of the step has the value of the parameter at `position`; or with NO_FEATURE, that
// the stage at `position` held before the step.
typedef struct {
  uint8_t feature, position;
  bool holds;
} FluentTest;

// Steps of one action that give a stage a value. The cases of a stage exclude each other, and where
// none applies it stays as it is.
typedef struct {
  size_t action, stage;
  VEC(FluentTest) tests;
  bool value;
} FluentCase;
typedef VEC(FluentCase) FluentCaseList;

// There is one for each shape, so its address is its identity.
typedef struct {
  FluentShape shape;
  size_t number;
  Variable *variable; // named when a plan is written
  bool is_declared;   // the plan of components has it already
  FluentCaseList cases;
} Fluent;
typedef VEC(const Fluent *) FluentList;

typedef struct {
  Arena *arena;
  const Alphabet *alphabet;
  Table by_shape;
} FluentTable;

const Fluent *fluent_of_shape(FluentTable *table, const FluentShape *shape);
// From now on the shape of this fluent, which the plan of components has, stands for it.
void fluent_declare(FluentTable *table, const Fluent *fluent);
ActionSet fluent_actions(Arena *arena, const FluentShape *shape);
size_t fluent_stages(const FluentShape *shape);
const char *fluent_stage_name(const FluentShape *shape, size_t stage);
size_t fluent_parameter_kind(const Alphabet *alphabet, const FluentShape *shape, size_t parameter);
// Every way to match the parameters of `shape` with the features of an action, fewest matches
// first.
TriggerList fluent_triggers(Arena *arena, const Alphabet *alphabet, const FluentShape *shape,
                            size_t action);
bool trigger_matches_member(const Alphabet *alphabet, const Trigger *trigger, size_t arity);
size_t trigger_match_count(const Trigger *trigger, size_t arity);
// Whether every step that `narrow` matches, `wide` matches too.
bool trigger_covers(const Trigger *wide, const Trigger *narrow, size_t arity);

typedef enum {
  RELATION_FLUENT,
  RELATION_QUORUM, // the fluent holds for a quorum of values of its parameter number `value`
  RELATION_EQUAL,
  RELATION_LESS,
  RELATION_IN_RANGE,
  RELATION_VALUE, // the argument is the integer `value`, or the literal or Boolean of that number
} RelationKind;

// A predicate of the clause search.
typedef struct {
  RelationKind kind;
  const Fluent *fluent;
  size_t argument_kind; // unless it is a fluent
  int64_t value;
} Relation;

size_t relation_arity(const Relation *relation);
size_t relation_argument_kind(const Alphabet *alphabet, const Relation *relation, size_t argument);

// A clause whose literal i applies relations[i].
typedef struct {
  Clause clause;
  Relation relations[MAX_LITERALS];
} Rule;
typedef VEC(const Rule *) RuleList;

// From a clause whose predicates are positions in `relations`.
Rule rule_of_clause(const Clause *clause, const Relation *relations);
// premise(x) => conclusion(x), for two fluents with the same kinds of parameter.
Rule rule_of_implication(const Alphabet *alphabet, const Fluent *premise, const Fluent *conclusion);
// Whether it has that form.
bool rule_is_implication(const Rule *rule);
// The fluent never holds.
Rule rule_of_prohibition(const Alphabet *alphabet, const Fluent *fluent);
// fluent(x) => x lies in the range of its kind.
Rule rule_of_range(const Alphabet *alphabet, const Fluent *fluent);
// Confines to its range each integer that no premise speaks of.
Rule rule_within_ranges(const Alphabet *alphabet, const Rule *rule);
ActionSet rule_actions(Arena *arena, const Rule *rule);
// These append what the list lacks.
void fluent_list_add(Arena *arena, FluentList *fluents, const Fluent *fluent);
void rule_fluents(Arena *arena, const Rule *rule, FluentList *fluents);
// An equivalent list that does without a projection where a fluent with more parameters serves.
RuleList rules_share_fluents(Arena *arena, const Alphabet *alphabet, const RuleList *rules);

// Something that a contract must guarantee: a rule of a bridge, or a part of a property.
typedef struct {
  const Rule *rule;
  Formula formula;         // if it has no rule
  size_t property;         // which the formula is part of
  ComponentSet components; // whose variables it reads
  ActionSet actions;       // that its fluents follow
  bool is_type_claim;      // it only says which sets some variables lie in
} Goal;
typedef VEC(Goal) GoalList;

GoalList rules_as_goals(Arena *arena, const RuleList *rules);
