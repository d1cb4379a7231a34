// Simplification, substitution and expansion of terms keep their meaning.
#include "base/random.h"
#include "kernel/term/term_store.h"
#include "support/testing.h"

enum {
  VAR_COUNT = 3, // so few that quantifiers often hide and capture each other's
  SIZE = 3,
  ROUNDS = 4000
};

typedef struct {
  TermStore *terms;
  Random random;
  SortId sort;
  Term vars[VAR_COUNT];
  SymbolId function, relation;
  int64_t function_table[SIZE], relation_table[SIZE][SIZE];
  Table values; // by variable
} World;

static void world_init(World *world, Arena *arena, uint64_t seed) {
  *world = (World){.terms = terms_new(arena), .random = {seed}, .values = {.arena = arena}};
  SortId sort = sort_add(world->terms, (Sort){SORT_KIND_ENUM, "Colour", SIZE, NULL});
  world->sort = sort;
  world->function = symbol_add(world->terms, "f", SYMBOL_STATE, &sort, 1, sort);
  world->relation =
      symbol_add(world->terms, "r", SYMBOL_STATE, (SortId[]){sort, sort}, 2, SORT_BOOL);
  for (size_t i = 0; i < VAR_COUNT; i++) {
    world->vars[i] = term_fresh_var(world->terms, sort);
    table_set(&world->values, world->vars[i], random_below(&world->random, SIZE));
  }
  for (size_t i = 0; i < SIZE; i++) {
    world->function_table[i] = (int64_t)random_below(&world->random, SIZE);
    for (size_t j = 0; j < SIZE; j++)
      world->relation_table[i][j] = (int64_t)random_below(&world->random, 2);
  }
}

static int64_t value_of(World *world, Term term);

static int64_t value_with(World *world, Term term, Term var, int64_t value) {
  uint64_t before = 0;
  table_get(&world->values, var, &before);
  table_set(&world->values, var, (uint64_t)value);
  int64_t result = value_of(world, term);
  table_set(&world->values, var, before);
  return result;
}

static int64_t value_of(World *world, Term term) {
  const TermNode *node = term_node(world->terms, term);
  const Term *args = node->args;
  uint64_t stored = 0;
  bool is_any = node->kind == TERM_OR || node->kind == TERM_EXISTS;
  switch (node->kind) {
  case TERM_LITERAL: return node->number;
  case TERM_VAR: assert_true(table_get(&world->values, term, &stored)); return (int64_t)stored;
  case TERM_NOT: return !value_of(world, args[0]);
  case TERM_EQ: return value_of(world, args[0]) == value_of(world, args[1]);
  case TERM_ITE: return value_of(world, args[value_of(world, args[0]) ? 1 : 2]);
  case TERM_APPLY:
    return node->symbol == world->function
               ? world->function_table[value_of(world, args[0])]
               : world->relation_table[value_of(world, args[0])][value_of(world, args[1])];
  default: break;
  }
  bool is_quantifier = term_is_quantifier(node);
  for (int64_t i = 0; i < (is_quantifier ? SIZE : node->count); i++)
    if ((is_quantifier ? value_with(world, args[1], args[0], i) : value_of(world, args[i])) ==
        is_any)
      return is_any;
  return !is_any;
}

// A term exactly as drawn, with nothing simplified.
static Term raw(World *world, SortId sort, size_t depth) {
  static const TermKind SCALARS[] = {TERM_VAR, TERM_VAR, TERM_LITERAL, TERM_APPLY, TERM_ITE};
  static const TermKind FORMULAS[] = {TERM_EQ, TERM_APPLY, TERM_NOT,    TERM_AND,    TERM_OR,
                                      TERM_EQ, TERM_ITE,   TERM_FORALL, TERM_EXISTS, TERM_LITERAL};
  Random *random = &world->random;
  bool is_formula = sort == SORT_BOOL;
  TermKind kind = is_formula ? FORMULAS[random_below(random, depth ? COUNT_OF(FORMULAS) : 2)]
                             : SCALARS[random_below(random, depth ? COUNT_OF(SCALARS) : 3)];
  Term var = world->vars[random_below(random, VAR_COUNT)], args[3];
  if (kind == TERM_VAR)
    return var;
  if (kind == TERM_LITERAL)
    return term_literal(world->terms, sort, (int64_t)random_below(random, is_formula ? 2 : SIZE));
  TermNode node = {.kind = kind, .sort = sort, .args = args, .count = 2};
  if (kind == TERM_APPLY)
    node.symbol = is_formula ? world->relation : world->function;
  if (kind == TERM_NOT || (kind == TERM_APPLY && !is_formula))
    node.count = 1;
  node.count += kind == TERM_ITE;
  bool compares = kind == TERM_APPLY || (kind == TERM_EQ && (!depth || random_below(random, 4)));
  for (size_t i = 0; i < node.count; i++) {
    SortId part = compares ? world->sort : kind == TERM_ITE && i ? sort : SORT_BOOL;
    args[i] = raw(world, part, compares ? depth / 3 : depth - 1);
  }
  if (term_is_quantifier(&node))
    args[0] = var;
  return term_intern(world->terms, node);
}

static Term simplified(World *world, Term term) {
  const TermNode *node = term_node(world->terms, term);
  Term args[3];
  for (size_t i = 0; i < node->count; i++)
    args[i] = simplified(world, node->args[i]);
  return term_rebuild(world->terms, term, args);
}

static void check_round(World *world) {
  TermStore *terms = world->terms;
  Term drawn = raw(world, SORT_BOOL, 5), formula = simplified(world, drawn);
  assert_int_equal(value_of(world, formula), value_of(world, drawn));

  Term value = simplified(world, raw(world, world->sort, 2));
  assert_int_equal(value_of(world, term_substitute(terms, formula, world->vars, &value, 1)),
                   value_with(world, formula, world->vars[0], value_of(world, value)));

  // The definition keeps free variables of its own, which the formula's quantifiers must not catch.
  const Term *formal = symbol_get(terms, world->function)->formals;
  Term definition = term_substitute(terms, value, world->vars, formal, 1);
  int64_t expanded = value_of(world, term_expand(terms, formula, &definition, 1)), table[SIZE];
  for (int64_t i = 0; i < SIZE; i++)
    table[i] = value_with(world, definition, *formal, i);
  for (size_t i = 0; i < SIZE; i++)
    world->function_table[i] = table[i];
  assert_int_equal(expanded, value_of(world, formula));
}

static void random_terms_keep_their_meaning(void **state) {
  (void)state;
  for (uint64_t seed = 0; seed < ROUNDS; seed++) {
    Arena *arena = arena_new();
    World world;
    world_init(&world, arena, seed);
    check_round(&world);
    arena_free(arena);
  }
}

static Term integer(TermStore *terms, int64_t number) {
  return term_literal(terms, SORT_INT, number);
}

static void arithmetic_is_that_of_tla(void **state) {
  (void)state;
  Arena *arena = arena_new();
  TermStore *terms = terms_new(arena);
  Term minus_five = integer(terms, -5), two = integer(terms, 2), most = integer(terms, INT64_MAX);
  assert_int_equal(term_arithmetic(terms, TERM_DIV, minus_five, two), integer(terms, -3));
  assert_int_equal(term_arithmetic(terms, TERM_MOD, minus_five, two), integer(terms, 1));
  Term unfolded[] = {term_arithmetic(terms, TERM_DIV, two, integer(terms, 0)),
                     term_arithmetic(terms, TERM_MOD, two, minus_five),
                     term_arithmetic(terms, TERM_ADD, most, two),
                     term_arithmetic(terms, TERM_MUL, most, two),
                     term_arithmetic(terms, TERM_SUB, two, integer(terms, INT64_MIN))};
  for (size_t i = 0; i < COUNT_OF(unfolded); i++)
    assert_int_not_equal(term_node(terms, unfolded[i])->kind, TERM_LITERAL);
  arena_free(arena);
}

static void quantifiers_over_listed_values_vanish(void **state) {
  (void)state;
  Arena *arena = arena_new();
  TermStore *terms = terms_new(arena);
  Term x = term_fresh_var(terms, SORT_INT), y = term_fresh_var(terms, SORT_INT);
  Term next = term_arithmetic(terms, TERM_ADD, x, integer(terms, 1));
  Term listed =
      term_or(terms, term_eq(terms, x, integer(terms, 2)), term_eq(terms, next, integer(terms, 5)));
  Term bounded = term_forall(terms, x, term_implies(terms, listed, term_le(terms, x, y)));
  assert_int_equal(bounded, term_and(terms, term_le(terms, integer(terms, 2), y),
                                     term_le(terms, integer(terms, 4), y)));
  Term circular = term_exists(terms, x, term_eq(terms, x, next));
  assert_int_equal(term_node(terms, circular)->kind, TERM_EXISTS);
  arena_free(arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_terms_keep_their_meaning),
      cmocka_unit_test(arithmetic_is_that_of_tla),
      cmocka_unit_test(quantifiers_over_listed_values_vanish),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
