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
#include "search/sparse/sparse.h"

#define MAX_WORLDS 16
#define MAX_RECIPES 20
#define RECIPE_OF_CONFIGURED 6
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

// What is known of one conjecture under one step.
typedef struct {
  WorldSet passed;
  bool is_proved;     // for all sizes
  bool is_slow;       // the SAT solver needed more than a brief try
  bool is_invalid;    // the solver has a model, so more effort will not help
  WorldSet undecided; // worlds that it passed only because the solver gave up

  size_t rounds;      // of attempts at that, with these supports
  IndexList supports; // the other conjectures that this rests on
} Preservation;

typedef struct {
  Origin origin;
  Standing standing;
  const Expr *expr;    // as people read it
  const Expr *nested;  // the same, and quicker to evaluate
  const Cube *cube;    // if it was found
  const char *source;  // the definition that it was guessed from, or NULL
  Preservation *steps; // beside the actions, then Init
  size_t *tested;      // by instance: it holds in so many of the sampler's states
  const bool *reads;   // beside the variables
  uint64_t vetting_due;
  unsigned cost;
  unsigned doubt;           // what it costs beyond that, by how its proof has gone
  unsigned blame, patience; // what was spent below it, and how much may be before it is doubted
  size_t needed_by;         // NO_CONJECTURE for a goal, and if it is not needed
  bool is_needed, is_vetted, wants_rivals;
  bool is_shared, is_borrowed; // the other lanes know that it is trusted; one of them found so
  bool is_implied;       // a goal that its supports imply, so that the invariant can do without it
  bool is_hard;          // a proof for all sizes that involves it has failed
  bool is_closed;        // it has passed every step, and so have its supports
  bool is_trusted;       // the same, but its supports may be goals
  unsigned reviewed_as;  // when implications last were: 1 if it was assumed, and 2 if trusted
  uint64_t suspended_by; // the serial of a conceded step's first state
  unsigned descents;     // how many doubtful lemmas were tried for it in this phase
  size_t searched_at; // 1 more than the count of trusted lemmas at its last vain inductive search
} Conjecture;

// An instance, with its reachable states.
typedef struct {
  const Instance *instance;
  size_t recipe;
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
  IndexList suspects; // states that refuted a lemma near a goal, and so may be near a violation

  Table shown;             // those that were
  size_t rest, idle_turns; // it walks again after so many turns, having found nothing in so many
} SampledInstance;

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
  IndexList useful; // those that have been in its cores
  size_t queries;
} WorldStep;

// An instance, with bounds on its sets, sequences and integers.
typedef struct {
  size_t number, instance;
  Circuit *circuit;
  Blaster *blaster;
  Blasted **state; // NULL if it is too large
  Wire legal;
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
  const EarlierCtis *earlier;
} Cti;

typedef struct {
  Work work; // with the search's own arena
  Arena *results;
  Diagnostics *diagnostics;
  const InferRequest *request;
  Board *board; // NULL in a hunt for violations
  Temper temper;
  size_t notices_read;
  System system;          // with a domain for each parameter
  const Expr *assumption; // or NULL
  const Expr *goal;
  const Shape **shapes;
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
  Generaliser generaliser;
  Implications implications; // each pair has an arena of its own
  Implications conceded;     // the CTIs that were not blocked in this phase
  size_t trusted_count;
  size_t phase, setbacks;
  uint64_t phase_end;
  bool has_surveyed;
  size_t instances_balanced;
  size_t level; // of the language
  size_t last_broken_step;

  World *worlds[MAX_WORLDS]; // NULL until they are built
  WorldSet searched;
  struct StepProver *prover;
  uint64_t last_slice; // the hash of the lemmas that were last tried so
  bool is_sliced;
  int normal_record; // proofs at normal effort that succeeded, less those that failed

  uint64_t spent;       // in about nanoseconds; the samplers keep their own count
  uint64_t allowance;   // this and all other work is in about microseconds
  uint64_t refutations; // of needed conjectures
  uint64_t vetting;     // the part of the samplers' work that went to that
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

// search.c

uint64_t search_work(const Search *search);
// Ends the search once its effort or its budget is spent.
bool search_must_stop(Search *search);

// Counts a goal that nothing blocks, or a step that withstood every round. Too many end the search.
void search_note_setback(Search *search);

// proof_graph.c

// The conjecture with this text, or NO_CONJECTURE.
size_t graph_find(const Search *search, const Expr *formula);
// NO_CONJECTURE if there is one with this text already.
size_t graph_add(Search *search, Conjecture conjecture);
void graph_mark_implied(Search *search, size_t goal, IndexList supports);
size_t graph_add_cube(Search *search, const Cube *cube);
// Reopens whatever rested on it, so that it is used again only if nothing else will do.
void graph_set_aside(Search *search, size_t index);
// Adds a formula that may be false or needless, unless it is not about the system's state.
void graph_add_guess(Search *search, Origin origin, const Expr *formula, unsigned cost,
                     const char *source);
// Reopens whatever rested on it.
void graph_withdraw(Search *search, size_t index, Standing standing);
// Finds anew which conjectures are needed, and which are closed.
void graph_update(Search *search);
// Lower for one that is likelier to lead to a proof.
unsigned graph_rank(const Search *search, size_t index);
// Charges the conjecture and those that need it, and may doubt one of them. Returns whether it did.
bool graph_blame(Search *search, size_t index, unsigned cost);
// Reopens each step of a goal that rests on a lemma which is not trusted.
void graph_restart(Search *search);
bool graph_is_open(const Search *search, StepName name);
size_t graph_needed_count(const Search *search);
// Whether a new lemma may rest on it, and still count as inductive.
bool graph_is_assumed(const Search *search, size_t index);
// Whether it is surely false in the sample.
bool graph_rules_out(Search *search, size_t index, Sample *sample);
const bool *variables_read(Search *search, const Expr *formula);

// instances.c

// The instance made by a recipe, which it opens if need be. NULL if there is none such.
SampledInstance *instance_by_recipe(Search *search, size_t recipe, size_t *number);
// Opens one more. False if there are no more.
bool instances_open_next(Search *search);

// samples.c

void samples_walk(Search *search, size_t instance, uint64_t work);
// Makes the schema, and shows the generaliser its first samples.
void samples_begin(Search *search);
// Walks until sampling has had its share of all work.
void samples_keep_pace(Search *search);
// Withdraws what a state of a sampler refutes, and shows it to the generaliser.
void samples_learn(Search *search, size_t instance, size_t state, size_t refuted);
// Shows the generaliser a state of the search's own store. `origin` is its number in the sampler.
Sample *samples_show(Search *search, size_t instance, const Value *state, size_t origin);
// Withdraws the conjectures that are false in the sample, which may be NULL.
void samples_refute_by(Search *search, Sample *sample);
// Walks for about so much work, in the instances whose turn it is.
void samples_spend(Search *search, uint64_t work);
// Walks a little further if some action has not been taken, since the user is warned of those.
void samples_seek_actions(Search *search);
// At random; one that has refuted more lemmas is likelier.
size_t samples_pick_instance(Search *search);
// Tries it on more of the sampler's states, for about so much work. False if one refutes it.
bool samples_test(Search *search, size_t index, size_t instance, uint64_t work);
// A state of a sampler, in the search's own store. NULL if the budget is spent.
const Value *samples_import(Search *search, size_t instance, size_t state);
Site *samples_site(Search *search, size_t instance);
uint64_t sampling_work(const Search *search);

// vetting.c

// Tries for about so much work to refute the conjecture. False if it did.
bool samples_vet(Search *search, size_t conjecture, uint64_t work);
// The work that vetting deserves, when so much went into a proof.
uint64_t samples_vetting_for(const Search *search, uint64_t work);
// So much work went into a step of the conjecture. It and those that need it are vetted in turn.
void samples_challenge(Search *search, size_t index, uint64_t work);

// world.c

// NULL if it cannot be built.
World *world_at(Search *search, size_t number);
size_t world_count(void);
WorldStep *world_step(Search *search, World *world, size_t step);
const Blasting *world_conjecture(Search *search, World *world, size_t conjecture);
// That the step is taken, and that the conjecture fails after it.
Wire world_breaks(Search *search, World *world, const Expr *formula, const bool *reads,
                  size_t number);
Wire world_holds(World *world, const Expr *formula);
Wire world_broken(Search *search, World *world, StepName name);
// The values in the solver's model. NULL if one is undefined.
const Value *world_decode(Arena *arena, World *world, Blasted **values, size_t count,
                          InputValues *model, Table *origins);

// consecution.c

// Blocks CTIs until the step preserves the conjecture in this world, or the proof graph changes.
// Returns whether there was any news: a CTI, or the need for another conjecture.
bool consecution_settle(Search *search, World *world, StepName name, bool is_patient);
// Whether each step preserves the formula, given the conjectures that are assumed. If not, it keeps
// the step that does not as an implication.
bool consecution_probe(Search *search, World *world, const Expr *formula);
// Records the steps that preserve the conjecture, given those that are assumed.
void consecution_record(Search *search, World *world, size_t conjecture);

// subsumption.c

// If the step's supports imply the lemma in this world, they take its place.
void subsume_by_supports(Search *search, World *world, StepName name);

// implications.c

// False if the CTI's second state has undefined parts.
bool implications_add(Search *search, Implications *all, const Cti *cti);
// Drops those that start from a state which is now ruled out.
void implications_review(Search *search);
void implications_clear(Implications *all);

// block.c

// The best conjecture that is false in the CTI's first state: `known`, or a new one. Either may be
// NO_CONJECTURE.
size_t block_cti(Search *search, Cti *cti, size_t known);
// Lower for a conjecture that is a better answer to the CTI.
unsigned block_score(const Search *search, const Cti *cti, size_t index);
// Whether it is so cheap, or so well tried, that no better one is worth a search.
bool block_is_credible(const Search *search, size_t index);
// Gives up what the CTI breaks, or if that is a goal, lets the language grow.
void block_concede(Search *search, Cti *cti);

// Each phase allows dearer lemmas. It may also start the proof afresh, from the trusted lemmas.
void block_begin_phase(Search *search, size_t phase, bool restarts);

// guess.c

void guess_from_definitions(Search *search);
// Adds the parts of a goal such as `\A x : P /\ Q` as goals. False if it has none.
bool guess_parts_of(Search *search, size_t goal);
// Does nothing unless there are new instances.
void guess_laws(Search *search);
// Does nothing the second time.
void guess_from_samples(Search *search);

// unbounded.c

// Does the next thing towards proving the needed conjectures for all sizes. That may end the
// search, or give the bounded worlds more to do.
void unbounded_advance(Search *search);

// slicing.c

// Ends the search if the needed formulas, all proved, are a proof without the variables that they
// do not mention.
bool slice_completes_proof(Search *search);

// prover.c

typedef enum {
  FROM_SUPPORTS,
  FROM_NEEDED,
  FROM_UNIVERSAL, // the needed ones that call for no witness, unless in a quorum
  FROM_STANDING,
} Premises;

// False after reporting that the system or a goal is not supported.
bool step_prover_begin(Search *search);
// Records the proof, with the supports that it took.
SmtAnswer step_prove(Search *search, StepName name, Premises premises, SmtEffort effort);
SmtAnswer step_prove_from(Search *search, StepName name, const IndexList *premises,
                          SmtEffort effort);
// Tries to show that the other needed conjectures imply this goal, and records that.
bool goal_prove_implied(Search *search, size_t goal);
// What an attempt counts as.
uint64_t proof_work(SmtAnswer answer, SmtEffort effort);
// Whether proofs can read it.
bool step_prover_accepts(Search *search, size_t conjecture);

// violation.c

// Ends the search if the instance's sampler has broken a goal.
void violation_check(Search *search, size_t instance);
// A trace is easier to follow, and to run in TLC, on the configured instance.
void violation_prefer_configured(Search *search);
// Only walks.
void violation_hunt(Search *search);

// exchange.c

void exchange_post_state(Search *search, const Sample *sample);
// Posts the newly trusted lemmas, and takes what the other lanes have posted.
void exchange_with_lanes(Search *search);

// conclusion.c

void conclusion_note_open(Search *search, StepName name, const Cti *cti);
Inference conclusion_of(Search *search, InferOutcome outcome);

// log.c

typedef enum {
  LOG_PROOF = 1,
  LOG_CANDIDATES,
  LOG_STATES,
} LogLevel;

void log_number(const Search *search, const char *what, size_t number);
void log_conjecture(const Search *search, LogLevel level, const char *what, size_t index);
// `other` may be NO_CONJECTURE.
void log_step(const Search *search, StepName name, const char *what, size_t other);
void log_cti(const Search *search, LogLevel level, const Cti *cti);
void log_schema(const Search *search);
