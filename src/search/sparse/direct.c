#include "search/sparse/direct.h"

#include "search/sparse/block.h"
#include "search/sparse/log.h"
#include "search/sparse/prover.h"
#include "search/sparse/query.h"
#include "search/sparse/vetting.h"
#include "search/sparse/world.h"

// Returns whether the query can go on.
static bool answer_cti(Query *query, Cti *cti) {
  Search *search = query->search;
  size_t best = block_cti_directly(search, cti, query->deepest == DEPTH_PLAIN);
  if (best == NO_CONJECTURE)
    return false;
  log_step(search, LOG_PROOF, query->name, "tries directly", best);
  if (conjecture_at(search, best)->is_vetted ||
      samples_vet(search, best, (uint64_t)TUNED(&search->work, VETTING)))
    query_add_premise(query, best);
  return true;
}

static bool all_stand(const Search *search, const IndexList *conjectures) {
  for (size_t i = 0; i < conjectures->count; i++)
    if (!conjecture_can_support(conjecture_at(search, conjectures->items[i])))
      return false;
  return true;
}

static bool rests_on_deeper(const Search *search, StepName name, Depth deepest) {
  const IndexList *supports = &preservation_of(search, name)->supports;
  for (size_t i = 0; i < supports->count; i++)
    if (conjecture_at(search, supports->items[i])->depth > deepest)
      return true;
  return false;
}

static size_t largest_searched(const Search *search) {
  size_t world = 0;
  while (search->searched >> (world + 1))
    world++;
  return world;
}

bool direct_proof_found(Search *search, StepName name, Depth deepest) {
  const Conjecture *own = conjecture_at(search, name.conjecture);
  if (!search->searched || !own->expr || own->is_count || !rests_on_deeper(search, name, deepest))
    return false;
  size_t world = largest_searched(search), answered = 0;
  Query query = query_shallow(search, world_at(search, world), name, deepest);
  Cti cti = {0};
  IndexList core = {0};
  bool goes_on = true, is_proved = false;
  while (goes_on && !search_must_stop(search) && all_stand(search, &query.premises)) {
    SatAnswer answer = query_solve(&query, &core, TUNED_COUNT(&search->work, BRIEF_CONFLICTS));
    if (answer == SAT_SATISFIABLE) {
      goes_on =
          query_read_cti(&query, &cti) &&
          (query_add_blockers(&query, &cti) ||
           (answered++ < TUNED_COUNT(&search->work, DIRECT_CTIS) && answer_cti(&query, &cti)));
      continue;
    }
    is_proved = step_prove_from(search, name, &query.premises, SMT_EFFORT_GLANCE) == SMT_VALID;
    do
      goes_on = !is_proved && ++world < TUNED_COUNT(&search->work, CONFIRMING_WORLDS);
    while (goes_on && !world_at(search, world));
    if (goes_on)
      query_move(&query, world_at(search, world));
  }
  arena_free(cti.arena);
  vec_free(&core);
  vec_free(&query.premises);
  return is_proved;
}
