// From a kept state that breaks the goal to a short trace. The steps are replayed with some left
// out, in runs that get shorter (delta debugging: Zeller and Hildebrandt, TSE 2002).
#include "search/sample/sampler_parts.h"

enum {
  MOST_ALTERNATIVES = 500, // successors that are compared with the step as it was
};

typedef struct {
  size_t action;
  ValueList arguments;
  const Value *before, *after;
} Step;
typedef VEC(Step) Run;

typedef struct {
  Sampler *sampler;
  Arena *arena;
  const Value *initial;
  // The search for one step.
  const Value *state;
  const Step *like; // or NULL: then the successor with this number
  size_t number;
  Step found;
  size_t likeness;
} Replayer;

static void note_step(Replayer *replayer) {
  Stepper *stepper = replayer->sampler->epoch.stepper;
  size_t action = (size_t)(stepper->action - stepper->system->actions.items);
  replayer->found = (Step){
      action, .before = replayer->state,
      .after = arena_copy(replayer->arena, stepper->successor, stepper->width * sizeof(Value))};
  for (size_t i = 0; i < stepper->action->params.count; i++)
    vec_push(replayer->arena, &replayer->found.arguments, stepper_argument(stepper, i));
}

// How far two values agree, part by part, down to some depth.
static size_t agreement(Value left, Value right, size_t depth) {
  if (left == right)
    return value_weight(left);
  if (!depth || value_kind(left) < KIND_SET || value_kind(left) != value_kind(right))
    return 0;
  const Object *ours = value_object(left), *theirs = value_object(right);
  size_t total = 0;
  for (size_t i = 0; i < ours->count; i++)
    if (!ours->domain)
      total += value_has(theirs, ours->items[i]);
    else if (i < theirs->count)
      total += agreement(ours->items[i], theirs->items[i], depth - 1);
  return total;
}

static size_t likeness(const Replayer *replayer) {
  Stepper *stepper = replayer->sampler->epoch.stepper;
  const Step *like = replayer->like;
  size_t total = 1;
  for (size_t i = 0; i < like->arguments.count; i++)
    total += 16 * agreement(stepper_argument(stepper, i), like->arguments.items[i], 2);
  for (size_t i = 0; i < stepper->width; i++)
    total += agreement(stepper->successor[i], like->after[i], 3);
  return total;
}

static bool consider(Engine *engine, void *context) {
  (void)engine;
  Replayer *replayer = context;
  if (!replayer->like) {
    if (replayer->number--)
      return false;
    note_step(replayer);
    return true;
  }
  size_t own = likeness(replayer);
  if (own > replayer->likeness) {
    replayer->likeness = own;
    note_step(replayer);
  }
  return ++replayer->number == MOST_ALTERNATIVES;
}

static bool extend(Replayer *replayer, Run *run, size_t action, const Step *like, size_t number) {
  replayer->state = run->count ? vec_last(run).after : replayer->initial;
  replayer->like = like;
  replayer->number = number;
  replayer->likeness = 0;
  replayer->found.after = NULL;
  sampler_expand(replayer->sampler, replayer->state, action, consider, replayer);
  if (!replayer->found.after || !sampler_admits(replayer->sampler, replayer->found.after))
    return false;
  vec_push(replayer->arena, run, replayer->found);
  return true;
}

static bool retrace(Replayer *replayer, size_t state, Run *run) {
  const Sampler *sampler = replayer->sampler;
  IndexList chain = {0};
  for (; sampler->lineages.items[state].parent != NO_STATE;
       state = sampler->lineages.items[state].parent)
    vec_push(replayer->arena, &chain, state);
  replayer->initial = sampler_state(sampler, state);
  while (chain.count) {
    const Lineage *lineage = &sampler->lineages.items[chain.items[--chain.count]];
    for (size_t i = 0; i < lineage->turn_count; i++) {
      sampler->epoch.stepper->rotation = lineage->turns[i].rotation;
      if (!extend(replayer, run, lineage->turns[i].action, NULL, lineage->turns[i].successor))
        return false;
    }
  }
  return true;
}

// Steps that can no longer be taken are left out too.
static bool drop_steps(Replayer *replayer, Run *run, size_t first, size_t count) {
  Sampler *sampler = replayer->sampler;
  Run shorter = {0};
  for (size_t i = 0; i < first; i++)
    vec_push(replayer->arena, &shorter, run->items[i]);
  for (size_t i = first + count; i < run->count; i++)
    if (extend(replayer, &shorter, run->items[i].action, &run->items[i], 0) &&
        !sampler_may_hold(sampler, sampler->request.goal, vec_last(&shorter).after)) {
      *run = shorter;
      return true;
    }
  return false;
}

static void shorten(Replayer *replayer, Run *run) {
  Budget *budget = replayer->sampler->work.budget;
  for (size_t before = SIZE_MAX; run->count < before;) {
    before = run->count;
    for (size_t count = run->count / 2; count; count /= 2)
      for (size_t first = 0; first + count < run->count && !budget_spent(budget);)
        if (!drop_steps(replayer, run, first, count))
          first += (count + 1) / 2;
  }
}

static const Trace *trace_of(const Replayer *replayer, const Run *run, Arena *arena) {
  const SamplerRequest *request = &replayer->sampler->request;
  size_t width = replayer->sampler->width;
  Converter converter = value_converter(arena);
  Trace *trace = NEW(arena, Trace);
  trace->instance = request->options.instance;
  vec_append(arena, &trace->variables, &request->system->variables);
  TraceStep first = {.state = value_to_data(&converter, replayer->initial, width)};
  vec_push(arena, &trace->steps, first);
  for (size_t i = 0; i < run->count; i++) {
    const Step *step = &run->items[i];
    TraceStep next = {request->system->actions.items[step->action].name,
                      value_to_data(&converter, step->arguments.items, step->arguments.count),
                      value_to_data(&converter, step->after, width)};
    vec_push(arena, &trace->steps, next);
  }
  return trace;
}

const Trace *sampler_trace(Sampler *sampler, Arena *arena) {
  Replayer replayer = {.sampler = sampler, .arena = arena_new()};
  Run run = {0};
  const Trace *trace = NULL;
  if (retrace(&replayer, sampler->violation, &run)) {
    shorten(&replayer, &run);
    trace = trace_of(&replayer, &run, arena);
  }
  arena_free(replayer.arena);
  return trace;
}
