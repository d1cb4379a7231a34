// Terms for a prover to try. It instantiates a quantifier only with those that it has met, and a
// lemma may be needed at an index or a number that nothing else in a step names.
#pragma once

#include "app/emit/tlaps/induction.h"

// Defines the facts that the lemmas may call for, and returns the lemma that they hold, or NULL.
const char *seeds_prove(const Induction *induction);
// Expands those that may help to use the support, both in flat form.
void seeds_offer(const Script *script, Reasons *reasons, const Expr *support, const Expr *goal);
