// The inside of a TermStore, for the files that implement term.h.
#pragma once

#include "base/table.h"
#include "kernel/term/term.h"

typedef struct {
  TermNode node;
  const Term *free_vars; // sorted
  uint32_t free_count;
  Term negation; // once it has been made
} TermEntry;

struct TermStore {
  Arena *arena;
  VEC(const Sort *) sorts;
  VEC(const Symbol *) symbols;
  VEC(Summation) summations;
  VEC(TermEntry *) entries; // by Term; on the heap, like all that follows
  TermList scratch;         // the parts of the junction that is being made
  Table interned;
  Table quantified[2];  // by whether it is EXISTS: what a variable and a body simplified to
  Table canonical;      // by Term: that form, and how deeply its quantifiers nest
  Table canonical_vars; // by sort and such a depth
  int64_t var_count;
};

// The one term with this node, as it is.
Term term_intern(TermStore *store, TermNode node);
