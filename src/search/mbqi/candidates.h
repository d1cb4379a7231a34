// The values that may decide a quantified formula in a partial model.
#pragma once

#include "search/mbqi/partial_model.h"

// Pushes them on the model's stack, each value once. The variables around it are bound.
void candidates_push(PartialModel *model, ModelTerm *quantifier);
// For a quantifier that has no variables around it.
Term candidate_term(PartialModel *model, const ModelTerm *quantifier, const Candidate *candidate);
