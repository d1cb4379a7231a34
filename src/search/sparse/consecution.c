#include "search/sparse/consecution.h"

#include "search/sparse/block.h"
#include "search/sparse/implications.h"
#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/samples.h"
#include "search/sparse/subsumption.h"
#include "search/sparse/vetting.h"
#include "search/sparse/world.h"

enum {
  MOST_REPLACEMENTS = 24,
  PATIENT_FACTOR = 8,
  LEAST_BLAMED = 8,  // a proof may need any number of lemmas as cheap as this
  MOST_BLOCKERS = 3, // that are added for one model
};

typedef struct {
  Search *search;
  World *world;
  StepName name;
  WorldStep *step;
  Wire broken;
  Wire held;           // a formula that is no conjecture, before the step
  bool is_probe;       // then only the assumed conjectures may be premises
  IndexList premises;  // on the heap
  EarlierCtis earlier; // each has an arena of its own
  size_t replacements;
  size_t answers[MAX_EARLIER]; // the conjectures that blocked those
} Query;

static void add_premise(Query *query, size_t index) {
  if (conjecture_can_support(conjecture_at(query->search, index)) &&
      !index_list_has(&query->premises, index) && !is_initial_step(query->search, query->name.step))
    vec_push(NULL, &query->premises, index);
}

// A solver must give a value to all that it was ever asked, so it is started afresh at times.
static void renew_solver(Query *query) {
  WorldStep *step = query->step;
  if (step->sat && ++step->queries < TUNED_COUNT(&query->search->work, SOLVER_QUERIES))
    return;
  sat_free(step->sat);
  step->sat = sat_new(query->world->circuit, query->search->work.budget);
  step->loaded.count = step->queries = 0;
  if (!is_initial_step(query->search, query->name.step))
    sat_assert(step->sat, query->world->legal);
  sat_assert(step->sat, step->allowed);
  sat_assert(step->sat, step->step.enabled);
  query->search->spent += 1000 * sat_work(step->sat);
}

static bool is_at_hand(const Query *query, size_t index) {
  return query->is_probe ? graph_is_assumed(query->search, index)
                         : conjecture_at(query->search, index)->is_needed;
}

static void query_begin(Query *query) {
  Search *search = query->search;
  query->step = world_step(search, query->world, query->name.step);
  if (query->broken == WIRE_FALSE)
    return;
  for (size_t i = 0; i < query->step->loaded.count; i++)
    if (is_at_hand(query, query->step->loaded.items[i]))
      add_premise(query, query->step->loaded.items[i]);
  renew_solver(query);
  if (query->name.conjecture == NO_CONJECTURE)
    return;
  add_premise(query, query->name.conjecture);
  const IndexList *supports = &preservation_of(search, query->name)->supports;
  for (size_t i = 0; i < supports->count; i++)
    add_premise(query, supports->items[i]);
}

static Query query_new(Search *search, World *world, StepName name, bool is_probe) {
  Query query = {search,
                 world,
                 name,
                 .broken = world_broken(search, world, name),
                 .held = WIRE_TRUE,
                 .is_probe = is_probe};
  query_begin(&query);
  return query;
}

// If there is no CTI, cuts `premises` down to those that the solver used.
static SatAnswer solve(Query *query, IndexList *premises, size_t conflicts) {
  Search *search = query->search;
  WorldStep *step = query->step;
  uint64_t before = sat_work(step->sat);
  WireList assumptions = {0};
  for (size_t i = 0; i < premises->count; i++) {
    const Blasting *blasting = world_conjecture(search, query->world, premises->items[i]);
    if (!index_list_has(&step->loaded, premises->items[i])) {
      sat_assert_if(step->sat, blasting->on, blasting->holds);
      vec_push(search->work.arena, &step->loaded, premises->items[i]);
    }
    vec_push(NULL, &assumptions, blasting->on);
  }
  // Left to itself, the solver might switch on a conjecture, and then labour to meet it.
  for (size_t i = 0; i < step->loaded.count; i++)
    if (!index_list_has(premises, step->loaded.items[i]))
      vec_push(NULL, &assumptions,
               wire_not(world_conjecture(search, query->world, step->loaded.items[i])->on));
  vec_push(NULL, &assumptions, query->broken);
  vec_push(NULL, &assumptions, query->held);
  SatAnswer answer = sat_solve(step->sat, assumptions.items, assumptions.count, conflicts);
  search->spent += 1000 * (sat_work(step->sat) - before);
  statistics_count(search->work.statistics, COUNTER_SAT_CALLS, 1);
  size_t kept = 0;
  for (size_t i = 0; i < premises->count; i++)
    if (answer != SAT_UNSATISFIABLE || sat_in_core(step->sat, assumptions.items[i]))
      premises->items[kept++] = premises->items[i];
  premises->count = kept;
  vec_free(&assumptions);
  return answer;
}

static bool read_cti(Query *query, Cti *cti) {
  Search *search = query->search;
  World *world = query->world;
  arena_free(cti->arena);
  *cti = (Cti){world, query->name, query->broken, arena_new(), NULL, NULL, {0}, &query->earlier};
  cti->model = blaster_read_model(cti->arena, world->blaster, query->step->sat);
  cti->origins.arena = cti->arena;
  if (is_initial_step(search, query->name.step))
    return true;
  const Value *state = world_decode(cti->arena, world, world->state, search->system.variables.count,
                                    cti->model, &cti->origins);
  samples_begin(search);
  if (state)
    cti->before = sample_of(cti->arena, samples_site(search, world->instance), state);
  return state != NULL;
}

static bool blocks(Query *query, const Cti *cti, size_t index) {
  const Conjecture *conjecture = conjecture_at(query->search, index);
  if (!conjecture_can_support(conjecture) || !cti->before ||
      index_list_has(&query->premises, index))
    return false;
  return conjecture->cube
             ? cube_matches(conjecture->cube, cti->before)
             : !wire_value(cti->model, world_conjecture(query->search, query->world, index)->holds);
}

// Adds the conjectures at hand that block the CTI. Returns whether there were any.
static bool add_blockers(Query *query, const Cti *cti) {
  size_t count = query->premises.count;
  for (size_t i = 0;
       i < query->search->conjectures.count && query->premises.count < count + MOST_BLOCKERS; i++)
    if (is_at_hand(query, i) && blocks(query, cti, i))
      add_premise(query, i);
  return query->premises.count > count;
}

static size_t best_blocker(Query *query, const Cti *cti) {
  Search *search = query->search;
  size_t best = NO_CONJECTURE;
  unsigned least = UINT32_MAX;
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (graph_rank(search, i) < least && blocks(query, cti, i) &&
        block_score(search, cti, i) < least) {
      best = i;
      least = block_score(search, cti, i);
    }
  return best;
}

// The dearest of the core that nothing needs yet, and that is not `kept`.
static size_t dearest_extra(const Query *query, const IndexList *core, const IndexList *kept) {
  size_t dearest = NO_CONJECTURE;
  for (size_t i = 0; i < core->count; i++) {
    size_t index = core->items[i];
    if (!conjecture_at(query->search, index)->is_needed && index != query->name.conjecture &&
        !index_list_has(kept, index) &&
        (dearest == NO_CONJECTURE ||
         graph_rank(query->search, index) > graph_rank(query->search, dearest)))
      dearest = index;
  }
  return dearest;
}

// Each support that is not needed yet brings steps of its own to check, so we try without it.
static void shrink(Query *query, IndexList *core) {
  IndexList kept = {0}, dropped = {0}, trial = {0};
  uint64_t end = query->search->spent + 1000 * (uint64_t)TUNED(&query->search->work, SHRINKING);
  for (size_t extra; query->search->spent < end &&
                     (extra = dearest_extra(query, core, &kept)) != NO_CONJECTURE;) {
    trial.count = 0;
    for (size_t i = 0; i < query->premises.count; i++) {
      size_t index = query->premises.items[i];
      if (index != extra && !index_list_has(&dropped, index) &&
          (index_list_has(core, index) ||
           graph_rank(query->search, index) < graph_rank(query->search, extra)))
        vec_push(NULL, &trial, index);
    }
    if (solve(query, &trial, TUNED_COUNT(&query->search->work, BRIEF_CONFLICTS)) ==
        SAT_UNSATISFIABLE) {
      core->count = 0;
      vec_append(NULL, core, &trial);
      vec_push(NULL, &dropped, extra);
    } else {
      vec_push(NULL, &kept, extra);
    }
  }
  vec_free(&kept);
  vec_free(&dropped);
  vec_free(&trial);
}

// Returns whether that takes a conjecture which was not needed.
static bool record_pass(Query *query, const IndexList *core) {
  Search *search = query->search;
  Preservation *preservation = preservation_of(search, query->name);
  bool has_changed = false;
  preservation->passed |= (WorldSet)1 << query->world->number;
  for (size_t i = 0; i < core->count; i++)
    if (core->items[i] != query->name.conjecture &&
        !index_list_has(&preservation->supports, core->items[i])) {
      vec_push(search->work.arena, &preservation->supports, core->items[i]);
      preservation->rounds = 0;
      has_changed |= !conjecture_at(search, core->items[i])->is_needed;
      if (!conjecture_at(search, core->items[i])->is_needed &&
          conjecture_at(search, query->name.conjecture)->is_needed)
        log_step(search, query->name, "needs", core->items[i]);
    }
  return has_changed;
}

static SatAnswer solve_all(Query *query, IndexList *core, size_t conflicts) {
  core->count = 0;
  if (query->broken == WIRE_FALSE)
    return SAT_UNSATISFIABLE;
  double start = clock_seconds();
  vec_append(NULL, core, &query->premises);
  SatAnswer answer = solve(query, core, conflicts);
  statistics_time(query->search->work.statistics, PHASE_CONSECUTION, start);
  return answer;
}

// After SAT_SATISFIABLE, the CTI meets every assumed conjecture.
static SatAnswer solve_probe(Query *query, IndexList *core, Cti *cti) {
  SatAnswer answer;
  do
    answer = solve_all(query, core, TUNED_COUNT(&query->search->work, BRIEF_CONFLICTS));
  while (answer == SAT_SATISFIABLE && read_cti(query, cti) && add_blockers(query, cti));
  return answer;
}

void consecution_record(Search *search, World *world, size_t conjecture) {
  IndexList core = {0};
  Cti cti = {0};
  for (size_t step = 0; step + 1 < search->step_count; step++) {
    Query query = query_new(search, world, (StepName){conjecture, step}, true);
    if (solve_probe(&query, &core, &cti) == SAT_UNSATISFIABLE) {
      shrink(&query, &core);
      record_pass(&query, &core);
    }
    vec_free(&query.premises);
  }
  arena_free(cti.arena);
  vec_free(&core);
  graph_update(search);
}

// The step that broke the last formula is the likeliest to break this one.
bool consecution_probe(Search *search, World *world, const Expr *formula) {
  const bool *reads = variables_read(search, formula);
  size_t actions = search->step_count - 1, first = search->last_broken_step;
  Wire held = world_holds(world, formula);
  IndexList core = {0};
  Cti cti = {0};
  SatAnswer answer = SAT_UNSATISFIABLE;
  for (size_t i = 0; i < actions && answer == SAT_UNSATISFIABLE; i++) {
    size_t step = search->last_broken_step = (first + i) % actions;
    Query query = {search,
                   world,
                   {NO_CONJECTURE, step},
                   .broken = world_breaks(search, world, formula, reads, step),
                   .held = held,
                   .is_probe = true};
    query_begin(&query);
    answer = solve_probe(&query, &core, &cti);
    vec_free(&query.premises);
  }
  if (answer == SAT_SATISFIABLE)
    implications_add(search, &search->implications, &cti);
  statistics_count(search->work.statistics, COUNTER_PROBES, 1);
  arena_free(cti.arena);
  vec_free(&core);
  return answer == SAT_UNSATISFIABLE;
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

static void forget_earlier(Query *query, size_t index) {
  EarlierCtis *earlier = &query->earlier;
  arena_free(earlier->states[index]->arena);
  for (earlier->count--; index < earlier->count; index++) {
    earlier->states[index] = earlier->states[index + 1];
    query->answers[index] = query->answers[index + 1];
  }
}

static void remove_premise(Query *query, size_t index) {
  size_t kept = 0;
  for (size_t i = 0; i < query->premises.count; i++)
    if (query->premises.items[i] != index)
      query->premises.items[kept++] = query->premises.items[i];
  query->premises.count = kept;
}

// A lemma's cost is shared among the CTIs that it answers.
static void set_penalties(Query *query) {
  Search *search = query->search;
  EarlierCtis *earlier = &query->earlier;
  for (size_t i = 0; i < earlier->count; i++) {
    unsigned sharers = 0;
    for (size_t k = 0; k < earlier->count; k++)
      sharers += query->answers[k] == query->answers[i];
    earlier->penalties[i] =
        (unsigned)(TUNED(&search->work, PENALTY) * conjecture_at(search, query->answers[i])->cost /
                   (sharers ? (sharers + 1) / 2.0 : 1));
  }
}

// The new lemma takes the place of those whose CTIs it rules out.
static void note_answer(Query *query, const Cti *cti, size_t answer) {
  Search *search = query->search;
  EarlierCtis *earlier = &query->earlier;
  const Cube *cube = conjecture_at(search, answer)->cube;
  bool is_credible = block_is_credible(search, answer);
  for (size_t i = earlier->count; cube && i-- > 0;) {
    if (!cube_matches(cube, earlier->states[i]))
      continue;
    if (query->replacements++ < MOST_REPLACEMENTS)
      remove_premise(query, query->answers[i]);
    query->answers[i] = answer;
    if (is_credible)
      forget_earlier(query, i);
  }
  add_premise(query, answer);
  if (!is_credible) {
    if (earlier->count == MAX_EARLIER)
      forget_earlier(query, 0);
    Arena *arena = arena_new();
    query->answers[earlier->count] = answer;
    earlier->states[earlier->count++] = sample_of(
        arena, cti->before->site,
        arena_copy(arena, cti->before->state, search->system.variables.count * sizeof(Value)));
  }
  set_penalties(query);
}

// Returns whether the query can go on, with one more premise.
static bool answer_cti(Query *query, Cti *cti) {
  Search *search = query->search;
  if (add_blockers(query, cti))
    return true;
  uint64_t before = search->spent;
  size_t known = best_blocker(query, cti), best = block_cti(search, cti, known);
  if (best == NO_CONJECTURE) {
    block_concede(search, cti);
    return false;
  }
  uint64_t vetting = samples_vetting_for(search, (search->spent - before) / 2000);
  bool is_doubtful =
      !conjecture_at(search, best)->is_trusted && !conjecture_at(search, best)->is_needed;
  if (is_doubtful && !samples_vet(search, best,
                                  vetting + (conjecture_at(search, best)->is_vetted
                                                 ? 0
                                                 : (uint64_t)TUNED(&search->work, VETTING))))
    return true;
  note_answer(query, cti, best);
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

bool consecution_settle(Search *search, World *world, StepName name, bool is_patient) {
  Query query = query_new(search, world, name, false);
  IndexList core = {0};
  Cti cti = {0};
  bool has_changed = false;
  while (is_current(&query)) {
    uint64_t before = search->spent;
    SatAnswer answer = solve_all(&query, &core, TUNED_COUNT(&search->work, BRIEF_CONFLICTS));
    preservation_of(search, name)->is_slow |= answer == SAT_UNKNOWN;
    // A true step is often easier to prove for all sizes than for one.
    if (answer == SAT_UNKNOWN && !preservation_of(search, name)->rounds &&
        step_prove_from(search, name, &query.premises, SMT_EFFORT_GLANCE) == SMT_VALID) {
      has_changed = true;
      break;
    }
    if (answer == SAT_UNKNOWN)
      answer = solve_all(&query, &core,
                         TUNED_COUNT(&search->work, CONFLICTS) * (is_patient ? PATIENT_FACTOR : 1));
    if (answer == SAT_SATISFIABLE && read_cti(&query, &cti)) {
      if (!cti.before)
        learn_initial_state(&query, &cti);
      bool goes_on = cti.before && answer_cti(&query, &cti);
      has_changed |= !goes_on;
      if (!goes_on)
        break;
      samples_challenge(search, name.conjecture, (search->spent - before) / 1000);
      continue;
    }
    if (answer == SAT_UNSATISFIABLE) {
      shrink(&query, &core);
    } else {
      preservation_of(search, name)->undecided |= (WorldSet)1 << world->number;
      log_step(search, name, "is too hard for the SAT solver", NO_CONJECTURE);
    }
    bool needs_more = record_pass(&query, &core);
    has_changed |= needs_more;
    graph_update(search);
    if (needs_more)
      subsume_by_supports(search, world, name);
    break;
  }
  arena_free(cti.arena);
  vec_free(&core);
  vec_free(&query.premises);
  while (query.earlier.count)
    forget_earlier(&query, 0);
  return has_changed || !conjecture_at(search, name.conjecture)->is_needed;
}
