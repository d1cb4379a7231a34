// Substitution, unfolding and printing, on expressions read from text.
#include "support/testing.h"

#include "kernel/model/inspect.h"
#include "kernel/model/plan.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

static const char SPEC[] = "---- MODULE M ----\n"
                           "EXTENDS Integers\n"
                           "CONSTANT S\n"
                           "VARIABLES x, y\n"
                           "Above(n) == \\E k \\in S : k > n\n"
                           "Twice(F(_), a) == F(F(a))\n"
                           "Both == x = 1 /\\ LET z == y + 1 IN z > 0 /\\ Above(z)\n"
                           "====\n";

static Work work;
static const Model *model;

static int load(void **state) {
  (void)state;
  work = work_fork(&(Work){.jobs = 1});
  const char *folder = scratch_create(work.arena);
  ModelRequest request = {scratch_write(work.arena, folder, "M.tla", SPEC), .without_config = true};
  model = model_load(&work, &request);
  scratch_remove(folder);
  return model == NULL;
}

static int unload(void **state) {
  (void)state;
  arena_free(work.arena);
  return 0;
}

static const Expr *parsed(const char *text) {
  const Expr *expr = expression_parse(&work, model, NULL, "test", text);
  assert_non_null(expr);
  return expr;
}

static void assert_prints(const Expr *expr, const char *text) {
  assert_string_equal(expr_text(work.arena, expr, NULL), text);
}

static void unfolding_captures_no_name(void **state) {
  (void)state;
  assert_prints(expr_inline(work.arena, parsed("\\A k \\in S : Above(k)")),
                "\\A k \\in S : \\E k1 \\in S : k1 > k");
}

static void inlining_applies_operator_arguments(void **state) {
  (void)state;
  assert_prints(expr_inline(work.arena, parsed("Twice(LAMBDA n : n * 2, x + 1)")),
                "(x + 1) * 2 * 2");
}

static void substitution_reaches_into_local_definitions(void **state) {
  (void)state;
  const Expr *outer = parsed("\\A n \\in S : LET m == n + 1 IN m > x");
  const Expr *five = expr_integer(work.arena, 5), *let = outer->args[1];
  assert_prints(expr_substitute(work.arena, let, &outer->binder, &five, 1),
                "LET m == 5 + 1 IN m > x");
  assert_prints(expr_substitute(work.arena, let->args[0], &outer->binder, &five, 1), "5 + 1 > x");
}

static void conjuncts_are_found_through_definitions(void **state) {
  (void)state;
  ExprList conjuncts = {0};
  expr_conjuncts(work.arena, parsed("Both /\\ TRUE"), &conjuncts);
  assert_int_equal(conjuncts.count, 3);
  assert_prints(conjuncts.items[2], "Above(y + 1)");
}

static void equality_ignores_bound_names_only(void **state) {
  (void)state;
  const Expr *ordered = parsed("\\A a, b \\in S : a < b");
  assert_true(expr_equal(ordered, parsed("\\A b, a \\in S : b < a")));
  assert_false(expr_equal(ordered, parsed("\\A b, a \\in S : a < b")));
  assert_false(expr_equal(parsed("x"), parsed("y")));
}

static void levels_see_through_definitions(void **state) {
  (void)state;
  assert_int_equal(expr_level(parsed("Above(1)")), LEVEL_CONSTANT);
  assert_int_equal(expr_level(parsed("Both")), LEVEL_STATE);
  assert_int_equal(expr_level(parsed("Above(x')")), LEVEL_ACTION);
  assert_int_equal(expr_level(parsed("ENABLED (x' = 1)")), LEVEL_STATE);
}

static void printing_restores_the_usual_forms(void **state) {
  (void)state;
  const char *const texts[] = {
      "\\A a, b \\in S, c \\in 1..2 : x[a].f = b /\\ ~y => c \\notin S",
      "[x EXCEPT ![1].f = @ + 1, ![2, 3] = 0]",
      "(\\E a \\in S : a = x) \\/ (y /\\ x)",
      "x - (y - 1)",
  };
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_prints(parsed(texts[i]), texts[i]);
}

static void long_formulas_break_and_read_back(void **state) {
  (void)state;
  const Expr *expr =
      parsed("\\A a \\in S : x[a] = 1 /\\ (y[a] = 2 \\/ y[a] = 3) => Above(a) /\\ y");
  const char *text = expr_text(work.arena, expr, &(PrintStyle){.width = 20});
  assert_non_null(strchr(text, '\n'));
  assert_true(expr_equal(expr, parsed(text)));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(unfolding_captures_no_name),
      cmocka_unit_test(inlining_applies_operator_arguments),
      cmocka_unit_test(substitution_reaches_into_local_definitions),
      cmocka_unit_test(conjuncts_are_found_through_definitions),
      cmocka_unit_test(equality_ignores_bound_names_only),
      cmocka_unit_test(levels_see_through_definitions),
      cmocka_unit_test(printing_restores_the_usual_forms),
      cmocka_unit_test(long_formulas_break_and_read_back),
  };
  return cmocka_run_group_tests(tests, load, unload);
}
