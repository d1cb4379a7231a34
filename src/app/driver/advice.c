#include "app/driver/advice.h"

#include <math.h>

#include "base/parameters.h"

double advice_deadline(const Run *run) {
  double now = clock_seconds(), limit = budget_deadline(run->work.budget);
  double seconds = TUNED(&run->work, ADVICE_SECONDS);
  if (allowance_is_spent(run->allowance))
    return now;
  if (limit > 0)
    seconds = fmin(fmin(seconds, run->options->timeout / 4), 0.8 * (limit - now));
  return now + seconds;
}

typedef struct {
  Run *run;
  Way *way;
  double deadline;
  double seconds; // that the last proof took
} Adviser;

static bool proves_pinned(Adviser *adviser, const StringList *pins, double share) {
  Arena *arena = adviser->run->work.arena;
  double now = clock_seconds(), seconds = share * (adviser->deadline - now);
  if (!pins->count || seconds <= 0 || budget_spent(adviser->run->work.budget))
    return false;
  Options *options = arena_copy(arena, adviser->run->options, sizeof *options);
  options->pins = (StringList){0};
  vec_append(arena, &options->pins, &adviser->run->options->pins);
  vec_append(arena, &options->pins, pins);
  Run pinned = *adviser->run;
  pinned.options = options;
  const Result *result = attempt_aside(&pinned, adviser->way, seconds, now + seconds);
  if (result->verdict == VIADUCT_PROVED)
    adviser->seconds = result->seconds;
  return result->verdict == VIADUCT_PROVED;
}

static void drop_needless_pins(Adviser *adviser, StringList *pins) {
  for (size_t i = pins->count; i-- > 0;) {
    StringList fewer = {0};
    for (size_t k = 0; k < pins->count; k++)
      if (k != i)
        vec_push(adviser->run->work.arena, &fewer, pins->items[k]);
    if (proves_pinned(adviser, &fewer, 1 / (double)(i + 1)))
      *pins = fewer;
  }
}

static StringList numbers_of(Arena *arena, const Result *result) {
  StringList names = {0};
  for (size_t i = 0; i < result->scope->parameters.count; i++) {
    const Parameter *parameter = &result->scope->parameters.items[i];
    if (parameter->kind == PARAMETER_INTEGER || parameter->kind == PARAMETER_INTEGER_SET)
      vec_push(arena, &names, parameter->constant->name);
  }
  return names;
}

// Numbers first, since pinning them leaves the sets general.
static void advise_pins(Run *run, Way *way) {
  Arena *arena = run->work.arena;
  Adviser adviser = {run, way, .deadline = advice_deadline(run)};
  StringList pins = numbers_of(arena, run->result);
  bool has_others = run->result->general.count > pins.count;
  work_progress(&run->work, "trying whether --pin would help");
  if (!proves_pinned(&adviser, &pins, has_others ? 0.6 : 1)) {
    pins = run->result->general;
    if (!has_others || !proves_pinned(&adviser, &pins, 1))
      return;
  }
  drop_needless_pins(&adviser, &pins);
  Text options = {.arena = arena};
  text_add_joined(&options, &pins, " --pin ");
  run_note(
      run,
      "With `--pin %s` this is proved in %.1f s; a pinned constant keeps its configured value.",
      text_string(&options), fmax(adviser.seconds, 0.1));
}

static void advise_lemma(Run *run) {
  const Result *result = run->result;
  if (result->contracts.count && result->contracts.items[0].contract->declaration &&
      !result->is_plan_inferred)
    run_note(run,
             "If that state cannot be reached, say why in a lemma, and add it to the BY of %s.",
             result->composition->contracts.items[result->open->contract].problem.name);
  else if (run->options->out && !run->options->with)
    run_note(run,
             "If that state cannot be reached, say why in a lemma: %s/%s_Open.tla has the "
             "proof so far, and a place for it.",
             run->options->out, run->model->name);
  else
    run_note(run, "If that state cannot be reached, say why in a lemma, and give it with --with.%s",
             run->options->out ? "" : " With --out, the work so far is kept for the next run.");
}

void advise(Run *run, Way *way) {
  const Result *result = run->result;
  if (!result->scope || (result->certificate && result->certificate->seal))
    return;
  if (!run->options->contract)
    advise_pins(run, way);
  if (result->open && result->trace)
    advise_lemma(run);
}
