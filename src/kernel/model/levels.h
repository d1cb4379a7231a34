// One pass over resolved expressions: it finds their levels and the cycles of calls, and refuses
// double primes and expressions too deep for later stages. Each definition is looked at once.
#pragma once

#include "kernel/model/inspect.h"
#include "kernel/syntax/reader.h"

typedef struct DefinitionFacts DefinitionFacts;

// Start from levels_new.
typedef struct {
  Reader *reader;
  Table facts;  // by definition
  Table primed; // the binders that stand under a prime
  Table uses;   // by binder: whether it was met inside ENABLED, and outside
  bool is_under_enabled;
  VEC(DefinitionFacts *) open; // Tarjan's stack of global definitions
  DefinitionFacts *current;
  size_t depth, nodes, started;
} Levels;

Levels levels_new(Reader *reader);
Level levels_of(Levels *levels, const Expr *expr);
// Also settles is_recursive for the global definitions that it reaches.
Level levels_of_definition(Levels *levels, const Definition *definition);
// Whether a parameter may be primed in its definition, which must have been looked at.
bool levels_may_prime(const Levels *levels, const Binder *parameter);
// An error unless `what`, which is used as `role`, is of that level at most.
void levels_require(Levels *levels, const Expr *expr, Level highest, const char *what,
                    const char *role);
