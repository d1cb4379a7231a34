// Alphabets, contracts, the side conditions and the derivation.
#include "compose/plan_bench.h"

#define PARTS "COMPONENT TM OWNS tmState, tmPrepared\nCOMPONENT RM OWNS rmState\n"
#define COMMITS "FLUENT f(r \\in RMs) ON Commit(r) -> TRUE\nP == \\A r \\in RMs : f(r) \\/ ~f(r)\n"

static const char *alphabet(PlanBench *bench, const System *system) {
  Text text = {.arena = bench->arena};
  for (size_t i = 0; i < system->actions.count; i++)
    text_printf(&text, "%s%s", i ? " " : "", system->actions.items[i].name);
  return text_string(&text);
}

static const char *rules(PlanBench *bench, const Composition *composition) {
  Text text = {.arena = bench->arena};
  for (size_t i = 0; i < composition->derivation.count; i++)
    text_printf(&text, "%s%s", i ? " " : "", composition->derivation.items[i].rule);
  return text_string(&text);
}

static const Composition *try_compose(PlanBench *bench, const Plan *plan, const char *only) {
  ComposeRequest request = {bench->model, plan, bench->model->invariants, .only_contract = only};
  return compose(&bench->work, &request);
}

static void alphabets_hold_what_is_read_changed_or_observed(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  const Composition *plain = plan_bench_compose(bench, plan_bench_parse(bench, PARTS));
  assert_string_equal(alphabet(bench, plain->components.items[0].system), "Prepare Commit Abort");
  assert_string_equal(alphabet(bench, plain->components.items[1].system),
                      "Prepare Commit Abort SilentAbort");
  assert_int_equal(plain->contracts.count, 0);
  assert_int_equal(plain->side_conditions.count, 0);
  static const char *const OBSERVERS[] = {"OWNS tmState, tmPrepared", "MODULE ToyTM"};
  for (size_t i = 0; i < COUNT_OF(OBSERVERS); i++) {
    const char *text =
        arena_printf(bench->arena, "COMPONENT TM %s OBSERVES SilentAbort COMPONENT RM OWNS rmState",
                     OBSERVERS[i]);
    const Composition *wider = plan_bench_compose(bench, plan_bench_parse(bench, text));
    assert_string_equal(alphabet(bench, wider->components.items[0].system),
                        "Prepare Commit Abort SilentAbort");
    plan_bench_expect_same_steps(bench, bench->model->system, plan_bench_recompose(bench, wider));
  }
}

static void each_rule_joins_the_contracts_that_it_fits(void **state) {
  static const struct {
    const char *spec, *plan, *property, *rules;
    size_t side_conditions;
  } CASES[] = {
      {"plans/ToyTwoPhase", "plans/good", "Consistent", "hybrid-comp hybrid-safe", 0},
      {"plans/ToyRM", "plans/modules", "Consistent", "hybrid-comp hybrid-safe", 0},
      {"plans/ToyTwoPhase", "plans/modules", "Consistent", "hybrid-comp hybrid-safe", 1},
      {"plans/ToyTwoPhase", "plans/fluent-module", "Consistent", "hybrid-comp hybrid-safe", 1},
      {"plans/ToyTwoPhase", "plans/action-goal", "NoSilentCommit", "sfl-comp sfl-safe", 0},
      {"plans/ToyTwoPhase", "plans/state-based", "Consistent", "bridge-comp aux-comp", 1},
      {"plans/ToyTwoPhase", "plans/no-bridge", "Known", "naive-comp", 0},
      {"paper/TwoPhase", "paper/TwoPhaseShared", "Consistent", "bridge-comp", 0},
      {"paper/StaticRaft", "paper/StaticRaft", "StateMachineSafety",
       "sfl-comp hybrid-comp hybrid-safe", 0},
  };
  PlanBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    plan_bench_load_case(bench, CASES[i].spec);
    const Plan *plan = plan_bench_plan_case(bench, CASES[i].plan);
    Formula goal = {CASES[i].property,
                    expression_parse(&bench->work, bench->model, plan, "goal", CASES[i].property)};
    const Composition *composition =
        compose(&bench->work, &(ComposeRequest){bench->model, plan, .properties = {&goal, 1, 1}});
    plan_bench_expect_no_error(bench);
    assert_string_equal(rules(bench, composition), CASES[i].rules);
    assert_int_equal(composition->side_conditions.count, CASES[i].side_conditions);
  }
}

static void the_derivation_ends_in_the_whole_system(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  const Composition *good = plan_bench_compose(bench, plan_bench_plan_case(bench, "plans/good"));
  assert_string_equal(good->derivation.items[0].premises.items[1],
                      "I(RM) |- <Rho> RM <Consistent>");
  assert_string_equal(good->derivation.items[0].conclusion,
                      "I(TM) /\\ I(RM) |- <TRUE> TM || B(Rho) || RM <Consistent>");
  assert_string_equal(good->derivation.items[1].conclusion, "|- <TRUE> TM || RM <Consistent>");
  const StringList *premises = &good->derivation.items[1].premises;
  assert_int_equal(premises->count, 2);
  assert_string_equal(premises->items[0], "I(TM) |- <TRUE> TM <Rho>");
  assert_string_equal(premises->items[1], "I(RM) |- <Rho> RM <Consistent>");
  const Composition *bridged =
      plan_bench_compose(bench, plan_bench_plan_case(bench, "plans/state-based"));
  premises = &vec_last(&bridged->derivation).premises;
  assert_int_equal(premises->count, 3);
  assert_string_equal(premises->items[1], bridged->derivation.items[0].premises.items[1]);
  assert_string_equal(premises->items[2], "Aux B");
  const Composition *alone =
      plan_bench_compose(bench, plan_bench_parse(bench, PARTS "CONTRACT RM GUARANTEES Consistent"));
  assert_string_equal(vec_last(&alone->derivation).conclusion,
                      "I(RM) |- <TRUE> RM || TM <Consistent>");
}

static void contracts_follow_those_that_they_lean_on(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  const Composition *composition = plan_bench_compose(
      bench,
      plan_bench_parse(bench, PARTS COMMITS
                       "FLUENT g(r \\in RMs) ON Abort(r) -> TRUE\n"
                       "CONTRACT RM ASSUMES \\A x \\in RMs : ~g(x), P GUARANTEES Consistent\n"
                       "CONTRACT TM ASSUMES P GUARANTEES \\A r \\in RMs : f(r) /\\ ~g(r)\n"
                       "CONTRACT RM GUARANTEES P"));
  const Contract *contracts = composition->contracts.items;
  assert_string_equal(contracts[0].problem.name, "RM (2)");
  assert_string_equal(contracts[1].problem.name, "TM");
  assert_string_equal(contracts[2].problem.name, "RM");
  assert_int_equal(contracts[0].leans_on.count, 0);
  assert_int_equal(contracts[1].leans_on.count, 1);
  assert_int_equal(contracts[1].leans_on.items[0], 0);
  assert_int_equal(contracts[2].leans_on.count, 2);
  // A fluent of both the assumption and the guarantee is one variable.
  assert_int_equal(contracts[1].problem.system->variables.count, 4);
  assert_int_equal(contracts[1].variables.count, 2);
}

static void the_faulty_cases_are_refused_at_their_line(void **state) {
  static const struct {
    const char *plan, *message;
    uint32_t line;
  } CASES[] = {
      {"plans/circular", "TM leans on RM, which leans on TM", 10},
      {"plans/foreign-action", "follows SilentAbort, which is not in the alphabet of TM", 12},
      {"plans/no-property", "no contract guarantees Consistent", 11},
      {"plans/one-contract", "RM assumes NoAbort, which no other contract guarantees", 6},
      {"plans/shared-variable", "rmState belongs to both TM and RM", 3},
      {"plans/undischarged", "RM assumes Rho2", 10},
  };
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    assert_null(try_compose(bench, plan_bench_plan_case(bench, CASES[i].plan), NULL));
    assert_int_equal(plan_bench_take_error(bench, FAULT_INPUT, CASES[i].message).span.line,
                     CASES[i].line);
  }
}

static void every_side_condition_is_enforced(void **state) {
  static const char *const CASES[][2] = {
      {"COMPONENT RM OWNS rmState", "no component owns tmState"},
      {"COMPONENT RM OWNS rmState, rmState", "lists rmState twice"},
      {PARTS "CONTRACT Env GUARANTEES Consistent", "no component Env"},
      {PARTS "CONTRACT RM, RM GUARANTEES Consistent", "names RM twice"},
      {PARTS "CONTRACT TM GUARANTEES Consistent", "mentions rmState, which belongs to RM"},
      {PARTS "CONTRACT TM GUARANTEES tmState = 1\n"
             "CONTRACT RM ASSUMES tmState = 1 GUARANTEES Consistent",
       "mentions tmState, which belongs to TM"},
      {PARTS "CONTRACT RM GUARANTEES Consistent BY tmState = 1", "BY mentions tmState"},
      {PARTS "FLUENT f ON SilentAbort(_) -> TRUE CONTRACT TM GUARANTEES TRUE BY ~f",
       "not in the alphabet of TM"},
      {PARTS "CONTRACT RM ASSUMES EARLIER Consistent GUARANTEES Consistent", "no other contract"},
      {PARTS "CONTRACT RM ASSUMES Consistent GUARANTEES Consistent", "no other contract"},
      {PARTS COMMITS "CONTRACT TM GUARANTEES P\n"
                     "CONTRACT RM ASSUMES P /\\ RMs = {} GUARANTEES Consistent",
       "the conjunct `RMs = {}`"},
      {PARTS "FLUENT f(r \\in RMs) ON SilentAbort(r) -> TRUE\nP == \\A r \\in RMs : ~f(r)\n"
             "CONTRACT RM GUARANTEES P, Consistent CONTRACT TM ASSUMES P GUARANTEES TRUE",
       "not in the alphabet of TM"},
      {PARTS "BRIDGE B MODULE Silent CONTRACT TM GUARANTEES ~seen", "bridge B follows SilentAbort"},
      {PARTS "BRIDGE B MODULE ToyB CONTRACT B GUARANTEES TRUE", "no contract of its own"},
      {PARTS "BRIDGE B MODULE Bare", "gives Commit 0 arguments"},
      {PARTS "COMPONENT X MODULE Bare", "Commit has 0 arguments in X and 1 in TM"},
      {"COMPONENT TM OWNS tmState, tmPrepared OBSERVES Vote COMPONENT RM OWNS rmState",
       "Vote is not an action"},
      {"FLUENT f ON Vote -> TRUE", "Vote is not an action"},
      {"FLUENT f ON Commit -> TRUE", "gives Commit 0 arguments"},
      {"FLUENT f ON Commit(_) -> tmState = 1", "reads tmState"},
      {"FLUENT g ON Abort(_) -> TRUE FLUENT f ON Commit(_) -> g", "reads g"},
      {"FLUENT f ON Commit(_) -> 3", "Boolean values"},
      {"ACTION Vote WITH t = tmState", "Vote is not an action"},
      {"ACTION Commit WITH t = tmState", "has 1 argument"},
      {"ACTION Commit(r) WITH t = tmState'", "has a prime"},
      {"ACTION Commit(r) WITH t \\in RMs", "nothing to choose"},
      {PARTS "ACTION Commit(r) WITH t = <<tmState, rmState>>", "tmState of TM and rmState of RM"},
  };
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  plan_bench_write_module(bench, "Silent",
                          "CONSTANT RMs VARIABLE seen Init == seen = FALSE\n"
                          "SilentAbort(r) == seen' = TRUE Next == \\E r \\in RMs : SilentAbort(r)");
  plan_bench_write_module(bench, "Bare",
                          "VARIABLE v Init == v = 0 Commit == v' = 1 Abort == v' = 0\n"
                          "Next == Commit \\/ Abort");
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    assert_null(try_compose(bench, plan_bench_parse(bench, CASES[i][0]), NULL));
    assert_non_null(plan_bench_take_error(bench, FAULT_INPUT, CASES[i][1]).span.source);
  }
}

static void a_fluent_that_may_not_be_boolean_is_a_side_condition(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  const Composition *composition =
      plan_bench_compose(bench, plan_bench_parse(bench, PARTS "FLUENT f ON Commit(r) -> r"));
  assert_int_equal(composition->side_conditions.count, 1);
  assert_int_equal(composition->side_conditions.items[0].kind, SIDE_CONDITION_FLUENT);
}

static void one_contract_is_found_by_any_of_its_names(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "paper/TwoPhase");
  const Plan *plan = plan_bench_plan_case(bench, "paper/TwoPhaseShared");
  static const char *const NAMES[] = {"RM", "Env, RM", "Env,RM"};
  for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
    const Composition *composition = try_compose(bench, plan, NAMES[i]);
    assert_int_equal(composition->contracts.count, 1);
    assert_string_equal(composition->contracts.items[0].problem.name, "Env, RM");
  }
  assert_null(try_compose(bench, plan, "Env"));
  plan_bench_take_error(bench, FAULT_USAGE, "several contracts");
  assert_null(try_compose(bench, plan, "Net"));
  plan_bench_take_error(bench, FAULT_USAGE, "`TM, Env`, `Env, RM`");
  assert_null(try_compose(bench, NULL, "RM"));
  plan_bench_take_error(bench, FAULT_USAGE, "needs a plan");
}

static void a_global_proof_has_only_the_fluents_of_its_properties(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  const Plan *plan = plan_bench_plan_case(bench, "plans/fluent-module");
  static const struct {
    const char *property;
    size_t variables, side_conditions;
  } CASES[] = {{"Consistent", 3, 0}, {"Rho2", 5, 0}, {"Rho", 6, 1}};
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Formula goal = {"P",
                    expression_parse(&bench->work, bench->model, plan, "P", CASES[i].property)};
    const Composition *composition = compose(
        &bench->work, &(ComposeRequest){bench->model, plan, {&goal, 1, 1}, .is_global = true});
    assert_int_equal(composition->contracts.count, 1);
    assert_int_equal(composition->whole.system->variables.count, CASES[i].variables);
    assert_int_equal(composition->side_conditions.count, CASES[i].side_conditions);
    ComposeRequest checking = {bench->model, plan, .is_global = true, .invariant = goal.expr};
    composition = compose(&bench->work, &checking);
    assert_int_equal(composition->whole.system->variables.count, CASES[i].variables);
    assert_int_equal(composition->original.system->variables.count, 3);
  }
}

static void a_crossing_conjunct_is_pointed_at(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "paper/StaticRaftPlain");
  assert_null(try_compose(bench, plan_bench_plan_case(bench, "paper/StaticRaftParts"), NULL));
  Diagnostic error = plan_bench_take_error(
      bench, FAULT_INPUT, "ClientRequest reads log of Log and currentTerm of StateTerm");
  assert_int_equal(error.span.line, 24);
}

static void a_spec_with_its_own_next_is_not_passed_over(void **state) {
  PlanBench *bench = *state;
  plan_bench_write_module(bench, "Part", "VARIABLE x Init == x = 0 Next == x' = 0");
  const char *spec =
      plan_bench_write_module(bench, "Own", "VARIABLE x Init == x = 0 Next == x' = 1");
  scratch_write(bench->arena, bench->folder, "Own.cfg", "");
  bench->model = model_load(&bench->work, &(ModelRequest){.spec_path = spec});
  assert_null(try_compose(bench, plan_bench_parse(bench, "COMPONENT X MODULE Part"), NULL));
  plan_bench_take_error(bench, FAULT_INPUT, "has a Next of its own");
}

static void a_cycle_needs_an_earlier_assumption(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/Turns");
  const Composition *cycle =
      plan_bench_compose(bench, plan_bench_plan_case(bench, "plans/earlier"));
  const Contract *right = &cycle->contracts.items[0];
  assert_int_equal(right->problem.assumptions.count + right->leans_on.count, 0);
  assert_int_equal(right->leans_on_earlier.items[0], 1);
  assert_string_equal(contract_assumption_names(bench->arena, right).items[0], "EARLIER ~loudPing");
  assert_string_equal(rules(bench, cycle), "circular-comp aux-comp");
}

static void the_new_keywords_stay_free_as_names(void **state) {
  static const char *const ASSUMED[] = {"EARLIER(1)", "EARLIER(1) /\\ TRUE"};
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  for (size_t i = 0; i < COUNT_OF(ASSUMED); i++) {
    const Plan *plan = plan_bench_parse(
        bench,
        arena_printf(bench->arena,
                     PARTS "WHERE == 1 CONTRACT RM ASSUMES %s, EARLIER EARLIER(2) GUARANTEES TRUE\n"
                           "USING == 2 EARLIER(n) == n = WHERE",
                     ASSUMED[i]));
    assert_string_equal(plan->contracts.items[0].assumes.items[0].name, ASSUMED[i]);
    assert_string_equal(plan->contracts.items[0].assumes_earlier.items[0].name, "EARLIER(2)");
  }
}

static void a_contract_has_the_history_that_it_names_or_sees(void **state) {
  static const struct {
    const char *clause;
    size_t of_tm, of_rm;
  } CASES[] = {{"", 1, 2}, {"USING seen", 0, 2}, {"BY seen \\/ silent", 0, 2}};
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "plans/ToyTwoPhase");
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const char *text = arena_printf(
        bench->arena,
        PARTS "FLUENT seen ON Commit(_) -> TRUE FLUENT silent ON SilentAbort(_) -> TRUE\n"
              "CONTRACT TM GUARANTEES TRUE CONTRACT RM GUARANTEES Consistent %s",
        CASES[i].clause);
    const Contract *contracts =
        plan_bench_compose(bench, plan_bench_parse(bench, text))->contracts.items;
    assert_int_equal(contracts[0].fluents.count, CASES[i].of_tm);
    assert_int_equal(contracts[1].fluents.count, CASES[i].of_rm);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(alphabets_hold_what_is_read_changed_or_observed),
      PLAN_TEST(each_rule_joins_the_contracts_that_it_fits),
      PLAN_TEST(the_derivation_ends_in_the_whole_system),
      PLAN_TEST(contracts_follow_those_that_they_lean_on),
      PLAN_TEST(the_faulty_cases_are_refused_at_their_line),
      PLAN_TEST(every_side_condition_is_enforced),
      PLAN_TEST(a_fluent_that_may_not_be_boolean_is_a_side_condition),
      PLAN_TEST(one_contract_is_found_by_any_of_its_names),
      PLAN_TEST(a_global_proof_has_only_the_fluents_of_its_properties),
      PLAN_TEST(a_crossing_conjunct_is_pointed_at),
      PLAN_TEST(a_cycle_needs_an_earlier_assumption),
      PLAN_TEST(the_new_keywords_stay_free_as_names),
      PLAN_TEST(a_contract_has_the_history_that_it_names_or_sees),
      PLAN_TEST(a_spec_with_its_own_next_is_not_passed_over),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
