// Sampling the worlds, and testing conjectures and clauses on the samples.
#pragma once

#include "search/dense/search.h"

void sample_set_open(DenseSearch *search, World *world, SampleSet *set);
void sample_set_close(SampleSet *set);
// Shows the separator samples from all over the set.
void sample_set_show_some(const DenseSearch *search, SampleSet *set);
// Walks until there are this many more samples, or few new ones come. A violation ends the search.
void sampling_walk(DenseSearch *search, World *world, size_t more);
// The same in the worlds whose turn it is, on all cores. Returns those; none if all are complete.
WorldSet sampling_take_turn(DenseSearch *search);
// Tests the standing conjectures on all reached samples, old ones too.
void sampling_retest(DenseSearch *search, World *world);
// Spends on more samples, in this world or that, until they have had their share of all work.
void sampling_keep_pace(DenseSearch *search);
// Learns that the CTI's second state is reachable, if its first is known to be.
bool sampling_reach(DenseSearch *search, const Cti *cti);
// Takes the CTI's states, and those that follow, as samples. False if a goal fails in one.
bool sampling_admit(DenseSearch *search, const Cti *cti);
// Whether a sample refutes the clause; if so the separator is shown some that do.
bool sampling_refutes(DenseSearch *search, const Clause *clause);
Evidence sampling_evidence(Arena *arena, DenseSearch *search);
