#include "search/laws/balance.h"

#include "kernel/model/inspect.h"
#include "search/laws/dependence.h"
#include "search/laws/quantity.h"

enum {
  MOST_SAMPLES = 250,
  MOST_LAWS = 16,
  NANOSECONDS_A_QUANTITY = 400,
};

typedef struct {
  Arena *arena, *scratch;
  const Relation *owner;
  const Binder *key; // NULL if the owner is the root
  QuantityList quantities;
  VEC(int64_t *) rows; // the quantities in some samples
  ExprList laws;
} Census;

// A row in which a quantity is undefined is left out.
static void read_sample(Census *census, Sample *sample, const Program *program) {
  const Rows *owners = sample_rows(sample, census->owner);
  size_t width = census->quantities.count;
  for (size_t i = 0; i < owners->count; i++) {
    Value tuple = interpreter_run(sample->site->interpreter, program, sample->state,
                                  rows_at(owners, census->owner, i));
    *sample->site->work += NANOSECONDS_A_QUANTITY * width;
    int64_t *row = NEW_ARRAY(census->scratch, int64_t, width);
    size_t at = 0;
    for (; value_is_present(tuple) && at < width &&
           value_kind(value_object(tuple)->items[at]) == KIND_INTEGER;
         at++)
      row[at] = value_number(value_object(tuple)->items[at]);
    if (at == width)
      vec_push(census->scratch, &census->rows, row);
  }
}

static void read_samples(Census *census, const SampleList *samples) {
  ExprList items = {0};
  for (size_t i = 0; i < census->quantities.count; i++)
    vec_push(census->arena, &items, census->quantities.items[i].expr);
  const Expr *row = expr_new(census->arena, EXPR_TUPLE, items.items, items.count);
  BinderList params = {&census->key, census->key != NULL, 1};
  Table programs = {.arena = census->scratch};
  for (size_t i = 0; i < samples->count; i += samples->count / MOST_SAMPLES + 1) {
    Site *site = samples->items[i]->site;
    if (!table_get_pointer(&programs, site))
      table_set_pointer(&programs, site,
                        interpreter_compile(site->interpreter, NULL, row, &params));
    read_sample(census, samples->items[i], table_get_pointer(&programs, site));
  }
}

// Of the rows in which the flag has this value; with column 0 and value 1, of all.
static const Echelon *echelon_where(const Census *census, size_t flag, bool value) {
  Echelon *echelon = NEW(census->scratch, Echelon);
  echelon->width = census->quantities.count;
  for (size_t i = 0; i < census->rows.count; i++)
    if (census->rows.items[i][flag] == value)
      echelon_add(echelon, census->rows.items[i]);
  return echelon;
}

// A cube can say that a single measure is constant, or that two counters are equal.
static bool is_beyond_cubes(const Census *census, const int64_t *factors) {
  size_t measures = 0;
  int64_t weight = 0;
  for (size_t i = 0; i < census->quantities.count; i++) {
    QuantityKind kind = census->quantities.items[i].kind;
    measures += factors[i] && kind > QUANTITY_PARAMETER && kind != QUANTITY_FLAG;
    weight += llabs(factors[i]) * (kind == QUANTITY_COUNTER ? 1 : 2);
  }
  return measures > 1 && weight > 2;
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
static void add_laws(Census *census, const Echelon *always, const Echelon *echelon,
                     const Expr *guard) {
  Arena *arena = census->arena;
  int64_t factors[MAX_COLUMNS];
  for (size_t i = 0; i < census->quantities.count && census->laws.count < MOST_LAWS; i++) {
    if (census->quantities.items[i].kind != QUANTITY_COUNTER ||
        (guard && !always->is_independent[i]) || !echelon_dependence(echelon, i, factors) ||
        !is_beyond_cubes(census, factors))
      continue;
    const Expr *law = quantities_equation(arena, &census->quantities, factors);
    law = guard ? expr_binary(arena, EXPR_IMPLIES, guard, law) : law;
    if (!census->key)
      vec_push(arena, &census->laws, law);
    else if (expr_mentions_binder(law, census->key))
      vec_push(arena, &census->laws,
               expr_binding(arena, EXPR_FORALL, census->key, census->owner->domain, law));
  }
}

static void find_laws(Census *census) {
  put_initial_zeros_first(census);
  const Echelon *always = echelon_where(census, 0, true);
  add_laws(census, always, always, NULL);
  for (int value = 1; value >= 0; value--)
    for (size_t i = 0; i < census->quantities.count; i++) {
      const Quantity *flag = &census->quantities.items[i];
      if (flag->kind == QUANTITY_FLAG)
        add_laws(census, always, echelon_where(census, i, value),
                 value ? flag->condition : expr_negation(census->arena, flag->condition));
    }
}

ExprList balance_laws(Arena *arena, Schema *schema, const SampleList *samples, Budget *budget) {
  ExprList laws = {0};
  for (size_t i = 0; i < schema->relations.count && !budget_spent(budget); i++) {
    const Relation *owner = schema->relations.items[i];
    if (i && !relation_is_countable(owner))
      continue;
    Census census = {arena, arena_new(), owner,
                     .key = i ? binder_new(arena, owner->keys.items[0]->name) : NULL};
    census.quantities = quantities_of(arena, schema, owner, census.key);
    if (census.quantities.count)
      read_samples(&census, samples);
    if (census.rows.count)
      find_laws(&census);
    vec_append(arena, &laws, &census.laws);
    arena_free(census.scratch);
  }
  return laws;
}
