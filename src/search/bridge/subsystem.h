// Some components together, on small instances: what they can do, and how they can go wrong.
#pragma once

#include "kernel/encode/lower.h"
#include "search/bridge/action_traces.h"
#include "search/bridge/meter.h"

typedef struct {
  const Instance *instance;
  int64_t window; // as for universe_new
} Bounds;

typedef struct {
  Term var, formula; // the feature has the value `var`; NO_TERM until it is needed
} FeatureTerm;

// Belongs to one thread, and to the work's arena.
typedef struct {
  const Work *work;
  Meter *meter;
  const Alphabet *alphabet;
  ComponentSet components;
  LetterSet letters; // its own
  LogicSystem *logic;
  TapeList runs; // behaviours of it; none until group_record
  FeatureTerm features[SET_CAPACITY][MAX_FEATURES];
  Table symbol_of_fluent;
  SymbolId undefined; // a flag of its own: the last step gave a variable an undefined value
} Group;

// In `observing`, every component has every action. NULL after reporting what is unsupported.
Group *group_new(const Work *work, Meter *meter, const Alphabet *alphabet,
                 const Composition *observing, ComponentSet components);
// The actions that change its state.
LetterSet group_changers(const Group *group);
// Whether it takes any value for this argument, because another component computes it.
bool group_is_handed(const Group *group, size_t letter, size_t param);
// Fills in `runs` by random walks, unless it has some. False if the instance is too large.
bool group_record(Group *group, Bounds bounds);

typedef struct {
  Bounds bounds;
  RuleList assumed;
  GoalList goals;
  size_t effort;        // 1 is some tens of milliseconds
  bool must_be_defined; // a step that gives a variable an undefined value breaks the goals too
} Trial;

// A short trace on which the group breaks a goal while the assumed rules hold, or NULL if it finds
// none.
const Trace *group_refute(Group *group, const Trial *trial);
// Whether the fluent seems always to equal `test`, in which `key` stands for its parameter, if any.
bool group_mirrors(Group *group, Bounds bounds, const Fluent *fluent, const Binder *key,
                   const Expr *test);
