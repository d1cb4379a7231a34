// Whether a step preserves a conjecture in one world, and which other conjectures that takes.
#include "search/dense/consecution.h"

#include "search/dense/unbounded.h"

typedef struct {
  DenseSearch *search;
  World *world;
  size_t conjecture, step;
  StepSolver *solver;
  Wire broken;
} Query;

Sat *step_sat(const World *world, size_t step) {
  return world->solvers[step].sat;
}

// That the step is taken, and that the conjecture fails after it.
static Wire broken_wire(DenseSearch *search, World *world, size_t conjecture, size_t step) {
  Machine *machine = world->machine;
  GroundStep *ground = world_step_at(search, world, step);
  if (conjecture_at(search, conjecture)->origin == ORIGIN_DEFINED)
    return circuit_and(machine->circuit, ground->has_inputs,
                       wire_not(machine_formula(machine, search->definedness.items[step])));
  const Grounding *grounding = world_grounding(search, world, conjecture);
  WireList kept = {0};
  for (size_t i = 0; i < grounding->instances.count; i++) {
    Wire before = grounding->instances.items[i], after = machine_after(machine, ground, before);
    if (after != before || step_is_initial(search, step))
      vec_push(NULL, &kept, after);
  }
  Wire broken = wire_not(circuit_and_all(machine->circuit, kept.items, kept.count));
  vec_free(&kept);
  return circuit_and(machine->circuit, ground->enabled, broken);
}

// A solver must give a value to all that it was ever asked, so it is started afresh at times.
static Query query_new(DenseSearch *search, World *world, size_t conjecture, size_t step) {
  Query query = {search,
                 world,
                 conjecture,
                 step,
                 &world->solvers[step],
                 broken_wire(search, world, conjecture, step)};
  StepSolver *solver = query.solver;
  if (query.broken == WIRE_FALSE ||
      (solver->sat && ++solver->queries < TUNED_COUNT(search->work, DENSE_SOLVER_QUERIES)))
    return query;
  sat_free(solver->sat);
  solver->sat = sat_new(world->machine->circuit, search->work->budget);
  solver->loaded.count = solver->queries = 0;
  if (!step_is_initial(search, step))
    sat_assert(solver->sat, world->machine->legal);
  sat_assert(solver->sat, world_step_at(search, world, step)->has_inputs);
  return query;
}

static bool can_support(const Query *query, size_t index) {
  const Conjecture *conjecture = conjecture_at(query->search, index);
  return conjecture->standing == STANDING && conjecture_is_formula(conjecture) &&
         !step_is_initial(query->search, query->step);
}

static void load(const Query *query, size_t index) {
  if (!can_support(query, index) || index_list_has(&query->solver->loaded, index))
    return;
  const Grounding *grounding = world_grounding(query->search, query->world, index);
  uint64_t before = sat_work(query->solver->sat);
  sat_assert_if(query->solver->sat, grounding->activation, grounding->possibly);
  query->search->spent.solving += sat_work(query->solver->sat) - before;
  vec_push(query->world->machine->arena, &query->solver->loaded, index);
}

// Large worlds are only asked for CTIs, which come quickly if there are any.
static size_t conflict_limit(const Query *query) {
  const Work *work = query->search->work;
  return query->world->number == 0 ? TUNED_COUNT(work, DENSE_CONFLICTS)
                                   : TUNED_COUNT(work, DENSE_OTHER_CONFLICTS);
}

// If there is no CTI, cuts `premises` down to those that the solver used.
static SatAnswer solve(const Query *query, IndexList *premises, size_t conflicts) {
  Sat *sat = query->solver->sat;
  WireList assumptions = {0};
  for (size_t i = 0; i < premises->count; i++) {
    load(query, premises->items[i]);
    vec_push(NULL, &assumptions,
             world_grounding(query->search, query->world, premises->items[i])->activation);
  }
  // Left to itself, the solver might switch on a conjecture, and then labour to meet it.
  for (size_t i = 0; i < query->solver->loaded.count; i++) {
    size_t index = query->solver->loaded.items[i];
    if (!index_list_has(premises, index))
      vec_push(NULL, &assumptions,
               wire_not(world_grounding(query->search, query->world, index)->activation));
  }
  vec_push(NULL, &assumptions, query->broken);
  uint64_t before = sat_work(sat);
  SatAnswer answer = sat_solve(sat, assumptions.items, assumptions.count, conflicts);
  query->search->spent.solving += sat_work(sat) - before;
  size_t kept = 0;
  for (size_t i = 0; i < premises->count; i++)
    if (answer != SAT_UNSATISFIABLE || sat_in_core(sat, assumptions.items[i]))
      premises->items[kept++] = premises->items[i];
  premises->count = kept;
  vec_free(&assumptions);
  return answer;
}

// Appends to a heap list the needed conjectures other than `except`.
static void add_needed(const Query *query, size_t except, IndexList *premises) {
  for (size_t i = 0; i < query->search->conjectures.count; i++)
    if (conjecture_at(query->search, i)->is_needed && can_support(query, i) && i != except)
      vec_push(NULL, premises, i);
}

static unsigned conjecture_cost(const DenseSearch *search, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  return conjecture->origin + conjecture->clause.cost;
}

// The cheapest standing conjecture that the solver's model breaks, or SIZE_MAX.
static size_t cheapest_blocker(const Query *query) {
  size_t best = SIZE_MAX;
  for (size_t i = 0; i < query->search->conjectures.count; i++)
    if (can_support(query, i) &&
        (best == SIZE_MAX ||
         conjecture_cost(query->search, i) < conjecture_cost(query->search, best)) &&
        !sat_value(query->solver->sat, world_grounding(query->search, query->world, i)->possibly))
      best = i;
  return best;
}

// The dearest conjecture of the list that nothing needs yet, and that is not `kept`; or SIZE_MAX.
static size_t dearest_extra(const DenseSearch *search, const IndexList *list,
                            const IndexList *kept) {
  size_t dearest = SIZE_MAX;
  for (size_t i = 0; i < list->count; i++) {
    size_t index = list->items[i];
    if (!conjecture_at(search, index)->is_needed && !index_list_has(kept, index) &&
        (dearest == SIZE_MAX || conjecture_cost(search, index) >= conjecture_cost(search, dearest)))
      dearest = index;
  }
  return dearest;
}

// Each support that is not needed yet brings steps of its own to check, so we try without it.
static void shrink(const Query *query, IndexList *core) {
  size_t conflicts = TUNED_COUNT(query->search->work, DENSE_SHRINKING_CONFLICTS);
  IndexList kept = {0}, trial = {0};
  for (size_t extra; (extra = dearest_extra(query->search, core, &kept)) != SIZE_MAX;) {
    trial.count = 0;
    add_needed(query, SIZE_MAX, &trial);
    for (size_t i = 0; i < core->count; i++)
      if (core->items[i] != extra && !conjecture_at(query->search, core->items[i])->is_needed)
        vec_push(NULL, &trial, core->items[i]);
    if (solve(query, &trial, conflicts) == SAT_UNSATISFIABLE) {
      core->count = 0;
      vec_append(NULL, core, &trial);
    } else {
      vec_push(NULL, &kept, extra);
    }
  }
  vec_free(&kept);
  vec_free(&trial);
}

static void record(const Query *query, const IndexList *core, Preservation *preservation) {
  preservation->passed |= world_bit(query->world);
  for (size_t i = 0; i < core->count; i++)
    if (core->items[i] != query->conjecture &&
        !index_list_has(&preservation->supports, core->items[i])) {
      vec_push(query->search->arena, &preservation->supports, core->items[i]);
      preservation->rounds = 0;
    }
}

// Whether the supports from another world will do here too.
static bool holds_as_before(const Query *query) {
  const Preservation *preservation =
      &conjecture_at(query->search, query->conjecture)->steps[query->step];
  if (!preservation->passed)
    return false;
  IndexList premises = {0};
  vec_append(NULL, &premises, &preservation->supports);
  if (can_support(query, query->conjecture))
    vec_push(NULL, &premises, query->conjecture);
  SatAnswer answer = solve(query, &premises, conflict_limit(query));
  vec_free(&premises);
  if (answer == SAT_UNKNOWN)
    query->search->undecided |= world_bit(query->world);
  return answer != SAT_SATISFIABLE;
}

// Starts from the needed conjectures, and brings in the others as they block models.
static SatAnswer solve_with_all(const Query *query, IndexList *premises) {
  add_needed(query, SIZE_MAX, premises);
  for (size_t i = 0; i < query->solver->loaded.count; i++) {
    size_t index = query->solver->loaded.items[i];
    if (can_support(query, index) && !conjecture_at(query->search, index)->is_needed)
      vec_push(NULL, premises, index);
  }
  for (;;) {
    SatAnswer answer = solve(query, premises, conflict_limit(query));
    size_t blocker = answer == SAT_SATISFIABLE ? cheapest_blocker(query) : SIZE_MAX;
    if (blocker == SIZE_MAX || index_list_has(premises, blocker))
      return answer;
    vec_push(NULL, premises, blocker);
  }
}

SatAnswer step_check(DenseSearch *search, World *world, size_t conjecture, size_t step, Cti *cti) {
  bool is_repeat = search->last.world == world && search->last.conjecture == conjecture &&
                   search->last.step == step;
  world->solvers[step].queries -= is_repeat && world->solvers[step].queries;
  Query query = query_new(search, world, conjecture, step);
  IndexList core = {0};
  SatAnswer answer = query.broken == WIRE_FALSE || holds_as_before(&query)
                         ? SAT_UNSATISFIABLE
                         : solve_with_all(&query, &core);
  if (answer == SAT_UNSATISFIABLE) {
    shrink(&query, &core);
    record(&query, &core, &conjecture_at(search, conjecture)->steps[step]);
    if (core.count)
      conjectures_mark_needed(search);
  } else if (answer == SAT_UNKNOWN && !budget_spent(search->work->budget)) {
    // The proof for all sizes may still decide it.
    search->undecided |= world_bit(world);
    conjecture_at(search, conjecture)->steps[step].passed |= world_bit(world);
  } else if (answer == SAT_SATISFIABLE) {
    Machine *machine = world->machine;
    Sat *sat = query.solver->sat;
    *cti =
        (Cti){world, conjecture, step,
              step_is_initial(search, step) ? NULL
                                            : machine_read_state(search->arena, machine, sat, NULL),
              machine_read_state(search->arena, machine, sat, world_step_at(search, world, step))};
  }
  vec_free(&core);
  return answer;
}

// Checks the step again in each world that it has passed, without one conjecture.
static bool passes_without(DenseSearch *search, size_t conjecture, size_t step, size_t dropped,
                           Preservation *anew) {
  WorldSet passed = conjecture_at(search, conjecture)->steps[step].passed;
  IndexList premises = {0};
  size_t conflicts = TUNED_COUNT(search->work, DENSE_SHRINKING_CONFLICTS);
  bool passes = true;
  for (size_t i = 0; i < search->worlds.count && passes; i++) {
    World *world = search->worlds.items[i];
    if (!(passed & world_bit(world)))
      continue;
    Query query = query_new(search, world, conjecture, step);
    premises.count = 0;
    if (query.broken != WIRE_FALSE) {
      add_needed(&query, dropped, &premises);
      passes = solve(&query, &premises, conflicts) == SAT_UNSATISFIABLE;
    }
    record(&query, &premises, anew);
  }
  vec_free(&premises);
  return passes;
}

// Stops at the first step that cannot do without it. The new supports are good all the same.
static void try_to_drop(DenseSearch *search, size_t dropped) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++) {
      Preservation *preservation = &conjecture_at(search, i)->steps[step], anew = {0};
      if (!conjecture_at(search, i)->is_needed || !index_list_has(&preservation->supports, dropped))
        continue;
      if (!passes_without(search, i, step, dropped, &anew))
        return;
      Preservation old = *preservation;
      *preservation = anew;
      if (old.is_proved && !prove_from_supports(search, i, step)) {
        *preservation = old;
        return;
      }
    }
  conjectures_mark_needed(search);
}

bool steps_prune(DenseSearch *search, uint64_t allowance) {
  uint64_t end = search_spent(search) + allowance;
  unsigned highest = 0;
  for (size_t i = 0; i < search->conjectures.count; i++)
    highest = conjecture_cost(search, i) > highest ? conjecture_cost(search, i) : highest;
  for (unsigned cost = highest; cost > ORIGIN_RANGE; cost--)
    for (size_t i = search->conjectures.count; i-- > 0;)
      if (conjecture_at(search, i)->is_needed && conjecture_cost(search, i) == cost &&
          search_spent(search) < end)
        try_to_drop(search, i);
  conjectures_mark_needed(search);
  return search_spent(search) < end;
}
