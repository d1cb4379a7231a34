// Splitting a query into simpler ones that together imply it.
#pragma once

#include "kernel/smt/smt.h"

typedef VEC(SmtQuery) SmtQueryList;

// By the value of an input that picks among a few cases, or else by the goal's conjuncts. Each has
// the query's premises, in their order. Empty if it cannot be split.
SmtQueryList smt_cases(Arena *arena, TermStore *terms, const SmtQuery *query);
