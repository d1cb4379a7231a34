#include "random/trial.h"

#include <stdio.h>

#include "search/check/advisors.h"
#include "support/testing.h"

void trial_fail(const Trial *trial, const char *fault, const char *detail) {
  Finding *finding = trial->finding;
  if (finding->fault[0])
    return;
  snprintf(finding->fault, sizeof finding->fault, "%s", fault);
  snprintf(finding->detail, sizeof finding->detail, "%s", detail);
}

// Every constant counts as used, since states are written with them.
static bool prepare(Trial *trial) {
  const Work *work = &trial->work;
  trial->model = model_load(work, &(ModelRequest){.spec_path = trial->spec_path});
  trial->total = model_load(work, &(ModelRequest){.spec_path = trial->spec_path,
                                                  .config_path = trial->total_config_path});
  if (!trial->model || !trial->total)
    return false;
  ComposeRequest request = {trial->model, .properties = trial->model->invariants};
  const Composition *composition = compose(work, &request);
  if (!composition)
    return false;
  ExprList uses = composition_uses(work->arena, composition);
  for (size_t i = 0; i < trial->model->constants.count; i++)
    vec_push(work->arena, &uses, expr_constant(work->arena, trial->model->constants.items[i]));
  trial->scope = scope_generalise(work, trial->model, &uses, &(StringList){0});
  ExprList formulas = composition_formulas(work->arena, composition);
  if (trial->scope)
    trial->typing = (trial->is_sliced ? typing_infer_sliced : typing_infer)(
        work, trial->scope, trial->model->system, &formulas);
  return trial->typing != NULL;
}

static size_t occurrences(const char *text, const char *word) {
  size_t count = 0;
  for (; (text = strstr(text, word)); text++)
    count++;
  return count;
}

Finding trial_run(const RandomSpec *spec, const char *folder, bool is_thorough) {
  Arena *arena = arena_new();
  Diagnostics diagnostics = {.arena = arena};
  Finding finding = {.tallies[TALLY_SPECS] = 1};
  scratch_write(arena, folder, "Random.cfg", spec->config);
  Trial trial = {.work = {arena, &diagnostics, .jobs = 1, .advisors = &SEARCH_ADVISORS},
                 .spec_path = scratch_write(arena, folder, "Random.tla", spec->module),
                 .total_config_path =
                     scratch_write(arena, folder, "Total.cfg",
                                   arena_printf(arena, "%sCONSTANT At <- AtOrOne\n", spec->config)),
                 .is_open = occurrences(spec->module, "CHOOSE") +
                                occurrences(spec->module, "RandomElement") +
                                occurrences(spec->module, "CASE") >
                            occurrences(spec->module, "OTHER"),
                 .is_sliced = strlen(spec->module) % 4 == 0,
                 .finding = &finding};
  if (prepare(&trial))
    trial_compare_steps(&trial);
  if (!diagnostics.errors.count)
    trial_attempt_proofs(&trial, is_thorough);
  else if (diagnostics.errors.items[0].fault != FAULT_UNSUPPORTED)
    trial_fail(&trial, "a valid spec is refused", diagnostics.errors.items[0].message);
  else
    finding.tallies[TALLY_UNSUPPORTED]++;
  arena_free(arena);
  return finding;
}
