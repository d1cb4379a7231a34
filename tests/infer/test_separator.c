// The clause search against an enumeration of all clauses, on small random problems.
#include "support/testing.h"

#include "base/random.h"
#include "search/separate/separator.h"

enum {
  SAMPLE_LIMIT = 12,
  COST_LIMIT = 15, // no more than three literals
  TRIALS = 60,
};

typedef struct {
  Arena *arena;
  PredicateList predicates;
  AtomTable table;
  Vocabulary vocabulary;
  Valuation samples[SAMPLE_LIMIT], state;
  size_t sample_count;
  Columns columns;
} Puzzle;

// Every ground atom is an input of its own.
static void add_predicate(Puzzle *puzzle, Predicate predicate) {
  Wire wires[16];
  size_t count = 1;
  for (size_t i = 0; i < predicate.arity; i++)
    count *= puzzle->table.sizes[predicate.kinds[i]];
  for (size_t i = 0; i < count; i++)
    wires[i] = wire_of_node(puzzle->table.wires.count + i);
  atom_table_add(&puzzle->table, wires, count);
  vec_push(puzzle->arena, &puzzle->predicates, predicate);
}

// The search counts on being able to say that two slots are equal.
static void add_equality(Puzzle *puzzle) {
  Wire wires[9];
  for (size_t i = 0; i < COUNT_OF(wires); i++)
    wires[i] = i / 3 == i % 3 ? WIRE_TRUE : WIRE_FALSE;
  atom_table_add(&puzzle->table, wires, COUNT_OF(wires));
  vec_push(puzzle->arena, &puzzle->predicates,
           (Predicate){2, {0, 0}, .cost = COST_ATOM, .polarity = POLARITY_BOTH});
}

static Valuation random_state(Puzzle *puzzle, Random *random) {
  bool *values = NEW_ARRAY(puzzle->arena, bool, puzzle->table.wires.count);
  for (size_t i = 1; i < puzzle->table.wires.count; i++)
    values[i] = random_below(random, 4) == 0;
  return (Valuation){&puzzle->table, values};
}

static void fill_columns(Puzzle *puzzle) {
  size_t count = puzzle->table.wires.count;
  puzzle->columns =
      (Columns){&puzzle->table, puzzle->sample_count,
                LANE_WORDS,     count,
                LANE_WORDS,     .bits = NEW_ARRAY(puzzle->arena, uint64_t, count * LANE_WORDS)};
  for (size_t column = 0; column < count; column++)
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
      if (puzzle->samples[lane < puzzle->sample_count ? lane : 0].values[column])
        bit_set(puzzle->columns.bits + column * LANE_WORDS, lane);
}

static void make_puzzle(Puzzle *puzzle, uint64_t seed) {
  Random random = {seed};
  Arena *arena = arena_new();
  *puzzle = (Puzzle){arena, .table = atom_table_new(arena),
                     .sample_count = 1 + random_below(&random, SAMPLE_LIMIT)};
  puzzle->table.sizes[0] = 3;
  puzzle->table.sizes[1] = 2;
  add_predicate(puzzle, (Predicate){0, .cost = COST_ATOM, .polarity = POLARITY_BOTH});
  add_predicate(puzzle, (Predicate){1, {0}, .cost = COST_ATOM, .polarity = POLARITY_BOTH});
  add_predicate(puzzle, (Predicate){2, {0, 1}, .cost = COST_ATOM, .polarity = POLARITY_BOTH});
  add_predicate(puzzle, (Predicate){2, {0, 0}, .cost = COST_ATOM + 1, .polarity = POLARITY_BOTH});
  add_predicate(puzzle, (Predicate){1, {1}, .cost = COST_ATOM + 2, .polarity = POLARITY_POSITIVE});
  add_equality(puzzle);
  const AtomTable *table = &puzzle->table;
  puzzle->vocabulary =
      vocabulary_new(arena, &puzzle->predicates, (size_t[MAX_KINDS]){2, 1}, &table, 1, SIZE_MAX);
  for (size_t i = 0; i < puzzle->sample_count; i++)
    puzzle->samples[i] = random_state(puzzle, &random);
  puzzle->state = random_state(puzzle, &random);
  fill_columns(puzzle);
}

static bool separates(const Puzzle *puzzle, const Clause *clause) {
  for (size_t i = 0; i < puzzle->sample_count; i++)
    if (!clause_holds_in(clause, puzzle->samples[i]))
      return false;
  return !clause_holds_in(clause, puzzle->state);
}

static unsigned cost_of(const Puzzle *puzzle, const Clause *clause) {
  unsigned cost = COST_SLOT * slot_count(clause_slots(clause));
  for (size_t i = 0; i < clause->count; i++)
    cost += puzzle->predicates.items[clause->literals[i].atom.predicate].cost;
  return cost;
}

// The least cost of a separating clause that adds atoms from `first` on; above the limit if none.
static unsigned cheapest_extension(const Puzzle *puzzle, Clause clause, size_t first) {
  unsigned least = COST_LIMIT + 1;
  if (cost_of(puzzle, &clause) > COST_LIMIT)
    return least;
  if (clause.count && separates(puzzle, &clause))
    return cost_of(puzzle, &clause);
  clause.count++;
  for (size_t i = first; i < puzzle->vocabulary.atoms.count; i++)
    for (int sign = 0; sign < 2; sign++) {
      if (!(puzzle->vocabulary.polarities.items[i] &
            (sign ? POLARITY_NEGATIVE : POLARITY_POSITIVE)))
        continue;
      clause.literals[clause.count - 1] = (Literal){puzzle->vocabulary.atoms.items[i], sign};
      unsigned cost = cheapest_extension(puzzle, clause, i + 1);
      least = cost < least ? cost : least;
    }
  return least;
}

static void finds_the_cheapest_clause_or_none(void **state) {
  (void)state;
  size_t separable = 0;
  for (uint64_t seed = 0; seed < TRIALS; seed++) {
    Puzzle puzzle;
    make_puzzle(&puzzle, seed);
    unsigned expected = cheapest_extension(&puzzle, (Clause){0}, 0);
    separable += expected <= COST_LIMIT;
    const Columns *columns = &puzzle.columns;
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++) {
      Separator *separator = separator_new(puzzle.arena, &puzzle.vocabulary, unit, 2, NULL);
      Clause clause;
      bool is_found = separator_find(separator, &(Evidence){&columns, 1, 1}, puzzle.state,
                                     (CostRange){.most = COST_LIMIT}, &clause);
      assert_int_equal(is_found ? cost_of(&puzzle, &clause) : COST_LIMIT + 1, expected);
      assert_true(!is_found || (separates(&puzzle, &clause) && clause.cost == expected));
    }
    arena_free(puzzle.arena);
  }
  assert_in_range(separable, TRIALS / 5, TRIALS - TRIALS / 10);
}

static void never_separates_a_sample(void **state) {
  (void)state;
  Puzzle puzzle;
  make_puzzle(&puzzle, 7);
  const Columns *columns = &puzzle.columns;
  Separator *separator = separator_new(puzzle.arena, &puzzle.vocabulary, VECTOR_PORTABLE, 1, NULL);
  Clause clause;
  for (size_t i = 0; i < puzzle.sample_count; i++)
    assert_false(separator_find(separator, &(Evidence){&columns, 1, 1}, puzzle.samples[i],
                                (CostRange){.most = 40}, &clause));
  arena_free(puzzle.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(finds_the_cheapest_clause_or_none),
      cmocka_unit_test(never_separates_a_sample),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
