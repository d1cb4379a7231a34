// ENABLED and \cdot: their elimination agrees with the evaluator, and in an instance they bind the
// instance's own variables.
#include "syntax/spec_bench.h"

#include "base/random.h"
#include "kernel/eval/eval.h"
#include "kernel/model/next_state.h"
#include "kernel/model/print.h"

enum {
  TRIALS = 400,
  VALUES = 3
};

static const char *pick(Random *random, const char *const *choices, size_t count) {
  return choices[random_below(random, count)];
}

// An action that sets the variable, and may read y' if `knows_y`.
static const char *random_action(Arena *arena, Random *random, const char *variable, bool knows_y,
                                 int depth) {
  static const char *const TERMS[] = {"x", "y", "1", "Sum", "(x + 1) % 3", "y'", "Twice(y)'"};
  const char *term = pick(random, TERMS, knows_y ? 7 : 5),
             *other = pick(random, TERMS, knows_y ? 7 : 5);
  const char *left = depth ? random_action(arena, random, variable, knows_y, depth - 1) : NULL;
  const char *right = depth ? random_action(arena, random, variable, knows_y, depth - 1) : NULL;
  switch (random_below(random, depth ? 10 : 4)) {
  case 0: return arena_printf(arena, "%s' = %s", variable, term);
  case 1: return arena_printf(arena, "%s' \\in (%s)..(%s)", variable, term, other);
  case 2: return arena_printf(arena, "UNCHANGED <<%s>>", variable);
  case 3: return arena_printf(arena, "Set(%s, %s)", variable, term);
  case 4: return arena_printf(arena, "(%s) \\/ (%s)", left, right);
  case 5: return arena_printf(arena, "(%s) /\\ (%s)", left, right);
  case 6: return arena_printf(arena, "IF %s < %s THEN (%s) ELSE (%s)", term, other, left, right);
  case 7: return arena_printf(arena, "\\E n \\in 0..(%s) : %s' = n /\\ (%s)", term, variable, left);
  case 8: return arena_printf(arena, "<<%s>>_%s", left, variable);
  default: return arena_printf(arena, "(%s) /\\ LET v == %s IN v' # %s", left, variable, term);
  }
}

static const char *random_step(Arena *arena, Random *random) {
  const char *first = random_action(arena, random, "y", false, 2);
  return arena_printf(arena, "((%s) /\\ (%s))", first, random_action(arena, random, "x", true, 2));
}

// Expressions that are parsed after the spec keep these operators, so the evaluator runs them.
static void elimination_agrees_with_the_evaluator(void **state) {
  SpecBench *bench = *state;
  Arena *arena = bench->work.arena;
  const Model *model = bench_load(
      bench, "EXTENDS Naturals VARIABLES x, y Sum == x + y Twice(n) == 2 * n Set(w, n) == w' = n",
      "");
  Evaluator *evaluator = evaluator_new(&bench->work, model, NULL);
  Random random = {1};
  size_t truths = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const char *text = random_step(arena, &random);
    if (trial % 4 == 0)
      text = arena_printf(arena, "((y' = x /\\ x' \\in 0..y) \\cdot %s)", text);
    const Expr *enabled = bench_expression(bench, arena_printf(arena, "ENABLED %s", text));
    const Expr *plain = expr_without_hidden_state(arena, enabled);
    assert_non_null(plain);
    for (int64_t code = 0; code < (int64_t)VALUES * VALUES; code++) {
      DatumList values = {(const Datum *[]){datum_integer(arena, code / VALUES),
                                            datum_integer(arena, code % VALUES)},
                          2, 2};
      const Datum *truth = evaluate_in_state(evaluator, enabled, &model->variables, &values);
      assert_non_null(truth);
      if (truth != evaluate_in_state(evaluator, plain, &model->variables, &values))
        fail_msg("%s is not %s", text, expr_text(arena, plain, NULL));
      truths += (size_t)truth->number;
    }
  }
  assert_in_range(truths, TRIALS, 8 * TRIALS);
}

static bool holds_at_zero(SpecBench *bench, const char *name) {
  DatumList zero = {(const Datum *[]){datum_integer(bench->work.arena, 0)}, 1, 1};
  const Datum *truth =
      evaluate_in_state(evaluator_new(&bench->work, bench->model, NULL),
                        bench_expression(bench, name), &bench->model->variables, &zero);
  assert_non_null(truth);
  return truth->number;
}

static void an_instance_binds_its_own_variables(void **state) {
  bench_module(
      *state, "Inner",
      "EXTENDS Naturals VARIABLES p, r\n"
      "Limit == 9 Up == p < Limit /\\ p' = p + 1 /\\ UNCHANGED r\n"
      "Splits == ENABLED (p' = 0 /\\ r' = 1)\n"
      "Can(A) == ENABLED A CanUp == Can(Up)\n"
      "Reaches(n) == ENABLED (Up /\\ p' = n) Sets(v) == ENABLED (v' = 5) SetsP == Sets(p)\n"
      "UpTwice == Up \\cdot Up");
  bench_module(*state, "Outer",
               "EXTENDS Naturals VARIABLE c\n"
               "J == INSTANCE Inner WITH p <- c, r <- c Moves == ENABLED J!Up");
  bench_load(
      *state,
      "EXTENDS Naturals VARIABLE k None == 0\n"
      "Same == INSTANCE Inner WITH p <- k, r <- k\n"
      "Even == INSTANCE Inner WITH p <- 2 * k, r <- 7\n"
      "At(n) == INSTANCE Inner WITH p <- k + n, r <- k\n"
      "O == INSTANCE Outer WITH c <- k + 1\n"
      "Yes == Same!Splits /\\ Even!CanUp /\\ Even!Reaches(1) /\\ Even!SetsP /\\ At(8)!CanUp\n"
      "       /\\ O!J!Splits /\\ ENABLED (k' = 1 /\\ Even!UpTwice)\n"
      "No == Even!Reaches(2) \\/ At(9)!CanUp \\/ O!Moves \\/ ENABLED Same!Up\n"
      "      \\/ ENABLED (k' \\in 0..5 /\\ Even!Up)",
      "");
  assert_true(holds_at_zero(*state, "Yes"));
  assert_false(holds_at_zero(*state, "No"));
  bench_reload(*state, "CONSTANT Limit <- [Inner] None");
  assert_false(holds_at_zero(*state, "Even!CanUp"));
}

static void what_cannot_be_solved_has_no_value(void **state) {
  SpecBench *bench = *state;
  bench_module(bench, "Inner", "EXTENDS Naturals VARIABLE p Grows == ENABLED (p' > p)");
  bench_load(bench, "VARIABLE k I == INSTANCE Inner WITH p <- <<k>>", "");
  assert_int_equal(bench_expression(bench, "I!Grows")->definition->body->kind, EXPR_OPAQUE);
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(elimination_agrees_with_the_evaluator),
                                     bench_test(an_instance_binds_its_own_variables),
                                     bench_test(what_cannot_be_solved_has_no_value)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
