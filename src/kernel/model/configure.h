// Applying a .cfg to a resolved spec.
#pragma once

#include "kernel/model/levels.h"
#include "kernel/model/resolver.h"

// The root module, as far as it has been put together.
typedef struct {
  Resolver *resolver;
  Model *model;
  const Config *config;
  const Meanings *parameters; // its constants and variables
  Levels levels;
} Configuring;

// Sets `levels` afresh, from every definition.
void configure_measure(Configuring *configuring);
// Gives constants their values and replaces definitions.
void configure_assignments(Configuring *configuring);
void configure_check_replacements(Configuring *configuring);
// The behaviour, the properties and the bounds on search.
void configure_sections(Configuring *configuring, const Table *spellings);
// What a name in the .cfg means in the root module. It is an error if it means nothing.
Meaning *configure_lookup(Configuring *configuring, const Node *name);

// `spec` taken apart as Init /\ [][Next]_subscript /\ fairness.
typedef struct {
  const Expr *init, *next, *subscript;
} Behaviour;

Behaviour configure_behaviour(Levels *levels, const Expr *spec, const char *name);
