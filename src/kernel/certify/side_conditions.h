// The side conditions of the composition rules that need a proof.
#pragma once

#include "kernel/certify/certify.h"

// Marks in `convention_needed` (beside Scope.assumptions) what the proofs used, and appends them to
// `obligations` unless it is NULL. False after an error, or when the budget is spent.
bool side_conditions_prove(const Work *work, const Typing *typing,
                           const SideConditionList *side_conditions, bool *convention_needed,
                           ObligationList *obligations);
