// Guesses of linear laws that the samples meet. No cube can count, or add, and there are too many
// sums to make each an operand.
#pragma once

#include "search/laws/census.h"

typedef enum {
  LAW_BALANCE, // such as `free + Cardinality(busy) = N`
  LAW_OF_SUMS, // the same, with sums that the spec has no operator for
  LAW_BOUND,   // such as `acked + Len(queue) <= sent`
} LawKind;

ExprList laws_of(Arena *arena, Schema *schema, const SampleList *samples, LawKind kind,
                 Budget *budget);

// balance.c and bounds.c: each appends the laws of one census, which has rows.
void laws_add_balances(const Census *census, ExprList *laws);
void laws_add_bounds(const Census *census, ExprList *laws);
