// What is known on the way to an expression: guards, bounds of quantifiers, and branches taken.
#pragma once

#include "kernel/encode/symbolic.h"

// Something that holds on the way to the expression at hand.
typedef struct Fact {
  const struct Fact *parent;
  Term term;
  Term denied; // what it is the negation of, or NO_TERM
  Term tested; // what it equates with a literal, or NO_TERM
} Fact;

typedef struct {
  const Fact *facts;
  size_t scanned; // facts that were looked at, and are not yet counted as effort
  Term assumed;   // in type inference: the stated assumptions
} PathCondition;

// Returns the facts to go back to.
const Fact *path_add(Lowering *lowering, Term formula);
Term path_all(Lowering *lowering);
bool path_extends(const Fact *facts, const Fact *earlier);
Term path_simplify(Lowering *lowering, Term formula);
// A lower bound by the facts and the sorts, or NO_LEAST. It suggests shapes, which are then proved.
int64_t path_least(Lowering *lowering, Term term);
