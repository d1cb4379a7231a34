// Lemmas in an equivalent form that a prover will apply. It instantiates a quantifier only where it
// meets a term like one in the body, and in a lemma as written that term is often missing.
#pragma once

#include "app/emit/tlaps/script.h"

// The lemma `name => expr`, where `expr` is the same formula in a form that is easier to apply.
typedef struct {
  const char *lemma; // NULL if there is no better form
  const Expr *expr;
} Corollary;

Corollary corollary_write(Script *script, const Definition *name, const Expr *formula);
// The set that a family of quorums consists of subsets of; NULL if `set` is no such family.
const Expr *corollary_carrier(const Script *script, const Expr *set);
