// The quantities of one relation's rows, read off some samples.
#pragma once

#include "search/cube/database.h"
#include "search/laws/quantity.h"

typedef struct {
  const Site *site;
  int64_t *values; // beside the quantities
} CensusRow;

typedef struct {
  Arena *arena, *scratch;
  const Relation *owner;
  const Binder *key; // NULL if the owner is the root
  QuantityList quantities;
  VEC(CensusRow) rows;
} Census;

// A row in which a quantity is undefined is left out. The caller frees `scratch`.
Census census_take(Arena *arena, Schema *schema, const Relation *owner, const SampleList *samples,
                   bool has_own_sums);
// Appends that the formula holds of each of the owner's rows, unless it does not speak of the row.
void census_add_law(const Census *census, const Expr *formula, ExprList *laws);
