// Every counter and phase of a run, with what it measures.
#pragma once

// clang-format off
#define COUNTER_TABLE(X) \
  X(SAMPLES, "reachable states kept") \
  X(ATOMS, "predicates that lemmas may use") \
  X(CTIS, "counterexamples to induction") \
  X(PROBES, "candidate lemmas tested for relative induction") \
  X(LEMMAS, "lemmas conjectured") \
  X(LEMMAS_REFUTED, "lemmas that a later sample broke") \
  X(SAT_CALLS, "calls of the SAT solver") \
  X(SMT_QUERIES, "queries put to Z3") \
  X(SMT_UNKNOWN, "queries that Z3 left open") \
  X(CROSS_CHECK_STATES, "states that the cross-check evaluated") \
  X(CROSS_CHECK_STEPS, "steps that it compared with the encoding") \
  X(CUTS, "decompositions tried") \
  X(BRIDGE_TRACES, "traces that a bridge had to exclude")

// Phases on different threads add up, and some lie inside others.
#define PHASE_TABLE(X) \
  X(LOAD, "reading the spec") \
  X(EXPLORE, "explicit search") \
  X(TYPES, "inferring types") \
  X(INFER, "the search for lemmas, in all") \
  X(SAMPLE, "sampling") \
  X(CONSECUTION, "looking for counterexamples to induction") \
  X(SEPARATE, "finding a lemma for each") \
  X(UNBOUNDED, "proving steps for all sizes, in the search") \
  X(SPLIT, "decomposition") \
  X(BRIDGE, "inferring bridges") \
  X(CERTIFY, "the final check") \
  X(CROSS_CHECK, "the cross-check with the evaluator") \
  X(EMIT, "writing evidence")
// clang-format on
