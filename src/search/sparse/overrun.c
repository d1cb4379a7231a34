#include "search/sparse/overrun.h"

#include "search/finite/small_instances.h"
#include "search/shape/landmarks.h"
#include "search/sparse/instances.h"
#include "search/sparse/log.h"
#include "search/sparse/violation.h"

enum {
  LEAST_BOUND = 5, // the usual instances overrun smaller ones
  LARGEST_CARRIER = 48,
  LARGEST_GAP = 300,
  MARGIN = 3,
  STEPS_A_MEMBER = 60,
  WORK_A_TRY = 20000,
  WORK_A_TURN = 1000,
  LEAST_WORK = 250000,
};

// How far each of the goal's literals is from the next that a counter may start at.
static IndexList gaps_of(Search *search) {
  Arena *arena = search->work.arena;
  Landmarks bounds = {0}, starts = landmarks_of_system(arena, &search->system, NULL, 1);
  landmarks_add(arena, &bounds, search->goal, NULL, LEAST_BOUND);
  IndexList gaps = {0};
  for (size_t i = 0; i < bounds.count; i++) {
    int64_t gap = bounds.items[i] - landmark_below(&starts, bounds.items[i]);
    if (gap >= LEAST_BOUND && gap <= LARGEST_GAP && !index_list_has(&gaps, (size_t)gap))
      vec_push(arena, &gaps, (size_t)gap);
  }
  return gaps;
}

// The kinds of enlargement: one carrier, then the integers, then all of them. NULL if there is no
// such instance.
static const Instance *enlarged(Search *search, size_t size, size_t kind) {
  const Scope *scope = search->request->scope;
  size_t count = scope->carriers.count, integers = 0;
  size_t *sizes = NEW_ARRAY(search->work.arena, size_t, count + 1);
  for (size_t i = 0; i < count; i++)
    sizes[i] = kind == i || kind > count ? size : scope->carriers.items[i].members->count;
  for (size_t i = 0; i < scope->parameters.count; i++)
    integers += scope->parameters.items[i].kind == PARAMETER_INTEGER;
  if (kind == count ? !integers : size > LARGEST_CARRIER || (kind > count && count + integers < 2))
    return NULL;
  Work work = search->work;
  work.arena = search->results;
  return scope_instance_sized(&work, scope, sizes, kind >= count ? (int64_t)size : MARGIN);
}

static void try_instance(Search *search, const Instance *instance, size_t size) {
  Work work = work_fork(&search->work);
  log_instance(search, instance);
  SamplerRequest request = instance_request(search, instance, (int64_t)size);
  Sampler *sampler = sampler_new(&work, &request);
  sampler_walk_far(sampler, STEPS_A_MEMBER * size, WORK_A_TRY);
  search->spent += 1000 * sampler_work(sampler);
  search->overruns.work += sampler_work(sampler);
  violation_confirm(search, sampler);
  arena_free(work.arena);
}

static void try_until(Search *search, uint64_t work) {
  Overruns *own = &search->overruns;
  if (search->temper != TEMPER_BOLD || own->work + WORK_A_TRY > work)
    return;
  if (!own->work++)
    own->gaps = gaps_of(search);
  size_t kinds = search->request->scope->carriers.count + 2;
  for (; own->gaps.count && own->work < work && !search_must_stop(search); own->turn++) {
    size_t round = own->turn / kinds, count = own->gaps.count;
    size_t size = own->gaps.items[round % count] * (1 + round / count % 2) + MARGIN;
    const Instance *instance = enlarged(search, size, own->turn % kinds);
    own->work += WORK_A_TURN;
    if (instance)
      try_instance(search, instance, size);
  }
}

void overrun_keep_pace(Search *search) {
  try_until(search, (uint64_t)(TUNED(&search->work, OVERRUN_SHARE) * (double)search_work(search)));
}

void overrun_insist(Search *search) {
  try_until(search, LEAST_WORK);
}
