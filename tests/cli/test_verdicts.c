// Whole runs through the public interface: each verdict, and mutants that must lose their proof.
#include "support/testing.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "viaduct.h"

#define CASES PROJECT_DIR "/tests/cases/"

typedef struct {
  ViaductCommand command;
  const char *spec, *option, *value;
  ViaductVerdict verdict;
  int exit_code;
  const char *shown; // somewhere in the text or the messages
} Case;

static ViaductJob *run(ViaductCommand command, const char *spec, const char *option,
                       const char *value) {
  ViaductJob *job = viaduct_new(command, spec);
  if (option)
    viaduct_set(job, option, value);
  viaduct_run(job);
  return job;
}

static void each_verdict_has_its_code_text_and_json(void **state) {
  (void)state;
  const Case cases[] = {
      {VIADUCT_PROVE, CASES "paper/TwoPhase.tla", "plan", CASES "paper/TwoPhase.plan",
       VIADUCT_PROVED, 0, "hybrid-comp"},
      {VIADUCT_PROVE, CASES "paper/ToyTwoPhase.tla", "global", NULL, VIADUCT_PROVED, 0,
       "IsFiniteSet(RMs)"},
      {VIADUCT_PROVE, CASES "paper/ToyTwoPhase.tla", "compose", NULL, VIADUCT_PROVED, 0,
       "FLUENT onceCommit"},
      {VIADUCT_PROVE, CASES "plans/EagerCommit.tla", NULL, NULL, VIADUCT_VIOLATED, 12,
       "] = \"commit\""},
      {VIADUCT_PROVE, CASES "traps/FourthNode.tla", NULL, NULL, VIADUCT_VIOLATED, 12,
       "not the configured instance"},
      {VIADUCT_PROVE, CASES "plans/ToyTwoPhase.tla", "plan", CASES "plans/too-weak.plan",
       VIADUCT_CONTRACT_BROKEN, 6, "RM breaks its guarantee Consistent"},
      {VIADUCT_PROVE, CASES "traps/NoInitialState.tla", NULL, NULL, VIADUCT_VACUOUS, 7,
       "no initial state"},
      {VIADUCT_PROVE, CASES "traps/FalseAssumption.tla", NULL, NULL, VIADUCT_ERROR, 10, "N < 2"},
      {VIADUCT_PROVE, CASES "files/Misspelt.tla", NULL, NULL, VIADUCT_ERROR, 150,
       "Misspelt.tla:21:"},
      {VIADUCT_PROVE, CASES "files/NoUnchanged.tla", NULL, NULL, VIADUCT_ERROR, 75, "^\n"},
      {VIADUCT_PROVE, CASES "paper/TwoPhase.tla", "jobs", "0", VIADUCT_ERROR, 2, "--jobs needs"},
      {VIADUCT_CHECK, CASES "traps/WeakInvariant.tla", "with", "Strong", VIADUCT_PROVED, 0, "Safe"},
      {VIADUCT_CHECK, CASES "traps/WeakInvariant.tla", "with", "Safe", VIADUCT_NOT_INDUCTIVE, 5,
       "Take does not preserve Safe"},
      {VIADUCT_CHECK, CASES "traps/WeakInvariant.tla", "with", "Late", VIADUCT_NOT_INDUCTIVE, 5,
       "Init does not establish ~free"},
      {VIADUCT_CHECK, CASES "traps/WeakInvariant.tla", "with", "Useless", VIADUCT_NOT_INDUCTIVE, 5,
       "does not imply Safe"},
      {VIADUCT_EXPLORE, CASES "paper/TwoPhase.tla", NULL, NULL, VIADUCT_OK, 0, "288 distinct"},
      {VIADUCT_SPLIT, CASES "paper/TwoPhase.tla", NULL, NULL, VIADUCT_OK, 0, "OWNS msgs"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const Case *expected = &cases[i];
    ViaductJob *job = run(expected->command, expected->spec, expected->option, expected->value);
    const char *text = viaduct_text(job), *messages = viaduct_messages(job);
    if (!strstr(text, expected->shown) && !strstr(messages, expected->shown))
      fail_msg("%s lacks `%s`:\n%s%s", expected->spec, expected->shown, messages, text);
    assert_int_equal(viaduct_run(job), expected->verdict);
    assert_int_equal(viaduct_exit_code(job), expected->exit_code);
    json_t *json = json_loads(viaduct_json(job), 0, NULL);
    assert_string_equal(json_string_value(json_object_get(json, "verdict")),
                        viaduct_verdict_name(expected->verdict));
    json_decref(json);
    viaduct_free(job);
  }
}

static void no_trap_is_proved(void **state) {
  (void)state;
  const char *const traps[] = {"OneNode",     "PastConstraint", "PastOverride", "LargerN",
                               "WrongTypeOK", "LongQueue",      "HalfQuorum",   "Overridden"};
  Arena *arena = arena_new();
  for (size_t i = 0; i < COUNT_OF(traps); i++) {
    ViaductJob *job = run(VIADUCT_PROVE, arena_printf(arena, CASES "traps/%s.tla", traps[i]), 0, 0);
    if (viaduct_run(job) != VIADUCT_VIOLATED)
      fail_msg("%s: %s", traps[i], viaduct_text(job));
    viaduct_free(job);
  }
  arena_free(arena);
}

static void a_cancelled_job_is_unknown(void **state) {
  (void)state;
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, CASES "paper/StaticRaft.tla");
  viaduct_cancel(job);
  assert_int_equal(viaduct_run(job), VIADUCT_UNKNOWN);
  assert_non_null(strstr(viaduct_text(job), "interrupted"));
  viaduct_free(job);
}

// A copy of the file in `folder`, with the first `from` replaced by `to`.
static const char *mutate(Arena *arena, const char *folder, const char *path, const char *from,
                          const char *to) {
  char text[8192] = {0};
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  assert_in_range(fread(text, 1, sizeof text, file), 1, sizeof text - 1);
  fclose(file);
  const char *at = strstr(text, from);
  assert_non_null(at);
  return scratch_write(
      arena, folder, strrchr(path, '/') + 1,
      arena_printf(arena, "%.*s%s%s", (int)(at - text), text, to, at + strlen(from)));
}

static void a_weakened_guard_is_refuted(void **state) {
  (void)state;
  const struct {
    const char *stem, *guard, *weaker;
  } mutants[] = {
      {"paper/ToyTwoPhase", "tmPrepared = RMs", "tmPrepared # {}"},
      {"paper/ToyTwoPhase", "tmState # \"commit\"", "TRUE"},
      {"paper/TwoPhase", "Prepared(r) \\in msgs", "TRUE"},
      {"paper/TwoPhase", "tmState # \"aborted\"", "TRUE"},
      {"paper/TwoPhase", "Decision(\"Abort\") \\in msgs", "msgs # {}"},
      {"paper/StaticRaft", "\\A v \\in Q : UpToDate(s, v)", "TRUE"},
      {"paper/StaticRaft", "\\A v \\in Q : Holds(v, i, t)", "TRUE"},
      {"traps/TrueQuorum", "vote[n] = {} /\\", ""},
      {"traps/WeakInvariant", "c \\in holds /\\", ""},
  };
  Arena *arena = arena_new();
  for (size_t i = 0; i < COUNT_OF(mutants); i++) {
    const char *folder = scratch_create(arena), *stem = mutants[i].stem;
    const char *spec = mutate(arena, folder, arena_printf(arena, CASES "%s.tla", stem),
                              mutants[i].guard, mutants[i].weaker);
    ViaductJob *job = run(VIADUCT_PROVE, spec, "config", arena_printf(arena, CASES "%s.cfg", stem));
    if (viaduct_run(job) != VIADUCT_VIOLATED)
      fail_msg("%s without %s: %s", stem, mutants[i].guard, viaduct_text(job));
    viaduct_free(job);
    scratch_remove(folder);
  }
  arena_free(arena);
}

static void a_dropped_lemma_is_missed(void **state) {
  (void)state;
  const char *const lemmas[] = {"r \\in tmPrepared => oncePrepare(r)",
                                "onceCommit(r) => tmState = \"commit\"",
                                "onceAbort(r) => tmState = \"abort\"",
                                "rmState[r] = \"commit\" => onceCommit(r)",
                                "oncePrepare(r) => rmState[r] # \"working\"",
                                "rmState[r] = \"abort\" => onceAbort(r) \\/ ~oncePrepare(r)"};
  Arena *arena = arena_new();
  for (size_t i = 0; i < COUNT_OF(lemmas); i++) {
    const char *folder = scratch_create(arena);
    const char *plan = mutate(arena, folder, CASES "plans/given.plan", lemmas[i], "TRUE");
    ViaductJob *job = run(VIADUCT_CHECK, CASES "plans/ToyTwoPhase.tla", "plan", plan);
    assert_int_equal(viaduct_run(job), VIADUCT_NOT_INDUCTIVE);
    viaduct_free(job);
    scratch_remove(folder);
  }
  arena_free(arena);
}

static void an_action_that_never_happens_is_warned_of(void **state) {
  (void)state;
  Arena *arena = arena_new();
  const char *folder = scratch_create(arena);
  const char *spec = mutate(arena, folder, CASES "paper/ToyTwoPhase.tla", "tmPrepared = RMs",
                            "tmPrepared = RMs /\\ tmState = \"commit\"");
  ViaductJob *job = run(VIADUCT_PROVE, spec, "config", CASES "paper/ToyTwoPhase.cfg");
  assert_int_equal(viaduct_run(job), VIADUCT_PROVED);
  assert_non_null(strstr(viaduct_messages(job), "Commit is never enabled"));
  assert_null(strstr(viaduct_messages(job), "Prepare is never enabled"));
  viaduct_free(job);
  scratch_remove(folder);
  arena_free(arena);
}

static void assert_run_of(const char *body, ViaductVerdict verdict, const char *message) {
  Arena *arena = arena_new();
  const char *folder = scratch_create(arena);
  scratch_write(arena, folder, "M.cfg", "INIT Init NEXT Next INVARIANT Inv\n");
  const char *text = arena_printf(
      arena, "---- MODULE M ----\nEXTENDS Naturals, TLC\nVARIABLE x\n%s\n====\n", body);
  ViaductJob *job = run(VIADUCT_PROVE, scratch_write(arena, folder, "M.tla", text), NULL, NULL);
  assert_int_equal(viaduct_run(job), verdict);
  assert_non_null(strstr(viaduct_messages(job), message));
  viaduct_free(job);
  scratch_remove(folder);
  arena_free(arena);
}

static void an_unbounded_init_with_no_state_is_vacuous(void **state) {
  (void)state;
  assert_run_of("Init == x \\in Nat /\\ x < 0\nNext == x' = x\nInv == x > 5", VIADUCT_VACUOUS, "");
}

static void an_assertion_that_fails_is_a_violation(void **state) {
  (void)state;
  assert_run_of("Init == x = 0\nNext == x' = 1 /\\ Assert(x = 0, \"twice\")\nInv == x < 2",
                VIADUCT_VIOLATED, "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_verdict_has_its_code_text_and_json),
      cmocka_unit_test(no_trap_is_proved),
      cmocka_unit_test(a_cancelled_job_is_unknown),
      cmocka_unit_test(a_weakened_guard_is_refuted),
      cmocka_unit_test(an_unbounded_init_with_no_state_is_vacuous),
      cmocka_unit_test(an_assertion_that_fails_is_a_violation),
      cmocka_unit_test(a_dropped_lemma_is_missed),
      cmocka_unit_test(an_action_that_never_happens_is_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
