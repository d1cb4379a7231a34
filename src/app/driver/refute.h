// The search for real violations around a proof. Every trace is replayed before it counts.
#pragma once

#include "app/driver/run.h"

// Like the steps of run.h, these return false once the run is over.

// A short explicit search of the configured instance: for initial states, for which actions are
// ever enabled, and, if `for_violations`, for those. Only a first attempt makes it.
bool refute_configured(Run *run, const Composition *composition, bool for_violations);
// Walks of the whole system on small instances, past the .cfg's bounds. With a typing, which may be
// NULL, also bounded model checking.
bool refute_by_search(Run *run, const Composition *composition, const Typing *typing);
// Ends the run in `violated` if the trace breaks a property of the original system.
bool refute_by_trace(Run *run, const Composition *composition, const Trace *trace);

// The first of the problem's guarantees that a short search breaks, with its trace; or NULL. It
// leaves the run as it is. The typing may be NULL.
const Formula *refute_lemmas(Run *run, const Problem *problem, const Typing *typing,
                             const Trace **trace);
