// Next as named actions against Next as written, and each Assert against its invariant.
#include "random/trial.h"

static const Datum *as_tuple(Arena *arena, const DatumList *state) {
  return datum_tuple(arena, state->items, state->count);
}

static const Datum *states_of(Arena *arena, const StepList *steps) {
  DatumList states = {0};
  for (size_t i = 0; i < steps->count; i++)
    vec_push(arena, &states, as_tuple(arena, &steps->items[i].state));
  return datum_set(arena, states.items, states.count);
}

static bool reach_same_states(Arena *arena, const StepList *left, const StepList *right) {
  return datum_compare(states_of(arena, left), states_of(arena, right)) == 0;
}

static bool may_break(const Trial *trial, Evaluator *evaluator, const Property *property,
                      const DatumList *state) {
  for (size_t i = 0; i < property->always.count; i++) {
    const Datum *holds = evaluate_in_state(evaluator, property->always.items[i].expr,
                                           &trial->model->system->variables, state);
    trial->finding->tallies[TALLY_ASSERTS] += holds && !holds->number;
    if (!holds || !holds->number)
      return true;
  }
  return property->is_unstated;
}

static bool may_break_an_assertion(const Trial *trial, Evaluator *evaluator,
                                   const DatumList *state) {
  const PropertyList *properties = &trial->model->properties;
  for (size_t i = 0; i < properties->count; i++)
    if (properties->items[i].kind == PROPERTY_ASSERTION &&
        may_break(trial, evaluator, &properties->items[i], state))
      return true;
  return false;
}

// An action ends at a read past the window, and all of Next is one action. So a difference counts
// only if it is also there without a window.
static bool differs_without_window(const Trial *trial, const DatumList *state) {
  Work quiet = work_fork(&trial->work);
  Evaluator *evaluator = evaluator_new(&quiet, trial->model, NULL);
  StepList named = {0}, written = {0};
  bool differs = evaluate_steps(evaluator, trial->model->system, state, &named) &&
                 evaluate_steps(evaluator, trial->as_written, state, &written) &&
                 !reach_same_states(quiet.arena, &named, &written);
  arena_free(quiet.arena);
  return differs;
}

void trial_compare_actions(const Trial *trial, Evaluator *evaluator, const DatumList *state,
                           const StepList *steps, const char *failure) {
  Arena *arena = trial->work.arena;
  const char *place = datum_text(arena, as_tuple(arena, state));
  StepList written = {0};
  if (!steps && strstr(failure, "Assert fails") && !may_break_an_assertion(trial, evaluator, state))
    trial_fail(trial, "UNSOUND: an Assert fails, and its invariant holds", place);
  if (steps && evaluate_steps(evaluator, trial->as_written, state, &written) &&
      !reach_same_states(arena, steps, &written) && differs_without_window(trial, state))
    trial_fail(trial, "UNSOUND: the actions are not Next", place);
}
