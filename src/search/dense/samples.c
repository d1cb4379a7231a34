// Samples: walking for more, testing conjectures on them, and choosing those for the separator.
#include "search/dense/search.h"

#include "base/parallel.h"

enum {
  WITNESS_BATCH = 16, // shown for each clause that is refuted
  WORK_WORTH_THREADS = 100000,
};

void pool_open(Search *search, World *world, Pool *pool) {
  *pool = (Pool){.all = samples_new(world->machine),
                 .shown = samples_new(world->machine),
                 .columns = {.table = &world->table}};
  pool->walker =
      walker_new(world->machine, pool->all, hash_combine(search->work->seed, world->number),
                 search_vector_unit(search));
}

void pool_close(Pool *pool) {
  if (!pool->all)
    return;
  columns_free(&pool->columns);
  samples_clear(pool->all);
  samples_clear(pool->shown);
  *pool = (Pool){0};
}

static void show(Pool *pool, size_t sample) {
  samples_add(pool->shown, samples_state(pool->all, sample), NO_SAMPLE, 0);
}

void pool_show_some(const Search *search, Pool *pool) {
  size_t count = samples_count(pool->all);
  for (size_t i = 0; i < count; i += count / TUNED_COUNT(search->work, DENSE_FIRST_SHOWN) + 1)
    show(pool, i);
}

static void show_witness(World *world, Pool *pool, size_t sample) {
  show(pool, sample);
  vec_push(world->machine->arena, &pool->witnesses, sample);
}

// Withdraws the conjectures that new samples refute. Returns one that breaks a goal, or NO_SAMPLE.
static size_t test_new_samples(Search *search, World *world, Pool *pool) {
  uint64_t before = samples_work(pool->all);
  WireList failures = {0};
  IndexList tested = {0};
  vec_push(NULL, &failures, wire_not(world->goals));
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture_is_goal(conjecture) || conjecture->standing != STANDING)
      continue;
    vec_push(NULL, &tested, i);
    vec_push(NULL, &failures, wire_not(world_grounding(search, world, i)->surely));
  }
  size_t *found = heap_zeroed(failures.count * sizeof *found);
  samples_first_where_each(pool->all, failures.items, failures.count, pool->tested, found);
  size_t violation = found[0];
  for (size_t i = 0; i < tested.count && violation == NO_SAMPLE; i++)
    if (found[i + 1] != NO_SAMPLE) {
      conjecture_withdraw(search, tested.items[i], pool == &world->reached ? REFUTED : SUSPENDED);
      vec_push(world->machine->arena, &pool->witnesses, found[i + 1]);
    }
  pool->tested = samples_count(pool->all);
  search->spent.sampling += samples_work(pool->all) - before;
  free(found);
  vec_free(&failures);
  vec_free(&tested);
  return violation;
}

static void test_reached(Search *search, World *world) {
  size_t violation = test_new_samples(search, world, &world->reached);
  if (violation != NO_SAMPLE)
    violation_report(search, world, violation);
}

void pool_retest(Search *search, World *world) {
  world->reached.tested = 0;
  test_reached(search, world);
}

static size_t sample_capacity(const Search *search, const World *world) {
  size_t bytes = 24 * world->machine->state_words + 56;
  size_t divisor = world->number == 0                                                ? 1
                   : world->number < TUNED_COUNT(search->work, DENSE_SAMPLED_WORLDS) ? 4
                                                                                     : 16;
  return (TUNED_COUNT(search->work, DENSE_SAMPLE_MEGABYTES) << 20) / divisor / bytes;
}

typedef struct {
  const Search *search;
  World *world;
  size_t sample_limit;
  uint64_t work;
} Outing;

// Half of the walks go on from witnesses, since rare states lie near other rare states. It touches
// nothing but its own world.
static void go_walking(void *context, size_t index) {
  Outing *outing = &((Outing *)context)[index];
  Pool *pool = &outing->world->reached;
  size_t before = samples_count(pool->all), wanted = outing->sample_limit - before;
  size_t length = (size_t)(8 * outing->world->window + 8);
  size_t steps = TUNED_COUNT(outing->search->work, DENSE_STEPS_A_SAMPLE) * wanted;
  WalkRequest request = {.sample_limit = before + wanted / 2,
                         .rounds = 1 + steps / (LANE_COUNT * length),
                         .length = length,
                         .starts = pool->witnesses};
  outing->work = pool->witnesses.count ? walker_run(pool->walker, &request).work : 1;
  request.sample_limit = outing->sample_limit;
  request.starts = (IndexList){0};
  outing->work += walker_run(pool->walker, &request).work;
  size_t found = samples_count(pool->all) - before;
  pool->idle_turns = found ? 0 : pool->idle_turns + 1;
  // A world that is nearly exhausted gets fewer turns.
  pool->work += found * 4 < wanted ? 4 * outing->work : outing->work;
}

static void go_on_outings(Search *search, Outing *outings, size_t count) {
  if (count == 1)
    go_walking(outings, 0);
  else if (count > 1)
    parallel_run(count, count, go_walking, outings);
  for (size_t i = 0; i < count && !search->is_over; i++) {
    search->spent.sampling += outings[i].work;
    test_reached(search, outings[i].world);
  }
}

void pool_walk(Search *search, World *world, size_t more) {
  go_on_outings(search, &(Outing){search, world, samples_count(world->reached.all) + more, 0}, 1);
}

static bool pool_can_grow(const Search *search, const World *world) {
  return (!search->is_confined || world->number == 0) &&
         world->reached.idle_turns < TUNED_COUNT(search->work, DENSE_IDLE_TURNS) &&
         samples_count(world->reached.all) < sample_capacity(search, world);
}

// The world that has had the least work; the first one gets twice as much as any other.
static World *neediest_world(const Search *search, WorldSet except) {
  World *neediest = NULL;
  uint64_t least = UINT64_MAX;
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    uint64_t weighted =
        world->reached.work * (i == 0                                                ? 1
                               : i < TUNED_COUNT(search->work, DENSE_SAMPLED_WORLDS) ? 2
                                                                                     : 8);
    if (pool_can_grow(search, world) && weighted < least && !(except & world_bit(world))) {
      neediest = world;
      least = weighted;
    }
  }
  return neediest;
}

WorldSet pools_walk(Search *search) {
  Outing outings[MAX_WORLDS];
  size_t count = 0, most = search_spent(search) > WORK_WORTH_THREADS ? search->work->jobs : 1;
  WorldSet chosen = 0;
  for (World *world; count < most && (world = neediest_world(search, chosen)) != NULL; count++) {
    chosen |= world_bit(world);
    size_t limit =
        samples_count(world->reached.all) * 5 / 4 + TUNED_COUNT(search->work, DENSE_TURN_SAMPLES);
    outings[count] = (Outing){search, world, limit, 0};
  }
  go_on_outings(search, outings, count);
  return chosen;
}

static bool is_time_for_another_world(const Search *search) {
  uint64_t due = TUNED_COUNT(search->work, DENSE_WORLD_PACE);
  for (size_t i = 1; i < search->worlds.count; i++)
    due *= 5;
  return !search->is_confined &&
         search->worlds.count < TUNED_COUNT(search->work, DENSE_SAMPLED_WORLDS) &&
         search_spent(search) > due;
}

static bool is_sampling_behind(const Search *search) {
  double total = (double)(search_spent(search) - search->spent.proving);
  return (double)search->spent.sampling < TUNED(search->work, DENSE_SAMPLING_SHARE) * total;
}

void pools_keep_pace(Search *search) {
  while (!search->is_over && !budget_spent(search->work->budget) && is_sampling_behind(search)) {
    if (is_time_for_another_world(search) && world_open_next(search))
      continue;
    if (!pools_walk(search))
      return;
  }
}

bool pool_reach(Search *search, const Counterexample *counterexample) {
  World *world = counterexample->world;
  Pool *pool = &world->reached;
  size_t parent =
      counterexample->before ? samples_find(pool->all, counterexample->before) : NO_SAMPLE;
  if (counterexample->before && parent == NO_SAMPLE)
    return false;
  if (conjecture_at(search, counterexample->conjecture)->origin == ORIGIN_DEFINED) {
    search_end(search, INFER_UNKNOWN);
    return true;
  }
  size_t sample = samples_add(pool->all, counterexample->after, parent, counterexample->step);
  pool->idle_turns = 0;
  show_witness(world, pool, sample);
  WalkRequest request = {.sample_limit = samples_count(pool->all) + LANE_COUNT,
                         .rounds = 1,
                         .starts = {&sample, 1, 1}};
  search->spent.sampling += walker_run(pool->walker, &request).work;
  test_reached(search, world);
  return true;
}

bool pool_admit(Search *search, const Counterexample *counterexample) {
  World *world = counterexample->world;
  Pool *pool = &world->admitted;
  if (!pool->all)
    pool_open(search, world, pool);
  size_t ends[2] = {samples_add(pool->all, counterexample->before, NO_SAMPLE, 0)};
  ends[1] = samples_add(pool->all, counterexample->after, ends[0], counterexample->step);
  show_witness(world, pool, ends[0]);
  show_witness(world, pool, ends[1]);
  size_t count = samples_count(pool->all);
  size_t more = count < sample_capacity(search, world) / 2
                    ? TUNED_COUNT(search->work, DENSE_ADMITTED_SAMPLES)
                    : 0;
  WalkRequest request = {.sample_limit = count + more, .rounds = 1, .starts = {ends, 2, 2}};
  search->spent.sampling += walker_run(pool->walker, &request).work;
  return test_new_samples(search, world, pool) == NO_SAMPLE;
}

static bool pool_refutes(Search *search, World *world, Pool *pool, Wire failure) {
  if (!pool->all)
    return false;
  uint64_t before = samples_work(pool->all);
  size_t found[WITNESS_BATCH];
  size_t count = samples_some_where(pool->all, failure, found, WITNESS_BATCH);
  search->spent.separating += samples_work(pool->all) - before;
  for (size_t i = 0; i < count; i++)
    show(pool, found[i]);
  // A clause that only a few samples refute points at a corner that the walks seldom reach.
  for (size_t i = 0; i < count && count < WITNESS_BATCH; i++)
    vec_push(world->machine->arena, &pool->witnesses, found[i]);
  return count > 0;
}

bool pools_refute(Search *search, const Clause *clause) {
  for (size_t i = 0; i < (search->is_confined ? 1 : search->worlds.count); i++) {
    World *world = search->worlds.items[i];
    world_ground_clause(search, world, clause);
    Wire failure = wire_not(clause_wire(world->machine->circuit, &world->table, clause));
    if (pool_refutes(search, world, &world->reached, failure) ||
        pool_refutes(search, world, &world->admitted, failure))
      return true;
  }
  return false;
}

Evidence pools_evidence(Arena *arena, Search *search) {
  Evidence evidence = {0};
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    Pool *pools[] = {&world->reached, &world->admitted};
    for (size_t k = 0; k < COUNT_OF(pools); k++) {
      if (!pools[k]->all || samples_count(pools[k]->shown) == 0)
        continue;
      world_ground_stage(search, world);
      uint64_t before = samples_work(pools[k]->shown);
      columns_update(&pools[k]->columns, pools[k]->shown);
      search->spent.separating += samples_work(pools[k]->shown) - before;
      vec_push(arena, &evidence, &pools[k]->columns);
    }
  }
  return evidence;
}
