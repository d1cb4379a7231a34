// What a TLAPS proof needs to know of finite sets, proved from TLAPS's library. Each fact is a
// definition that steps expand, and is written only if one does. Expressions here are restated.
#pragma once

#include "app/emit/tlaps/script.h"

// Finds the majorities in the formula, and whether it counts anything.
void counting_prepare(Script *script, const Expr *all);
// Has the lemmas from here on assume the facts.
void counting_assume(Script *script);

typedef enum {
  MAJORITIES_WITHIN, // each is a subset of the carrier
  MAJORITIES_MEET,   // any two share a member
  MAJORITIES_ALL,    // the whole carrier is one
  MAJORITIES_GROW,   // a superset of one is one
} MajoritiesFact;

// Whether it names a set of majorities. Proofs leave that folded, and use these facts.
bool counting_has_majorities(const Script *script, const Expr *set);
void counting_cite_majorities(const Script *script, Reasons *reasons, const Expr *set,
                              MajoritiesFact fact);
// Those that can help, if the expression compares a size, or needs a set to be finite.
void counting_cite_comparison(const Script *script, Reasons *reasons, const Expr *expr);
// What the members of a folded filter are.
void counting_cite_members(const Script *script, Reasons *reasons, const Definition *filter);
// Whether the goal asks more of a size than that it is a majority.
bool counting_needs_steps(const Script *script, const Expr *goal);
// Returns the operator that says what its argument does to the size of a set.
const char *counting_cite_step(const Script *script, Reasons *reasons);
// Returns the operator that gives a member of a finite set at which a function is greatest.
const Definition *counting_cite_greatest(const Script *script, Reasons *reasons,
                                         bool is_in_interval);

// Derives the facts that steps have used from a few of the library's, and brings in the library.
void counting_derive(Script *script);
// Proves those few, after which no lemma assumes anything. The provers must be in scope.
void counting_prove(Script *script);
// Their definitions, which go before all lemmas.
void counting_define(Text *out, const Script *script);
