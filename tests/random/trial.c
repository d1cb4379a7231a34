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

static bool is_open(const char *module) {
  return strstr(module, "CHOOSE") || strstr(module, "RandomElement") ||
         occurrences(module, "CASE") > occurrences(module, "OTHER");
}

// A circuit takes the members of a set in an order of its own, and holds only a few naturals.
static bool suits_circuit(const char *module) {
  return !strstr(module, "FoldSet") && !strstr(module, "SetToSeq") && !strstr(module, "\\in Nat]");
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
                 .is_open = is_open(spec->module),
                 .suits_circuit = suits_circuit(spec->module),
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
