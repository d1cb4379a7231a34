// The sparse search's worlds against the evaluator: each model of a step is a step, and a formula
// has the same value in both.
#include "support/testing.h"

#include "kernel/eval/eval.h"
#include "kernel/model/inspect.h"
#include "logic/agreement.h"
#include "search/sparse/search.h"
#include "search/sparse/world.h"
#include "syntax/spec_bench.h"

enum {
  MODELS_A_STEP = 12,
  FORCED_INPUTS = 3,
  ALLOWANCE = 1000000,
};

static bool are_same(const DatumList *ours, const DatumList *theirs) {
  for (size_t i = 0; i < ours->count; i++)
    if (datum_compare(ours->items[i], theirs->items[i]) != 0)
      return false;
  return true;
}

static DatumList decoded(Search *search, World *world, Blasted **values, InputValues *model) {
  Converter converter = value_converter(search->results);
  size_t width = search->system.variables.count;
  const Value *state = world_decode(search->work.arena, world, values, width, model, NULL);
  assert_non_null(state);
  return value_to_data(&converter, state, width);
}

static void check_model(const Work *work, Search *search, World *world, size_t step, Sat *sat) {
  InputValues *model = blaster_read_model(search->work.arena, world->blaster, sat);
  DatumList before = decoded(search, world, world->state, model);
  DatumList after = decoded(search, world, world->steps[step].step.next, model);
  const SampledInstance *sampled = search->instances.items[world->instance];
  Evaluator *evaluator = evaluator_new(work, search->request->scope->model,
                                       &(EvalOptions){sampled->instance, sampled->window});
  System alone = search->system;
  alone.actions.items += step;
  alone.actions.count = 1;
  StepList steps = {0};
  assert_true(evaluate_steps(evaluator, &alone, &before, &steps));
  size_t at = 0;
  while (at < steps.count && !are_same(&steps.items[at].state, &after))
    at++;
  if (at == steps.count)
    fail_msg("the evaluator has no such step of %s", alone.actions.items[0].name);
  const Datum *truth = evaluate_in_state(evaluator, search->goal, &alone.variables, &before);
  assert_non_null(truth);
  assert_int_equal(truth->number, wire_value(model, world_holds(world, search->goal)));
}

// Returns how many models it checked.
static size_t check_step(const Work *work, Search *search, World *world, size_t step,
                         size_t inputs) {
  const BlastedStep *blasted = &world_step(search, world, step)->step;
  Sat *sat = sat_new(world->circuit, NULL);
  sat_assert(sat, world->legal);
  sat_assert(sat, blasted->enabled);
  sat_assert(sat, wire_not(blast_formula(world->blaster, search->goal, world->state).beyond));
  size_t checked = 0;
  for (size_t i = 0; i < MODELS_A_STEP; i++) {
    Wire forced[FORCED_INPUTS];
    for (size_t k = 0; k < FORCED_INPUTS; k++)
      forced[k] = (Wire)(2 + random_below(&search->random, 2 * inputs - 2));
    if (sat_solve(sat, forced, i ? FORCED_INPUTS : 0, 0) != SAT_SATISFIABLE)
      continue;
    check_model(work, search, world, step, sat);
    checked++;
  }
  sat_free(sat);
  return checked;
}

static void assert_blasted_exactly(SpecBench *bench, const char *units, const char *constants) {
  Work *work = &bench->work;
  const Model *model = bench_load(
      bench, arena_printf(work->arena, "EXTENDS Integers, Sequences, FiniteSets, TLC\n%s", units),
      arena_printf(work->arena, "INIT Init NEXT Next INVARIANT Inv %s", constants));
  Lowered lowered = lowered_model(work, model);
  assert_non_null(lowered.logic);
  Problem problem = {"M", model->system, .guarantees = model->invariants};
  InferRequest request = {lowered.scope, lowered.typing, .problem = &problem};
  Board board = {.mutex = PTHREAD_MUTEX_INITIALIZER};
  Lane lane = sparse_lane(work, &request, ALLOWANCE, TEMPER_BOLD, &board);
  Search *search = lane.search;
  World *world = world_at(search, 0);
  assert_non_null(world);
  size_t inputs = world->circuit->gates.count;
  for (size_t step = 0; step + 1 < search->step_count; step++)
    assert_in_range(check_step(work, search, world, step, inputs), 2, MODELS_A_STEP);
  lane.conclude(search);
  board_free(&board);
}

static void messages_may_carry_logs(void **state) {
  assert_blasted_exactly(
      *state,
      "CONSTANT Node\nVARIABLES log, net\n"
      "Init == log = [n \\in Node |-> <<>>] /\\ net = {}\n"
      "Write(n) == log' = [log EXCEPT ![n] = Append(@, n)] /\\ UNCHANGED net\n"
      "Send(n) == net' = net \\cup {[from |-> n, log |-> log[n]]} /\\ UNCHANGED log\n"
      "Take(n, m) == /\\ Len(m.log) > Len(log[n]) /\\ net' = net \\ {m}\n"
      "              /\\ log' = [log EXCEPT ![n] = SubSeq(m.log, 1, Len(@) + 1)]\n"
      "Next == \\E n \\in Node : Write(n) \\/ Send(n) \\/ \\E m \\in net : Take(n, m)\n"
      "Inv == \\A m \\in net : Len(m.log) <= Len(log[m.from])",
      "CONSTANT Node = {a, b}");
}

static void a_bag_counts_its_members(void **state) {
  assert_blasted_exactly(
      *state,
      "CONSTANT Node\nVARIABLES bag, clock\n"
      "Init == bag = <<>> /\\ clock = [n \\in Node |-> 0]\n"
      "Put(m) == bag' = IF m \\in DOMAIN bag THEN [bag EXCEPT ![m] = @ + 1] ELSE bag @@ (m :> 1)\n"
      "Send(n) == Put([from |-> n, at |-> clock[n]]) /\\ clock' = [clock EXCEPT ![n] = @ + 1]\n"
      "Drop(m) == bag' = [x \\in DOMAIN bag \\ {m} |-> bag[x]] /\\ UNCHANGED clock\n"
      "Next == (\\E n \\in Node : Send(n)) \\/ \\E m \\in DOMAIN bag : Drop(m)\n"
      "Inv == \\A m \\in DOMAIN bag : m.at < clock[m.from] /\\ bag[m] = 1",
      "CONSTANT Node = {a, b}");
}

static void sets_may_hold_sets_and_be_counted(void **state) {
  assert_blasted_exactly(
      *state,
      "CONSTANTS Node, None\nVARIABLES groups, head\n"
      "Init == groups = {} /\\ head = None\n"
      "Form(S) == 2 * Cardinality(S) > Cardinality(Node) /\\ groups' = groups \\cup {S} /\\ "
      "UNCHANGED head\n"
      "Lead == UNION groups # {} /\\ head' = (CHOOSE n \\in UNION groups : TRUE) /\\ UNCHANGED "
      "groups\n"
      "Cut(n) == groups' = {S \\ {n} : S \\in groups} /\\ head' = IF head = n THEN None ELSE head\n"
      "Next == (\\E S \\in SUBSET Node : Form(S)) \\/ Lead \\/ \\E n \\in Node : Cut(n)\n"
      "Inv == head = None \\/ \\E S \\in groups : head \\in S",
      "CONSTANTS Node = {a, b, c} None = None");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(messages_may_carry_logs),
      bench_test(a_bag_counts_its_members),
      bench_test(sets_may_hold_sets_and_be_counted),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
