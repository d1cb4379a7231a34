// Explicit search against steps, initial states and Asserts, with a result for each property.
#include "eval/sample.h"

#include "kernel/model/print.h"
#include "search/explore/properties.h"

#define WHEEL                                                                                      \
  "VARIABLE k\nInit == k = 0\nNext == k' = (k + 1) % 4\n"                                          \
  "Natural == k >= 0\nSmall == Natural /\\ k < 2\nTiny == k < 3\n"                                 \
  "Rises == [][k' > k]_k\nStartsHigh == k = 1\nShallow == TLCGet(\"level\") < 4\n"                 \
  "Checked == Assert(k < 2, \"too far\") /\\ Next\n"

// `outcomes` has a letter for each property: holds, violated or open.
static void check(const char *config, const char *outcomes, const char *trace,
                  const char *conjunct) {
  Sample *sample = sample_new(WHEEL, config);
  ExploreRequest request = {.problem = &sample->problem, .as_configured = true};
  const PropertyList *properties = &sample->model->properties;
  PropertyExploration found =
      explore_properties(&sample->work, sample->model, &request, properties);
  assert_int_equal(properties->count, strlen(outcomes));
  for (size_t i = 0; i < properties->count; i++)
    assert_int_equal(found.outcomes[i], outcomes[i] == 'h'   ? EXPLORE_COMPLETE
                                        : outcomes[i] == 'v' ? EXPLORE_VIOLATED
                                                             : EXPLORE_STOPPED);
  assert_string_equal(sample_trace_text(sample, found.first.trace), trace);
  assert_string_equal(found.conjunct ? expr_text(sample->work.arena, found.conjunct, NULL)
                                     : found.message,
                      conjunct);
  sample_free(sample);
}

static void each_property_gets_a_result(void **state) {
  (void)state;
  check("INIT Init NEXT Next INVARIANTS Natural Tiny Small", "hvv", "0 -Next_1-> 1 -Next_1-> 2",
        "k < 2");
}

static void a_step_to_a_known_state_is_checked(void **state) {
  (void)state;
  check("INIT Init NEXT Next PROPERTY Rises", "v",
        "0 -Next_1-> 1 -Next_1-> 2 -Next_1-> 3 -Next_1-> 0", "[k' > k]_k");
  check("INIT Init NEXT Next PROPERTY StartsHigh", "v", "0", "StartsHigh");
}

static void an_assert_is_violated_where_it_is_reached(void **state) {
  (void)state;
  check("INIT Init NEXT Checked INVARIANT Tiny", "ov", "0 -Next_1-> 1 -Next_1-> 2",
        "this Assert fails: \"too far\"");
}

static void an_initial_state_has_level_one(void **state) {
  (void)state;
  check("INIT Init NEXT Next INVARIANT Shallow", "v", "0 -Next_1-> 1 -Next_1-> 2 -Next_1-> 3",
        "Shallow");
}

static void check_states(const char *body, size_t count) {
  Sample *sample = sample_new(body, "INIT Init NEXT Next");
  Exploration found =
      explore(&sample->work, sample->model,
              &(ExploreRequest){.problem = &sample->problem, .as_configured = true});
  if (found.outcome != EXPLORE_COMPLETE)
    fail_msg("%s: %s", body, sample_take_error(sample, FAULT_UNSUPPORTED));
  assert_int_equal(found.distinct_states, count);
  sample_free(sample);
}

static void check_fact(const char *fact) {
  Arena *arena = arena_new();
  check_states(arena_printf(arena, "VARIABLE k\nInit == k = 0 /\\ (%s)\nNext == UNCHANGED k", fact),
               1);
  arena_free(arena);
}

static void large_sets_are_gone_through_in_order(void **state) {
  (void)state;
  check_fact(
      "(CHOOSE s \\in SUBSET (1..40) : Cardinality(s) > 1 /\\ 1 \\notin s /\\ 9 \\in s) = {2, 9}");
  check_fact("(CHOOSE f \\in [1..30 -> 1..3] : f[28] = 3 /\\ f[30] = 2)[29] = 1");
  check_fact("(CHOOSE r \\in [a : SUBSET (1..30), b : 1..2] : 3 \\in r.a) = [a |-> {3}, b |-> 1]");
  check_fact("Cardinality({s \\in SUBSET (1..50) : Cardinality(s) = 2 /\\ 1 \\in s}) = 49");
  check_fact(
      "SUBSET (1..40) \\subseteq SUBSET (0..40) /\\ ~(SUBSET (1..40) \\subseteq SUBSET (2..40))");
  check_fact(
      "LET all == [1..40 -> SUBSET (1..30)] IN Cardinality(RandomSubset(9, all) \\cap all) = 9");
  check_fact("(CHOOSE s \\in {t \\in SUBSET (1..40) : 3 \\in t} \\ {{3}} : TRUE) = {1, 3}");
  check_fact("RandomElement(1..1000000000) > 0");
}

static void functions_are_applied_without_being_built(void **state) {
  (void)state;
  check_fact("LET f == [[i \\in Nat |-> i] EXCEPT ![3] = @ + 7, ![4] = 0] IN <<f[2], f[3], f[4]>> "
             "= <<2, 10, 0>>");
  check_fact("[[i \\in Nat |-> [j \\in Nat |-> j]] EXCEPT ![1] = [j \\in Int |-> 0]][1][-5] = 0");
  check_fact("LET f[i, j \\in 0..2] == [n \\in 0..3 |-> IF n = 0 THEN i ELSE f[i, j][n - 1] + j] "
             "IN f[1, 2][3] = 7");
}

static void arguments_pass_by_name(void **state) {
  (void)state;
  check_states("VARIABLES f, got\nInit == f = <<>> /\\ got = 0\nPut(n) == f' = (n :> n) @@ f /\\ "
               "got' = got\n"
               "Take(has, v) == has /\\ got' = v /\\ f' = f\n"
               "Next == \\E n \\in 1..2 : Put(n) \\/ Take(n \\in DOMAIN f, f[n])",
               8);
  check_states("VARIABLES f, got\nInit == f = <<>> /\\ got = 0\nPut(n) == f' = (n :> n) @@ f /\\ "
               "got' = got\n"
               "Take(n, v) == n \\in DOMAIN f /\\ got' = v /\\ f' = f\n"
               "Next == \\E n \\in 1..2 : Put(n) \\/ Take(n, f[n])",
               8);
  check_states(
      "VARIABLE k\nRECURSIVE Put(_, _)\nPut(w, n) == IF n = 0 THEN w \\in 1..2 ELSE Put(w, n - 1)\n"
      "Move[d \\in 1..2] == k' = (k + 2 * d) % 6\n"
      "Init == Put(k, 2)\nNext == Put(k', 1) \\/ \\E d \\in 1..2 : Move[d]",
      6);
  check_fact("LET RECURSIVE Over(_, _) Over(Op(_), n) == IF n = 0 THEN 1 ELSE Op(Over(Op, n - 1))"
             " IN Over(LAMBDA n : 2 * n, 3) = 8");
}

static void shared_definitions_do_not_outlast_the_budget(void **state) {
  (void)state;
  Arena *arena = arena_new();
  Text spec = {.arena = arena};
  text_add(&spec, "VARIABLE k\nInit == k = 0\nA0 == k' = k\n");
  for (int i = 1; i < 60; i++)
    text_printf(&spec, "A%d == A%d /\\ A%d\n", i, i - 1, i - 1);
  text_add(&spec, "Next == k' = k /\\ ~~A59");
  Sample *sample = sample_new(text_string(&spec), "INIT Init NEXT Next");
  sample->work.budget = &(Budget){.deadline = clock_seconds() + 0.05};
  Exploration found =
      explore(&sample->work, sample->model, &(ExploreRequest){.problem = &sample->problem});
  assert_int_equal(found.outcome, EXPLORE_STOPPED);
  sample_free(sample);
  arena_free(arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_property_gets_a_result),
      cmocka_unit_test(a_step_to_a_known_state_is_checked),
      cmocka_unit_test(an_assert_is_violated_where_it_is_reached),
      cmocka_unit_test(an_initial_state_has_level_one),
      cmocka_unit_test(large_sets_are_gone_through_in_order),
      cmocka_unit_test(functions_are_applied_without_being_built),
      cmocka_unit_test(arguments_pass_by_name),
      cmocka_unit_test(shared_definitions_do_not_outlast_the_budget)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
