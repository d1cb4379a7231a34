// Whether a step preserves a conjecture in one world, and which other conjectures that takes.
//
// The solver is told only of the conjectures that have blocked one of its models.
#pragma once

#include "search/sparse/search.h"

// Blocks CTIs until the step preserves the conjecture in this world, or the proof graph changes.
// Returns whether there was any news: a CTI, or the need for another conjecture.
bool consecution_settle(Search *search, World *world, StepName name, bool is_patient);
// Whether each step preserves the formula, given the conjectures that are assumed. If not, it keeps
// the step that does not as an implication.
bool consecution_probe(Search *search, World *world, const Expr *formula);
// Records the steps that preserve the conjecture, given those that are assumed.
void consecution_record(Search *search, World *world, size_t conjecture);
