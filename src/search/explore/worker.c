// Expands and checks states with TLC's meaning of constraints, symmetry and views.
#include "search/explore/worker.h"

enum {
  INITIAL_BATCH_WORDS = 1 << 16,
  RECENT_CANDIDATES = 1 << 12,
  SIFTING_LEAD = 6 // candidates between the fetch of a state and its use
};

struct Worker {
  Engine *engine;
  const ExploreRequest *request;
  const StateSet *states;
  Stepper *stepper;
  bool is_compiled;
  bool sifts_later; // no test of a successor is worth saving, so all are looked up together
  NodeList assumptions, guarantees, initial, steps, constraints, action_constraints;
  Symmetry *symmetry;
  Node *view;
  Value *candidate, *representative;
  uint32_t recent[RECENT_CANDIDATES]; // by hash, where in a block's list one was put

  // The task under way.
  Block *block;
  uint32_t state;
  bool has_successor, action_is_taken;
  const Value *checking; // a state that is not stored
  Drain *drain;
  void *drain_context;
};

Worker *worker_new(const Work *owner, const Model *model, const ExploreRequest *request,
                   Store *store, const StateSet *states) {
  Work work = *owner;
  work.arena = arena_new();
  arena_adopt(owner->arena, work.arena);
  Worker *worker = NEW(work.arena, Worker);
  worker->engine = engine_new(&work, model, &request->eval, store);
  worker->engine->is_strict = request->as_configured && !request->eval.window;
  worker->request = request;
  worker->states = states;
  worker->stepper = stepper_new(worker->engine, request->problem->system);
  worker->candidate = NEW_ARRAY(work.arena, Value, CANDIDATE_RECORD + states->record_width);
  worker->representative = NEW_ARRAY(work.arena, Value, worker->stepper->width);
  return worker;
}

static NodeList compile_all(Engine *engine, Bank *now, Bank *next, const ExprList *exprs) {
  NodeList nodes = {0};
  for (size_t i = 0; i < exprs->count; i++) {
    Node *node = compile_root(engine, now, next, exprs->items[i]);
    vec_push(engine->arena, &nodes, node);
  }
  return nodes;
}

static void compile_request(Worker *worker) {
  if (worker->is_compiled)
    return;
  Engine *engine = worker->engine;
  Stepper *stepper = worker->stepper;
  const Model *model = engine->model;
  worker->assumptions = stepper_predicates(stepper, &worker->request->problem->assumptions);
  worker->guarantees = stepper_predicates(stepper, &worker->request->problem->guarantees);
  worker->initial = stepper_predicates(stepper, &worker->request->initial);
  worker->steps.count = 0;
  for (size_t i = 0; i < worker->request->steps.count; i++) {
    Node *step =
        compile_root(engine, stepper->now, stepper->next, worker->request->steps.items[i].expr);
    vec_push(engine->arena, &worker->steps, step);
  }
  if (worker->request->as_configured) {
    worker->constraints = compile_all(engine, stepper->next, NULL, &model->constraints);
    worker->action_constraints =
        compile_all(engine, stepper->now, stepper->next, &model->action_constraints);
    if (model->view)
      worker->view = stepper_predicate(stepper, model->view);
    if (model->symmetry)
      worker->symmetry = symmetry_new(engine, compile_root(engine, NULL, NULL, model->symmetry));
  }
  worker->sifts_later =
      !worker->assumptions.count && !worker->constraints.count && !worker->action_constraints.count;
  worker->is_compiled = true;
}

typedef struct {
  Node *guarantee;
  bool holds;
} Check;

static void run_check(Engine *engine, void *context) {
  Check *check = context;
  check->holds = node_test(engine, check->guarantee);
}

static bool breaks_one_of(Worker *worker, const NodeList *compiled, const FormulaList *formulas) {
  for (size_t i = 0; i < compiled->count; i++) {
    Check check = {compiled->items[i], true};
    engine_try_in_window(worker->engine, run_check, &check);
    if (!check.holds) {
      worker->block->finding =
          (Finding){.outcome = EXPLORE_VIOLATED, .broken = &formulas->items[i]};
      return true;
    }
  }
  return false;
}

// Checks the state in the next bank.
static bool finds_violation(Worker *worker) {
  return breaks_one_of(worker, &worker->guarantees, &worker->request->problem->guarantees);
}

static void compute_key(Worker *worker, Value *key) {
  Stepper *stepper = worker->stepper;
  Value *least = worker->view ? worker->representative : key;
  if (worker->symmetry)
    symmetry_reduce(worker->symmetry, stepper->successor, stepper->width, least);
  if (!worker->view)
    return;
  if (worker->symmetry)
    stepper_load(&stepper->next_slots, least);
  *key = node_run(worker->engine, worker->view);
  stepper_load(&stepper->next_slots, stepper->successor);
}

// Two steps that commute lead to one state from neighbours in a block. To see that here spares a
// look at the large index, and the part of the work that one thread does alone.
static bool is_recent(const Worker *worker) {
  const ValueList *candidates = &worker->block->candidates;
  const Value *own = worker->candidate;
  size_t at = worker->recent[own[CANDIDATE_HASH] % RECENT_CANDIDATES];
  return at < candidates->count && candidates->items[at + CANDIDATE_HASH] == own[CANDIDATE_HASH] &&
         memcmp(candidates->items + at + CANDIDATE_RECORD, own + CANDIDATE_RECORD,
                worker->states->record_width * sizeof(Value)) == 0;
}

// Fills in the candidate, and tells whether it is stored already or is about to be.
static bool is_known(Worker *worker) {
  const StateSet *states = worker->states;
  Value *record = worker->candidate + CANDIDATE_RECORD;
  memcpy(record, worker->stepper->successor, worker->stepper->width * sizeof(Value));
  if (states->key_offset)
    compute_key(worker, record + states->key_offset);
  worker->candidate[CANDIDATE_HASH] = states_hash(states, record);
  worker->candidate[CANDIDATE_PARENT] = worker->state;
  states_prefetch(states, worker->candidate[CANDIDATE_HASH]);
  return is_recent(worker) ||
         (!worker->sifts_later && states_has(states, record, worker->candidate[CANDIDATE_HASH]));
}

static bool stutters(const Worker *worker) {
  const Stepper *stepper = worker->stepper;
  for (size_t i = 0; i < stepper->width; i++)
    if (stepper->successor[i] != *stepper->now_slots.items[i])
      return false;
  return stepper->action;
}

static bool is_within_constraints(Worker *worker) {
  Stepper *stepper = worker->stepper;
  return stepper_all_hold(stepper, &worker->constraints) &&
         (!stepper->action || stepper_all_hold(stepper, &worker->action_constraints));
}

static bool add_candidate(Worker *worker) {
  ValueList *candidates = &worker->block->candidates;
  if (candidates->count <= UINT32_MAX)
    worker->recent[worker->candidate[CANDIDATE_HASH] % RECENT_CANDIDATES] =
        (uint32_t)candidates->count;
  for (size_t i = 0; i < CANDIDATE_RECORD + worker->states->record_width; i++)
    vec_push(NULL, candidates, worker->candidate[i]);
  return worker->drain && candidates->count > INITIAL_BATCH_WORDS &&
         worker->drain(worker->drain_context, worker->block);
}

// As in TLC, this also goes for a step to a known state, or to one outside the constraints.
static bool is_bad_step(Worker *worker) {
  const ExploreRequest *request = worker->request;
  if ((!worker->initial.count && !worker->steps.count) || stutters(worker))
    return false;
  worker->checking = worker->stepper->successor;
  if (worker->stepper->action ? breaks_one_of(worker, &worker->steps, &request->steps)
                              : breaks_one_of(worker, &worker->initial, &request->initial))
    return true;
  worker->checking = NULL;
  return false;
}

static bool consider(Engine *engine, void *context) {
  (void)engine;
  Worker *worker = context;
  Stepper *stepper = worker->stepper;
  // A state that is stored itself, and not just one like it, has passed every test below.
  bool is_reduced = worker->states->key_offset,
       is_stored = !is_reduced && (stutters(worker) || is_known(worker));
  worker->has_successor = true;
  if (!is_stored && !stepper_all_hold(stepper, &worker->assumptions))
    return false;
  worker->action_is_taken = true;
  if (is_bad_step(worker))
    return true;
  if (is_stored)
    return false;
  if (is_within_constraints(worker))
    return !(is_reduced && is_known(worker)) && add_candidate(worker);
  worker->checking = stepper->successor;
  if (finds_violation(worker))
    return true;
  worker->checking = NULL;
  return false;
}

// Drops the stored ones. In a row, their reads of memory can overlap.
static void sift_candidates(const StateSet *states, ValueList *candidates) {
  size_t stride = CANDIDATE_RECORD + states->record_width, kept = 0;
  for (size_t at = 0; at < candidates->count; at += stride) {
    const Value *candidate = candidates->items + at;
    if (at + SIFTING_LEAD * stride < candidates->count)
      states_prefetch_record(states, candidate[SIFTING_LEAD * stride + CANDIDATE_HASH]);
    if (states_has(states, candidate + CANDIDATE_RECORD, candidate[CANDIDATE_HASH]))
      continue;
    memmove(candidates->items + kept, candidate, stride * sizeof(Value));
    kept += stride;
  }
  candidates->count = kept;
}

static void expand_block(Engine *engine, void *context) {
  Worker *worker = context;
  Stepper *stepper = worker->stepper;
  Block *block = worker->block;
  bool seeks_deadlock = worker->request->as_configured && engine->model->check_deadlock;
  compile_request(worker);
  for (size_t state = block->first; state < block->end; state++) {
    engine_tick(engine);
    worker->state = (uint32_t)state;
    worker->has_successor = false;
    stepper_load(&stepper->now_slots, states_record(worker->states, state));
    for (size_t i = 0; i < stepper->system->actions.count; i++) {
      worker->action_is_taken = false;
      bool stops = stepper_take(stepper, i, consider, worker);
      block->action_taken[i] |= worker->action_is_taken;
      if (stops)
        return;
    }
    if (seeks_deadlock && !worker->has_successor) {
      block->finding.outcome = EXPLORE_DEADLOCK;
      return;
    }
  }
  if (worker->sifts_later)
    sift_candidates(worker->states, &block->candidates);
}

static void check_block(Engine *engine, void *context) {
  Worker *worker = context;
  compile_request(worker);
  for (size_t state = worker->block->first; state < worker->block->end; state++) {
    engine_tick(engine);
    worker->state = (uint32_t)state;
    stepper_load(&worker->stepper->next_slots, states_record(worker->states, state));
    if (finds_violation(worker))
      return;
  }
}

static void list_initial(Engine *engine, void *context) {
  (void)engine;
  Worker *worker = context;
  compile_request(worker);
  stepper_initial(worker->stepper, consider, worker);
}

static void set_level(Worker *worker, size_t level) {
  worker->stepper->now->level = value_integer((int64_t)level);
  worker->stepper->next->level = value_integer((int64_t)level + 1);
}

static ExploreOutcome outcome_of(const Worker *worker, const Failure *failure) {
  const ExploreRequest *request = worker->request;
  for (size_t i = 0; failure->kind == FAILURE_ASSERTION && i < request->asserts.count; i++)
    if (request->asserts.items[i].source == failure->span.source &&
        request->asserts.items[i].offset == failure->span.offset)
      return EXPLORE_VIOLATED;
  return failure->kind == FAILURE_STOPPED ? EXPLORE_STOPPED : EXPLORE_ERROR;
}

// As far as Init had made it when an Assert failed.
static const Value *unfinished_state(const Worker *worker) {
  Engine *engine = worker->engine;
  const SlotList *slots = &worker->stepper->next_slots;
  Value *state = NEW_ARRAY(engine->arena, Value, slots->count);
  for (size_t i = 0; i < slots->count; i++) {
    state[i] = value_atom(engine, KIND_MODEL_VALUE, "undefined");
    for (size_t k = 0; k < engine->at_assertion.count; k++)
      if (engine->at_assertion.items[k].slot == slots->items[i])
        state[i] = engine->at_assertion.items[k].value;
  }
  return state;
}

static void perform(Worker *worker, EngineTask *task, Block *block, size_t level) {
  Engine *engine = worker->engine;
  Finding *finding = &block->finding;
  worker->block = block;
  worker->state = NO_PARENT;
  worker->checking = NULL;
  set_level(worker, level);
  if (!engine_try(engine, task, worker)) {
    finding->outcome = outcome_of(worker, &engine->failure);
    finding->failure = arena_copy(engine->arena, &engine->failure, sizeof(Failure));
    if (finding->outcome == EXPLORE_VIOLATED && worker->state == NO_PARENT)
      worker->checking = unfinished_state(worker);
  }
  finding->state = worker->state;
  if (worker->checking)
    finding->beyond =
        arena_copy(engine->arena, worker->checking, worker->stepper->width * sizeof(Value));
  stepper_clear(&worker->stepper->next_slots);
}

void worker_expand(Worker *worker, Block *block, size_t level) {
  perform(worker, expand_block, block, level);
}

void worker_check(Worker *worker, Block *block, size_t level) {
  perform(worker, check_block, block, level - 1); // its states go in the next bank
}

bool worker_start(Worker *worker, Block *block, Drain *drain, void *context) {
  worker->drain = drain;
  worker->drain_context = context;
  perform(worker, list_initial, block, 0);
  worker->drain = NULL;
  return worker->action_is_taken;
}

typedef struct {
  Worker *worker;
  const Value *from, *to;
  Converter *converter;
  TraceStep *step;
  bool is_found;
} Retrace;

// Prefers a step that the action constraints allow.
static bool match_step(Engine *engine, void *context) {
  (void)engine;
  Retrace *retrace = context;
  Stepper *stepper = retrace->worker->stepper;
  if (memcmp(stepper->successor, retrace->to, stepper->width * sizeof(Value)) != 0)
    return false;
  bool is_allowed =
      !stepper->action || stepper_all_hold(stepper, &retrace->worker->action_constraints);
  if (is_allowed || !retrace->is_found)
    *retrace->step = stepper_describe(stepper, retrace->converter);
  retrace->is_found = true;
  return is_allowed;
}

static void find_step(Engine *engine, void *context) {
  (void)engine;
  Retrace *retrace = context;
  Stepper *stepper = retrace->worker->stepper;
  stepper_load(&stepper->now_slots, retrace->from);
  for (size_t i = 0; i < stepper->system->actions.count; i++)
    if (stepper_take(stepper, i, match_step, retrace))
      return;
}

bool worker_retrace(Worker *worker, const Value *from, const Value *to, size_t level,
                    Converter *converter, TraceStep *step) {
  if (!from) {
    *step = (TraceStep){.state = value_to_data(converter, to, worker->stepper->width)};
    return true;
  }
  Retrace retrace = {worker, from, to, converter, step, false};
  set_level(worker, level);
  engine_try(worker->engine, find_step, &retrace);
  return retrace.is_found;
}

const Failure *worker_failure(const Worker *worker) {
  return &worker->engine->failure;
}
