// The rounds. Instances that bring no new term come first, all at once. Of the others only the
// cheapest few are added, since each new term breeds further instances.
#include "search/mbqi/instantiate.h"

#include "search/mbqi/breach.h"
#include "search/mbqi/candidates.h"
#include "search/mbqi/products.h"
#include "search/mbqi/sums.h"

enum {
  WORK_A_UNIT = 10, // steps in the partial model that take as long as a unit of Z3's work
  WORK_A_FACT = 1000,
  WORK_A_ROUND = 3000,
  MOST_KNOWN = 150, // instances without a new term, in one round
  MOST_NESTED = 4,  // instances of a quantifier that has just come about
  FIRST_BATCH = 16, // facts in the first round that brings new terms; each later one has one more
  MOST_IDLE = 8,    // rounds in a row without new terms
  GROWTHS_A_SLACK = 8, // after so many rounds with new terms, a batch spans one more price
  GROWTHS_A_STRAY = 40,
  AXIOM_TOLL = 2, // such a fact has instances for every term, and says nothing of the state
};

// The time to a proof has a long tail, so each seed has its own tolls.
static const Tolls TOLLS[] = {
    {.premise = 1,
     .skolem = 2,
     .term = 2,
     .stranger = 1,
     .stray = 3,
     .bound = 2,
     .addend = 1,
     .breadth = 1},
    {.premise = 1,
     .skolem = 2,
     .term = 3,
     .stranger = 1,
     .stray = 3,
     .bound = 2,
     .addend = 2,
     .breadth = 3},
    {.premise = 2,
     .skolem = 4,
     .term = 4,
     .stranger = 2,
     .stray = 2,
     .bound = 1,
     .addend = 2,
     .breadth = 0},
    // Keeps to the goal's own terms, for lemmas that take several Skolem constants each.
    {.skolem = 1, .term = 3, .stranger = 1, .stray = 3, .bound = 2, .addend = 2, .breadth = 16},
};

// An instance that the model breaks.
typedef struct {
  ModelTerm *claim;
  Candidate candidate;
  Price price;
  size_t number;
} Breach;
typedef VEC(Breach) BreachList;

typedef struct {
  PartialModel *model;
  Products products;
  bool may_hand_over; // products to Z3, whose newer arithmetic takes too long over each round
  BreachList breaches;
  size_t added;   // in this round
  size_t growths; // rounds that have brought new terms
  uint32_t least; // the price of the cheapest breach in the last of those
  size_t climb;   // how long that has been rising; it falls when another case of the proof begins
  size_t idle;    // rounds since the last of those
} Refiner;

static ModelTerm *node_of_fact(Refiner *refiner, Term fact, Price price, uint32_t age) {
  ModelTerms *all = &refiner->model->all;
  refiner->added++;
  refiner->model->work += WORK_A_FACT;
  all->price = price;
  all->age = age;
  return model_term(all, fact);
}

static void skolemise(Refiner *refiner, ModelTerm *node, bool wanted, Price price);

// The query's own Skolem constants are as old as its other terms.
static void add_witness(Refiner *refiner, ModelTerm *quantifier, Price price) {
  PartialModel *model = refiner->model;
  bool is_late = quantifier->origin >= FROM_INSTANCE;
  if (is_late)
    price = (Price){price_total(price) + model->tolls.skolem, 0};
  Term constant, body = instances_add_witness(model->instances, quantifier->term, &constant);
  model->all.origin = quantifier->origin;
  quantifier->skolemised = node_of_fact(refiner, body, price, price.age);
  model_term(&model->all, constant)->skolem_of = quantifier;
  // A block of existentials pays once.
  price.age -= is_late ? model->tolls.skolem : 0;
  skolemise(refiner, quantifier->skolemised, quantifier->form->kind == TERM_EXISTS, price);
}

// A Skolem constant needs no model, so those that the formula plainly calls for come at once.
static void skolemise(Refiner *refiner, ModelTerm *node, bool wanted, Price price) {
  TermKind kind = node->form->kind;
  if (!node->has_quantifier)
    return;
  if (kind == TERM_NOT)
    skolemise(refiner, node->args[0], !wanted, price);
  for (uint32_t i = 0; kind == (wanted ? TERM_AND : TERM_OR) && i < node->form->count; i++)
    skolemise(refiner, node->args[i], wanted, price);
  if (kind == (wanted ? TERM_EXISTS : TERM_FORALL) && !node->skolemised)
    add_witness(refiner, node, price);
}

static bool has_instance(PartialModel *model, const ModelTerm *claim, int64_t value) {
  for (size_t i = 0; i < claim->instances.count; i++) {
    const Addition *instance = &claim->instances.items[i];
    if (instance->awake_round == model->round &&
        partial_model_solver_value(model, instance->value) == value)
      return true;
  }
  return false;
}

// `price` is that of the claim.
static void find_breaches(PartialModel *model, ModelTerm *claim, Price price, BreachList *found) {
  size_t first = model->candidates.count;
  candidates_push(model, claim);
  for (size_t i = first; i < model->candidates.count; i++) {
    Candidate candidate = model->candidates.items[i];
    if (price_total(price_both(price, candidate.price)) > model->ceiling ||
        has_instance(model, claim, candidate.value))
      continue;
    Price whole = price_both(price, breach_price_at(model, claim, &candidate));
    if (price_is_finite(whole))
      vec_push(model->arena, found, (Breach){claim, candidate, whole, found->count});
  }
  model->candidates.count = first;
}

static int by_price(const void *left, const void *right) {
  const Breach *one = left, *other = right;
  if (price_total(one->price) != price_total(other->price))
    return price_total(one->price) < price_total(other->price) ? -1 : 1;
  return one->number < other->number ? -1 : 1;
}

static void sort_by_price(BreachList *breaches) {
  if (breaches->count)
    qsort(breaches->items, breaches->count, sizeof *breaches->items, by_price);
}

static void follow(Refiner *refiner, ModelTerm *node, bool wanted, Price price, uint32_t most);

// The body, which is no news to the solver if the instance was made in another round.
static ModelTerm *instance_of(Refiner *refiner, const Breach *breach, Price price) {
  PartialModel *model = refiner->model;
  ModelTerm *claim = breach->claim;
  uint32_t age = price_total(price) + model->tolls.term;
  model->all.age = price_total(price);
  model->all.origin = claim->origin == FROM_LEMMA ? FROM_LEMMA : FROM_INSTANCE;
  ModelTerm *value = model_term(&model->all, candidate_term(model, claim, &breach->candidate));
  for (size_t i = 0; i < claim->instances.count; i++)
    if (claim->instances.items[i].value == value) {
      claim->instances.items[i].awake_round = model->round;
      claim->instances.items[i].source_count = 0;
      return claim->instances.items[i].body;
    }
  Term body = instances_add(model->instances, claim->term, value->term);
  ModelTerm *source = breach->candidate.source;
  Addition instance = {node_of_fact(refiner, body, price, age),
                       value,
                       arena_copy(model->arena, &source, sizeof source),
                       partial_model_has(model, source),
                       claim->form->kind == TERM_FORALL,
                       model->round};
  vec_push(model->arena, &claim->instances, instance);
  return instance.body;
}

static void instantiate(Refiner *refiner, const Breach *breach, Price price, uint32_t most) {
  price = price_both(price, breach->candidate.price);
  ModelTerm *body = instance_of(refiner, breach, price);
  follow(refiner, body, breach->claim->form->kind == TERM_FORALL, price, most);
}

static void follow_universal(Refiner *refiner, ModelTerm *claim, Price price, uint32_t most) {
  BreachList found = {0};
  find_breaches(refiner->model, claim, price, &found);
  sort_by_price(&found);
  for (size_t i = 0; i < found.count && i < MOST_NESTED; i++)
    if (!i || price_total(found.items[i].price) <= most)
      instantiate(refiner, &found.items[i], price, most);
}

static void follow_branch(Refiner *refiner, ModelTerm *condition, bool value, ModelTerm *branch,
                          bool wanted, Price price, uint32_t most) {
  if (!price_is_finite(breach_price(refiner->model, condition, !value)) ||
      !price_is_finite(breach_price(refiner->model, branch, wanted)))
    return;
  follow(refiner, condition, !value, price, most);
  follow(refiner, branch, wanted, price, most);
}

// Goes on into the quantifiers of a new instance, which saves a round for each level.
static void follow(Refiner *refiner, ModelTerm *node, bool wanted, Price price, uint32_t most) {
  PartialModel *model = refiner->model;
  TermKind kind = node->form->kind;
  if (!node->has_quantifier || partial_model_has(model, node))
    return;
  Price own = breach_price(model, node, wanted);
  if (!price_is_finite(own))
    return;
  if (kind == TERM_NOT)
    follow(refiner, node->args[0], !wanted, price, most);
  for (uint32_t i = 0; (kind == TERM_AND || kind == TERM_OR) && i < node->form->count; i++)
    if (price_total(breach_price(model, node->args[i], wanted)) <= price_total(own))
      follow(refiner, node->args[i], wanted, price, most);
  if (kind == TERM_ITE || (kind == TERM_EQ && node->args[0]->form->sort == SORT_BOOL)) {
    follow_branch(refiner, node->args[0], true, node->args[1], wanted, price, most);
    follow_branch(refiner, node->args[0], false, node->args[kind == TERM_ITE ? 2 : 1],
                  wanted == (kind == TERM_ITE), price, most);
  }
  if (kind == (wanted ? TERM_FORALL : TERM_EXISTS))
    follow_universal(refiner, node, price, most);
  else if (term_is_quantifier(node->form))
    skolemise(refiner, node, wanted, price);
}

// How much dearer than the cheapest a breach in the next batch may be.
static uint32_t slack_of(const Refiner *refiner) {
  return 1 + (uint32_t)(refiner->climb / GROWTHS_A_SLACK);
}

static void find_all_breaches(Refiner *refiner, Means means) {
  PartialModel *model = refiner->model;
  breach_begin(model, means);
  model->wants_any = means == MEANS_KNOWN;
  refiner->breaches.count = 0;
  size_t seen = 0;
  for (size_t i = 0; i < model->universals.count; i++) {
    find_breaches(model, model->universals.items[i], model->universals.items[i]->price,
                  &refiner->breaches);
    for (; means == MEANS_NEW && seen < refiner->breaches.count; seen++) {
      uint32_t most = price_total(refiner->breaches.items[seen].price) + slack_of(refiner);
      model->ceiling = most < model->ceiling ? most : model->ceiling;
    }
  }
  sort_by_price(&refiner->breaches);
}

// Adds the cheapest breaches that cost at most `most`, until it has added `count` facts.
static void add_breaches(Refiner *refiner, uint32_t most, size_t count) {
  size_t end = refiner->added + count;
  for (size_t i = 0; i < refiner->breaches.count && refiner->added < end; i++) {
    const Breach *breach = &refiner->breaches.items[i];
    if (price_total(breach->price) > most && refiner->added)
      break;
    instantiate(refiner, breach, breach->claim->price, most);
  }
}

static void add_sum_lemma(Refiner *refiner, const SumBreach *breach) {
  PartialModel *model = refiner->model;
  Term lemma = instances_add_sums(model->instances, &breach->lemma);
  model->all.origin = FROM_LEMMA;
  ModelTerm *body = node_of_fact(refiner, lemma, breach->price, price_total(breach->price));
  vec_push(model->arena, &model->lemmas,
           (Addition){body, NULL, breach->sources.items, breach->sources.count, .is_true = true});
  for (size_t i = 0; body->form->kind == TERM_OR && i < body->form->count; i++)
    skolemise(refiner, body->args[i], true, breach->price);
}

static void grow(Refiner *refiner, Means means) {
  find_all_breaches(refiner, means);
  SumBreachList sums = {0};
  sums_find_breaches(refiner->model, &sums);
  uint32_t least = UINT32_MAX / 2;
  if (refiner->breaches.count)
    least = price_total(refiner->breaches.items[0].price);
  for (size_t i = 0; i < sums.count; i++)
    least = price_total(sums.items[i].price) < least ? price_total(sums.items[i].price) : least;
  refiner->climb = least < refiner->least ? refiner->climb / 2 : refiner->climb + 1;
  refiner->least = least;
  uint32_t most = least + slack_of(refiner);
  for (size_t i = 0; i < sums.count; i++)
    if (price_total(sums.items[i].price) <= most)
      add_sum_lemma(refiner, &sums.items[i]);
  add_breaches(refiner, most, FIRST_BATCH + refiner->climb);
}

static Refinement refine(void *state, uint64_t solver_work) {
  Refiner *refiner = state;
  PartialModel *model = refiner->model;
  model->work += WORK_A_ROUND + solver_work * WORK_A_UNIT;
  partial_model_read(model);
  refiner->added = products_refine(model, &refiner->products);
  for (size_t i = 0; i < model->existentials.count; i++) {
    ModelTerm *claim = model->existentials.items[i];
    skolemise(refiner, claim, claim->form->kind == TERM_EXISTS, claim->price);
  }
  find_all_breaches(refiner, MEANS_KNOWN);
  add_breaches(refiner, UINT32_MAX, MOST_KNOWN);
  if (!refiner->added || ++refiner->idle > MOST_IDLE) {
    refiner->idle = 0;
    grow(refiner, ++refiner->growths % GROWTHS_A_STRAY ? MEANS_NEW : MEANS_STRAYS);
  }
  if (!refiner->added)
    grow(refiner, MEANS_STRAYS);
  bool is_stuck = !refiner->added && products_hand_over(model, &refiner->products);
  refiner->added += is_stuck;
  if (partial_model_is_spent(model) || (is_stuck && !refiner->may_hand_over))
    return REFINEMENT_SPENT;
  return refiner->added ? REFINEMENT_ADDED : REFINEMENT_NONE;
}

static bool is_rigid(const TermStore *terms, Term formula) {
  bool *used = heap_zeroed(symbol_count(terms) + 1), is_rigid = true;
  term_mark_symbols(terms, formula, used);
  for (SymbolId symbol = 0; symbol < symbol_count(terms); symbol++)
    is_rigid &= !used[symbol] || symbol_get(terms, symbol)->role == SYMBOL_RIGID;
  free(used);
  return is_rigid;
}

static void add_roots(Refiner *refiner, const Term *formulas, size_t count, Origin origin,
                      uint32_t toll) {
  PartialModel *model = refiner->model;
  for (size_t i = 0; i < count; i++) {
    model->all.price = (Price){0, toll};
    model->all.age = 0;
    model->all.origin = origin;
    ModelTerm *root = model_term(&model->all, formulas[i]);
    vec_push(model->arena, &model->roots, root);
    if (origin != FROM_GOAL && term_is_quantifier(root->form) &&
        is_rigid(model->all.terms, root->term))
      root->price.toll += AXIOM_TOLL;
    skolemise(refiner, root, true, (Price){0, toll});
  }
}

static void *begin(Arena *arena, Instances *instances, const SmtQuery *query,
                   const SmtSetting *setting) {
  Refiner *refiner = NEW(arena, Refiner);
  PartialModel *model = refiner->model = partial_model_new(arena, instances);
  refiner->products.told.arena = arena;
  refiner->may_hand_over = setting->uses_old_arithmetic;
  model->work_limit = (uint64_t)setting->work_limit * WORK_A_UNIT;
  model->tolls = TOLLS[setting->seed % COUNT_OF(TOLLS)];
  Term denial = term_not(model->all.terms, query->goal);
  add_roots(refiner, &denial, 1, FROM_GOAL, 0);
  add_roots(refiner, query->facts.items, query->facts.count, FROM_GIVEN, 0);
  add_roots(refiner, query->premises.items, query->premises.count, FROM_GIVEN,
            model->tolls.premise);
  model->all.origin = FROM_INSTANCE;
  return refiner;
}

const InstancePicker MBQI_PICKER = {begin, refine};
