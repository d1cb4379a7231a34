#include "search/sparse/liveliness.h"

#include "search/finite/candidate_values.h"
#include "search/sparse/instances.h"
#include "search/sparse/recipes.h"

enum {
  LARGE_INTEGER = 10,
  USUAL_INTEGER = 3,
  STRUCTURE_SIZE = 3,
  STRUCTURES_TRIED = 3,
  TRIAL_WORK = 2500,
  MOST_TRIAL_WORK = 4 * TRIAL_WORK,
};

typedef struct {
  Search *search;
  int64_t window;
  const Instance *best;
  size_t taken; // by the best; SIZE_MAX until it is known
} Audition;

// With the run's own seed, so that every lane makes the same choice. Where single steps are too
// slow for such trials, the first instance counts as taking them all.
static size_t actions_taken(const Audition *audition, const Instance *instance) {
  Search *search = audition->search;
  Work work = work_fork(&search->work);
  SamplerRequest request = instance_request(search, instance, audition->window);
  request.goal = NULL;
  request.seed = work.seed;
  Sampler *sampler = sampler_new(&work, &request);
  sampler_walk(sampler, &(WalkPlan){.work = TRIAL_WORK});
  size_t taken = 0;
  for (size_t i = 0; i < search->system.actions.count; i++)
    taken += sampler_actions_taken(sampler)[i];
  search->spent += 1000 * sampler_work(sampler);
  bool is_slow = sampler_work(sampler) > MOST_TRIAL_WORK;
  arena_free(work.arena);
  return is_slow && instance == audition->best ? search->system.actions.count : taken;
}

static bool has_idle_action(Audition *audition) {
  if (audition->taken == SIZE_MAX)
    audition->taken = actions_taken(audition, audition->best);
  return audition->taken < audition->search->system.actions.count;
}

// False if the assumptions rule the value out.
static bool try_value(Audition *audition, size_t constant, const Datum *value) {
  Instance *other = instance_copy(audition->search, audition->best);
  other->values.items[constant] = value;
  if (!instance_meets_assumptions(audition->search, other))
    return false;
  size_t taken = actions_taken(audition, other);
  if (taken > audition->taken) {
    audition->best = other;
    audition->taken = taken;
  }
  return true;
}

static void try_structures(Audition *audition, size_t constant, size_t recipe) {
  Search *search = audition->search;
  const Scope *scope = search->request->scope;
  DatumList all = structure_candidates(search->results, scope, &scope->parameters.items[constant],
                                       STRUCTURE_SIZE, audition->best->values.items);
  for (size_t i = 0, tried = 0; i < all.count && tried < STRUCTURES_TRIED; i++)
    tried += try_value(audition, constant, all.items[(i + recipe) % all.count]);
}

const Instance *lively_variant(Search *search, const Instance *instance, int64_t window,
                               size_t recipe) {
  const Scope *scope = search->request->scope;
  Audition audition = {search, window, instance, SIZE_MAX};
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    const Datum *own = instance->values.items[i];
    if (parameter->kind == PARAMETER_INTEGER && parameter->value->number >= LARGE_INTEGER &&
        own->number < LARGE_INTEGER && has_idle_action(&audition))
      try_value(
          &audition, i,
          datum_integer(search->results, parameter->value->number + own->number - USUAL_INTEGER));
    else if (parameter->kind == PARAMETER_STRUCTURE && has_idle_action(&audition))
      try_structures(&audition, i, recipe);
  }
  return audition.best;
}
