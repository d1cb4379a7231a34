#include "search/sparse/suspects.h"

#include "search/sparse/log.h"
#include "search/sparse/violation.h"

enum {
  LEAST_PURSUIT = 20000,  // microseconds
  FIRST_PURSUIT = 300000, // must be due, since most searches end in a proof by then
  RARITY_A_WORK = 12,
};

// The conjecture that this one supports or was tried for, or NO_CONJECTURE.
static size_t client_of(const Search *search, size_t conjecture) {
  const Conjecture *own = conjecture_at(search, conjecture);
  return own->is_needed ? own->needed_by : own->chosen_for;
}

void suspects_note(Search *search, size_t instance, size_t state, size_t refuted) {
  size_t client = client_of(search, refuted);
  if (state == NO_STATE || search->instances.items[instance]->weighting ||
      client == NO_CONJECTURE || !conjecture_is_required(conjecture_at(search, client)))
    return;
  uint64_t rarity = search_work(search) - conjecture_at(search, refuted)->born;
  vec_push(search->work.arena, &search->suspects, (Suspect){instance, state, rarity});
}

void suspects_pursue(Search *search) {
  uint64_t due = (uint64_t)(TUNED(&search->work, SUSPECT_SHARE) * (double)search_work(search));
  Suspect *rarest = NULL;
  for (size_t i = 0; i < search->suspects.count; i++)
    if (!rarest || search->suspects.items[i].rarity > rarest->rarity)
      rarest = &search->suspects.items[i];
  uint64_t work = rarest ? rarest->rarity / RARITY_A_WORK : 0;
  if (work < LEAST_PURSUIT || due < FIRST_PURSUIT || search->pursuit + work > due)
    return;
  double start = clock_seconds();
  log_number(search, "explores beyond a suspect of instance", rarest->instance);
  rarest->rarity -= rarest->rarity / 3;
  search->pursuit += work;
  sampler_walk_beyond(search->instances.items[rarest->instance]->sampler, rarest->state, work);
  violation_check(search, rarest->instance);
  statistics_time(search->work.statistics, PHASE_SAMPLE, start);
}
