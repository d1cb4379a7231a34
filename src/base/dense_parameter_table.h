// The parameters of the dense search: name, initial value, range and purpose. A world is a finite
// instance with bounds on its integers.
#pragma once

// clang-format off
#define DENSE_PARAMETER_TABLE(X) \
  X(DENSE_FIRST_BITS, 20000, 1, 1e9, "most bits in a state of the first world") \
  X(DENSE_OTHER_BITS, 3000, 0, 1e9, "bits that a state of any other world may have") \
  X(DENSE_BITS_GROWTH, 5, 0, 1e6, "or this multiple of the first world's, if that is more") \
  X(DENSE_VARIANT_SIZE, 3, 1, 8, "most members of a set in the worlds that vary the other constants") \
  X(DENSE_VARIANTS, 10, 0, 1000, "how many such worlds are planned") \
  X(DENSE_FIRST_SAMPLES, 8000, 1, 1e8, "samples that each new world starts with") \
  X(DENSE_FIRST_SHOWN, 2048, 1, 1e8, "samples of the first world that the clause search starts with") \
  X(DENSE_SAMPLING_SHARE, 1.0 / 3, 0, 0.95, "the part of the work, proofs aside, that goes to sampling") \
  X(DENSE_WORLD_PACE, 1000, 0, 1e9, "microseconds before a second world is sampled; five times more for each next") \
  X(DENSE_SAMPLED_WORLDS, 6, 1, 12, "worlds that are sampled, unless the proof for all sizes opens more") \
  X(DENSE_IDLE_TURNS, 2, 1, 1000, "turns with no new sample after which a world's samples count as complete") \
  X(DENSE_STEPS_A_SAMPLE, 6, 0, 1000, "most steps of walks for each sample that is wanted") \
  X(DENSE_TURN_SAMPLES, 2048, 1, 1e8, "samples wanted in one turn, besides a quarter of those in hand") \
  X(DENSE_ADMITTED_SAMPLES, 3000, 0, 1e8, "samples taken by walks from a CTI that no clause blocks") \
  X(DENSE_SAMPLE_MEGABYTES, 160, 1, 2048, "memory for the first world's samples; the others get a part of it") \
  X(DENSE_SOLVER_QUERIES, 24, 1, 1e6, "queries before a step's SAT solver is started afresh") \
  X(DENSE_CONFLICTS, 200000, 1, 1e9, "conflicts of the SAT solver for one step in the first world") \
  X(DENSE_OTHER_CONFLICTS, 3000, 1, 1e9, "the same in any other world") \
  X(DENSE_SHRINKING_CONFLICTS, 3000, 1, 1e9, "the same when it tries to do without a lemma") \
  X(DENSE_PHRASE_SIZE, 60, 1, 1e6, "most nodes in an expression that is taken from the spec") \
  X(DENSE_MINED_FORMULAS, 600, 0, 1e6, "formulas in hand at which no more are taken from the spec") \
  X(DENSE_MINED_VALUES, 120, 0, 1e6, "the same for scalars and sets") \
  X(DENSE_BOUND_COST, 2, 0, 20, "the further cost of a constant among unbounded integers") \
  X(DENSE_PREDICATES, 2500, 0, 1e6, "predicates at which no more comparisons are added") \
  X(DENSE_SUMS, 6, 0, 1000, "sums of two integers of the state that may be compared") \
  X(DENSE_APPLICATIONS, 200, 0, 1e6, "predicates applied to a value of the state, at each level") \
  X(DENSE_PAIRS, 400, 0, 1e6, "predicates with two formulas under a quantifier, of each form") \
  X(DENSE_EXISTS_COST, 2, 0, 20, "the further cost of an existential quantifier in an atom") \
  X(DENSE_QUORUM_COST, 3, 0, 20, "the same for a quorum whose members all agree") \
  X(DENSE_PAIR_COST, 3, 0, 20, "the same for a second formula under the quantifier") \
  X(DENSE_TOTALITY_CONFLICTS, 1000, 1, 1e9, "conflicts to show that a predicate is defined in every state") \
  X(DENSE_ATOMS, 12000, 1, 1e6, "atoms that clauses are made of; the dearest are left out") \
  X(DENSE_SEPARATION, 1000000, 1, 1e12, "microseconds that the search for one clause may take") \
  X(DENSE_SEPARATION_SHARE, 0.25, 0, 100, "and this part of the work so far") \
  X(DENSE_VIOLATION_SEARCH, 2000, 0, 1e12, "microseconds spent looking for a violation before each new stage") \
  X(DENSE_VIOLATION_SHARE, 0.125, 0, 100, "and this part of the work so far") \
  X(DENSE_STRENGTH_COST, 1, 0, 20, "how much dearer a literal may be than the weaker one that it replaces") \
  X(DENSE_STRENGTH_CONFLICTS, 200, 1, 1e9, "conflicts to show that one literal implies another") \
  X(DENSE_PRUNING, 200000, 0, 1e12, "microseconds spent dropping lemmas before the proof for all sizes") \
  X(DENSE_PRUNING_SHARE, 0.125, 0, 100, "and this part of the work so far") \
  X(DENSE_FINITE_SHARE, 0.05, 0, 1, "after a failure, the part of the effort for an invariant of one instance") \
  X(DENSE_EARLY_CHECKS, 30000, 0, 1e12, "microseconds of SAT solving until which more worlds come before Z3") \
  X(DENSE_RETRY, 3000000, 0, 1e12, "microseconds left to the search once Z3 fails at a step for good") \
  X(DENSE_RETRY_SHARE, 3, 0, 100, "and this multiple of the work so far") \
  X(DENSE_PROVER_STEPS, 250, 1, 1e9, "steps to prove that pay for starting one more thread with Z3") \
  X(DENSE_PROVER_WORK, 200000, 1, 1e12, "microseconds of search that do the same") \
  X(DENSE_BMC_DEPTH, 64, 0, 1e4, "the longest path that bounded model checking looks for") \
  X(DENSE_VIOLATION_TURNS, 2, 1, 1000, "turns of walks for each world that the search for a violation opens") \
  X(DENSE_SHORTENING, 400000, 0, 1e12, "microseconds of bounded model checking for a shorter violation") \
  X(DENSE_SHORTENING_CONFLICTS, 5000, 1, 1e9, "conflicts for each length in that") \
  X(DENSE_CONFIGURED_SAMPLES, 20000, 0, 1e8, "samples in search of the same violation in the configured instance") \
  X(DENSE_VECTOR_UNIT, 2, 0, 2, "the widest vector unit to use: 0 none, 1 AVX2, 2 AVX-512")
// clang-format on
