// Variables that are owned in parts: the parts must take exactly the spec's steps together.
#include "app/emit/tla/plan_text.h"
#include "base/random.h"
#include "compose/plan_bench.h"
#include "kernel/certify/certify.h"
#include "kernel/compose/reunite.h"
#include "kernel/compose/selection.h"
#include "kernel/model/print.h"
#include "search/split/split.h"

#define BY_TAG                                                                                     \
  "COMPONENT A OWNS x WHERE t \\in {\"a\"}\nCOMPONENT B OWNS x WHERE t \\in {\"b\", \"c\"}\n"
#define BY_FIELD "COMPONENT A OWNS x[_].a\nCOMPONENT B OWNS x[_].b, x[_].c\n"

static const char SET_INIT[] = "x = {}";
static const char BAG_INIT[] = "x = <<>>";
static const char RECORD_INIT[] = "x = [k \\in 0..1 |-> [a |-> 0, b |-> 0, c |-> 1]]";

// `Fill` gives each part something to hold.
static void load_step(PlanBench *bench, const char *init, const char *step) {
  const char *fill = init == SET_INIT   ? "x' = x \\cup {M(t, n)}"
                     : init == BAG_INIT ? "M(t, n) \\notin DOMAIN x /\\ x' = With(x, M(t, n))"
                                        : "x' = [x EXCEPT ![n].a = 1, ![1 - n].b = 1]";
  plan_bench_load_text(
      bench,
      arena_printf(
          bench->arena,
          "EXTENDS Naturals, FiniteSets, TLC, Bags\nVARIABLE x\nM(t, v) == [t |-> t, v |-> v]\n"
          "With(b, m) == IF m \\in DOMAIN b THEN [b EXCEPT ![m] = 2] ELSE b @@ (m :> 1)\n"
          "Without(b, m) == [k \\in DOMAIN b \\ {m} |-> b[k]]\nInit == %s\n"
          "Fill(t, n) == %s\nStep(n) == TRUE /\\ (%s)\n"
          "Next == \\E n \\in 0..1 : Step(n) \\/ \\E t \\in {\"a\", \"b\", \"c\"} : Fill(t, n)",
          init, fill, step),
      "");
}

static const Composition *cut_along(PlanBench *bench, const char *components) {
  const Plan *plan = split_lift(&bench->work, bench->model, plan_bench_parse(bench, components));
  plan_bench_expect_no_error(bench);
  Text text = {.arena = bench->arena};
  plan_print(&text, bench->model, plan);
  return plan_bench_compose(bench, plan_bench_parse(bench, text_string(&text)));
}

static void expect_same_steps(PlanBench *bench, const Composition *composition) {
  SystemList systems = {0};
  for (size_t i = 0; i < composition->components.count; i++)
    vec_push(bench->arena, &systems, selection_over_stand_ins(bench->arena, composition, i));
  const System *spec = bench->model->system;
  const System *joint = reunite_system(bench->arena, &composition->parts->owners.partings,
                                       join_systems(bench->arena, "Joint", &systems), spec);
  assert_true(plan_bench_expect_same_steps(bench, spec, joint) > 1);
}

static bool are_side_conditions_proved(PlanBench *bench, const Composition *composition) {
  ExprList uses = composition_uses(bench->arena, composition);
  const Scope *scope = scope_generalise(&bench->work, bench->model, &uses, &(StringList){0});
  return certify_side_conditions(&bench->work, scope, composition);
}

typedef struct {
  const char *step;
  const char *takers; // the components that have it in their alphabets
} Case;

static void expect_cases(PlanBench *bench, const char *init, const char *components,
                         const Case *cases, size_t count) {
  for (size_t i = 0; i < count; i++) {
    load_step(bench, init, cases[i].step);
    const Composition *composition = cut_along(bench, components);
    Text takers = {.arena = bench->arena};
    for (size_t k = 0; k < composition->components.count; k++)
      if (system_action(composition->components.items[k].system, "Step"))
        text_add(&takers, composition->components.items[k].name);
    if (strcmp(text_string(&takers), cases[i].takers) != 0)
      fail_msg("`%s` is taken by %s", cases[i].step, text_string(&takers));
    expect_same_steps(bench, composition);
    are_side_conditions_proved(bench, composition);
    plan_bench_expect_no_error(bench);
  }
}

static void a_set_is_parted_by_its_tags(void **state) {
  static const Case CASES[] = {
      {"x' = x \\cup {M(\"a\", n)}", "A"},
      {"M(\"a\", n) \\in x /\\ x' = (x \\ {M(\"a\", n)}) \\cup {M(\"c\", n)}", "AB"},
      {"\\E m \\in x : m.t = \"b\" /\\ x' = x \\cup {[m EXCEPT !.v = n]}", "B"},
      {"\\E m \\in x : m.t \\in {\"b\", \"c\"} /\\ x' = x \\cup {M(\"a\", m.v)}", "AB"},
      {"(\\A m \\in x : m.t = \"a\" => m.v = n) /\\ x' = x \\cup {M(\"a\", k) : k \\in 0..1}", "A"},
      {"x' = {m \\in x : m.v # n}", "AB"},
      {"x # {} /\\ x' = {}", "AB"},
      {"Cardinality({m \\in x : m.t = \"b\"}) > n /\\ x' = x \\ {M(\"c\", n)}", "B"},
      {"x' = IF M(\"b\", n) \\in x THEN x \\cup {M(\"c\", n)} ELSE x", "B"},
      {"{M(\"a\", 0), M(\"b\", n)} \\subseteq x /\\ x' = x \\ {M(\"a\", 0)}", "AB"},
  };
  expect_cases(*state, SET_INIT, BY_TAG, CASES, COUNT_OF(CASES));
}

static void a_bag_is_parted_by_its_tags(void **state) {
  static const Case CASES[] = {
      {"x' = With(x, M(\"a\", n))", "A"},
      {"\\E m \\in DOMAIN x : m.t = \"b\" /\\ x[m] > n /\\ x' = Without(x, m)", "B"},
      {"M(\"a\", n) \\in DOMAIN x /\\ x' = With(Without(x, M(\"a\", n)), M(\"b\", n))", "AB"},
      {"\\E m \\in DOMAIN x : m.t = \"c\" /\\ x' = [x EXCEPT ![m] = 3 - n]", "B"},
      {"~BagIn(M(\"a\", n), x) /\\ x' = x (+) SetToBag({M(\"a\", n)})", "A"},
  };
  expect_cases(*state, BAG_INIT, BY_TAG, CASES, COUNT_OF(CASES));
}

static void a_record_is_parted_by_its_fields(void **state) {
  static const Case CASES[] = {
      {"x[n].a = 1 /\\ x' = [x EXCEPT ![n].a = 1 - @]", "A"},
      {"x' = [x EXCEPT ![n].b = x[n].c, ![0].c = 0]", "B"},
      {"x' = [x EXCEPT ![n].b = x[n].a]", "AB"},
      {"x' = [x EXCEPT ![n] = [a |-> @.a, b |-> 0, c |-> @.b]]", "B"},
      {"LET r == x[n] IN r.a = 1 /\\ x' = [x EXCEPT ![n] = [r EXCEPT !.a = 0]]", "A"},
      {"x' = [k \\in 0..1 |-> IF k = n THEN [x[k] EXCEPT !.c = 0] ELSE x[1 - k]]", "AB"},
      {"x' = IF x[n].b = 1 THEN [x EXCEPT ![n].a = 0] ELSE x", "AB"},
  };
  expect_cases(*state, RECORD_INIT, BY_FIELD, CASES, COUNT_OF(CASES));
}

static const char *random_set(Arena *arena, Random *random, size_t depth) {
  static const char *const TAGS[] = {"a", "b", "c"};
  const char *message = arena_printf(arena, "M(\"%s\", %s)", TAGS[random_below(random, 3)],
                                     random_below(random, 2) ? "n" : "1 - n");
  const char *inner = depth ? random_set(arena, random, depth - 1) : "x";
  switch (random_below(random, 5)) {
  case 0: return arena_printf(arena, "(%s \\cup {%s})", inner, message);
  case 1: return arena_printf(arena, "(%s \\ {%s})", inner, message);
  case 2: return arena_printf(arena, "{k%zu \\in %s : k%zu # %s}", depth, inner, depth, message);
  case 3: return arena_printf(arena, "(%s \\cap %s)", inner, random_set(arena, random, 0));
  default: return arena_printf(arena, "(IF %s \\in x THEN %s ELSE x)", message, inner);
  }
}

static void random_updates_of_a_set_keep_their_steps(void **state) {
  PlanBench *bench = *state;
  for (uint64_t seed = 1; seed <= 30; seed++) {
    Random random = {seed};
    load_step(bench, SET_INIT,
              arena_printf(bench->arena, "M(\"a\", 0) \\notin x /\\ x' = %s",
                           random_set(bench->arena, &random, 1)));
    expect_same_steps(bench, cut_along(bench, BY_TAG));
  }
}

static void a_tag_without_an_owner_fails_the_check(void **state) {
  PlanBench *bench = *state;
  load_step(bench, SET_INIT, "x' = x");
  const Composition *composition = cut_along(
      bench, "COMPONENT A OWNS x WHERE t \\in {\"a\"} COMPONENT B OWNS x WHERE t \\in {\"b\"}");
  assert_false(are_side_conditions_proved(bench, composition));
  plan_bench_take_error(bench, FAULT_INPUT, "Give every tag and field an owner");
}

static void faulty_parts_are_refused(void **state) {
  static const char *const CASES[][3] = {
      {SET_INIT, "COMPONENT A OWNS x WHERE t \\in {\"a\"} COMPONENT B OWNS x WHERE t \\in {\"c\"}",
       "no component owns the tag \"b\" of x"},
      {SET_INIT, BY_TAG "COMPONENT C OWNS x WHERE t \\in {\"a\"}", "\"a\" of x is listed twice"},
      {SET_INIT, BY_TAG "COMPONENT C OWNS x WHERE v \\in {0}", "two different ways"},
      {SET_INIT, BY_TAG "COMPONENT C OWNS x", "all of x belongs to C"},
      {SET_INIT, BY_TAG "CONTRACT A GUARANTEES \\A m \\in x : m.v = 0",
       "a part of x that A does not"},
      {RECORD_INIT, "COMPONENT A OWNS x[_].a COMPONENT B OWNS x[_].b", "the field \"c\" of x"},
      {RECORD_INIT, BY_FIELD "CONTRACT A GUARANTEES TRUE BY x[0].b < 2",
       "a part of x that A does not"},
  };
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    bool is_set = strcmp(CASES[i][0], SET_INIT) == 0;
    load_step(bench, is_set ? SET_INIT : RECORD_INIT, is_set ? "x' = {M(\"b\", n)}" : "x' = x");
    ComposeRequest request = {bench->model, .plan = plan_bench_parse(bench, CASES[i][1])};
    assert_null(compose(&bench->work, &request));
    assert_non_null(plan_bench_take_error(bench, FAULT_INPUT, CASES[i][2]).span.source);
  }
}

static void a_lemma_is_confined_to_the_contracts_own_part(void **state) {
  static const char *const CASES[][2] = {
      {"\\A m \\in x : m.v = 0", "\\A m \\in x : m.t = \"a\" => m.v = 0"},
      {"x = {}", "{m \\in x : m.t = \"a\"} = {}"},
      {"M(\"a\", 1) \\notin x", "M(\"a\", 1) \\notin x"},
  };
  PlanBench *bench = *state;
  load_step(bench, SET_INIT, "x' = x");
  const Composition *composition = cut_along(bench, BY_TAG "CONTRACT A GUARANTEES TRUE");
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Expr *lemma = expression_parse(&bench->work, bench->model, NULL, "lemma", CASES[i][0]);
    lemma = composition_confine(bench->arena, composition, composition->contracts.items, lemma);
    assert_string_equal(expr_text(bench->arena, lemma, NULL), CASES[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(a_set_is_parted_by_its_tags),
      PLAN_TEST(a_bag_is_parted_by_its_tags),
      PLAN_TEST(a_record_is_parted_by_its_fields),
      PLAN_TEST(random_updates_of_a_set_keep_their_steps),
      PLAN_TEST(a_tag_without_an_owner_fails_the_check),
      PLAN_TEST(faulty_parts_are_refused),
      PLAN_TEST(a_lemma_is_confined_to_the_contracts_own_part),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
