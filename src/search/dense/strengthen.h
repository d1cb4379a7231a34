// Strengthening a clause that blocks a CTI, one literal at a time.
#pragma once

#include "search/dense/search.h"

// The clause stays false in the state, and true in all samples.
void strengthen_clause(DenseSearch *search, const Evidence *evidence, Valuation state,
                       Clause *clause);
