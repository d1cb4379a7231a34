#include "search/sparse/samples.h"

#include "search/sparse/exchange.h"
#include "search/sparse/guess.h"
#include "search/sparse/instances.h"
#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/suspects.h"
#include "search/sparse/violation.h"

enum {
  FIRST_INSTANCES = 10,
  WORK_AN_INSTANCE = 250000, // each further one is opened after so much
  TURN_WORK = 8000,
  SHOWN_A_TURN = 100,
  WEIGHT_OF_FIRST = 3,
  WEIGHT_OF_SMALL_QUORUMS = 12,
  MOST_CREDIT = 16,
  WORK_OF_A_TRIAL = 100000,
};

uint64_t sampling_work(const Search *search) {
  uint64_t work = 0;
  for (size_t i = 0; i < search->instances.count; i++)
    work += sampler_work(search->instances.items[i]->sampler);
  return work;
}

typedef struct {
  Table *known;
  const Value *foreign;
  Value *own;
  size_t width;
} Import;

static void import_state(Engine *engine, void *context) {
  Import *import = context;
  for (size_t i = 0; i < import->width; i++)
    import->own[i] = value_import(engine, import->known, import->foreign[i]);
}

const Value *samples_import(Search *search, size_t instance, size_t state) {
  SampledInstance *sampled = search->instances.items[instance];
  size_t width = search->system.variables.count;
  if (sampled->epoch != sampler_epoch(sampled->sampler))
    table_free(&sampled->imported);
  sampled->epoch = sampler_epoch(sampled->sampler);
  Import import = {&sampled->imported, sampler_state(sampled->sampler, state),
                   NEW_ARRAY(search->work.arena, Value, width), width};
  return engine_try(interpreter_engine(sampled->interpreter), import_state, &import) ? import.own
                                                                                     : NULL;
}

Site *samples_site(Search *search, size_t instance) {
  SampledInstance *sampled = search->instances.items[instance];
  if (!sampled->site)
    sampled->site =
        site_new(search->work.arena, search->schema, sampled->interpreter, &search->spent);
  return sampled->site;
}

Sample *samples_show(Search *search, size_t instance, const Value *state, size_t origin) {
  Sample *sample = sample_of(search->work.arena, samples_site(search, instance), state);
  sample->instance = instance;
  sample->origin = origin;
  vec_push(search->work.arena, &search->samples, sample);
  vec_push(search->work.arena, &search->instances.items[instance]->samples, sample);
  statistics_count(search->work.statistics, COUNTER_SAMPLES, 1);
  return sample;
}

// NULL if it was shown before.
static Sample *show(Search *search, size_t instance, size_t state) {
  SampledInstance *sampled = search->instances.items[instance];
  uint64_t known;
  if (!search->schema || table_get(&sampled->shown, state, &known))
    return NULL;
  table_set(&sampled->shown, state, 0);
  const Value *values = samples_import(search, instance, state);
  return values ? samples_show(search, instance, values, state) : NULL;
}

void samples_refute_by(Search *search, Sample *sample) {
  for (size_t i = 0; sample && i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture->standing != REFUTED && !conjecture_is_required(conjecture) &&
        (conjecture->cube || sample->origin == NO_STATE) && graph_rules_out(search, i, sample)) {
      if (conjecture->is_needed)
        log_number(search, "refutes", i);
      statistics_count(search->work.statistics, COUNTER_LEMMAS_REFUTED, 1);
      suspects_note(search, sample->instance, sample->origin, i);
      graph_withdraw(search, i, REFUTED);
    }
  }
}

static void show_new(Search *search, size_t instance, size_t most) {
  SampledInstance *sampled = search->instances.items[instance];
  size_t count = sampler_count(sampled->sampler), fresh = count - sampled->offered;
  for (size_t i = 0; search->schema && i < most && i < fresh; i++)
    samples_refute_by(
        search, show(search, instance, sampled->offered + (fresh <= most ? i : i * fresh / most)));
  sampled->offered = search->schema ? count : 0;
}

// The conjecture stood between such states and one that breaks what needed it.
static void follow_up(Search *search, size_t instance, size_t state, size_t next) {
  Sampler *sampler = search->instances.items[instance]->sampler;
  if (next == NO_CONJECTURE || !conjecture_at(search, next)->expr)
    return;
  const Conjecture *conjecture = conjecture_at(search, next);
  WalkPlan plan = {(uint64_t)TUNED(&search->work, FOLLOW_UP), &(IndexList){&state, 1, 1},
                   conjecture_is_required(conjecture) ? NULL : conjecture->nested, .focus = NULL};
  size_t found = sampler_walk(sampler, &plan);
  violation_check(search, instance);
  if (found != NO_STATE)
    samples_learn(search, instance, found, next);
}

void samples_learn(Search *search, size_t instance, size_t state, size_t refuted) {
  size_t next = conjecture_at(search, refuted)->needed_by;
  search->refutations += conjecture_at(search, refuted)->is_needed;
  search->instances.items[instance]->refutations += conjecture_at(search, refuted)->cube != NULL;
  violation_check(search, instance);
  Sample *sample = show(search, instance, state);
  if (sample)
    exchange_post_state(search, sample);
  samples_refute_by(search, sample);
  if (!conjecture_is_required(conjecture_at(search, refuted)) &&
      conjecture_at(search, refuted)->standing != REFUTED) {
    suspects_note(search, instance, state, refuted);
    graph_withdraw(search, refuted, REFUTED);
  }
  follow_up(search, instance, state, next);
}

bool samples_test(Search *search, size_t index, size_t instance, uint64_t work) {
  Conjecture *conjecture = conjecture_at(search, index);
  size_t found = sampler_refute(search->instances.items[instance]->sampler, conjecture->nested,
                                &conjecture->tested[instance], work);
  if (found != NO_STATE)
    samples_learn(search, instance, found, index);
  return found == NO_STATE;
}

// The variables of some needed conjecture, or NULL.
static const bool *focus_of(Search *search) {
  const bool *focus = NULL;
  for (size_t i = 0, seen = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture->is_needed && conjecture->expr && !conjecture->is_typing &&
        !conjecture->is_closed && !random_below(&search->random, ++seen))
      focus = conjecture->reads;
  }
  return focus;
}

void samples_walk(Search *search, size_t instance, uint64_t work) {
  double start = clock_seconds();
  SampledInstance *sampled = search->instances.items[instance];
  size_t before = sampler_count(sampled->sampler);
  sampler_walk(sampled->sampler, &(WalkPlan){work, .focus = focus_of(search)});
  violation_check(search, instance);
  sampled->idle_turns = sampler_count(sampled->sampler) > before ? 0 : 2 * sampled->idle_turns + 1;
  sampled->rest = sampled->idle_turns;
  bool has_room = search->samples.count < TUNED_COUNT(&search->work, SHOWN_SAMPLES);
  show_new(search, instance,
           !sampled->offered ? TUNED_COUNT(&search->work, FIRST_SHOWN)
           : has_room        ? SHOWN_A_TURN
                             : 0);
  statistics_time(search->work.statistics, PHASE_SAMPLE, start);
}

void samples_begin(Search *search) {
  if (search->schema || !search->instances.count)
    return;
  search->schema =
      schema_new(search->results,
                 &(SchemaRequest){search->request->typing, &search->system, &search->shapes,
                                  search->formulas, search->request->hints,
                                  search->instances.items[0]->interpreter, search->work.budget});
  statistics_count(search->work.statistics, COUNTER_ATOMS, search->schema->attributes.count);
  log_schema(search);
  for (size_t i = 0; i < search->instances.count; i++)
    show_new(search, i, TUNED_COUNT(&search->work, FIRST_SHOWN));
  while (search->recipes_tried < FIRST_INSTANCES && instances_open_next(search))
    continue;
  guess_from_definitions(search);
  guess_laws(search);
}

// By the lemmas that it has refuted, for the work that it has had.
static size_t weight_of(const Search *search, size_t instance) {
  const SampledInstance *sampled = search->instances.items[instance];
  size_t credit =
      sampled->refutations + (sampled->recipe == RECIPE_OF_SMALL_QUORUMS ? WEIGHT_OF_SMALL_QUORUMS
                              : instance                                 ? 1
                                                                         : WEIGHT_OF_FIRST);
  return 1 + credit * WORK_OF_A_TRIAL * MOST_CREDIT /
                 (WORK_OF_A_TRIAL + sampler_work(sampled->sampler));
}

size_t samples_pick_instance(Search *search) {
  size_t total = 0, instance = 0;
  for (size_t i = 0; i < search->instances.count; i++)
    total += weight_of(search, i);
  for (size_t lot = random_below(&search->random, total); lot >= weight_of(search, instance);
       instance++)
    lot -= weight_of(search, instance);
  return instance;
}

static void take_turn(Search *search) {
  size_t instance = samples_pick_instance(search);
  SampledInstance *sampled = search->instances.items[instance];
  if (sampled->rest) {
    sampled->rest--;
    search->rested += TURN_WORK;
    return;
  }
  samples_walk(search, instance, TURN_WORK);
  double start = clock_seconds();
  size_t needed = graph_needed_count(search);
  for (size_t i = 0; i < search->conjectures.count && !search->is_over; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture->is_needed && !conjecture_is_required(conjecture) && !conjecture->is_trusted)
      samples_test(search, i, instance, 1 + TURN_WORK / (needed + 1));
  }
  statistics_time(search->work.statistics, PHASE_SAMPLE, start);
}

void samples_spend(Search *search, uint64_t work) {
  uint64_t end = sampling_work(search) + search->rested + work;
  while (sampling_work(search) + search->rested < end && search->instances.count &&
         !search_must_stop(search)) {
    if (search_work(search) / WORK_AN_INSTANCE + FIRST_INSTANCES > search->recipes_tried)
      instances_open_next(search);
    take_turn(search);
  }
}

void samples_keep_pace(Search *search) {
  uint64_t due = (uint64_t)(TUNED(&search->work, SAMPLING_SHARE) *
                            (double)(search_work(search) - search->work_before)) +
                 search->refutations * (uint64_t)TUNED(&search->work, REFUTATION_WALKS);
  uint64_t done = sampling_work(search) + search->rested - search->vetting - search->pursuit;
  if (search->schema && due > done)
    samples_spend(search, due - done);
  suspects_pursue(search);
}

static bool has_untaken_action(const Search *search) {
  for (size_t action = 0; action + 1 < search->step_count; action++) {
    bool is_taken = false;
    for (size_t i = 0; i < search->instances.count; i++)
      is_taken |= !search->instances.items[i]->weighting &&
                  sampler_actions_taken(search->instances.items[i]->sampler)[action];
    if (!is_taken)
      return true;
  }
  return false;
}

void samples_seek_actions(Search *search) {
  size_t instance;
  for (size_t recipe = 0; recipe <= RECIPE_OF_CONFIGURED && has_untaken_action(search); recipe++)
    if (instance_by_recipe(search, recipe, &instance))
      sampler_walk(search->instances.items[instance]->sampler, &(WalkPlan){.work = TURN_WORK});
}
