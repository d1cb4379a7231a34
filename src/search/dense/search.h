// The state of one search for an invariant, shared by the files that carry it out.
//
// Conjectures are formulas that no sample refutes. The goals need some of them, and those need
// others; each needed one must be preserved by each step, first in small finite worlds and then for
// all sizes. A counterexample to induction is blocked by a new conjecture. If no clause can block
// it, every invariant in the language admits it, so it is admitted as a sample.
#pragma once

#include "base/parameters.h"
#include "kernel/certify/induction.h"
#include "kernel/compose/contract.h"
#include "search/atoms/language.h"
#include "search/dense/dense.h"
#include "search/mc/bmc.h"
#include "search/mc/walk.h"
#include "search/separate/separator.h"

#define MAX_WORLDS 32

typedef uint32_t WorldSet;

typedef enum {
  ORIGIN_SHAPE,   // these two are claims about steps, and no formulas
  ORIGIN_DEFINED, //
  ORIGIN_GOAL,
  ORIGIN_RANGE, // of a variable's integers; finite worlds take it for granted
  ORIGIN_GIVEN,
  ORIGIN_FOUND,
} Origin;

typedef enum {
  STANDING,
  SUSPENDED, // false in an admitted state, so of no use until the language grows
  REFUTED,   // or given up for good
} Standing;

// What is known of one conjecture under one step.
typedef struct {
  WorldSet passed;
  bool is_proved;     // for all sizes
  size_t rounds;      // of attempts at that, with these supports
  IndexList supports; // the other conjectures that this rests on
} Preservation;

typedef struct {
  Origin origin;
  Standing standing;
  bool is_needed;
  bool is_makeshift;   // it was found while admitted states ruled out better clauses
  Clause clause;       // if it was found
  Truth truth;         // if it was not
  const Expr *expr;    // use conjecture_formula
  Preservation *steps; // beside the actions, then Init
} Conjecture;

// States of one world, and the few of them that the separator reads.
typedef struct {
  Samples *all, *shown;
  Walker *walker;
  Columns columns;
  size_t tested;       // every standing conjecture holds in this many samples
  IndexList witnesses; // samples that have refuted a clause which all the shown ones met
  uint64_t work;       // charged for its walks
  size_t idle_turns;   // of walking, in a row, that found nothing new
} Pool;

// A conjecture in one world.
typedef struct {
  bool is_ground;
  Wire surely, possibly;
  Wire on;            // the input that switches it on in a solver
  WireList instances; // enough to break it, up to symmetry
} Grounding;

// The solver for one step in one world.
typedef struct {
  Sat *sat;
  IndexList loaded; // conjectures
  size_t queries;
} Stepper;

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
  Pool reached, admitted; // the second may have no samples yet
  VEC(Grounding) groundings;
  Stepper *steppers;
  Sat *any_state; // for questions about one state
  Bmc *bmc;
  size_t bmc_depth; // no shorter path breaks a goal
} World;

// A step from a state that meets every standing conjecture to one that breaks this one.
typedef struct {
  World *world;
  size_t conjecture, step;
  State before, after; // `before` is NULL for Init
} Counterexample;

// A counted measure of work, in about microseconds.
typedef struct {
  uint64_t sampling, solving, separating, proving;
} Spent;

typedef struct {
  const Instance *instance;
  int64_t window;
} WorldPlan;

// How far the conjectures have been pruned.
typedef struct {
  size_t count; // of conjectures, at the time
  bool is_whole;
} Pruning;

typedef struct {
  const Work *work;
  Arena *arena; // ends with the search
  const InferRequest *request;
  LogicSystem *logic;
  Term assumption;
  TermList definedness; // by step
  size_t step_count;    // the last step is Init
  VEC(Conjecture) conjectures;

  VEC(World *) worlds;
  WorldSet searched;  // for counterexamples; the others only give samples
  WorldSet undecided; // some step passed there only because the solver gave up
  VEC(WorldPlan) plans;
  size_t plans_used;

  size_t stage;
  Language *language;                // NULL until there is a counterexample to block
  size_t level_ends[LAST_LEVEL + 1]; // how many predicates it had at each level
  Arena *stage_arena;                // of the separator
  bool *is_in_use;                   // by the vocabulary, for each of the stage's predicates
  size_t predicate_count;
  const Vocabulary *vocabulary;
  Separator *separator;

  struct StepProver *provers; // one for each job
  Pruning pruning;
  Spent spent;
  uint64_t allowance;

  bool is_over;
  InferOutcome outcome;
  const Trace *trace;
  bool is_confined;          // to the samples of the first world; it aims only at a finite result
  bool is_retrying;          // after a step that withstood every attempt
  const Inference *fallback; // to give unless a better one comes
  Counterexample last;       // the latest that could not be blocked, or else the latest
} Search;

static inline Conjecture *conjecture_at(const Search *search, size_t index) {
  return &search->conjectures.items[index];
}

static inline bool conjecture_is_goal(const Conjecture *conjecture) {
  return conjecture->origin <= ORIGIN_GOAL;
}

static inline bool conjecture_is_formula(const Conjecture *conjecture) {
  return conjecture->origin >= ORIGIN_GOAL;
}

static inline bool step_is_initial(const Search *search, size_t step) {
  return step + 1 == search->step_count;
}

static inline WorldSet world_bit(const World *world) {
  return (WorldSet)1 << world->number;
}

static inline uint64_t search_spent(const Search *search) {
  const Spent *spent = &search->spent;
  return spent->sampling + spent->solving + spent->separating + spent->proving;
}

static inline uint64_t share_of_spent(const Search *search, ParameterId share) {
  return (uint64_t)(parameters_get(search->work->parameters, share) * (double)search_spent(search));
}

static inline VectorUnit search_vector_unit(const Search *search) {
  VectorUnit allowed = (VectorUnit)TUNED_COUNT(search->work, DENSE_VECTOR_UNIT);
  return allowed < vector_unit_best() ? allowed : vector_unit_best();
}

static inline void search_end(Search *search, InferOutcome outcome) {
  if (!search->is_over)
    search->outcome = outcome;
  search->is_over = true;
}

// conjecture.c

// The goals, the given conjuncts and the guesses of ranges. False after reporting an error.
bool conjectures_begin(Search *search);
size_t conjecture_add_clause(Search *search, const Clause *clause);
// Adds a formula that may be false or needless, unless it is unsupported.
void conjecture_add_guess(Search *search, const Expr *formula);
const Expr *conjecture_formula(const Search *search, size_t index);
// Reopens whatever rested on it.
void conjecture_withdraw(Search *search, size_t index, Standing standing);
// Marks the goals, their supports, and so on.
void conjectures_mark_needed(Search *search);
// How many formulas are needed.
size_t conjectures_needed(const Search *search);

// instances.c

// Opens the first world, which does most of the work: a small one in which the system can act.
void worlds_begin(Search *search);
// Opens the next world of the plan, with a first batch of samples. NULL if there are no more.
World *world_open_next(Search *search);
// The same for the configured instance, out of turn.
World *world_open_configured(Search *search);
Move *world_move(const Search *search, const World *world, size_t step);
const Grounding *world_grounding(Search *search, World *world, size_t conjecture);
// These put predicates into the world's table: those of a clause, or all that are in use.
void world_ground_clause(Search *search, World *world, const Clause *clause);
void world_ground_stage(Search *search, World *world);

// samples.c

void pool_open(Search *search, World *world, Pool *pool);
void pool_close(Pool *pool);
// Shows the separator samples from all over the pool.
void pool_show_some(const Search *search, Pool *pool);
// Walks until there are this many more samples, or few new ones come. A violation ends the search.
void pool_walk(Search *search, World *world, size_t more);
// The same in the worlds whose turn it is, on all cores. Returns those; none if all are complete.
WorldSet pools_walk(Search *search);
// Tests the standing conjectures on all reached samples, old ones too.
void pool_retest(Search *search, World *world);
// Spends on more samples, in this world or that, until they have had their share of all work.
void pools_keep_pace(Search *search);
// Learns that the counterexample's second state is reachable, if its first is known to be.
bool pool_reach(Search *search, const Counterexample *counterexample);
// Takes the counterexample's states, and those that follow, as samples. False if a goal fails in
// one.
bool pool_admit(Search *search, const Counterexample *counterexample);
// Whether a sample refutes the clause; if so the separator is shown some that do.
bool pools_refute(Search *search, const Clause *clause);
Evidence pools_evidence(Arena *arena, Search *search);

// consecution.c

// SAT_UNSATISFIABLE if the step preserves the conjecture in this world, which is then recorded.
// After SAT_SATISFIABLE, the model stays in step_solver until the next check.
SatAnswer step_check(Search *search, World *world, size_t conjecture, size_t step,
                     Counterexample *counterexample);
Sat *step_solver(const World *world, size_t step);
// Makes needless each conjecture that the other needed ones can do without. False if it ran out of
// `allowance` first.
bool steps_prune(Search *search, uint64_t allowance);

// block_cti.c

// Removes the counterexample: by a new conjecture, a new sample, or a larger language.
void block_counterexample(Search *search, const Counterexample *counterexample);
// The next counterexample gets a new separator, with atoms for the worlds that are searched then.
void block_forget_separator(Search *search);

// strengthen.c

// The clause stays false in the state, and true in all samples.
void strengthen_clause(Search *search, const Evidence *evidence, Valuation state, Clause *clause);

// unbounded.c

// Does the next thing towards proving the needed conjectures for all sizes. That may end the
// search, or give the finite worlds more to do.
void prove_in_general(Search *search);
// One quick attempt at one step, from its supports and the ranges.
bool prove_from_supports(Search *search, size_t conjecture, size_t step);

// violation.c

// Ends the search with a short trace to a goal that fails in this sample.
void violation_report(Search *search, World *world, size_t sample);
// After a violation in another instance, looks briefly for one in the configured instance.
void worlds_prefer_configured(Search *search);
// Looks for a violation in every world, for about this much work.
void worlds_hunt(Search *search, uint64_t allowance);

// conclusion.c

Inference search_conclusion(Search *search);
// Keeps the conclusion with this outcome, if all its lemmas are inductive, in case the search goes
// on and ends in none.
void search_keep_fallback(Search *search, InferOutcome outcome);
