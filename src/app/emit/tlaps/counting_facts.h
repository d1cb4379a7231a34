// The facts on sizes that a proof has made from their patterns, for the files of counting.h.
#pragma once

#include "app/emit/tlaps/counting.h"
#include "app/emit/tlaps/counting_patterns.h"

// The words for a pattern's blanks, by the letter after `$`.
typedef struct {
  const char *words[128];
} Filling;

typedef struct {
  const CountingPattern *pattern;
  const char *name, *comment, *statement, *proof;
  StringList basis; // the facts that its proof expands
  bool is_used;     // by a step, and not just as a basis
} SizeFact;

typedef struct {
  const Definition *definition;
  const Expr *carrier;
} Majorities;

struct Counting {
  const char *name, *library; // of the used facts together, and of the library's
  const char *derived;        // the lemma that the one follows from the other, once it is written
  ProofLibrary finite_sets;
  Filling common;
  VEC(SizeFact *) facts;
  VEC(Majorities) majorities;
  const Definition *greatest; // NULL until it is used
};

const char *counting_fill(Arena *arena, const Filling *filling, const char *pattern);
