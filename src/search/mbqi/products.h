// Products of unknowns, by incremental linearisation (Cimatti and others, TOCL 2018): Z3 takes each
// for a variable, and gets the linear facts that its model breaks.
#pragma once

#include "search/mbqi/partial_model.h"

typedef struct {
  Table told; // the divisions and the nonlinear terms that Z3 has been told about
} Products;

// Each returns how many facts it added.
size_t products_refine(PartialModel *model, Products *products);
// The last resort: leaves the terms whose values are wrong to Z3's nonlinear arithmetic.
size_t products_hand_over(PartialModel *model, Products *products);
