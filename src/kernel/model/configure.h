// Applying a .cfg to a resolved spec.
#pragma once

#include "kernel/model/levels.h"
#include "kernel/model/resolver.h"

typedef struct {
  const ConfigAssignment *assignment;
  const Definition *definition;
} Replaced;

// The root module, as far as it has been put together.
typedef struct {
  Resolver *resolver;
  Model *model;
  const ModelRequest *request;
  const Config *config;
  const Meanings *parameters; // its constants and variables
  Levels levels;
  Table module_overrides; // by meaning: the assignment with [Module] that replaced it
  VEC(Replaced) replaced; // by `<-`
} Configuring;

// Sets `levels` afresh, from every definition.
void configure_measure(Configuring *configuring);
// Gives constants their values and replaces definitions.
void configure_assignments(Configuring *configuring);
// One assignment, to one meaning. The first returns whether the meaning of the spec changes.
bool configure_replace(Configuring *configuring, const ConfigAssignment *assignment,
                       const Meaning *meaning);
void configure_constant(Configuring *configuring, const ConfigAssignment *assignment,
                        const Constant *constant);
// Makes constants of the definitions that the request varies.
void configure_varied(Configuring *configuring);
void configure_check_replacements(Configuring *configuring);
// Eliminates \cdot, and ENABLED where an INSTANCE would change its meaning.
void configure_hidden_state(Configuring *configuring);
// The behaviour, the properties and the bounds on search.
void configure_sections(Configuring *configuring, const Table *spellings);
void configure_assumptions(Configuring *configuring);
// Adds a property for each Assert of the system.
void configure_assertions(Configuring *configuring);
Property configure_property(Levels *levels, const Expr *formula, const char *name);
// What a name in the .cfg means in the root module. It is an error if it means nothing.
Meaning *configure_lookup(Configuring *configuring, const Node *name);
// The same for a name whose body TLC takes as written, whatever [Module] overrides it.
Meaning *configure_lookup_as_written(Configuring *configuring, const Node *name);

// `spec` taken apart as Init /\ [][Next]_subscript /\ fairness. Further conjuncts such as []P
// become conjuncts of Init and Next.
typedef struct {
  const Expr *init, *next, *subscript;
} Behaviour;

Behaviour configure_behaviour(Levels *levels, const Expr *spec, const char *name);
