#include "random/trial.h"

#include <stdio.h>

#include "random/grammar.h"
#include "search/check/advisors.h"
#include "support/testing.h"

void trial_fail(const Trial *trial, const char *fault, const char *detail) {
  Finding *finding = trial->finding;
  if (finding->fault[0])
    return;
  snprintf(finding->fault, sizeof finding->fault, "%s", fault);
  snprintf(finding->detail, sizeof finding->detail, "%s", detail);
}

static bool load_planned(Trial *trial, const PlannedSpec *planned, const char *folder) {
  const Work *work = &trial->work;
  ComposeRequest *proved = &trial->proved;
  scratch_write(work->arena, folder, "Planned.cfg", planned->config);
  trial->spec_path = scratch_write(work->arena, folder, "Planned.tla", planned->module);
  trial->plan_path = scratch_write(work->arena, folder, "Planned.plan", planned->plan);
  *proved =
      (ComposeRequest){.model = model_load(work, &(ModelRequest){.spec_path = trial->spec_path})};
  proved->plan = proved->model ? plan_load(work, proved->model, trial->plan_path) : NULL;
  for (size_t i = 0; proved->plan && i < CANDIDATE_COUNT; i++) {
    const char *name = trial->model->invariants.items[i].name;
    vec_push(work->arena, &proved->properties,
             (Formula){name, expression_parse(work, proved->model, proved->plan, "test", name)});
  }
  return !work->diagnostics->errors.count;
}

static bool load(Trial *trial, const RandomSpec *spec, const char *folder) {
  const Work *work = &trial->work;
  Arena *arena = work->arena;
  scratch_write(arena, folder, "Random.cfg", spec->config);
  ModelRequest request = {.spec_path = scratch_write(arena, folder, "Random.tla", spec->module)};
  const Model *model = trial->total = trial->model = model_load(work, &request);
  if (model && strstr(spec->module + strlen(RANDOM_PRELUDE), "At(")) {
    request.config_path =
        scratch_write(arena, folder, "Total.cfg",
                      arena_printf(arena, "%sCONSTANT At <- AtOrOne\n", spec->config));
    trial->total = model_load(work, &request);
  }
  if (!trial->total)
    return false;
  System *written = NEW(arena, System);
  *written = (System){model->name, model->system->variables, .init = model->init};
  vec_push(arena, &written->actions, (Action){"Next", .body = model->next});
  trial->as_written = written;
  trial->spec_path = request.spec_path;
  trial->proved = (ComposeRequest){model, .properties = model->invariants};
  return !spec->planned.plan || load_planned(trial, &spec->planned, folder);
}

// Every constant counts as used, since states are written with them.
static const Typing *typed(Trial *trial, const Composition *composition) {
  const Work *work = &trial->work;
  const Model *model = trial->proved.model;
  ExprList uses = composition_uses(work->arena, composition);
  ExprList formulas = composition_formulas(work->arena, composition);
  for (size_t i = 0; i < model->constants.count; i++)
    vec_push(work->arena, &uses, expr_constant(work->arena, model->constants.items[i]));
  if (trial_step_property(model))
    vec_push(work->arena, &formulas, trial_step_property(model)->expr);
  trial->scope = scope_generalise(work, model, &uses, &(StringList){0});
  if (!trial->scope)
    return NULL;
  return (trial->is_sliced ? typing_infer_sliced : typing_infer)(work, trial->scope, trial->system,
                                                                 &formulas);
}

static bool lower(Trial *trial) {
  const Composition *composition = compose(&trial->work, &trial->proved);
  if (!composition)
    return false;
  trial->system = composition->whole.system;
  const Typing *typing = typed(trial, composition);
  LogicSystem *logic = typing ? lower_system(&trial->work, typing, trial->system) : NULL;
  if (!logic)
    return false;
  trial->induction = induction_new(&trial->work, logic);
  for (size_t i = 0; i < CANDIDATE_COUNT; i++)
    if (!induction_add(trial->induction, trial->proved.properties.items[i].expr))
      return false;
  return true;
}

const Formula *trial_step_property(const Model *model) {
  for (size_t i = 0; i < model->properties.count; i++)
    if (model->properties.items[i].steps.count)
      return model->properties.items[i].steps.items;
  return NULL;
}

static size_t occurrences(const char *text, const char *word) {
  size_t count = 0;
  for (; (text = strstr(text, word)); text++)
    count++;
  return count;
}

static bool is_open(const char *module) {
  return strstr(module, "CHOOSE") || strstr(module, "RandomElement") ||
         strstr(module, "RandomSubset") ||
         occurrences(module, "CASE") > occurrences(module, "OTHER");
}

Finding trial_run(const RandomSpec *spec, const char *folder, bool is_thorough) {
  Arena *arena = arena_new();
  Diagnostics diagnostics = {.arena = arena};
  Finding finding = {.tallies[TALLY_SPECS] = 1};
  Trial trial = {.work = {arena, &diagnostics, .jobs = 1, .advisors = &SEARCH_ADVISORS},
                 .is_open = is_open(spec->module),
                 .suits_circuit = text_suits_circuit(spec->module),
                 .is_sliced = strlen(spec->module) % 4 == 0,
                 .finding = &finding};
  if (load(&trial, spec, folder) && lower(&trial)) {
    finding.tallies[TALLY_FLUENTS] += trial.plan_path != NULL;
    trial_attempt_proofs(&trial, is_thorough);
    trial_compare_steps(&trial);
  } else if (diagnostics.errors.items[0].fault != FAULT_UNSUPPORTED) {
    trial_fail(&trial, "a valid spec is refused", diagnostics.errors.items[0].message);
  } else {
    finding.tallies[TALLY_UNSUPPORTED]++;
  }
  arena_free(arena);
  return finding;
}
