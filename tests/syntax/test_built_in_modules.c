// The values of the operators that the built-in modules define in TLA+.
#include "syntax/spec_bench.h"

#include "kernel/eval/eval.h"
#include "kernel/model/standard.h"

static void assert_all_true(SpecBench *bench, const char *units, const char *const *facts,
                            size_t count) {
  const Model *model = bench_load(bench, units, "");
  Evaluator *evaluator = evaluator_new(&bench->work, model, &(EvalOptions){0});
  for (size_t i = 0; i < count; i++) {
    const Datum *value = evaluate_constant(evaluator, bench_expression(bench, facts[i]));
    if (!value || !value->number)
      fail_msg("%s %s", facts[i], value ? "is false" : "has no value");
  }
}

static void bags(void **state) {
  static const char *const facts[] = {
      "B = (1 :> 2 @@ 2 :> 1) /\\ IsABag(B) /\\ ~IsABag(1 :> 0)",
      "BagToSet(B) = {1, 2} /\\ BagIn(2, B) /\\ ~BagIn(3, B) /\\ CopiesIn(3, B) = 0",
      "B (-) SetToBag({1, 2, 3}) = (1 :> 1) /\\ B (-) B = EmptyBag",
      "SetToBag({1, 2}) \\sqsubseteq B /\\ ~(B \\sqsubseteq SetToBag({1, 2}))",
      "BagCardinality(B) = 3 /\\ BagCardinality(EmptyBag) = 0",
      "BagUnion({B, 2 :> 4}) = (1 :> 2 @@ 2 :> 5)",
      "BagOfAll(LAMBDA n : 0, B) = (0 :> 3)",
      "SubBag(B) = {EmptyBag, 1 :> 1, 1 :> 2, 2 :> 1, <<1, 1>>, B} /\\ TLCEval(1) = 1"};
  assert_all_true(*state, "EXTENDS Bags\nB == SetToBag({1, 2}) (+) SetToBag({1})", facts,
                  COUNT_OF(facts));
}

static void community_operators(void **state) {
  static const char *const facts[] = {
      "Range(S) = {4, 5} /\\ Restrict(S, {1}) = <<5>> /\\ ~IsInjective(S)",
      "RestrictDomain(S, LAMBDA k : k < 3) = <<5, 4>>",
      "DOMAIN RestrictValues(S, LAMBDA v : v = 4) = {2}",
      "AntiFunction(<<2, 3, 1>>) = <<3, 1, 2>> /\\ Pointwise(S, S, +) = <<10, 8, 10>>",
      "Bijection(1..2, 1..2) = {<<1, 2>>, <<2, 1>>} /\\ ExistsInjection({1}, 1..2)",
      "~ExistsSurjection({1}, 1..2) /\\ ~ExistsBijection({1}, 1..2)",
      "SumFunction(S) = 14 /\\ FoldSeq(+, 1, S) = 15 /\\ ReduceSet(+, 1..3, 1) = 7",
      "SumSet(1..4) = 10 /\\ ProductSet(1..4) = 24 /\\ MapThenSumSet(LAMBDA n : 1, 1..4) = 4",
      "Max(1..4) = 4 /\\ Min(1..4) = 1 /\\ SymDiff(1..2, 2..3) = {1, 3}",
      "Quantify(1..4, LAMBDA n : n > 1) = 3 /\\ kSubset(2, 1..2) = FlattenSet({{1..2}})",
      "ToSet(SetToSeq(1..3)) = 1..3 /\\ SetToSortSeq(1..3, >) = <<3, 2, 1>>",
      "SetToSeqs({4, 5}) = {<<4, 5>>, <<5, 4>>} /\\ BoundedSeq({1}, 1) = {<<>>, <<1>>}",
      "Contains(S, 4) /\\ Reverse(Front(S)) = <<4, 5>> /\\ Last(S) = 5 /\\ Remove(S, 5) = <<4>>",
      "ReplaceAll(S, 5, 1) = <<1, 4, 1>> /\\ ReplaceAt(S, 2, 1) = <<5, 1, 5>>",
      "InsertAt(S, 2, 1) = <<5, 1, 4, 5>> /\\ RemoveAt(S, 1) = <<4, 5>> /\\ Cons(1, <<>>) = <<1>>",
      "IsPrefix(S, S) /\\ ~IsStrictPrefix(S, S) /\\ IsStrictSuffix(<<4, 5>>, S)",
      "~IsPrefix(<<4>>, S)",
      "LongestCommonPrefix({S, <<5, 4, 1>>}) = <<5, 4>>",
      "FlattenSeq(<<S, <<1>>>>) = <<5, 4, 5, 1>>",
      "TLCNoOp(1) = 1 /\\ AssertEq(1, 1) /\\ ~AssertEq(1, 2) /\\ TLCCache(2, {}) = 2",
      "FoldLeft(-, 0, <<1, 2>>) = -3 /\\ FoldRight(-, <<1, 2>>, 0) = -1"};
  assert_all_true(*state, "EXTENDS SequencesExt, TLCExt, Json\nS == <<5, 4, 5>>", facts,
                  COUNT_OF(facts));
}

static void apalache_operators(void **state) {
  static const char *const facts[] = {
      "ApaFoldSet(Append, <<>>, {2, 1}) = <<1, 2>> /\\ ApaFoldSeqLeft(-, 9, <<1, 2>>) = 6",
      "Repeat(LAMBDA sum, i : 10 * sum + i, 3, 0) = 123 /\\ MkSeq(2, LAMBDA i : -i) = <<-1, -2>>",
      "SetAsFun({<<1, 5>>, <<2, 6>>}) = <<5, 6>>", "FunAsSeq([i \\in 1..9 |-> i], 2, 5) = <<1, 2>>",
      "Skolem(Guess({4}) := 4) /\\ Expand({1}) = {1} /\\ ConstCardinality(TRUE)"};
  assert_all_true(*state, "EXTENDS Integers, Sequences, Apalache", facts, COUNT_OF(facts));
}

static void every_module_loads(void **state) {
  SpecBench *bench = *state;
  for (size_t i = 0; standard_module_at(i); i++) {
    const StandardModule *module = standard_module_at(i);
    const Model *model =
        bench_try(bench, arena_printf(bench->work.arena, "EXTENDS %s", module->name), NULL);
    assert_int_equal(model != NULL, module->rank != MODULE_PRIVATE);
    for (const char *word = module->overridden; word && *word; word += strcspn(word, " ") + 1)
      assert_true(
          model_has_name(model, arena_strndup(bench->work.arena, word, strcspn(word, " "))));
    assert_int_equal(bench->work.diagnostics->warnings.count, 0);
  }
}

static void a_file_gives_way_where_tlc_has_java(void **state) {
  static const char *const facts[] = {"FoldSet(Push, <<>>, 1..2) = <<1, 2>>", "Own = <<1, 2>>",
                                      "Max({1}) = 7 /\\ kSubset(1) = 8"};
  bench_module(*state, "FiniteSetsExt",
               "FoldSet(Op(_, _), a, b) == 0 Max(S) == 7 kSubset(k) == 8\n"
               "LOCAL INSTANCE Sequences Push(n, s) == Append(s, n)\n"
               "Own == FoldSet(Push, <<>>, {1, 2})");
  assert_all_true(*state, "EXTENDS Naturals, FiniteSetsExt", facts, COUNT_OF(facts));
}

static void the_earlier_of_two_definitions_stays(void **state) {
  bench_module(*state, "Lists", "Last(s) == 0 Max(a, b) == a");
  assert_all_true(*state, "EXTENDS SequencesExt, Lists BagIn == 3",
                  (const char *[]){"Last(<<4>>) = 4 /\\ Max(1, 2) = 1 /\\ BagIn = 3"}, 1);
  bench_assert_warning(*state, "`Last` again");
  assert_all_true(*state, "EXTENDS Lists, SequencesExt", (const char *[]){"Last(<<4>>) = 0"}, 1);
}

static void nothing_reaches_outside(void **state) {
  SpecBench *bench = *state;
  assert_all_true(bench,
                  "EXTENDS IOUtils, CSV\nRun == IOExec(<<\"true\">>)\nSave == CSVWrite(1, 2, 3)",
                  (const char *[]){"TRUE \\/ Save", "DOMAIN IOEnv = {}"}, 2);
  assert_null(evaluate_constant(evaluator_new(&bench->work, bench->model, NULL),
                                bench_expression(bench, "Run")));
  bench_assert_error(bench, FAULT_UNSUPPORTED, 3, "would run a command");
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(apalache_operators),
                                     bench_test(every_module_loads),
                                     bench_test(a_file_gives_way_where_tlc_has_java),
                                     bench_test(the_earlier_of_two_definitions_stays),
                                     bench_test(nothing_reaches_outside),
                                     bench_test(bags),
                                     bench_test(community_operators)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
