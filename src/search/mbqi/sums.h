// Sizes and sums: the cheapest instances of lemma_on_sums that a partial model breaks.
//
// Each either corrects the totals, or brings a key with weights of a new kind, so the keys come to
// span all that the formulas allow. Compare the approximations for LIA* of Levatich, Bjorner,
// Piskac and Shoham, VMCAI 2020.
#pragma once

#include "search/mbqi/partial_model.h"

typedef struct {
  SumLemma lemma;
  ModelTermList sources;
  Price price;
} SumBreach;
typedef VEC(SumBreach) SumBreachList;

// Appends a few for each sort of keys. They live in the model's arena.
void sums_find_breaches(PartialModel *model, SumBreachList *breaches);
