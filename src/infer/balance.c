// Guesses of conservation laws, such as `free + Cardinality(busy) = N`: linear equations that the
// samples meet. No clause can count, and there are too many sums to make each an atom.
#include "eval/eval.h"
#include "infer/dependence.h"
#include "infer/phrase.h"
#include "infer/quantity.h"
#include "infer/search.h"

enum {
  ROWS_A_WORLD = 160,
  WORLD_LIMIT = 12,
  GUESS_LIMIT = 16,
  ROW_WORK = 20,
};

typedef struct {
  Search *search;
  Work work; // its errors are dropped, and its arena ends with the guessing
  QuantityList quantities;
  VEC(int64_t *) rows; // the quantities in some samples; the first is an initial state
  size_t worlds_read, guesses;
} Census;

static const Expr *all_as_tuple(const Census *census) {
  ExprList items = {0};
  for (size_t i = 0; i < census->quantities.count; i++)
    vec_push(census->work.arena, &items, census->quantities.items[i].expr);
  return expr_new(census->work.arena, EXPR_TUPLE, items.items, items.count);
}

static void read_world(Census *census, World *world) {
  Arena *arena = census->work.arena;
  const Expr *tuple = all_as_tuple(census);
  Evaluator *evaluator = evaluator_new(&census->work, census->search->request->scope->model,
                                       &(EvalOptions){world->instance, world->window});
  size_t count = samples_count(world->reached.all);
  for (size_t i = 0; evaluator && i < count; i += count / ROWS_A_WORLD + 1) {
    PathStep step = {.state = samples_state(world->reached.all, i)};
    const Trace *trace = path_trace(arena, world->machine, &(Path){&step, 1, 1});
    const Datum *values =
        evaluate_in_state(evaluator, tuple, &trace->variables, &trace->steps.items->state);
    if (!values)
      return;
    int64_t *row = NEW_ARRAY(arena, int64_t, values->count);
    for (size_t k = 0; k < values->count; k++)
      row[k] = values->values[k]->number;
    vec_push(arena, &census->rows, row);
    census->search->spent.sampling += ROW_WORK;
  }
}

// Of the rows in which the flag has this value; with column 0 and value 1, of all.
static const Echelon *echelon_where(const Census *census, size_t flag, bool value) {
  Echelon *echelon = NEW(census->work.arena, Echelon);
  echelon->width = census->quantities.count;
  for (size_t i = 0; i < census->rows.count; i++)
    if (census->rows.items[i][flag] == value)
      echelon_add(echelon, census->rows.items[i]);
  return echelon;
}

static size_t measures_in(const Census *census, const int64_t *factors) {
  size_t count = 0;
  for (size_t i = 0; i < census->quantities.count; i++) {
    QuantityKind kind = census->quantities.items[i].kind;
    count += factors[i] && kind > QUANTITY_PARAMETER && kind != QUANTITY_FLAG;
  }
  return count;
}

// Whether the column is a counter that other measures of the state explain. Clauses say the rest.
static bool is_balanced(const Census *census, const Echelon *echelon, size_t column,
                        int64_t *factors) {
  return census->quantities.items[column].kind == QUANTITY_COUNTER &&
         echelon_dependence(echelon, column, factors) && measures_in(census, factors) > 1;
}

// Parameters that have been alike in all worlds so far could be taken for each other.
static bool needs_another_world(const Census *census) {
  const Echelon *echelon = echelon_where(census, 0, true);
  for (size_t i = 0; i < census->quantities.count; i++)
    if (census->quantities.items[i].kind == QUANTITY_PARAMETER && !echelon->is_independent[i])
      return true;
  return false;
}

static void read_worlds(Census *census) {
  Search *search = census->search;
  do
    while (census->worlds_read < search->worlds.count)
      read_world(census, search->worlds.items[census->worlds_read++]);
  while (census->rows.count && search->worlds.count < WORLD_LIMIT && needs_another_world(census) &&
         world_open_next(search));
}

static void swap_with_previous(Census *census, size_t column) {
  Quantity *quantity = &census->quantities.items[column], moved = *quantity;
  quantity[0] = quantity[-1];
  quantity[-1] = moved;
  for (size_t i = 0; i < census->rows.count; i++) {
    int64_t *entry = &census->rows.items[i][column], value = *entry;
    entry[0] = entry[-1];
    entry[-1] = value;
  }
}

// Counting those who have moved gives simpler laws than counting those who have not.
static void put_initial_zeros_first(Census *census) {
  const Quantity *quantities = census->quantities.items;
  const int64_t *initial = census->rows.items[0];
  for (size_t i = 1; i < census->quantities.count; i++)
    for (size_t at = i; quantities[at].kind == quantities[at - 1].kind && !initial[at] &&
                        initial[at - 1] && quantities[at].condition;
         at--)
      swap_with_previous(census, at);
}

// `always` is the echelon of all rows; a guarded law is guessed only where that has none.
static void guess_laws(Census *census, const Echelon *always, const Echelon *echelon,
                       const Expr *guard) {
  const Language *language = census->search->language;
  int64_t factors[MAX_COLUMNS];
  for (size_t i = 0; i < census->quantities.count && census->guesses < GUESS_LIMIT; i++) {
    if ((guard && !always->is_independent[i]) || !is_balanced(census, echelon, i, factors))
      continue;
    const Expr *law = quantities_equation(language, &census->quantities, factors);
    conjecture_add_guess(census->search,
                         guard ? expr_binary(language->arena, EXPR_IMPLIES, guard, law) : law);
    census->guesses++;
  }
}

static void guess_all(Census *census) {
  const Echelon *always = echelon_where(census, 0, true);
  guess_laws(census, always, always, NULL);
  for (int value = 1; value >= 0; value--)
    for (size_t i = 0; i < census->quantities.count; i++) {
      const Quantity *flag = &census->quantities.items[i];
      if (flag->kind == QUANTITY_FLAG)
        guess_laws(census, always, echelon_where(census, i, value),
                   value ? flag->condition
                         : negated(census->search->language->arena, flag->condition));
    }
}

void balance_guess(Search *search) {
  QuantityList quantities = search->language ? quantities_of(search->language) : (QuantityList){0};
  if (!quantities.count)
    return;
  Census census = {search, work_fork(search->work), .quantities = quantities};
  read_worlds(&census);
  if (census.rows.count && !search->is_over) {
    put_initial_zeros_first(&census);
    guess_all(&census);
  }
  arena_free(census.work.arena);
}
