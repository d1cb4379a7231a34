// Which finite instances to sample. A lemma that owes something to one size fails on another.
#pragma once

#include "search/sparse/search.h"

typedef struct {
  const Instance *instance; // NULL if the recipe does not suit the spec
  int64_t window;
  Weighting *weighting; // or NULL
} Preparation;

// A recipe makes the same instance in every lane.
Preparation recipe_prepare(Search *search, size_t number);
// The recipes in the order in which they are opened, for turns below MAX_RECIPES.
size_t recipe_in_turn(size_t turn);
