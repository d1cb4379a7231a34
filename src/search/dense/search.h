// The state of one dense search, shared by the files that carry it out.
//
// Conjectures are formulas that no sample refutes. The goals need some of them, and those need
// others; each needed one must be preserved by each step, first in small finite worlds and then for
// all sizes. A counterexample to induction (CTI) is blocked by a new conjecture. If no clause can
// block it, every invariant in the language admits it, so it is admitted as a sample.
#pragma once

#include "base/parameters.h"
#include "kernel/certify/induction.h"
#include "kernel/compose/contract.h"
#include "search/atoms/language.h"
#include "search/dense/conjecture.h"
#include "search/dense/dense.h"
#include "search/separate/separator.h"

// A counterexample to induction: a step from a state that meets every standing conjecture to one
// that breaks this one.
typedef struct {
  World *world;
  size_t conjecture, step;
  State before, after; // `before` is NULL for Init
} Cti;

// Microseconds of effort, by phase.
typedef struct {
  uint64_t sampling, solving, separating, proving;
} PhaseEffort;

// How far the conjectures have been pruned.
typedef struct {
  size_t count; // of conjectures, at the time
  bool is_whole;
} Pruning;

struct DenseSearch {
  const Work *work;
  Arena *arena; // ends with the search
  const InferRequest *request;
  LogicSystem *logic;
  Term assumption;
  TermList definedness; // by step
  size_t step_count;    // the last step is Init
  VEC(Conjecture) conjectures;

  VEC(World *) worlds;
  WorldSet searched;  // for CTIs; the others only give samples
  WorldSet undecided; // some step passed there only because the solver gave up
  VEC(WorldPlan) plans;
  size_t plans_used;

  size_t stage;
  Language *language;                // NULL until there is a CTI to block
  size_t level_ends[LAST_LEVEL + 1]; // how many predicates it had at each level
  Arena *stage_arena;                // of the separator
  bool *is_in_use;                   // by the vocabulary, for each of the stage's predicates
  size_t predicate_count;
  const Vocabulary *vocabulary;
  Separator *separator;

  struct StepProver *provers; // one for each job
  Pruning pruning;
  PhaseEffort spent;
  uint64_t allowance;

  bool is_over;
  InferOutcome outcome;
  const Trace *trace;
  bool is_finite_only;       // it aims at an invariant of the first world alone
  bool is_retrying;          // after a step that withstood every attempt
  const Inference *fallback; // to give unless a better one comes
  Cti last;                  // the latest that could not be blocked, or else the latest
};

static inline Conjecture *conjecture_at(const DenseSearch *search, size_t index) {
  return &search->conjectures.items[index];
}

static inline bool step_is_initial(const DenseSearch *search, size_t step) {
  return step + 1 == search->step_count;
}

static inline uint64_t search_spent(const DenseSearch *search) {
  const PhaseEffort *spent = &search->spent;
  return spent->sampling + spent->solving + spent->separating + spent->proving;
}

static inline uint64_t share_of_spent(const DenseSearch *search, ParameterId share) {
  return (uint64_t)(parameters_get(search->work->parameters, share) * (double)search_spent(search));
}

static inline VectorUnit search_vector_unit(const DenseSearch *search) {
  VectorUnit allowed = (VectorUnit)TUNED_COUNT(search->work, DENSE_VECTOR_UNIT);
  return allowed < vector_unit_best() ? allowed : vector_unit_best();
}

static inline void search_end(DenseSearch *search, InferOutcome outcome) {
  if (!search->is_over)
    search->outcome = outcome;
  search->is_over = true;
}
