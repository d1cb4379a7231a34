// A growing set of distinct states of a machine, each with the last step of the shortest path known
// to it.
#pragma once

#include "search/aig/simulate.h"
#include "search/mc/path.h"

#define NO_SAMPLE SIZE_MAX

// It lives as long as the machine. Samples keep their numbers.
typedef struct Samples Samples;

Samples *samples_new(Machine *machine);
// Gives back the memory of all samples. No walker of theirs may be used afterwards.
void samples_clear(Samples *samples);
size_t samples_count(const Samples *samples);
// Valid until the next sample is added.
State samples_state(const Samples *samples, size_t sample);
size_t samples_find(const Samples *samples, State state);
// Returns its number, new or old. `parent` is NO_SAMPLE for a state that no known step leads to.
size_t samples_add(Samples *samples, State state, size_t parent, size_t action);
// Adds each state, and returns the number of the last.
size_t samples_add_path(Samples *samples, const Path *path);
// The path to a sample from one without a parent. It is seldom the shortest.
Path samples_path(Arena *arena, const Samples *samples, size_t sample);

// The words in a column of all samples: a multiple of LANE_WORDS.
size_t samples_column_words(const Samples *samples);
// Wires over the state's bits, ready for samples_simulate. The caller frees the result.
Simulation *samples_compile(const Samples *samples, const Wire *wires, size_t count);
// Bit s of the column at bits[i * stride] becomes the value of wire i in sample s, for each s from
// `first` (rounded down to a multiple of LANE_COUNT). The bits past the last sample repeat sample
// 0, so no mask is needed.
void samples_simulate(Samples *samples, Simulation *simulation, size_t count, size_t first,
                      uint64_t *bits, size_t stride);
// The first sample from `first` on in which the wire is true, or NO_SAMPLE.
size_t samples_first_where(Samples *samples, Wire wire, size_t first);
// The same for many wires at once.
void samples_first_where_each(Samples *samples, const Wire *wires, size_t count, size_t first,
                              size_t *found);
// Lists up to `limit` samples in which the wire is true, few of them neighbours. Returns how many.
size_t samples_some_where(Samples *samples, Wire wire, size_t *found, size_t limit);
// The work of all evaluations so far, as sat_work.
uint64_t samples_work(const Samples *samples);
