#include "search/sparse/conclusion.h"

#include "search/sparse/instances.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/world.h"

static DatumList data_of(Converter *converter, const Cti *cti, Blasted **values, size_t count) {
  const Value *decoded = world_decode(cti->arena, cti->world, values, count, cti->model, NULL);
  return decoded ? value_to_data(converter, decoded, count) : (DatumList){0};
}

static const Trace *trace_of(Search *search, const Cti *cti) {
  Arena *arena = search->results;
  Converter converter = value_converter(arena);
  const BlastedStep *step = &cti->world->steps[cti->name.step].step;
  const Action *action = &search->system.actions.items[cti->name.step];
  size_t width = search->system.variables.count;
  Trace *trace = NEW(arena, Trace);
  trace->instance = search->instances.items[cti->world->instance]->instance;
  vec_append(arena, &trace->variables, &search->system.variables);
  TraceStep first = {.state = value_to_data(&converter, cti->before->state, width)};
  TraceStep second = {action->name, data_of(&converter, cti, step->arguments, action->params.count),
                      data_of(&converter, cti, step->next, width)};
  vec_push(arena, &trace->steps, first);
  if (conjecture_at(search, cti->name.conjecture)->expr && second.state.count == width)
    vec_push(arena, &trace->steps, second);
  return trace;
}

static OpenStep open_step(const Search *search, StepName name) {
  const Conjecture *conjecture = conjecture_at(search, name.conjecture);
  bool is_initial = is_initial_step(search, name.step);
  return (OpenStep){
      .condition = conjecture->origin == ORIGIN_DEFINED ? CONDITION_DEFINED
                   : is_initial                         ? CONDITION_INITIAL
                                                        : CONDITION_STEP,
      .action = is_initial ? NULL : &search->request->problem->system->actions.items[name.step],
      .conjunct = conjecture->expr};
}

void conclusion_note_open(Search *search, StepName name, const Cti *cti) {
  if (cti && search->instances.items[cti->world->instance]->weighting)
    return;
  search->open_name = name;
  search->open = open_step(search, name);
  search->open.states = cti ? trace_of(search, cti) : NULL;
}

// What the user wrote comes first, and then the simplest.
static void add_in_order(const Search *search, bool are_closed, IndexList *order) {
  size_t start = order->count;
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (!conjecture->is_needed || !conjecture->expr || conjecture->is_implied ||
        conjecture->is_closed != are_closed)
      continue;
    vec_push(search->work.arena, order, i);
    size_t at = order->count - 1;
    for (; at > start && conjecture_at(search, order->items[at - 1])->cost > conjecture->cost; at--)
      order->items[at] = order->items[at - 1];
    order->items[at] = i;
  }
}

static const IndexList *supports_of(const Search *search, size_t conjecture, const size_t *place) {
  IndexList *supports = NEW_ARRAY(search->results, IndexList, search->step_count);
  for (size_t step = 0; step + 1 < search->step_count; step++) {
    const IndexList *own = &conjecture_at(search, conjecture)->steps[step].supports;
    for (size_t i = 0; i < own->count; i++)
      vec_push(search->results, &supports[step], place[own->items[i]]);
  }
  return supports;
}

static void add_lemmas(const Search *search, Inference *inference) {
  IndexList order = {0};
  add_in_order(search, true, &order);
  inference->proved_count = order.count;
  add_in_order(search, false, &order);
  size_t *place = NEW_ARRAY(search->work.arena, size_t, search->conjectures.count);
  for (size_t i = 0; i < order.count; i++)
    place[order.items[i]] = i;
  for (size_t i = 0; i < order.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, order.items[i]);
    vec_push(search->results, &inference->lemmas,
             (Lemma){conjecture->expr, supports_of(search, order.items[i], place)});
    if (conjecture->source && !string_list_has(&inference->hinted_by, conjecture->source))
      vec_push(search->results, &inference->hinted_by, conjecture->source);
  }
}

static bool is_unsettled(const Search *search, StepName name) {
  return name.conjecture != NO_CONJECTURE && conjecture_at(search, name.conjecture)->is_needed &&
         !preservation_of(search, name)->is_proved;
}

// The step that was last noted, if it is still open; otherwise some other, without states.
static OpenStep what_stayed_open(const Search *search) {
  if (is_unsettled(search, search->open_name))
    return search->open;
  for (int pass = 0; pass < 2; pass++)
    for (size_t i = search->conjectures.count; i-- > 0;)
      for (size_t step = 0; step < search->step_count; step++)
        if (is_unsettled(search, (StepName){i, step}) &&
            (pass || graph_is_open(search, (StepName){i, step})))
          return open_step(search, (StepName){i, step});
  return (OpenStep){0};
}

static bool has_instance(const Inference *inference, const Instance *instance) {
  for (size_t i = 0; i < inference->instances.count; i++)
    if (instances_equal(inference->instances.items[i], instance))
      return true;
  return false;
}

static void add_instances(const Search *search, Inference *inference) {
  inference->action_taken = NEW_ARRAY(search->results, bool, search->step_count);
  for (size_t i = 0; i < search->instances.count; i++) {
    const SampledInstance *sampled = search->instances.items[i];
    for (size_t action = 0; action + 1 < search->step_count && !sampled->weighting; action++)
      inference->action_taken[action] |= sampler_actions_taken(sampled->sampler)[action];
    bool is_searched = false;
    for (size_t k = 0; k < world_count(); k++)
      is_searched |= search->searched >> k & 1U && search->worlds[k]->instance == i;
    if (is_searched && !has_instance(inference, sampled->instance))
      vec_push(search->results, &inference->instances, sampled->instance);
  }
}

Inference conclusion_of(Search *search, InferOutcome outcome) {
  Inference inference = {
      .outcome = outcome, .is_sliced = search->is_sliced, .trace = search->trace};
  if (outcome == INFER_ERROR)
    return inference;
  add_instances(search, &inference);
  if (outcome == INFER_VIOLATED)
    return inference;
  if (outcome == INFER_FINITE && !inference.instances.count)
    inference.outcome = INFER_UNKNOWN;
  graph_update(search);
  add_lemmas(search, &inference);
  if (outcome != INFER_PROVED)
    inference.open = what_stayed_open(search);
  return inference;
}
