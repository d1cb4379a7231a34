// The ways to a proof by contracts: a written plan, a stored one, or cuts with inferred bridges.
// Each leaves the verdict in the run's result. `global` is the system as one contract.
#pragma once

#include "app/driver/run.h"

// The user's plan, which has contracts.
void prove_by_plan(Run *run);
// The plan that an earlier run left under --out. It leaves no mark unless it settles the matter.
void prove_by_stored_plan(Run *run);
// The plan's components, or else cuts of its own, with inferred bridges.
void prove_compositionally(Run *run, const Composition *global);
// The user named no way.
void prove_either_way(Run *run, const Composition *global);
