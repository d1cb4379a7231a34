// Explicit search: the forms of actions, the .cfg's keywords, traces, errors and threads.
#include "eval/sample.h"

#define INIT_NEXT "INIT Init NEXT Next "

static Exploration search(Sample *sample, ExploreRequest request) {
  request.problem = &sample->problem;
  return explore(&sample->work, sample->model, &request);
}

static void check_count(const char *body, const char *config, size_t states) {
  Sample *sample = sample_new(body, config);
  Exploration found = search(sample, (ExploreRequest){.as_configured = true});
  if (found.outcome != EXPLORE_COMPLETE || found.distinct_states != states)
    fail_msg("%s\noutcome %d with %zu states, not %zu. %s", body, found.outcome,
             found.distinct_states, states,
             found.outcome == EXPLORE_ERROR ? sample_take_error(sample, FAULT_UNSUPPORTED) : "");
  sample_free(sample);
}

static void check_trace(const char *body, const char *config, ExploreOutcome outcome,
                        const char *trace, const char *error) {
  Sample *sample = sample_new(body, config);
  Exploration found = search(sample, (ExploreRequest){.as_configured = true});
  assert_int_equal(found.outcome, outcome);
  assert_string_equal(sample_trace_text(sample, found.trace), trace);
  if (error)
    assert_mentions(sample_take_error(sample, FAULT_UNSUPPORTED), error);
  sample_free(sample);
}

// Each `next` steps from x = y = 0, and `successors` is the set of <<x', y'>>.
static void check_successors(const char *next, const char *successors) {
  Arena *arena = arena_new();
  Sample *sample = sample_new(
      arena_printf(arena,
                   "VARIABLES x, y\nvars == <<x, <<y>>>>\nInit == x = 0 /\\ y = x\n"
                   "Set(v, e) == v' = e\nGive(v, e) == v = e\nBoth(A, B) == A /\\ B\nSum == x + y\n"
                   "RECURSIVE Upto(_)\nUpto(n) == x' = n \\/ (n > 0 /\\ Upto(n - 1) /\\ x' < n)\n"
                   "Next == %s",
                   next),
      INIT_NEXT);
  Evaluator *evaluator = evaluator_new(&sample->work, sample->model, NULL);
  StepList initial = {0}, steps = {0};
  assert_true(evaluate_steps(evaluator, sample->model->system, NULL, &initial));
  assert_int_equal(initial.count, 1);
  if (!evaluate_steps(evaluator, sample->model->system, &initial.items[0].state, &steps))
    fail_msg("%s: %s", next, sample_take_error(sample, FAULT_UNSUPPORTED));
  DatumList states = {0};
  for (size_t i = 0; i < steps.count; i++)
    vec_push(arena, &states, datum_tuple(arena, steps.items[i].state.items, 2));
  assert_string_equal(datum_text(arena, datum_set(arena, states.items, states.count)), successors);
  sample_free(sample);
  arena_free(arena);
}

static void forms_of_actions(void **state) {
  (void)state;
  check_successors("x' \\in 1..3 /\\ x' # 2 /\\ y' = x' + 1", "{<<1, 2>>, <<3, 4>>}");
  check_successors("x' = 1 /\\ x' = 2 /\\ y' = 0", "{}");
  check_successors("x' \\in 1..3 /\\ x' \\in 3..4 /\\ UNCHANGED y", "{<<3, 0>>}");
  check_successors("UNCHANGED vars", "{<<0, 0>>}");
  check_successors("(x' = 1 \\/ x' = 2) /\\ IF x' = 1 THEN y' = 5 ELSE y' = 6",
                   "{<<1, 5>>, <<2, 6>>}");
  check_successors("CASE x = 1 -> FALSE [] x = 0 -> x' = 7 /\\ (x = 0 => y' = 8)", "{<<7, 8>>}");
  check_successors("Both(Set(x, 1), Give(y', 2))", "{<<1, 2>>}");
  check_successors("x' \\in 1..2 /\\ LET d == x' * 2 IN y' = d", "{<<1, 2>>, <<2, 4>>}");
  check_successors("x' \\in -1..1 /\\ y' \\in -1..1 /\\ UNCHANGED Sum /\\ x' > Sum'",
                   "{<<1, -1>>}");
  check_successors("\\A i \\in 1..2 : \\E j \\in 3..4 : IF i = 1 THEN x' = j ELSE y' = j + i",
                   "{<<3, 5>>, <<3, 6>>, <<4, 5>>, <<4, 6>>}");
  check_successors("x' \\subseteq {1} /\\ y' = 0", "{<<{}, 0>>, <<{1}, 0>>}");
  check_successors("[x' = 1 /\\ y' = 1]_vars", "{<<0, 0>>, <<1, 1>>}");
  check_successors("<<x' \\in 0..1 /\\ y' = 0>>_vars", "{<<1, 0>>}");
  check_successors("x' = 1 /\\ y' = <<ENABLED (x' = 2), ENABLED (x > 0), (ENABLED (x > 0))'>>",
                   "{<<1, <<TRUE, FALSE, TRUE>>>>}");
  check_successors("(x' \\in 1..2 /\\ y' = 3) \\cdot (x' = x * y /\\ y' = x)",
                   "{<<3, 1>>, <<6, 2>>}");
  check_successors("LET RECURSIVE R(_, _) R(v, n) == IF n = 0 THEN v' = 4 ELSE R(v, n - 1) "
                   "IN R(x, 2) /\\ R(y, 1)",
                   "{<<4, 4>>}");
  check_successors("Upto(2) /\\ y' = 0", "{<<0, 0>>, <<1, 0>>, <<2, 0>>}");
}

static const char COUNTER[] = "VARIABLE x\nInit == x = 0\nAdd(n) == x' = x + n\n"
                              "Next == \\E n \\in {1, 3} : Add(n)\n"
                              "Small == x < 5\nNot7 == x # 7\nNot8 == x # 8\nSlow == x' = x + 3\n"
                              "Shallow == TLCGet(\"level\") < 3\nParity == x % 2\nNever == FALSE";

static void constraints_bound_the_count_but_not_the_check(void **state) {
  (void)state;
  check_count(COUNTER, INIT_NEXT "CONSTRAINT Small INVARIANT Not8", 5);
  check_trace(COUNTER, INIT_NEXT "CONSTRAINT Small INVARIANT Not7", EXPLORE_VIOLATED,
              "0 -Add(1)-> 1 -Add(3)-> 4 -Add(3)-> 7", NULL);
  check_count(COUNTER, INIT_NEXT "CONSTRAINT Small ACTION_CONSTRAINT Slow", 2);
  check_count(COUNTER, INIT_NEXT "CONSTRAINT Shallow", 3);
  check_count(COUNTER, INIT_NEXT "CONSTRAINT Never", 0);
}

static void views_and_symmetry_merge_states(void **state) {
  (void)state;
  check_count(COUNTER, INIT_NEXT "VIEW Parity", 2);
  static const char GRAPHS[] =
      "CONSTANT N\nVARIABLE g\nInit == g = [n \\in N |-> {}]\n"
      "Next == \\E m, n \\in N : m # n /\\ g' = [g EXCEPT ![m] = @ \\cup {n}]\n"
      "All == Permutations(N)\nTurn == {CHOOSE p \\in All : \\A n \\in N : p[n] # n}";
  check_count(GRAPHS, INIT_NEXT "CONSTANT N = {a, b, c}", 64);
  check_count(GRAPHS, INIT_NEXT "CONSTANT N = {a, b, c} SYMMETRY Turn", 24);
  check_count(GRAPHS, INIT_NEXT "CONSTANT N = {a, b, c, d} SYMMETRY All", 218);
}

static void deadlock_is_sought_on_request(void **state) {
  (void)state;
  static const char STOPS[] = "VARIABLE x\nInit == x = 0\nNext == x < 1 /\\ x' = x + 1";
  check_count(STOPS, INIT_NEXT, 2);
  check_trace(STOPS, INIT_NEXT "CHECK_DEADLOCK TRUE", EXPLORE_DEADLOCK, "0 -Next_1-> 1", NULL);
  check_count(COUNTER, INIT_NEXT "CONSTRAINT Small CHECK_DEADLOCK TRUE", 5);
  check_trace("VARIABLE x\nInit == x \\in {}\nNext == x' = x", INIT_NEXT, EXPLORE_NO_INITIAL_STATE,
              "", NULL);
}

static void errors_come_with_their_trace(void **state) {
  (void)state;
  check_trace("VARIABLES x, y\nInit == x = 0 /\\ y = 0\nGo == x = 0 /\\ x' = 1 /\\ y' = 1\n"
              "Slip == x = 1 /\\ x' = 2\nNext == Go \\/ Slip",
              INIT_NEXT, EXPLORE_ERROR, "<<0, 0>> -Go-> <<1, 1>>",
              "the action `Slip` leaves the variable `y` unset");
  check_trace("VARIABLES x, y\nInit == x = 0\nNext == FALSE", INIT_NEXT, EXPLORE_ERROR, "",
              "gives the variable `y` no value");
  check_trace("VARIABLE x\nInit == x = 0\nNext == x' > x", INIT_NEXT, EXPLORE_ERROR, "0",
              "`x` is read before");
  check_trace("VARIABLE x\nInit == x = 1\nNext == x' = 2\nInv == <<TRUE>>[x]",
              INIT_NEXT "INVARIANT Inv", EXPLORE_ERROR, "1 -Next_1-> 2", "outside the domain");
  check_trace("VARIABLE x\nInit == x = 1\nNext == x # \"none\" /\\ x' = x", INIT_NEXT,
              EXPLORE_ERROR, "1", "does not say whether 1 equals \"none\"");
}

static void a_trace_too_large_to_print_is_refused(void **state) {
  (void)state;
  check_trace("VARIABLES n, x\nInit == n = 0 /\\ x = 0\nNext == n' = n + 1 /\\ x' = <<x, x>>\n"
              "Inv == n < 40",
              INIT_NEXT "INVARIANT Inv", EXPLORE_ERROR, "", "Inv is violated after 40 steps");
}

static void a_primed_parameter_is_never_passed_by_value(void **state) {
  (void)state;
  check_trace("VARIABLE x\nInit == x = 0\nRECURSIVE Outer(_, _), Inner(_, _)\n"
              "Inner(v, n) == IF n = 0 THEN v' = 1 ELSE Inner(v + 0, n - 1)\n"
              "Outer(v, n) == IF n = 0 THEN Inner(v, 1) ELSE Outer(v + 0, n - 1)\n"
              "Next == x' = 1 /\\ Outer(x, 1)",
              INIT_NEXT, EXPLORE_ERROR, "0", "primes a parameter");
}

static void assumptions_prune_and_limits_stop(void **state) {
  (void)state;
  Sample *sample = sample_new(COUNTER, INIT_NEXT "INVARIANT Not7");
  Exploration found = search(sample, (ExploreRequest){.max_states = 3});
  assert_int_equal(found.outcome, EXPLORE_STOPPED);
  assert_int_equal(found.distinct_states, 3);
  vec_push(sample->work.arena, &sample->problem.assumptions,
           (Formula){"Small", sample_parse(sample, "Small")});
  found = search(sample, (ExploreRequest){.max_states = 5});
  assert_int_equal(found.outcome, EXPLORE_COMPLETE);
  assert_int_equal(found.distinct_states, 5);
  assert_int_equal(found.depth, 3);
  assert_true(found.action_taken[0]);
  sample_free(sample);
}

static void a_window_replaces_the_stand_ins(void **state) {
  (void)state;
  Sample *sample =
      sample_new("VARIABLES i, f\nTwo == 0..1\nInit == i = 0 /\\ f = [n \\in Nat |-> n]\n"
                 "Next == i \\in Nat /\\ i' = f[i] + 1 /\\ f' = f",
                 INIT_NEXT "CONSTANT Nat <- Two");
  assert_int_equal(search(sample, (ExploreRequest){0}).distinct_states, 3);
  Exploration found = search(sample, (ExploreRequest){.eval.window = 5});
  assert_int_equal(found.outcome, EXPLORE_COMPLETE);
  assert_int_equal(found.distinct_states, 7);
  sample_free(sample);
}

static void a_parameter_without_domain_takes_its_equation(void **state) {
  (void)state;
  Sample *sample = sample_new("VARIABLE x\nInit == x = 1\nInv == x < 3\n"
                              "Go(t) == x' = t /\\ x < 3 /\\ <<2, 3>>[x] = t\n"
                              "Next == \\E t \\in {} : Go(t)",
                              INIT_NEXT "INVARIANT Inv");
  System system = *sample->model->system;
  sample->problem.system = &system;
  assert_string_equal(system.actions.items[0].name, "Go");
  system.actions.items[0].params.items[0].domain = NULL;
  assert_string_equal(sample_trace_text(sample, search(sample, (ExploreRequest){0}).trace),
                      "1 -Go(2)-> 2 -Go(3)-> 3");
  system.actions.items[0].body = sample_parse(sample, "x' = x + 1");
  assert_int_equal(search(sample, (ExploreRequest){0}).outcome, EXPLORE_ERROR);
  assert_mentions(sample_take_error(sample, FAULT_UNSUPPORTED), "`t`");
  sample_free(sample);
}

static void threads_change_nothing(void **state) {
  (void)state;
  Sample *sample = sample_new("VARIABLE s\nInit == s = {}\nAdd(i) == s' = s \\cup {<<i>>}\n"
                              "Next == \\E i \\in 1..15 : Add(i)\n"
                              "Inv == Cardinality(s) < 7 \\/ <<1>> \\in s \\/ <<3>> \\in s",
                              INIT_NEXT "INVARIANT Inv");
  Exploration alone = search(sample, (ExploreRequest){0});
  sample->work.jobs = 4;
  Exploration together = search(sample, (ExploreRequest){0});
  assert_int_equal(together.outcome, EXPLORE_VIOLATED);
  assert_int_equal(together.trace->steps.count, 8);
  assert_int_equal(together.distinct_states, alone.distinct_states);
  assert_string_equal(sample_trace_text(sample, together.trace),
                      sample_trace_text(sample, alone.trace));
  sample->problem.guarantees.count = 0;
  assert_int_equal(search(sample, (ExploreRequest){0}).distinct_states, 1 << 15);
  sample_free(sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(forms_of_actions),
      cmocka_unit_test(constraints_bound_the_count_but_not_the_check),
      cmocka_unit_test(views_and_symmetry_merge_states),
      cmocka_unit_test(deadlock_is_sought_on_request),
      cmocka_unit_test(errors_come_with_their_trace),
      cmocka_unit_test(a_trace_too_large_to_print_is_refused),
      cmocka_unit_test(a_primed_parameter_is_never_passed_by_value),
      cmocka_unit_test(assumptions_prune_and_limits_stop),
      cmocka_unit_test(a_window_replaces_the_stand_ins),
      cmocka_unit_test(a_parameter_without_domain_takes_its_equation),
      cmocka_unit_test(threads_change_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
