// What expressions and modules parse to, and what their mistakes are told.
#include "syntax/spec_bench.h"

#include "kernel/model/inspect.h"

static const char NAMES[] = "EXTENDS Integers, Sequences, TLC\n"
                            "CONSTANTS a, b, c, d\n"
                            "VARIABLES x, y\n"
                            "p ++ q == <<p, q>>\n"
                            "p^+ == {p}\n"
                            "Apply(F(_, _)) == F(a, b)";

static void assert_all_mean(SpecBench *bench, const char *const (*pairs)[2], size_t count) {
  bench_load(bench, NAMES, NULL);
  for (size_t i = 0; i < count; i++)
    bench_assert_means(bench, pairs[i][0], pairs[i][1]);
}

static void operators_bind_as_in_tlc(void **state) {
  static const char *const pairs[][2] = {
      {"a + b * c", "a + (b * c)"},
      {"a - b - c", "(a - b) - c"},
      {"a + b - c", "a + (b - c)"},
      {"-a * b", "-(a * b)"},
      {"-(a) * b + c", "(-(a * b)) + c"},
      {"~a = b /\\ c", "(~(a = b)) /\\ c"},
      {"SUBSET a \\cup b", "(SUBSET a) \\cup b"},
      {"SUBSET a .. b", "(SUBSET a) .. b"},
      {"a :> b @@ c :> d", "(a :> b) @@ (c :> d)"},
      {"x[a]'.f", "((x[a])')[\"f\"]"},
      {"a /\\ \\E z \\in b : c /\\ d", "a /\\ (\\E z \\in b : (c /\\ d))"},
      {"a ++ b ++ c^+", "<<<<a, b>>, {c}>>"},
      {"-(a, b)", "a - b"},
      {"Apply(\\cup)", "a \\cup b"},
      {"Apply(LAMBDA p, q : q ++ p)", "<<b, a>>"},
      {"a + name :: b * c", "a + b * c"},
  };
  assert_all_mean(*state, pairs, COUNT_OF(pairs));
  assert_int_equal(bench_expression(*state, "a \\X b \\X c")->count, 3);
  assert_int_equal(bench_expression(*state, "(a \\X b) \\X c")->count, 2);
}

static void columns_shape_lists(void **state) {
  static const char *const pairs[][2] = {
      {"/\\ a\n/\\ \\/ b\n   \\/ c\n/\\ d", "a /\\ (b \\/ c) /\\ d"},
      {"/\\ \\E z \\in a : b\n/\\ c", "(\\E z \\in a : b) /\\ c"},
      {"/\\ a\n/\\ b\n=> c", "(a /\\ b) => c"},
      {"/\\ a\n/\\ b\n  => c", "a /\\ (b => c)"},
      {"/\\ CASE a -> b\n   [] c -> d\n/\\ a", "(CASE a -> b [] c -> d) /\\ a"},
      {"∧ ∨ a\n  ∨ b\n∧ c", "(a \\/ b) /\\ c"},
      {"(* é *) \\/ a => b\n\t\\/ c", "(a => b) \\/ c"},
  };
  assert_all_mean(*state, pairs, COUNT_OF(pairs));
  bench_assert_warning(*state, "width of a tab");
}

static void sugar_becomes_core_forms(void **state) {
  static const char *const pairs[][2] = {
      {"\\A p, q \\in a, r \\in b : p = r", "\\A p \\in a : \\A q \\in a : \\A r \\in b : p = r"},
      {"\\E <<p, q>> \\in a : p = q", "\\E t \\in a : t[1] = t[2]"},
      {"\\E <<p, q>> \\in a \\X b : p = q", "\\E p \\in a, q \\in b : p = q"},
      {"{<<p, q>> \\in a \\X b : p = q}", "{t \\in a \\X b : t[1] = t[2]}"},
      {"{p + q : p \\in a, q \\in b}", "UNION {{p + q : q \\in b} : p \\in a}"},
      {"[p \\in a, <<q, r>> \\in b |-> p + r]", "[t \\in a \\X b |-> t[1] + t[2][2]]"},
      {"x[a, b]", "x[<<a, b>>]"},
      {"[x EXCEPT ![a].f = @ + 1, ![b] = c]",
       "[[x EXCEPT ![a] = [@ EXCEPT ![\"f\"] = @ + 1]] EXCEPT ![b] = c]"},
      {"\\h1F + \\b11 + \\o17", "31 + 3 + 15"},
      {"∀ p ∈ ℕ : ⟨p⟩ ≠ [q ∈ a ↦ ¬q]", "\\A p \\in Nat : <<p>> /= [q \\in a |-> \\lnot q]"},
      {"WF_x(a) /\\ SF_<<x>>(b)", "WF_(x)(a) /\\ SF_(<<x>>)(b)"},
  };
  assert_all_mean(*state, pairs, COUNT_OF(pairs));
  assert_int_equal(bench_expression(*state, "{a \\in b}")->kind, EXPR_SET);
  assert_int_equal(bench_expression(*state, "{p \\in b : p \\in c}")->kind, EXPR_FILTER);
  assert_int_equal(bench_expression(*state, "{(a \\in p) : p \\in c}")->kind, EXPR_MAP);
  assert_string_equal(bench_expression(*state, "\"a\\\"\\\\\\t(*\"")->datum->name, "a\"\\\t(*");
  assert_int_equal(bench_expression(*state, "9223372036854775808")->kind, EXPR_OPAQUE);
}

static void a_key_sees_the_outer_old_value(void **state) {
  bench_load(*state, NAMES, NULL);
  const Expr *outer = bench_expression(*state, "[x EXCEPT ![a] = [y EXCEPT ![b][@] = 1]]");
  assert_ptr_equal(outer->args[2]->args[2]->args[1]->binder, outer->binder);
}

static void proofs_are_skipped(void **state) {
  bench_load(*state,
             "EXTENDS Naturals, TLAPS, FiniteSetTheorems\n"
             "THEOREM Sum == 1 + 1 = 2\n"
             "<1>1. ASSUME NEW n \\in Nat, NEW P(_) PROVE P(n)\n"
             "  <2> DEFINE m == n + 1\n"
             "  <2>a. PICK k \\in Nat : k > m BY Zenon DEF m\n"
             "  <2> QED BY <2>a, FS_Subset\n"
             "<1> CASE 1 = 1 OBVIOUS\n"
             "<1>. QED PROOF OMITTED\n"
             "LEMMA IsWellFoundedOn({}, Nat)\n"
             "USE Sum DEF +\n"
             "After == Sum!:",
             NULL);
  bench_assert_means(*state, "After", "1 + 1 = 2");
}

static void subexpressions_have_names(void **state) {
  bench_load(*state,
             "EXTENDS Naturals\n"
             "CONSTANT S\n"
             "Op(n) == /\\ n > 1\n"
             "         /\\ \\A k \\in S : LET m == k + n IN low(k) :: m < 9\n"
             "         /\\ IF n = 2 THEN [f |-> 7] ELSE CASE n = 3 -> 4",
             NULL);
  bench_assert_means(*state, "Op(5)!1", "5 > 1");
  bench_assert_means(*state, "Op(5)!1!>>", "1");
  bench_assert_means(*state, "Op(5)!2!1", "S");
  bench_assert_means(*state, "Op(5)!2!(6)!m", "6 + 5");
  bench_assert_means(*state, "Op(5)!low(6)", "6 + 5 < 9");
  bench_assert_means(*state, "Op(5)!3!2!1 + Op(5)!3!3!1!2", "7 + 4");
}

static void mistakes_are_explained(void **state) {
  static const struct {
    const char *units;
    uint32_t line;
    const char *part;
  } cases[] = {
      {"A == {1,\n 2\nB == 3", 4, "`}` for the `{` at line 2"},
      {"A == /\\ (TRUE\n     /\\ TRUE)", 3, "ends the list item of line 2"},
      {"A == TRUE /\\ TRUE \\/ TRUE", 2, "add parentheses"},
      {"A == 1 (* (* *)", 2, "never closed"},
      {"A == \"open", 2, "not closed"},
      {"A == “x”", 2, "typographic quote"},
      {"A = 1", 2, "`==` to define `A`"},
      {"VARIABELS x", 2, "did you mean `VARIABLES`?"},
      {"CONSTANT STATE", 2, "is a keyword"},
      {"A == 1\nEXTENDS Naturals", 3, "right after its header"},
      {"THEOREM TRUE\n<1> TRUE", 4, "QED"},
      {"Count == 1\nA == Cuont", 3, "did you mean `Count`?"},
      {"A == 1 + 1", 2, "add Naturals to EXTENDS"},
      {"A == EmptyBag", 2, "add Bags to EXTENDS"},
      {"A == B\nB == 1", 2, "before line 3"},
      {"A(n) == A(n)", 2, "RECURSIVE"},
      {"RECURSIVE A(_)", 2, "never defined"},
      {"RECURSIVE A(_)\nA == 1", 3, "must have the same"},
      {"A == 1\nA == 2", 3, "from line 2"},
      {"VARIABLE x\nA == \\E x \\in {} : TRUE", 3, "already has a meaning"},
      {"A(n) == n\nB == A(1, 2)", 3, "takes 1 argument, but is given 2"},
      {"A(F(_)) == F(1)\nB == A(2)", 3, "expected an operator of 1 argument"},
      {"A == LAMBDA n : n", 2, "only be an argument"},
      {"A == @", 2, "EXCEPT"},
      {"A == [f |-> 1, f |-> 2]", 2, "given twice"},
      {"A == <<1>>\nB == A!2", 3, "names no part"},
      {"VARIABLE x\nA == x''", 3, "prime"},
      {"VARIABLE x\nSame(v) == v' = v\nA == Same(x')", 4, "prime"},
      {"VARIABLE x\nASSUME x = 1", 3, "reads a variable"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_null(bench_try(*state, cases[i].units, NULL));
    bench_assert_error(*state, FAULT_SPEC, cases[i].line, cases[i].part);
  }
}

static void enabled_hides_primes(void **state) {
  bench_load(*state,
             "VARIABLE x\n"
             "Later(A) == (ENABLED A)'\n"
             "B == Later(x' = 1)",
             NULL);
  assert_int_equal(expr_level(bench_expression(*state, "B")), LEVEL_ACTION);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(operators_bind_as_in_tlc), bench_test(columns_shape_lists),
      bench_test(sugar_becomes_core_forms), bench_test(a_key_sees_the_outer_old_value),
      bench_test(proofs_are_skipped),       bench_test(subexpressions_have_names),
      bench_test(mistakes_are_explained),   bench_test(enabled_hides_primes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
