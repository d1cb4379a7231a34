// The .cfg: values, overrides, narrowings, and the formulas that it names.
#include "syntax/spec_bench.h"

#include "kernel/model/print.h"

static const char SPEC[] = "EXTENDS Naturals, Sequences\n"
                           "CONSTANT C\n"
                           "VARIABLE x\n"
                           "Init == x = 0\n"
                           "Next == x' = x + 1\n"
                           "Safety == [][Next]_x /\\ Init\n"
                           "Spec == WF_x(Next) /\\ Safety /\\ x < 5\n"
                           "Small == 0..2\n"
                           "Ballot == Nat \\ {0}\n"
                           "Few == {n \\in Nat : n < 3}\n"
                           "None == CHOOSE v : v \\notin Nat\n"
                           "Short(S) == [1..2 -> S]\n"
                           "Inv == x \\in Nat\n"
                           "Always == []Inv /\\ [](x >= 0)\n"
                           "Mixed == []Inv /\\ <>(x = 3)\n"
                           "Live == <>(x = 3)\n"
                           "Loop == {C}";

static const Model *load_with(SpecBench *bench, const char *lines) {
  return bench_load(bench, SPEC, arena_printf(bench->work.arena, "CONSTANT C = 1\n%s", lines));
}

static void values_are_read(void **state) {
  SpecBench *bench = *state;
  const Model *model =
      bench_load(bench, SPEC, "(* a *) CONSTANTS a = a C = {{a}, -3, \"s\", TRUE, {}} \\* b");
  assert_string_equal(expr_text(bench->work.arena, model->constants.items[0]->value, NULL),
                      "{TRUE, -3, \"s\", {}, {a}}");
  assert_null(model->system);
  assert_int_equal(bench->work.diagnostics->warnings.count, 0);
  bench_assert_is(bench, bench_load(bench, SPEC, "CONSTANT C <- Small")->constants.items[0]->value,
                  "0..2");
  assert_int_equal(bench->model->overrides.count, 0);
}

static void keywords_can_be_constants_and_model_values(void **state) {
  const Model *model =
      bench_load(*state, "CONSTANTS TYPE, C", "CONSTANTS C = INIT TYPE = {NEW,\nNEXT}");
  assert_string_equal(model->constants.items[1]->value->datum->name, "INIT");
  assert_int_equal(model->constants.items[0]->value->datum->count, 2);
  assert_null(bench_try(*state, "CONSTANT C", "CONSTANT C =\nINIT Init"));
  bench_assert_error(*state, FAULT_INPUT, 2, "expected a number");
}

static void a_specification_is_taken_apart(void **state) {
  const Model *model = load_with(*state, "SPECIFICATION Spec");
  bench_assert_is(*state, model->init, "Init /\\ x < 5");
  bench_assert_is(*state, model->next, "Next");
  bench_assert_is(*state, model->subscript, "x");
  bench_load(*state, "VARIABLES x, y Spec == x = y /\\ [][x' = y /\\ y' = x]_x",
             "SPECIFICATION Spec");
  bench_assert_warning(*state, "lacks `y`");
}

static void every_section_is_read(void **state) {
  const Model *model =
      load_with(*state, "INIT Init NEXT Next INVARIANTS Inv Init\n"
                        "PROPERTIES Always Live Mixed CONSTRAINT Inv ACTION_CONSTRAINT Next\n"
                        "SYMMETRY Small VIEW Inv CHECK_DEADLOCK TRUE ALIAS Inv POSTCONDITION Init");
  assert_int_equal(model->invariants.count, 4);
  assert_string_equal(model->invariants.items[2].name, "Always");
  bench_assert_is(*state, model->invariants.items[2].expr, "Inv /\\ x >= 0");
  assert_int_equal(model->liveness.count, 3);
  assert_string_equal(model->liveness.items[0], "Live");
  bench_assert_is(*state, model->constraints.items[0], "Inv");
  bench_assert_is(*state, model->action_constraints.items[0], "Next");
  bench_assert_is(*state, model->symmetry, "Small");
  bench_assert_is(*state, model->view, "Inv");
  assert_true(model->check_deadlock);
  bench_assert_warning(*state, "ALIAS");
}

static void infinite_sets_are_narrowed(void **state) {
  const Model *model = load_with(*state, "Nat <- Small Seq <- Short Ballot = {1, 2}");
  assert_int_equal(model->overrides.count, 0);
  assert_int_equal(model->narrowings.count, 2);
  bench_assert_is(*state, model->narrowed_nat, "0..2");
  assert_string_equal(model->narrowed_seq->name, "Short");
  const Definition *ballot = bench_expression(*state, "Ballot")->definition;
  bench_assert_is(*state, ballot->body, "Nat \\ {0}");
  assert_int_equal(ballot->narrowed->datum->count, 2);
}

static void other_overrides_are_applied_and_listed(void **state) {
  const Model *model = load_with(*state, "Few  <- Small\nNone = Nothing\nLen <- Short");
  assert_int_equal(model->narrowings.count, 0);
  assert_int_equal(model->overrides.count, 3);
  assert_string_equal(model->overrides.items[0].text, "Few <- Small");
  bench_assert_means(*state, "Few", "0..2");
  bench_assert_means(*state, "None", "Nothing");
  bench_assert_means(*state, "Len(x)", "[1..2 -> x]");
  assert_true(bench_expression(*state, "Few")->definition->is_hidden);
}

static void overrides_reach_into_instances(void **state) {
  bench_module(*state, "N", "CONSTANT c\nLimit == c\nBoth == <<Limit, c>>");
  bench_load(*state, "I == INSTANCE N WITH c <- 1\nJ(c) == INSTANCE N\nNine == 9",
             "CONSTANT Limit <- [N] Nine");
  bench_assert_means(*state, "<<I!Both, J(2)!Both>>", "<<<<9, 1>>, <<9, 2>>>>");
}

// The expected values are TLC's.
static void an_instance_has_names_of_its_own(void **state) {
  const char *config = "CONSTANTS c = 1 A <- Nine B <- [N] Nine";
  bench_module(*state, "N", "CONSTANT c A == 1 B == 1 All == <<A, B>>");
  bench_load(*state, "EXTENDS N I == INSTANCE N J == INSTANCE N WITH c <- 2 Nine == 9", config);
  bench_assert_means(*state, "<<A, B, All>>", "<<9, 9, <<9, 9>>>>");
  bench_assert_means(*state, "<<I!A, I!B, I!All>>", "<<1, 9, <<9, 9>>>>");
  bench_assert_means(*state, "<<J!A, J!B, J!All>>", "<<1, 9, <<9, 9>>>>");
  bench_load(*state, "CONSTANT c INSTANCE N I == INSTANCE N Nine == 9", config);
  bench_assert_means(*state, "<<A, B, All>>", "<<9, 9, <<1, 9>>>>");
  bench_assert_means(*state, "<<I!A, I!B, I!All>>", "<<1, 9, <<1, 9>>>>");
}

// TLC substitutes into the right side too, unless it happens to have precomputed that.
static void an_override_that_an_instance_would_capture_has_no_value(void **state) {
  bench_module(*state, "Free", "Limit == 1");
  bench_module(*state, "N", "EXTENDS Free CONSTANT c Far == Limit Near == c");
  bench_load(*state, "EXTENDS N I == INSTANCE N WITH c <- 7 Own == c",
             "CONSTANTS c = 2 Limit <- Own");
  bench_assert_means(*state, "<<Far, I!Near>>", "<<c, 7>>");
  assert_int_equal(bench_expression(*state, "I!Far")->definition->body->kind, EXPR_OPAQUE);
}

static void constant_operators_get_bodies(void **state) {
  const char *spec = "CONSTANT Op(_)\nWrap(v) == {v}";
  bench_load(*state, spec, "CONSTANT Op <- Wrap");
  bench_assert_means(*state, "Op(1)", "{1}");
  bench_load(*state, spec, "CONSTANT Op <- Wrap Op(2) = 3");
  bench_assert_means(*state, "Op(2)", "{2}");
  bench_assert_warning(*state, "twice");
  bench_load(*state, spec, "CONSTANT Wrap(2) = 3 Op <- Wrap Wrap(4) = 5");
  bench_assert_means(*state, "Op(1)", "IF 1 = 4 THEN 5 ELSE IF 1 = 2 THEN 3 ELSE {1}");
  assert_null(bench_try(*state, spec, ""));
  bench_assert_error(*state, FAULT_INPUT, 2, "CONSTANT Op <- Definition");
}

static void a_standard_operator_is_replaced_only_when_meant(void **state) {
  bench_load(*state,
             "EXTENDS Sequences Keep(s, Test(_)) == Test(s) A == SelectSeq(1, LAMBDA v : {v})",
             "CONSTANT SelectSeq <- Keep");
  bench_assert_means(*state, "A", "{1}");
  bench_load(*state, "CONSTANT Len S == INSTANCE Sequences", "CONSTANT Len = 3");
  assert_int_equal(bench_expression(*state, "S!Len(<<>>)")->definition->body->kind, EXPR_LEN);
}

static void an_override_can_close_a_cycle(void **state) {
  bench_load(*state, "A == 1\nB == <<A>>", "CONSTANT A <- B");
  assert_true(bench_expression(*state, "B")->definition->is_recursive);
}

static void mistakes_are_explained(void **state) {
  static const struct {
    const char *config;
    uint32_t line;
    const char *part;
  } cases[] = {
      {"", 3, "add `CONSTANT C = ...`"},
      {"CONSTANT c = 1", 3, "has `c` instead"},
      {"CONSTANT C = 1\nINVARIENT Inv", 2, "did you mean `INVARIANT`?"},
      {"CONSTANT C = 1 INVARIANT Inv\nPROPERTIE Live", 2, "did you mean `PROPERT"},
      {"CONSTANT C = 1 ALIAS Inv\nINVARIENT Inv", 2, "did you mean `INVARIANT`?"},
      {"CONSTANT C = 1 POSTCONDITION Inv\nINVARIENT Inv", 2, "did you mean `INVARIANT`?"},
      {"CONSTANT C = 1 INVARIANTS TYPE Inv", 1, "does not define `TYPE`"},
      {"CONSTANT C = 1 PROPERTY Next", 1, "is an action"},
      {"CONSTANT C = 1 Inv <- [M] Init INVARIANT Inv", 1, "two readings"},
      {"CONSTANT C = 1 INVARIANT Inx", 1, "did you mean `Inv`?"},
      {"CONSTANT C = 1..3", 1, "cannot be an expression"},
      {"CONSTANT C = <<1>>", 1, "Name <- Definition"},
      {"CONSTANT C = 99999999999999999999", 1, "64 bits"},
      {"CONSTANT C <- Init", 1, "reads a variable"},
      {"CONSTANT C <- Short", 1, "takes 1 argument"},
      {"CONSTANT C <- Loop", 1, "depends on itself"},
      {"CONSTANT C = 1 x = 1", 1, "not a constant"},
      {"CONSTANT C = 1 Few <- [N] Small", 1, "no module `N`"},
      {"CONSTANT C = 1 INIT Init", 1, "add `NEXT Next`"},
      {"CONSTANT C = 1 INIT Init INIT Init", 1, "twice"},
      {"CONSTANT C = 1 SPECIFICATION Spec NEXT Next", 1, "not both"},
      {"CONSTANT C = 1 INIT Next NEXT Next", 1, "has a prime"},
      {"CONSTANT C = 1 INVARIANT Live", 1, "temporal"},
      {"CONSTANT C = 1 SPECIFICATION Init", 5, "no conjunct [][Next]_vars"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_null(bench_try(*state, SPEC, cases[i].config));
    bench_assert_error(*state, FAULT_INPUT, cases[i].line, cases[i].part);
  }
}

static void a_missing_file_says_what_to_write(void **state) {
  SpecBench *bench = *state;
  bench_module(bench, "M", SPEC);
  assert_null(model_load(&bench->work, &bench->request));
  bench_assert_error(bench, FAULT_INPUT, 1, "`SPECIFICATION Spec`, `CONSTANT C = ...`");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(values_are_read),
      bench_test(keywords_can_be_constants_and_model_values),
      bench_test(a_specification_is_taken_apart),
      bench_test(every_section_is_read),
      bench_test(infinite_sets_are_narrowed),
      bench_test(other_overrides_are_applied_and_listed),
      bench_test(overrides_reach_into_instances),
      bench_test(an_instance_has_names_of_its_own),
      bench_test(constant_operators_get_bodies),
      bench_test(an_override_that_an_instance_would_capture_has_no_value),
      bench_test(a_standard_operator_is_replaced_only_when_meant),
      bench_test(an_override_can_close_a_cycle),
      bench_test(mistakes_are_explained),
      bench_test(a_missing_file_says_what_to_write)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
