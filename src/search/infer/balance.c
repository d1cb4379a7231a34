// Guesses of conservation laws, such as `free + Cardinality(busy) = N`: linear equations that the
// samples meet. No clause can count, and there are too many sums to make each an atom.
#include "kernel/eval/eval.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/atoms/phrase.h"
#include "search/atoms/quantity.h"
#include "search/infer/dependence.h"
#include "search/infer/search.h"

enum {
  SAMPLES_A_WORLD = 160,
  WORLD_LIMIT = 12,
  LAW_LIMIT = 16,
  ROW_WORK = 20,
};

typedef struct {
  Search *search;
  Work work;    // its errors are dropped, and its arena ends with the guessing
  size_t owner; // the kind whose members have a row each, or NO_KIND
  QuantityList quantities;
  VEC(int64_t *) rows; // the quantities in some samples; the first is an initial state
  size_t worlds_read;
} Census;

// The owner's slot, bound over its kind.
static const Expr *over_owners(const Census *census, ExprKind binding, const Expr *body) {
  const Language *language = census->search->language;
  const Kind *kind = &language->kinds.items[census->owner];
  const Expr *owner = expr_bound(language->arena, binder_new(language->arena, kind->name));
  return expr_binding(language->arena, binding, owner->binder, kind->set,
                      expr_substitute(language->arena, body, &kind->slots[0].binder, &owner, 1));
}

// A function whose values are the rows of a state.
static const Expr *rows_of_state(const Census *census) {
  Arena *arena = census->work.arena;
  ExprList items = {0};
  for (size_t i = 0; i < census->quantities.count; i++)
    vec_push(arena, &items, census->quantities.items[i].expr);
  const Expr *row = expr_new(arena, EXPR_TUPLE, items.items, items.count);
  return census->owner == NO_KIND ? expr_unary(arena, EXPR_TUPLE, row)
                                  : over_owners(census, EXPR_FUNCTION, row);
}

static void add_row(Census *census, const Datum *tuple) {
  int64_t *row = NEW_ARRAY(census->work.arena, int64_t, tuple->count);
  for (size_t i = 0; i < tuple->count; i++)
    row[i] = tuple->values[i]->number;
  vec_push(census->work.arena, &census->rows, row);
  census->search->spent.sampling += ROW_WORK;
}

static void read_world(Census *census, World *world) {
  const Expr *query = rows_of_state(census);
  Evaluator *evaluator = evaluator_new(&census->work, census->search->request->scope->model,
                                       &(EvalOptions){world->instance, world->window});
  size_t count = samples_count(world->reached.all), stride = count / SAMPLES_A_WORLD + 1;
  for (size_t i = 0; evaluator && i < count && !budget_spent(census->work.budget); i += stride) {
    PathStep step = {.state = samples_state(world->reached.all, i)};
    const Trace *trace = path_trace(census->work.arena, world->machine, &(Path){&step, 1, 1});
    const Datum *rows =
        evaluate_in_state(evaluator, query, &trace->variables, &trace->steps.items->state);
    // A sample may have no rows, if it has another value for a CHOOSE than the evaluator does.
    for (size_t k = 0; rows && k < rows->count; k++)
      add_row(census, rows->values[k]);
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

// Clauses can say what a law with a single measure does. And one that counts lets finite worlds
// reason by pigeonholes, which no proof can follow; so the spec must care what the count is.
static bool is_worth_guessing(const Census *census, const int64_t *factors) {
  size_t counters = 0, counts = 0;
  bool is_tested = false;
  for (size_t i = 0; i < census->quantities.count; i++) {
    const Quantity *quantity = &census->quantities.items[i];
    counters += factors[i] && quantity->kind == QUANTITY_COUNTER;
    counts += factors[i] && (quantity->kind == QUANTITY_SIZE || quantity->kind == QUANTITY_TALLY);
    is_tested |= factors[i] && quantity->is_tested;
  }
  return counts ? is_tested : counters > 1;
}

static bool is_balanced(const Census *census, const Echelon *echelon, size_t column,
                        int64_t *factors) {
  return census->quantities.items[column].kind == QUANTITY_COUNTER &&
         echelon_dependence(echelon, column, factors) && is_worth_guessing(census, factors);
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

// `always` is the echelon of all rows; a guarded law is listed only where that has none.
static void add_laws(const Census *census, const Echelon *always, const Echelon *echelon,
                     const Expr *guard, ExprList *laws) {
  const Language *language = census->search->language;
  int64_t factors[MAX_COLUMNS];
  for (size_t i = 0; i < census->quantities.count && laws->count < LAW_LIMIT; i++) {
    if ((guard && !always->is_independent[i]) || !is_balanced(census, echelon, i, factors))
      continue;
    const Expr *law = quantities_equation(language, &census->quantities, factors);
    law = guard ? expr_binary(language->arena, EXPR_IMPLIES, guard, law) : law;
    if (census->owner == NO_KIND)
      vec_push(census->work.arena, laws, law);
    else if (expr_mentions_binder(law, slot_binder(language, slot_of(census->owner, 0))))
      vec_push(census->work.arena, laws, over_owners(census, EXPR_FORALL, law));
  }
}

// Those that the samples of the open worlds suggest.
static ExprList laws_so_far(Census *census) {
  ExprList laws = {0};
  while (census->worlds_read < census->search->worlds.count)
    read_world(census, census->search->worlds.items[census->worlds_read++]);
  if (!census->rows.count)
    return laws;
  put_initial_zeros_first(census);
  const Echelon *always = echelon_where(census, 0, true);
  add_laws(census, always, always, NULL, &laws);
  for (int value = 1; value >= 0; value--)
    for (size_t i = 0; i < census->quantities.count; i++) {
      const Quantity *flag = &census->quantities.items[i];
      if (flag->kind == QUANTITY_FLAG)
        add_laws(census, always, echelon_where(census, i, value),
                 value ? flag->condition
                       : negated(census->search->language->arena, flag->condition),
                 &laws);
    }
  return laws;
}

// Parameters that have been alike in all worlds so far could be taken for each other.
static bool needs_another_world(const Census *census) {
  const Echelon *echelon = echelon_where(census, 0, true);
  for (size_t i = 0; i < census->quantities.count; i++)
    if (census->quantities.items[i].kind == QUANTITY_PARAMETER && !echelon->is_independent[i])
      return census->search->worlds.count < WORLD_LIMIT;
  return false;
}

static void guess_for(Search *search, size_t owner) {
  QuantityList quantities = quantities_of(search->language, owner);
  if (!quantities.count)
    return;
  Census census = {search, work_fork(search->work), owner, .quantities = quantities};
  ExprList laws = laws_so_far(&census);
  while (laws.count && needs_another_world(&census) && world_open_next(search))
    laws = laws_so_far(&census);
  for (size_t i = 0; i < laws.count; i++)
    conjecture_add_guess(search, laws.items[i]);
  arena_free(census.work.arena);
}

void balance_guess(Search *search) {
  if (!search->language)
    return;
  guess_for(search, NO_KIND);
  for (size_t kind = 0; kind < search->language->kinds.count; kind++)
    guess_for(search, kind);
}
