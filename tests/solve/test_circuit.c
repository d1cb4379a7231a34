// Random circuits, checked against their truth tables: gates, simulation and SAT.
#include "support/testing.h"

#include "base/random.h"
#include "search/aig/sat.h"
#include "search/aig/simulate.h"

enum {
  INPUT_COUNT = 9, // so that a truth table fills the lanes
  WIRE_COUNT = 120,
  CIRCUIT_COUNT = 40,
};

typedef struct {
  Circuit *circuit;
  Wire wires[WIRE_COUNT];
  Lanes tables[WIRE_COUNT]; // computed without the circuit
} Example;

static bool lane_is_set(const Lanes *lanes, size_t lane) {
  return (lanes->words[lane / 64] >> (lane % 64) & 1U) != 0;
}

static Lanes complement(Lanes lanes) {
  return lanes_without(lanes_all(), lanes);
}

static void add_random_wire(Example *example, Random *random, size_t index) {
  Wire wires[3];
  Lanes tables[3];
  for (size_t i = 0; i < 3; i++) {
    size_t operand = index - 1 - random_below(random, random_below(random, 2) ? index : 4);
    bool is_negated = random_below(random, 2);
    wires[i] = example->wires[operand] ^ is_negated;
    tables[i] = is_negated ? complement(example->tables[operand]) : example->tables[operand];
  }
  if (random_below(random, 2)) {
    example->wires[index] = circuit_and(example->circuit, wires[0], wires[1]);
    example->tables[index] = lanes_and(tables[0], tables[1]);
  } else {
    example->wires[index] = circuit_ite(example->circuit, wires[0], wires[1], wires[2]);
    example->tables[index] =
        lanes_or(lanes_and(tables[0], tables[1]), lanes_without(tables[2], tables[0]));
  }
}

static Example *example_new(Arena *arena, Random *random) {
  Example *example = NEW(arena, Example);
  example->circuit = circuit_new(arena);
  for (size_t i = 0; i < INPUT_COUNT; i++) {
    example->wires[i] = circuit_input(example->circuit);
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
      example->tables[i].words[lane / 64] |= (uint64_t)(lane >> i & 1U) << (lane % 64);
  }
  for (size_t i = INPUT_COUNT; i < WIRE_COUNT; i++)
    add_random_wire(example, random, i);
  return example;
}

static Lanes table_of(const Example *example, Wire wire, VectorUnit unit) {
  Simulation *simulation = simulation_new(example->circuit, &wire, 1, unit);
  simulation_load(simulation, example->tables, INPUT_COUNT);
  simulation_run(simulation);
  Lanes table = simulation_root(simulation, 0);
  simulation_free(simulation);
  return table;
}

static void every_vector_unit_gives_the_truth_table(void **unused) {
  (void)unused;
  Arena *arena = arena_new();
  Random random = {1};
  for (size_t round = 0; round < CIRCUIT_COUNT; round++) {
    const Example *example = example_new(arena, &random);
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++)
      for (size_t i = 0; i < WIRE_COUNT; i++) {
        Lanes table = table_of(example, example->wires[i], unit);
        assert_memory_equal(&table, &example->tables[i], sizeof table);
      }
  }
  arena_free(arena);
}

static void substitution_gives_the_cofactor(void **unused) {
  (void)unused;
  Arena *arena = arena_new();
  Example *example = example_new(arena, &(Random){2});
  Substitution substitution = {0};
  for (size_t input = 0; input < INPUT_COUNT; input++) {
    substitution_clear(&substitution);
    substitution_set(&substitution, example->wires[input], WIRE_TRUE);
    for (size_t i = 0; i < WIRE_COUNT; i++) {
      Wire cofactor = circuit_substitute(example->circuit, &substitution, example->wires[i]);
      Lanes table = table_of(example, cofactor, VECTOR_PORTABLE);
      for (size_t lane = 0; lane < LANE_COUNT; lane++)
        assert_int_equal(lane_is_set(&table, lane),
                         lane_is_set(&example->tables[i], lane | (size_t)1 << input));
    }
  }
  substitution_free(&substitution);
  arena_free(arena);
}

static void check_model(const Example *example, Sat *sat, Lanes solutions) {
  size_t lane = 0;
  for (size_t i = 0; i < INPUT_COUNT; i++)
    lane |= (size_t)sat_value(sat, example->wires[i]) << i;
  assert_true(lane_is_set(&solutions, lane));
  for (size_t i = 0; i < WIRE_COUNT; i++)
    assert_int_equal(sat_value(sat, example->wires[i]), lane_is_set(&example->tables[i], lane));
}

// Returns whether the query was satisfiable.
static bool check_query(const Example *example, Sat *sat, Lanes asserted, Random *random) {
  size_t picks[4];
  Wire assumed[COUNT_OF(picks)];
  Lanes solutions = asserted;
  for (size_t i = 0; i < COUNT_OF(picks); i++) {
    picks[i] = random_below(random, WIRE_COUNT);
    assumed[i] = example->wires[picks[i]];
    solutions = lanes_and(solutions, example->tables[picks[i]]);
  }
  SatAnswer answer = sat_solve(sat, assumed, COUNT_OF(assumed), 0);
  assert_int_equal(answer, lanes_any(solutions) ? SAT_SATISFIABLE : SAT_UNSATISFIABLE);
  if (answer == SAT_SATISFIABLE) {
    check_model(example, sat, solutions);
    return true;
  }
  for (size_t i = 0; i < COUNT_OF(picks); i++)
    if (sat_in_core(sat, assumed[i]))
      asserted = lanes_and(asserted, example->tables[picks[i]]);
  assert_false(lanes_any(asserted));
  return false;
}

static void models_and_cores_agree_with_the_truth_table(void **unused) {
  (void)unused;
  Arena *arena = arena_new();
  Random random = {3};
  size_t answers[2] = {0};
  for (size_t round = 0; round < CIRCUIT_COUNT; round++) {
    const Example *example = example_new(arena, &random);
    Sat *sat = sat_new(example->circuit, NULL);
    Lanes asserted = lanes_all();
    for (size_t query = 0; query < 20; query++) {
      size_t condition = random_below(&random, WIRE_COUNT);
      size_t wire = random_below(&random, WIRE_COUNT);
      if (query % 5 == 0) {
        sat_assert_if(sat, example->wires[condition], example->wires[wire]);
        asserted = lanes_without(asserted,
                                 lanes_without(example->tables[condition], example->tables[wire]));
      }
      answers[check_query(example, sat, asserted, &random)]++;
    }
    sat_free(sat);
  }
  assert_true(answers[false] > 20 && answers[true] > 20);
  arena_free(arena);
}

// One more pigeon than holes.
static Wire pigeonhole(Circuit *circuit, size_t holes) {
  Wire all = WIRE_TRUE;
  Wire taken[16] = {WIRE_FALSE};
  for (size_t pigeon = 0; pigeon <= holes; pigeon++) {
    Wire places[COUNT_OF(taken)];
    for (size_t hole = 0; hole < holes; hole++) {
      places[hole] = circuit_input(circuit);
      all =
          circuit_and(circuit, all, circuit_implies(circuit, places[hole], wire_not(taken[hole])));
      taken[hole] = circuit_or(circuit, taken[hole], places[hole]);
    }
    all = circuit_and(circuit, all, circuit_exactly_one(circuit, places, holes));
  }
  return all;
}

static void a_search_ends_at_its_limit_or_its_deadline(void **unused) {
  (void)unused;
  Arena *arena = arena_new();
  Circuit *circuit = circuit_new(arena);
  Wire easy = pigeonhole(circuit, 5);
  Wire hard = pigeonhole(circuit, 15);
  Budget budget = {0};
  Sat *sat = sat_new(circuit, &budget);
  assert_int_equal(sat_solve(sat, &easy, 1, 1), SAT_UNKNOWN);
  assert_int_equal(sat_solve(sat, &easy, 1, 0), SAT_UNSATISFIABLE);
  budget.deadline = clock_seconds() + 0.05;
  assert_int_equal(sat_solve(sat, &hard, 1, 0), SAT_UNKNOWN);
  sat_free(sat);
  arena_free(arena);
}

static void rows_and_lanes_are_transposes(void **unused) {
  (void)unused;
  enum {
    ROW_WORDS = 2
  };
  Random random = {4};
  uint64_t words[LANE_COUNT * ROW_WORDS];
  const uint64_t *rows[LANE_COUNT];
  for (size_t i = 0; i < COUNT_OF(words); i++)
    words[i] = random_word(&random);
  for (size_t lane = 0; lane < LANE_COUNT; lane++)
    rows[lane] = &words[lane * ROW_WORDS];
  Lanes bits[64 * ROW_WORDS];
  lanes_from_rows(bits, rows, ROW_WORDS);
  for (size_t lane = 0; lane < LANE_COUNT; lane++)
    for (size_t bit = 0; bit < COUNT_OF(bits); bit++)
      assert_int_equal(lane_is_set(&bits[bit], lane), rows[lane][bit / 64] >> (bit % 64) & 1U);
  uint64_t again[COUNT_OF(words)];
  lanes_to_rows(bits, again, ROW_WORDS);
  assert_memory_equal(again, words, sizeof words);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_vector_unit_gives_the_truth_table),
      cmocka_unit_test(substitution_gives_the_cofactor),
      cmocka_unit_test(models_and_cores_agree_with_the_truth_table),
      cmocka_unit_test(a_search_ends_at_its_limit_or_its_deadline),
      cmocka_unit_test(rows_and_lanes_are_transposes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
