// Cutting, lifting and decomposition, and the plans and modules that are written from them.
#include "app/emit/tla/component_module.h"
#include "app/emit/tla/plan_text.h"
#include "compose/plan_bench.h"
#include "kernel/compose/recompose.h"
#include "search/split/split.h"

#define XY "COMPONENT X OWNS x\nCOMPONENT Y OWNS y\n"

static const char *text_of(PlanBench *bench, const Plan *plan) {
  plan_bench_expect_no_error(bench);
  Text text = {.arena = bench->arena};
  plan_print(&text, bench->model, plan);
  return text_string(&text);
}

static PlanList cuts_of(PlanBench *bench) {
  return split_spec(&bench->work, bench->model, &bench->model->invariants);
}

// The plan, printed and read again, must compose back to the spec.
static const Composition *expect_faithful(PlanBench *bench, const Plan *plan) {
  const char *text = text_of(bench, plan);
  const Plan *again = plan_bench_parse(bench, text);
  assert_string_equal(text_of(bench, again), text);
  const Composition *composition = plan_bench_compose(bench, again);
  const System *spec = bench->model->system;
  assert_true(plan_bench_expect_same_steps(bench, spec, composition->whole.system) > 1);
  IndexList all = {0};
  for (size_t i = 0; i < composition->components.count; i++)
    vec_push(bench->arena, &all, i);
  plan_bench_expect_same_steps(bench, spec,
                               composition_join(bench->arena, composition, "All", &all, NULL));
  return composition;
}

static void the_papers_specs_come_out_as_in_the_paper(void **state) {
  static const char RAFT[] = "COMPONENT StateTerm OWNS state, currentTerm\n"
                             "COMPONENT Log       OWNS log\n"
                             "COMPONENT Committed OWNS committed\n";
  PlanBench *bench = *state;
  const char *cases[][2] = {
      {"paper/ToyTwoPhase", "COMPONENT TM OWNS tmState, tmPrepared\nCOMPONENT RM OWNS rmState\n"},
      {"paper/TwoPhase", "COMPONENT TM   OWNS tmState, tmPrepared\nCOMPONENT Msgs OWNS msgs\n"
                         "COMPONENT RM   OWNS rmState\n"},
      {"paper/StaticRaft", RAFT},
      {"paper/StaticRaftPlain",
       arena_printf(bench->arena,
                    "%s\nACTION ClientRequest(s) WITH term = currentTerm[s]\n"
                    "ACTION CommitEntry(s, Q) WITH i = Len(log[s]), t = currentTerm[s]\n"
                    "ACTION BecomeLeader(s, Q) WITH t = currentTerm[s] + 1\n",
                    RAFT)},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    plan_bench_load_case(bench, cases[i][0]);
    PlanList cuts = cuts_of(bench);
    assert_true(cuts.count > 0);
    assert_string_equal(text_of(bench, cuts.items[0]), cases[i][1]);
    assert_int_equal(expect_faithful(bench, cuts.items[0])->side_conditions.count, 0);
    for (size_t j = 1; j < cuts.count; j++) {
      assert_true(cuts.items[j]->components.count >= 2);
      const SideConditionList *side_conditions =
          &plan_bench_compose(bench, cuts.items[j])->side_conditions;
      for (size_t k = 0; k < side_conditions->count; k++)
        assert_int_equal(side_conditions->items[k].kind, SIDE_CONDITION_ENSURES);
    }
  }
}

static void load_step(PlanBench *bench, const char *step) {
  plan_bench_load_text(
      bench,
      arena_printf(bench->arena,
                   "EXTENDS Naturals, Sequences\nVARIABLES x, y\nvars == <<x, y>>\n"
                   "Init == x \\in {<<>>, <<1>>, <<2, 0>>} /\\ y \\in 0..2\n"
                   "Step(n) == %s\nNext == \\E n \\in 0..2 : Step(n)",
                   step),
      "");
}

static void each_kind_of_crossing_gets_its_lift(void **state) {
  static const struct {
    const char *step, *lifts;
    size_t side_conditions;
  } CASES[] = {
      {"x' = <<n>> /\\ \\A k \\in 0..n : k # y /\\ Len(x) # k /\\ UNCHANGED y", NULL, 0},
      {"IF n = 1 THEN x' = <<>> /\\ y' = 1 ELSE x' = <<n>> /\\ y' = y", NULL, 0},
      {"CASE y = 1 -> y' = 0 /\\ UNCHANGED x [] OTHER -> UNCHANGED vars", NULL, 0},
      {"(y' = n /\\ x' = x) \\/ (y = 1 /\\ UNCHANGED vars)", NULL, 0},
      {"\\E k \\in 0..n : y' = k /\\ x' = <<n>>", NULL, 0},
      {"~(y = n \\/ x = <<>>) /\\ UNCHANGED vars", NULL, 1},
      {"x' = <<y + n>> /\\ y' = y", "y2 = y + n", 0},
      {"x # <<>> /\\ y' = Head(x) /\\ x' = Tail(x)", "head = Head(x)", 0},
      {"n \\in DOMAIN x /\\ LET v == x[n] IN y' = v /\\ UNCHANGED x", "v = x[n]", 0},
      {"(n \\in DOMAIN x => y # x[n]) /\\ UNCHANGED vars", "y2 = y", 0},
      {"y \\in DOMAIN x /\\ y' = x[y] /\\ x' = x", "y2 = y, x2 = x[y2]", 0},
      {"IF y = n THEN x' = <<>> /\\ y' = 0 ELSE UNCHANGED vars", "holds = (y = n)", 0},
      {"n > 0 /\\ \\E k \\in DOMAIN x : y' = k /\\ x' = <<k>>", "k \\in DOMAIN x", 0},
      {"(x' = <<>> /\\ y' = y) \\/ (y' = n /\\ x' = x)", "branch \\in {\"case1\", \"case2\"}", 1},
      {"(\\A k \\in DOMAIN x : k # y) /\\ y' = n /\\ x' = x", "y2 = y", 0},
  };
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    load_step(bench, CASES[i].step);
    const Plan *plan = split_lift(&bench->work, bench->model, plan_bench_parse(bench, XY));
    assert_string_equal(
        text_of(bench, plan),
        CASES[i].lifts ? arena_printf(bench->arena, XY "\nACTION Step(n) WITH %s\n", CASES[i].lifts)
                       : XY);
    assert_int_equal(expect_faithful(bench, plan)->side_conditions.count, CASES[i].side_conditions);
  }
}

static void what_cannot_be_lifted_stays_together(void **state) {
  PlanBench *bench = *state;
  load_step(bench, "y' = n /\\ x' = <<y'>>");
  assert_int_equal(cuts_of(bench).count, 0);
  assert_null(split_lift(&bench->work, bench->model, plan_bench_parse(bench, XY)));
  assert_int_equal(plan_bench_take_error(bench, FAULT_INPUT, "one owner").span.line, 6);
}

static void patterns_ignore_the_arguments_that_lifting_adds(void **state) {
  PlanBench *bench = *state;
  load_step(bench, "x' = <<y>> /\\ y' = n");
  const Plan *written = plan_bench_parse(bench, XY "FLUENT f ON Step(1) -> TRUE");
  const Plan *plan = split_lift(&bench->work, bench->model, written);
  assert_non_null(strstr(text_of(bench, plan), "FLUENT f ON Step(1, _) -> TRUE"));
  assert_non_null(strstr(text_of(bench, written), "FLUENT f ON Step(1) -> TRUE"));
  expect_faithful(bench, plan);
}

static void a_wrong_cut_is_noticed(void **state) {
  PlanBench *bench = *state;
  load_step(bench, "y # n /\\ y' = n /\\ x' = <<y>>");
  const Plan *plan = split_lift(&bench->work, bench->model, plan_bench_parse(bench, XY));
  for (size_t fault = 0; fault < 3; fault++) {
    Composition composition = *plan_bench_compose(bench, plan);
    assert_int_equal(composition.side_conditions.count, 0);
    System *wrong = arena_copy(bench->arena, composition.components.items[1].system, sizeof *wrong);
    composition.components.items[1].system = wrong;
    Action *step = &wrong->actions.items[0];
    if (fault == 0)
      step->body = step->body->args[0];
    else if (fault == 1)
      step->params.items[1].domain = NULL;
    else
      wrong->init = expr_boolean(bench->arena, true);
    recompose_check(bench->arena, &composition);
    assert_int_equal(composition.side_conditions.count, 1);
  }
}

static void written_plans_print_back_the_same(void **state) {
  static const char *const CASES[][2] = {
      {"paper/StaticRaft", "paper/StaticRaft"},     {"paper/TwoPhase", "paper/TwoPhaseShared"},
      {"plans/ToyTwoPhase", "plans/given"},         {"plans/ToyTwoPhase", "plans/state-based"},
      {"plans/ToyTwoPhase", "plans/fluent-module"}, {"plans/ToyRM", "plans/modules"},
  };
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    plan_bench_load_case(bench, CASES[i][0]);
    const Plan *plan = plan_bench_plan_case(bench, CASES[i][1]);
    const char *text = text_of(bench, plan);
    const Plan *again = plan_bench_parse(bench, text);
    assert_string_equal(text_of(bench, again), text);
    assert_int_equal(plan_bench_compose(bench, again)->contracts.count, plan->contracts.count);
  }
  static const char TIDY[] = "COMPONENT TM OWNS tmState, tmPrepared OBSERVES SilentAbort\n"
                             "COMPONENT RM OWNS rmState\n\n"
                             "FLUENT last(r \\in RMs)\n"
                             "  INITIALLY TRUE\n"
                             "  ON Commit(c) -> r = c /\\ last(c)\n"
                             "  ON Abort(_) -> FALSE\n\n"
                             "Some == \\E r \\in RMs : last(r)\n\n"
                             "CONTRACT TM, RM ASSUMES Some, TRUE GUARANTEES Consistent BY ~Some\n";
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  assert_string_equal(text_of(bench, plan_bench_parse(bench, TIDY)), TIDY);
}

static void modules_of_the_components_compose_to_the_spec(void **state) {
  static const char *const CASES[] = {"paper/TwoPhase", "paper/StaticRaftPlain"};
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    plan_bench_load_case(bench, CASES[i]);
    const Composition *parts = plan_bench_compose(bench, cuts_of(bench).items[0]);
    ExprList uses = composition_uses(bench->arena, parts);
    const Scope *scope = scope_generalise(&bench->work, bench->model, &uses, &(StringList){0});
    const Typing *typing = typing_infer(&bench->work, scope, parts->whole.system, &(ExprList){0});
    Text plan = {.arena = bench->arena};
    for (size_t j = 0; j < parts->components.count; j++) {
      const char *name = parts->components.items[j].name;
      Text module = {.arena = bench->arena};
      component_module_print(&module, bench->model, parts, &parts->components.items[j], typing,
                             name);
      scratch_write(bench->arena, bench->folder, arena_printf(bench->arena, "%s.tla", name),
                    text_string(&module));
      text_printf(&plan, "COMPONENT %s MODULE %s\n", name, name);
    }
    const Composition *modules =
        plan_bench_compose(bench, plan_bench_parse(bench, text_string(&plan)));
    assert_true(modules->is_of_modules);
    assert_int_equal(modules->side_conditions.items[0].kind, SIDE_CONDITION_SAME_SYSTEM);
    assert_true(plan_bench_expect_same_steps(bench, bench->model->system, modules->whole.system) >
                99);
  }
}

static void a_module_declares_the_model_values_that_it_uses(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_text(bench,
                       "VARIABLES x, y\nNone == CHOOSE v : v \\notin BOOLEAN\n"
                       "Init == x = None /\\ y \\in BOOLEAN\n"
                       "Next == x' = (IF y THEN None ELSE x) /\\ y' = ~y",
                       "CONSTANT None = None");
  const Plan *plan = split_lift(&bench->work, bench->model, plan_bench_parse(bench, XY));
  const Composition *parts = plan_bench_compose(bench, plan);
  Text module = {.arena = bench->arena};
  component_module_print(&module, bench->model, parts, &parts->components.items[0], NULL, "X");
  assert_non_null(strstr(text_string(&module), "CONSTANT None\n"));
  assert_null(strstr(text_string(&module), "None =="));
}

static void a_spec_that_unfolds_exponentially_is_refused(void **state) {
  PlanBench *bench = *state;
  for (size_t i = 0; i < 2; i++) {
    Text text = {.arena = bench->arena};
    text_add(&text, "VARIABLES x, y\nD0(p) == p\nInit == x = 0 /\\ y = 0\n");
    for (int level = 1; level <= 50; level++)
      if (i)
        text_printf(&text, "D%d(p) == D%d(p /\\ p)\n", level, level - 1);
      else
        text_printf(&text, "D%d(p) == D%d(p) /\\ D%d(p)\n", level, level - 1, level - 1);
    text_add(&text, "Next == D50(x = y) /\\ UNCHANGED <<x, y>>");
    plan_bench_load_text(bench, text_string(&text), "");
    assert_int_equal(cuts_of(bench).count, 0);
    assert_null(split_lift(&bench->work, bench->model, plan_bench_parse(bench, XY)));
    plan_bench_take_error(bench, FAULT_UNSUPPORTED, "over the limit");
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(the_papers_specs_come_out_as_in_the_paper),
      PLAN_TEST(each_kind_of_crossing_gets_its_lift),
      PLAN_TEST(what_cannot_be_lifted_stays_together),
      PLAN_TEST(patterns_ignore_the_arguments_that_lifting_adds),
      PLAN_TEST(a_wrong_cut_is_noticed),
      PLAN_TEST(written_plans_print_back_the_same),
      PLAN_TEST(modules_of_the_components_compose_to_the_spec),
      PLAN_TEST(a_module_declares_the_model_values_that_it_uses),
      PLAN_TEST(a_spec_that_unfolds_exponentially_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
