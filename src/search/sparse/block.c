#include "search/sparse/block.h"

#include <math.h>

#include "search/sparse/conclusion.h"
#include "search/sparse/implications.h"
#include "search/sparse/justification.h"
#include "search/sparse/log.h"
#include "search/sparse/perturb.h"
#include "search/sparse/probe.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/vetting.h"

enum {
  LEAST_VETTING = 1000,
  MOST_IMPATIENCE = 12,
  LEAST_GAIN = 3, // of a new lemma over a known one
};

typedef struct {
  Search *search;
  const Cti *cti;
  size_t best;
  unsigned score; // of the best
  bool is_done;   // the best is inductive
} Blocker;

// In the smaller worlds first, where it is quicker to fail.
static bool is_relatively_inductive(Blocker *blocker, const Expr *formula) {
  Search *search = blocker->search;
  for (size_t i = 0; i <= blocker->cti->world->number; i++)
    if ((search->searched >> i & 1U || i == blocker->cti->world->number) &&
        !probe_formula(search, search->worlds[i], formula))
      return false;
  return true;
}

// Where one CTI follows another, the lemmas so far have each met some accident, and not the cause.
static unsigned impatience(const Search *search, const Cti *cti) {
  double excess = (double)cti->precedents - TUNED(&search->work, FREE_CTIS);
  return (unsigned)fmin(fmax(excess * TUNED(&search->work, ACCIDENT_GROWTH), 0), MOST_IMPATIENCE);
}

static unsigned accident_cost(const Search *search, const Cti *cti) {
  return (unsigned)TUNED(&search->work, ACCIDENT_COST) + impatience(search, cti);
}

static bool misses_a_sibling(Search *search, const Cti *cti, size_t index) {
  for (size_t i = 0; i < cti->siblings.count; i++)
    if (!graph_rules_out(search, index, cti->siblings.states[i]))
      return true;
  return false;
}

// Lower for a conjecture that is a better answer to the CTI.
static unsigned block_score(Search *search, const Cti *cti, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  unsigned rank = graph_rank(search, index);
  if (conjecture->is_bound || conjecture->is_count)
    return rank + (misses_a_sibling(search, cti, index) ? MOST_IMPATIENCE : 0);
  if (!conjecture->cube || block_is_credible(search, index))
    return rank + (impatience(search, cti) && misses_a_sibling(search, cti, index)
                       ? impatience(search, cti)
                       : 0);
  return rank +
         accident_cost(search, cti) * cube_accidents(conjecture->cube, &cti->siblings, cti->before);
}

static void consider(Blocker *blocker, size_t index) {
  if (blocker->best != NO_CONJECTURE && graph_rank(blocker->search, index) >= blocker->score)
    return;
  unsigned score = block_score(blocker->search, blocker->cti, index);
  if (blocker->best == NO_CONJECTURE || score < blocker->score) {
    blocker->best = index;
    blocker->score = score;
  }
}

static void adopt_inductive(Blocker *blocker, size_t index) {
  Conjecture *conjecture = conjecture_at(blocker->search, index);
  conjecture->doubt = 0;
  conjecture->standing = conjecture->standing == SUSPENDED ? STANDING : conjecture->standing;
  probe_record(blocker->search, blocker->cti->world, index);
  blocker->best = index;
  blocker->is_done = true;
}

// The narrow form is offered only once the wide one is known, and so has had its chance.
static CubeVerdict accept_plausible(void *context, const Cube *cube) {
  Blocker *blocker = context;
  Search *search = blocker->search;
  Cube wide = *cube;
  bool differs = cube_widen(&wide, &search->samples, false);
  size_t index = graph_add_cube(search, &wide);
  if (index == NO_CONJECTURE &&
      (!differs || (index = graph_add_cube(search, cube)) == NO_CONJECTURE))
    return CUBE_USELESS;
  if (is_relatively_inductive(blocker, conjecture_at(search, index)->nested)) {
    adopt_inductive(blocker, index);
    return CUBE_FINAL;
  }
  for (size_t i = 0; i < search->delayed.before.count; i++)
    if (implications_break(&search->delayed, i, conjecture_at(search, index)))
      conjecture_at(search, index)->doubt += (unsigned)TUNED(&search->work, DOUBT);
  consider(blocker, index);
  return CUBE_USEFUL;
}

static CubeVerdict accept_inductive(void *context, const Cube *cube) {
  Blocker *blocker = context;
  Search *search = blocker->search;
  const Expr *formula = cube_lemma(search->work.arena, search->schema, cube, false);
  if (!is_relatively_inductive(blocker, formula))
    return CUBE_REFUTED;
  Cube wide = *cube;
  if (cube_widen(&wide, &search->samples, true) &&
      is_relatively_inductive(blocker,
                              cube_lemma(search->work.arena, search->schema, &wide, false)))
    cube = &wide;
  size_t index = graph_add_cube(search, cube);
  if (index == NO_CONJECTURE)
    index = graph_find(search, cube_lemma(search->work.arena, search->schema, cube, true));
  if (conjecture_at(search, index)->standing == REFUTED || conjecture_at(search, index)->is_hard)
    return CUBE_USELESS;
  adopt_inductive(blocker, index);
  return CUBE_FINAL;
}

// A lemma this cheap is seldom false, and often part of a cycle that no one member can start.
bool block_is_credible(const Search *search, size_t index) {
  return index != NO_CONJECTURE &&
         graph_rank(search, index) <= TUNED(&search->work, CREDIBLE_COST) + 1;
}

// Each lemma on the way from a goal that is not credible makes it likelier that this is a blind
// alley.
static bool may_descend(const Search *search, size_t index) {
  size_t tries = TUNED_COUNT(&search->work, DESCENTS) << search->level;
  const Conjecture *conjecture = conjecture_at(search, index);
  for (; index != NO_CONJECTURE; index = conjecture_at(search, index)->needed_by)
    if (conjecture_at(search, index)->cost > TUNED(&search->work, CREDIBLE_COST))
      tries /= 4;
  return !search_is_wary(search) || conjecture_is_required(conjecture) ||
         conjecture->descents < tries;
}

static GeneraliseRequest request_for(Blocker *blocker) {
  const Search *search = blocker->search;
  const Work *work = &search->work;
  unsigned most_cost = (unsigned)TUNED(work, DEAREST_LEMMA) + 3 * (unsigned)search->level;
  return (GeneraliseRequest){.context = blocker,

                             .improving_work =
                                 (uint64_t)TUNED(work, IMPROVING) * (1 + search->level),

                             .wanted = TUNED_COUNT(work, CANDIDATES),
                             .slack = (unsigned)TUNED(work, SLACK),
                             .most_cost = most_cost,
                             .witness_cost = (unsigned)TUNED(work, WITNESS_COST),
                             .quorum_cost = (unsigned)TUNED(work, QUORUM_COST)};
}

static void find_plausible(Blocker *blocker, Diagram *diagram, bool only_credible) {
  Search *search = blocker->search;
  Conjecture *known = blocker->best == NO_CONJECTURE ? NULL : conjecture_at(search, blocker->best);
  GeneraliseRequest request = request_for(blocker);
  if (known) {
    known->wants_alternatives = false;
    request.has_answer = true;
    if (blocker->score < request.most_cost + LEAST_GAIN)
      request.most_cost = blocker->score > LEAST_GAIN ? blocker->score - LEAST_GAIN : 0;
  }
  request.accept = accept_plausible;
  request.implications = &search->conceded;
  if (only_credible && request.most_cost > TUNED(&search->work, CREDIBLE_COST))
    request.most_cost = (unsigned)TUNED(&search->work, CREDIBLE_COST);
  request.most_work = (uint64_t)TUNED(&search->work, GENERALISING) << search->level;
  generalise(&search->generaliser, diagram, &request);
}

// At a goal, a search that was in vain is worth repeating only once more is known.
static void find_inductive(Blocker *blocker, Diagram *diagram) {
  Search *search = blocker->search;
  size_t index = blocker->cti->name.conjecture;
  bool is_goal = conjecture_is_required(conjecture_at(search, index));
  if (is_goal && conjecture_at(search, index)->searched_at == search->trusted_count + 1)
    return;
  Prices prices = diagram->prices;
  prices.has_wide_literals = true;
  diagram_reprice(diagram, prices);
  GeneraliseRequest request = request_for(blocker);
  request.accept = accept_inductive;
  request.implications = &search->implications;
  request.most_work = (uint64_t)TUNED(&search->work, INDUCTIVE_SEARCH) << (search->level + is_goal);
  generalise(&search->generaliser, diagram, &request);
  conjecture_at(search, index)->searched_at = blocker->is_done ? 0 : search->trusted_count + 1;
}

static void generalise_cti(Blocker *blocker, Diagram *diagram) {
  Search *search = blocker->search;
  size_t index = blocker->cti->name.conjecture;
  bool descends = may_descend(search, index);
  find_plausible(blocker, diagram, !descends);
  if (blocker->is_done || block_is_credible(search, blocker->best) || !search_is_wary(search))
    return;
  find_inductive(blocker, diagram);
  conjecture_at(search, index)->descents += !blocker->is_done;
  blocker->best = blocker->is_done || descends ? blocker->best : NO_CONJECTURE;
}

// A search has found nothing better before, and nothing has spoken against it since.
static bool is_familiar(const Search *search, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  return conjecture->chosen_for != NO_CONJECTURE && !conjecture->doubt && !conjecture->is_hard &&
         !graph_is_subsumed(search, index) &&
         conjecture->cost <= TUNED(&search->work, FAMILIAR_COST);
}

static Prices prices_for(const Search *search, const Cti *cti) {
  const Work *work = &search->work;
  unsigned level = (unsigned)search->level;
  return (Prices){(unsigned)TUNED(work, ROW_COST),
                  (unsigned)TUNED(work, LITERAL_COST),
                  (unsigned)TUNED(work, STRAY_COST),
                  accident_cost(search, cti),
                  (unsigned)TUNED(work, DEAREST_LITERAL) + (level < 4 ? level : 4),
                  .is_sliced = search->temper == TEMPER_BOLD &&
                               search->schema->attributes.count > TUNED_COUNT(work, SLICED_FROM),
                  .has_wide_literals = cti->follows_dear_lemma};
}

// A counting argument has cheap consequences, each of which needs more of the same. So a law that
// is inductive as it stands is the better answer, whatever it costs.
static void prefer_inductive_law(Blocker *blocker, const IndexList *known) {
  Search *search = blocker->search;
  const bool *reads = conjecture_at(search, blocker->cti->name.conjecture)->reads;
  if (blocker->best != NO_CONJECTURE && conjecture_at(search, blocker->best)->is_trusted)
    return;
  for (size_t i = 0; i < known->count && !blocker->is_done; i++) {
    size_t index = known->items[i];
    Conjecture *law = conjecture_at(search, index);
    if (!law->is_count || law->is_hard || law->standing != STANDING ||
        law->probed_at > search->trusted_count || !variables_overlap(search, law->reads, reads) ||
        misses_a_sibling(search, blocker->cti, index))
      continue;
    law->probed_at = 4 * search->trusted_count + 1;
    if (samples_vet(search, index, LEAST_VETTING) &&
        is_relatively_inductive(blocker, conjecture_at(search, index)->nested))
      adopt_inductive(blocker, index);
  }
}

size_t block_cti(Search *search, Cti *cti, const IndexList *known) {
  Blocker blocker = {search, cti, .best = NO_CONJECTURE};
  for (size_t i = 0; i < known->count && !impatience(search, cti); i++)
    if (!conjecture_at(search, known->items[i])->is_bound &&
        !conjecture_at(search, known->items[i])->is_count &&
        (block_is_credible(search, known->items[i]) || is_familiar(search, known->items[i])))
      consider(&blocker, known->items[i]);
  if (blocker.best != NO_CONJECTURE && !conjecture_at(search, blocker.best)->wants_alternatives) {
    prefer_inductive_law(&blocker, known);
    return blocker.best;
  }
  double start = clock_seconds();
  statistics_count(search->work.statistics, COUNTER_CTIS, 1);
  log_cti(search, LOG_STATES, cti);
  conclusion_note_open(search, cti->name, cti);
  implications_review(search);
  Justification *justification = justification_of(cti);
  cti->siblings = perturb_cti(search, cti, justification_atoms(justification));
  for (size_t i = 0; i < known->count; i++)
    consider(&blocker, known->items[i]);
  BearingOracle oracle = justification_oracle(justification);
  Prices prices = prices_for(search, cti);
  generalise_cti(&blocker, diagram_new(cti->arena, cti->before, oracle, &cti->siblings, prices));
  if (blocker.best == NO_CONJECTURE && prices.is_sliced) {
    prices.is_sliced = false;
    generalise_cti(&blocker, diagram_new(cti->arena, cti->before, oracle, &cti->siblings, prices));
  }
  prefer_inductive_law(&blocker, known);
  statistics_time(search->work.statistics, PHASE_SEPARATE, start);
  return blocker.best;
}

static CubeVerdict accept_any(void *context, const Cube *cube) {
  Blocker *blocker = context;
  Search *search = blocker->search;
  Cube wide = *cube;
  cube_widen(&wide, &search->samples, false);
  size_t index = graph_add_cube(search, &wide);
  if (index == NO_CONJECTURE)
    index = graph_find(search, cube_lemma(search->work.arena, search->schema, &wide, true));
  if (!conjecture_can_support(conjecture_at(search, index)))
    return CUBE_USELESS;
  blocker->best = index;
  return CUBE_FINAL;
}

size_t block_cti_directly(Search *search, Cti *cti, bool allows_witness) {
  Blocker blocker = {search, cti, .best = NO_CONJECTURE};
  Justification *justification = justification_of(cti);
  cti->siblings = perturb_cti(search, cti, justification_atoms(justification));
  Prices prices = prices_for(search, cti);
  prices.stray = prices.accident = MOST_IMPATIENCE;
  GeneraliseRequest request = request_for(&blocker);
  request.accept = accept_any;
  request.witness_cost = allows_witness ? request.witness_cost : request.most_cost;
  request.implications = &search->conceded;
  request.most_work = (uint64_t)TUNED(&search->work, GENERALISING) / 2;
  generalise(&search->generaliser,
             diagram_new(cti->arena, cti->before, justification_oracle(justification),
                         &cti->siblings, prices),
             &request);
  return blocker.best;
}
