// The conjectures, and which of them the goals need.
#pragma once

#include "search/sparse/search.h"

// The conjecture with this text, or NO_CONJECTURE.
size_t graph_find(const Search *search, const Expr *formula);
// NO_CONJECTURE if there is one with this text already.
size_t graph_add(Search *search, Conjecture conjecture);
void graph_mark_implied(Search *search, size_t goal, IndexList supports);
size_t graph_add_cube(Search *search, const Cube *cube);
// Reopens whatever rested on it, so that it is used again only if nothing else will do.
void graph_set_aside(Search *search, size_t index);
// Adds a formula that may be false or needless, unless it is not about the system's state.
void graph_add_guess(Search *search, Origin origin, const Expr *formula, unsigned cost,
                     const char *source);
// Reopens whatever rested on it.
void graph_withdraw(Search *search, size_t index, Standing standing);
// Finds anew which conjectures are needed, and which are closed.
void graph_update(Search *search);
// Whether stronger lemmas have taken its place, and nothing has spoken against them since.
bool graph_is_subsumed(const Search *search, size_t index);
// Lower for one that is likelier to lead to a proof.
unsigned graph_rank(const Search *search, size_t index);
// Charges the conjecture and those that need it, and may doubt one of them. Returns whether it did.
bool graph_blame(Search *search, size_t index, unsigned cost);
// Reopens each step of a goal that rests on a lemma which is not trusted.
void graph_restart(Search *search);
// It costs more from now on, and the steps that rest on it look for others.
void graph_doubt(Search *search, size_t index);
bool graph_is_open(const Search *search, StepName name);
size_t graph_needed_count(const Search *search);
// Whether a new lemma may rest on it, and still count as inductive.
bool graph_is_assumed(const Search *search, size_t index);
// Whether it is surely false in the sample.
bool graph_rules_out(Search *search, size_t index, Sample *sample);
const bool *variables_read(Search *search, const Expr *formula);
bool variables_overlap(const Search *search, const bool *ours, const bool *theirs);
