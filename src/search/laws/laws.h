// Guesses of linear laws that the samples meet. No cube can count, or add, and there are too many
// sums to make each an operand.
#pragma once

#include "search/laws/census.h"

typedef struct {
  ExprList balances; // such as `free + Cardinality(busy) = N`
  ExprList bounds;   // such as `acked + Len(queue) <= sent`
} Laws;

Laws laws_of(Arena *arena, Schema *schema, const SampleList *samples, Budget *budget);

// balance.c and bounds.c: each appends the laws of one census, which has rows.
void laws_add_balances(const Census *census, ExprList *laws);
void laws_add_bounds(const Census *census, ExprList *laws);
