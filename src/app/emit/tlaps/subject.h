// What the theorem of a TLAPS proof is about: the user's own specification wherever it can be.
#pragma once

#include "app/emit/tla/inductive.h"
#include "app/emit/tlaps/history.h"

typedef struct {
  // The spec's own, if the module's behaviour is a composition of modules that equals it; else
  // zero.
  WrittenBehaviour outer;
  const char *caveat; // what TLAPS is not asked to check; NULL if there is nothing
} Subject;

// The variables of the whole system that the theorem need not mention.
VariableList subject_history(Arena *arena, const Result *result);
// Sets the module's behaviour.
Subject subject_define(Inductive *module, const History *history);
