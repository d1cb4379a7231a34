#include "search/sparse/subsumption.h"

#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/world.h"

// The conjectures that rule out every state in which this one is false; none if they do not.
static IndexList implicants(Search *search, World *world, size_t index, const IndexList *premises) {
  Sat *sat = sat_new(world->circuit, search->work.budget);
  WireList assumptions = {0};
  sat_assert(sat, world->legal);
  sat_assert(sat, world->sorted);
  sat_assert(sat, wire_not(world_conjecture(search, world, index)->holds));
  for (size_t i = 0; i < premises->count; i++) {
    const Blasting *blasting = world_conjecture(search, world, premises->items[i]);
    sat_assert_if(sat, blasting->on, blasting->holds);
    vec_push(NULL, &assumptions, blasting->on);
  }
  IndexList used = {0};
  if (sat_solve(sat, assumptions.items, assumptions.count,
                TUNED_COUNT(&search->work, BRIEF_CONFLICTS)) == SAT_UNSATISFIABLE)
    for (size_t i = 0; i < premises->count; i++)
      if (sat_in_core(sat, assumptions.items[i]))
        vec_push(search->work.arena, &used, premises->items[i]);
  search->spent += 1000 * sat_work(sat);
  vec_free(&assumptions);
  sat_free(sat);
  return used;
}

static bool is_within(const Search *search, const bool *ours, const bool *theirs) {
  for (size_t i = 0; i < search->system.variables.count; i++)
    if (ours[i] && !theirs[i])
      return false;
  return true;
}

// The step's supports, and the trusted lemmas that read no other variables than the lemma does.
static IndexList possible_implicants(const Search *search, StepName name) {
  const Conjecture *own = conjecture_at(search, name.conjecture);
  const IndexList *supports = &preservation_of(search, name)->supports;
  IndexList premises = {0};
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *other = conjecture_at(search, i);
    if (i != name.conjecture && !conjecture_is_required(other) && conjecture_can_support(other) &&
        (index_list_has(supports, i) ||
         (other->is_closed && is_within(search, other->reads, own->reads))))
      vec_push(NULL, &premises, i);
  }
  return premises;
}

static void replace_support(Search *search, size_t index, const IndexList *others) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++) {
      Preservation *preservation = &conjecture_at(search, i)->steps[step];
      IndexList supports = {0};
      if (!index_list_has(&preservation->supports, index) || index_list_has(others, i))
        continue;
      for (size_t k = 0; k < preservation->supports.count; k++)
        if (preservation->supports.items[k] != index &&
            !index_list_has(others, preservation->supports.items[k]))
          vec_push(search->work.arena, &supports, preservation->supports.items[k]);
      vec_append(search->work.arena, &supports, others);
      *preservation = (Preservation){.passed = preservation->passed | preservation->is_proved,
                                     .supports = supports};
      conjecture_at(search, i)->is_implied = false;
    }
}

void subsume_by_supports(Search *search, World *world, StepName name) {
  const Conjecture *own = conjecture_at(search, name.conjecture);
  if (conjecture_is_required(own) || own->is_trusted ||
      own->cost <= TUNED(&search->work, CREDIBLE_COST))
    return;
  IndexList premises = possible_implicants(search, name);
  IndexList others = implicants(search, world, name.conjecture, &premises);
  vec_free(&premises);
  if (!others.count)
    return;
  log_conjecture(search, LOG_PROOF, "its supports imply", name.conjecture);
  conjecture_at(search, name.conjecture)->implicants = others;
  replace_support(search, name.conjecture, &others);
  graph_update(search);
}

static void bypass_in(Search *search, StepName user, StepName name) {
  const IndexList *ours = &preservation_of(search, name)->supports;
  const IndexList *theirs = &preservation_of(search, user)->supports;
  IndexList premises = {0};
  vec_append(NULL, &premises, ours);
  for (size_t i = 0; i < theirs->count; i++)
    if (theirs->items[i] != name.conjecture && !index_list_has(ours, theirs->items[i]))
      vec_push(NULL, &premises, theirs->items[i]);
  if (step_prove_from(search, user, &premises, SMT_EFFORT_GLANCE) == SMT_VALID)
    log_step(search, LOG_PROOF, user, "does without", name.conjecture);
  vec_free(&premises);
}

void bypass_by_supports(Search *search, StepName name) {
  size_t user = conjecture_at(search, name.conjecture)->needed_by;
  for (size_t step = 0; user != NO_CONJECTURE && step < search->step_count; step++)
    if (!conjecture_at(search, user)->is_implied &&
        index_list_has(&preservation_of(search, (StepName){user, step})->supports, name.conjecture))
      bypass_in(search, (StepName){user, step}, name);
}
