// The search for the cheapest clause that is false in one state and true in every sample: a
// universal separator (Koenig, Padon, Immerman and Aiken, PLDI 2020).
#pragma once

#include "base/work.h"
#include "search/atoms/vocabulary.h"
#include "search/separate/columns.h"

typedef VEC(const Columns *) Evidence;

// The caller knows that no clause is cheaper than `least`, and wants none dearer than `most`.
typedef struct {
  unsigned least, most;
} CostRange;

// It remembers rows from earlier searches, so the evidence may grow but never shrink.
typedef struct Separator Separator;

// It lives as long as the arena, and so must the vocabulary.
Separator *separator_new(Arena *arena, const Vocabulary *vocabulary, VectorUnit unit, size_t jobs,
                         Budget *budget);
// False if there is no such clause, or if the work or the budget ends first.
bool separator_find(Separator *separator, const Evidence *evidence, Valuation state,
                    CostRange costs, Clause *clause);
// From now on, one search gives up after this much work, as separator_work counts it.
void separator_limit(Separator *separator, uint64_t work);
// The work done so far, in about microseconds of one core. It is counted, so it repeats.
uint64_t separator_work(const Separator *separator);
