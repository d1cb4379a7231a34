// Properties of each kind, as the model takes them apart, and constants that options give.
#include "syntax/spec_bench.h"

#include "kernel/model/inspect.h"

#define COUNTER                                                                                    \
  "EXTENDS Integers, TLC CONSTANT S VARIABLES x, y\n"                                              \
  "Init == x = 0 /\\ y = 0\n"
#define ONE_STEP COUNTER "Next == x' = x + 1 /\\ y' = y\nSpec == Init /\\ [][Next]_<<x, y>>\n"
#define INIT_NEXT "CONSTANT S = {1} INIT Init NEXT Next"

static const Property *load_property(SpecBench *bench, const char *formula) {
  const Model *model =
      bench_load(bench, arena_printf(bench->work.arena, ONE_STEP "P == %s", formula),
                 "CONSTANT S = {1} SPECIFICATION Spec PROPERTY P");
  return model->properties.count ? model->properties.items : NULL;
}

static void a_property_is_taken_apart(void **state) {
  SpecBench *bench = *state;
  const Property *property = load_property(bench, "\\A n \\in S : [](x # n) /\\ [][x' > n]_x");
  assert_int_equal(property->kind, PROPERTY_ACTION);
  bench_assert_is(bench, property->always.items[0].expr, "\\A n \\in S : x # n");
  bench_assert_is(bench, property->steps.items[0].expr, "\\A n \\in S : [x' > n]_x");
  property = load_property(bench, "Spec /\\ WF_x(Next)");
  assert_true(property->kind == PROPERTY_REFINEMENT && property->is_partial);
  bench_assert_is(bench, property->initial.items[0].expr, "Init");
  assert_string_equal(bench->model->liveness.items[0], "P (its liveness part)");
  property = load_property(bench, "S # {} => ~<>(x = 3)");
  bench_assert_is(bench, property->always.items[0].expr, "S # {} => x # 3");
  property = load_property(bench, "x = 0");
  assert_true(property->initial.count == 1 && !property->always.count);
}

static void what_depends_on_the_first_state_is_left_out(void **state) {
  assert_null(load_property(*state, "\\A n \\in {x} : [](x >= n)"));
  assert_null(load_property(*state, "x = 0 => [](x >= 0)"));
  assert_null(load_property(*state, "[](x = 0) \\/ [](y = 0)"));
  SpecBench *bench = *state;
  assert_string_equal(bench->model->liveness.items[0], "P");
  Property property;
  assert_false(model_read_property(&bench->work, bench->model, bench_expression(bench, "P"), "P",
                                   &property));
  bench_assert_error(bench, FAULT_INPUT, 1, "no safety property");
}

static void a_specification_keeps_its_safety_conjuncts(void **state) {
  const Model *model =
      bench_load(*state, ONE_STEP "Low == Spec /\\ [](x < 2) /\\ \\A n \\in S : [][y' # n]_y",
                 "CONSTANT S = {1} SPECIFICATION Low");
  bench_assert_is(*state, model->init, "Init /\\ x < 2");
  bench_assert_is(*state, model->next, "Next /\\ (x < 2)' /\\ \\A n \\in S : [y' # n]_y");
}

static void assert_invariant(SpecBench *bench, const char *next, const char *expected) {
  const Model *model =
      bench_load(bench, arena_printf(bench->work.arena, COUNTER "Next == %s", next), INIT_NEXT);
  assert_int_equal(model->properties.count, 1);
  assert_int_equal(model->properties.items[0].kind, PROPERTY_ASSERTION);
  assert_string_equal(model->properties.items[0].name, "the Assert at line 4");
  bench_assert_is(bench, model->properties.items[0].always.items[0].expr, expected);
}

static void an_assert_is_an_invariant(void **state) {
  assert_invariant(*state, "y = 0 /\\ Assert(x < 2, \"\") /\\ FALSE", "y = 0 => x < 2");
  assert_invariant(*state,
                   "\\E n \\in S : x' = x + n /\\ y' \\in {x', 0} /\\ Assert(y' > x', \"\")",
                   "\\A n \\in S : \\A v \\in {x + n, 0} : v > x + n");
  assert_invariant(
      *state, "UNCHANGED y /\\ x' = IF y > 0 THEN 1 ELSE IF Assert(y' = 0, \"\") THEN 2 ELSE 3",
      "~(y > 0) => y = 0");
}

static void an_assert_in_a_recursion_has_no_formula(void **state) {
  const Model *model = bench_load(
      *state,
      COUNTER "RECURSIVE Down(_) Down(n) == n = 0 \\/ (Assert(n < 9, \"\") /\\ Down(n - 1))\n"
              "Next == Down(x) /\\ x' = x + 1 /\\ y' = y",
      INIT_NEXT);
  assert_true(model->properties.items[0].is_unstated);
  assert_int_equal(model->properties.items[0].always.count, 0);
}

static void options_give_constants_their_values(void **state) {
  SpecBench *bench = *state;
  vec_push(bench->work.arena, &bench->request.constants, "S={a, b}");
  vec_push(bench->work.arena, &bench->request.constants, "N=-2*3");
  vec_push(bench->work.arena, &bench->request.varied, "Node");
  const Model *model = bench_load(bench, ONE_STEP "CONSTANT N Node == 1..3 Twice == Node \\X Node",
                                  "CONSTANT S = {1} SPECIFICATION Spec");
  assert_string_equal(datum_text(bench->work.arena, model->constants.items[0]->value->datum),
                      "{a, b}");
  bench_assert_is(bench, model->constants.items[1]->value, "-2 * 3");
  bench_assert_is(bench, model->constants.items[2]->value, "1..3");
  assert_ptr_equal(expr_find_kind(bench_expression(bench, "Twice"), EXPR_CONSTANT)->constant,
                   model->constants.items[2]);
  bench->request.varied.items[0] = "Init";
  assert_null(bench_reload(bench, "SPECIFICATION Spec"));
  bench_assert_error(bench, FAULT_INPUT, 3, "reads a variable");
}

static void options_can_stand_in_for_the_file(void **state) {
  SpecBench *bench = *state;
  bench_module(bench, "M", ONE_STEP);
  bench->request.may_lack_config = true;
  assert_null(model_load(&bench->work, &bench->request));
  bench_assert_error(bench, FAULT_INPUT, 2, "--const S=");
  vec_push(bench->work.arena, &bench->request.constants, "S=1..2");
  assert_string_equal(model_load(&bench->work, &bench->request)->specification->definition->name,
                      "Spec");
  bench->request.constants.items[0] = "S";
  assert_null(model_load(&bench->work, &bench->request));
  bench_assert_error(bench, FAULT_INPUT, 1, "`=` and a value");
}

static void a_conjunction_at_the_top_keeps_the_actions(void **state) {
  const Model *model =
      bench_load(*state,
                 COUNTER "A(n) == x' = n B == x' = 0\n"
                         "Next == y < 3 /\\ ((\\E n \\in 0..y : A(n)) \\/ B) /\\ y' = x'",
                 INIT_NEXT);
  assert_int_equal(model->system->actions.count, 2);
  bench_assert_is(*state, system_action(model->system, "A")->params.items[0].domain,
                  "IF y < 3 THEN 0..y ELSE {}");
  bench_assert_is(*state, system_action(model->system, "B")->body, "y < 3 /\\ x' = 0 /\\ y' = x'");
}

static void assumptions_count_by_whatever_way_they_come(void **state) {
  bench_module(*state, "Base", "EXTENDS Naturals CONSTANT N");
  bench_module(*state, "Two", "EXTENDS Base ASSUME N >= 2");
  bench_module(*state, "Named", "EXTENDS Base C == INSTANCE Two");
  bench_module(*state, "Mixed", "EXTENDS Base ASSUME N # 5 /\\ \\A n \\in Nat : n + N > 0");
  const Model *model = bench_load(*state, "EXTENDS Named, Two INSTANCE Mixed", "CONSTANT N = 3");
  assert_int_equal(model->assumes.count, 2);
  bench_assert_is(*state, model->assumes.items[0].expr, "N >= 2");
  bench_assert_is(*state, model->assumes.items[1].expr, "N # 5");
  assert_int_equal(bench_load(*state, "EXTENDS Named", "CONSTANT N = 3")->assumes.count, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(assumptions_count_by_whatever_way_they_come),
                                     bench_test(a_property_is_taken_apart),
                                     bench_test(what_depends_on_the_first_state_is_left_out),
                                     bench_test(a_specification_keeps_its_safety_conjuncts),
                                     bench_test(an_assert_is_an_invariant),
                                     bench_test(an_assert_in_a_recursion_has_no_formula),
                                     bench_test(options_give_constants_their_values),
                                     bench_test(options_can_stand_in_for_the_file),
                                     bench_test(a_conjunction_at_the_top_keeps_the_actions)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
