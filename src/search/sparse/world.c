#include "search/sparse/world.h"

#include "kernel/model/inspect.h"
#include "search/sparse/instances.h"
#include "search/sparse/log.h"
#include "search/sparse/samples.h"

enum {
  STATES_READ = 400, // for the integers that they hold
};

typedef enum {
  QUORUMS_USUAL,
  QUORUMS_SMALL, // if there are any. A CTI then has few rows, and no lemma blocks it by counting
  QUORUMS_USUAL_AFTER_SMALL, // and no world if there are none
} Quorums;

typedef struct {
  size_t instance; // its recipe
  size_t members, length, integers, density;
  bool has_landmarks; // the integers next to the spec's constants
  Quorums quorums;
  bool is_for_histories; // no world unless the spec indexes a sequence
} WorldRecipe;

// clang-format off
static const WorldRecipe RECIPES[] = {
    {0, 2, 2, 4, 1, false, QUORUMS_SMALL, false},
    {0, 4, 3, 5, 2, false, QUORUMS_SMALL, false},
    {0, 4, 3, 5, 2, false, QUORUMS_USUAL_AFTER_SMALL, false},
    {2, 3, 3, 5, 4, true, QUORUMS_USUAL, false},
    {3, 3, 4, 6, 1, true, QUORUMS_USUAL, false},
    {RECIPE_OF_CONFIGURED, 3, 6, 7, 1, false, QUORUMS_USUAL, true},
    {14, 3, 3, 5, 2, true, QUORUMS_USUAL, false},
    {4, 3, 3, 8, 1, true, QUORUMS_USUAL, false},
    {0, 8, 3, 5, 4, false, QUORUMS_SMALL, false},
    {1, 5, 5, 8, 4, true, QUORUMS_USUAL, false},
    {5, 7, 2, 4, 8, false, QUORUMS_USUAL, false},
    {6, 3, 3, 6, 2, true, QUORUMS_USUAL, false},
    {7, 3, 3, 6, 2, true, QUORUMS_USUAL, false},
    {18, 3, 3, 5, 2, true, QUORUMS_USUAL, false},
    {19, 3, 3, 5, 2, true, QUORUMS_USUAL, false},
    {9, 3, 3, 5, 2, true, QUORUMS_USUAL, false},
    {2, 7, 4, 6, 16, false, QUORUMS_USUAL, false},
    {8, 3, 4, 9, 1, true, QUORUMS_USUAL, false},
    {11, 3, 3, 5, 2, true, QUORUMS_USUAL, false},
    {12, 3, 7, 12, 1, true, QUORUMS_USUAL, false},
};
// clang-format on

_Static_assert(COUNT_OF(RECIPES) <= MAX_WORLDS, "a Search has room for each world");

size_t world_count(void) {
  return COUNT_OF(RECIPES);
}

typedef struct {
  Arena *arena;
  ValueList *integers; // by class, in the order in which the states have them
  size_t class_count, most, length;
} Census;

static ValueList *integers_of(const Census *census, const Shape *shape) {
  return &census->integers[shape->integer_class < census->class_count ? shape->integer_class
                                                                      : census->class_count];
}

static void add_integer(Census *census, ValueList *list, int64_t number) {
  size_t at = 0;
  while (at < list->count && value_number(list->items[at]) < number)
    at++;
  if (at < list->count && value_number(list->items[at]) == number)
    return;
  vec_push(census->arena, list, 0);
  memmove(list->items + at + 1, list->items + at, (list->count - 1 - at) * sizeof(Value));
  list->items[at] = value_integer(number);
}

static void read_value(Census *census, const Shape *shape, Value value);

static void read_fields(Census *census, const Shape *shape, const Object *function) {
  for (size_t i = 0; i < shape->records.count; i++) {
    const RecordShape *record = &shape->records.items[i];
    for (size_t k = 0; record->count == function->count && k < record->count; k++)
      for (size_t at = 0; at < function->count; at++) {
        Value key = function->domain->items[at];
        const Datum *name = record->names[k];
        if (value_kind(key) == KIND_INTEGER
                ? name->kind == DATUM_INTEGER && name->number == value_number(key)
                : value_is(key, KIND_STRING) && name->name &&
                      !strcmp(name->name, value_object(key)->name))
          read_value(census, record->fields[k], function->items[at]);
      }
  }
}

static void read_value(Census *census, const Shape *shape, Value value) {
  if (!shape)
    return;
  if (value_kind(value) == KIND_INTEGER && shape->has_integers &&
      integers_of(census, shape)->count < census->most)
    add_integer(census, integers_of(census, shape), value_number(value));
  if (value_kind(value) < KIND_SET)
    return;
  const Object *object = value_object(value);
  for (size_t i = 0; shape->index && i <= census->length; i++)
    add_integer(census, integers_of(census, shape->index), (int64_t)i);
  for (size_t i = 0; i < object->count; i++) {
    read_value(census, object->domain ? shape->value : shape->member, object->items[i]);
    if (object->domain) {
      read_value(census, shape->item, object->items[i]);
      read_value(census, shape->key, object->domain->items[i]);
    }
  }
  if (object->domain)
    read_fields(census, shape, object);
}

static void add_landmarks(Search *search, Census *census, SampledInstance *sampled) {
  for (size_t i = 0; i < search->schema->attributes.count; i++) {
    const Attribute *attribute = search->schema->attributes.items[i];
    if (attribute->kind != ATTRIBUTE_CONSTANT || !attribute->shape->has_integers)
      continue;
    Value value = interpreter_run(
        sampled->interpreter,
        interpreter_compile(sampled->interpreter, NULL, attribute->expr, NULL), NULL, NULL);
    for (size_t k = 0; value & 1 && k < census->class_count; k++)
      if (attribute->shape->integer_class == k || attribute->shape->integer_class == NO_CLASS) {
        add_integer(census, &census->integers[k], value_number(value) - 1);
        add_integer(census, &census->integers[k], value_number(value));
      }
  }
}

// Those that the first states have, and one more each way, so that a bound must be a lemma.
static const ValueList *choose_integers(Search *search, SampledInstance *sampled,
                                        const WorldRecipe *recipe) {
  size_t classes = search->shapes.class_count;
  Census census = {search->work.arena, NEW_ARRAY(search->work.arena, ValueList, classes + 1),
                   classes, recipe->integers, recipe->length};
  for (size_t i = 0; i < sampler_count(sampled->sampler) && i < STATES_READ; i++)
    for (size_t k = 0; k < search->system.variables.count; k++)
      read_value(&census, search->shapes.variables[k], sampler_state(sampled->sampler, i)[k]);
  if (recipe->has_landmarks)
    add_landmarks(search, &census, sampled);
  for (size_t i = 0; i <= classes; i++) {
    ValueList *list = &census.integers[i];
    add_integer(&census, list, list->count ? value_number(list->items[0]) - 1 : 0);
    do
      add_integer(&census, list, value_number(vec_last(list)) + 1);
    while (list->count < recipe->integers);
    while (search->has_cut_functions && list->count > 1 &&
           value_number(vec_last(list)) > sampled->window)
      list->count--;
  }
  return census.integers;
}

static const ValueList *all_integers(Search *search, const StateBounds *bounds) {
  Census census = {.arena = search->work.arena};
  ValueList *all = NEW(census.arena, ValueList);
  for (size_t i = 0; i < bounds->class_count; i++)
    for (size_t k = 0; k < bounds->integers[i].count; k++)
      add_integer(&census, all, value_number(bounds->integers[i].items[k]));
  return all;
}

static const ValueList *carriers_of(Search *search, Interpreter *interpreter) {
  const Scope *scope = search->request->scope;
  ValueList *carriers = NEW_ARRAY(search->work.arena, ValueList, scope->carriers.count);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    Value set = interpreter_run(
        interpreter, interpreter_compile(interpreter, NULL, scope->carriers.items[i].set, NULL),
        NULL, NULL);
    for (size_t k = 0; value_is_present(set) && k < value_object(set)->count; k++)
      vec_push(search->work.arena, &carriers[i], value_object(set)->items[k]);
  }
  return carriers;
}

// What the blaster cannot follow is taken to hold.
static Wire may_hold(World *world, const Expr *formula, Blasted **state) {
  if (!formula)
    return WIRE_TRUE;
  BlastedFormula truth = blast_formula(world->blaster, formula, state);
  return circuit_or(world->circuit, truth.possibly, truth.beyond);
}

typedef struct {
  WorldStep *steps;
  size_t count;
} Solvers;

static void release(void *resource) {
  Solvers *solvers = resource;
  for (size_t i = 0; i < solvers->count; i++)
    sat_free(solvers->steps[i].sat);
}

static void add_state(Search *search, World *world, const StateBounds *bounds) {
  Arena *arena = search->work.arena;
  const Value *initial = sampler_count(search->instances.items[world->instance]->sampler)
                             ? samples_import(search, world->instance, 0)
                             : NULL;
  world->state =
      blast_any_state(world->blaster, search->shapes.variables, initial, bounds, &world->sorted);
  world->state_nodes = world->circuit->gates.count;
  if (!world->state)
    return;
  world->legal = may_hold(world, search->assumption, world->state);
  for (size_t i = 0; i < search->system.variables.count; i++) {
    const Expr *shape =
        typing_shape(arena, search->request->typing, search->system.variables.items[i]);
    if (!shape_may_be_infinite(search->shapes.variables[i]))
      world->legal =
          circuit_and(world->circuit, world->legal, may_hold(world, shape, world->state));
  }
}

static SampledInstance *instance_of(Search *search, size_t world, size_t *number) {
  const WorldRecipe *recipe = &RECIPES[world];
  SampledInstance *sampled = recipe->quorums == QUORUMS_USUAL
                                 ? NULL
                                 : instance_by_recipe(search, RECIPE_OF_SMALL_QUORUMS, number);
  if (recipe->quorums == (sampled ? QUORUMS_SMALL : QUORUMS_USUAL_AFTER_SMALL))
    return sampled;
  sampled = instance_by_recipe(search, recipe->instance, number);
  return sampled || world > 1 ? sampled : instance_by_recipe(search, RECIPE_OF_CONFIGURED, number);
}

static World *world_new(Search *search, size_t number) {
  Arena *arena = search->work.arena;
  const WorldRecipe *recipe = &RECIPES[number];
  World *world = NEW(arena, World);
  SampledInstance *sampled = instance_of(search, number, &world->instance);
  if (sampled && (recipe->has_landmarks || recipe->is_for_histories))
    samples_begin(search);
  if (!sampled || (recipe->is_for_histories && !search->schema->indexes))
    return world;
  StateBounds bounds = {recipe->members,
                        recipe->length,
                        TUNED_COUNT(&search->work, DENSE_SETS) * recipe->density,
                        carriers_of(search, sampled->interpreter),
                        choose_integers(search, sampled, recipe),
                        search->shapes.class_count};
  world->number = number;
  world->broken.arena = arena;
  world->circuit = circuit_new(arena);
  world->blaster = blaster_new(
      arena, &(BlasterRequest){&search->system.variables, sampled->interpreter, world->circuit,
                               all_integers(search, &bounds), &search->spent});
  world->steps = NEW_ARRAY(arena, WorldStep, search->step_count);
  arena_defer(arena, release,
              arena_copy(arena, &(Solvers){world->steps, search->step_count}, sizeof(Solvers)));
  add_state(search, world, &bounds);
  log_number(search, world->state ? "opens world" : "cannot build world", number);
  return world;
}

World *world_at(Search *search, size_t number) {
  if (!search->worlds[number])
    search->worlds[number] = world_new(search, number);
  return search->worlds[number]->state ? search->worlds[number] : NULL;
}

WorldStep *world_step(Search *search, World *world, size_t step) {
  WorldStep *own = &world->steps[step];
  if (own->is_blasted)
    return own;
  own->is_blasted = true;
  const System *system = search->instances.items[world->instance]->system;
  own->step = is_initial_step(search, step)
                  ? blast_step(world->blaster, &(Action){.body = system->init}, NULL)
                  : blast_step(world->blaster, &system->actions.items[step], world->state);
  if (own->step.enabled == WIRE_FALSE && !is_initial_step(search, step) &&
      sampler_actions_taken(search->instances.items[world->instance]->sampler)[step])
    log_blind_spot(search, world, step);
  own->allowed = WIRE_TRUE;
  if (search->assumption && own->step.enabled != WIRE_FALSE) {
    BlastedFormula truth = blast_formula(world->blaster, search->assumption, own->step.next);
    own->allowed = circuit_and(world->circuit, truth.possibly, wire_not(truth.beyond));
  }
  return own;
}

const Blasting *world_conjecture(Search *search, World *world, size_t conjecture) {
  while (world->conjectures.count < search->conjectures.count)
    vec_push(search->work.arena, &world->conjectures, (Blasting){0});
  Blasting *blasting = &world->conjectures.items[conjecture];
  if (!blasting->on)
    *blasting =
        (Blasting){circuit_input(world->circuit),
                   may_hold(world, conjecture_at(search, conjecture)->nested, world->state)};
  return blasting;
}

Wire world_holds(World *world, const Expr *formula) {
  return may_hold(world, formula, world->state);
}

Wire world_breaks(Search *search, World *world, const Expr *formula, const bool *reads,
                  size_t number) {
  const BlastedStep *step = &world_step(search, world, number)->step;
  bool changes = false;
  for (size_t i = 0; i < search->system.variables.count; i++)
    changes |= reads[i] && step->next[i] != world->state[i];
  if (!changes || step->enabled == WIRE_FALSE)
    return WIRE_FALSE;
  BlastedFormula truth = blast_formula(world->blaster, formula, step->next);
  return circuit_and(world->circuit, step->enabled,
                     wire_not(circuit_or(world->circuit, truth.surely, truth.beyond)));
}

static Wire breaks_definedness(Search *search, World *world, const BlastedStep *step) {
  Wire some = WIRE_FALSE;
  for (size_t i = 0; i < search->system.variables.count; i++)
    if (!search->shapes.variables[i]->is_hidden)
      some = circuit_or(world->circuit, some, step->undefined[i]);
  return some;
}

Wire world_broken(Search *search, World *world, StepName name) {
  uint64_t key = (uint64_t)name.conjecture << 32 | name.step, known;
  if (table_get(&world->broken, key, &known))
    return (Wire)known;
  const Conjecture *conjecture = conjecture_at(search, name.conjecture);
  const BlastedStep *step = &world_step(search, world, name.step)->step;
  Wire broken =
      step->enabled == WIRE_FALSE || conjecture->origin == ORIGIN_SHAPE ? WIRE_FALSE
      : conjecture->origin == ORIGIN_DEFINED
          ? circuit_and(world->circuit, step->enabled, breaks_definedness(search, world, step))
          : world_breaks(search, world, conjecture->nested, conjecture->reads, name.step);
  table_set(&world->broken, key, broken);
  return broken;
}

const Value *world_decode(Arena *arena, World *world, Blasted **values, size_t count,
                          InputValues *model, Table *origins) {
  Value *decoded = NEW_ARRAY(arena, Value, count + 1);
  for (size_t i = 0; i < count; i++)
    if (!value_is_present(decoded[i] = blast_decode(world->blaster, values[i], model, origins)))
      return NULL;
  return decoded;
}
