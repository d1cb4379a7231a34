// Samples: walking for more, testing conjectures on them, and choosing those for the separator.
#include "search/dense/samples.h"

#include "base/parallel.h"
#include "search/dense/violation.h"

enum {
  REFUTING_BATCH = 16, // shown for each clause that is refuted
  WORK_WORTH_THREADS = 100000,
};

void sample_set_open(DenseSearch *search, World *world, SampleSet *set) {
  *set = (SampleSet){.all = samples_new(world->machine),
                     .shown = samples_new(world->machine),
                     .columns = {.table = &world->table}};
  set->walker =
      walker_new(world->machine, set->all, hash_combine(search->work->seed, world->number),
                 search_vector_unit(search));
}

void sample_set_close(SampleSet *set) {
  if (!set->all)
    return;
  columns_free(&set->columns);
  samples_clear(set->all);
  samples_clear(set->shown);
  *set = (SampleSet){0};
}

static void show(SampleSet *set, size_t sample) {
  samples_add(set->shown, samples_state(set->all, sample), NO_SAMPLE, 0);
}

void sample_set_show_some(const DenseSearch *search, SampleSet *set) {
  size_t count = samples_count(set->all);
  for (size_t i = 0; i < count; i += count / TUNED_COUNT(search->work, DENSE_FIRST_SHOWN) + 1)
    show(set, i);
}

static void show_refuting(World *world, SampleSet *set, size_t sample) {
  show(set, sample);
  vec_push(world->machine->arena, &set->refuting, sample);
}

// Withdraws the conjectures that new samples refute. Returns one that breaks a goal, or NO_SAMPLE.
static size_t test_new_samples(DenseSearch *search, World *world, SampleSet *set) {
  uint64_t before = samples_work(set->all);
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
  samples_first_where_each(set->all, failures.items, failures.count, set->tested, found);
  size_t violation = found[0];
  for (size_t i = 0; i < tested.count && violation == NO_SAMPLE; i++)
    if (found[i + 1] != NO_SAMPLE) {
      conjecture_withdraw(search, tested.items[i], set == &world->reached ? REFUTED : SUSPENDED);
      vec_push(world->machine->arena, &set->refuting, found[i + 1]);
    }
  set->tested = samples_count(set->all);
  search->spent.sampling += samples_work(set->all) - before;
  free(found);
  vec_free(&failures);
  vec_free(&tested);
  return violation;
}

static void test_reached(DenseSearch *search, World *world) {
  size_t violation = test_new_samples(search, world, &world->reached);
  if (violation != NO_SAMPLE)
    violation_report(search, world, violation);
}

void sampling_retest(DenseSearch *search, World *world) {
  world->reached.tested = 0;
  test_reached(search, world);
}

// Later worlds are opened only by the proof for all sizes, or in search of a violation.
static bool is_sampled_in_full(const DenseSearch *search, size_t world) {
  return world < TUNED_COUNT(search->work, DENSE_SAMPLED_WORLDS);
}

static size_t sample_capacity(const DenseSearch *search, const World *world) {
  size_t bytes = 24 * world->machine->state_words + 56;
  size_t divisor = world->number == 0 ? 1 : is_sampled_in_full(search, world->number) ? 4 : 16;
  return (TUNED_COUNT(search->work, DENSE_SAMPLE_MEGABYTES) << 20) / divisor / bytes;
}

typedef struct {
  const DenseSearch *search;
  World *world;
  size_t sample_limit;
  uint64_t work;
} WalkJob;

// Half of the walks go on from refuting samples, since rare states lie near other rare states. It
// touches nothing but its own world.
static void run_walk_job(void *context, size_t index) {
  WalkJob *job = &((WalkJob *)context)[index];
  SampleSet *set = &job->world->reached;
  size_t before = samples_count(set->all), wanted = job->sample_limit - before;
  size_t length = (size_t)(8 * job->world->window + 8);
  size_t steps = TUNED_COUNT(job->search->work, DENSE_STEPS_A_SAMPLE) * wanted;
  WalkRequest request = {.sample_limit = before + wanted / 2,
                         .rounds = 1 + steps / (LANE_COUNT * length),
                         .length = length,
                         .starts = set->refuting};
  job->work = set->refuting.count ? walker_run(set->walker, &request).work : 1;
  request.sample_limit = job->sample_limit;
  request.starts = (IndexList){0};
  job->work += walker_run(set->walker, &request).work;
  size_t found = samples_count(set->all) - before;
  set->idle_turns = found ? 0 : set->idle_turns + 1;
  // A world that is nearly exhausted gets fewer turns.
  set->work += found * 4 < wanted ? 4 * job->work : job->work;
}

static void run_walk_jobs(DenseSearch *search, WalkJob *jobs, size_t count) {
  if (count == 1)
    run_walk_job(jobs, 0);
  else if (count > 1)
    parallel_run(count, count, run_walk_job, jobs);
  for (size_t i = 0; i < count && !search->is_over; i++) {
    search->spent.sampling += jobs[i].work;
    test_reached(search, jobs[i].world);
  }
}

void sampling_walk(DenseSearch *search, World *world, size_t more) {
  run_walk_jobs(search, &(WalkJob){search, world, samples_count(world->reached.all) + more, 0}, 1);
}

static bool can_grow(const DenseSearch *search, const World *world) {
  return (!search->is_finite_only || world->number == 0) &&
         world->reached.idle_turns < TUNED_COUNT(search->work, DENSE_IDLE_TURNS) &&
         samples_count(world->reached.all) < sample_capacity(search, world);
}

// The world that has had the least work; the first one gets twice as much as any other.
static World *least_sampled_world(const DenseSearch *search, WorldSet except) {
  World *next = NULL;
  uint64_t least = UINT64_MAX;
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    uint64_t weighted = world->reached.work * (i == 0 ? 1 : is_sampled_in_full(search, i) ? 2 : 8);
    if (can_grow(search, world) && weighted < least && !(except & world_bit(world))) {
      next = world;
      least = weighted;
    }
  }
  return next;
}

WorldSet sampling_take_turn(DenseSearch *search) {
  WalkJob jobs[MAX_WORLDS];
  size_t count = 0, most = search_spent(search) > WORK_WORTH_THREADS ? search->work->jobs : 1;
  WorldSet chosen = 0;
  for (World *world; count < most && (world = least_sampled_world(search, chosen)) != NULL;
       count++) {
    chosen |= world_bit(world);
    size_t limit =
        samples_count(world->reached.all) * 5 / 4 + TUNED_COUNT(search->work, DENSE_TURN_SAMPLES);
    jobs[count] = (WalkJob){search, world, limit, 0};
  }
  run_walk_jobs(search, jobs, count);
  return chosen;
}

static bool is_time_for_another_world(const DenseSearch *search) {
  uint64_t due = TUNED_COUNT(search->work, DENSE_WORLD_PACE);
  for (size_t i = 1; i < search->worlds.count; i++)
    due *= 5;
  return !search->is_finite_only && is_sampled_in_full(search, search->worlds.count) &&
         search_spent(search) > due;
}

static bool is_sampling_behind(const DenseSearch *search) {
  double total = (double)(search_spent(search) - search->spent.proving);
  return (double)search->spent.sampling < TUNED(search->work, DENSE_SAMPLING_SHARE) * total;
}

void sampling_keep_pace(DenseSearch *search) {
  while (!search->is_over && !budget_spent(search->work->budget) && is_sampling_behind(search)) {
    if (is_time_for_another_world(search) && world_open_next(search))
      continue;
    if (!sampling_take_turn(search))
      return;
  }
}

bool sampling_reach(DenseSearch *search, const Cti *cti) {
  World *world = cti->world;
  SampleSet *set = &world->reached;
  size_t parent = cti->before ? samples_find(set->all, cti->before) : NO_SAMPLE;
  if (cti->before && parent == NO_SAMPLE)
    return false;
  if (conjecture_at(search, cti->conjecture)->origin == ORIGIN_DEFINED) {
    search_end(search, INFER_UNKNOWN);
    return true;
  }
  size_t sample = samples_add(set->all, cti->after, parent, cti->step);
  set->idle_turns = 0;
  show_refuting(world, set, sample);
  WalkRequest request = {
      .sample_limit = samples_count(set->all) + LANE_COUNT, .rounds = 1, .starts = {&sample, 1, 1}};
  search->spent.sampling += walker_run(set->walker, &request).work;
  test_reached(search, world);
  return true;
}

bool sampling_admit(DenseSearch *search, const Cti *cti) {
  World *world = cti->world;
  SampleSet *set = &world->admitted;
  if (!set->all)
    sample_set_open(search, world, set);
  size_t ends[2] = {samples_add(set->all, cti->before, NO_SAMPLE, 0)};
  ends[1] = samples_add(set->all, cti->after, ends[0], cti->step);
  show_refuting(world, set, ends[0]);
  show_refuting(world, set, ends[1]);
  size_t count = samples_count(set->all);
  size_t more = count < sample_capacity(search, world) / 2
                    ? TUNED_COUNT(search->work, DENSE_ADMITTED_SAMPLES)
                    : 0;
  WalkRequest request = {.sample_limit = count + more, .rounds = 1, .starts = {ends, 2, 2}};
  search->spent.sampling += walker_run(set->walker, &request).work;
  return test_new_samples(search, world, set) == NO_SAMPLE;
}

static bool set_refutes(DenseSearch *search, World *world, SampleSet *set, Wire failure) {
  if (!set->all)
    return false;
  uint64_t before = samples_work(set->all);
  size_t found[REFUTING_BATCH];
  size_t count = samples_some_where(set->all, failure, found, REFUTING_BATCH);
  search->spent.separating += samples_work(set->all) - before;
  for (size_t i = 0; i < count; i++)
    show(set, found[i]);
  // A clause that only a few samples refute points at a corner that the walks seldom reach.
  for (size_t i = 0; i < count && count < REFUTING_BATCH; i++)
    vec_push(world->machine->arena, &set->refuting, found[i]);
  return count > 0;
}

bool sampling_refutes(DenseSearch *search, const Clause *clause) {
  for (size_t i = 0; i < (search->is_finite_only ? 1 : search->worlds.count); i++) {
    World *world = search->worlds.items[i];
    world_ground_clause(search, world, clause);
    Wire failure = wire_not(clause_wire(world->machine->circuit, &world->table, clause));
    if (set_refutes(search, world, &world->reached, failure) ||
        set_refutes(search, world, &world->admitted, failure))
      return true;
  }
  return false;
}

Evidence sampling_evidence(Arena *arena, DenseSearch *search) {
  Evidence evidence = {0};
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    SampleSet *sets[] = {&world->reached, &world->admitted};
    for (size_t k = 0; k < COUNT_OF(sets); k++) {
      if (!sets[k]->all || samples_count(sets[k]->shown) == 0)
        continue;
      world_ground_stage(search, world);
      uint64_t before = samples_work(sets[k]->shown);
      columns_update(&sets[k]->columns, sets[k]->shown);
      search->spent.separating += samples_work(sets[k]->shown) - before;
      vec_push(arena, &evidence, &sets[k]->columns);
    }
  }
  return evidence;
}
