// What the lowering infers, what follows from its terms for all sizes, and what it refuses.
#include "kernel/model/print.h"
#include "kernel/smt/smt.h"
#include "logic/agreement.h"
#include "random/generate.h"
#include "syntax/spec_bench.h"

static const char CONSTANTS[] =
    "CONSTANTS Node = {n1, n2, n3} Value = {v1, v2} Nil = Nil N = 3 Ids = {1, 2}";

// The spec's own units start on line 4. `Uses` keeps every constant in scope.
static Lowered try_lowering(SpecBench *bench, const char *units) {
  Arena *arena = bench->work.arena;
  const char *module = arena_printf(
      arena,
      "EXTENDS Integers, Sequences, FiniteSets, TLC\n"
      "CONSTANTS Node, Value, Nil, N, Ids Uses == <<Node, Value, Nil, N, Ids>> # <<>>\n%s",
      units);
  return lowered_model(
      &bench->work,
      bench_load(bench, module,
                 arena_printf(arena, "INIT Init NEXT Next INVARIANT Uses %s", CONSTANTS)));
}

static Lowered lower(SpecBench *bench, const char *units) {
  Lowered lowered = try_lowering(bench, units);
  if (!lowered.logic)
    fail_msg("%s", bench->work.diagnostics->errors.items[0].message);
  return lowered;
}

static void assert_shape(SpecBench *bench, const Lowered *lowered, size_t variable,
                         const char *expected) {
  Arena *arena = bench->work.arena;
  const Expr *shape =
      typing_shape(arena, lowered->typing, lowered->model->variables.items[variable]);
  assert_string_equal(expr_text(arena, shape, NULL), expected);
}

static Truth truth(SpecBench *bench, const Lowered *lowered, const char *text) {
  Truth result;
  if (!lower_formula(lowered->logic, bench_expression(bench, text), bench->work.diagnostics,
                     &result))
    fail_msg("%s: %s", text, bench->work.diagnostics->errors.items[0].message);
  return result;
}

static bool is_valid(SpecBench *bench, const Lowered *lowered, Term goal) {
  const LogicSystem *logic = lowered->logic;
  Arena *arena = bench->work.arena;
  SmtQuery query = {.goal = goal};
  vec_append(arena, &query.facts, &logic->axioms);
  vec_push(arena, &query.facts, logic->shape);
  for (size_t i = 0; i < logic->assumptions.count; i++)
    if (lowered->scope->assumptions.items[i].kind == ASSUMPTION_STATED)
      vec_push(arena, &query.facts, logic->assumptions.items[i]);
  return smt_prove(smt_new(arena, logic->terms, NULL), &query, SMT_EFFORT_GLANCE, NULL) ==
         SMT_VALID;
}

static void assert_theorems(SpecBench *bench, const Lowered *lowered, const char *const *texts,
                            size_t count, bool expected) {
  for (size_t i = 0; i < count; i++)
    if (is_valid(bench, lowered, truth(bench, lowered, texts[i]).surely) != expected)
      fail_msg("%s: %s", expected ? "not shown" : "shown", texts[i]);
}

static void types_come_from_the_steps(void **state) {
  SpecBench *bench = *state;
  Lowered lowered = lower(
      bench,
      "VARIABLES mode, best, msgs, log, left\n"
      "TypeOK == mode = \"idle\"\n"
      "Init == mode = \"idle\" /\\ best = -1 /\\ msgs = {} /\\ log = <<>> /\\ left = N\n"
      "Ask == \\E k \\in Nat : msgs' = msgs \\cup {[type |-> \"ask\", k |-> k]} /\\ mode' = "
      "\"busy\"\n"
      "         /\\ UNCHANGED <<best, log, left>>\n"
      "Tell == \\E m \\in msgs, n \\in Node : m.type = \"ask\" /\\ best' = m.k /\\ left > 0\n"
      "          /\\ msgs' = msgs \\cup {[type |-> \"tell\", by |-> n]} /\\ left' = left - 1\n"
      "          /\\ log' = Append(log, IF mode = \"idle\" THEN Nil ELSE n) /\\ mode' = mode\n"
      "Never == mode = \"stuck\" /\\ mode' = 7 /\\ UNCHANGED <<best, msgs, log, left>>\n"
      "Next == Ask \\/ Tell \\/ Never");
  assert_shape(bench, &lowered, 0, "mode \\in {\"busy\", \"idle\"}");
  assert_shape(bench, &lowered, 1, "best \\in Nat \\cup {-1}");
  assert_shape(
      bench, &lowered, 2,
      "msgs \\in SUBSET ([by : Node, type : {\"tell\"}] \\cup [k : Nat, type : {\"ask\"}])");
  assert_shape(bench, &lowered, 3, "log \\in Seq(Node \\cup {Nil})");
  assert_shape(bench, &lowered, 4, "left \\in Nat");
  LogicSystem *logic = lowered.logic;
  for (size_t i = 0; i < logic->actions.count; i++) {
    const Transition *step = &logic->actions.items[i];
    Term after = term_expand(logic->terms, logic->shape, step->updates, step->update_count);
    assert_true(is_valid(bench, &lowered, term_implies(logic->terms, step->guard, after)));
    assert_true(is_valid(bench, &lowered, step->defined));
  }
}

static void assert_keeps_shape(SpecBench *bench, const Lowered *lowered, const Transition *step,
                               uint64_t seed) {
  LogicSystem *logic = lowered->logic;
  Term after = term_expand(logic->terms, logic->shape, step->updates, step->update_count);
  Term taken = term_and(logic->terms, step->guard, step->defined);
  if (!is_valid(bench, lowered, term_implies(logic->terms, taken, after)))
    fail_msg("seed %d: %s", (int)seed, step->action->name);
}

// A shape that cannot be proved would fail every proof of its spec.
static void shapes_of_random_specs_are_inductive(void **state) {
  SpecBench *bench = *state;
  for (uint64_t seed = 0; seed < 6; seed++) {
    RandomSpec spec = spec_from_seed(bench->work.arena, seed);
    const Model *model = bench_load(bench, strchr(spec.module, '\n') + 1, spec.config);
    Lowered lowered = lowered_model(&bench->work, model);
    assert_non_null(lowered.logic);
    for (size_t i = 0; i < lowered.logic->actions.count; i++)
      assert_keeps_shape(bench, &lowered, &lowered.logic->actions.items[i], seed);
  }
}

static void assert_extent(const Lowered *lowered, const Universe *universe, const Type *type,
                          int64_t low, int64_t high) {
  Extent extent = universe_extent(universe, logic_sort(lowered->logic, type));
  assert_int_equal(extent.low, low);
  assert_int_equal(extent.high, high);
}

static void integers_are_split_by_use(void **state) {
  SpecBench *bench = *state;
  Arena *arena = bench->work.arena;
  Lowered lowered = lower(
      bench, "VARIABLES token, term, seen, hour\n"
             "Init == token = 0 /\\ term = 0 /\\ seen = [p \\in 0..N - 1 |-> 0] /\\ hour = 12\n"
             "Next == /\\ token' = (token + 1) % N /\\ term' = term + 1 /\\ hour' \\in 1..12\n"
             "        /\\ seen' = [seen EXCEPT ![token] = term]");
  const Variable *const *variables = lowered.model->variables.items;
  const Type *token = typing_variable(lowered.typing, variables[0]);
  const Type *term = typing_variable(lowered.typing, variables[1]);
  const Alternative *seen = typing_variable(lowered.typing, variables[2])->alternatives;
  assert_true(type_equal(seen->key, token));
  assert_true(type_equal(seen->value, term));
  assert_false(type_equal(token, term));
  assert_string_equal(
      expr_text(arena, typing_range_guess(arena, lowered.typing, variables[0]), NULL),
      "token \\in 0..N - 1");
  assert_null(typing_range_guess(arena, lowered.typing, variables[1]));
  const Universe *universe = universe_new(arena, lowered.logic, lowered.scope->configured, 4);
  assert_extent(&lowered, universe, token, 0, 2);
  assert_extent(&lowered, universe, term, 0, 4);
  assert_extent(&lowered, universe, typing_variable(lowered.typing, variables[3]), 1, 12);
}

static const char FREE_STATE[] =
    "VARIABLES s, t, q, f, x\n"
    "Init == /\\ s \\in SUBSET Node /\\ t \\in SUBSET Node /\\ q \\in Seq(Value)\n"
    "        /\\ f \\in [Node -> Nat] /\\ x \\in Int\n"
    "Next == \\E n \\in Node : s' = s \\cup {n} /\\ t' = t \\ {n} /\\ UNCHANGED <<q, f, x>>\n"
    "Most(S) == 2 * Cardinality(S) > Cardinality(Node)\n"
    "Max(S) == CHOOSE a \\in S : \\A b \\in S : a >= b";

static void laws_of_tla_hold_for_all_sizes(void **state) {
  static const char *const THEOREMS[] = {
      "Most(s) /\\ Most(t) => s \\cap t # {}",
      "Most(s) /\\ s \\subseteq t => Most(t)",
      "Most(s) <=> Cardinality(s) >= Cardinality(Node) \\div 2 + 1",
      "Most(s) <=> ~(Cardinality(Node) >= Cardinality(s) * 2)",
      "s \\subseteq t => Cardinality(s) <= Cardinality(t)",
      "Cardinality(s) = Cardinality(Node) => s = Node",
      "(CHOOSE n \\in Node : TRUE) = (CHOOSE m \\in Node : TRUE)",
      "s # {} => (CHOOSE n \\in s : TRUE) \\in s",
      "\\A n \\in Node : f[n] <= Max({f[m] : m \\in Node})",
      ("q # <<>> => (CHOOSE i \\in DOMAIN q : q[i] = q[1] /\\ \\A j \\in i + 1..Len(q) : q[j] # "
       "q[1]) > 0"),
      "q = [i \\in 1..Len(q) |-> q[i]]",
      "q # <<>> => q = <<Head(q)>> \\o Tail(q)",
      "[q EXCEPT ![0] = Nil] = q",
      "[n \\in {} |-> 1] = <<>>",
      "\\A r \\in Seq(Value) : Len(r \\o q) >= Len(q)",
      "[a |-> 1] # [a |-> 1, b |-> 2]",
      "f \\notin [Node \\cup Value -> Nat]",
      "x % 3 \\in 0..2 /\\ -1 \\div 2 = 0 /\\ (-1) \\div 2 = -1",
      "N > 0 => x % N < N",
      "q[Len(q) + 1] = Nil \\/ TRUE",
      "IsFiniteSet(s) /\\ ~IsFiniteSet(Nat)",
      "Cardinality({i \\in Ids : i = x}) <= 1",
      "SelectSeq(q, LAMBDA v : v # Nil) \\in Seq(Value)",
  };
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, FREE_STATE);
  assert_theorems(bench, &lowered, THEOREMS, COUNT_OF(THEOREMS), true);
}

static void nothing_is_assumed_of_what_tla_leaves_open(void **state) {
  static const char *const OPEN[] = {
      "q[Len(q) + 1] \\in Value",
      "q[0] \\notin Value",
      "Head(q) \\in Value",
      "Len(Tail(q)) >= 0",
      "SubSeq(q, 1, 2) \\in Seq(Value)",
      "f[Nil] >= 0",
      "x % N >= 0",
      "x \\div 0 \\in Int",
      "(CHOOSE n \\in s : TRUE) \\in Node",
      "(CHOOSE i \\in {1, 2} : TRUE) = 1",
      "(CHOOSE i \\in Nat : i > 3) = 4",
      "(CHOOSE p \\in {<<\"a\", n>> : n \\in Node} : TRUE)[2] = CHOOSE n \\in Node : TRUE",
      "(CHOOSE i \\in 1..N : i > 1 /\\ \\A j \\in 1..N : j <= i) \\in Nat",
      "Max(Nat) \\in Nat",
      "(CASE x > 0 -> 1) = 1",
      "(CASE x > 0 -> 1 [] x > 1 -> 2 [] OTHER -> 1) = 1",
      "Cardinality(Ids) >= 1",
      "IsFiniteSet(Ids)",
      "Most(s) \\/ Most(Node \\ s)",
      "2 * Cardinality(s) >= Cardinality(Node) /\\ Most(Node) => s \\cap t # {}",
      ("\\A S, T \\in {Q \\in SUBSET Node : 2 * Cardinality(Q) >= Cardinality(Node)} : S \\cap T # "
       "{}"),
      "\\A S \\in SUBSET s : S # {}",
      "\\E n \\in s : TRUE",
      "\\A g \\in [Node -> Nat] : g = f",
      "\\E g \\in [Node -> {}] : TRUE",
      "\\A r \\in Seq(Value) : Len(r) > 0",
      "Len(SelectSeq(q, LAMBDA v : v = CHOOSE w \\in Value : TRUE)) = Len(q)",
  };
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, FREE_STATE);
  assert_theorems(bench, &lowered, OPEN, COUNT_OF(OPEN), false);
}

static void only_plain_sums_are_taken_for_sums(void **state) {
  static const struct {
    const char *step;
    bool is_sum;
  } CASES[] = {
      {"f[x] + Sum(f, S \\ {x})", true},
      {"Sum(f, S \\ {x}) + 2 * f[x]", true},
      {"f[x] - Sum(f, S \\ {x})", false},
      {"Cardinality(S) + Sum(f, S \\ {x})", false},
      {"f[x] + Sum([n \\in Node |-> 0], S \\ {x})", false},
      {"f[x] + Sum(f, S \\ {CHOOSE y \\in x : TRUE})", false},
      {"f[x] + Sum(f, (CHOOSE y \\in S : y = x) \\ {x})", false},
      {"f[x] + Sum(f, Node \\ {x})", false},
      {"f[x] + Sum(f, S \\ {CHOOSE y \\in S : f[y] > 0})", false},
  };
  SpecBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Lowered lowered = lower(
        bench,
        arena_printf(bench->work.arena,
                     "VARIABLE g\nInit == g \\in [Node -> Nat]\nNext == g' = g\n"
                     "RECURSIVE Sum(_, _)\n"
                     "Sum(f, S) == IF S = {} THEN 1 ELSE LET x == CHOOSE y \\in S : TRUE IN %s",
                     CASES[i].step));
    Truth claim;
    const Expr *formula = bench_expression(bench, "\\A n \\in Node : Sum(g, Node) > g[n]");
    bool is_shown = lower_formula(lowered.logic, formula, NULL, &claim) &&
                    is_valid(bench, &lowered, claim.surely);
    assert_int_equal(is_shown, CASES[i].is_sum);
    if (CASES[i].is_sum)
      assert_false(is_valid(bench, &lowered, truth(bench, &lowered, "Sum(g, Node) > 1").surely));
  }
}

static void guarded_reads_are_exact(void **state) {
  static const char *const READS[] = {
      "\\A n \\in s : f[n] > 0",
      "x \\in DOMAIN q /\\ q[x] = Nil",
      "Len(q) > 0 => q[Len(q)] = Head(q)",
      "\\A i, j \\in 1..Len(q) : i < j => q[i + 1] = q[j - 1]",
  };
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, FREE_STATE);
  for (size_t i = 0; i < COUNT_OF(READS); i++) {
    Truth halves = truth(bench, &lowered, READS[i]);
    assert_int_equal(halves.surely, halves.possibly);
  }
}

static void an_undefined_step_is_flagged_not_dropped(void **state) {
  static const char *const STEPS[] = {
      "Next == x' = <<1, 2>>[x]",
      "Next == \\E y \\in <<{1}, {2}>>[x] : x' = y",
      "Next == CASE x = 1 -> x' = 2 [] x = 2 -> x' = 1",
      "Next == x' \\in {CASE y > 0 -> 2 [] y > 1 -> 1 [] OTHER -> 0 : y \\in {x, 0}}",
      "Next == x' = <<1, 2>>[x] /\\ x' = 7",
      "Act(y) == x' = y\nNext == \\E y \\in {<<1, 2>>[x]} : Act(y)",
  };
  SpecBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
    Lowered lowered = lower(
        bench, arena_printf(bench->work.arena, "VARIABLE x\nInit == x \\in Nat\n%s", STEPS[i]));
    Term defined = lowered.logic->actions.items[0].defined;
    Term is_one = truth(bench, &lowered, "x = 1").surely;
    assert_false(is_valid(bench, &lowered, defined));
    assert_true(is_valid(bench, &lowered, term_implies(lowered.logic->terms, is_one, defined)));
  }
}

static const char RECURSIVE[] =
    "VARIABLES s, total, mark\n"
    "RECURSIVE Size(_)\n"
    "Size(S) == IF S = {} THEN 0 ELSE 1 - Size(S \\cap {CHOOSE n \\in S : TRUE})\n"
    "Init == s = Node /\\ total = 0 /\\ mark = FALSE\n"
    "Next == s' = {n \\in s : Size({n}) > Size(s)} /\\ total' = Size(s) /\\ mark' = (Size(s) = 1)";

static void an_unknown_value_may_be_any(void **state) {
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, RECURSIVE);
  LogicSystem *logic = lowered.logic;
  assert_int_equal(logic->approximation->span.line, 8);
  assert_shape(bench, &lowered, 0, "s \\in SUBSET Node");
  assert_shape(bench, &lowered, 1, "TRUE");
  const Transition *step = logic->actions.items;
  const struct {
    const char *text;
    bool follows;
  } cases[] = {{"s' \\subseteq s", true},
               {"s' = s \\/ s' = {}", false},
               {"mark' => s # {}", true},
               {"mark'", false}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Truth claim;
    assert_true(
        lower_step_formula(logic, step, bench_expression(bench, cases[i].text), NULL, &claim));
    Term goal = term_implies(logic->terms, step->guard, claim.surely);
    assert_int_equal(is_valid(bench, &lowered, goal), cases[i].follows);
  }
}

static void a_formula_reads_it_loosely_and_refuses_other_unknowns(void **state) {
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, RECURSIVE);
  Truth loose = truth(bench, &lowered, "total >= 0");
  assert_true(loose.surely == TERM_FALSE && loose.possibly == TERM_TRUE);
  assert_false(lower_formula(lowered.logic, bench_expression(bench, "\\E n : n \\in s"),
                             bench->work.diagnostics, &loose));
  bench_assert_error(bench, FAULT_UNSUPPORTED, 1, "needs a set for n");
  assert_int_equal(truth(bench, &lowered, "s \\subseteq Node").surely, TERM_TRUE);
}

static void each_variable_needs_a_next_value(void **state) {
  SpecBench *bench = *state;
  assert_null(try_lowering(bench, "VARIABLES x, y\nInit == x = 0 /\\ y = 0\nStep == x' = 1 /\\ IF "
                                  "x = 0 THEN y' = 1 ELSE TRUE\nNext == Step")
                  .logic);
  bench_assert_error(bench, FAULT_UNSUPPORTED, 6, "Step can leave y without a value");
  assert_null(try_lowering(bench, "VARIABLE x\nInit == x = 0\nStep == x' > x\nNext == Step").logic);
  bench_assert_error(bench, FAULT_UNSUPPORTED, 6, "Step reads x' before it gives it a value");
  Lowered lowered = lower(
      bench, "VARIABLES x, y\nInit == y = x /\\ x = 0\nNext == y' > x' /\\ y' = x' + 1 /\\ x' = y");
  assert_true(is_valid(bench, &lowered, lowered.logic->actions.items[0].guard));
}

static void steps_can_be_compared(void **state) {
  SpecBench *bench = *state;
  Lowered lowered = lower(bench, "VARIABLES s, pick\nInit == s = {} /\\ pick \\in Node\n"
                                 "Add(n) == s' = s \\cup {n} /\\ pick' \\in s'\n"
                                 "Take(n) == s' = s \\ {n} /\\ pick' \\in s\n"
                                 "Next == \\E n \\in Node : Add(n) \\/ Take(n)");
  LogicSystem *logic = lowered.logic;
  const Transition *add = &logic->actions.items[0], again = lower_step_again(logic, add);
  assert_true(is_valid(bench, &lowered, add->enabled));
  assert_false(is_valid(bench, &lowered, logic->actions.items[1].enabled));
  Term both = term_and(logic->terms, add->guard, again.guard);
  for (size_t i = 0; i < 2; i++) {
    Term same = lower_same_outcome(logic, add, &again, lowered.model->variables.items[i]);
    assert_int_equal(is_valid(bench, &lowered, term_implies(logic->terms, both, same)), i == 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(types_come_from_the_steps),
      bench_test(shapes_of_random_specs_are_inductive),
      bench_test(integers_are_split_by_use),
      bench_test(laws_of_tla_hold_for_all_sizes),
      bench_test(nothing_is_assumed_of_what_tla_leaves_open),
      bench_test(only_plain_sums_are_taken_for_sums),
      bench_test(guarded_reads_are_exact),
      bench_test(an_undefined_step_is_flagged_not_dropped),
      bench_test(an_unknown_value_may_be_any),
      bench_test(a_formula_reads_it_loosely_and_refuses_other_unknowns),
      bench_test(each_variable_needs_a_next_value),
      bench_test(steps_can_be_compared),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
