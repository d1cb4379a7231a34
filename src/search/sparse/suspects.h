// States that refuted a lemma of a goal. Such a lemma stood between them and a violation.
#pragma once

#include "search/sparse/search.h"

// Remembers a sampler's state that refutes the conjecture, if that served a goal.
void suspects_note(Search *search, size_t instance, size_t state, size_t refuted);
// Explores beyond the rarest of them, as far as this has not had its share of all work.
void suspects_pursue(Search *search);
