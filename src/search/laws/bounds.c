// Inequalities: those of two or three quantities (as in octagons: Miné, HOSC 2006), and those
// between a counter and how many nodes have one of some labels.
#include "search/laws/laws.h"

#include "search/laws/dependence.h"

enum {
  MOST_BOUNDS = 24,
  LEAST_TIGHT_ROWS = 4,
};

typedef struct {
  int64_t factors[MAX_COLUMNS];
  size_t count, columns[MAX_COLUMNS]; // those with a factor
} Sum;

typedef struct {
  int64_t least, most;
  bool is_firm; // `most` is reached often, and in several instances: it is not just the sampler's
} Extent;

typedef struct {
  const Census *census;
  ExprList *laws;
  size_t limit; // on their count
} Bounder;

static Sum with_term(Sum sum, int64_t factor, size_t column) {
  sum.factors[column] = factor;
  sum.columns[sum.count++] = column;
  return sum;
}

static Extent extent_of(const Census *census, const Sum *sum) {
  Extent extent = {INT64_MAX, INT64_MIN, false};
  const Site *first = NULL;
  size_t tight = 0;
  bool is_shared = false, has_one_site = true;
  for (size_t i = 0; i < census->rows.count; i++) {
    const CensusRow *row = &census->rows.items[i];
    int64_t value = 0;
    for (size_t k = 0; k < sum->count; k++)
      value += sum->factors[sum->columns[k]] * (int32_t)row->values[sum->columns[k]];
    if (value > extent.most) {
      extent.most = value;
      first = row->site;
      tight = 0;
      is_shared = false;
    }
    tight += value == extent.most;
    is_shared |= value == extent.most && row->site != first;
    has_one_site &= row->site == census->rows.items[0].site;
    extent.least = value < extent.least ? value : extent.least;
  }
  extent.is_firm = tight >= LEAST_TIGHT_ROWS && (is_shared || has_one_site);
  return extent;
}

static void add_bound(Bounder *bounder, Sum sum, int64_t most) {
  const Census *census = bounder->census;
  sum.factors[0] = -most;
  if (bounder->laws->count < bounder->limit)
    census_add_law(census,
                   quantities_compared(census->arena, &census->quantities, EXPR_LE, sum.factors),
                   bounder->laws);
}

// By the bound of one term, and that of the rest.
static bool is_implied(const Census *census, const Sum *sum, int64_t most) {
  for (size_t i = 0; i < sum->count; i++) {
    Sum one = with_term((Sum){0}, sum->factors[sum->columns[i]], sum->columns[i]), rest = *sum;
    rest.columns[i] = rest.columns[--rest.count];
    Extent ours = extent_of(census, &one), theirs = extent_of(census, &rest);
    if (ours.most + theirs.most <= most)
      return true;
  }
  return false;
}

static void try_sum(Bounder *bounder, Sum sum) {
  Extent extent = extent_of(bounder->census, &sum);
  if (extent.is_firm && extent.least < extent.most &&
      !is_implied(bounder->census, &sum, extent.most))
    add_bound(bounder, sum, extent.most);
}

static QuantityKind kind_at(const Bounder *bounder, size_t column) {
  return bounder->census->quantities.items[column].kind;
}

static bool is_measure(const Bounder *bounder, size_t column) {
  return kind_at(bounder, column) == QUANTITY_COUNTER || kind_at(bounder, column) == QUANTITY_SIZE;
}

static bool is_term(const Bounder *bounder, size_t column) {
  return is_measure(bounder, column) || kind_at(bounder, column) == QUANTITY_PARAMETER;
}

static void try_pairs(Bounder *bounder, size_t counter) {
  for (size_t other = 0; other < counter; other++) {
    if (!is_term(bounder, other))
      continue;
    try_sum(bounder, with_term(with_term((Sum){0}, 1, counter), -1, other));
    try_sum(bounder, with_term(with_term((Sum){0}, -1, counter), 1, other));
    if (is_measure(bounder, other))
      try_sum(bounder, with_term(with_term((Sum){0}, 1, counter), 1, other));
  }
}

static void try_triples(Bounder *bounder, size_t counter) {
  for (size_t other = 0; other < counter; other++)
    for (size_t third = 0; third < bounder->census->quantities.count; third++)
      for (int sign = 1; sign >= -1; sign -= 2)
        if (is_measure(bounder, other) && is_term(bounder, third) && third != other &&
            third != counter)
          try_sum(bounder, with_term(with_term(with_term((Sum){0}, sign, counter), sign, other),
                                     -sign, third));
}

// Each further counter that fits, such as those of the other kinds of message.
static void add_counters(Bounder *bounder, Sum sum, int64_t most) {
  const Census *census = bounder->census;
  size_t count = sum.count;
  for (size_t i = 0; i < census->quantities.count; i++) {
    if (kind_at(bounder, i) != QUANTITY_COUNTER || sum.factors[i])
      continue;
    Sum alone = with_term((Sum){0}, 1, i), more = with_term(sum, 1, i);
    Extent own = extent_of(census, &alone);
    if (own.least < own.most && extent_of(census, &more).most <= most + own.least) {
      sum = more;
      most += own.least;
    }
  }
  if (sum.count > count && extent_of(census, &sum).least < most)
    add_bound(bounder, sum, most);
}

// With as few of the tallies as keep the sum at most `most`, or if their factor is 1 as many.
static void fit_tallies(Bounder *bounder, Sum sum, int64_t most, const IndexList *tallies,
                        int64_t factor) {
  const Census *census = bounder->census;
  for (size_t i = 0; i < tallies->count; i++)
    sum = with_term(sum, factor < 0 ? factor : 0, tallies->items[i]);
  if (extent_of(census, &sum).most > most)
    return;
  size_t taken = 0;
  for (size_t i = 0; i < tallies->count; i++) {
    Sum alone = with_term((Sum){0}, 1, tallies->items[i]);
    int64_t *own = &sum.factors[tallies->items[i]];
    ++*own;
    *own -= extent_of(census, &sum).most > most || (factor > 0 && !extent_of(census, &alone).most);
    taken += *own != 0;
  }
  if (!taken || taken == tallies->count)
    return;
  if (extent_of(census, &sum).least < most)
    add_bound(bounder, sum, most);
  if (factor < 0)
    add_counters(bounder, sum, most);
}

// Empty unless it is the first of them.
static IndexList tallies_like(const Census *census, size_t first) {
  const Quantity *quantities = census->quantities.items;
  IndexList alike = {0};
  for (size_t i = 0; i < census->quantities.count; i++)
    if (quantities_are_alike(&quantities[first], &quantities[i]))
      vec_push(census->scratch, &alike, i);
  return alike.count && alike.items[0] == first ? alike : (IndexList){0};
}

// The sum falls from a firm start. How far it has is compared with each set of tallies, both ways.
static void try_tallies(Bounder *bounder, Sum falling) {
  const Census *census = bounder->census;
  Extent extent = extent_of(census, &falling);
  Sum rising = falling;
  for (size_t i = 0; i < falling.count; i++)
    rising.factors[falling.columns[i]] *= -1;
  for (size_t i = 0; extent.is_firm && extent.least < extent.most && i < census->quantities.count;
       i++) {
    IndexList tallies = tallies_like(census, i);
    if (tallies.count) {
      fit_tallies(bounder, rising, -extent.most, &tallies, -1);
      fit_tallies(bounder, falling, extent.most, &tallies, 1);
    }
  }
}

static void try_counting(Bounder *bounder, size_t counter) {
  try_tallies(bounder, with_term((Sum){0}, -1, counter));
  try_tallies(bounder, with_term((Sum){0}, 1, counter));
  for (size_t i = 0; i < counter; i++)
    if (kind_at(bounder, i) == QUANTITY_PARAMETER)
      try_tallies(bounder, with_term(with_term((Sum){0}, 1, counter), -1, i));
}

void laws_add_bounds(const Census *census, ExprList *laws) {
  static void (*const KINDS[])(Bounder *, size_t) = {try_pairs, try_counting, try_triples};
  for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
    Bounder bounder = {census, laws, laws->count + MOST_BOUNDS};
    for (size_t i = 0; i < census->quantities.count; i++)
      if (kind_at(&bounder, i) == QUANTITY_COUNTER)
        KINDS[kind](&bounder, i);
  }
}
