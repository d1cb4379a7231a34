// Trying formulas out in a partial model: the price of the instances that would show one broken.
#pragma once

#include "search/mbqi/partial_model.h"

// Forgets the answers so far, as must be done when the model or the means change.
void breach_begin(PartialModel *model, Means means);
// PRICELESS if the formula has the wanted value, as far as the means can tell.
Price breach_price(PartialModel *model, ModelTerm *formula, bool wanted);
// The same for the body of a universal claim at one value, whose own price it includes.
Price breach_price_at(PartialModel *model, ModelTerm *quantifier, const Candidate *candidate);
// False if it depends on a function's value where the model does not matter yet.
bool breach_value(PartialModel *model, ModelTerm *node, int64_t *value);
