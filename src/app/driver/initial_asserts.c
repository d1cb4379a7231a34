#include "app/driver/initial_asserts.h"

#include "app/driver/violation.h"
#include "kernel/model/inspect.h"
#include "search/explore/properties.h"
#include "search/finite/small_instances.h"

enum {
  MOST_STATES = 2000,
  INSTANCE_SIZE = 4,
  INSTANCE_COUNT = 16
};

#define MOST_SECONDS 1.0

// A failure may be due to the .cfg's stand-in for an infinite set.
static bool is_worth_searching(const Run *run, const System *system) {
  return expr_find_kind(system->init, EXPR_ASSERT) &&
         !(*violation_narrowed_names(run->work.arena, run->model) &&
           expr_names_infinite_set(system->init));
}

static PropertyList asserts_among(const Run *run, const FormulaList *goals) {
  const PropertyList *all = &run->model->properties;
  PropertyList asserts = {0};
  for (size_t i = 0; i < all->count; i++)
    for (size_t k = 0; all->items[i].kind == PROPERTY_ASSERTION && k < goals->count; k++)
      if (strcmp(all->items[i].name, goals->items[k].name) == 0)
        vec_push(run->work.arena, &asserts, all->items[i]);
  return asserts;
}

static bool hold_on(Run *run, const Problem *problem, const Instance *instance, Budget *budget) {
  Result *result = run->result;
  const System *system = problem->system;
  PropertyList asserts = asserts_among(run, &problem->guarantees);
  System start = *system;
  start.actions.count = 0;
  Work work = work_attempt(&run->work);
  work.budget = budget;
  ExploreRequest request = {.eval.instance = instance,
                            .problem = &(Problem){system->name, .system = &start},
                            .max_states = MOST_STATES};
  PropertyExploration found = explore_properties(&work, run->model, &request, &asserts);
  if (!found.broken)
    return true;
  result->broken = found.broken->name;
  result->broken_conjunct = NULL;
  run_note(run, "The assertion says: %s", found.message);
  violation_note_reach(run, system, found.first.trace);
  return violation_end_run(run, found.first.trace);
}

static Budget brief_budget(const Run *run) {
  return (Budget){.parent = run->work.budget, .deadline = clock_seconds() + MOST_SECONDS};
}

bool initial_asserts_hold(Run *run, const Problem *problem, const Instance *instance) {
  Budget budget = brief_budget(run);
  return !is_worth_searching(run, problem->system) || hold_on(run, problem, instance, &budget);
}

bool initial_asserts_hold_when_small(Run *run, const Problem *problem) {
  if (!is_worth_searching(run, problem->system))
    return true;
  const Scope *scope = run->result->scope;
  Budget budget = brief_budget(run);
  bool hold = hold_on(run, problem, scope->configured, &budget);
  InstanceList small = scope_instances(&run->work, scope, INSTANCE_SIZE, INSTANCE_COUNT);
  for (size_t i = 0; hold && i < small.count; i++)
    hold = hold_on(run, problem, small.items[i], &budget);
  return hold;
}
