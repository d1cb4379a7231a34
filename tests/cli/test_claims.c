// Whatever an open run claims must stand when it is fed back to `check` and to `explore`.
#include "emit/site.h"

#include <jansson.h>
#include <string.h>

#include "app/driver/claims.h"
#include "app/driver/contracts.h"
#include "app/driver/focus.h"
#include "search/check/advisors.h"

#define CASES PROJECT_DIR "/tests/cases/"

static const char *conjunction_of(Arena *arena, const json_t *lemmas, size_t count) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < count; i++)
    text_printf(&text, "%s(%s)", i ? " /\\ " : "", json_string_value(json_array_get(lemmas, i)));
  return text_string(&text);
}

static ViaductVerdict verdict_on(Arena *arena, ViaductCommand command, const char *spec,
                                 const char *invariant, const json_t *instance) {
  ViaductJob *job = viaduct_new(command, spec);
  viaduct_set(job, "inv", invariant);
  viaduct_set(job, "timeout", instance ? "1" : "60");
  if (command == VIADUCT_CHECK)
    viaduct_set(job, "with", invariant);
  const char *name;
  json_t *value;
  json_object_foreach((json_t *)instance, name, value) {
    viaduct_set(job, "const", arena_printf(arena, "%s=%s", name, json_string_value(value)));
    if (command == VIADUCT_CHECK)
      viaduct_set(job, "pin", name);
  }
  ViaductVerdict verdict = viaduct_run(job);
  if (verdict == VIADUCT_ERROR)
    fail_msg("%s: %s", spec, viaduct_messages(job));
  viaduct_free(job);
  return verdict;
}

// Returns the number of claims.
static size_t feed_back(Arena *arena, const char *spec, const json_t *json) {
  const json_t *system = json_array_get(json_object_get(json, "components"), 0);
  const json_t *lemmas = json_object_get(system, "lemmas");
  const json_t *instances = json_object_get(json, "finite_instances");
  size_t inductive = (size_t)json_integer_value(json_object_get(system, "inductive_lemmas"));
  if (inductive) {
    ViaductVerdict verdict =
        verdict_on(arena, VIADUCT_CHECK, spec, conjunction_of(arena, lemmas, inductive), NULL);
    assert_true(verdict == VIADUCT_PROVED || verdict == VIADUCT_FINITE);
  }
  const char *all = conjunction_of(arena, lemmas, json_array_size(lemmas));
  for (size_t i = 0; i < json_array_size(instances); i++) {
    const json_t *instance = json_array_get(instances, i);
    assert_int_not_equal(verdict_on(arena, VIADUCT_CHECK, spec, all, instance),
                         VIADUCT_NOT_INDUCTIVE);
    assert_int_not_equal(verdict_on(arena, VIADUCT_EXPLORE, spec, all, instance), VIADUCT_VIOLATED);
  }
  return (inductive > 0) + json_array_size(instances);
}

static void every_claim_of_an_open_run_stands(void **state) {
  Site *site = *state;
  scratch_write(site->arena, site->path, "Ring.cfg",
                "INIT Init NEXT Next INVARIANT Home CONSTANT To <- Swap");
  const char *const specs[] = {
      CASES "realistic/Lease.tla",
      CASES "realistic/GCounter.tla",
      CASES "realistic/ChairBag.tla",
      CASES "realistic/Crates.tla",
      CASES "faults/WideCounter.tla",
      CASES "traps/ChooseAny.tla",
      scratch_write(site->arena, site->path, "Ring.tla",
                    "---- MODULE Ring ----\nEXTENDS Naturals\nCONSTANT To\nVARIABLE at\n"
                    "Swap == <<2, 1, 3>>\nInit == at = 1\nNext == at' = To[at]\n"
                    "Home == at # 3\n====\n")};
  size_t claims = 0;
  for (size_t i = 0; i < COUNT_OF(specs); i++) {
    ViaductJob *job = viaduct_new(VIADUCT_PROVE, specs[i]);
    viaduct_set(job, "global", NULL);
    viaduct_set(job, "tune", "effort=0.3");
    viaduct_set(job, "tune", "advice-seconds=0");
    viaduct_run(job);
    json_t *json = json_loads(viaduct_json(job), 0, NULL);
    claims += feed_back(site->arena, specs[i], json);
    json_decref(json);
    viaduct_free(job);
  }
  assert_true(claims > 0);
}

// A global result as a careless search might leave it: all of these lemmas are said to hold.
static Result claimed(const Work *work, const char *spec, const char *lemmas,
                      ViaductVerdict verdict) {
  Result result = {.verdict = verdict,
                   .model = model_load(work, &(ModelRequest){.spec_path = spec})};
  assert_non_null(result.model);
  result.composition =
      compose(work, &(ComposeRequest){result.model, .properties = result.model->invariants});
  const Expr *invariant = expression_parse(work, result.model, NULL, "lemmas", lemmas);
  ExprList uses = composition_uses(work->arena, result.composition);
  result.scope = scope_generalise(work, result.model, &uses, &(StringList){0});
  result.typing =
      typing_infer(work, result.scope, result.model->system, &(ExprList){&invariant, 1, 1});
  ContractResult entry = {result.composition->contracts.items, verdict,
                          .lemmas = contracts_lemmas_of(work->arena, invariant)};
  entry.proved_count = entry.lemmas.count;
  vec_push(work->arena, &result.contracts, entry);
  vec_push(work->arena, &result.finite_instances, result.scope->configured);
  return result;
}

static Work work_in(const Site *site) {
  return work_attempt(&(Work){site->arena, .jobs = 1, .advisors = &SEARCH_ADVISORS});
}

static void lemmas_that_are_not_inductive_are_not_called_so(void **state) {
  Work work = work_in(*state);
  Result result =
      claimed(&work, CASES "faults/Quota.tla",
              "used # 7 /\\ used >= 0 /\\ Inv /\\ (open => used < 50)", VIADUCT_UNKNOWN);
  claims_confirm_lemmas(&work, &result);
  const ContractResult *entry = result.contracts.items;
  assert_int_equal(entry->proved_count, 3);
  assert_int_equal(entry->lemmas.items[3].expr->kind, EXPR_NE);
}

static void finite_needs_lemmas_that_hold_past_the_bounds(void **state) {
  Work work = work_in(*state);
  Result result = claimed(&work, CASES "faults/WideCounter.tla", "Inv", VIADUCT_FINITE);
  claims_confirm_finite(&work, &result);
  assert_int_equal(result.verdict, VIADUCT_UNKNOWN);
  const char *spec = CASES "faults/Unlisted.tla";
  result = claimed(&work, spec, "x = 1 /\\ N = 3", VIADUCT_FINITE);
  claims_confirm_finite(&work, &result);
  assert_int_equal(result.verdict, VIADUCT_FINITE);
  result = claimed(&work, spec, "x = 1 /\\ N = 3 /\\ y = 0", VIADUCT_FINITE);
  claims_confirm_finite(&work, &result);
  assert_int_equal(result.verdict, VIADUCT_UNKNOWN);
}

static void a_counterexample_keeps_only_what_matters(void **state) {
  Site *site = *state;
  Work work = work_in(site);
  Arena *arena = work.arena;
  scratch_write(arena, site->path, "M.cfg", "INIT Init NEXT Next INVARIANT Safe");
  const char *spec =
      scratch_write(arena, site->path, "M.tla",
                    "---- MODULE M ----\nEXTENDS Naturals\nVARIABLES msgs, got, idle\n"
                    "Init == msgs = {1} /\\ got = 0 /\\ idle = 0\n"
                    "Take(m) == got' = m /\\ idle' = idle /\\ UNCHANGED msgs\n"
                    "Next == \\E m \\in msgs : Take(m)\nSafe == got # 2\n====\n");
  Result result = claimed(&work, spec, "Safe", VIADUCT_UNKNOWN);
  const Datum *numbers[] = {datum_integer(arena, 1), datum_integer(arena, 2),
                            datum_integer(arena, 3)};
  const Datum *before[] = {datum_set(arena, numbers, 3), numbers[0], numbers[0]};
  const Datum *after[] = {before[0], numbers[1], numbers[0]};
  TraceStep steps[] = {{.state = {before, 3, 3}}, {"Take", {&numbers[1], 1, 1}, {after, 3, 3}}};
  const System *system = result.model->system;
  result.trace = &(Trace){result.scope->configured, system->variables, {steps, 2, 2}};
  result.open = &(OpenStep){0, CONDITION_STEP, system->actions.items,
                            result.contracts.items[0].lemmas.items[0].expr, result.trace};
  focus_counterexample(&work, &result);
  assert_string_equal(datum_text(arena, result.trace->steps.items[0].state.items[0]), "{2}");
  assert_int_equal(result.read_variables.count, 2);
  assert_false(variable_list_has(&result.read_variables, system->variables.items[2]));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(every_claim_of_an_open_run_stands),
      SITE_TEST(lemmas_that_are_not_inductive_are_not_called_so),
      SITE_TEST(finite_needs_lemmas_that_hold_past_the_bounds),
      SITE_TEST(a_counterexample_keeps_only_what_matters),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
