// Plans, trace files and the expressions of options.
#include "syntax/spec_bench.h"

#include "kernel/model/print.h"

static const Plan *parse_plan(SpecBench *bench, const char *text) {
  bench_load(bench,
             "CONSTANTS Node, Boss\n"
             "VARIABLES x, y\n"
             "Init == x = {} /\\ y = {}\n"
             "Add(n) == x' = x \\cup {n} /\\ y' = x\n"
             "Next == \\E n \\in Node : Add(n)\n"
             "Has(n) == n \\in x",
             "INIT Init NEXT Next CONSTANTS Node = {a, b} Boss = a");
  bench_module(bench, "Part",
               "CONSTANT Node\n"
               "VARIABLES x, z\n"
               "Init == x = {} /\\ z = 0\n"
               "Add(n) == x' = {n} /\\ z' = 1\n"
               "Next == \\E n \\in Node : Add(n)");
  return plan_parse(&bench->work, bench->model, "test.plan", text);
}

static const char *text_of(SpecBench *bench, const Expr *expr) {
  return expr_text(bench->work.arena, expr, &(PrintStyle){.fluents_as_functions = true});
}

static void every_declaration_is_read(void **state) {
  const Plan *plan =
      parse_plan(*state, "COMPONENT Node OWNS x\n"
                         "COMPONENT B OWNS y OBSERVES Add\n"
                         "ACTION Add(n) WITH k = Cardinality(x), m \\in x \\ {n}\n"
                         "Rho == \\A n \\in Node, k \\in Nat : seen(n, k) => Has(n)\n"
                         "FLUENT seen(n \\in Node, k \\in Nat) INITIALLY k = 0\n"
                         "  ON Add(n, size, _) -> size < k\n"
                         "  ON Add(Boss, 1, _) -> ~seen(n, k)\n"
                         "ON == TRUE\n"
                         "CONTRACT Node, B ASSUMES ON GUARANTEES Rho, x   = y BY Rho");
  assert_non_null(plan);
  assert_ptr_equal(plan->components.items[1].owns.items[0],
                   ((SpecBench *)*state)->model->variables.items[1]);
  assert_string_equal(plan->components.items[1].observes.items[0].name, "Add");
  assert_false(plan->lifts.items[0].is_choice.items[0]);
  assert_true(plan->lifts.items[0].is_choice.items[1]);
  const PlanFluent *seen = plan->fluents.items;
  assert_int_equal(seen->variable->fluent_arity, 2);
  assert_string_equal(text_of(*state, seen->initially), "k = 0");
  const PatternItem *first = seen->rules.items[0].pattern.items;
  assert_ptr_equal(first[0].equals->binder, seen->params.items[0].binder);
  assert_string_equal(first[1].binds->name, "size");
  assert_true(!first[2].binds && !first[2].equals);
  assert_int_equal(seen->rules.items[1].pattern.items[0].equals->kind, EXPR_CONSTANT);
  assert_string_equal(text_of(*state, seen->rules.items[1].value), "~seen[n][k]");
  assert_int_equal(plan->definitions.count, 2);
  assert_int_equal(plan->contracts.items[0].components.count, 2);
  assert_string_equal(plan->contracts.items[0].guarantees.items[1].name, "x = y");
  assert_string_equal(text_of(*state, plan->contracts.items[0].by), "Rho");
}

static void modules_share_the_names_of_the_spec(void **state) {
  SpecBench *bench = *state;
  const Plan *plan =
      parse_plan(bench, "Low == z = 0\nCOMPONENT P MODULE Part\nCOMPONENT S MODULE M");
  assert_non_null(plan);
  const PlanComponent *part = plan->components.items;
  assert_ptr_equal(part->owns.items[0], bench->model->variables.items[0]);
  assert_ptr_equal(part->owns.items[1], plan->definitions.items[0]->body->args[0]->variable);
  bench_assert_is(bench, system_action(part->module->system, "Add")->params.items[0].domain,
                  "Node");
  assert_ptr_equal(plan->components.items[1].module->system, bench->model->system);
  assert_false(model_has_name(bench->model, "z"));
}

static void a_module_may_lie_beside_the_plan(void **state) {
  SpecBench *bench = *state;
  Arena *arena = bench->work.arena;
  parse_plan(bench, "");
  const char *folder = scratch_create(arena);
  scratch_write(arena, folder, "B.tla",
                "---- MODULE B ---- VARIABLE b Spec == b /\\ [][b']_b ====");
  const Plan *plan = plan_load(&bench->work, bench->model,
                               scratch_write(arena, folder, "p.plan", "BRIDGE B MODULE B"));
  scratch_remove(folder);
  assert_non_null(plan);
  assert_string_equal(plan->components.items[0].owns.items[0]->name, "b");
}

static void options_see_the_plan(void **state) {
  SpecBench *bench = *state;
  const Plan *plan = parse_plan(bench, "FLUENT on");
  const Expr *until =
      expression_parse(&bench->work, bench->model, plan, "-", "UNTIL(on, NEXT(on))");
  assert_int_equal(until->kind, EXPR_UNTIL);
  assert_ptr_equal(until->args[1]->args[0]->variable, plan->fluents.items[0].variable);
  assert_int_equal(bench_expression(bench, "Has")->kind, EXPR_LAMBDA);
  assert_null(expression_parse(&bench->work, bench->model, NULL, "-", "on"));
  bench_assert_error(bench, FAULT_INPUT, 1, "`on` is not defined");
}

static void mistakes_are_explained(void **state) {
  static const char *const cases[][2] = {
      {"COMPONANT A OWNS x", "did you mean `COMPONENT`?"},
      {"COMPONENT A OWNS X", "did you mean `x`?"},
      {"COMPONENT A", "OWNS or MODULE"},
      {"COMPONENT A MODULE Absent", "cannot find module"},
      {"BRIDGE B MODULE Part", "`x`, but that name is taken"},
      {"FLUENT f MODULE Part", "has 2"},
      {"FLUENT Has", "already has a meaning"},
      {"FLUENT f(n \\in x)", "reads a variable"},
      {"FLUENT f ON Add(x) -> TRUE", "cannot be a pattern"},
      {"FLUENT f(n \\in Node) A == f(1, 2)", "takes 1 argument"},
      {"CONTRACT A ASSUMES TRUE", "GUARANTEES"},
      {"CONTRACT A GUARANTEES []TRUE", "temporal"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_null(parse_plan(*state, cases[i][0]));
    bench_assert_error(*state, FAULT_INPUT, 1, cases[i][1]);
  }
}

static const TraceFile *load_trace(SpecBench *bench, const char *text) {
  const char *path = scratch_write(bench->work.arena, bench->folder, "t.trace", text);
  return trace_file_load(&bench->work, bench->model, path);
}

static void traces_have_one_action_a_line(void **state) {
  parse_plan(*state, "");
  const TraceFile *trace = load_trace(*state, "Add(a)\n\\* then\nLOOP\nI!Add(Boss, {b})\nTick\n");
  assert_int_equal(trace->lines.count, 3);
  assert_int_equal(trace->loop_start, 1);
  assert_int_equal(trace->lines.items[0].arguments.items[0]->datum->kind, DATUM_MODEL_VALUE);
  assert_string_equal(trace->lines.items[1].action.name, "I!Add");
  assert_int_equal(trace->lines.items[1].arguments.items[0]->kind, EXPR_CONSTANT);
  assert_int_equal(load_trace(*state, "Tick\nTick")->loop_start, 2);
  assert_null(load_trace(*state, "Tick Tick"));
  bench_assert_error(*state, FAULT_INPUT, 1, "one action to a line");
  assert_null(load_trace(*state, "Tick\nLOOP"));
  bench_assert_error(*state, FAULT_INPUT, 2, "at least one action");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(every_declaration_is_read),        bench_test(modules_share_the_names_of_the_spec),
      bench_test(a_module_may_lie_beside_the_plan), bench_test(options_see_the_plan),
      bench_test(mistakes_are_explained),           bench_test(traces_have_one_action_a_line)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
