// The lowering and the evaluator are two readings of TLA+: here each is held to the other.
#include "logic/agreement.h"

#include "syntax/spec_bench.h"

enum {
  WINDOW = 3,

  ALL_STATES = 400
};

static Agreement compare(SpecBench *bench, const Model *model, Comparison comparison) {
  Lowered lowered = lowered_model(&bench->work, model);
  if (!lowered.logic)
    fail_msg("%s", bench->work.diagnostics->errors.items[0].message);
  comparison.is_exact &= !lowered.logic->approximation;
  return check_agreement(&bench->work, &lowered, comparison);
}

static void assert_agree(Agreement agreement, const char *name) {
  if (agreement.difference)
    fail_msg("%s: %s", name, agreement.difference);
}

// The lowering must be exact, and reach just that many states.
static void assert_states(SpecBench *bench, const char *units, const char *constants,
                          size_t states) {
  Arena *arena = bench->work.arena;
  const Model *model = bench_load(
      bench, arena_printf(arena, "EXTENDS Integers, Sequences, FiniteSets, TLC\n%s", units),
      arena_printf(arena, "INIT Init NEXT Next INVARIANT Safe %s", constants));
  Lowered lowered = lowered_model(&bench->work, model);
  assert_non_null(lowered.logic);
  assert_null(lowered.logic->approximation);
  Agreement agreement =
      check_agreement(&bench->work, &lowered, (Comparison){model, true, WINDOW, ALL_STATES});
  assert_agree(agreement, units);
  assert_int_equal(agreement.partial_states, 0);
  assert_int_equal(agreement.states, states);
}

static void the_paper_specs_agree(void **state) {
  SpecBench *bench = *state;
  const struct {
    const char *name;
    size_t walked, least_states;
  } cases[] = {{"TwoPhase", ALL_STATES, 288}, {"StaticRaft", 20, 60}, {"StaticRaftPlain", 20, 60}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    ModelRequest request = {.spec_path = arena_printf(bench->work.arena,
                                                      PROJECT_DIR "/tests/cases/paper/%s.tla",
                                                      cases[i].name)};
    const Model *model = model_load(&bench->work, &request);
    Agreement agreement = compare(bench, model, (Comparison){model, true, WINDOW, cases[i].walked});
    assert_agree(agreement, cases[i].name);
    assert_true(agreement.states >= cases[i].least_states);
  }
}

static void a_ring_wraps_both_ways(void **state) {
  assert_states(*state,
                "CONSTANT N\nVARIABLES at, seen\n"
                "Init == at = 0 /\\ seen = [p \\in 0..N - 1 |-> p = 0]\n"
                "Go(k) == at' = (at + k) % N /\\ seen' = [seen EXCEPT ![at'] = TRUE]\n"
                "Next == Go(1) \\/ Go(-1)\n"
                "Safe == seen[at] /\\ (seen[(at - 1) % N] \\/ ~seen[N - 1])",
                "CONSTANT N = 3", 8);
}

static void keys_may_be_mixed_or_tuples(void **state) {
  assert_states(
      *state,
      "CONSTANT P\nVARIABLES pc, link\n"
      "Init == /\\ pc = [p \\in P \\cup {0} \\cup {\"log\"} |->\n"
      "               CASE p \\in P -> \"work\" [] p = 0 -> \"lead\" [] OTHER -> \"idle\"]\n"
      "        /\\ link = [p, q \\in P |-> FALSE]\n"
      "Stop == \\E p \\in DOMAIN pc : pc' = [pc EXCEPT ![p] = \"idle\"] /\\ UNCHANGED link\n"
      "Join == \\E p, q \\in P : p # q /\\ link' = [link EXCEPT ![p, q] = TRUE] /\\ pc' = pc\n"
      "Next == Stop \\/ Join\n"
      "Safe == pc[0] = \"lead\" \\/ \\E p \\in P : link[p, p]",
      "CONSTANT P = {a, b}", 32);
}

static void a_variable_may_change_its_kind(void **state) {
  assert_states(*state,
                "CONSTANTS P, Nil\nVARIABLE x\n"
                "Init == x = Nil\n"
                "Next == \\/ x = Nil /\\ \\E p, q \\in P : x' \\in {<<p>>, <<p, q>>}\n"
                "        \\/ x \\in Seq(P) /\\ x' = x[Len(x)]\n"
                "        \\/ x \\in P /\\ x' = Nil\n"
                "Safe == x \\in P \\X P => x[1] = x[2]",
                "CONSTANTS P = {a, b} Nil = Nil", 9);
}

static void sets_may_be_keys_and_values(void **state) {
  assert_states(*state,
                "CONSTANTS P, Quorum\nVARIABLES used, last\n"
                "Init == used = {} /\\ last \\in Quorum\n"
                "Use == \\E Q \\in Quorum : last' = Q /\\ used' = used \\cup {last}\n"
                "Cut == used # {} /\\ used' = {Q \\cap last : Q \\in used} /\\ UNCHANGED last\n"
                "Next == Use \\/ Cut\n"
                "Safe == last \\in used \\/ UNION used = P",
                "CONSTANTS P = {a, b, c} Quorum = {{a, b}, {b, c}}", 16);
}

static void a_bag_is_a_function_whose_domain_varies(void **state) {
  assert_states(
      *state,
      "CONSTANT P\nVARIABLE bag\n"
      "Init == bag = <<>>\n"
      "Add(m) == IF m \\in DOMAIN bag THEN bag[m] < 2 /\\ bag' = [bag EXCEPT ![m] = @ + 1]\n"
      "          ELSE bag' = bag @@ (m :> 1)\n"
      "Drop(m) == bag' = [k \\in DOMAIN bag \\ {m} |-> bag[k]]\n"
      "Next == (\\E p \\in P : Add([to |-> p])) \\/ \\E m \\in DOMAIN bag : Drop(m)\n"
      "Safe == bag = <<>> \\/ \\E m \\in DOMAIN bag : bag[m] = 2",
      "CONSTANT P = {a, b}", 9);
}

static void sets_may_hold_functions_and_sequences(void **state) {
  assert_states(
      *state,
      "CONSTANT P\nVARIABLES up, log, seen\n"
      "Init == up = [p \\in P |-> FALSE] /\\ log = <<>> /\\ seen = {}\n"
      "Rise == \\E p \\in P : /\\ ~up[p] /\\ up' = [up EXCEPT ![p] = TRUE]\n"
      "                     /\\ log' = Append(log, p) /\\ seen' = {<<up, log>>}\n"
      "Back == \\E s \\in seen : up' = s[1] /\\ log' = s[2] /\\ UNCHANGED seen\n"
      "Next == Rise \\/ Back\n"
      "Safe == <<up, log>> \\in seen \\/ \\E f \\in [P -> BOOLEAN] : <<f, <<>>>> \\in seen",
      "CONSTANT P = {a, b}", 8);
}

static void integer_nodes_have_quorums(void **state) {
  assert_states(*state,
                "CONSTANT N\nVARIABLES up, count\n"
                "Init == up = {} /\\ count = 0\n"
                "Next == \\E p \\in 1..N : up' = up \\cup {p} /\\ count' = Cardinality(up')\n"
                "Safe == \\E Q \\in SUBSET (1..N) : 2 * Cardinality(Q) > N /\\ Q \\subseteq up",
                "CONSTANT N = 3", 8);
}

static void a_set_in_the_state_has_quorums(void **state) {
  assert_states(*state,
                "CONSTANT P\nVARIABLE panel\n"
                "Most(S) == {Q \\in SUBSET S : 2 * Cardinality(Q) > Cardinality(S)}\n"
                "Init == panel = P\n"
                "Next == \\E Q \\in Most(panel) : panel' = Q\n"
                "Safe == \\E Q \\in SUBSET P : Q # panel /\\ Q \\in Most(panel)",
                "CONSTANT P = {a, b, c}", 4);
}

static void enabled_and_subscripts_are_exact(void **state) {
  assert_states(*state,
                "CONSTANT P\nVARIABLES held, done\n"
                "Init == held = {} /\\ done = FALSE\n"
                "Take == \\E p \\in P \\ held : held' = held \\cup {p}\n"
                "Next == [Take]_held /\\ done' = ~ENABLED Take\n"
                "Safe == ENABLED <<\\E p \\in P : held' = held \\ {p}>>_held",
                "CONSTANT P = {a, b}", 5);
}

static void recursion_over_constants_is_followed(void **state) {
  assert_states(*state,
                "VARIABLE row\n"
                "RECURSIVE Sum(_, _)\n"
                "Sum(s, k) == IF k = 0 THEN 0 ELSE s[k] + Sum(s, k - 1)\n"
                "Init == row = <<0, 0, 0>>\n"
                "Next == \\E k \\in 1..3 : Sum(row, 3) < 2 /\\ row' = [row EXCEPT ![k] = 1]\n"
                "Safe == Sum(row, 2) = 1",
                "", 7);
}

static void a_recursive_sum_is_exact(void **state) {
  assert_states(*state,
                "CONSTANT P\nVARIABLES coins\n"
                "RECURSIVE Sum(_, _)\n"
                "Sum(f, S) == IF S = {} THEN 0\n"
                "             ELSE LET p == CHOOSE q \\in S : TRUE IN f[p] + Sum(f, S \\ {p})\n"
                "Init == coins = [p \\in P |-> 0]\n"
                "Next == \\E p \\in P, k \\in 0..1 : /\\ coins' = [coins EXCEPT ![p] = k]\n"
                "          /\\ Sum(coins', P) < 2\n"
                "Safe == \\E p \\in P : Sum(coins, P \\ {p}) = 1",
                "CONSTANT P = {a, b}", 3);
}

static void a_unique_choice_is_exact(void **state) {
  assert_states(
      *state,
      "CONSTANT P\nVARIABLES owner, taken\n"
      "Init == \\E p \\in P : owner = [q \\in P |-> q = p] /\\ taken = {}\n"
      "Who == CHOOSE p \\in P : owner[p]\n"
      "Next == \\E p \\in P : owner' = [q \\in P |-> q = p] /\\ taken' = taken \\cup {Who}\n"
      "Safe == Who \\in taken",
      "CONSTANT P = {a, b}", 8);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(the_paper_specs_agree),
      bench_test(a_ring_wraps_both_ways),
      bench_test(keys_may_be_mixed_or_tuples),
      bench_test(a_variable_may_change_its_kind),
      bench_test(sets_may_be_keys_and_values),
      bench_test(a_bag_is_a_function_whose_domain_varies),
      bench_test(sets_may_hold_functions_and_sequences),
      bench_test(integer_nodes_have_quorums),
      bench_test(a_set_in_the_state_has_quorums),
      bench_test(enabled_and_subscripts_are_exact),
      bench_test(recursion_over_constants_is_followed),
      bench_test(a_recursive_sum_is_exact),
      bench_test(a_unique_choice_is_exact),

  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
