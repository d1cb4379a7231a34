#include "search/sparse/consecution.h"

#include <math.h>

#include "search/sparse/block.h"
#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/query.h"
#include "search/sparse/samples.h"
#include "search/sparse/setback.h"
#include "search/sparse/subsumption.h"
#include "search/sparse/vetting.h"
#include "search/sparse/world.h"

enum {
  PATIENT_FACTOR = 8,
  LEAST_BLAMED = 8, // a proof may need any number of lemmas as cheap as this
  GLIMPSE_CONFLICTS = 150,
  LEAST_CONFIRMING_RECORD = -4,
};

// The work on one step.
typedef struct {
  Query query;
  Cti cti;
  IndexList core, kept; // on the heap; the needed conjectures that any world has called for
  WorldSet visited;
  size_t answered; // CTIs
  bool is_patient, has_dear_lemma;
} Settlement;

// Cheap lemmas that earlier CTIs called for are added together. Returns whether there were any.
static bool add_familiar(Query *query, const IndexList *known) {
  size_t count = query->premises.count;
  for (size_t i = 0; i < known->count; i++) {
    const Conjecture *conjecture = conjecture_at(query->search, known->items[i]);
    if (conjecture->chosen_for != NO_CONJECTURE && !conjecture->wants_alternatives &&
        !conjecture->is_count && block_is_credible(query->search, known->items[i]))
      query_add_premise(query, known->items[i]);
  }
  return query->premises.count > count;
}

static void learn_initial_state(Query *query, Cti *cti) {
  Search *search = query->search;
  const Value *state = world_decode(cti->arena, query->world, query->step->step.next,
                                    search->system.variables.count, cti->model, NULL);
  size_t instance = query->world->instance;
  if (state)
    samples_learn(search, instance,
                  sampler_add_initial(search->instances.items[instance]->sampler, state),
                  query->name.conjecture);
  preservation_of(search, query->name)->passed |= (WorldSet)1 << query->world->number;
}

// Returns whether the query can go on, with one more premise.
static bool answer_cti(Settlement *settlement) {
  Query *query = &settlement->query;
  Search *search = query->search;
  Cti *cti = &settlement->cti;
  if (query_add_blockers(query, cti))
    return true;
  cti->follows_dear_lemma = settlement->has_dear_lemma;
  uint64_t before = search->spent;
  IndexList known = query_known_blockers(query, cti);
  if (add_familiar(query, &known))
    return true;
  cti->precedents = settlement->answered++;
  size_t best = block_cti(search, cti, &known);
  if (best == NO_CONJECTURE) {
    setback_concede(search, cti);
    return false;
  }
  log_step(search, LOG_CANDIDATES, query->name, "tries", best);
  conjecture_at(search, best)->chosen_for = query->name.conjecture;
  uint64_t vetting = samples_vetting_for(search, (search->spent - before) / 2000);
  bool is_doubtful =
      !conjecture_at(search, best)->is_trusted && !conjecture_at(search, best)->is_needed;
  if (is_doubtful && !samples_vet(search, best,
                                  vetting + (conjecture_at(search, best)->is_vetted
                                                 ? 0
                                                 : (uint64_t)TUNED(&search->work, VETTING))))
    return true;
  settlement->has_dear_lemma |= !block_is_credible(search, best);
  query_add_premise(query, best);
  const Conjecture *blocker = conjecture_at(search, best);
  return blocker->is_trusted || search_is_wary(search) ||
         !graph_blame(search, query->name.conjecture,
                      (blocker->cost > LEAST_BLAMED ? blocker->cost - LEAST_BLAMED : 1) +
                          (unsigned)((double)(search->spent - before) / 1000 /
                                     TUNED(&search->work, BLAMED_WORK)));
}

static bool is_current(Query *query) {
  Search *search = query->search;
  size_t kept = 0;
  for (size_t i = 0; i < query->premises.count; i++)
    if (conjecture_can_support(conjecture_at(search, query->premises.items[i])))
      query->premises.items[kept++] = query->premises.items[i];
  query->premises.count = kept;
  return conjecture_at(search, query->name.conjecture)->is_needed && !search_must_stop(search);
}

typedef enum {
  TURN_GOES_ON,
  TURN_PASSED, // in the present world
  TURN_ENDED,  // with a change to the proof
} Turn;

static bool calls_for_more(const Settlement *settlement) {
  for (size_t i = 0; i < settlement->core.count; i++)
    if (!conjecture_at(settlement->query.search, settlement->core.items[i])->is_needed)
      return true;
  return false;
}

// What other worlds needed joins the core, if that costs nothing.
static void merge_cores(Settlement *settlement) {
  Search *search = settlement->query.search;
  IndexList *core = &settlement->core, *kept = &settlement->kept;
  for (size_t i = 0; i < core->count; i++)
    if (conjecture_at(search, core->items[i])->is_needed && !index_list_has(kept, core->items[i]))
      vec_push(NULL, kept, core->items[i]);
  for (size_t i = 0; i < kept->count; i++)
    if (conjecture_at(search, kept->items[i])->is_needed && !index_list_has(core, kept->items[i]))
      vec_push(NULL, core, kept->items[i]);
}

// Moves the query to a further world that has a CTI, if one is soon found.
static bool moves_to_cti(Settlement *settlement, size_t conflicts) {
  Query *query = &settlement->query;
  Search *search = query->search;
  IndexList core = {0};
  bool is_found = false;
  for (size_t i = query->world->number + 1;
       i < TUNED_COUNT(&search->work, CONFIRMING_WORLDS) && !is_found; i++) {
    WorldSet bit = (WorldSet)1 << i;
    World *world = settlement->visited & bit ? NULL : world_at(search, i);
    if (!world)
      continue;
    Query other = *query;
    other.premises = (IndexList){0};
    vec_append(NULL, &other.premises, &settlement->core);
    query_move(&other, world);
    SatAnswer answer = query_solve(&other, &core, conflicts);
    settlement->visited |= answer == SAT_UNKNOWN ? 0 : bit;
    is_found = answer == SAT_SATISFIABLE;
    vec_free(is_found ? &query->premises : &other.premises);
    *query = is_found ? other : *query;
  }
  vec_free(&core);
  return is_found;
}

static bool proves_from_core(Settlement *settlement) {
  Search *search = settlement->query.search;
  if (search->confirming_record < LEAST_CONFIRMING_RECORD)
    return false;
  bool is_proved = step_prove_from(search, settlement->query.name, &settlement->core,
                                   SMT_EFFORT_GLANCE) == SMT_VALID;
  search->confirming_record += is_proved ? 1 : -1;
  return is_proved;
}

// In a small world, lemmas may rule out every CTI by an accident of its bounds. Their own proofs
// would be work in vain, so a step is confirmed before it calls for any.
static Turn confirm(Settlement *settlement) {
  Search *search = settlement->query.search;
  merge_cores(settlement);
  if (!calls_for_more(settlement) || !TUNED_COUNT(&search->work, CONFIRMING_WORLDS))
    return TURN_PASSED;
  if (moves_to_cti(settlement, GLIMPSE_CONFLICTS))
    return TURN_GOES_ON;
  if (proves_from_core(settlement))
    return TURN_ENDED;
  return moves_to_cti(settlement, TUNED_COUNT(&search->work, BRIEF_CONFLICTS)) ? TURN_GOES_ON
                                                                               : TURN_PASSED;
}

static Turn take_turn(Settlement *settlement) {
  Query *query = &settlement->query;
  Search *search = query->search;
  StepName name = query->name;
  uint64_t before = search->spent;
  SatAnswer answer =
      query_solve(query, &settlement->core, TUNED_COUNT(&search->work, BRIEF_CONFLICTS));
  preservation_of(search, name)->is_slow |= answer == SAT_UNKNOWN;
  // A true step is often easier to prove for all sizes than for one.
  if (answer == SAT_UNKNOWN &&
      (!preservation_of(search, name)->rounds || calls_for_more(settlement)) &&
      step_prove_from(search, name, &query->premises, SMT_EFFORT_GLANCE) == SMT_VALID)
    return TURN_ENDED;
  if (answer == SAT_UNKNOWN)
    answer = query_solve(query, &settlement->core,
                         TUNED_COUNT(&search->work, CONFLICTS) *
                             (settlement->is_patient ? PATIENT_FACTOR : 1));
  if (answer == SAT_SATISFIABLE && query_read_cti(query, &settlement->cti)) {
    if (!settlement->cti.before)
      learn_initial_state(query, &settlement->cti);
    if (!settlement->cti.before || !answer_cti(settlement))
      return TURN_ENDED;
    samples_challenge(search, name.conjecture, (search->spent - before) / 1000);
    return TURN_GOES_ON;
  }
  query_shrink(query, &settlement->core, answer == SAT_UNSATISFIABLE);
  if (answer == SAT_UNSATISFIABLE)
    return confirm(settlement);
  preservation_of(search, name)->undecided |= (WorldSet)1 << query->world->number;
  log_step(search, LOG_PROOF, name, "is too hard for the SAT solver", NO_CONJECTURE);
  return TURN_PASSED;
}

// Whether one dear lemma has followed another for longer than the step is allowed.
static bool drags_on(const Settlement *settlement, uint64_t start) {
  const Search *search = settlement->query.search;
  double allowed = ldexp(TUNED(&search->work, STEP_PATIENCE),
                         (int)preservation_of(search, settlement->query.name)->delays);
  return settlement->has_dear_lemma &&
         settlement->answered > TUNED_COUNT(&search->work, FREE_CTIS) &&
         (double)(search_work(search) - start) > allowed;
}

bool consecution_settle(Search *search, World *world, StepName name, bool is_patient) {
  Settlement settlement = {query_new(search, world, name, false), .is_patient = is_patient};
  uint64_t start = search_work(search);
  Turn turn = TURN_GOES_ON;
  while (turn == TURN_GOES_ON && is_current(&settlement.query)) {
    if (drags_on(&settlement, start)) {
      setback_delay(search, &settlement.cti);
      turn = TURN_ENDED;
    } else {
      turn = take_turn(&settlement);
    }
  }
  bool has_changed = turn == TURN_ENDED;
  if (turn == TURN_PASSED) {
    has_changed = query_record_pass(&settlement.query, &settlement.core);
    graph_update(search);
  }
  if (has_changed && (turn == TURN_PASSED || preservation_of(search, name)->is_proved))
    subsume_by_supports(search, settlement.query.world, name);
  if (has_changed && turn == TURN_PASSED)
    bypass_by_supports(search, name);
  has_changed |= settlement.query.world != world;
  arena_free(settlement.cti.arena);
  vec_free(&settlement.core);
  vec_free(&settlement.kept);
  vec_free(&settlement.query.premises);
  return has_changed || !conjecture_at(search, name.conjecture)->is_needed;
}
