// A property that says `count \in 0..10` may hold only because the instance is small. So a search
// also takes long walks on instances that are large enough to overrun such a literal.
#pragma once

#include "search/sparse/search.h"

// Walks until that has had its share of all work. It ends the search if it finds a violation.
void overrun_keep_pace(Search *search);
// Walks for some least amount in all, however young the search is.
void overrun_insist(Search *search);
