// The numbers that can be read off a state, and equations between them.
#pragma once

#include "search/cube/schema.h"

// In the order in which they are used to explain each other.
typedef enum {
  QUANTITY_ONE,
  QUANTITY_PARAMETER, // an integer constant, or the size of a carrier
  QUANTITY_SIZE,      // of a set in the state
  QUANTITY_TALLY,     // how many rows of a relation meet a condition
  QUANTITY_SUM,       // what an operator of the spec makes of a number at each row
  QUANTITY_FLAG,      // 1 if a condition holds, and else 0
  QUANTITY_COUNTER,   // an integer in the state
} QuantityKind;

typedef struct {
  QuantityKind kind;
  const Expr *expr;
  const Expr *condition;   // of a flag, or of a tally; that may have none
  const Relation *tallied; // whose key the tally's conditions are over
  const Expr *link;        // a further one, which ties that key to the owner's; may be NULL
} Quantity;
typedef VEC(Quantity) QuantityList;

// The quantities of the whole state and of one row of the owner, which is the root or has one key.
// They are at most MAX_COLUMNS, sorted by kind. The list is empty unless a counter has something to
// balance. With `has_own_sums`, there are sums even if the spec has no operator for them.
QuantityList quantities_of(Arena *arena, Schema *schema, const Relation *owner, const Binder *key,
                           bool has_own_sums);
// Whether they are tallies that differ at most in the label that they count.
bool quantities_are_alike(const Quantity *left, const Quantity *right);
// Compares the sum of the quantities times their factors with zero, with no minus sign.
const Expr *quantities_compared(Arena *arena, const QuantityList *quantities, ExprKind comparison,
                                const int64_t *factors);
