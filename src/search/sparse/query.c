#include "search/sparse/query.h"

#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/samples.h"
#include "search/sparse/world.h"

enum {
  MOST_BLOCKERS = 3, // that are added for one model
};

void query_add_premise(Query *query, size_t index) {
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
  if (!is_initial_step(query->search, query->name.step)) {
    sat_assert(step->sat, query->world->legal);
    sat_assert(step->sat, query->world->sorted);
  }
  sat_assert(step->sat, step->allowed);
  sat_assert(step->sat, step->step.enabled);
  query->search->spent += 1000 * sat_work(step->sat);
}

static bool is_at_hand(const Query *query, size_t index) {
  const Search *search = query->search;
  // A law that counts rules out most states, and so would hide the CTIs that call for plain lemmas.
  bool counts_in_vain = conjecture_at(search, index)->is_count && !query->is_probe &&
                        !conjecture_at(search, query->name.conjecture)->is_count;
  if (conjecture_at(search, index)->depth > query->deepest || counts_in_vain)
    return false;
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
      query_add_premise(query, query->step->loaded.items[i]);
  renew_solver(query);
  if (query->name.conjecture == NO_CONJECTURE)
    return;
  query_add_premise(query, query->name.conjecture);
  const IndexList *supports = &preservation_of(search, query->name)->supports;
  for (size_t i = 0; i < supports->count; i++)
    if (conjecture_at(search, supports->items[i])->depth <= query->deepest)
      query_add_premise(query, supports->items[i]);
}

static Query begun(Query query) {
  query_begin(&query);
  return query;
}

Query query_new(Search *search, World *world, StepName name, bool is_probe) {
  return begun((Query){search, world, name, DEPTH_GREAT,
                       .broken = world_broken(search, world, name), .held = WIRE_TRUE,
                       .is_probe = is_probe});
}

Query query_shallow(Search *search, World *world, StepName name, Depth deepest) {
  return begun((Query){search, world, name, deepest, .broken = world_broken(search, world, name),
                       .held = WIRE_TRUE});
}

Query query_of_formula(Search *search, World *world, size_t step, Wire held, Wire broken) {
  return begun((Query){search,
                       world,
                       {NO_CONJECTURE, step},
                       DEPTH_GREAT,
                       .broken = broken,
                       .held = held,
                       .is_probe = true});
}

void query_move(Query *query, World *world) {
  query->world = world;
  query->broken = world_broken(query->search, world, query->name);
  query_begin(query);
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

SatAnswer query_solve(Query *query, IndexList *core, size_t conflicts) {
  core->count = 0;
  if (query->broken == WIRE_FALSE)
    return SAT_UNSATISFIABLE;
  double start = clock_seconds();
  vec_append(NULL, core, &query->premises);
  SatAnswer answer = solve(query, core, conflicts);
  statistics_time(query->search->work.statistics, PHASE_CONSECUTION, start);
  return answer;
}

bool query_read_cti(Query *query, Cti *cti) {
  Search *search = query->search;
  World *world = query->world;
  arena_free(cti->arena);
  *cti = (Cti){world, query->name, query->broken, arena_new(), .premises = &query->premises};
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

bool query_blocks(Query *query, const Cti *cti, size_t index) {
  const Conjecture *conjecture = conjecture_at(query->search, index);
  if (!conjecture_can_support(conjecture) || !cti->before ||
      index_list_has(&query->premises, index))
    return false;
  const World *world = query->world;
  if (!conjecture->cube && index < world->conjectures.count && world->conjectures.items[index].on)
    return !wire_value(cti->model, world->conjectures.items[index].holds);
  return graph_rules_out(query->search, index, cti->before);
}

IndexList query_known_blockers(Query *query, const Cti *cti) {
  IndexList known = {0};
  for (size_t i = 0; i < query->search->conjectures.count; i++)
    if (query_blocks(query, cti, i))
      vec_push(cti->arena, &known, i);
  return known;
}

bool query_add_blockers(Query *query, const Cti *cti) {
  size_t count = query->premises.count;
  for (size_t i = 0;
       i < query->search->conjectures.count && query->premises.count < count + MOST_BLOCKERS; i++)
    if (is_at_hand(query, i) && query_blocks(query, cti, i))
      query_add_premise(query, i);
  return query->premises.count > count;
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

void query_shrink(Query *query, IndexList *core, bool is_sure) {
  size_t conflicts = TUNED_COUNT(&query->search->work, BRIEF_CONFLICTS) / (is_sure ? 1 : 2);
  IndexList kept = {0}, dropped = {0}, trial = {0};
  uint64_t end = query->search->spent +
                 1000 * (uint64_t)TUNED(&query->search->work, SHRINKING) * (1 + core->count / 3);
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
    SatAnswer answer = solve(query, &trial, conflicts);
    if (answer == SAT_UNSATISFIABLE || (answer == SAT_UNKNOWN && !is_sure)) {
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

bool query_record_pass(Query *query, const IndexList *core) {
  Search *search = query->search;
  Preservation *preservation = preservation_of(search, query->name);
  bool has_changed = false;
  preservation->passed |= (WorldSet)1 << query->world->number;
  preservation->delays = 0;
  for (size_t i = 0; i < core->count; i++)
    if (core->items[i] != query->name.conjecture &&
        !index_list_has(&preservation->supports, core->items[i])) {
      vec_push(search->work.arena, &preservation->supports, core->items[i]);
      has_changed |= !conjecture_at(search, core->items[i])->is_needed;
      preservation->rounds = has_changed ? 0 : preservation->rounds;
      if (!conjecture_at(search, core->items[i])->is_needed &&
          conjecture_at(search, query->name.conjecture)->is_needed)
        log_step(search, LOG_PROOF, query->name, "needs", core->items[i]);
    }
  return has_changed;
}
