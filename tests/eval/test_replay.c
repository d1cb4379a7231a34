// Replay accepts real violations, and nothing else.
#include "eval/sample.h"

#define CONFIG "INIT Init NEXT Next INVARIANT Inv "

// `steps` is a TLA+ tuple of <<action, arguments, state>>. The states may leave out the last
// variables.
static const Trace *trace_of(Sample *sample, const char *steps, const Instance *instance) {
  Arena *arena = sample->work.arena;
  const Datum *rows = sample_datum(sample, steps);
  Trace *trace = NEW(arena, Trace);
  trace->instance = instance;
  trace->variables = sample->model->variables;
  for (size_t i = 0; i < rows->count; i++) {
    const Datum *const *row = rows->values[i]->values;
    trace->variables.count = row[2]->count;
    vec_push(arena, &trace->steps,
             (TraceStep){i ? row[0]->name : NULL,
                         {row[1]->values, row[1]->count, 0},
                         {row[2]->values, row[2]->count, 0}});
  }
  return trace;
}

static bool accepts(Sample *sample, const char *steps) {
  const Formula *broken =
      replay(&sample->work, sample->model, &sample->problem, trace_of(sample, steps, NULL));
  assert_int_equal(sample->diagnostics.errors.count, 0);
  return broken != NULL;
}

static const char JUMPS[] =
    "CONSTANT N\nASSUME N > 0\nVARIABLE x\nFew == 0..1\nInit == x \\in Nat\n"
    "Jump(n) == n > N /\\ x' = x + n\nNext == \\E n \\in Nat : Jump(n)\n"
    "Inv == x # 50\nFrom(x0) == <<\"\", <<>>, <<x0>>>>\n"
    "By(n, x1) == <<\"Jump\", <<n>>, <<x1>>>>";

static void only_behaviours_are_accepted(void **state) {
  (void)state;
  Sample *sample = sample_new(JUMPS, CONFIG "CONSTANT N = 1 Nat <- Few");
  assert_true(accepts(sample, "<<From(10), By(40, 50)>>"));
  assert_true(accepts(sample, "<<From(50)>>"));
  assert_true(accepts(sample, "<<From(10), <<\"Jump\", <<40, \"lifted\">>, <<50>>>>>>"));
  assert_false(accepts(sample, "<<From(10), By(39, 49)>>"));
  assert_false(accepts(sample, "<<From(10), By(39, 50)>>"));
  assert_false(accepts(sample, "<<From(-10), By(60, 50)>>"));
  assert_false(accepts(sample, "<<From(49), By(1, 50)>>"));
  assert_false(accepts(sample, "<<From(50), By(2, 50)>>"));
  assert_false(accepts(sample, "<<From(10), <<\"Leap\", <<40>>, <<50>>>>>>"));
  assert_false(accepts(sample, "<<>>"));
  vec_push(sample->work.arena, &sample->problem.assumptions,
           (Formula){"A", sample_parse(sample, "x # 10")});
  assert_false(accepts(sample, "<<From(10), By(40, 50)>>"));
  assert_true(accepts(sample, "<<From(11), By(39, 50)>>"));
  sample_free(sample);
}

static void the_instance_must_meet_the_assumes(void **state) {
  (void)state;
  Sample *sample = sample_new(JUMPS, CONFIG "CONSTANT N = 1");
  for (int64_t n = 0; n < 4; n++) {
    const Datum *value = datum_integer(sample->work.arena, n);
    Instance instance = {.values = {&value, 1, 1}};
    const Trace *trace = trace_of(sample, "<<From(47), By(3, 50)>>", &instance);
    assert_int_equal(replay(&sample->work, sample->model, &sample->problem, trace) != NULL,
                     n == 1 || n == 2);
  }
  sample_free(sample);
}

static void cut_functions_are_compared_where_both_have_keys(void **state) {
  (void)state;
  Sample *sample = sample_new(
      "VARIABLES f, seen\nInit == f \\in [Nat -> SUBSET Nat] /\\ seen = [n \\in Nat |-> FALSE]\n"
      "Mark(n) == f' = [f EXCEPT ![n] = {n}] /\\ seen' = [seen EXCEPT ![n] = TRUE]\n"
      "Next == \\E n \\in Nat : Mark(n)\nInv == \\A n \\in Nat : seen[n] => f[n + 1] = {}\n"
      "Start(f0) == <<\"\", <<>>, <<f0>>>>\nAt(n, f1) == <<\"Mark\", <<n>>, <<f1>>>>",
      CONFIG);
  assert_true(accepts(sample, "<<Start(0 :> {} @@ 1 :> {7}), At(0, 0 :> {0} @@ 1 :> {7})>>"));
  assert_false(accepts(sample, "<<Start(0 :> {} @@ 1 :> {7}), At(0, 0 :> {0} @@ 1 :> {8})>>"));
  assert_false(accepts(sample, "<<Start(0 :> {} @@ 1 :> {}), At(0, 0 :> {0} @@ 1 :> {})>>"));
  sample_free(sample);
}

static void finite_functions_must_match_whole(void **state) {
  (void)state;
  Sample *sample =
      sample_new("VARIABLE s\nInit == s = <<1, 2>>\nNext == FALSE\nInv == FALSE", CONFIG);
  assert_true(accepts(sample, "<<<<\"\", <<>>, <<<<1, 2>>>>>>>>"));
  assert_false(accepts(sample, "<<<<\"\", <<>>, <<<<1>>>>>>>>"));
  sample_free(sample);
}

static void the_edge_of_a_window_is_no_violation(void **state) {
  (void)state;
  static const struct {
    const char *invariant;
    bool is_broken;
  } cases[] = {
      {"\\E n \\in Nat : n > x", false},
      {"\\E n \\in Nat : n > x + 500", false},
      {"\\E n \\in Nat : n > x * x", false},
      {"\\A m \\in Nat : \\E n \\in Nat : n > m + x", false},
      {"\\A m \\in Int : \\E n \\in Int : n < m", false},
      {"\\E n \\in Nat : n > Cardinality(SUBSET (1..x))", false},
      {"{n \\in Nat : n > x + 500} # {}", false},
      {"x + 500 \\in {n + 1 : n \\in Nat}", false},
      {"x + 500 \\in DOMAIN f", false},
      {"[f EXCEPT ![x + 500] = 1] # f", false},
      {"~IsFiniteSet({n \\in Nat : n > x})", false},
      {"<<TRUE>>[x]", false},
      {"\\E n \\in Nat : x = 2 * n", true},
      {"\\A n \\in Nat : n # x + 500", true},
      {"\\E n \\in Nat : f[n] = 1", true},
      {"{n \\in Nat : n < x} = {}", true},
  };
  Sample *sample = sample_new(
      "VARIABLES x, f\nInit == x = 9 /\\ f = [n \\in Nat |-> 0]\nNext == FALSE\nInv == TRUE",
      CONFIG);
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Formula invariant = {"Inv", sample_parse(sample, cases[i].invariant)};
    sample->problem.guarantees = (FormulaList){&invariant, 1, 1};
    if (accepts(sample, "<<<<\"\", <<>>, <<9>>>>>>") != cases[i].is_broken)
      fail_msg("%s", cases[i].invariant);
  }
  sample_free(sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_behaviours_are_accepted),
      cmocka_unit_test(the_instance_must_meet_the_assumes),
      cmocka_unit_test(cut_functions_are_compared_where_both_have_keys),
      cmocka_unit_test(finite_functions_must_match_whole),
      cmocka_unit_test(the_edge_of_a_window_is_no_violation),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
