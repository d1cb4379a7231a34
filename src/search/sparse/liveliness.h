// A small instance may leave the system idle: its graph has no edges, or `20..Max` is empty.
#pragma once

#include "search/sparse/search.h"

// The instance, or a variant in which short walks take more of the actions. Its large integers are
// then near their configured values, or it has other functions and graphs. `recipe` seeds that.
const Instance *lively_variant(Search *search, const Instance *instance, int64_t window,
                               size_t recipe);
