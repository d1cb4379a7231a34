// Conservation laws: linear equations between the quantities.
#include "search/laws/laws.h"

#include "search/laws/dependence.h"

enum {
  MOST_BALANCES = 16
};

// Of the rows in which the flag has this value; with column 0 and value 1, of all.
static const Echelon *echelon_where(const Census *census, size_t flag, bool value) {
  Echelon *echelon = NEW(census->scratch, Echelon);
  echelon->width = census->quantities.count;
  for (size_t i = 0; i < census->rows.count; i++)
    if (census->rows.items[i].values[flag] == value)
      echelon_add(echelon, census->rows.items[i].values);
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

// As they will be written: tallies of one read and with one factor make one term.
static size_t count_terms(const Census *census, const int64_t *factors) {
  size_t terms = 0;
  for (size_t i = 1; i < census->quantities.count; i++) {
    bool is_first = factors[i] != 0;
    for (size_t k = 0; k < i && is_first; k++)
      is_first = factors[k] != factors[i] ||
                 !quantities_are_alike(&census->quantities.items[i], &census->quantities.items[k]);
    terms += is_first ? (size_t)llabs(factors[i]) : 0;
  }
  return terms;
}

// Adds to a law the others, among the earlier quantities, that leave it fewer terms.
static void shorten(const Census *census, const Echelon *echelon, size_t column, int64_t *factors) {
  int64_t other[MAX_COLUMNS], sum[MAX_COLUMNS];
  for (size_t before = SIZE_MAX, terms = count_terms(census, factors); terms < before;) {
    before = terms;
    for (size_t i = 0; i < 2 * column; i++) {
      if (!echelon_dependence(echelon, i / 2, other))
        continue;
      for (size_t k = 0; k < echelon->width; k++)
        sum[k] = factors[k] + (i % 2 ? other[k] : -other[k]);
      if (count_terms(census, sum) < terms) {
        terms = count_terms(census, sum);
        memcpy(factors, sum, echelon->width * sizeof *sum);
      }
    }
  }
}

// `always` is the echelon of all rows; a guarded law is listed only where that has none.
static void add_laws(const Census *census, const Echelon *always, const Echelon *echelon,
                     const Expr *guard, ExprList *laws) {
  Arena *arena = census->arena;
  int64_t factors[MAX_COLUMNS];
  for (size_t i = 0; i < census->quantities.count && laws->count < MOST_BALANCES; i++) {
    if (census->quantities.items[i].kind != QUANTITY_COUNTER ||
        (guard && !always->is_independent[i]) || !echelon_dependence(echelon, i, factors))
      continue;
    shorten(census, echelon, i, factors);
    if (!is_beyond_cubes(census, factors))
      continue;
    const Expr *law = quantities_compared(arena, &census->quantities, EXPR_EQ, factors);
    census_add_law(census, guard ? expr_binary(arena, EXPR_IMPLIES, guard, law) : law, laws);
  }
}

void laws_add_balances(const Census *census, ExprList *laws) {
  const Echelon *always = echelon_where(census, 0, true);
  ExprList own = {0};
  add_laws(census, always, always, NULL, &own);
  for (int value = 1; value >= 0; value--)
    for (size_t i = 0; i < census->quantities.count; i++) {
      const Quantity *flag = &census->quantities.items[i];
      if (flag->kind == QUANTITY_FLAG)
        add_laws(census, always, echelon_where(census, i, value),
                 value ? flag->condition : expr_negation(census->arena, flag->condition), &own);
    }
  vec_append(census->arena, laws, &own);
}
