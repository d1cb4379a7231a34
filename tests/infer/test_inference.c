// Whole searches, through the public interface: what they prove, what they refute, and how it
// reads.
#include "support/testing.h"

#include <jansson.h>
#include <string.h>

#include "viaduct.h"

#define OWN(name) PROJECT_DIR "/tests/infer/specs/" name ".tla"
#define PROTOCOL(name) PROJECT_DIR "/tests/protocols/specs/" name ".tla"
#define CASE(name) PROJECT_DIR "/tests/cases/" name ".tla"

// `options` are pairs of a name and a value, up to a NULL.
static json_t *prove_with(const char *spec, const char *const *options) {
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, spec);
  assert_true(viaduct_set(job, "global", NULL));
  for (; *options; options += 2)
    assert_true(viaduct_set(job, options[0], options[1]));
  viaduct_run(job);
  json_t *result = json_loads(viaduct_json(job), 0, NULL);
  viaduct_free(job);
  assert_non_null(result);
  return result;
}

static json_t *prove(const char *spec) {
  return prove_with(spec, (const char *[]){NULL});
}

static void assert_verdict(const json_t *result, const char *verdict) {
  assert_string_equal(json_string_value(json_object_get(result, "verdict")), verdict);
}

static json_t *lemmas_of(const json_t *result) {
  return json_object_get(json_array_get(json_object_get(result, "components"), 0), "lemmas");
}

static bool has_lemma_with(const json_t *result, const char *text) {
  const json_t *lemmas = lemmas_of(result);
  for (size_t i = 0; i < json_array_size(lemmas); i++)
    if (strstr(json_string_value(json_array_get(lemmas, i)), text))
      return true;
  return false;
}

static size_t trace_length(const json_t *result) {
  return json_array_size(json_object_get(json_object_get(result, "trace"), "states"));
}

// `idle` and `other` switch the other two lanes off.
static void assert_lane_proves(const char *spec, const char *idle, const char *other,
                               const char *part) {
  json_t *result =
      prove_with(spec, (const char *[]){"jobs", "1", "tune", idle, "tune", other, NULL});
  assert_verdict(result, "proved");
  if (!has_lemma_with(result, part))
    fail_msg("no lemma of %s has `%s`", spec, part);
  json_decref(result);
}

static void the_dense_lane_proves_each_form_of_lemma(void **state) {
  (void)state;
  static const struct {
    const char *spec, *part;
  } cases[] = {
      {OWN("Tickets"), "ticket[t] < next"},
      {OWN("Ring"), "holder"},
      {OWN("Backup"), "DOMAIN master"},
      {OWN("Epochs"), "\\E Q \\in Majorities"},
      {OWN("Turns"), "turn"},
      {OWN("Directory"), "sharers"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_lane_proves(cases[i].spec, "bold-share=0", "wary-share=0", cases[i].part);
}

static void the_bold_lane_proves_each_form_of_lemma(void **state) {
  (void)state;
  static const struct {
    const char *spec, *part;
  } cases[] = {
      {CASE("realistic/Lease"), "\\A m \\in msgs :"},
      {PROTOCOL("CountedNet"), "\\in DOMAIN messages"},
      {OWN("Stock"), "shelf"},
      {PROTOCOL("QueueLock"), "queue"},
      {PROTOCOL("Quorums"), "Cardinality(S) >= R"},
      {PROTOCOL("Semaphore"), "permits + Cardinality(holders) = K"},
      {CASE("realistic/GCounter"), "Sum([r \\in Replica |-> vec[r][r]], Replica)"},
      {OWN("Replies"), "\\E k \\in DOMAIN inbox[c] : inbox[c][k].kind = \"grant\""},
      {OWN("Replies"), "\\in i + 1..Len(inbox[c])"},
      {OWN("Lossy"), "Len(wire) + stored <= sent"},
      {OWN("Handles"), "refs[o] = Cardinality({t \\in Thread : at[t] = o /\\ pc[t] = \"using\"})"},
      {OWN("Purses"), "IN SumOver(Person)"},
      {OWN("Chores"), "\\E w \\in Worker : pc[w] \\in {\"cook\", \"wash\"}"},
      {OWN("Wire"), "queue[i].kind \\in {\"get\", \"put\"} => queue[i].at < clock"},
      {OWN("Flush"), "disk = line"},
      {OWN("Panels"), "\\E Q \\in Majorities(panel["},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_lane_proves(cases[i].spec, "dense-share=0", "wary-share=0", cases[i].part);
}

static void a_weighted_majority_refutes_no_property(void **state) {
  (void)state;
  assert_lane_proves(OWN("Heavy"), "dense-share=0", "wary-share=0", "ready => ");
}

// The effort is less than one vain try of Z3's at the normal level.
static void a_lemma_spares_the_solver_an_induction(void **state) {
  (void)state;
  json_t *result = prove_with(OWN("Ledger"), (const char *[]){"jobs", "1", "tune", "dense-share=0",
                                                              "tune", "effort=0.6", NULL});
  assert_verdict(result, "proved");
  assert_true(has_lemma_with(result, "log[i] <= log[Len(log)]"));
  json_decref(result);
}

static void the_wary_lane_proves_alone(void **state) {
  (void)state;
  json_t *result =
      prove_with(CASE("realistic/Lease"),
                 (const char *[]){"jobs", "1", "tune", "bold-share=0", "tune", "dense-share=0",
                                  "tune", "first-phase=1", "tune", "phase-growth=100", NULL});
  assert_verdict(result, "proved");
  assert_true(has_lemma_with(result, "\\A m \\in msgs :"));
  json_decref(result);
}

static void gives_the_goal_and_one_tidy_lemma(void **state) {
  (void)state;
  json_t *result = prove(CASE("traps/WeakInvariant"));
  assert_verdict(result, "proved");
  assert_int_equal(json_array_size(lemmas_of(result)), 2);
  assert_string_equal(json_string_value(json_array_get(lemmas_of(result), 0)), "Safe");
  assert_string_equal(json_string_value(json_array_get(lemmas_of(result), 1)),
                      "free => holds = {}");
  json_decref(result);
}

static void any_seed_converges_and_repeats(void **state) {
  (void)state;
  static const char *const seeds[] = {"1", "2", "3"};
  for (size_t i = 0; i < COUNT_OF(seeds); i++) {
    const char *options[] = {"seed", seeds[i], "jobs", "2", "tune", "lead=2000000", NULL};
    json_t *first = prove_with(CASE("paper/TwoPhase"), options);
    json_t *second = prove_with(CASE("paper/TwoPhase"), options);
    assert_verdict(first, "proved");
    assert_true(json_equal(lemmas_of(first), lemmas_of(second)));
    json_decref(first);
    json_decref(second);
  }
}

// The evaluator's caches are keyed by values, whose addresses differ from run to run.
static void a_longer_search_repeats_with_one_job(void **state) {
  (void)state;
  const char *options[] = {"jobs", "1", NULL};
  json_t *first = prove_with(PROTOCOL("Inboxes"), options),
         *second = prove_with(PROTOCOL("Inboxes"), options);
  assert_verdict(first, "proved");
  assert_true(json_equal(lemmas_of(first), lemmas_of(second)));
  json_decref(first);
  json_decref(second);
}

static void finds_shortest_violations_past_the_configured_instance(void **state) {
  (void)state;
  static const struct {
    const char *spec;
    size_t states;
  } cases[] = {{CASE("traps/FourthNode"), 7},     {CASE("traps/OneNode"), 2},
               {CASE("traps/PastConstraint"), 9}, {CASE("traps/LargerN"), 6},
               {CASE("traps/LongQueue"), 6},      {CASE("traps/WrongTypeOK"), 9}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    json_t *result = prove(cases[i].spec);
    assert_verdict(result, "violated");
    assert_int_equal(trace_length(result), cases[i].states);
    json_decref(result);
  }
}

static void overruns_a_literal_with_many_nodes(void **state) {
  (void)state;
  json_t *result = prove(OWN("Crowd"));
  assert_verdict(result, "violated");
  assert_int_equal(trace_length(result), 14);
  json_decref(result);
}

static void a_free_choice_is_no_violation(void **state) {
  (void)state;
  json_t *result = prove(CASE("traps/ChooseAny"));
  assert_verdict(result, "unknown");
  json_decref(result);
}

static void shows_the_open_step_and_takes_a_hint(void **state) {
  (void)state;
  json_t *result = prove(OWN("Parity"));
  assert_verdict(result, "unknown");
  assert_int_equal(trace_length(result), 2);
  json_decref(result);
  result = prove_with(OWN("Parity"), (const char *[]){"hint", "x % 3 = 0 /\\ y % 3 = 0", NULL});
  assert_verdict(result, "proved");
  json_decref(result);
}

static void settles_for_one_instance_if_it_is_finite(void **state) {
  (void)state;
  json_t *result = prove(OWN("Pairs"));
  assert_verdict(result, "finite");
  assert_true(has_lemma_with(result, "inside # Person"));
  json_decref(result);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_dense_lane_proves_each_form_of_lemma),
      cmocka_unit_test(the_bold_lane_proves_each_form_of_lemma),
      cmocka_unit_test(a_weighted_majority_refutes_no_property),
      cmocka_unit_test(a_lemma_spares_the_solver_an_induction),
      cmocka_unit_test(the_wary_lane_proves_alone),
      cmocka_unit_test(gives_the_goal_and_one_tidy_lemma),
      cmocka_unit_test(any_seed_converges_and_repeats),
      cmocka_unit_test(a_longer_search_repeats_with_one_job),
      cmocka_unit_test(finds_shortest_violations_past_the_configured_instance),
      cmocka_unit_test(overruns_a_literal_with_many_nodes),
      cmocka_unit_test(a_free_choice_is_no_violation),
      cmocka_unit_test(settles_for_one_instance_if_it_is_finite),
      cmocka_unit_test(shows_the_open_step_and_takes_a_hint),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
