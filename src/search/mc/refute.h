// Counterexamples to claims, on small finite instances. Nothing here can make a claim count.
#pragma once

#include "kernel/certify/advisors.h"

// It belongs to the induction's thread and arena. Add every lemma before the first search.
Refuter *refuter_new(const Induction *induction);
// One state or two that meet the lemmas `from` and break the claim, on the smallest instance that
// has any; or NULL. A quick search tries only the smallest instances.
const Trace *refute(Refuter *refuter, Claim claim, const IndexList *from, bool is_quick);
