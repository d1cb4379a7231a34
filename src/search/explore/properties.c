// Explicit search against several properties: one search for all, and again without a broken one.
#include "search/explore/properties.h"

#include "kernel/model/inspect.h"

// A violation must stay quick to report, and many models are finite only up to it.
enum {
  STATES_BEFORE_RETRY = 20000, // a longer search is not repeated
  STATES_IN_RETRY = 50000,
  DEPTH_IN_RETRY = 200
};

// One search against the properties that are still open.
typedef struct {
  Problem problem;
  ExploreRequest request;
} Round;

static Round *round_new(Arena *arena, const ExploreRequest *request, const PropertyList *properties,
                        const ExploreOutcome *outcomes) {
  Round *round = NEW(arena, Round);
  *round = (Round){*request->problem, *request};
  round->request.problem = &round->problem;
  round->problem.guarantees = round->request.initial = round->request.steps = (FormulaList){0};
  memset(&round->request.asserts, 0, sizeof round->request.asserts);
  for (size_t i = 0; i < properties->count; i++) {
    const Property *property = &properties->items[i];
    if (outcomes[i] == EXPLORE_VIOLATED)
      continue;
    if (property->kind == PROPERTY_ASSERTION) {
      vec_push(arena, &round->request.asserts, property->span);
      continue;
    }
    vec_append(arena, &round->problem.guarantees, &property->always);
    vec_append(arena, &round->request.initial, &property->initial);
    vec_append(arena, &round->request.steps, &property->steps);
  }
  return round;
}

static bool has_formula(const FormulaList *formulas, const Formula *formula) {
  for (size_t i = 0; i < formulas->count; i++)
    if (formulas->items[i].expr == formula->expr)
      return true;
  return false;
}

static bool is_broken_by(const Property *property, const Exploration *found) {
  if (!found->broken)
    return property->kind == PROPERTY_ASSERTION &&
           property->span.source == found->failed_assert.source &&
           property->span.offset == found->failed_assert.offset;
  return has_formula(&property->always, found->broken) ||
         has_formula(&property->initial, found->broken) ||
         has_formula(&property->steps, found->broken);
}

// Returns the first property that the search broke, or NULL.
static const Property *record(const PropertyList *properties, const Exploration *found,
                              ExploreOutcome *outcomes) {
  const Property *broken = NULL;
  for (size_t i = properties->count; i-- > 0;) {
    if (outcomes[i] == EXPLORE_VIOLATED)
      continue;
    if (found->outcome == EXPLORE_COMPLETE)
      outcomes[i] = EXPLORE_COMPLETE;
    if (found->outcome == EXPLORE_VIOLATED && is_broken_by(&properties->items[i], found)) {
      outcomes[i] = EXPLORE_VIOLATED;
      broken = &properties->items[i];
    }
  }
  return broken;
}

static const Expr *false_conjunct(const Work *work, const Model *model,
                                  const ExploreRequest *request, const PropertyExploration *found) {
  const Formula *formula = found->first.broken;
  const Trace *trace = found->first.trace;
  if (!formula || has_formula(&found->broken->steps, formula))
    return formula ? formula->expr : NULL;
  return evaluate_false_conjunct(evaluator_new(work, model, &request->eval), formula->expr,
                                 &trace->variables, &vec_last(&trace->steps).state);
}

static bool has_open(const PropertyList *properties, const ExploreOutcome *outcomes) {
  for (size_t i = 0; i < properties->count; i++)
    if (outcomes[i] == EXPLORE_STOPPED)
      return true;
  return false;
}

// An error in these searches only leaves properties open.
static void settle_others(const Work *work, const Model *model, const ExploreRequest *request,
                          const PropertyList *properties, ExploreOutcome *outcomes) {
  Model without_deadlock = *model;
  without_deadlock.check_deadlock = false;
  for (bool goes_on = true; goes_on && has_open(properties, outcomes);) {
    Work quiet = work_fork(work);
    quiet.progress = NULL;
    ExploreRequest *retry = &round_new(quiet.arena, request, properties, outcomes)->request;
    retry->max_states = STATES_IN_RETRY;
    retry->max_depth = DEPTH_IN_RETRY;
    Exploration found = explore(&quiet, &without_deadlock, retry);
    goes_on = record(properties, &found, outcomes) && found.distinct_states <= STATES_BEFORE_RETRY;
    arena_free(quiet.arena);
  }
}

static void warn_of_draws(const Work *work, const Model *model) {
  const Expr *behaviour = expr_binary(work->arena, EXPR_AND, model->init, model->next),
             *draw = NULL;
  for (ExprKind kind = EXPR_RANDOM_ELEMENT; !draw && kind <= EXPR_RANDOM_SUBSETS; kind++)
    draw = expr_find_kind(behaviour, kind);
  if (draw)
    report_warning(
        work->diagnostics, draw->span,
        "the search used one draw for each set, fixed by --seed; TLC draws again at each "
        "use, even of a LET name, and may reach other states. `prove` covers every draw");
}

PropertyExploration explore_properties(const Work *work, const Model *model,
                                       const ExploreRequest *request,
                                       const PropertyList *properties) {
  PropertyExploration found = {.outcomes =
                                   NEW_ARRAY(work->arena, ExploreOutcome, properties->count)};
  for (size_t i = 0; i < properties->count; i++)
    found.outcomes[i] = EXPLORE_STOPPED;
  found.first =
      explore(work, model, &round_new(work->arena, request, properties, found.outcomes)->request);
  found.broken = record(properties, &found.first, found.outcomes);
  if (found.first.outcome == EXPLORE_COMPLETE && request->as_configured && model->next)
    warn_of_draws(work, model);
  if (!found.broken)
    return found;
  found.message = found.first.assert_message;
  found.conjunct = false_conjunct(work, model, request, &found);
  if (found.first.distinct_states <= STATES_BEFORE_RETRY)
    settle_others(work, model, request, properties, found.outcomes);
  return found;
}
