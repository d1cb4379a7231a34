// The result of a search: its lemmas in order, their supports, and the step that stayed open.
#include "search/dense/conclusion.h"

#define GRACE_SECONDS 0.3

// Which needed conjectures are inductive together: all of them, less those with an open step, less
// those that rest on these.
static bool *inductive_part(const DenseSearch *search) {
  size_t count = search->conjectures.count;
  bool *is_in = NEW_ARRAY(search->arena, bool, count);
  for (size_t i = 0; i < count; i++)
    is_in[i] = conjecture_at(search, i)->is_needed;
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < count; i++)
      for (size_t step = 0; step < search->step_count && is_in[i]; step++) {
        const Preservation *preservation = &conjecture_at(search, i)->steps[step];
        is_in[i] = preservation->is_proved ||
                   (preservation->passed & search->searched & ~search->undecided &&
                    !(search->searched & ~preservation->passed));
        for (size_t k = 0; k < preservation->supports.count; k++)
          is_in[i] &= is_in[preservation->supports.items[k]];
        changed |= !is_in[i];
      }
  }
  return is_in;
}

// Appends the needed conjectures on one side: what the user wrote first, and then simplest first.
static void add_in_order(const DenseSearch *search, const bool *is_in, bool side,
                         IndexList *order) {
  size_t start = order->count;
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    if (!conjecture->is_needed || !conjecture_is_formula(conjecture) || is_in[i] != side)
      continue;
    vec_push(search->arena, order, i);
    size_t at = order->count - 1;
    for (; at > start &&
           conjecture_at(search, order->items[at - 1])->clause.cost > conjecture->clause.cost;
         at--)
      order->items[at] = order->items[at - 1];
    order->items[at] = i;
  }
}

static const IndexList *supports_of(const DenseSearch *search, size_t conjecture,
                                    const size_t *place) {
  Arena *arena = search->work->arena;
  IndexList *supports = NEW_ARRAY(arena, IndexList, search->step_count);
  for (size_t step = 0; step + 1 < search->step_count; step++) {
    const IndexList *own = &conjecture_at(search, conjecture)->steps[step].supports;
    for (size_t i = 0; i < own->count; i++)
      vec_push(arena, &supports[step], place[own->items[i]]);
  }
  return supports;
}

static void add_lemmas(const DenseSearch *search, Inference *inference) {
  const bool *is_in = inductive_part(search);
  IndexList order = {0};
  add_in_order(search, is_in, true, &order);
  inference->proved_count = order.count;
  add_in_order(search, is_in, false, &order);
  size_t *place = NEW_ARRAY(search->arena, size_t, search->conjectures.count);
  for (size_t i = 0; i < order.count; i++)
    place[order.items[i]] = i;
  for (size_t i = 0; i < order.count; i++)
    vec_push(search->work->arena, &inference->lemmas,
             (Lemma){conjecture_formula(search, order.items[i]),
                     supports_of(search, order.items[i], place)});
}

// Tracing takes a few calls of a solver, which must be allowed even when the budget is spent.
static const Trace *trace_of(const DenseSearch *search, const Cti *cti) {
  if (!cti->world)
    return NULL;
  Path path = {0};
  if (cti->before)
    vec_push(search->arena, &path, (PathStep){.state = cti->before});
  if (conjecture_is_formula(conjecture_at(search, cti->conjecture)))
    vec_push(search->arena, &path, (PathStep){cti->step, cti->after});
  Budget grace = {.deadline = clock_seconds() + GRACE_SECONDS};
  Machine *machine = cti->world->machine;
  machine->budget = &grace;
  const Trace *trace = path.count ? path_trace(search->work->arena, machine, &path) : NULL;
  machine->budget = search->work->budget;
  return trace;
}

static bool is_open(const DenseSearch *search, size_t index, size_t step, WorldSet worlds) {
  const Conjecture *conjecture = conjecture_at(search, index);
  const Preservation *preservation = &conjecture->steps[step];
  return conjecture->is_needed && !preservation->is_proved &&
         (!worlds || worlds & ~preservation->passed);
}

// The latest CTI if its step is still open; otherwise some open step, without states.
static Cti what_stayed_open(const DenseSearch *search) {
  Cti last = search->last;
  if (last.conjecture != SIZE_MAX &&
      is_open(search, last.conjecture, last.step, last.world ? world_bit(last.world) : 0))
    return last;
  for (int pass = 0; pass < 2; pass++)
    for (size_t i = search->conjectures.count; i-- > 0;)
      for (size_t step = 0; step < search->step_count; step++)
        if (is_open(search, i, step, pass ? 0 : search->searched))
          return (Cti){.conjecture = i, .step = step};
  return (Cti){.conjecture = SIZE_MAX};
}

static OpenStep open_step(const DenseSearch *search) {
  Cti last = what_stayed_open(search);
  if (last.conjecture == SIZE_MAX)
    return (OpenStep){0};
  bool is_initial = step_is_initial(search, last.step);
  OpenStep open = {.condition = is_initial ? CONDITION_INITIAL : CONDITION_STEP,
                   .action = is_initial ? NULL : &search->logic->system->actions.items[last.step],
                   .conjunct = conjecture_formula(search, last.conjecture),
                   .states = trace_of(search, &last)};
  if (conjecture_at(search, last.conjecture)->origin == ORIGIN_DEFINED)
    open.condition = CONDITION_DEFINED;
  return open;
}

static void add_worlds(const DenseSearch *search, Inference *inference) {
  Arena *arena = search->work->arena;
  inference->action_taken = NEW_ARRAY(arena, bool, search->step_count);
  for (size_t i = 0; i < search->worlds.count; i++) {
    const World *world = search->worlds.items[i];
    const bool *taken = walker_actions_taken(world->reached.walker);
    for (size_t action = 0; action + 1 < search->step_count; action++)
      inference->action_taken[action] |= taken[action];
    if (search->searched & ~search->undecided & world_bit(world))
      vec_push(arena, &inference->instances, world->instance);
  }
}

Inference search_conclusion(DenseSearch *search) {
  Inference inference = {.outcome = search->outcome, .trace = search->trace};
  if (search->outcome == INFER_ERROR)
    return inference;
  add_worlds(search, &inference);
  if (search->outcome == INFER_VIOLATED)
    return inference;
  if (search->outcome == INFER_FINITE && inference.instances.count == 0)
    inference.outcome = INFER_UNKNOWN;
  add_lemmas(search, &inference);
  if (search->outcome != INFER_PROVED)
    inference.open = open_step(search);
  return inference;
}

void search_keep_fallback(DenseSearch *search, InferOutcome outcome) {
  search->outcome = outcome;
  Inference inference = search_conclusion(search);
  if (inference.outcome == outcome && inference.proved_count == inference.lemmas.count)
    search->fallback = arena_copy(search->arena, &inference, sizeof inference);
  search->outcome = INFER_UNKNOWN;
  search->is_over = false;
}
