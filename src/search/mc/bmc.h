// Bounded model checking (Biere, Cimatti, Clarke and Zhu, TACAS 1999): shortest paths from an
// initial state to a target.
#pragma once

#include "search/mc/path.h"

// It keeps its unrolling and what it has learnt, so use one for many targets. It lives as long as
// the machine.
typedef struct Bmc Bmc;

typedef struct {
  Wire target;        // over the state's bits
  size_t first_depth; // in steps; the caller knows or does not care that none is shorter
  size_t last_depth;
  size_t conflict_limit; // for each depth; 0 for none
} BmcQuery;

typedef struct {
  SatAnswer answer; // SAT_UNSATISFIABLE: there is no path of those lengths
  size_t depth;     // where the search ended
  Path path;
} BmcResult;

Bmc *bmc_new(Machine *machine);
BmcResult bmc_search(Arena *arena, Bmc *bmc, BmcQuery query);
// From now on, only paths on which every state meets this: a known invariant, or a new assumption.
void bmc_constrain(Bmc *bmc, Wire wire);
// As sat_work.
uint64_t bmc_work(const Bmc *bmc);
