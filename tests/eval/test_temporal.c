// Symbolic Fluent LTL on finite and looping traces.
#include "app/trace/temporal.h"
#include "eval/sample.h"

static const char SPEC[] = "CONSTANT P\nVARIABLE clock\nInit == clock = 0\n"
                           "Open(p) == clock' = clock\nClose(p) == clock' = clock\n"
                           "Tick == clock' = clock + 1\n"
                           "Next == Tick \\/ \\E p \\in P : Open(p) \\/ Close(p)";

static const char PLAN[] = "ACTION Tick WITH t = clock\n"
                           "FLUENT open(p \\in P) ON Open(p) -> TRUE ON Close(p) -> FALSE\n"
                           "FLUENT ticked(n \\in Nat) ON Tick(n) -> TRUE\n"
                           "FLUENT phase(n \\in 0..2) INITIALLY n = 0\n"
                           "  ON Tick(_) -> phase((n + 2) % 3)\n"
                           "FLUENT odd MODULE Flip\n";

static const char FLIP[] = "---- MODULE Flip ----\nCONSTANT P\nVARIABLE v\nInit == v = FALSE\n"
                           "Open(p) == v' = ~v\nClose(p) == v /\\ v' = v\n"
                           "Next == \\E p \\in P : Open(p) \\/ Close(p)\n====\n";

// "true", why the formula is false, or the error.
static const char *judge(Sample *sample, const char *formula, const char *lines) {
  const Work *work = &sample->work;
  scratch_write(work->arena, sample->folder, "Flip.tla", FLIP);
  const Plan *plan = plan_load(work, sample->model,
                               scratch_write(work->arena, sample->folder, "Sample.plan", PLAN));
  assert_non_null(plan);
  const Expr *expr = expression_parse(work, sample->model, plan, "formula", formula);
  assert_non_null(expr);
  const TraceFile *trace = trace_file_load(
      work, sample->model, scratch_write(work->arena, sample->folder, "sample.trace", lines));
  TemporalVerdict verdict;
  if (!trace || !temporal_evaluate(work, sample->model, plan, expr, trace, &verdict))
    return sample_take_error(sample, FAULT_INPUT);
  return verdict.holds ? "true" : verdict.explanation;
}

typedef struct {
  const char *formula, *lines, *expected;
} Case;

static void check_cases(const Case *cases, size_t count) {
  Sample *sample = sample_new(SPEC, "INIT Init NEXT Next CONSTANT P = {a, b}");
  for (size_t i = 0; i < count; i++) {
    const char *answer = judge(sample, cases[i].formula, cases[i].lines);
    if (strncmp(answer, cases[i].expected, strlen(cases[i].expected)) != 0)
      fail_msg("%s gives: %s", cases[i].formula, answer);
  }
  sample_free(sample);
}

#define BOTH "Open(a)\nOpen(b)\nClose(a)\n"

static void finite_traces(void **state) {
  (void)state;
  static const Case cases[] = {
      {"\\E p \\in P : open(p)", BOTH, "true"},
      {"\\A p \\in P : <>open(p)", BOTH, "true"},
      {"NEXT(\\A p \\in P : open(p))", BOTH, "true"},
      {"\\E p, q \\in P : p # q /\\ UNTIL(open(p), open(q))", BOTH, "true"},
      {"[](\\A p \\in P : open(p) => []open(p))", BOTH,
       "At step 3, after Close(a) on line 3, for p = a, `open(a)` is false."},
      {"[]NEXT(TRUE)", BOTH,
       "At step 3, after Close(a) on line 3, `NEXT(TRUE)` is false: the trace ends there."},
      {"\\A p \\in P : open(p) ~> ~open(p)", BOTH,
       "At step 2, after Open(b) on line 2, for p = b, `<>(~open(b))` is false: what it waits"},
      {"~<>(\\E p \\in P : open(p) /\\ ~odd)", "Open(a)\nOpen(b)\n",
       "At step 2, after Open(b) on line 2, for p = a, `open(a) /\\ ~odd` is true."},
      {"UNTIL(TRUE, FALSE)", BOTH, "At step 1"},
      {"IF <>odd THEN (<>odd) <=> TRUE ELSE FALSE", "Open(a)\n", "true"},
  };
  check_cases(cases, COUNT_OF(cases));
}

static void looping_traces(void **state) {
  (void)state;
  static const Case cases[] = {
      {"[]NEXT(TRUE)", "LOOP\nOpen(a)\n", "true"},
      {"[]<>odd /\\ []<>~odd", "LOOP\nOpen(a)\n", "true"},
      {"\\A n \\in 0..2 : []<>phase(n)", "Open(a)\nLOOP\nTick(0)\n", "true"},
      {"[](phase(2) => NEXT(phase(0)))", "LOOP\nTick(0)\n", "true"},
      {"[]~phase(0)", "LOOP\nTick(0)\n", "At step 3, after Tick(0) on line 2"},
      {"\\E p \\in P : <>[]open(p)", "Open(b)\nLOOP\nOpen(a)\nClose(a)\n", "true"},
      {"\\A p \\in P : <>[]open(p)", "Open(b)\nLOOP\nOpen(a)\nClose(a)\n",
       "At step 1, after Open(b) on line 1, for p = a"},
  };
  check_cases(cases, COUNT_OF(cases));
}

static void fluents_over_the_naturals(void **state) {
  (void)state;
  static const Case cases[] = {
      {"\\E n \\in Nat : <>ticked(n) /\\ n > 39", "Tick(1)\nTick(40)\n", "true"},
      {"[]\\A n \\in Nat : ticked(n + 1) => ticked(n)", "Tick(0)\nTick(1)\n", "true"},
      {"[]\\A m \\in Nat : \\E n \\in Nat : n > m", "Tick(0)\n", "true"},
      {"\\A n \\in Nat : [](ticked(n + 1) => ticked(n))", "Tick(0)\nTick(2)\n",
       "At step 2, after Tick(2) on line 2, for n = 1"},
  };
  check_cases(cases, COUNT_OF(cases));
}

static void bad_input(void **state) {
  (void)state;
  static const Case cases[] = {
      {"TRUE", "Shut(a)\n", "Shut is not an action"},
      {"TRUE", "Tick\n", "Tick takes 1 argument,"},
      {"TRUE", "Open(z)\n", "argument 1 of Open must be in P, and z is not"},
      {"[](clock = 0)", BOTH, "this formula reads the variable clock"},
      {"odd", "Close(a)\n", "fluent odd has no value after Close(a)"},
      {"<>(1 + 1)", BOTH, "a formula is TRUE or FALSE"},
      {"phase(0)'", BOTH, "a formula on a trace has no primes"},
  };
  check_cases(cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(finite_traces),
      cmocka_unit_test(looping_traces),
      cmocka_unit_test(fluents_over_the_naturals),
      cmocka_unit_test(bad_input),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
