// Some components together, on small instances: what they can do, and how they can go wrong.
#pragma once

#include "kernel/encode/lower.h"
#include "search/bridge/action_traces.h"
#include "search/bridge/effort_limit.h"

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
  EffortLimit *limit;
  const Alphabet *alphabet;
  ComponentSet components;
  ActionSet actions; // its own
  LogicSystem *logic;
  TracesList runs;       // behaviours of it; none until subsystem_record
  ActionSet watched;     // those of other components that a trial may follow too
  FeatureTerm *features; // by action, then by feature
  Table symbol_of_fluent;
  SymbolId undefined; // a flag of its own: the last step gave a variable an undefined value
} Subsystem;

// NULL after reporting what is unsupported.
Subsystem *subsystem_new(const Work *work, EffortLimit *limit, const Alphabet *alphabet,
                         const Composition *plain, ComponentSet components, ActionSet watched);
// The actions that change its state.
ActionSet subsystem_changers(const Subsystem *subsystem);
// Whether it takes any value for this argument, because another component computes it.
bool subsystem_is_handed(const Subsystem *subsystem, size_t action, size_t param);
// By action, a bit for each feature that it neither reads nor chooses, and so can promise nothing
// of.
const uint8_t *subsystem_free_features(Arena *arena, const Subsystem *subsystem);
// Fills in `runs` by random walks, unless it has some. False if the instance is too large.
bool subsystem_record(Subsystem *subsystem, Bounds bounds);

typedef struct {
  Bounds bounds;
  RuleList assumed;
  GoalList goals;
  Effort effort;
  bool must_be_defined; // a step that gives a variable an undefined value breaks the goals too
  bool is_earlier;      // the assumed rules hold before each step, and need not after the last
  bool only_walks;      // a trace that they miss is left to a later proof
} Trial;

// A short trace on which the subsystem breaks a goal while the assumed rules hold, or NULL if it
// finds none.
const Trace *subsystem_refute(Subsystem *subsystem, const Trial *trial);
// Whether the fluent seems always to equal `test`, in which `key` stands for its parameter, if any.
bool subsystem_tracks(Subsystem *subsystem, Bounds bounds, const Fluent *fluent, const Binder *key,
                      const Expr *test);
