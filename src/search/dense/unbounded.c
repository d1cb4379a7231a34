// From the finite worlds to all sizes.
//
// The solver proves a true step at once, and seldom says that a false one is false. So the steps
// that resist are first looked at in more worlds, and only then given more effort.
#include "search/dense/unbounded.h"

#include "kernel/model/inspect.h"
#include "search/dense/block_cti.h"
#include "search/dense/conclusion.h"
#include "search/dense/consecution.h"
#include "search/dense/provers.h"

enum {
  FIRST_WORLDS = 4,
  NEAR_WORLDS = 7,
};

// One round of work on an unproved step: a look at some worlds, or else an attempt at a proof.
typedef struct {
  size_t worlds;
  Premises premises;
  SmtEffort effort;
  bool is_for_ranges; // too; a guess that fails after these is withdrawn
} Round;

static const Round rounds[] = {
    {0, FROM_SUPPORTS, SMT_EFFORT_GLANCE, true},
    {.worlds = FIRST_WORLDS, .is_for_ranges = true},
    {0, FROM_NEEDED, SMT_EFFORT_GLANCE, true},
    {.worlds = NEAR_WORLDS},
    {0, FROM_STANDING, SMT_EFFORT_GLANCE, false},
    {0, FROM_SUPPORTS, SMT_EFFORT_NORMAL, false},
    {.worlds = MAX_WORLDS},
    {0, FROM_NEEDED, SMT_EFFORT_NORMAL, false},
};

static Preservation *preservation_of(const DenseSearch *search, StepName name) {
  return &conjecture_at(search, name.conjecture)->steps[name.step];
}

bool prove_from_supports(DenseSearch *search, size_t conjecture, size_t step) {
  StepName name = {conjecture, step};
  provers_try(search, &(StepNameList){&name, 1, 1}, FROM_SUPPORTS, SMT_EFFORT_GLANCE);
  return preservation_of(search, name)->is_proved;
}

static bool is_reopened(const DenseSearch *search, StepName name) {
  return search->is_over || !conjecture_at(search, name.conjecture)->is_needed ||
         (search->searched & ~preservation_of(search, name)->passed);
}

// The lemmas fail in a new world, but they are still an inductive invariant of the old ones. That
// is worth telling if nothing better comes, unless it owes something to the bounds on integers.
static void keep_finite_result(DenseSearch *search, const Cti *cti) {
  for (size_t i = 0; i < search->worlds.count; i++) {
    const World *world = search->worlds.items[i];
    if (search->searched & world_bit(world) &&
        (!world->is_whole || world->instance == cti->world->instance))
      return;
  }
  search->last = *cti;
  if (!search->fallback || (!search->is_retrying && search->fallback->outcome == INFER_FINITE))
    search_keep_fallback(search, INFER_FINITE);
}

// Whether this step has a CTI in the world, or needs another conjecture there.
static bool world_reopens(DenseSearch *search, World *world, StepName name) {
  world_ground_clause(search, world, &(Clause){0});
  if (preservation_of(search, name)->passed & world_bit(world) || world->table.is_partial)
    return false;
  size_t needed = conjectures_needed(search);
  Cti cti;
  if (step_check(search, world, name.conjecture, name.step, &cti) != SAT_SATISFIABLE)
    return conjectures_needed(search) > needed;
  keep_finite_result(search, &cti);
  if (search->is_finite_only) {
    search_end(search, INFER_UNKNOWN);
    return true;
  }
  search->searched |= world_bit(world);
  block_forget_separator(search);
  dense_block_cti(search, &cti);
  return true;
}

// Stops at the first such step, or once this much has gone into solving in all.
static bool worlds_reopen(DenseSearch *search, const StepNameList *steps, size_t world_limit,
                          uint64_t work_limit) {
  for (size_t i = 0; i < world_limit && search->spent.solving < work_limit; i++) {
    World *world = i < search->worlds.count ? search->worlds.items[i] : world_open_next(search);
    for (size_t k = 0; k < steps->count && search->spent.solving < work_limit; k++)
      if (is_reopened(search, steps->items[k]) ||
          (world && world_reopens(search, world, steps->items[k])))
        return true;
    if (!world)
      break;
  }
  return false;
}

static bool uses_predicate(const Conjecture *conjecture, size_t predicate) {
  for (size_t i = 0; i < conjecture->clause.count; i++)
    if (conjecture->clause.literals[i].atom.predicate == predicate)
      return true;
  return false;
}

// The dearest predicate in the conjecture and its supports, unless all are plain; then SIZE_MAX.
static size_t dearest_predicate(const DenseSearch *search, size_t index, size_t step) {
  const IndexList *supports = &conjecture_at(search, index)->steps[step].supports;
  size_t dearest = SIZE_MAX;
  unsigned most = COST_ATOM + 1;
  for (size_t i = 0; i <= supports->count; i++) {
    const Clause *clause = &conjecture_at(search, i ? supports->items[i - 1] : index)->clause;
    for (size_t k = 0; k < clause->count; k++) {
      size_t predicate = clause->literals[k].atom.predicate;
      unsigned cost = search->language->predicates.items[predicate].cost;
      if (cost > most || (cost == most && dearest != SIZE_MAX && predicate > dearest)) {
        most = cost;
        dearest = predicate;
      }
    }
  }
  return dearest;
}

// A given formula that counts may let a finite world pass the step by the pigeonhole principle.
static bool withdraws_counting(DenseSearch *search, size_t index, size_t step) {
  const IndexList *supports = &conjecture_at(search, index)->steps[step].supports;
  for (size_t i = 0; i <= supports->count; i++) {
    size_t at = i ? supports->items[i - 1] : index;
    if (conjecture_at(search, at)->origin == ORIGIN_GIVEN &&
        expr_find_kind(conjecture_at(search, at)->expr, EXPR_CARDINALITY)) {
      conjecture_withdraw(search, at, REFUTED);
      return true;
    }
  }
  return false;
}

// A step may hold in every finite world for a reason that takes induction, or counting, to see. The
// result so far is kept, and the search goes on without the predicate that is most likely at fault.
static void give_up_on(DenseSearch *search, size_t index, size_t step) {
  search->last = (Cti){.conjecture = index, .step = step};
  if (budget_spent(search->work->budget))
    return;
  if (!search->is_retrying) {
    search->is_retrying = true;
    search_keep_fallback(search, INFER_FINITE);
    uint64_t allowance = TUNED_COUNT(search->work, DENSE_RETRY) +
                         share_of_spent(search, PARAMETER_DENSE_RETRY_SHARE);
    search->allowance = allowance < search->allowance ? allowance : search->allowance;
  }
  if (withdraws_counting(search, index, step))
    return;
  size_t predicate = dearest_predicate(search, index, step);
  if (predicate == SIZE_MAX || search->is_finite_only) {
    search_end(search, INFER_UNKNOWN);
    return;
  }
  search->language->predicates.items[predicate].polarity = POLARITY_NONE;
  block_forget_separator(search);
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (uses_predicate(conjecture_at(search, i), predicate))
      conjecture_withdraw(search, i, REFUTED);
}

// The unproved steps that have had the fewest rounds. Returns how many that is.
static size_t least_tried_steps(const DenseSearch *search, StepNameList *steps) {
  size_t least = SIZE_MAX;
  for (size_t step = 0; step < search->step_count; step++)
    for (size_t i = 0; i < search->conjectures.count; i++) {
      const Preservation *preservation = &conjecture_at(search, i)->steps[step];
      if (!conjecture_at(search, i)->is_needed || preservation->is_proved ||
          preservation->rounds > least)
        continue;
      if (preservation->rounds < least)
        steps->count = 0;
      least = preservation->rounds;
      vec_push(search->arena, steps, (StepName){i, step});
    }
  return least;
}

static bool withdraws_range(DenseSearch *search, const StepNameList *steps) {
  for (size_t i = 0; i < steps->count; i++)
    if (conjecture_at(search, steps->items[i].conjecture)->origin == ORIGIN_RANGE) {
      conjecture_withdraw(search, steps->items[i].conjecture, REFUTED);
      return true;
    }
  return false;
}

static void run_round(DenseSearch *search, StepNameList *steps, const Round *round) {
  if (!round->is_for_ranges && withdraws_range(search, steps))
    return;
  // Effort is dear, and one step that withstands it is enough to change course.
  if (round->effort != SMT_EFFORT_GLANCE && steps->count > search->work->jobs)
    steps->count = search->work->jobs;
  if (!round->worlds)
    provers_try(search, steps, round->premises, round->effort);
  else if (worlds_reopen(search, steps, round->worlds, UINT64_MAX))
    return;
  for (size_t i = 0; i < steps->count; i++)
    preservation_of(search, steps->items[i])->rounds++;
}

void prove_for_all_sizes(DenseSearch *search) {
  StepNameList steps = {0};
  size_t round = least_tried_steps(search, &steps);
  // While a world costs less than one failed proof, it is better to look there first.
  if (round == 0 && search->language &&
      worlds_reopen(search, &steps, FIRST_WORLDS, TUNED_COUNT(search->work, DENSE_EARLY_CHECKS)))
    return;
  if (steps.count == 0)
    search_end(search, INFER_PROVED);
  else if (round < COUNT_OF(rounds))
    run_round(search, &steps, &rounds[round]);
  else
    give_up_on(search, steps.items[0].conjecture, steps.items[0].step);
}
