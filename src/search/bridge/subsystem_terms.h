// Fluents and rules as terms over a subsystem's state.
#pragma once

#include "search/bridge/subsystem.h"

// The position of the step's action in the alphabet.
size_t terms_action_of(const Subsystem *subsystem, const Transition *step);
SortId terms_sort(const Subsystem *subsystem, size_t kind);
FeatureTerm terms_feature(Subsystem *subsystem, const Transition *step, size_t index);
SymbolId terms_fluent_symbol(Subsystem *subsystem, const Fluent *fluent, size_t stage);
Term terms_fluent_update(Subsystem *subsystem, const Transition *step, const Fluent *fluent,
                         size_t stage);
// Both serve for that instance alone.
Term terms_rule(Subsystem *subsystem, const Instance *instance, const Rule *rule);
Term terms_goal(Subsystem *subsystem, const Instance *instance, const Goal *goal);
// That the fluent equals `test`, in which `key` is its parameter. FALSE if that cannot be lowered.
Term terms_agreement(Subsystem *subsystem, const Fluent *fluent, const Binder *key,
                     const Expr *test);
