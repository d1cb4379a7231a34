// Machines of small specs: their samples and paths, against the evaluator's reading of the spec.
#include "compose/plan_bench.h"
#include "search/explore/explore.h"
#include "search/mc/bmc.h"
#include "search/mc/shrink.h"
#include "search/mc/walk.h"

enum {
  WINDOW = 3
};

typedef struct {
  PlanBench *spec;
  Problem problem;
  LogicSystem *logic;
  Machine *machine;
  Wire bad;
} Bench;

static Term lowered(Bench *bench, const Expr *formula) {
  Truth truth;
  assert_true(lower_formula(bench->logic, formula, &bench->spec->diagnostics, &truth));
  return truth.surely;
}

static Bench *bench_of(PlanBench *spec, const char *assumption) {
  Bench *bench = NEW(spec->arena, Bench);
  bench->spec = spec;
  const Work *work = &spec->work;
  const Model *model = spec->model;
  const Composition *whole =
      compose(work, &(ComposeRequest){.model = model, .properties = model->invariants});
  bench->problem = whole->original;
  const Expr *assumed = expression_parse(work, model, NULL, "assumption", assumption);
  vec_push(work->arena, &bench->problem.assumptions, (Formula){assumption, assumed});
  ExprList uses = composition_uses(work->arena, whole);
  ExprList formulas = composition_formulas(work->arena, whole);
  vec_push(work->arena, &formulas, assumed);
  const Scope *scope = scope_generalise(work, model, &uses, &(StringList){0});
  const Typing *typing = typing_infer(work, scope, bench->problem.system, &formulas);
  bench->logic = lower_system(work, typing, bench->problem.system);
  assert_non_null(bench->logic);
  Term goal = lowered(bench, model->invariants.items[0].expr);
  Term kept = lowered(bench, assumed);
  const Universe *universe = universe_new(work->arena, bench->logic, scope->configured, WINDOW);
  bench->machine = machine_new(work->arena, bench->logic, universe, kept, NULL);
  assert_non_null(bench->machine);
  bench->bad = wire_not(machine_formula(bench->machine, goal));
  return bench;
}

static Bench *load_case(PlanBench *spec, const char *name, const char *assumption) {
  plan_bench_load_case(spec, name);
  return bench_of(spec, assumption);
}

static Bench *load_text(PlanBench *spec, const char *body) {
  plan_bench_load_text(spec, arena_printf(spec->arena, "EXTENDS Integers\nCONSTANT S\n%s", body),
                       "INVARIANT Safe CONSTANT S = {a, b, c}");
  return bench_of(spec, "TRUE");
}

static Samples *saturated(Bench *bench, VectorUnit unit) {
  Samples *samples = samples_new(bench->machine);
  Walker *walker = walker_new(bench->machine, samples, 7, unit);
  assert_true(
      walker_run(walker, &(WalkRequest){.sample_limit = 100000, .patience = 32}).is_saturated);
  return samples;
}

static Exploration explored(Bench *bench) {
  return explore(&bench->spec->work, bench->spec->model,
                 &(ExploreRequest){.problem = &bench->problem});
}

static void assert_replays(Bench *bench, const Path *path) {
  const Trace *trace = path_trace(bench->spec->arena, bench->machine, path);
  assert_non_null(trace);
  assert_non_null(replay(&bench->spec->work, bench->spec->model, &bench->problem, trace));
}

static void walks_reach_every_state_on_every_vector_unit(void **state) {
  Bench *bench = load_case(*state, "paper/TwoPhase", "TRUE");
  const Samples *portable = saturated(bench, VECTOR_PORTABLE);
  assert_int_equal(samples_count(portable), explored(bench).distinct_states);
  for (VectorUnit unit = VECTOR_AVX2; unit <= vector_unit_best(); unit++) {
    const Samples *wide = saturated(bench, unit);
    for (size_t i = 0; i < samples_count(portable); i++)
      assert_int_equal(samples_find(wide, samples_state(portable, i)), i);
  }
}

static void the_assumption_holds_in_every_state(void **state) {
  Bench *bench = load_case(*state, "paper/TwoPhase", "tmState # \"aborted\"");
  assert_int_equal(samples_count(saturated(bench, VECTOR_PORTABLE)),
                   explored(bench).distinct_states);
}

static void paths_replay_and_bounded_search_finds_a_shortest(void **state) {
  Bench *bench = load_case(*state, "plans/LateAbort", "TRUE");
  Samples *samples = saturated(bench, VECTOR_PORTABLE);
  Path walked =
      samples_path(bench->spec->arena, samples, samples_first_where(samples, bench->bad, 0));
  assert_replays(bench, &walked);
  Bmc *bmc = bmc_new(bench->machine);
  BmcQuery query = {.target = bench->bad, .last_depth = 12};
  BmcResult found = bmc_search(bench->spec->arena, bmc, query);
  assert_int_equal(found.path.count, explored(bench).trace->steps.count);
  assert_replays(bench, &found.path);
  bmc_constrain(bmc, wire_not(bench->bad));
  assert_int_equal(bmc_search(bench->spec->arena, bmc, query).answer, SAT_UNSATISFIABLE);
}

static void shrinking_leaves_out_idle_steps(void **state) {
  Bench *bench = load_text(*state, "VARIABLES open, noise\n"
                                   "Init == open = {} /\\ noise = {}\n"
                                   "Open(s) == open' = open \\cup {s} /\\ UNCHANGED noise\n"
                                   "Hum(s) == noise' = noise \\cup {s} /\\ UNCHANGED open\n"
                                   "Next == \\E s \\in S : Open(s) \\/ Hum(s)\n"
                                   "Safe == open # S");
  Arena *arena = bench->spec->arena;
  Samples *samples = saturated(bench, VECTOR_PORTABLE);
  size_t longest = 0;
  for (size_t at = 0; (at = samples_first_where(samples, bench->bad, at)) != NO_SAMPLE; at++) {
    Path path = samples_path(arena, samples, at);
    Path shrunk = path_shrink(arena, bench->machine, path, bench->bad, UINT32_MAX);
    assert_int_equal(shrunk.count, 4);
    assert_replays(bench, &shrunk);
    longest = path.count > longest ? path.count : longest;
  }
  assert_int_equal(longest, 7);
}

static void a_step_out_of_the_extents_is_disabled(void **state) {
  Bench *bench = load_text(*state, "VARIABLES n, seen\n"
                                   "Init == n = 0 /\\ seen = {}\n"
                                   "Next == \\/ n' = n + 1 /\\ UNCHANGED seen\n"
                                   "        \\/ seen' = {n + 1} /\\ n' = n\n"
                                   "Safe == n \\notin seen");
  Samples *samples = saturated(bench, VECTOR_PORTABLE);
  for (size_t i = 0; i < samples_count(samples); i++) {
    Path path = samples_path(bench->spec->arena, samples, i);
    const Trace *trace = path_trace(bench->spec->arena, bench->machine, &path);
    bool has_set = false;
    for (size_t step = 1; step < path.count; step++)
      has_set |= path.items[step].action == 1;
    assert_int_equal(vec_last(&trace->steps).state.items[1]->count, has_set);
  }
  Wire at_the_edge = circuit_and(bench->machine->circuit, bench->machine->legal,
                                 wire_not(bench->machine->actions[1].enabled));
  assert_int_not_equal(samples_first_where(samples, at_the_edge, 0), NO_SAMPLE);
}

static void sums_past_the_extents_are_exact(void **state) {
  Bench *bench =
      load_text(*state, "VARIABLES x, y\n"
                        "Init == x \\in 0..3 /\\ y \\in 0..3\n"
                        "Next == UNCHANGED <<x, y>>\n"
                        "Safe == ((x * x * x - 7 * y) \\div 2) + ((x - 7 * y) % 5) # -10");
  Samples *samples = saturated(bench, VECTOR_PORTABLE);
  size_t count = 0;
  for (size_t at = 0; (at = samples_first_where(samples, bench->bad, at)) != NO_SAMPLE; at++) {
    Path path = samples_path(bench->spec->arena, samples, at);
    assert_replays(bench, &path);
    count++;
  }
  assert_int_equal(samples_count(samples), 16);
  assert_int_equal(count, 1);
}

static void narrow_guards_and_rare_initial_states_are_found(void **state) {
  Bench *bench =
      load_text(*state, "VARIABLES f, done\n"
                        "Init == /\\ f \\in [S -> SUBSET (S \\X S)] /\\ done = {}\n"
                        "        /\\ \\A s \\in S : f[s] = {<<s, s>>}\n"
                        "Step(s, t, u, T) == /\\ <<t, u>> \\in f[s] /\\ T = done\n"
                        "                    /\\ done' = T \\cup {t} /\\ f' = f\n"
                        "Next == \\E s, t, u \\in S, T \\in SUBSET S : Step(s, t, u, T)\n"
                        "Safe == done # S");
  Samples *samples = samples_new(bench->machine);
  Walker *walker = walker_new(bench->machine, samples, 1, VECTOR_PORTABLE);
  assert_int_equal(samples_count(samples), 1);
  assert_false(walker_actions_taken(walker)[0]);
  WalkRequest three_steps = {.sample_limit = 100, .rounds = 1, .length = 3, .target = bench->bad};
  assert_int_not_equal(walker_run(walker, &three_steps).found, NO_SAMPLE);
  assert_true(walker_actions_taken(walker)[0]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(walks_reach_every_state_on_every_vector_unit),
      PLAN_TEST(the_assumption_holds_in_every_state),
      PLAN_TEST(paths_replay_and_bounded_search_finds_a_shortest),
      PLAN_TEST(shrinking_leaves_out_idle_steps),
      PLAN_TEST(a_step_out_of_the_extents_is_disabled),
      PLAN_TEST(sums_past_the_extents_are_exact),
      PLAN_TEST(narrow_guards_and_rare_initial_states_are_found),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
