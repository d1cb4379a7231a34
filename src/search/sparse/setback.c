#include "search/sparse/setback.h"

#include <math.h>

#include "search/sparse/guess.h"
#include "search/sparse/implications.h"
#include "search/sparse/log.h"
#include "search/sparse/overrun.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/samples.h"

enum {
  LAST_LEVEL = 12,
  HUNT_SHARE = 8, // at each new level, this part of the work so far goes to more samples
};

void phase_begin(Search *search, size_t phase, bool restarts) {
  const Work *work = &search->work;
  search->phase = phase;
  search->level = phase < LAST_LEVEL ? phase : LAST_LEVEL;
  search->phase_end =
      search_work(search) +
      (uint64_t)(TUNED(work, FIRST_PHASE) * pow(TUNED(work, PHASE_GROWTH), (double)search->level));
  if (restarts) {
    implications_clear(&search->conceded);
    graph_restart(search);
  }
  log_number(search, "begins phase", phase);
}

// With it go the others that this step breaks, and that do not rule out its first state.
static void suspend(Search *search, const Cti *cti) {
  bool is_kept = implications_add(search, &search->conceded, cti);
  Sample *before = is_kept ? vec_last(&search->conceded.before) : NULL;
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    if (i != cti->name.conjecture &&
        !(before && conjecture->standing == STANDING && !conjecture->is_trusted &&
          implications_break(&search->conceded, search->conceded.before.count - 1, conjecture)))
      continue;
    conjecture->suspended_by = before ? before->serial : 0;
    graph_withdraw(search, i, SUSPENDED);
  }
}

void setback_delay(Search *search, const Cti *cti) {
  log_step(search, LOG_PROOF, cti->name, "must wait", NO_CONJECTURE);
  preservation_of(search, cti->name)->delays++;
  if (conjecture_is_required(conjecture_at(search, cti->name.conjecture)))
    return;
  Implications *delayed = &search->delayed;
  bool is_kept = implications_add(search, delayed, cti);
  for (size_t i = 0; is_kept && i < search->conjectures.count; i++) {
    Conjecture *other = conjecture_at(search, i);
    if (!other->is_needed && !other->is_trusted &&
        implications_break(delayed, delayed->before.count - 1, other))
      other->doubt += (unsigned)TUNED(&search->work, DOUBT);
  }
  graph_doubt(search, cti->name.conjecture);
}

void setback_concede(Search *search, Cti *cti) {
  if (search_must_stop(search))
    return;
  overrun_insist(search);
  guess_bounds(search);
  size_t index = cti->name.conjecture;
  log_step(search, LOG_PROOF, cti->name, "is stuck", NO_CONJECTURE);
  log_cti(search, LOG_CANDIDATES, cti);
  if (!conjecture_is_required(conjecture_at(search, index))) {
    conjecture_at(search, index)->doubt++;
    suspend(search, cti);
    return;
  }
  // The first time, the other goals go ahead.
  if (step_prove(search, cti->name, FROM_NEEDED, SMT_EFFORT_GLANCE) != SMT_VALID &&
      preservation_of(search, cti->name)->delays++) {
    samples_spend(search, search_work(search) / HUNT_SHARE);
    search_note_setback(search);
    for (size_t i = 0; i < search->schema->attributes.count; i++)
      search->schema->attributes.items[i]->is_banned = false;
    phase_begin(search, search->phase + 1, true);
  }
}
