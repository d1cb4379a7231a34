// Samples: walking for more, testing conjectures on them, and choosing those for the generaliser.
#pragma once

#include "search/sparse/search.h"

void samples_walk(Search *search, size_t instance, uint64_t work);
// Makes the schema, and shows the generaliser its first samples.
void samples_begin(Search *search);
// Walks until sampling has had its share of all work.
void samples_keep_pace(Search *search);
// Withdraws what a state of a sampler refutes, and shows it to the generaliser.
void samples_learn(Search *search, size_t instance, size_t state, size_t refuted);
// Shows the generaliser a state of the search's own store. `origin` is its number in the sampler.
Sample *samples_show(Search *search, size_t instance, const Value *state, size_t origin);
// Withdraws the conjectures that are false in the sample, which may be NULL.
void samples_refute_by(Search *search, Sample *sample);
// Walks for about so much work, in the instances whose turn it is.
void samples_spend(Search *search, uint64_t work);
// Walks a little further if some action has not been taken, since the user is warned of those.
void samples_seek_actions(Search *search);
// At random; one that has refuted more lemmas is likelier.
size_t samples_pick_instance(Search *search);
// Tries it on more of the sampler's states, for about so much work. False if one refutes it.
bool samples_test(Search *search, size_t index, size_t instance, uint64_t work);
// A state of a sampler, in the search's own store. NULL if the budget is spent.
const Value *samples_import(Search *search, size_t instance, size_t state);
Site *samples_site(Search *search, size_t instance);
uint64_t sampling_work(const Search *search);
