// The values of the operators that the built-in modules define in TLA+.
#include "syntax/spec_bench.h"

#include "kernel/eval/eval.h"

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

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(bags), bench_test(community_operators)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
