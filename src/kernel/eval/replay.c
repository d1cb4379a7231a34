// Replays a trace that was found elsewhere. The trace only guides: every state is computed afresh.
#include "kernel/eval/replay.h"

#include "kernel/eval/stepper.h"

enum {
  WINDOW_MARGIN = 4
};

typedef struct {
  const Problem *problem;
  const Trace *trace;
  Stepper *stepper;
  NodeList assumptions;
  Value *state;
  bool is_behaviour;
} Replay;

static int64_t largest_in_data(const Datum *const *data, size_t count, int64_t largest) {
  for (size_t i = 0; i < count; i++) {
    const Datum *datum = data[i];
    if (!datum)
      continue;
    if (datum->kind == DATUM_INTEGER && (datum->number > largest || datum->number < -largest))
      largest = datum->number < -MAX_MEMBERS || datum->number > MAX_MEMBERS ? MAX_MEMBERS
                                                                            : llabs(datum->number);
    if (datum->kind == DATUM_SET || datum->kind == DATUM_FUNCTION)
      largest = largest_in_data(datum->items, datum->count, largest);
    if (datum->kind == DATUM_FUNCTION)
      largest = largest_in_data(datum->values, datum->count, largest);
  }
  return largest;
}

// A sequence's keys make its length count too.
static int64_t largest_in_trace(const Trace *trace) {
  int64_t largest = 0;
  if (trace->instance)
    largest = largest_in_data(trace->instance->values.items, trace->instance->values.count, 0);
  for (size_t i = 0; i < trace->steps.count; i++) {
    const TraceStep *step = &trace->steps.items[i];
    largest = largest_in_data(step->arguments.items, step->arguments.count, largest);
    largest = largest_in_data(step->state.items, step->state.count, largest);
  }
  return largest;
}

typedef struct {
  const Expr *formula;
  Bank *state;
  Value truth;
} Query;

static void run_query(Engine *engine, void *context) {
  Query *query = context;
  Node *formula = compile_root(engine, query->state, NULL, query->formula);
  query->truth = value_boolean(node_test(engine, formula));
}

// NO_VALUE if the formula cannot be evaluated.
static Value truth_of(Engine *engine, Bank *state, const Expr *formula) {
  Query query = {formula, state, NO_VALUE};
  engine_try(engine, run_query, &query);
  return query.truth;
}

// The user vouches for the configured instance where an ASSUME cannot be evaluated.
static bool meets_assumes(Engine *engine) {
  const Instance *instance = engine->options.instance;
  const FormulaList *assumes = &engine->model->assumes;
  for (size_t i = 0; i < assumes->count; i++) {
    Value truth = truth_of(engine, NULL, assumes->items[i].expr);
    if (truth == VALUE_FALSE || (!truth && instance && !instance->is_configured))
      return false;
  }
  return true;
}

static const Datum *value_in_step(const Trace *trace, const TraceStep *step,
                                  const Variable *variable) {
  const Datum *namesake = NULL;
  for (size_t i = 0; i < trace->variables.count && i < step->state.count; i++) {
    if (trace->variables.items[i] == variable)
      return step->state.items[i];
    if (strcmp(trace->variables.items[i]->name, variable->name) == 0)
      namesake = step->state.items[i];
  }
  return namesake;
}

static void expect(Replay *replay, const TraceStep *step) {
  Stepper *stepper = replay->stepper;
  Engine *engine = stepper->engine;
  for (size_t i = 0; i < stepper->width; i++) {
    const Datum *datum = value_in_step(replay->trace, step, stepper->system->variables.items[i]);
    stepper->next_slots.items[i][1] = datum ? value_from_datum(engine, datum) : NO_VALUE;
  }
  stepper->arguments.count = 0;
  for (size_t i = 0; i < step->arguments.count; i++)
    vec_push(engine->arena, &stepper->arguments,
             value_from_datum(engine, step->arguments.items[i]));
}

static bool accept_step(Engine *engine, void *context) {
  (void)engine;
  Replay *replay = context;
  Stepper *stepper = replay->stepper;
  if (!stepper_all_hold(stepper, &replay->assumptions))
    return false;
  memcpy(replay->state, stepper->successor, stepper->width * sizeof(Value));
  return true;
}

static bool take_step(Replay *replay, const TraceStep *step) {
  Stepper *stepper = replay->stepper;
  const System *system = stepper->system;
  const Action *action = step->action ? system_action(system, step->action) : NULL;
  stepper_load(&stepper->now_slots, replay->state);
  return action &&
         stepper_take(stepper, (size_t)(action - system->actions.items), accept_step, replay);
}

static void follow_trace(Engine *engine, void *context) {
  (void)engine;
  Replay *replay = context;
  replay->assumptions = stepper_predicates(replay->stepper, &replay->problem->assumptions);
  for (size_t i = 0; i < replay->trace->steps.count; i++) {
    const TraceStep *step = &replay->trace->steps.items[i];
    expect(replay, step);
    if (!(i ? take_step(replay, step) : stepper_initial(replay->stepper, accept_step, replay)))
      return;
  }
  replay->is_behaviour = replay->trace->steps.count > 0;
}

// Clears `is_broken` for each guarantee that the trace does not break under this window. Returns
// the largest number that it met.
static int64_t confirm(const Work *work, const Model *model, const Problem *problem,
                       const Trace *trace, int64_t window, bool *is_broken) {
  Work scratch = *work;
  scratch.arena = arena_new();
  Engine *engine = engine_new(&scratch, model, &(EvalOptions){trace->instance, window},
                              store_new(scratch.arena, model));

  engine->is_careful = true;
  Stepper *stepper = stepper_new(engine, problem->system);
  Replay replay = {.problem = problem,
                   .trace = trace,
                   .stepper = stepper,
                   .state = NEW_ARRAY(scratch.arena, Value, stepper->width)};
  if (meets_assumes(engine))
    engine_try(engine, follow_trace, &replay);
  stepper_load(&stepper->now_slots, replay.state);
  for (size_t i = 0; i < problem->guarantees.count; i++)
    is_broken[i] = is_broken[i] && replay.is_behaviour &&
                   truth_of(engine, stepper->now, problem->guarantees.items[i].expr) == VALUE_FALSE;
  int64_t largest = engine->largest < MAX_MEMBERS ? engine->largest : MAX_MEMBERS;
  arena_free(scratch.arena);
  return largest;
}

const Formula *replay(const Work *work, const Model *model, const Problem *problem,
                      const Trace *trace) {
  size_t count = problem->guarantees.count;
  bool *is_broken = NEW_ARRAY(work->arena, bool, count);
  memset(is_broken, true, count);
  int64_t window = largest_in_trace(trace) + WINDOW_MARGIN;
  int64_t needed = confirm(work, model, problem, trace, window, is_broken) + WINDOW_MARGIN;
  if (needed > window) {
    memset(is_broken, true, count);
    confirm(work, model, problem, trace, window = needed, is_broken);
  }
  confirm(work, model, problem, trace, window + WINDOW_MARGIN - 1, is_broken);
  for (size_t i = 0; i < count; i++)
    if (is_broken[i])
      return &problem->guarantees.items[i];
  return NULL;
}
