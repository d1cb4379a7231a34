// The numbers that can be read off a state, and equations between them.
#pragma once

#include "search/atoms/language.h"

// In the order in which they are used to explain each other.
typedef enum {
  QUANTITY_ONE,
  QUANTITY_PARAMETER, // an integer constant, or the size of a carrier
  QUANTITY_SIZE,      // of a set in the state
  QUANTITY_TALLY,     // how many members of a kind meet a condition
  QUANTITY_FLAG,      // 1 if a condition holds, and else 0
  QUANTITY_COUNTER,   // an integer in the state
} QuantityKind;

typedef struct {
  QuantityKind kind;
  const Expr *expr;
  const Expr *condition; // of a flag; or of a tally, over its last slot of the kind `tallied`
  size_t tallied;
  bool is_tested; // a counter that the spec compares with a constant
} Quantity;
typedef VEC(Quantity) QuantityList;

// The quantities of the whole state and, unless `owner` is NO_KIND, those of one member of that
// kind, as its first slot. They are at most MAX_COLUMNS, sorted by kind. The list is empty unless a
// counter has something to balance.
QuantityList quantities_of(Language *language, size_t owner);
// That the quantities times their factors sum to zero, with no minus sign.
const Expr *quantities_equation(const Language *language, const QuantityList *quantities,
                                const int64_t *factors);
