// Worlds: the finite instances that the dense search works in, with their samples and solvers.
#pragma once

#include "search/atoms/atom_table.h"
#include "search/mc/bmc.h"
#include "search/mc/walk.h"
#include "search/separate/columns.h"

#define MAX_WORLDS 32

typedef uint32_t WorldSet;

typedef struct DenseSearch DenseSearch;

// States of one world, and the few of them that the separator reads.
typedef struct {
  Samples *all, *shown;
  Walker *walker;
  Columns columns;
  size_t tested;      // every standing conjecture holds in this many samples
  IndexList refuting; // samples that have refuted a clause which all the shown ones met
  uint64_t work;      // charged for its walks
  size_t idle_turns;  // of walking, in a row, that found nothing new
} SampleSet;

// A conjecture in one world.
typedef struct {
  bool is_ground;
  Wire surely, possibly;
  Wire activation;    // assumed, it switches the conjecture on in a solver
  WireList instances; // enough to break it, up to symmetry
} Grounding;

// The solver for one step in one world.
typedef struct {
  Sat *sat;
  IndexList loaded; // conjectures
  size_t queries;
} StepSolver;

// A finite instance, with bounds on its integers.
typedef struct {
  size_t number;
  const Instance *instance;
  int64_t window;
  Machine *machine;
  AtomTable table;

  size_t symmetry_count; // of this many kinds,
  unsigned symmetric;    // these can have their values renamed
  bool is_whole;         // its bounds leave out no state of its instance
  Wire goals;
  SampleSet reached, admitted; // the second may have no samples yet
  VEC(Grounding) groundings;
  StepSolver *solvers;
  Sat *any_state; // for questions about one state
  Bmc *bmc;
  size_t bmc_depth; // no shorter path breaks a goal
} World;

typedef struct {
  const Instance *instance;
  int64_t window;
} WorldPlan;

static inline WorldSet world_bit(const World *world) {
  return (WorldSet)1 << world->number;
}

// Opens the first world, which does most of the work: a small one in which the system can act.
void worlds_begin(DenseSearch *search);
// Opens the next world of the plan, with a first batch of samples. NULL if there are no more.
World *world_open_next(DenseSearch *search);
// The same for the configured instance, out of turn.
World *world_open_configured(DenseSearch *search);
GroundStep *world_step_at(const DenseSearch *search, const World *world, size_t step);
const Grounding *world_grounding(DenseSearch *search, World *world, size_t conjecture);
// These put predicates into the world's table: those of a clause, or all that are in use.
void world_ground_clause(DenseSearch *search, World *world, const Clause *clause);
void world_ground_stage(DenseSearch *search, World *world);
