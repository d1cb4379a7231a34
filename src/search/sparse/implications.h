// Steps that showed a lemma not to be inductive. They rule out its like without another query.
#pragma once

#include "search/sparse/search.h"

// False if the CTI's second state has undefined parts.
bool implications_add(Search *search, Implications *all, const Cti *cti);
// Whether the conjecture is a cube that holds before this one and not after.
bool implications_break(const Implications *steps, size_t step, const Conjecture *conjecture);
// Drops those that start from a state which is now ruled out.
void implications_review(Search *search);
void implications_clear(Implications *all);
