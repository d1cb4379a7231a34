// Whether a new lemma is inductive as it stands, given the conjectures that are assumed.
#pragma once

#include "search/sparse/search.h"

// Whether each step preserves the formula. If not, it keeps the step that does not as an
// implication.
bool probe_formula(Search *search, World *world, const Expr *formula);
// Records the steps that preserve the conjecture.
void probe_record(Search *search, World *world, size_t conjecture);
