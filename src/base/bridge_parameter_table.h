// The parameters of decomposition and bridge inference: name, initial value, range and purpose.
#pragma once

// clang-format off
#define BRIDGE_PARAMETER_TABLE(X) \
  X(SPLIT_LIFTS, 12, 0, 100, "most arguments that a cut may add to one action") \
  X(SPLIT_LAYER_CUTS, 4, 0, 100, "cuts in two, one after each of the first layers") \
  X(SPLIT_MODULES, 4, 2, 1e6, "modules from which `prove` composes before it tries a global proof") \
  X(LIFT_COST_SCALAR, 2, 1, 1e3, "cost of lifting a scalar") \
  X(LIFT_COST_FORMULA, 3, 1, 1e3, "cost of lifting a condition") \
  X(LIFT_COST_LOOKUP, 4, 1, 1e3, "cost of lifting the key of another component's function") \
  X(LIFT_COST_COMPOSITE, 100, 1, 1e3, "cost of lifting a set, function or record") \
  X(GLOBAL_PATIENCE, 30, 0, 1e6, "effort of the global search before it pauses for a bridge") \
  X(BRIDGE_QUICK_EFFORT, 3, 0.01, 1e6, "effort for a bridge in that pause") \
  X(BRIDGE_CIRCULAR_CUTS, 3, 0, 100, "cuts that are tried with circular contracts") \
  X(BRIDGE_CIRCULAR_EFFORT, 10, 0.01, 1e6, "effort for each kind of circular bridge") \
  X(BRIDGE_WINDOW, 3, 1, 40, "largest integer in the instance on which bridges are tested") \
  X(BRIDGE_SET_SIZE, 3, 1, 8, "members of each constant set in that instance") \
  X(BRIDGE_SEARCHES, 60, 1, 1e6, "searches for a bridge on one cut") \
  X(BRIDGE_FAILED_PROOFS, 2, 1, 1e3, "local invariants that may stay open on one cut") \
  X(BRIDGE_REPAIRS, 8, 1, 1e3, "repairs of a bridge that the search for lemmas has refuted") \
  X(BRIDGE_CLAUSES, 14, 1, 1e3, "most clauses in one bridge") \
  X(BRIDGE_ROUNDS, 60, 1, 1e6, "traces that one search for a bridge may exclude") \
  X(BRIDGE_PLAIN_EFFORT, 2, 0.001, 1e6, "effort of one search for a bridge over plain fluents") \
  X(BRIDGE_RICH_EFFORT, 15, 0.001, 1e6, "the same over all fluents") \
  X(BRIDGE_SPARE_CLAUSES, 2, 0, 100, "clauses kept although no trace needed them") \
  X(BRIDGE_TEST_EFFORT, 0.03, 0.001, 1e3, "effort of bounded model checking to test a bridge") \
  X(BRIDGE_DEEP_TEST_EFFORT, 0.24, 0.001, 1e3, "the same once fluents may be reset") \
  X(BRIDGE_TEST_SAMPLES, 1e6, 1e3, 1e9, "states that the walks of a test keep, for each unit of effort") \
  X(BRIDGE_TEST_WALKS, 800, 1, 1e6, "rounds of walks in a test, for each unit of effort") \
  X(BRIDGE_TEST_CONFLICTS, 16667, 1, 1e9, "SAT conflicts at each depth, for each unit of effort") \
  X(BRIDGE_TEST_PATIENCE, 4, 1, 1e3, "rounds without a new state that end a test") \
  X(BRIDGE_TEST_DEPTH, 20, 1, 1e3, "deepest bounded model checking in a test") \
  X(BRIDGE_RECORDINGS, 8, 1, 1e3, "batches of runs recorded of a subsystem") \
  X(BRIDGE_RECORDING_STEPS, 8, 1, 1e3, "length of a recorded run, for each action") \
  X(BRIDGE_RECORDING_SHORTEST, 31, 1, 1e4, "least length of a recorded run") \
  X(BRIDGE_RECORDING_LONGEST, 95, 1, 1e4, "greatest length of a recorded run") \
  X(BRIDGE_RECORDING_VALUES, 200, 2, 1e4, "most values of one argument in a recorded run") \
  X(BRIDGE_TRACE_INTEGER, 48, 1, 1e4, "largest integer in a trace that a bridge can exclude") \
  X(BRIDGE_LEAN_EFFORT, 6, 0.01, 1e6, "effort for a local invariant under the needed clauses alone") \
  X(BRIDGE_FULL_EFFORT, 40, 0.01, 1e6, "effort for a local invariant under the whole bridge") \
  X(BRIDGE_TRIM_EFFORT, 1, 0.01, 1e6, "effort to repair a local invariant after dropping a clause") \
  X(BRIDGE_SETUP_EFFORT, 0.1, 0, 10, "effort charged for starting a search for lemmas") \
  X(HISTORY_PATIENCE, 4, 0.01, 1e6, "effort for a local invariant before history fluents are added") \
  X(ROUNDS_PATIENCE, 0.7, 0.01, 1e6, "effort for a written contract before the history of its rounds is first tried") \
  X(HISTORY_FLUENTS, 8, 0, 100, "most history fluents that a contract is given") \
  X(FLUENT_COST_ONCE, 1, 0, 20, "extra cost of `A has happened` in a clause") \
  X(FLUENT_COST_LAST, 2, 0, 20, "extra cost of `the last A was this one`") \
  X(FLUENT_COST_SINCE, 3, 0, 20, "extra cost of `A has happened since the last B`") \
  X(FLUENT_COST_MEMBER, 3, 0, 20, "further cost of a fluent about the members of an argument") \
  X(FLUENT_COST_QUORUM, 3, 0, 20, "extra cost of `a quorum has done A`") \
  X(FLUENT_COST_VALUE, 1, 0, 20, "extra cost of comparing an argument with a literal") \
  X(FLUENT_SINCE_ARITY, 2, 0, 3, "most parameters of a fluent that another action resets") \
  X(FLUENT_TUPLES, 256, 1, 1e6, "most tuples of arguments of one candidate fluent") \
  X(FLUENT_COLUMNS, 5000, 1, 1e7, "most tuples of all candidate fluents") \
  X(CLAUSE_SHORT_COST, 18, 4, 100, "greatest cost of a short clause of a bridge") \
  X(CLAUSE_LONG_COST, 28, 4, 100, "greatest cost of any clause of a bridge") \
  X(CLAUSE_NODE_VARIABLES, 3, 1, 4, "bound variables over each constant set in such a clause") \
  X(CLAUSE_OTHER_VARIABLES, 2, 1, 4, "bound variables of each other kind") \
  X(CLAUSE_ATOMS, 2000, 1, 1e6, "most atoms that such clauses are built from") \
  X(CLAUSE_EFFORT, 1.5, 0.001, 1e6, "effort to find a clause that excludes one trace")
// clang-format on
