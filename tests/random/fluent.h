// A random fluent, written twice: for a plan, and as a history variable that means the same.
#pragma once

#include "random/writer.h"

typedef struct {
  size_t arity;
  const char *read; // a Boolean form
  Text lifts, rules;
} RandomFluent;

// What the module needs before Init: the variable, and an operator that reads it.
const char *random_fluent_declare(Generator *generator, RandomFluent *fluent);
// These two add to the plan, and return the same as a conjunct about the variable.
const char *random_fluent_start(Generator *generator, RandomFluent *fluent);
const char *random_fluent_follow(Generator *generator, RandomFluent *fluent, const char *action,
                                 const NameList *params);
const char *names_text(Arena *arena, const NameList *names);
