// What a dense search reports.
#pragma once

#include "search/dense/search.h"

Inference search_conclusion(DenseSearch *search);
// Keeps the conclusion with this outcome, if all its lemmas are inductive, in case the search goes
// on and ends in none.
void search_keep_fallback(DenseSearch *search, InferOutcome outcome);
