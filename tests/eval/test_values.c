// The exact value of each operator, and the error where it has none.
#include "base/parallel.h"
#include "eval/sample.h"

static const char DEFINITIONS[] =
    "CONSTANTS a, b, c, Big\n"
    "Naturals == Nat\n"
    "RECURSIVE Sum(_), Even(_), Odd(_), Loop(_), Pick(_, _)\n"
    "Sum(S) == IF S = {} THEN 0 ELSE LET x == CHOOSE y \\in S : TRUE\n"
    "                                    rest == Sum(S \\ {x}) IN x + rest\n"
    "Even(n) == n = 0 \\/ Odd(n - 1)\n"
    "Odd(n) == n # 0 /\\ Even(n - 1)\n"
    "Loop(n) == Loop(n + 1)\n"
    "Pick(s, first) == IF s = <<>> THEN 0 ELSE first + Pick(Tail(s), Head(Tail(s)))\n"
    "fib[n \\in Nat] == IF n < 2 THEN n ELSE fib[n - 1] + fib[n - 2]\n"
    "Twice(F(_), x) == F(F(x))\n"
    "Fold(F(_, _), s) == LET go[i \\in 0..Len(s)] == IF i = 0 THEN 0 ELSE F(go[i - 1], s[i])\n"
    "                    IN go[Len(s)]\n"
    "Unless(test, value) == IF test THEN 0 ELSE value\n"
    "Member(x, S) == x \\in S\n"
    "Late == {\"zebra\", \"apple\"}\n";

typedef struct {
  const char *expr, *expected;
} Case;

static Sample *definitions(void) {
  return sample_new(DEFINITIONS, "CONSTANTS c = c a = a b = b Big <- Naturals");
}

static void check_values(const Case *cases, size_t count, int64_t window) {
  Sample *sample = definitions();
  Evaluator *evaluator =
      evaluator_new(&sample->work, sample->model, &(EvalOptions){.window = window});
  for (size_t i = 0; i < count; i++) {
    const Datum *value = evaluate_constant(evaluator, sample_parse(sample, cases[i].expr));
    const char *text = value ? datum_text(sample->work.arena, value)
                             : sample_take_error(sample, FAULT_UNSUPPORTED);
    if (strcmp(text, cases[i].expected) != 0)
      fail_msg("%s gives %s, not %s", cases[i].expr, text, cases[i].expected);
  }
  sample_free(sample);
}

static void logic_and_numbers(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<TRUE /\\ FALSE, FALSE \\/ TRUE, FALSE => FALSE, FALSE <=> FALSE>>",
       "<<FALSE, TRUE, TRUE, TRUE>>"},
      {"<<FALSE /\\ 1 \\div 0 = 1, TRUE \\/ 1 \\div 0 = 1>>", "<<FALSE, TRUE>>"},
      {"<<\\A x \\in {} : FALSE, \\E x \\in {} : TRUE>>", "<<TRUE, FALSE>>"},
      {"\\A x, y \\in 1..3 : \\E <<p, q>> \\in (1..3) \\X (1..3) : p = y /\\ q = x", "TRUE"},
      {"CASE 1 > 2 -> 1 [] 2 > 1 -> 2 [] TRUE -> 3", "2"},
      {"CASE FALSE -> 1 [] OTHER -> 4", "4"},
      {"<<7 \\div 2, (-7) \\div 2, 7 % 3, (-7) % 3, -7 \\div 2>>", "<<3, -4, 1, 2, -3>>"},
      {"<<2 ^ 61, (-3) ^ 3, 5 ^ 0, 3 - 5 * 2>>", "<<2305843009213693952, -27, 1, -7>>"},
      {"<<1 < 1, 1 <= 1, 2 > 1, 1 >= 2, a = b, a # 1>>",
       "<<FALSE, TRUE, TRUE, FALSE, FALSE, TRUE>>"},
      {"<<Print(1, 2), PrintT(1), Assert(TRUE, 0), ToString({1})>>", "<<2, TRUE, TRUE, \"{1}\">>"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void sets(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<{3, 1, 3} \\cup {2, 9}, {1, 2} \\cap {2, 3}, {1, 2} \\ {2, 3}>>",
       "<<{1, 2, 3, 9}, {2}, {1}>>"},
      {"<<3..1, Nat \\cap {-1, 1}, {-1, 1} \\ Nat>>", "<<{}, {1}, {-1}>>"},
      {"<<{x \\in 1..6 : x % 2 = 0}, {x * y : x \\in 1..2, y \\in 1..2}>>",
       "<<{2, 4, 6}, {1, 2, 4}>>"},
      {"UNION {{1}, {2, 3}, {}}", "{1, 2, 3}"},
      {"SUBSET {1, 2} = {{2}, {1, 2}, {}, {1}}", "TRUE"},
      {"[1..2 -> {0, 1}]", "{<<0, 0>>, <<0, 1>>, <<1, 0>>, <<1, 1>>}"},
      {"<<[{} -> {}], [{1} -> {}], Seq({})>>", "<<{<<>>}, {}, {<<>>}>>"},
      {"[p : {1, 2}, q : {3}]", "{[p |-> 1, q |-> 3], [p |-> 2, q |-> 3]}"},
      {"<<{1} \\X {2} \\X {3}, ({1} \\X {2}) \\X {3}>>", "<<{<<1, 2, 3>>}, {<<<<1, 2>>, 3>>}>>"},
      {"<<Cardinality(Permutations(1..4)), Cardinality(1..1000000000)>>", "<<24, 1000000000>>"},
      {"<<Cardinality(SUBSET (1..40)), Cardinality([1..12 -> (1..2) \\X (1..2)]), Nat = Big>>",
       "<<1099511627776, 16777216, TRUE>>"},
      {"<<IsFiniteSet(Nat), IsFiniteSet(SUBSET (1..99)), IsFiniteSet(Seq({1}))>>",
       "<<FALSE, TRUE, FALSE>>"},
      {"<<{1} \\subseteq Nat, {-1} \\subseteq Nat, {} \\subseteq {}>>", "<<TRUE, FALSE, TRUE>>"},
      {"LET S == {2 * x : x \\in 1..200} IN <<398 \\in S, 399 \\in S>>", "<<TRUE, FALSE>>"},
      {"<<Cardinality(RandomSubset(3, 1..9)), RandomElement({7})>>", "<<3, 7>>"},
      {"RandomSetOfSubsets(4, 2, 1..2)", "{{1, 2}}"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void membership_lists_nothing(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<0 \\in Nat, -1 \\in Nat, -1 \\in Int, a \\in Int, \"s\" \\in STRING>>",
       "<<TRUE, FALSE, TRUE, FALSE, TRUE>>"},
      {"<<<<1, 2>> \\in Seq(Nat), <<-1>> \\in Seq(Nat), (2 :> 1) \\in Seq(Nat)>>",
       "<<TRUE, FALSE, FALSE>>"},
      {"<<<<{1}>> \\in [{1} -> SUBSET Nat], <<{1}>> \\in [1..2 -> SUBSET Nat]>>",
       "<<TRUE, FALSE>>"},
      {"<<[p |-> 1] \\in [p : Nat], [p |-> 1] \\in [p : Nat, q : Nat]>>", "<<TRUE, FALSE>>"},
      {"<<<<1, a>> \\in Nat \\X (Nat \\cup {a}), 0 \\in Nat \\ {0}>>", "<<TRUE, FALSE>>"},
      {"<<4 \\in {n \\in Big : n > 3}, 3 \\in {n \\in Big : n > 3}>>", "<<TRUE, FALSE>>"},
      {"<<5, 5>> \\in UNION {[1..n -> Nat] : n \\in 0..2}", "TRUE"},
      {"<<Member(7, IF TRUE THEN Nat ELSE {}), 7 \\in DOMAIN fib, 7 \\notin UNION {Nat, {}}>>",
       "<<TRUE, TRUE, FALSE>>"},
      {"7 \\in [k \\in {1} |-> Nat][1] /\\ 7 \\in [p |-> Nat].p", "TRUE"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void functions_and_sequences(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<[x \\in 1..2 |-> x] = <<1, 2>>, [x \\in {} |-> 0] = <<>>>>", "<<TRUE, TRUE>>"},
      {"[q |-> 1, p |-> 2] = [k \\in {\"p\", \"q\"} |-> IF k = \"p\" THEN 2 ELSE 1]", "TRUE"},
      {"[<<1, 2>> EXCEPT ![1] = @ + 5, ![3] = 1 \\div 0, ![1] = @ * 2]", "<<12, 2>>"},
      {"[[p |-> <<1, 2>>] EXCEPT !.p[2] = @ + 1].p", "<<1, 3>>"},
      {"[x \\in 1..2, y \\in 1..2 |-> x - y][1, 2]", "-1"},
      {"[x \\in Nat |-> [y \\in Nat |-> x - y]][9][2]", "7"},
      {"<<DOMAIN <<7, 8>>, (2 :> 5 @@ 1 :> 4 @@ 2 :> 6)>>", "<<{1, 2}, <<4, 5>>>>"},
      {"<<Len(<<7>>), Head(<<7, 8>>), Tail(<<7, 8>>), Append(<<7>>, 8) \\o <<9>>>>",
       "<<1, 7, <<8>>, <<7, 8, 9>>>>"},
      {"<<SubSeq(<<7, 8, 9>>, 2, 3), SubSeq(<<7>>, 5, 4)>>", "<<<<8, 9>>, <<>>>>"},
      {"SelectSeq(<<1, 2, 3, 4>>, LAMBDA x : x % 2 = 0)", "<<2, 4>>"},
      {"SortSeq(<<2, 3, 1, 2>>, LAMBDA x, y : x > y)", "<<3, 2, 2, 1>>"},
      {"<<\"ab\" \\o \"c\", Len(\"abc\"), SubSeq(\"abc\", 2, 2)>>", "<<\"abc\", 3, \"b\">>"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void definitions_and_recursion(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<Sum(1..100), Even(10), Odd(10), fib[80]>>", "<<5050, TRUE, FALSE, 23416728348467685>>"},
      {"LET RECURSIVE S(_, _) S(f, n) == IF n = 0 THEN 0 ELSE f[n] + S(f, n - 1) "
       "IN {S([i \\in Nat |-> k * i], 3) : k \\in 1..2}",
       "{6, 12}"},
      {"Twice(LAMBDA x : x * x, 3)", "81"},
      {"{Fold(LAMBDA x, y : x + k * y, <<1, 2, 3>>) : k \\in 1..3}", "{6, 12, 18}"},
      {"{LET RECURSIVE F(_) F(n) == IF n = 0 THEN k ELSE F(n - 1) IN F(3) : k \\in 1..3}",
       "{1, 2, 3}"},
      {"LET f[n \\in 1..4] == IF n = 1 THEN 1 ELSE n * f[n - 1] IN f", "<<1, 2, 6, 24>>"},
      {"<<Unless(TRUE, 1 \\div 0), LET x == 1 \\div 0 IN 3, Pick(<<1, 2>>, 1)>>", "<<0, 3, 3>>"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void choose_follows_tlc(void **state) {
  (void)state;
  static const Case cases[] = {
      {"CHOOSE x \\in {3, -2, 1} : TRUE", "-2"},
      {"CHOOSE x \\in {a, b, c} : TRUE", "c"},
      {"CHOOSE x \\in Late : TRUE", "\"zebra\""},
      {"CHOOSE x \\in {{1, 2}, {3}} : TRUE", "{3}"},
      {"CHOOSE x \\in SUBSET (1..3) : 3 \\in x /\\ x # {3}", "{1, 3}"},
      {"CHOOSE x \\in {<<1, 1>>, <<2>>} : TRUE", "<<2>>"},
  };
  check_values(cases, COUNT_OF(cases), 0);
}

static void a_window_cuts_listing_only(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<Nat, Int, Seq({0})>>", "<<{0, 1, 2}, {-2, -1, 0, 1, 2}, {<<>>, <<0>>, <<0, 0>>}>>"},
      {"<<99 \\in Nat, <<0, 0, 0>> \\in Seq({0}), fib[10]>>", "<<TRUE, TRUE, 55>>"},
      {"[n \\in Nat |-> n] \\in [Nat -> Nat]", "TRUE"},
      {"Cardinality(Nat)",
       "cannot tell the size of a set that may be infinite; use a finite set here"},
  };
  check_values(cases, COUNT_OF(cases), 2);
}

typedef struct {
  Evaluator *evaluator;
  const Expr *expr;
  const Datum *value;
} DeepJob;

static void evaluate_on_deep_stack(void *context, size_t index) {
  (void)index;
  DeepJob *job = context;
  job->value = evaluate_constant(job->evaluator, job->expr);
}

static void errors_say_why(void **state) {
  (void)state;
  static const Case cases[] = {
      {"<<1, 2>>[3]", "reads 3 outside the domain, which is {1, 2}"},
      {"[p |-> 1].q", "reads \"q\" outside the domain"},
      {"fib[-1]", "reads -1 outside the domain"},
      {"Head(<<>>)", "must be a sequence with an item"},
      {"Pick(<<1>>, Head(<<>>))", "must be a sequence with an item"},
      {"Len(\"caf\u00e9\")", "a string in ASCII"},
      {"SubSeq(<<1>>, 1, 2)", "reads 1..2 outside the domain"},
      {"CHOOSE x \\in 1..2 : x > 2", "no member of {1, 2}"},
      {"CHOOSE x : x = 1", "CHOOSE without a set"},
      {"\\E x : x = 1", "quantifier without a set"},
      {"CASE FALSE -> 1", "no arm"},
      {"1 + {}", "must be an integer, but it is {}"},
      {"IF 1 THEN 2 ELSE 3", "must be TRUE or FALSE"},
      {"1 % 0", "positive divisor"},
      {"0 ^ 0", "has no value"},
      {"2 ^ 62", "overflows"},
      {"Cardinality(SUBSET (1..70))", "overflows"},
      {"2 ^ 61 + 2 ^ 61", "overflows"},
      {"2 ^ 40 * 2 ^ 40", "overflows"},
      {"\\A n \\in Nat : n >= 0", "cannot list the infinite set `Nat`"},
      {"{s : s \\in Seq({1})}", "cannot list the infinite set `Seq`"},
      {"\\E s \\in SUBSET (1..64) : TRUE", "the limit on the size of a set"},
      {"\\E f \\in [1..99 -> 1..99] : TRUE", "the limit on the size of a set"},
      {"[x \\in 1..1000000000 |-> 0]", "the limit on the size of a set"},
      {"Loop(0)", "limit"},
      {"LET f[n \\in Nat] == IF n = 0 THEN {} ELSE {f[n - 1]} IN f[20000]", "nested more than"},
      {"Assert(1 = 2, \"why\")", "Assert fails: \"why\""},
      {"TLCGet(1)", "only TLCGet(\"level\")"},
  };
  Sample *sample = definitions();
  DeepJob job = {.evaluator = evaluator_new(&sample->work, sample->model, NULL)};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    job.expr = sample_parse(sample, cases[i].expr);
    parallel_run(1, 1, evaluate_on_deep_stack, &job);
    assert_null(job.value);
    assert_mentions(sample_take_error(sample, FAULT_UNSUPPORTED), cases[i].expected);
  }
  sample_free(sample);
}

static void a_spent_budget_ends_a_long_loop_silently(void **state) {
  (void)state;
  Sample *sample = definitions();
  const Expr *endless = sample_parse(sample, "\\A x \\in 1..2^50 : x > 0");
  Budget budget = {0};
  budget_stop(&budget);
  sample->work.budget = &budget;
  assert_null(evaluate_constant(evaluator_new(&sample->work, sample->model, NULL), endless));
  assert_int_equal(sample->diagnostics.errors.count, 0);
  sample_free(sample);
}

static void definitions_that_double_do_not_explode(void **state) {
  (void)state;
  Arena *arena = arena_new();
  Text body = {.arena = arena};
  text_add(&body, "D0(x) == x\n");
  for (int i = 1; i <= 50; i++)
    text_printf(&body, "D%d(x) == IF x > 0 THEN D%d(x + 1) ELSE D%d(x - 1)\n", i, i - 1, i - 1);
  Sample *sample = sample_new(text_string(&body), "");
  assert_int_equal(sample_datum(sample, "D50(1) - D50(0)")->number, 101);
  sample_free(sample);
  arena_free(arena);
}

static void assumptions_are_checked(void **state) {
  (void)state;
  Sample *sample =
      sample_new("CONSTANT N, S\nAll == Nat\nASSUME N > 1\nASSUME \\A n \\in S : n >= 0",
                 "CONSTANT N = 2 S <- All");
  const Instance *instance = instance_configured(&sample->work, sample->model);
  assert_int_equal(instance->values.items[0]->number, 2);
  assert_null(instance->values.items[1]);
  assert_int_equal(sample->diagnostics.warnings.count, 1);
  assert_mentions(sample->diagnostics.warnings.items[0].message, "ASSUME was not checked");
  sample_free(sample);

  sample = sample_new("CONSTANT N\nASSUME N > 1", "CONSTANT N = 1");
  assert_null(instance_configured(&sample->work, sample->model));
  assert_mentions(sample_take_error(sample, FAULT_ASSUMPTION), "ASSUME is false");
  sample_free(sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(logic_and_numbers),
      cmocka_unit_test(sets),
      cmocka_unit_test(membership_lists_nothing),
      cmocka_unit_test(functions_and_sequences),
      cmocka_unit_test(definitions_and_recursion),
      cmocka_unit_test(choose_follows_tlc),
      cmocka_unit_test(a_window_cuts_listing_only),
      cmocka_unit_test(errors_say_why),
      cmocka_unit_test(a_spent_budget_ends_a_long_loop_silently),
      cmocka_unit_test(definitions_that_double_do_not_explode),
      cmocka_unit_test(assumptions_are_checked),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
