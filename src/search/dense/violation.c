// Looking for states that break a goal, and turning one into a short trace.
#include "search/dense/violation.h"

#include "search/dense/samples.h"
#include "search/explore/explore.h"
#include "search/mc/shrink.h"

enum {
  TRACES_TRIED = 12 // of violations, in search of one that the evaluator replays
};

// Tries one more depth. Returns whether there is no path of that length; `path` may get one.
static bool deepen(DenseSearch *search, World *world, size_t conflict_limit, Path *path) {
  if (!world->bmc)
    world->bmc = bmc_new(world->machine);
  uint64_t before = bmc_work(world->bmc);
  BmcQuery query = {wire_not(world->goals), world->bmc_depth, world->bmc_depth, conflict_limit};
  BmcResult result = bmc_search(search->arena, world->bmc, query);
  search->spent.sampling += bmc_work(world->bmc) - before + 1;
  if (result.answer == SAT_SATISFIABLE)
    *path = result.path;
  world->bmc_depth += result.answer == SAT_UNSATISFIABLE;
  return result.answer == SAT_UNSATISFIABLE;
}

static Path shortened(DenseSearch *search, World *world, Path path) {
  uint64_t allowance = TUNED_COUNT(search->work, DENSE_SHORTENING);
  path = path_shrink(search->arena, world->machine, path, wire_not(world->goals),
                     2 * allowance + search_spent(search));
  uint64_t end = search_spent(search) + allowance;
  while (world->bmc_depth + 1 < path.count && search_spent(search) < end &&
         deepen(search, world, TUNED_COUNT(search->work, DENSE_SHORTENING_CONFLICTS), &path))
    ;
  return path;
}

// A trace that the evaluator rejects is kept only for want of a better one.
static bool offer(DenseSearch *search, World *world, Path path) {
  const InferRequest *request = search->request;
  const Trace *trace = path_trace(search->work->arena, world->machine, &path);
  bool is_real = trace && replay(search->work, request->scope->model, request->problem, trace);
  if (is_real || !search->trace)
    search->trace = trace;
  return is_real;
}

void violation_report(DenseSearch *search, World *world, size_t sample) {
  Samples *samples = world->reached.all;
  Path path = samples_path(search->arena, samples, sample);
  bool is_real = offer(search, world, shortened(search, world, path)) || offer(search, world, path);
  size_t others[TRACES_TRIED];
  size_t count =
      is_real ? 0 : samples_some_where(samples, wire_not(world->goals), others, TRACES_TRIED);
  for (size_t i = 0; i < count && !is_real; i++)
    is_real = offer(search, world, samples_path(search->arena, samples, others[i]));
  search_end(search, search->trace ? INFER_VIOLATED : INFER_UNKNOWN);
}

void violation_in_configured(DenseSearch *search) {
  const Trace *found = search->trace;
  if (found->instance->is_configured)
    return;
  World *world = NULL;
  for (size_t i = 0; i < search->worlds.count; i++)
    if (search->worlds.items[i]->instance->is_configured)
      world = search->worlds.items[i];
  search->is_over = false;
  if (!world)
    world = world_open_configured(search);
  if (world && !search->is_over)
    sampling_walk(search, world, TUNED_COUNT(search->work, DENSE_CONFIGURED_SAMPLES));
  search_end(search, INFER_VIOLATED);
}

static void search_by_bmc(DenseSearch *search, World *world, uint64_t allowance) {
  uint64_t end = search_spent(search) + allowance,
           conflict_work = 10 + world->bmc_depth * world->machine->bit_count / 10;
  Path path = {0};
  while (world->bmc_depth < TUNED_COUNT(search->work, DENSE_BMC_DEPTH) &&
         search_spent(search) < end && deepen(search, world, 1 + allowance / conflict_work, &path))
    ;
  if (path.count)
    violation_report(search, world, samples_add_path(world->reached.all, &path));
}

static bool goes_on(DenseSearch *search, uint64_t end) {
  return !search->is_over && search_spent(search) < end && !budget_spent(search->work->budget);
}

// Each round opens one more world, walks in some, and searches half as long in the same ones.
void violation_search(DenseSearch *search, uint64_t allowance) {
  uint64_t end = search_spent(search) + allowance;
  for (bool has_more = true; has_more && goes_on(search, end);) {
    has_more = world_open_next(search) != NULL;
    for (size_t turn = 0;
         turn < TUNED_COUNT(search->work, DENSE_VIOLATION_TURNS) && goes_on(search, end); turn++) {
      uint64_t start = search_spent(search);
      WorldSet walked = sampling_take_turn(search);
      uint64_t share = (search_spent(search) - start) / 2;
      for (size_t i = 0; i < search->worlds.count && goes_on(search, end); i++)
        if (walked & world_bit(search->worlds.items[i]))
          search_by_bmc(search, search->worlds.items[i],
                        share / (size_t)__builtin_popcount(walked));
      has_more |= walked != 0;
    }
  }
}
