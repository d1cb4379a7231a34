// The paper's theorems, as properties of seeded random specs, fluents and traces.
#include "app/trace/temporal.h"
#include "base/random.h"
#include "compose/plan_bench.h"
#include "kernel/compose/fluent.h"
#include "kernel/compose/join.h"
#include "kernel/compose/lift_check.h"
#include "search/split/split.h"

typedef struct {
  Arena *arena;
  Random random;
} Maker;

#define MAKE(maker, ...) arena_printf((maker)->arena, __VA_ARGS__)
#define PICK(maker, ...)                                                                           \
  ((const char *[]){                                                                               \
      __VA_ARGS__})[random_below(&(maker)->random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static size_t roll(Maker *maker, size_t sides) {
  return random_below(&maker->random, sides);
}

// A number in 0..2. `bound` is the innermost bound name.
static const char *make_number(Maker *maker, const char *bound) {
  const char *atom = PICK(maker, "a", "b", "c[n]", "c[a]", "n", "1", "Cardinality(s) % 3", bound);
  return roll(maker, 4) ? atom : MAKE(maker, "((%s) + (%s)) %% 3", atom, make_number(maker, bound));
}

static const char *make_guard(Maker *maker, const char *bound, size_t depth) {
  const char *left = make_number(maker, bound);
  size_t form = roll(maker, depth ? 6 : 2);
  if (form < 2)
    return form ? MAKE(maker, "(%s) \\notin s", left)
                : MAKE(maker, "(%s) # (%s)", left, make_number(maker, bound));
  const char *name = MAKE(maker, "g%zu", depth);
  const char *first = make_guard(maker, form == 2 ? name : bound, depth - 1);
  const char *second = make_guard(maker, form == 2 ? name : bound, depth - 1);
  if (form == 2) {
    const char *quantifier = PICK(maker, "\\A", "\\E");
    return MAKE(maker, "(%s %s \\in %s : %s /\\ %s)", quantifier, name, PICK(maker, "s", "0..n"),
                first, second);
  }
  const char *sign = form == 3 ? "~" : "";
  return MAKE(maker, "%s(%s %s %s)", sign, first, PICK(maker, "\\/", "=>", "/\\"), second);
}

static const char *make_updates(Maker *maker, const char *bound) {
  static const char *const FORMS[][3] = {{"a", "a' = ", ""},
                                         {"b", "b' = ", ""},
                                         {"c", "c' = [c EXCEPT ![n] = ", "]"},
                                         {"s", "s' = (s \\ {n}) \\cup {", "}"}};
  Text text = {.arena = maker->arena};
  StringList kept = {0};
  for (size_t i = 0; i < COUNT_OF(FORMS); i++)
    if (roll(maker, 3))
      vec_push(maker->arena, &kept, FORMS[i][0]);
    else
      text_printf(&text, "%s%s%s /\\ ", FORMS[i][1], make_number(maker, bound), FORMS[i][2]);
  text_add(&text, "UNCHANGED <<");
  text_add_joined(&text, &kept, ", ");
  return MAKE(maker, "%s>>", text_string(&text));
}

static const char *make_step(Maker *maker, const char *bound, size_t depth) {
  size_t form = roll(maker, depth ? 7 : 1);
  if (!form || form > 4)
    return make_updates(maker, bound);
  const char *name = MAKE(maker, "k%zu", depth);
  const char *guard = make_guard(maker, bound, 1);
  const char *first = make_step(maker, form == 1 ? name : bound, depth - 1);
  const char *second = make_step(maker, bound, depth - 1);
  switch (form) {
  case 1: return MAKE(maker, "(\\E %s \\in %s : %s)", name, PICK(maker, "s", "0..1"), first);
  case 2: return MAKE(maker, "(IF %s THEN %s ELSE %s)", guard, first, second);
  case 3: return MAKE(maker, "((%s) \\/ (%s))", first, second);
  default: return MAKE(maker, "(%s /\\ %s)", guard, first);
  }
}

static void load_random_spec(PlanBench *bench, Maker *maker) {
  Text text = {.arena = maker->arena};
  text_add(&text, "EXTENDS Naturals, FiniteSets\nVARIABLES a, b, c, s\n"
                  "Init == a \\in 0..1 /\\ b = 2 /\\ c = [i \\in 0..2 |-> 0] /\\ s = {1}\n"
                  "Safe == a < 3\n");
  for (int name = 'A'; name <= 'B'; name++) {
    const char *guard = make_guard(maker, "n", 1);
    text_printf(&text, "%c(n) == %s /\\ %s\n", name, guard, make_step(maker, "n", 2));
  }
  text_printf(&text, "Next == (\\E n \\in 0..2 : A(n)) \\/ (\\E n \\in %s : B(n))",
              PICK(maker, "s", "0..1"));
  plan_bench_load_text(bench, text_string(&text), "INVARIANT Safe");
}

// The components' joint system, with the actions of no alphabet, which change nothing, put back.
static const System *recomposed(PlanBench *bench, const Composition *composition) {
  System *joint = arena_copy(bench->arena, plan_bench_recompose(bench, composition), sizeof *joint);
  const System *spec = bench->model->system;
  for (size_t i = 0; i < spec->actions.count; i++) {
    Action idle = spec->actions.items[i];
    idle.body = expr_binary(bench->arena, EXPR_AND, idle.body,
                            join_unchanged(bench->arena, &spec->variables));
    if (!system_action(joint, idle.name))
      vec_push(bench->arena, &joint->actions, idle);
  }
  return joint;
}

static void expect_evident_lifts(const System *spec, const System *lifted) {
  for (size_t i = 0; i < spec->actions.count; i++)
    assert_true(lift_check_keeps_steps(&spec->actions.items[i], &lifted->actions.items[i]));
}

static void a_lift_that_loses_steps_is_not_evident(void **state) {
  static const struct {
    const char *lifted;
    bool keeps_steps;
  } CASES[] = {
      {"\\E i \\in s : y' = i /\\ (x' = 0 \\/ x' = 1)", true},
      {"\\E i \\in s, k \\in {1, 2} : y' = i /\\ IF k = 1 THEN x' = 0 ELSE x' = 1", true},
      {"\\E i \\in s, t \\in (IF x = 0 THEN {y} ELSE {}) : y' = i", true},
      {"\\E i \\in s \\ {0} : y' = i", false},
      {"\\E i \\in s : y' = i /\\ x' = 0", false},
      {"\\E i \\in s, k \\in {1, 1} : y' = i /\\ IF k = 1 THEN x' = 0 ELSE x' = 1", false},
      {"\\E i \\in s, t \\in (IF x = 1 THEN {y} ELSE {}) : y' = i", false},
      {"\\E i \\in s, t \\in {} : y' = i", false},
  };
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    plan_bench_load_text(
        bench,
        arena_printf(bench->arena,
                     "VARIABLES x, y, s\nInit == TRUE\n"
                     "Written == x = 0 /\\ (\\E i \\in s : y' = i) /\\ (x' = 0 \\/ x' = 1)\n"
                     "Next == Written \\/ %s",
                     CASES[i].lifted),
        "");
    const Action *actions = bench->model->system->actions.items;
    assert_int_equal(lift_check_keeps_steps(&actions[0], &actions[1]), CASES[i].keeps_steps);
  }
}

static void components_compose_back_to_the_spec(void **state) {
  PlanBench *bench = *state;
  Maker maker = {bench->arena, {1}};
  size_t lifted = 0;
  for (size_t round = 0; round < 60; round++) {
    load_random_spec(bench, &maker);
    PlanList plans = split_spec(&bench->work, bench->model, &bench->model->invariants);
    plans.count = plans.count ? 1 : 0;
    const char *parts = PICK(&maker, "COMPONENT X OWNS a, b COMPONENT Y OWNS c, s",
                             "COMPONENT X OWNS a COMPONENT Y OWNS b, c COMPONENT Z OWNS s");
    const Plan *chosen = split_lift(&bench->work, bench->model, plan_bench_parse(bench, parts));
    if (chosen)
      vec_push(bench->arena, &plans, chosen);
    else
      plan_bench_take_error(bench, FAULT_INPUT, "one owner");
    for (size_t i = 0; i < plans.count; i++) {
      const Composition *composition = plan_bench_compose(bench, plans.items[i]);
      plan_bench_expect_same_steps(bench, bench->model->system, composition->whole.system);
      plan_bench_expect_same_steps(bench, bench->model->system, recomposed(bench, composition));
      expect_evident_lifts(bench->model->system, composition->whole.system);
      lifted += plans.items[i]->lifts.count > 0;
    }
  }
  assert_true(lifted >= 40);
}

static const char *make_fluent(Maker *maker, const char *name) {
  Text text = {.arena = maker->arena};
  text_printf(&text, "FLUENT %s(p \\in 0..2) INITIALLY %s\n", name,
              PICK(maker, "FALSE", "FALSE", "p = 1"));
  for (size_t rules = 1 + roll(maker, 3); rules > 0; rules--) {
    const char *action = PICK(maker, "A", "B");
    const char *pattern = PICK(maker, "p", "p", "_", "1", "q");
    const char *other = *pattern == 'q' ? "q" : "p";
    text_printf(&text, "  ON %s(%s) -> %s\n", action, pattern,
                PICK(maker, "TRUE", "FALSE", MAKE(maker, "~%s(p)", name),
                     MAKE(maker, "p = %s", other), MAKE(maker, "%s(%s)", name, other)));
  }
  return text_string(&text);
}

static const Plan *random_fluents(PlanBench *bench, Maker *maker) {
  const char *first = make_fluent(maker, "f");
  const char *second = make_fluent(maker, "g");
  const char *quantifier = PICK(maker, "\\A", "\\E");
  const char *body = PICK(maker, "f(p) => g(p)", "~(f(p) /\\ g(p))", "f(p) = g(1)", "~f(p)");
  return plan_bench_parse(bench, MAKE(maker,
                                      "COMPONENT All OWNS a, b, c, s\n%s%s"
                                      "Phi == %s p \\in 0..2 : %s\nAlways == []Phi",
                                      first, second, quantifier, body));
}

static void fluents_change_no_behaviour(void **state) {
  PlanBench *bench = *state;
  Maker maker = {bench->arena, {2}};
  size_t states = 0;
  for (size_t round = 0; round < 25; round++) {
    load_random_spec(bench, &maker);
    const System *whole = plan_bench_compose(bench, random_fluents(bench, &maker))->whole.system;
    assert_int_equal(whole->variables.count, 6);
    states += plan_bench_expect_same_steps(bench, bench->model->system, whole);
  }
  assert_true(states > 500);
}

// B(Phi), the fluents in parallel, run along a trace.
typedef struct {
  PlanBench *bench;
  Evaluator *evaluator;
  const System *system;
  const Expr *phi;
  DatumList state;
} Runner;

static bool phi_holds(const Runner *runner) {
  return evaluate_in_state(runner->evaluator, runner->phi, &runner->system->variables,
                           &runner->state)
      ->number;
}

// Fluents are deterministic and never block, so exactly one step fits an action of theirs.
static void take(Runner *runner, const char *action, int64_t argument) {
  if (action && !system_action(runner->system, action))
    return;
  StepList steps = {0};
  assert_true(
      evaluate_steps(runner->evaluator, runner->system, action ? &runner->state : NULL, &steps));
  size_t fitting = 0;
  for (size_t i = 0; i < steps.count; i++) {
    const TraceStep *step = &steps.items[i];
    if (!action ||
        (strcmp(step->action, action) == 0 && step->arguments.items[0]->number == argument))
      runner->state = step->state, fitting++;
  }
  assert_int_equal(fitting, 1);
}

// Whether T([]Phi) accepts a random trace, which is appended to `trace`.
static bool accepts_random_trace(Runner *runner, Maker *maker, TraceFile *trace) {
  bool accepts = true;
  for (size_t length = 1 + roll(maker, 5); length > 0; length--) {
    TraceLine line = {.action.name = PICK(maker, "A", "B")};
    int64_t argument = (int64_t)roll(maker, 3);
    vec_push(maker->arena, &line.arguments, expr_integer(maker->arena, argument));
    vec_push(maker->arena, &trace->lines, line);
    take(runner, line.action.name, argument);
    accepts = accepts && phi_holds(runner);
  }
  trace->loop_start = trace->lines.count;
  return accepts;
}

static void an_action_invariant_accepts_the_traces_of_its_transition_system(void **state) {
  PlanBench *bench = *state;
  const Work *work = &bench->work;
  Maker maker = {bench->arena, {3}};
  plan_bench_load_text(
      bench,
      "EXTENDS Naturals VARIABLES a, b, c, s Init == a = 0 /\\ b = 0 /\\ c = 0 /\\ "
      "s = 0\nA(n) == a' = n /\\ UNCHANGED <<b, c, s>>\n"
      "B(n) == b' = n /\\ UNCHANGED <<a, c, s>>\n"
      "Next == \\E n \\in 0..2 : A(n) \\/ B(n)",
      "");
  size_t verdicts[2] = {0};
  for (size_t round = 0; round < 300; round++) {
    const Plan *plan = random_fluents(bench, &maker);
    const System *fluents[] = {fluent_system(work, &plan->fluents.items[0], bench->model->system),
                               fluent_system(work, &plan->fluents.items[1], bench->model->system)};
    Runner runner = {bench, evaluator_new(work, bench->model, &(EvalOptions){0}),
                     join_systems(bench->arena, "B", &(SystemList){fluents, 2, 2}),
                     .phi = expression_parse(work, bench->model, plan, "test", "Phi")};
    take(&runner, NULL, 0);
    if (!phi_holds(&runner))
      continue;
    TraceFile trace = {0};
    bool accepts = accepts_random_trace(&runner, &maker, &trace);
    TemporalVerdict verdict;
    const Expr *always = expression_parse(work, bench->model, plan, "test", "Always");
    assert_true(temporal_evaluate(work, bench->model, plan, always, &trace, &verdict));
    assert_int_equal(verdict.holds, accepts);
    verdicts[accepts]++;
  }
  assert_true(verdicts[false] > 20 && verdicts[true] > 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(components_compose_back_to_the_spec),
      PLAN_TEST(a_lift_that_loses_steps_is_not_evident),
      PLAN_TEST(fluents_change_no_behaviour),
      PLAN_TEST(an_action_invariant_accepts_the_traces_of_its_transition_system),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
