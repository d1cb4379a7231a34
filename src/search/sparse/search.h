// The state of one search for an invariant, shared by the files that carry it out.
//
// Conjectures are formulas that no sample refutes. The goals need some of them, and those need
// others; each needed one must be preserved by each step, first in small bounded worlds and then
// for all sizes. A counterexample to induction (CTI) is blocked by a new conjecture. One whose
// proof keeps growing is doubted, and the step that called for it looks for another.
#pragma once

#include "base/parameters.h"
#include "base/random.h"
#include "base/statistics.h"
#include "kernel/certify/induction.h"
#include "kernel/compose/contract.h"
#include "search/blast/any_state.h"
#include "search/cube/generalise.h"
#include "search/sample/sampler.h"
#include "search/shape/units.h"
#include "search/sparse/sparse.h"

#define MAX_WORLDS 20
#define MAX_RECIPES 21
#define RECIPE_OF_CONFIGURED 6
#define RECIPE_OF_SMALL_QUORUMS 17
#define NO_CONJECTURE SIZE_MAX

typedef uint32_t WorldSet;

typedef enum {
  ORIGIN_SHAPE,   // these two are claims about steps, and no formulas
  ORIGIN_DEFINED, //
  ORIGIN_GOAL,
  ORIGIN_GIVEN,
  ORIGIN_GUESSED, // from the spec's text or the samples, and not from a CTI
  ORIGIN_FOUND,
} Origin;

typedef enum {
  STANDING,
  SUSPENDED, // it has a CTI that nothing blocks, so it is of no use until the language grows
  REFUTED,   // or given up for good
} Standing;

// How much reasoning it may take to draw a conclusion from a conjecture.
typedef enum {
  DEPTH_PLAIN, // it is cheap, and calls for nothing to exist
  DEPTH_USUAL,
  DEPTH_GREAT, // it calls for a row to exist, counts, or relates an entry to the next one
} Depth;

// What is known of one conjecture under one step.
typedef struct {
  WorldSet passed;
  bool is_proved;     // for all sizes
  bool is_slow;       // the SAT solver needed more than a brief try
  bool is_invalid;    // the solver has a model, so more effort will not help
  bool lacks_support; // it had one for the supports alone, which the worlds found enough
  WorldSet undecided; // worlds that it passed only because the solver gave up

  unsigned delays;    // how often its CTIs have used up the work that they were allowed
  size_t rounds;      // of attempts at that, with these supports
  IndexList supports; // the other conjectures that this rests on
} Preservation;

typedef struct {
  Origin origin;
  Standing standing;
  Depth depth;
  const Expr *expr;     // as people read it
  const Expr *nested;   // the same, and quicker to evaluate
  const Cube *cube;     // if it was found
  const char *source;   // the definition that it was guessed from, or NULL
  Preservation *steps;  // beside the actions, then Init
  size_t *tested;       // by instance: it holds in so many of the sampler's states
  const bool *reads;    // beside the variables
  IndexList implicants; // stronger lemmas that have taken its place, as long as they stand
  uint64_t vetting_due;
  unsigned cost;
  unsigned doubt;           // what it costs beyond that, by how its proof has gone
  unsigned blame, patience; // what was spent below it, and how much may be before it is doubted
  size_t needed_by;         // NO_CONJECTURE for a goal, and if it is not needed
  size_t chosen_for;        // the last one with a CTI that it was the best answer to, likewise
  uint64_t born;            // the search's work at the time
  bool is_needed, is_vetted, wants_alternatives;
  bool has_changed_support;    // in a step that the worlds passed and the solver did not
  bool is_count;               // a law that counts, which the samples suggested
  bool is_bound;               // a law that is an inequality
  bool is_typing;              // a goal that says which set a variable lies in
  bool is_shared, is_borrowed; // the other lanes know that it is trusted; one of them found so
  bool is_implied;       // a goal that its supports imply, so that the invariant can do without it
  bool is_hard;          // a proof for all sizes that involves it has failed
  bool is_closed;        // it has passed every step, and so have its supports
  bool is_trusted;       // the same, but its supports may be goals
  unsigned reviewed_as;  // when implications last were: 1 if it was assumed, and 2 if trusted
  uint64_t suspended_by; // the serial of a conceded step's first state
  unsigned descents;     // how many doubtful lemmas were tried for it in this phase
  size_t searched_at; // 1 more than the count of trusted lemmas at its last vain inductive search
  size_t probed_at;   // a law is tested for being inductive again once so many are trusted
} Conjecture;

// An instance, with its reachable states.
typedef struct {
  const Instance *instance;
  size_t recipe;
  Weighting *weighting; // if not NULL, its states may be none of the spec's
  const System *system; // as it reads it
  int64_t window;
  bool has_violation;
  Sampler *sampler;
  Interpreter *interpreter;
  Site *site;     // NULL until there is a schema
  Table imported; // the sampler's values in the search's store, as of its epoch
  size_t epoch;
  size_t offered;     // this many of its states have had their chance to be shown
  SampleList samples; // that were shown
  size_t refutations;
  Table shown;             // those that were
  size_t rest, idle_turns; // it walks again after so many turns, having found nothing in so many
} SampledInstance;

typedef struct {
  size_t instance, state;
  uint64_t rarity; // how long the lemma that it refuted had stood
} Suspect;

// The walks on large instances.
typedef struct {
  IndexList gaps; // that a counter must cross, to pass each of the goal's literals
  size_t turn;
  uint64_t work;
} Overruns;

// A conjecture in one world.
typedef struct {
  Wire on; // the input that switches it on in a solver; 0 until it is blasted
  Wire holds;
} Blasting;

// One step in one world.
typedef struct {
  bool is_blasted;
  BlastedStep step;
  Wire allowed; // by the assumption
  Sat *sat;
  IndexList loaded; // the conjectures that the solver has
  size_t queries;
} WorldStep;

// An instance, with bounds on its sets, sequences and integers.
typedef struct {
  size_t number, instance;
  Circuit *circuit;
  Blaster *blaster;
  Blasted **state;    // NULL if it is too large
  size_t state_nodes; // the circuit starts with those
  Wire legal, sorted;
  WorldStep *steps;
  VEC(Blasting) conjectures;
  Table broken; // wires, by conjecture and step
} World;

typedef struct {
  size_t conjecture, step;
} StepName;

// A step from a state that meets the premises to one that breaks the conjecture.
typedef struct {
  World *world;
  StepName name;
  Wire broken;
  Arena *arena;
  InputValues *model;
  Sample *before; // NULL for Init
  Table origins;
  const IndexList *premises;
  bool follows_dear_lemma; // which answered an earlier CTI of this step, and so may be too narrow
  size_t precedents;       // the CTIs of this step that have just called for a lemma each
  Siblings siblings;
} Cti;

typedef struct {
  Work work; // with the search's own arena
  Arena *results;
  Diagnostics *diagnostics;
  const InferRequest *request;
  Board *board; // NULL in a hunt for violations
  Temper temper;
  bool may_weigh, is_misled; // a weighted instance broke a goal, so what it refuted may be true
  size_t notices_read;
  System system;          // with a domain for each parameter
  const Expr *assumption; // or NULL
  const Expr *goal;
  SystemShapes shapes;
  ExprList formulas; // the goals, the given lemmas and the assumption
  bool has_cut_functions;
  size_t step_count; // the last step is Init
  Random random;

  VEC(Conjecture) conjectures;
  Table texts; // of the conjectures
  Table tests; // their programs, by conjecture and site

  Store *store;
  VEC(SampledInstance *) instances;
  size_t recipes_tried;
  size_t instance_of_recipe[MAX_RECIPES];
  Schema *schema; // NULL until there is a CTI to block
  SampleList samples;
  VEC(Suspect) suspects;
  Overruns overruns;
  Generaliser generaliser;
  Implications implications; // each pair has an arena of its own
  Implications conceded;     // the CTIs that were not blocked in this phase
  Implications delayed;      // the last CTI of each step that had to wait
  size_t trusted_count;
  size_t phase, setbacks;
  uint64_t phase_end;
  bool has_unit_cubes, wants_bounds;
  size_t instances_balanced;
  size_t level; // of the language
  size_t last_broken_step;

  World *worlds[MAX_WORLDS]; // NULL until they are built
  WorldSet searched;
  struct StepProver *prover;
  size_t *defeats;     // by step: the lemmas whose proofs for all sizes stayed undecided
  uint64_t last_slice; // the hash of the lemmas that were last tried so
  bool is_sliced;
  int confirming_record; // the same as the next, of proofs before a step's supports have theirs
  int normal_record;     // proofs at normal effort that succeeded, less those that failed

  uint64_t spent;       // in about nanoseconds; the samplers keep their own count
  uint64_t work_before; // it started afresh
  uint64_t allowance;   // this and all other work is in about microseconds
  uint64_t refutations; // of needed conjectures
  uint64_t vetting;     // the part of the samplers' work that went to that
  uint64_t pursuit;     // the part that went to suspects
  uint64_t vetted_out;  // conjectures that it refuted
  uint64_t rested;      // the turns of instances that had nothing new to give

  uint64_t last_report;
  bool is_over;
  InferOutcome outcome;
  const Trace *trace;
  OpenStep open;
  StepName open_name;
  const Inference *fallback; // to give unless a better one comes
} Search;

static inline Conjecture *conjecture_at(const Search *search, size_t index) {
  return &search->conjectures.items[index];
}

static inline Preservation *preservation_of(const Search *search, StepName name) {
  return &conjecture_at(search, name.conjecture)->steps[name.step];
}

static inline bool conjecture_is_required(const Conjecture *conjecture) {
  return conjecture->origin <= ORIGIN_GOAL;
}

static inline bool conjecture_can_support(const Conjecture *conjecture) {
  return conjecture->origin >= ORIGIN_GOAL && conjecture->standing == STANDING &&
         !conjecture->is_implied;
}

// Such a lemma makes CTIs larger, and gives the solver ever more terms to think about.
static inline bool conjecture_has_free_witness(const Conjecture *conjecture) {
  return conjecture->cube && conjecture->cube->witness && !conjecture->cube->witness->is_static;
}

// In its other phases the wary lane is a second bold one, with other luck and no slicing.
static inline bool search_is_wary(const Search *search) {
  return search->temper == TEMPER_WARY && search->phase % 2;
}

static inline bool is_initial_step(const Search *search, size_t step) {
  return step + 1 == search->step_count;
}

static inline void search_finish(Search *search, InferOutcome outcome) {
  if (!search->is_over)
    search->outcome = outcome;
  search->is_over = true;
}

uint64_t search_work(const Search *search);
// Ends the search once its effort or its budget is spent.
bool search_must_stop(Search *search);

// Counts a goal that nothing blocks, or a step that withstood every round. Too many end the search.
void search_note_setback(Search *search);
