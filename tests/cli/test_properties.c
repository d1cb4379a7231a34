// Several properties in one run, and what a run says when it has no proof.
#include "emit/site.h"

#include <jansson.h>
#include <string.h>

// Far is false, but only after more steps than any search takes.
static const char COUNTERS[] =
    "---- MODULE S ----\nEXTENDS Naturals, TLC\nCONSTANT N\nVARIABLES x, y, log\n"
    "vars == <<x, y, log>>\nInit == x = 1 /\\ y = 1 /\\ log = {}\n"
    "Right == x < N /\\ Assert(x > 0, \"positive\") /\\ x' = x + 1 /\\ UNCHANGED <<y, log>>\n"
    "Up == y < N /\\ y' = y + 1 /\\ UNCHANGED <<x, log>>\n"
    "Note == log' = log \\cup {0} /\\ UNCHANGED <<x, y>>\n"
    "Next == Right \\/ Up \\/ Note\nSpec == Init /\\ [][Next]_vars\n"
    "Positive == x > 0 /\\ y > 0\nFar == x + y < 100000\n"
    "Small == y > 0 /\\ x < 3\nGrows == [][x' >= x]_vars\nStill == x = 1 /\\ [][y' = y]_vars\n"
    "Late == x = 2 /\\ [][TRUE]_vars\nLive == <>(x = N)\n====\n";

static void release_json(void *json) {
  json_decref(json);
}

static const json_t *run_json(Site *site, int code, const char *config, const char *arguments) {
  scratch_write(site->arena, site->path, "S.tla", COUNTERS);
  scratch_write(site->arena, site->path, "S.cfg",
                arena_printf(site->arena, "SPECIFICATION Spec CONSTANT N = 4 %s", config));
  site_run(site, code, "viaduct %s S.tla --json --quiet", arguments);
  json_t *json = json_loads(site->output, 0, NULL);
  assert_non_null(json);
  arena_defer(site->arena, release_json, json);
  return json;
}

static void assert_list(Site *site, const json_t *json, const char *key, const char *expected) {
  const json_t *list = json_object_get(json, key);
  const char *text = "";
  for (size_t i = 0; i < json_array_size(list); i++) {
    const json_t *item = json_array_get(list, i);
    text = json_is_string(item) ? arena_printf(site->arena, "%s%s;", text, json_string_value(item))
                                : arena_printf(site->arena, "%s%s %s;", text,
                                               json_string_value(json_object_get(item, "kind")),
                                               json_string_value(json_object_get(item, "verdict")));
  }
  assert_string_equal(text, expected);
}

static const char *text_at(const json_t *json, const char *key) {
  const char *text = json_string_value(json_object_get(json, key));
  return text ? text : "";
}

static void the_rest_join_the_invariants_and_liveness_is_skipped(void **state) {
  const json_t *json = run_json(*state, 0, "INVARIANT Positive PROPERTY Grows Live", "prove");
  assert_list(*state, json, "results", "invariant proved;action proved;assertion proved;");
  assert_list(*state, json, "properties", "Positive;Grows;the Assert at line 7;");
  assert_list(*state, json, "skipped", "Live;");
  assert_list(*state, json, "general", "N;");
  site_expect(*state, "Deadlock was not checked");
  site_run(*state, 0, "viaduct prove S.tla | head -1");
  site_expect(*state, "1 skipped");
}

static void what_an_option_leaves_out_is_named(void **state) {
  const char *const commands[] = {"prove --property Grows", "explore --property Grows",
                                  "check --with TRUE --property Grows"};
  for (size_t i = 0; i < COUNT_OF(commands); i++) {
    const json_t *json = run_json(*state, 0, "INVARIANT Small PROPERTY Live", commands[i]);
    assert_list(*state, json, "properties", "Grows;");
    assert_list(*state, json, "skipped", "Small;the Assert at line 7;Live;");
  }
}

static void a_broken_property_names_its_conjunct_and_hides_no_other(void **state) {
  const json_t *json =
      run_json(*state, 12, "INVARIANT Small Positive", "prove --tune optional-effort=40");
  assert_list(*state, json, "results", "invariant violated;invariant proved;assertion proved;");
  assert_string_equal(text_at(json, "broken_conjunct"), "x < 3");
  json = run_json(*state, 12, "INVARIANT Positive PROPERTY Still", "prove");
  assert_string_equal(text_at(json, "broken"), "Still");
  assert_string_equal(text_at(json, "broken_conjunct"), "[y' = y]_vars");
  assert_list(*state, json_object_get(json, "trace"), "vars", "x;y;log;");
  json = run_json(*state, 12, "PROPERTY Late", "prove");
  assert_int_equal(json_array_size(json_object_get(json_object_get(json, "trace"), "states")), 1);
}

static void a_step_property_may_fail_only_on_another_instance(void **state) {
  const json_t *json = run_json(*state, 12, "", "prove --const N=1 --property Still");
  assert_true(text_at(json_object_get(json, "instance"), "N")[0] > '1');
  run_json(*state, 0, "", "prove --const N=1 --pin N --property Still");
}

static void check_proves_a_step_property_only_from_the_invariant(void **state) {
  const char *property = "--property '[][x # 0]_vars'";
  Site *site = *state;
  const json_t *json =
      run_json(site, 5, "", arena_printf(site->arena, "check --with 'y > 0' %s", property));
  assert_string_equal(text_at(json_object_get(json, "open"), "condition"), "allowed");
  run_json(site, 0, "", arena_printf(site->arena, "check --with Positive %s", property));
  run_json(site, 5, "", "check --with Positive --property Late");
}

static void a_plan_proves_step_properties_from_its_contracts(void **state) {
  Site *site = *state;
  const char *property = "--property '[][tmState = \"committed\" => UNCHANGED tmState]_tmState'";
  site_run(site, 0,
           "viaduct prove TwoPhase.tla --plan TwoPhase.plan --inv Consistent %s --out out --json",
           property);
  site_expect(site, "\"method\": \"compositional\"");
  site_expect(site, "\"further\"");
  site_run(site, 0,
           "viaduct check TwoPhase.tla --plan out/TwoPhase.plan %s && ls out/further/*.tla",
           property);
  site_run(site, 12, "viaduct prove TwoPhase.tla --plan TwoPhase.plan --property '[][FALSE]_msgs'");
}

static void one_that_resists_hides_no_other_and_its_work_is_kept(void **state) {
  Site *site = *state;
  scratch_write(site->arena, site->path, "S.tla", COUNTERS);
  site_run(site, 0,
           "echo 'SPECIFICATION Spec CONSTANT N = 4 INVARIANT Far Positive' > S.cfg && "
           "viaduct prove S.tla --out out --quiet --tune advice-seconds=100; "
           "case $? in 3 | 4) ;; *) false ;; esac");
  site_expect(site, "proved    Positive");
  site_expect(site, "With `--pin N` this is proved");
  site_run(site, 0, "viaduct prove S.tla --out out --inv Positive --json");
  site_expect(site, "\"reused\": true");
}

static void a_false_lemma_is_named_with_its_trace(void **state) {
  const json_t *json = run_json(*state, 0, "INVARIANT Positive", "prove --with Small");
  const json_t *lemmas = json_object_get(json, "false_lemmas");
  assert_int_equal(json_array_size(lemmas), 1);
  assert_string_equal(text_at(json_array_get(lemmas, 0), "lemma"), "x < 3");
  site_expect(*state, "is false after 2 steps");
}

static void the_weakest_relation_that_gives_a_proof_is_suggested(void **state) {
  Site *site = *state;
  scratch_write(site->arena, site->path, "R.tla",
                "---- MODULE R ----\nEXTENDS Naturals\nCONSTANTS Load, Room\nVARIABLE used\n"
                "Init == used = 0\nNext == used < 2 * Load /\\ used' = used + 1\n"
                "Fits == used <= Room\n====\n");
  site_run(site, 12,
           "viaduct prove R.tla --inv Fits --const Load=1 --const Room=9 --tune advice-seconds=60");
  site_expect(site, "proved in");
  site_expect(site, "\n  ASSUME 2 * Load <= Room\n");
}

static void no_size_is_claimed_when_nothing_varies(void **state) {
  Site *site = *state;
  site_run(site, 0, "viaduct prove \"$CASES\"/faults/FixedSize.tla");
  assert_int_equal(site_count(site, "every size"), 0);
  site_expect(site, "this spec defines Node");
  site_run(site, 12,
           "viaduct prove \"$CASES\"/faults/FixedSize.tla --vary Node --tune advice-seconds=0");
}

static void an_empty_plan_is_an_error_and_stuttering_no_warning(void **state) {
  Site *site = *state;
  site_run(site, 151, "echo '\\* to do' > E.plan && viaduct prove TwoPhase.tla --plan E.plan");
  site_expect(site, "this plan is empty");
  site_run(site, 0, "viaduct prove \"$CASES\"/properties/BQueue.tla --inv Bounded");
  assert_int_equal(site_count(site, "never enabled"), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(the_rest_join_the_invariants_and_liveness_is_skipped),
      SITE_TEST(what_an_option_leaves_out_is_named),
      SITE_TEST(a_broken_property_names_its_conjunct_and_hides_no_other),
      SITE_TEST(a_step_property_may_fail_only_on_another_instance),
      SITE_TEST(check_proves_a_step_property_only_from_the_invariant),
      SITE_TEST(a_plan_proves_step_properties_from_its_contracts),
      SITE_TEST(one_that_resists_hides_no_other_and_its_work_is_kept),
      SITE_TEST(a_false_lemma_is_named_with_its_trace),
      SITE_TEST(the_weakest_relation_that_gives_a_proof_is_suggested),
      SITE_TEST(no_size_is_claimed_when_nothing_varies),
      SITE_TEST(an_empty_plan_is_an_error_and_stuttering_no_warning),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
