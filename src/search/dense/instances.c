// The finite worlds of a search: which instances, in which order, and conjectures as their wires.
#include "search/dense/instances.h"

#include "search/dense/samples.h"
#include "search/dense/search.h"
#include "search/finite/universe.h"

enum {
  FIRST_WINDOW = 3,
  LARGEST_NEAR_INTEGER = 5,
  VAST_WINDOW = 200,
  SLACK_FACTOR = 16,
  GATES_A_MICROSECOND = 5,
  FAILED_GROUNDING_WORK = 1000000, // it fails only at its limits, which take this long to reach
};

// Carriers that are configured with three or more members get the `large` size, and others `small`.
typedef struct {
  size_t large, small;
  int64_t integer, window;
} WorldSizes;

static const WorldSizes first_sizes = {3, 2, 3, FIRST_WINDOW}, modest_sizes = {2, 2, 2, 2};
static const WorldSizes near_sizes[] = {
    {1, 1, 1, 4}, {2, 2, 2, 5}, {4, 3, 4, 4}, {5, 2, 5, 3}, {3, 3, 3, 7}};
static const WorldSizes far_sizes[] = {{2, 2, 2, 12}, {6, 4, 7, 3},  {2, 2, 9, 12},
                                       {7, 2, 12, 2}, {1, 1, 1, 32}, {1, 1, 24, 32}};

// An integer that is configured as 0 is where something starts, and no size.
static bool integers_are_origins(const Scope *scope) {
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind == PARAMETER_INTEGER_SET ||
        (parameter->kind == PARAMETER_INTEGER && parameter->value->number != 0))
      return false;
  }
  return true;
}

static const Instance *instance_by(const DenseSearch *search, WorldSizes wanted) {
  const Scope *scope = search->request->scope;
  size_t *sizes = NEW_ARRAY(search->arena, size_t, scope->carriers.count + 1);
  for (size_t i = 0; i < scope->carriers.count; i++)
    sizes[i] = scope->carriers.items[i].members->count >= 3 ? wanted.large : wanted.small;
  bool keeps_zero = wanted.integer <= LARGEST_NEAR_INTEGER && integers_are_origins(scope);
  return scope_instance_sized(search->work, scope, sizes, keeps_zero ? 0 : wanted.integer);
}

// Large enough to show how the system works, and small enough to be quick.
static bool is_well_sized_as_configured(const Scope *scope) {
  for (size_t i = 0; i < scope->carriers.count; i++) {
    const Carrier *carrier = &scope->carriers.items[i];
    if (!carrier->is_fixed && (carrier->members->count < 2 || carrier->members->count > 3))
      return false;
  }
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if ((parameter->kind == PARAMETER_INTEGER && parameter->value->number != 0 &&
         parameter->value->number != 3) ||
        (parameter->kind == PARAMETER_INTEGER_SET && parameter->value->count != 3))
      return false;
  }
  return true;
}

static void plan(DenseSearch *search, const Instance *instance, int64_t window) {
  if (instance && !(instance->is_configured && search->request->avoids_configured))
    vec_push(search->arena, &search->plans, (WorldPlan){instance, window});
}

static void plan_first(DenseSearch *search) {
  const Scope *scope = search->request->scope;
  const Instance *first =
      is_well_sized_as_configured(scope) ? NULL : instance_by(search, first_sizes);
  vec_push(search->arena, &search->plans,
           (WorldPlan){first ? first : scope->configured, FIRST_WINDOW});
}

static void plan_the_rest(DenseSearch *search) {
  const Scope *scope = search->request->scope;
  if (search->worlds.count == 0)
    plan(search, instance_by(search, modest_sizes), modest_sizes.window);
  for (size_t i = 0; i < COUNT_OF(near_sizes); i++)
    plan(search, instance_by(search, near_sizes[i]), near_sizes[i].window);
  plan(search, scope->configured, FIRST_WINDOW + 1);
  InstanceList variants =
      scope_instances(search->work, scope, TUNED_COUNT(search->work, DENSE_VARIANT_SIZE),
                      TUNED_COUNT(search->work, DENSE_VARIANTS));
  for (size_t i = 0; i < variants.count; i++)
    plan(search, variants.items[i], FIRST_WINDOW);
  for (size_t i = 0; i < COUNT_OF(far_sizes); i++)
    plan(search, instance_by(search, far_sizes[i]), far_sizes[i].window);
  // The last resort, for a system that is too large to ground with any wider bounds.
  plan(search, scope->configured, 1);
}

static bool is_same_instance(const Instance *left, const Instance *right) {
  if (left->is_configured || right->is_configured)
    return left->is_configured == right->is_configured;
  for (size_t i = 0; i < left->values.count; i++) {
    const Datum *one = left->values.items[i], *other = right->values.items[i];
    if (one != other && (!one || !other || datum_compare(one, other) != 0))
      return false;
  }
  return true;
}

static bool is_within(const DenseSearch *search, const Universe *inner, const Universe *outer) {
  for (SortId sort = 0; sort < sort_count(search->logic->terms); sort++) {
    Extent small = universe_extent(inner, sort), large = universe_extent(outer, sort);
    if (sort != SORT_INT && (small.low < large.low || small.high > large.high))
      return false;
  }
  return true;
}

static bool is_covered(const DenseSearch *search, const Instance *instance,
                       const Universe *universe) {
  for (size_t i = 0; i < search->worlds.count; i++) {
    const World *world = search->worlds.items[i];
    if (is_same_instance(world->instance, instance) &&
        is_within(search, universe, world->machine->universe))
      return true;
  }
  return false;
}

static void release(void *resource) {
  World *world = resource;
  for (size_t step = 0; step <= world->machine->action_count; step++)
    sat_free(world->solvers[step].sat);
  sat_free(world->any_state);
  sample_set_close(&world->reached);
  sample_set_close(&world->admitted);
}

static double state_bits(const DenseSearch *search, const Universe *universe) {
  double total = 0;
  for (size_t i = 0; i < search->logic->state.count; i++) {
    const Symbol *symbol = symbol_get(search->logic->terms, search->logic->state.items[i]);
    double bits = 1;
    for (size_t k = 0; k < symbol->arity + (symbol->result != SORT_BOOL); k++) {
      Extent extent =
          universe_extent(universe, k < symbol->arity ? symbol->argument_sorts[k] : symbol->result);
      bits *= (double)(extent.high - extent.low + 1);
    }
    total += bits;
  }
  return total;
}

static bool is_affordable(const DenseSearch *search, const Universe *universe) {
  double bits = state_bits(search, universe);
  if (search->worlds.count == 0)
    return bits <= TUNED(search->work, DENSE_FIRST_BITS);
  return bits <= TUNED(search->work, DENSE_OTHER_BITS) ||
         bits <= TUNED(search->work, DENSE_BITS_GROWTH) *
                     (double)search->worlds.items[0]->machine->bit_count;
}

// NULL if it is too large.
static Machine *machine_for(DenseSearch *search, WorldPlan planned) {
  Arena *own = arena_new();
  const Universe *universe = universe_new(own, search->logic, planned.instance, planned.window);
  Machine *machine = NULL;
  if (universe && is_affordable(search, universe) &&
      !is_covered(search, planned.instance, universe)) {
    machine = machine_new(own, search->logic, universe, search->assumption, search->work->budget);
    search->spent.sampling += machine ? 0 : FAILED_GROUNDING_WORK;
  }
  if (machine)
    arena_adopt(search->arena, own);
  else
    arena_free(own);
  return machine;
}

// A wide window may add a little slack to bounded integers, but nothing more.
static bool ignores_window(const DenseSearch *search, const World *world) {
  Arena *arena = world->machine->arena;
  const Instance *instance = world->instance;
  const Universe *wide = universe_new(arena, search->logic, instance, VAST_WINDOW);
  const Universe *wider = universe_new(arena, search->logic, instance, 2 * (int64_t)VAST_WINDOW);
  return wide && wider && state_bits(search, wide) == state_bits(search, wider) &&
         state_bits(search, wide) <= SLACK_FACTOR * state_bits(search, world->machine->universe);
}

static World *world_new(DenseSearch *search, WorldPlan planned, Machine *machine) {
  World *world = NEW(machine->arena, World);
  *world = (World){.number = search->worlds.count,
                   .instance = planned.instance,
                   .window = planned.window,
                   .machine = machine,
                   .table = atom_table_new(machine->arena),
                   .goals = WIRE_TRUE,
                   .solvers = NEW_ARRAY(machine->arena, StepSolver, search->step_count)};
  arena_defer(machine->arena, release, world);
  machine->vector_unit = search_vector_unit(search);
  world->is_whole = ignores_window(search, world);
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_is_goal(conjecture_at(search, i)))
      world->goals =
          circuit_and(machine->circuit, world->goals, world_grounding(search, world, i)->surely);
  search->spent.sampling += machine->circuit->gates.count / GATES_A_MICROSECOND;
  if (!grounder_gave_up(machine->grounder))
    return world;
  search->spent.sampling += FAILED_GROUNDING_WORK;
  return NULL;
}

static World *open_planned(DenseSearch *search, WorldPlan planned) {
  Machine *machine = search->worlds.count < MAX_WORLDS ? machine_for(search, planned) : NULL;
  World *world = machine ? world_new(search, planned, machine) : NULL;
  if (world) {
    vec_push(search->arena, &search->worlds, world);
    sample_set_open(search, world, &world->reached);
    if (!search->is_finite_only || !search->searched)
      sampling_walk(search, world, TUNED_COUNT(search->work, DENSE_FIRST_SAMPLES));
  }
  return world;
}

World *world_open_next(DenseSearch *search) {
  World *world = NULL;
  while (!world && !search->is_over && !budget_spent(search->work->budget)) {
    if (search->plans_used == 0)
      plan_first(search);
    else if (search->plans_used == 1)
      plan_the_rest(search);
    if (search->plans_used == search->plans.count)
      break;
    world = open_planned(search, search->plans.items[search->plans_used++]);
    if (search->worlds.count > 0 && search_spent(search) > search->allowance)
      break;
  }
  return world;
}

World *world_open_configured(DenseSearch *search) {
  return open_planned(search, (WorldPlan){search->request->scope->configured, FIRST_WINDOW + 1});
}

// 0 without an initial state, and else 1 more than the number of actions that its samples took.
static size_t action_coverage(const World *world) {
  size_t count = samples_count(world->reached.all) > 0;
  for (size_t i = 0; i < world->machine->action_count; i++)
    count += walker_actions_taken(world->reached.walker)[i];
  return count;
}

void worlds_begin(DenseSearch *search) {
  World *first = world_open_next(search), *best = first;
  if (!first)
    return;
  World *other = action_coverage(first) < search->step_count && !first->instance->is_configured &&
                         !search->is_over
                     ? world_open_configured(search)
                     : NULL;
  if (other && action_coverage(other) > action_coverage(first))
    best = other;
  while (action_coverage(best) == 0 && (other = world_open_next(search)) != NULL)
    best = action_coverage(other) > 0 ? other : best;
  first->number = best->number;
  best->number = 0;
  search->worlds.items[first->number] = first;
  search->worlds.items[0] = best;
  search->searched = world_bit(best);
  sample_set_show_some(search, &best->reached);
}

GroundStep *world_step_at(const DenseSearch *search, const World *world, size_t step) {
  return step_is_initial(search, step) ? &world->machine->init : &world->machine->actions[step];
}

static size_t ground_size(const World *world) {
  return world->machine->circuit->gates.count + world->table.entries.count +
         grounder_steps(world->machine->grounder);
}

void world_ground_clause(DenseSearch *search, World *world, const Clause *clause) {
  size_t before = ground_size(world);
  if (search->language)
    language_ground_clause(search->language, world->machine, clause, &world->table);
  search->spent.separating += (ground_size(world) - before) / GATES_A_MICROSECOND;
}

void world_ground_stage(DenseSearch *search, World *world) {
  size_t before = ground_size(world);
  language_ground_some(search->language, world->machine, search->is_in_use, search->predicate_count,
                       &world->table);
  search->spent.separating += (ground_size(world) - before) / GATES_A_MICROSECOND;
}

static Grounding ground(DenseSearch *search, World *world, const Conjecture *conjecture) {
  Machine *machine = world->machine;
  Grounding grounding = {.is_ground = true, .activation = circuit_input(machine->circuit)};
  WireList instances = {0};
  if (conjecture->origin == ORIGIN_FOUND) {
    world_ground_clause(search, world, &conjecture->clause);
    if (world->symmetry_count != search->language->kinds.count)
      world->symmetric = language_symmetric_kinds(search->language, world->instance);
    world->symmetry_count = search->language->kinds.count;
    grounding.surely = clause_wire(machine->circuit, &world->table, &conjecture->clause);
    grounding.possibly = grounding.surely;
    clause_instances(machine->circuit, &world->table, &conjecture->clause, world->symmetric,
                     &instances);
  } else {
    grounding.surely = machine_formula(machine, conjecture->truth.surely);
    grounding.possibly = machine_formula(machine, conjecture->truth.possibly);
    circuit_conjuncts(machine->circuit, grounding.surely, &instances);
  }
  vec_append(machine->arena, &grounding.instances, &instances);
  vec_free(&instances);
  return grounding;
}

const Grounding *world_grounding(DenseSearch *search, World *world, size_t conjecture) {
  while (world->groundings.count < search->conjectures.count)
    vec_push(world->machine->arena, &world->groundings, (Grounding){0});
  Grounding *grounding = &world->groundings.items[conjecture];
  if (!grounding->is_ground)
    *grounding = ground(search, world, conjecture_at(search, conjecture));
  return grounding;
}
