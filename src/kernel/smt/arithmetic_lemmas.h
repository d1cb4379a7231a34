// Facts on sums and products that hold whatever terms they are made from.
#pragma once

#include "kernel/term/term.h"

// A multiple of a sum: of `total`, which applies the symbol of a Summation, or if that is NO_TERM,
// of the number of integers from `low` to `high`.
typedef struct {
  int64_t factor;
  Term total, low, high;
} Addend;

typedef struct {
  SortId keys; // what all the sums range over
  VEC(Addend) addends;
  TermList points; // keys
} SumLemma;

// If the addends' weights come to 0 or more at each key but the points, the addends come to no less
// than their weights at the points.
Term lemma_on_sums(TermStore *terms, const SumLemma *sums);

// A TERM_MUL, read as `count` times the argument `unit`. NO_TERM stands for 0 times anything.
typedef struct {
  Term term;
  size_t unit;
} Product;

// A product of two unknowns, or a division or remainder by one.
bool term_is_nonlinear(const TermStore *terms, const TermNode *node);
// A positive divisor times the quotient, plus the remainder, is the dividend.
Term lemma_on_division(TermStore *terms, Term dividend, Term divisor);
// Two multiples of one unit differ by none, one, or at least two units, as their counts do.
Term lemma_on_products(TermStore *terms, Product larger, Product smaller);
