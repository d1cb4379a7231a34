// The kept states, and the store that they live in.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/sample/interpreter.h"
#include "search/sample/sampler_parts.h"

enum {
  MOST_INITIAL_STATES = 20000,
  KEPT_INITIAL_STATES = 200,
  LEAST_LANDMARK = 10,
};

static void epoch_begin(Sampler *sampler) {
  Work work = sampler->work;
  work.arena = arena_new();
  const SamplerRequest *request = &sampler->request;
  Engine *engine =
      engine_new(&work, request->model, &request->options, store_new(work.arena, request->model));
  engine->is_repeatable = true;
  sampler->epoch = (Epoch){work.arena, engine, stepper_new(engine, request->system),
                           .predicates = {.arena = work.arena}, .start = sampler->spent};
  sampler->epoch_count++;
}

typedef struct {
  Value *values;
  size_t count;
  Table known;
} Import;

static void import_values(Engine *engine, void *context) {
  Import *import = context;
  for (size_t i = 0; i < import->count; i++)
    import->values[i] = value_import(engine, &import->known, import->values[i]);
}

// Without a budget, since to stop halfway would leave values in the old store.
static void import_all(Sampler *sampler, Value *values, size_t count) {
  Engine *engine = sampler->epoch.engine;
  Import import = {values, count, {0}};
  engine->budget = NULL;
  engine_try(engine, import_values, &import);
  engine->budget = sampler->work.budget;
  table_free(&import.known);
}

void sampler_renew_store(Sampler *sampler) {
  Arena *old = sampler->epoch.arena;
  epoch_begin(sampler);
  import_all(sampler, sampler->states.items, sampler->states.count);
  novelty_forget_values(sampler->novelty);
  arena_free(old);
}

typedef struct {
  Sampler *sampler;
  const Expr *formula;
  bool may_hold;
} Question;

static void answer(Engine *engine, void *context) {
  Question *question = context;
  Epoch *epoch = &question->sampler->epoch;
  Node *node = table_get_pointer(&epoch->predicates, question->formula);
  if (!node) {
    node = stepper_predicate(epoch->stepper,
                             weighted(question->sampler->request.weighting, question->formula));
    table_set_pointer(&epoch->predicates, question->formula, node);
  }
  question->may_hold = node_test(engine, node);
}

bool sampler_may_hold(Sampler *sampler, const Expr *formula, const Value *state) {
  Stepper *stepper = sampler->epoch.stepper;
  Question question = {sampler, formula, true};
  stepper_load(&stepper->next_slots, state);
  sampler_try(sampler, answer, &question);
  stepper_clear(&stepper->next_slots);
  return question.may_hold;
}

bool sampler_try(Sampler *sampler, EngineTask *task, void *context) {
  sampler->spent += TICKS_OF_A_CALL;
  return engine_try_counted(sampler->epoch.engine, task, context, MOST_TICKS_A_TASK,
                            &sampler->spent);
}

typedef struct {
  Stepper *stepper;
  size_t action;
  Emit *emit;
  void *context;
} Expansion;

static void expand(Engine *engine, void *context) {
  (void)engine;
  Expansion *expansion = context;
  stepper_take(expansion->stepper, expansion->action, expansion->emit, expansion->context);
}

bool sampler_expand(Sampler *sampler, const Value *state, size_t action, Emit *emit,
                    void *context) {
  Stepper *stepper = sampler->epoch.stepper;
  stepper_load(&stepper->now_slots, state);
  return sampler_try(sampler, expand, &(Expansion){stepper, action, emit, context});
}

bool sampler_admits(Sampler *sampler, const Value *state) {
  const SamplerRequest *request = &sampler->request;
  return !request->assumption || sampler_may_hold(sampler, request->assumption, state);
}

static bool is_touched(const Demand *demand, const Value *before, const Value *state) {
  for (size_t i = 0; i < demand->reads.count; i++)
    if (before[demand->reads.items[i]] != state[demand->reads.items[i]])
      return true;
  return false;
}

bool sampler_admits_step(Sampler *sampler, const Value *before, size_t action, const Value *state) {
  size_t *first = &sampler->records[action].last_unmet;
  for (size_t i = 0; i < sampler->demands.count; i++) {
    size_t index = (*first + i) % sampler->demands.count;
    const Demand *demand = &sampler->demands.items[index];
    if (is_touched(demand, before, state) && !sampler_may_hold(sampler, demand->formula, state)) {
      *first = index;
      return false;
    }
  }
  return true;
}

static void list_demands(Sampler *sampler) {
  Arena *arena = sampler->work.arena;
  const VariableList *variables = &sampler->request.system->variables;
  ExprList conjuncts = {0};
  if (sampler->request.assumption)
    expr_conjuncts(arena, sampler->request.assumption, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    Demand demand = {.formula = conjuncts.items[i]};
    VariableList read = {0};
    expr_variables(arena, demand.formula, &read);
    for (size_t k = 0; k < variables->count; k++)
      if (variable_list_has(&read, variables->items[k]))
        vec_push(arena, &demand.reads, k);
    vec_push(arena, &sampler->demands, demand);
  }
}

size_t sampler_keep(Sampler *sampler, const Value *state, Lineage lineage) {
  for (size_t i = 0; i < sampler->width; i++)
    vec_push(NULL, &sampler->states, state[i]);
  vec_push(NULL, &sampler->lineages, lineage);
  return sampler->lineages.count - 1;
}

static void offer_as_start(Sampler *sampler, size_t number) {
  Profile *profiles = heap_zeroed(sampler->width * sizeof *profiles);
  for (size_t i = 0; i < sampler->width; i++)
    profiles[i] = novelty_profile(sampler->novelty, sampler_state(sampler, number)[i]);
  novelty_offer(sampler->novelty, profiles, NULL, number);
  free(profiles);
}

static size_t keep_initial(Sampler *sampler, const Value *state) {
  size_t number = sampler_keep(sampler, state, (Lineage){.parent = NO_STATE});
  offer_as_start(sampler, number);
  if (sampler->request.goal && sampler->violation == NO_STATE &&
      !sampler_may_hold(sampler, sampler->request.goal, state))
    sampler->violation = number;
  return number;
}

size_t sampler_add_initial(Sampler *sampler, const Value *foreign) {
  Value *state = arena_copy(sampler->epoch.arena, foreign, sampler->width * sizeof *state);
  import_all(sampler, state, sampler->width);
  return keep_initial(sampler, state);
}

// A uniform choice among the first so many initial states.
typedef struct {
  Sampler *sampler;
  Value *states;
  size_t seen;
} Reservoir;

static bool offer_initial(Engine *engine, void *context) {
  (void)engine;
  Reservoir *reservoir = context;
  Sampler *sampler = reservoir->sampler;
  size_t place = reservoir->seen < KEPT_INITIAL_STATES
                     ? reservoir->seen
                     : random_below(&sampler->random, reservoir->seen + 1);
  if (place < KEPT_INITIAL_STATES)
    memcpy(reservoir->states + place * sampler->width, sampler->epoch.stepper->successor,
           sampler->width * sizeof(Value));
  return ++reservoir->seen == MOST_INITIAL_STATES;
}

static void list_initial(Engine *engine, void *context) {
  (void)engine;
  Reservoir *reservoir = context;
  stepper_initial(reservoir->sampler->epoch.stepper, offer_initial, reservoir);
}

static void keep_initial_states(Sampler *sampler) {
  Reservoir reservoir = {
      sampler, NEW_ARRAY(sampler->epoch.arena, Value, KEPT_INITIAL_STATES * sampler->width), 0};
  sampler_try(sampler, list_initial, &reservoir);
  for (size_t i = 0; i < reservoir.seen && i < KEPT_INITIAL_STATES &&
                     (!i || sampler->spent < 2 * (uint64_t)MOST_TICKS_A_TASK);
       i++)
    if (sampler_admits(sampler, reservoir.states + i * sampler->width))
      keep_initial(sampler, reservoir.states + i * sampler->width);
}

static void release(void *resource) {
  Sampler *sampler = resource;
  vec_free(&sampler->states);
  vec_free(&sampler->lineages);
  arena_free(sampler->epoch.arena);
}

Sampler *sampler_new(const Work *work, const SamplerRequest *request) {
  Sampler *sampler = NEW(work->arena, Sampler);
  *sampler = (Sampler){.work = work_attempt(work),
                       .request = *request,
                       .width = request->system->variables.count,
                       .random = {request->seed},
                       .violation = NO_STATE};
  Arena *arena = sampler->work.arena;
  sampler->landmarks =
      landmarks_of_system(arena, request->system, request->options.instance, LEAST_LANDMARK);
  sampler->novelty = novelty_new(arena, sampler->width, &request->symmetric, sampler->landmarks);
  sampler->actions_taken = NEW_ARRAY(arena, bool, request->system->actions.count + 1);
  sampler->records = NEW_ARRAY(arena, ActionRecord, request->system->actions.count + 1);
  list_demands(sampler);
  epoch_begin(sampler);
  arena_defer(work->arena, release, sampler);
  keep_initial_states(sampler);
  return sampler;
}

size_t sampler_count(const Sampler *sampler) {
  return sampler->lineages.count;
}

const Value *sampler_state(const Sampler *sampler, size_t state) {
  return sampler->states.items + state * sampler->width;
}

size_t sampler_epoch(const Sampler *sampler) {
  return sampler->epoch_count;
}

size_t sampler_violation(const Sampler *sampler) {
  return sampler->violation;
}

const bool *sampler_actions_taken(const Sampler *sampler) {
  return sampler->actions_taken;
}

uint64_t sampler_work(const Sampler *sampler) {
  return sampler->spent / TICKS_A_MICROSECOND;
}

void sampler_walk_beyond(Sampler *sampler, size_t state, uint64_t work) {
  Arena *arena = arena_new();
  Novelty *of_all = sampler->novelty;
  size_t epoch = sampler->epoch_count;
  sampler->novelty =
      novelty_new(arena, sampler->width, &sampler->request.symmetric, sampler->landmarks);
  offer_as_start(sampler, state);
  sampler_walk(sampler, &(WalkPlan){.work = work});
  sampler->novelty = of_all;
  if (sampler->epoch_count != epoch)
    novelty_forget_values(of_all);
  arena_free(arena);
}

size_t sampler_refute(Sampler *sampler, const Expr *formula, size_t *from, uint64_t work) {
  uint64_t end = sampler_work(sampler) + work;
  for (; *from < sampler_count(sampler) && sampler_work(sampler) < end; ++*from)
    if (!sampler_may_hold(sampler, formula, sampler_state(sampler, *from)))
      return *from;
  return NO_STATE;
}
