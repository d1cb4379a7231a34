#include "search/sparse/vetting.h"

#include <math.h>

#include "search/sparse/samples.h"
#include "search/sparse/violation.h"

enum {
  NEAR_MISSES = 8,
  INSTANCES_TRIED = 3,
  LONGEST_CHAIN = 8,
  LONGEST_WALKS = 6000,  // in microseconds, from one set of near misses
  FIRST_REFUTATIONS = 3, // that are taken for granted
};

static bool note_near_miss(void *context, Match *match) {
  IndexList *starts = context;
  size_t origin = match->sample->origin;
  if (origin != NO_STATE && !(starts->count && vec_last(starts) == origin))
    vec_push(NULL, starts, origin);
  return starts->count >= NEAR_MISSES;
}

static IndexList near_misses(Search *search, const Cube *rest, const SampleList *samples) {
  IndexList starts = {0};
  size_t first = random_below(&search->random, samples->count + 1);
  if (cube_search(rest, samples, first, note_near_miss, &starts) == samples->count)
    cube_search(rest, &(SampleList){samples->items, first, first}, 0, note_near_miss, &starts);
  return starts;
}

// Its premises, and its witness or else its rows if it has several.
static size_t part_count(const Cube *cube) {
  return cube->premise_count + (cube->witness ? 1 : cube->slot_count > 1 ? cube->slot_count : 0);
}

static Cube without_part(const Cube *cube, size_t part) {
  if (part < cube->premise_count)
    return cube_without(cube, part);
  if (!cube->witness)
    return cube_without_row(cube, part - cube->premise_count);
  Cube rest = *cube;
  rest.witness = NULL;
  rest.count = rest.premise_count;
  return rest;
}

// Walks from samples that meet all of the cube but one part, and keeps to such states. Where there
// are none, it walks from states that are novel in what the cube reads.
static bool walk_near(Search *search, size_t index, size_t part, uint64_t work) {
  Cube rest = without_part(conjecture_at(search, index)->cube, part);
  IndexList starts = {0};
  size_t instance = 0, found = NO_STATE;
  for (size_t i = 0; i < INSTANCES_TRIED && !starts.count; i++) {
    instance = samples_pick_instance(search);
    starts = near_misses(search, &rest, &search->instances.items[instance]->samples);
  }
  if (!search->is_over) {
    WalkPlan plan = {work, starts.count ? &starts : NULL, conjecture_at(search, index)->nested,
                     starts.count && rest.count
                         ? cube_lemma(search->work.arena, search->schema, &rest, false)
                         : NULL,
                     conjecture_at(search, index)->reads};
    found = sampler_walk(search->instances.items[instance]->sampler, &plan);
    violation_check(search, instance);
  }
  vec_free(&starts);
  if (found != NO_STATE)
    samples_learn(search, instance, found, index);
  return found == NO_STATE;
}

bool samples_vet(Search *search, size_t index, uint64_t work) {
  double start = clock_seconds();
  uint64_t before = sampling_work(search);
  bool stands = true;
  conjecture_at(search, index)->is_vetted = true;
  for (size_t i = 0; i < search->instances.count && stands; i++)
    stands = samples_test(search, index, i, work / search->instances.count / 4 + 1);
  const Cube *cube = conjecture_at(search, index)->cube;
  size_t parts = cube ? part_count(cube) : 0;
  size_t walks = parts * (1 + work / (parts * LONGEST_WALKS + 1));
  for (size_t i = 0; i < walks && stands; i++)
    stands = walk_near(search, index, i % parts, work / walks);
  search->vetting += sampling_work(search) - before;
  search->vetted_out += !stands;
  statistics_time(search->work.statistics, PHASE_SAMPLE, start);
  return stands;
}

// Vetting is worth more where it has been refuting lemmas.
uint64_t samples_vetting_for(const Search *search, uint64_t work) {
  double worth = TUNED(&search->work, REFUTATION_WORTH);
  double share = worth * (double)(search->vetted_out + FIRST_REFUTATIONS) /
                 ((double)search->vetting + FIRST_REFUTATIONS * worth);
  return (uint64_t)((double)work * fmin(fmax(share, TUNED(&search->work, LEAST_VETTING_SHARE)),
                                        TUNED(&search->work, MOST_VETTING_SHARE)));
}

void samples_challenge(Search *search, size_t index, uint64_t work) {
  size_t chain[LONGEST_CHAIN], count = 0;
  for (; !conjecture_is_required(conjecture_at(search, index)) &&
         conjecture_at(search, index)->is_needed && count < LONGEST_CHAIN;
       index = conjecture_at(search, index)->needed_by)
    chain[count++] = index;
  for (size_t i = count; i-- > 0 && !search->is_over;) {
    Conjecture *conjecture = conjecture_at(search, chain[i]);
    conjecture->vetting_due += samples_vetting_for(search, work) / count;
    uint64_t due = conjecture->vetting_due;
    if (conjecture->is_needed && due >= (uint64_t)TUNED(&search->work, VETTING)) {
      conjecture->vetting_due = 0;
      samples_vet(search, chain[i], due);
    }
  }
  samples_keep_pace(search);
}
