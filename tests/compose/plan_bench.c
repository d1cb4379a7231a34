#include "compose/plan_bench.h"

#include "base/table.h"
#include "kernel/compose/join.h"

enum {
  MAX_STATES = 300
};

int plan_bench_open(void **state) {
  Arena *arena = arena_new();
  PlanBench *bench = NEW(arena, PlanBench);
  bench->arena = bench->diagnostics.arena = arena;
  bench->work = (Work){arena, &bench->diagnostics, .jobs = 1};
  bench->folder = scratch_create(arena);
  *state = bench;
  return 0;
}

int plan_bench_close(void **state) {
  PlanBench *bench = *state;
  scratch_remove(bench->folder);
  arena_free(bench->arena);
  return 0;
}

void plan_bench_expect_no_error(const PlanBench *bench) {
  const DiagnosticList *errors = &bench->diagnostics.errors;
  if (errors->count)
    fail_msg("line %u: %s", errors->items[0].span.line, errors->items[0].message);
}

Diagnostic plan_bench_take_error(PlanBench *bench, Fault fault, const char *text) {
  if (!bench->diagnostics.errors.count)
    fail_msg("no error, but expected `%s`", text);
  assert_int_equal(bench->diagnostics.errors.count, 1);
  Diagnostic error = bench->diagnostics.errors.items[--bench->diagnostics.errors.count];
  if (!strstr(error.message, text))
    fail_msg("`%s` lacks `%s`", error.message, text);
  assert_int_equal(error.fault, fault);
  return error;
}

static void load(PlanBench *bench, const char *path) {
  ModelRequest request = {.spec_path = path};
  vec_push(bench->arena, &request.include_paths, bench->folder);
  bench->model = model_load(&bench->work, &request);
  plan_bench_expect_no_error(bench);
}

void plan_bench_load_case(PlanBench *bench, const char *name) {
  load(bench, arena_printf(bench->arena, PROJECT_DIR "/tests/cases/%s.tla", name));
}

const char *plan_bench_write_module(PlanBench *bench, const char *name, const char *body) {
  return scratch_write(bench->arena, bench->folder, arena_printf(bench->arena, "%s.tla", name),
                       arena_printf(bench->arena, "---- MODULE %s ----\n%s\n====\n", name, body));
}

void plan_bench_load_text(PlanBench *bench, const char *body, const char *config) {
  scratch_write(bench->arena, bench->folder, "Spec.cfg",
                arena_printf(bench->arena, "INIT Init\nNEXT Next\n%s\n", config));
  load(bench, plan_bench_write_module(bench, "Spec", body));
}

const Plan *plan_bench_parse(PlanBench *bench, const char *text) {
  const Plan *plan = plan_parse(&bench->work, bench->model,
                                arena_printf(bench->arena, "%s/Spec.plan", bench->folder), text);
  if (!plan)
    print_message("%s\n", text);
  plan_bench_expect_no_error(bench);
  return plan;
}

const Plan *plan_bench_plan_case(PlanBench *bench, const char *name) {
  const Plan *plan =
      plan_load(&bench->work, bench->model,
                arena_printf(bench->arena, PROJECT_DIR "/tests/cases/%s.plan", name));
  plan_bench_expect_no_error(bench);
  return plan;
}

const Composition *plan_bench_compose(PlanBench *bench, const Plan *plan) {
  ComposeRequest request = {bench->model, plan, .properties = bench->model->invariants};
  const Composition *composition = compose(&bench->work, &request);
  plan_bench_expect_no_error(bench);
  assert_non_null(composition);
  return composition;
}

const System *plan_bench_recompose(PlanBench *bench, const Composition *composition) {
  SystemList systems = {0};
  for (size_t i = 0; i < composition->components.count; i++)
    vec_push(bench->arena, &systems, composition->components.items[i].system);
  return join_systems(bench->arena, "Joint", &systems);
}

// A state of `system`, cut down to the variables of `spec`.
static DatumList restrict_state(Arena *arena, const System *spec, const System *system,
                                const DatumList *state) {
  DatumList values = {0};
  for (size_t i = 0; i < spec->variables.count; i++)
    for (size_t j = 0; j < system->variables.count; j++)
      if (system->variables.items[j] == spec->variables.items[i])
        vec_push(arena, &values, state->items[j]);
  assert_int_equal(values.count, spec->variables.count);
  return values;
}

static const char *describe_steps(Arena *arena, const System *spec, const System *system,
                                  const StepList *steps) {
  DatumList members = {0};
  for (size_t i = 0; i < steps->count; i++) {
    DatumList values = restrict_state(arena, spec, system, &steps->items[i].state);
    const char *action = steps->items[i].action;
    vec_push(arena, &values, datum_string(arena, action ? action : "Init"));
    vec_push(arena, &members, datum_tuple(arena, values.items, values.count));
  }
  return datum_text(arena, datum_set(arena, members.items, members.count));
}

// Compares the steps from a state of `other`, or the initial ones, and returns those of `other`.
static StepList compare_steps(PlanBench *bench, Evaluator *evaluator, const System *spec,
                              const System *other, const DatumList *state) {
  Arena *arena = bench->arena;
  DatumList spec_state = state ? restrict_state(arena, spec, other, state) : (DatumList){0};
  StepList wanted = {0};
  StepList found = {0};
  evaluate_steps(evaluator, spec, state ? &spec_state : NULL, &wanted);
  evaluate_steps(evaluator, other, state, &found);
  plan_bench_expect_no_error(bench);
  assert_string_equal(describe_steps(arena, spec, other, &found),
                      describe_steps(arena, spec, spec, &wanted));
  return found;
}

size_t plan_bench_expect_same_steps(PlanBench *bench, const System *spec, const System *other) {
  Arena *arena = bench->arena;
  Evaluator *evaluator = evaluator_new(&bench->work, bench->model, &(EvalOptions){0});
  assert_non_null(evaluator);
  Table seen = {.arena = arena};
  StepList pending = compare_steps(bench, evaluator, spec, other, NULL);
  size_t count = 0;
  // Depth first, so that the limit does not keep it near the initial states.
  while (pending.count && count < MAX_STATES) {
    DatumList state = pending.items[--pending.count].state;
    const char *key = datum_text(arena, datum_tuple(arena, state.items, state.count));
    if (table_get_name(&seen, key))
      continue;
    table_set_name(&seen, key, key);
    StepList next = compare_steps(bench, evaluator, spec, other, &state);
    vec_append(arena, &pending, &next);
    count++;
  }
  return count;
}
