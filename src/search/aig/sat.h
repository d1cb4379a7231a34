// Incremental satisfiability of a circuit's wires, decided by CaDiCaL. A gate is encoded when it is
// first used, so the circuit may grow between calls.
//
// Solvers share no state, so each thread may have its own, over its own circuit. No call on one
// solver is safe beside another, not even CaDiCaL's `terminate`; a search ends by polling the
// budget.
#pragma once

#include "base/budget.h"
#include "search/aig/aig.h"

typedef enum {
  SAT_SATISFIABLE,
  SAT_UNSATISFIABLE,
  SAT_UNKNOWN, // at the limit of conflicts, or out of budget
} SatAnswer;

typedef struct Sat Sat;

Sat *sat_new(const Circuit *circuit, Budget *budget);
void sat_free(Sat *sat);

void sat_assert(Sat *sat, Wire wire);
// `wire` holds whenever `condition` does. With a fresh input as the condition, assuming it switches
// the wire on, and asserting its negation drops the wire for good.
void sat_assert_if(Sat *sat, Wire condition, Wire wire);
void sat_add_clause(Sat *sat, const Wire *wires, size_t count);

// The assumptions hold for this call only. A limit of 0 is none.
SatAnswer sat_solve(Sat *sat, const Wire *assumptions, size_t count, size_t conflict_limit);
// After SAT_SATISFIABLE, until the next assertion or search: the value of any wire at all. Inputs
// that the solver has never seen are false.
bool sat_value(Sat *sat, Wire wire);
// After SAT_UNSATISFIABLE, for as long: whether this assumption is in the core.
bool sat_in_core(Sat *sat, Wire assumption);
// The work done so far, in about microseconds. It is counted, so it repeats.
uint64_t sat_work(const Sat *sat);
