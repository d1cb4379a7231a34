#include "search/mbqi/sums.h"

#include <string.h>

#include "search/mbqi/breach.h"

enum {
  MOST_SUMS = 12,
  MOST_KEYS = 48,
  MOST_CUTS = 8,
  MOST_ADDENDS = 4,
  MOST_POINTS = 4,
  MOST_FREE_POINTS = 2, // that are tried in every way
  FREE_KEYS = 8,        // the oldest, from which those come
  MOST_BREACHES = 3,
  DEAREST_FLOOR = 64,
  LARGEST = 1 << 24, // larger values are not looked at, so nothing overflows
};

// The integers fall into segments: one starts at each cut, which is `term` plus `shift`.
typedef struct {
  ModelTerm *term;
  int64_t shift, value;
} Cut;

// A lemma in the making. The floor of a segment is the least that a key in it weighs.
typedef struct {
  size_t sums[MOST_ADDENDS], points[MOST_POINTS], sum_count, point_count;
  int64_t signs[MOST_ADDENDS], floors[MOST_CUTS + 1];
  Price price;
} Draft;

// The sums over one sort. A carrier is one segment, whose size is `whole`.
typedef struct {
  PartialModel *model;
  SortId sort;
  ModelTerm *sums[MOST_SUMS], *keys[MOST_KEYS], *whole;
  Cut cuts[MOST_CUTS];
  size_t sum_count, key_count, cut_count;
  int64_t weights[MOST_SUMS][MOST_KEYS];
  bool helps[MOST_SUMS][2]; // with a minus, and with a plus
  size_t segments[MOST_KEYS];
  int64_t sizes[MOST_CUTS + 1];       // of the segments; -1 if there is none
  int64_t combined[MOST_KEYS], total; // of the draft's sums
  Draft best[MOST_BREACHES];
  size_t best_count;
} Ledger;

static bool is_small(int64_t value) {
  return value > -LARGEST && value < LARGEST;
}

// Keeps the `most` oldest terms in that order, and one for each value of `identity`.
static void rank(PartialModel *model, ModelTerm **ranked, size_t *count, size_t most,
                 ModelTerm *node, bool is_by_argument) {
  int64_t identity = partial_model_solver_value(model, is_by_argument ? node->args[0] : node);
  size_t at = 0;
  while (at < *count && !(is_by_argument ? ranked[at]->function == node->function &&
                                               ranked[at]->args[0]->solver_value == identity
                                         : ranked[at]->solver_value == identity))
    at++;
  if (at == *count && *count < most)
    ranked[(*count)++] = node;
  else if (ranked[at -= at == *count]->price.age <= node->price.age)
    return;
  for (; at > 0 && ranked[at - 1]->price.age > node->price.age; at--)
    ranked[at] = ranked[at - 1];
  ranked[at] = node;
}

// The application that gives a sum's weights: a set's members, or a function's values.
static ModelTerm *reading_of(PartialModel *model, const Summation *sum) {
  ModelTerm *weight = model_term(&model->all, sum->weight);
  return weight->form->kind == TERM_ITE ? weight->args[0] : weight;
}

static void add_summation(Ledger *ledger, const Summation *sum) {
  PartialModel *model = ledger->model;
  TermStore *terms = model->all.terms;
  const Symbol *symbol = symbol_get(terms, sum->total);
  if (!symbol->arity) {
    ledger->whole = model_term(&model->all, term_apply(terms, sum->total, NULL));
    ledger->whole->price = (Price){0};
    return;
  }
  const ModelTerm *total = model_term(&model->all, term_apply(terms, sum->total, symbol->formals));
  const ModelTermList *rows = &model->functions[total->function].rows;
  for (size_t i = 0; i < rows->count; i++)
    if (is_small(rows->items[i]->solver_value))
      rank(model, ledger->sums, &ledger->sum_count, MOST_SUMS, rows->items[i], true);
  const ModelTerm *reading = reading_of(model, sum);
  const FunctionTable *table = &model->functions[reading->function];
  size_t position = reading->args[0]->term != sum->key;
  for (size_t i = 0; rows->count && table->arity && i < table->columns[position].count; i++)
    rank(model, ledger->keys, &ledger->key_count, MOST_KEYS, table->columns[position].items[i],
         false);
}

// A weight that does not matter yet counts as 0.
static int64_t weight_at(PartialModel *model, const ModelTerm *total, const ModelTerm *key) {
  const Summation *sum = summation_of(model->all.terms, total->form->symbol);
  const ModelTerm *reading = reading_of(model, sum);
  uint64_t entry = reading->function, found;
  for (size_t i = 0; i < reading->form->count; i++)
    entry =
        entry_key(entry, (reading->args[i]->term == sum->key ? key : total->args[0])->solver_value);
  if (!table_get(&model->entries, entry, &found))
    return 0;
  int64_t weight = ((const ModelTerm *)(uintptr_t)found)->solver_value;
  return is_small(weight) ? weight : 0;
}

static void add_cut(Ledger *ledger, const ModelTerm *bound) {
  const ModelTerms *all = &ledger->model->all;
  bool is_upper = bound->args[0]->is_variable;
  Cut cut = {bound->args[is_upper], is_upper, bound->args[is_upper]->solver_value};
  if (model_class_of(all, bound->args[!is_upper]->form->sort) !=
          model_class_of(all, ledger->sort) ||
      !is_small(cut.value))
    return;
  cut.value += cut.shift;
  size_t at = 0;
  while (at < ledger->cut_count && ledger->cuts[at].value < cut.value)
    at++;
  if (at < ledger->cut_count && ledger->cuts[at].value == cut.value) {
    // Terms that only happen to be equal take turns.
    if (hash_combine(ledger->model->round, cut.term->term) <
        hash_combine(ledger->model->round, ledger->cuts[at].term->term))
      ledger->cuts[at] = cut;
    return;
  }
  if (ledger->cut_count == MOST_CUTS)
    return;
  memmove(&ledger->cuts[at + 1], &ledger->cuts[at], (ledger->cut_count++ - at) * sizeof cut);
  ledger->cuts[at] = cut;
}

static void measure_segments(Ledger *ledger) {
  PartialModel *model = ledger->model;
  for (size_t i = 0; sorts_mix(model->all.terms, ledger->sort, SORT_INT) && i < model->bounds.count;
       i++)
    add_cut(ledger, model->bounds.items[i]);
  for (size_t i = 0; i <= ledger->cut_count; i++)
    ledger->sizes[i] =
        i && i < ledger->cut_count ? ledger->cuts[i].value - ledger->cuts[i - 1].value : -1;
  for (size_t k = 0; k < ledger->key_count; k++)
    while (ledger->segments[k] < ledger->cut_count &&
           ledger->cuts[ledger->segments[k]].value <= ledger->keys[k]->solver_value)
      ledger->segments[k]++;
}

static void keep(Ledger *ledger, const Draft *draft) {
  size_t at = ledger->best_count < MOST_BREACHES ? ledger->best_count++ : MOST_BREACHES - 1;
  for (; at > 0 && price_total(ledger->best[at - 1].price) > price_total(draft->price); at--)
    ledger->best[at] = ledger->best[at - 1];
  ledger->best[at] = *draft;
}

static bool is_affordable(const Ledger *ledger, Price price) {
  return ledger->best_count < MOST_BREACHES ||
         price_total(price) < price_total(ledger->best[MOST_BREACHES - 1].price);
}

static bool is_point(const Draft *draft, size_t key) {
  for (size_t i = 0; i < draft->point_count; i++)
    if (draft->points[i] == key)
      return true;
  return false;
}

static bool has_size(const Ledger *ledger, size_t segment) {
  return ledger->whole || ledger->sizes[segment] >= 0;
}

// False if a key of a segment without a size weighs less than 0.
static bool set_floors(const Ledger *ledger, Draft *draft, bool may_be_positive) {
  bool has_key[MOST_CUTS + 1] = {0};
  memset(draft->floors, 0, sizeof draft->floors);
  for (size_t k = 0; k < ledger->key_count; k++) {
    size_t segment = ledger->segments[k];
    int64_t weight = ledger->combined[k], *floor = &draft->floors[segment];
    if (is_point(draft, k))
      continue;
    if (weight < 0 && !has_size(ledger, segment))
      return false;
    if (weight < *floor || (!has_key[segment] && may_be_positive && has_size(ledger, segment)))
      *floor = weight;
    has_key[segment] = true;
  }
  return true;
}

// Any number could be tried for a floor, so the larger ones must wait.
static uint32_t toll_of_floor(int64_t floor) {
  int64_t size = floor > 0 ? floor + 1 : -floor;
  return (uint32_t)(size <= 2 ? size : size < DEAREST_FLOOR ? 2 * size : 2 * DEAREST_FLOOR);
}

// The draft with its floors, if the model breaks that; else it is PRICELESS.
static Draft completed(Ledger *ledger, Draft draft, bool may_be_positive) {
  const Tolls *tolls = &ledger->model->tolls;
  ledger->model->work += 1 + ledger->key_count / 4;
  bool has_floors = set_floors(ledger, &draft, may_be_positive);
  int64_t surplus = ledger->total;
  for (size_t i = 0; i < draft.point_count; i++)
    surplus -= ledger->combined[draft.points[i]] - draft.floors[ledger->segments[draft.points[i]]];
  for (size_t i = 0; i <= ledger->cut_count; i++) {
    surplus -= draft.floors[i] * (ledger->whole ? ledger->whole->solver_value : ledger->sizes[i]);
    if (draft.floors[i] && (!i || draft.floors[i] != draft.floors[i - 1]))
      draft.price.toll += tolls->addend * toll_of_floor(draft.floors[i]);
  }
  draft.price = has_floors && surplus < 0 ? draft.price : PRICELESS;
  return draft;
}

static Draft with_point(const Ledger *ledger, Draft draft, size_t key) {
  draft.points[draft.point_count++] = key;
  uint32_t age = ledger->keys[key]->price.age;
  draft.price = price_both(draft.price, (Price){age, ledger->model->tolls.addend + age / 2});
  return draft;
}

static void consider(Ledger *ledger, const Draft *draft, Draft *best) {
  for (int may_be_positive = 0; may_be_positive < 2; may_be_positive++) {
    Draft whole = completed(ledger, *draft, may_be_positive);
    if (price_total(whole.price) < price_total(best->price))
      *best = whole;
  }
}

static void try_points(Ledger *ledger, Draft draft, size_t first, size_t most, Draft *best) {
  if (price_total(draft.price) >= price_total(best->price) || !is_affordable(ledger, draft.price))
    return;
  consider(ledger, &draft, best);
  for (size_t k = first; draft.point_count < most && k < ledger->key_count && k < FREE_KEYS; k++)
    if (!is_point(&draft, k))
      try_points(ledger, with_point(ledger, draft, k), k + 1, most, best);
}

// With each key that weighs less than 0 for a point, and as many others as it takes.
static void try_exceptions(Ledger *ledger, Draft draft, Draft *best) {
  for (size_t k = 0; k < ledger->key_count; k++) {
    if (ledger->combined[k] < 0 && draft.point_count == MOST_POINTS)
      return;
    draft = ledger->combined[k] < 0 ? with_point(ledger, draft, k) : draft;
  }
  consider(ledger, &draft, best);
  for (size_t k = 0; k < ledger->key_count && draft.point_count < MOST_POINTS; k++)
    if (ledger->combined[k] > 0) {
      draft = with_point(ledger, draft, k);
      consider(ledger, &draft, best);
    }
}

static void add_to_combination(Ledger *ledger, size_t sum, int64_t sign) {
  ledger->total += sign * ledger->sums[sum]->solver_value;
  for (size_t k = 0; k < ledger->key_count; k++)
    ledger->combined[k] += sign * ledger->weights[sum][k];
}

// A total that is too large does no harm where only upper bounds speak of it.
static bool may_help(const Ledger *ledger, const ModelTerm *sum, int64_t sign) {
  const ModelTermList *rows = &ledger->model->functions[sum->function].rows;
  unsigned bounded = ledger->model->means == MEANS_STRAYS ? BOUNDED_BOTH_WAYS : 0;
  for (size_t i = 0; i < rows->count; i++)
    if (rows->items[i]->args[0]->solver_value == sum->args[0]->solver_value)
      bounded |= rows->items[i]->bounded;
  return bounded & (sign > 0 ? BOUNDED_ABOVE : BOUNDED_BELOW);
}

// A sum before and after a step are the likeliest pair.
static Price price_of_sum(const Ledger *ledger, const Draft *draft, const ModelTerm *sum) {
  const ModelTerm *own = sum->args[0];
  for (size_t i = 0; own->skolem_of && i < draft->sum_count; i++) {
    const ModelTerm *other = ledger->sums[draft->sums[i]]->args[0];
    if (other->skolem_of && other->skolem_of->args[0] == own->skolem_of->args[0])
      return (Price){own->price.age, 0};
  }
  return (Price){own->price.age, ledger->model->tolls.addend};
}

// Tries each way to add `missing` more sums to the draft.
static void try_sums(Ledger *ledger, Draft draft, size_t first, size_t missing) {
  if (!is_affordable(ledger, draft.price) || partial_model_is_spent(ledger->model))
    return;
  if (!missing) {
    Draft best = {.price = PRICELESS};
    try_exceptions(ledger, draft, &best);
    try_points(ledger, draft, 0, draft.sum_count < 3 ? MOST_FREE_POINTS : 0, &best);
    if (price_is_finite(best.price) && is_affordable(ledger, best.price))
      keep(ledger, &best);
    return;
  }
  for (size_t i = first; i < ledger->sum_count; i++)
    for (int64_t sign = -1; sign <= 1; sign += 2) {
      if (!ledger->helps[i][sign > 0])
        continue;
      Draft longer = draft;
      longer.sums[longer.sum_count] = i;
      longer.signs[longer.sum_count++] = sign;
      longer.price = price_both(draft.price, price_of_sum(ledger, &draft, ledger->sums[i]));
      add_to_combination(ledger, i, sign);
      try_sums(ledger, longer, i + 1, missing - 1);
      add_to_combination(ledger, i, -sign);
    }
}

// The size of a carrier against its members alone.
static void try_whole(Ledger *ledger) {
  Draft draft = {.price = {0, ledger->model->tolls.addend}};
  int64_t size = ledger->whole->solver_value, count = (int64_t)ledger->key_count;
  if (size == count || size > MOST_POINTS + (size < count ? -1 : 0) ||
      (size > count && count > MOST_POINTS))
    return;
  while ((int64_t)draft.point_count < (size < count ? size + 1 : count))
    draft = with_point(ledger, draft, draft.point_count);
  draft.floors[0] = size < count ? -1 : 1;
  if (is_affordable(ledger, draft.price))
    keep(ledger, &draft);
}

static Term term_of_cut(TermStore *terms, const Cut *cut, int64_t shift) {
  return term_arithmetic(terms, TERM_ADD, cut->term->term,
                         term_literal(terms, SORT_INT, cut->shift + shift));
}

static void add_floors(const Ledger *ledger, const Draft *draft, SumLemma *lemma) {
  Arena *arena = ledger->model->arena;
  TermStore *terms = ledger->model->all.terms;
  if (ledger->whole && draft->floors[0])
    vec_push(arena, &lemma->addends, (Addend){-draft->floors[0], .total = ledger->whole->term});
  for (size_t first = 1, end; first < ledger->cut_count; first = end) {
    for (end = first; end < ledger->cut_count && draft->floors[end] == draft->floors[first];)
      end++;
    if (draft->floors[first])
      vec_push(arena, &lemma->addends,
               (Addend){-draft->floors[first], NO_TERM,
                        term_of_cut(terms, &ledger->cuts[first - 1], 0),
                        term_of_cut(terms, &ledger->cuts[end - 1], -1)});
  }
}

static SumBreach breach_of(const Ledger *ledger, const Draft *draft) {
  Arena *arena = ledger->model->arena;
  SumBreach breach = {.lemma.keys = ledger->sort, .price = draft->price};
  for (size_t i = 0; i < draft->sum_count; i++) {
    ModelTerm *sum = ledger->sums[draft->sums[i]];
    vec_push(arena, &breach.lemma.addends, (Addend){draft->signs[i], .total = sum->term});
    vec_push(arena, &breach.sources, sum);
  }
  for (size_t i = 0; i < draft->point_count; i++) {
    vec_push(arena, &breach.lemma.points, ledger->keys[draft->points[i]]->term);
    vec_push(arena, &breach.sources, ledger->keys[draft->points[i]]);
  }
  add_floors(ledger, draft, &breach.lemma);
  return breach;
}

static void add_members(Ledger *ledger) {
  PartialModel *model = ledger->model;
  const ModelTermList *members = &model->classes[ledger->sort].terms;
  for (size_t i = 0; i < members->count; i++)
    rank(model, ledger->keys, &ledger->key_count, MOST_KEYS, members->items[i], false);
}

static void find_breaches(Ledger *ledger, SumBreachList *breaches) {
  PartialModel *model = ledger->model;
  if (!ledger->sum_count && !(ledger->whole && partial_model_has(model, ledger->whole)))
    return;
  if (ledger->whole && !is_small(partial_model_solver_value(model, ledger->whole)))
    ledger->whole = NULL;
  if (ledger->whole)
    add_members(ledger);
  for (size_t i = 0; i < ledger->sum_count; i++) {
    for (size_t k = 0; k < ledger->key_count; k++)
      ledger->weights[i][k] = weight_at(model, ledger->sums[i], ledger->keys[k]);
    ledger->helps[i][false] = may_help(ledger, ledger->sums[i], -1);
    ledger->helps[i][true] = may_help(ledger, ledger->sums[i], 1);
  }
  measure_segments(ledger);
  for (size_t count = 1; count <= MOST_ADDENDS; count++)
    try_sums(ledger, (Draft){0}, 0, count);
  if (ledger->whole && partial_model_has(model, ledger->whole))
    try_whole(ledger);
  for (size_t i = 0; i < ledger->best_count; i++)
    vec_push(model->arena, breaches, breach_of(ledger, &ledger->best[i]));
}

void sums_find_breaches(PartialModel *model, SumBreachList *breaches) {
  TermStore *terms = model->all.terms;
  size_t count;
  const Summation *sums = summation_all(terms, &count);
  for (size_t i = 0; i < count; i++) {
    Ledger ledger = {.model = model, .sort = term_node(terms, sums[i].key)->sort};
    bool is_first = true;
    for (size_t j = 0; j < count && is_first; j++) {
      if (!sorts_mix(terms, term_node(terms, sums[j].key)->sort, ledger.sort))
        continue;
      is_first = j >= i;
      add_summation(&ledger, &sums[j]);
    }
    if (is_first)
      find_breaches(&ledger, breaches);
  }
}
