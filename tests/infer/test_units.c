// Which integers of a spec the search takes to be comparable.
#include "compose/plan_bench.h"

#include "search/shape/units.h"

static SystemShapes shapes_of(PlanBench *bench, const char *body) {
  plan_bench_load_text(bench, body, "CONSTANT Few = {0, 1, 2}");
  const Composition *composition = plan_bench_compose(bench, NULL);
  ExprList uses = composition_uses(bench->arena, composition), formulas = {0};
  const Scope *scope = scope_generalise(&bench->work, bench->model, &uses, &(StringList){0});
  const Typing *typing = typing_infer(&bench->work, scope, bench->model->system, &formulas);
  assert_non_null(typing);
  return system_shapes(bench->arena, typing, bench->model->system, &formulas);
}

static void one_constant_set_does_not_join_terms_and_indexes(void **state) {
  SystemShapes shapes = shapes_of(
      *state, "EXTENDS Integers, Sequences\n"
              "CONSTANT Few VARIABLES term, index, log\n"
              "Larger(a, b) == IF a > b THEN a ELSE b\n"
              "Init == term = 0 /\\ index = 0 /\\ log = <<>>\n"
              "Next == \\E t, i \\in Few : /\\ term' = Larger(term, t) /\\ log' = Append(log, t)\n"
              "                          /\\ i <= Len(log) /\\ index' = Larger(index, i)");
  const Shape *term = shapes.variables[0], *index = shapes.variables[1], *log = shapes.variables[2];
  assert_false(shapes_share_integers(term, index));
  assert_true(shapes_share_integers(term, log->item));
  assert_true(shapes_share_integers(index, log->index));
}

static void values_stay_joined_through_messages_and_recursion(void **state) {
  SystemShapes shapes = shapes_of(
      *state,
      "EXTENDS Integers, Sequences\n"
      "CONSTANT Few VARIABLES clock, seen, net\n"
      "RECURSIVE Down(_, _)\n"
      "Down(n, k) == IF k = 0 THEN n ELSE Down(n - 1, k - 1)\n"
      "Init == clock = 0 /\\ seen = 0 /\\ net = {}\n"
      "Next == \\/ clock' \\in Few /\\ net' = net \\cup {[at |-> <<clock, 1>>]} /\\ seen' = seen\n"
      "        \\/ \\E m \\in net : seen' = Down(m.at[1], 2) /\\ UNCHANGED <<clock, net>>");
  assert_true(shapes_share_integers(shapes.variables[0], shapes.variables[1]));
}

static void a_value_may_be_compared_with_a_part_of_itself(void **state) {
  SystemShapes shapes =
      shapes_of(*state, "CONSTANT Few VARIABLES x, y\n"
                        "Same(a, b) == a = b \\/ a = <<b>> \\/ b = {a}\n"
                        "Init == x = 0 /\\ y = 0\n"
                        "Next == x' \\in Few /\\ y' = x /\\ (TRUE \\/ Same(x, y))");
  assert_true(shapes_share_integers(shapes.variables[0], shapes.variables[1]));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(one_constant_set_does_not_join_terms_and_indexes),
      PLAN_TEST(values_stay_joined_through_messages_and_recursion),
      PLAN_TEST(a_value_may_be_compared_with_a_part_of_itself),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
