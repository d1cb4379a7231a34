// EXTENDS, INSTANCE, LOCAL, nested modules, and where modules are found.
#include "syntax/spec_bench.h"

#include "kernel/model/print.h"

static const char COUNTER[] = "EXTENDS Naturals\n"
                              "CONSTANTS Step, Fits(_)\n"
                              "VARIABLE n\n"
                              "ASSUME Positive == Step > 0\n"
                              "LOCAL Plus(k) == k + Step\n"
                              "Tick == Fits(n) /\\ n' = Plus(n)";

static const Definition *definition_of(SpecBench *bench, const char *name) {
  return bench_expression(bench, name)->definition;
}

static void instances_substitute(void **state) {
  bench_module(*state, "Counter", COUNTER);
  const Model *model =
      bench_load(*state,
                 "EXTENDS Naturals\n"
                 "VARIABLES n, f\n"
                 "Fits(k) == k < 9\n"
                 "A == INSTANCE Counter WITH Step <- 2\n"
                 "B(i) == INSTANCE Counter WITH Step <- i, n <- f[i], Fits <- LAMBDA k : k < i\n"
                 "C(j) == LET D == INSTANCE Counter WITH Step <- j + 1 IN D!Tick",
                 NULL);
  bench_assert_means(*state, "A!Tick", "n < 9 /\\ n' = n + 2");
  bench_assert_means(*state, "B(3)!Tick", "f[3] < 3 /\\ f[3]' = f[3] + 3");
  bench_assert_means(*state, "B(3)!Tick!2", "f[3]' = f[3] + 3");
  bench_assert_means(*state, "C(4)", "n < 9 /\\ n' = n + (4 + 1)");
  assert_int_equal(model->assumes.count, 1);
  bench_assert_is(*state, model->assumes.items[0].expr, "2 > 0");
}

static void parameters_pass_through_nested_instances(void **state) {
  bench_module(*state, "Pair", "CONSTANTS l, r\nBoth == <<l, r>>\nTwice == <<Both, Both>>");
  bench_module(*state, "Half", "CONSTANT l\nWith(r) == INSTANCE Pair");
  bench_load(*state, "H(l) == INSTANCE Half", NULL);
  bench_assert_means(*state, "H(1)!With(2)!Twice", "<<<<1, 2>>, <<1, 2>>>>");
}

static void the_root_prints_what_it_can_name(void **state) {
  SpecBench *bench = *state;
  bench_module(bench, "Counter", COUNTER);
  bench_load(bench, "CONSTANTS Step, Fits(_)\nVARIABLE n\nA == INSTANCE Counter", NULL);
  const Definition *tick = definition_of(bench, "A!Tick");
  assert_string_equal(tick->name, "A!Tick");
  assert_false(tick->is_hidden);
  assert_string_equal(expr_text(bench->work.arena, tick->body->args[1], NULL), "n' = n + Step");
  assert_null(expression_parse(&bench->work, bench->model, NULL, "test", "A!Plus(1)"));
  bench_assert_error(bench, FAULT_INPUT, 1, "LOCAL");
}

static void several_paths_give_one_definition(void **state) {
  bench_module(*state, "Base", "EXTENDS Naturals\nCONSTANT c\nOne == <<c>>");
  bench_module(*state, "Left", "EXTENDS Base");
  bench_module(*state, "Right", "EXTENDS Base");
  const Model *model = bench_load(*state,
                                  "EXTENDS Left, Right\n"
                                  "Same == INSTANCE Right\n"
                                  "Other == INSTANCE Right WITH c <- 1",
                                  NULL);
  assert_int_equal(model->constants.count, 1);
  assert_int_equal(model->extended.count, 4);
  assert_ptr_equal(definition_of(*state, "Same!One"), definition_of(*state, "One"));
  assert_string_equal(definition_of(*state, "Same!One")->name, "One");
  bench_assert_means(*state, "Other!One", "<<1>>");
}

static void nested_modules_see_what_precedes_them(void **state) {
  bench_load(*state,
             "CONSTANT c\n"
             "---- MODULE Inner ----\n"
             "VARIABLE v\n"
             "Holds == \\E later \\in c : v = later\n"
             "====\n"
             "later == 1\n"
             "I(v) == INSTANCE Inner",
             NULL);
  bench_assert_means(*state, "I(2)!Holds", "\\E k \\in c : 2 = k");
}

static void modules_are_found_in_order(void **state) {
  SpecBench *bench = *state;
  Arena *arena = bench->work.arena;
  const char *library = scratch_create(arena);
  scratch_write(arena, library, "N.tla", "---- MODULE N ---- Where == 3 ====");
  assert_null(bench_try(bench, "EXTENDS N", NULL));
  bench_assert_error(bench, FAULT_SPEC, 2, arena_printf(arena, "at %s/N.tla", bench->folder));
  vec_push(arena, &bench->request.include_paths, library);
  bench_load(bench, "EXTENDS N", NULL);
  scratch_remove(library);
  bench_assert_means(bench, "Where", "3");
  bench_module(bench, "N", "Where == 2");
  bench_load(bench, "EXTENDS N (* ---- MODULE N ---- Where == 0 ==== *)", NULL);
  bench_assert_means(bench, "Where", "2");
  bench_load(bench, "EXTENDS N\n====\n---- MODULE N ----\nWhere == 1", NULL);
  bench_assert_means(bench, "Where", "2");
  bench_load(bench, "EXTENDS Later\n====\n---- MODULE Later ----\nWhere == 1", NULL);
  bench_assert_means(bench, "Where", "1");
}

static void a_spec_may_reuse_the_names_of_optional_libraries(void **state) {
  bench_load(*state, "EXTENDS SequencesExt, Bags\nMax(a, b) == a\nTop == Max(Last(<<1>>), 2)",
             NULL);
  bench_assert_means(*state, "Top", "<<1>>[Len(<<1>>)]");
  bench_module(*state, "Functions", "Range(f) == 7");
  bench_load(*state, "EXTENDS Functions, SequencesExt", NULL);
  bench_assert_means(*state, "Range(1)", "7");
}

static void only_assumptions_that_tlc_checks_may_be_endless(void **state) {
  bench_module(*state, "N", "CONSTANT c ASSUME c # 1 ASSUME \\A k : k = c");
  const Model *model =
      bench_load(*state,
                 "EXTENDS Naturals CONSTANT c VARIABLE x INSTANCE N I == INSTANCE N WITH c <- x\n"
                 "AXIOM c # 2 AXIOM \\E k \\in Nat : k = c ASSUME \\E k : k = c",
                 NULL);
  assert_int_equal(model->assumes.count, 3);
  bench_assert_is(*state, model->assumes.items[0].expr, "c # 1");
  bench_assert_is(*state, model->assumes.items[1].expr, "c # 2");
  bench_assert_is(*state, model->assumes.items[2].expr, "\\E k : k = c");
}

static void recursion_is_found(void **state) {
  bench_load(*state,
             "EXTENDS Naturals\n"
             "RECURSIVE Even(_), Early\n"
             "Odd(n) == n # 0 /\\ Even(n - 1)\n"
             "Even(n) == n = 0 \\/ Odd(n - 1)\n"
             "User == Early /\\ Even(2)\n"
             "Early == TRUE\n"
             "fact[n \\in Nat] == IF n = 0 THEN 1 ELSE n * fact[n - 1]\n"
             "plain[n \\in Nat] == n",
             NULL);
  assert_true(definition_of(*state, "Odd(1)")->is_recursive);
  assert_true(definition_of(*state, "Even(1)")->is_recursive);
  assert_true(definition_of(*state, "fact")->is_recursive);
  assert_false(definition_of(*state, "Early")->is_recursive);
  assert_false(definition_of(*state, "User")->is_recursive);
  assert_false(definition_of(*state, "plain")->is_recursive);
}

static void mistakes_are_explained(void **state) {
  static const char *const cases[][2] = {
      {"EXTENDS Natruals", "did you mean `Naturals`?"},
      {"EXTENDS Back", "M uses Back uses M"},
      {"INSTANCE Counter", "WITH Step <- ..."},
      {"INSTANCE Counter WITH Stpe <- 1", "did you mean `Step`?"},
      {"INSTANCE Counter WITH n <- 1, n <- 2", "twice"},
      {"INSTANCE Counter WITH Step <- 1, n <- 1, Fits <- 1", "expected an operator"},
      {"EXTENDS Counter A == Plus(1)", "`Plus` is not defined"},
      {"I == INSTANCE Naturals A == I", "I!Name"},
      {"EXTENDS Sequences A == 1 + 1", "add Naturals"},
  };
  bench_module(*state, "Counter", COUNTER);
  bench_module(*state, "Back", "INSTANCE M");
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_null(bench_try(*state, cases[i][0], NULL));
    bench_assert_error(*state, FAULT_SPEC, 2, cases[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(instances_substitute),
                                     bench_test(parameters_pass_through_nested_instances),
                                     bench_test(the_root_prints_what_it_can_name),
                                     bench_test(several_paths_give_one_definition),
                                     bench_test(nested_modules_see_what_precedes_them),
                                     bench_test(modules_are_found_in_order),
                                     bench_test(a_spec_may_reuse_the_names_of_optional_libraries),
                                     bench_test(only_assumptions_that_tlc_checks_may_be_endless),
                                     bench_test(recursion_is_found),
                                     bench_test(mistakes_are_explained)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
