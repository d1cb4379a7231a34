// The instances that are being sampled, each opened when it is first wanted.
#pragma once

#include "search/sparse/search.h"

// The instance made by a recipe, which it opens if need be. NULL if there is none such.
SampledInstance *instance_by_recipe(Search *search, size_t recipe, size_t *number);
// Opens one more. False if there are no more.
bool instances_open_next(Search *search);
// In the values that both give.
bool instances_equal(const Instance *left, const Instance *right);
// With the configured value wherever it has none.
Instance *instance_copy(const Search *search, const Instance *like);
bool instance_meets_assumptions(const Search *search, const Instance *instance);
// For a sampler that takes no member of a carrier for another.
SamplerRequest instance_request(Search *search, const Instance *instance, int64_t window);
