// A step changes a sum at a few keys, and a solver is slow to find them. So a sum in a goal is
// rewritten as one that the facts speak of, plus the changes. Then each plain sum gets one name.
#include "kernel/encode/lower.h"

#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"

enum {
  MOST_POINTS = 4, // at which two sums may differ
  MOST_SPLIT = 6   // sums, of which any two may make up a third
};

// `formula` is about the total of `function`, whose weight at each `key` is `weight`.
typedef struct {
  const Box *box;
  Term function, key, weight, formula;
} SumUse;

typedef struct {
  Lowering *lowering;
  TermStore *terms;
  Table known;       // the keys of the weights that the facts add up
  Table done;        // by Term
  Table names;       // variables for the functions of plain sums, by the keys of their weights
  VEC(SumUse) named; // those, each with its definition for `formula`
} Aligner;

static TermKind junction_of(const TermNode *quantifier) {
  return quantifier->kind == TERM_FORALL ? TERM_OR : TERM_AND;
}

static bool read_definition(const Aligner *aligner, Term definition, SumUse *use) {
  const TermNode *all = term_node(aligner->terms, definition);
  const TermNode *equation =
      all->kind == TERM_FORALL ? term_node(aligner->terms, all->args[1]) : all;
  if (all->kind != TERM_FORALL || equation->kind != TERM_EQ)
    return false;
  use->key = all->args[0];
  if (!sorts_mix(aligner->terms, lowering_sort_of(aligner->lowering, use->key),
                 symbol_get(aligner->terms, use->box->weight)->argument_sorts[1]))
    return false;
  Term own = totals_weight(aligner->lowering, use->box, use->function, &use->key);
  use->weight = equation->args[equation->args[0] == own];
  return (equation->args[0] == own || equation->args[1] == own) &&
         !term_mentions_var(aligner->terms, use->weight, use->function);
}

static bool read_sum(const Aligner *aligner, const TermNode *node, SumUse *use) {
  if (!term_is_quantifier(node))
    return false;
  *use = (SumUse){
      aligner->lowering->signature.sorts.items[lowering_sort_of(aligner->lowering, node->args[0])]
          ->box,
      .function = node->args[0]};
  if (!use->box || use->box->total == NO_SYMBOL ||
      symbol_get(aligner->terms, use->box->weight)->arity != 2)
    return false;
  TermList parts = {0};
  term_split(aligner->terms, junction_of(node), node->args[1], &parts);
  for (size_t i = 0; !use->formula && i < parts.count; i++)
    if (read_definition(aligner,
                        node->kind == TERM_FORALL ? term_not(aligner->terms, parts.items[i])
                                                  : parts.items[i],
                        use)) {
      parts.items[i] = vec_last(&parts);
      use->formula = term_junction(aligner->terms, junction_of(node), parts.items, parts.count - 1);
    }
  vec_free(&parts);
  return use->formula != NO_TERM;
}

static uint64_t key_of(const Aligner *aligner, const SumUse *use) {
  Term key = use->key;
  return (uint64_t)use->box->sort << 32 |
         skolem_key(aligner->lowering, &(TermList){&key, 1, 1}, use->weight);
}

static void note_sums(Aligner *aligner, Term term) {
  const TermNode *node = term_node(aligner->terms, term);
  uint64_t unused;
  if (node->sort != SORT_BOOL || table_get(&aligner->done, term, &unused))
    return;
  table_set(&aligner->done, term, 0);
  SumUse use;
  if (read_sum(aligner, node, &use))
    table_set(&aligner->known, key_of(aligner, &use), 0);
  for (uint32_t i = 0; i < node->count; i++)
    note_sums(aligner, node->args[i]);
}

// A replacement of one subterm, which mentions `var`.
typedef struct {
  TermStore *terms;
  Term var, from, to;
  Table done;
} Swap;

static Term swapped_within(Swap *swap, Term term) {
  uint64_t result = term == swap->from ? swap->to : term;
  if (term == swap->from || !term_mentions_var(swap->terms, term, swap->var) ||
      table_get(&swap->done, term, &result))
    return (Term)result;
  const TermNode *node = term_node(swap->terms, term);
  if (term_is_quantifier(node) && (term_mentions_var(swap->terms, swap->from, node->args[0]) ||
                                   term_mentions_var(swap->terms, swap->to, node->args[0])))
    return term;
  Term *args = heap_zeroed((node->count + 1) * sizeof *args);
  for (uint32_t i = 0; i < node->count; i++)
    args[i] = swapped_within(swap, node->args[i]);
  result = term_rebuild(swap->terms, term, args);
  free(args);
  table_set(&swap->done, term, result);
  return (Term)result;
}

static Term swapped(TermStore *terms, Term term, Term var, Term from, Term to) {
  Swap swap = {terms, var, from, to, {0}};
  term = swapped_within(&swap, term);
  table_free(&swap.done);
  return term;
}

// Appends the comparisons of the key with a term that lacks it, outside any quantifier.
static void list_tests(const Aligner *aligner, Term term, Term key, Table *seen, TermList *tests) {
  const TermNode *node = term_node(aligner->terms, term);
  uint64_t unused;
  if (!term_mentions_var(aligner->terms, term, key) || term_is_quantifier(node) ||
      table_get(seen, term, &unused))
    return;
  table_set(seen, term, 0);
  for (size_t side = 0; (node->kind == TERM_EQ || node->kind == TERM_LE) && side < 2; side++)
    if (node->args[side] == key && !term_mentions_var(aligner->terms, node->args[!side], key))
      vec_push(aligner->lowering->arena, tests, term);
  for (uint32_t i = 0; i < node->count; i++)
    list_tests(aligner, node->args[i], key, seen, tests);
}

// A weight with the tests of its key taken out of the branch that they guard.
static Term under_own_guard(TermStore *terms, Term weight, Term key) {
  const TermNode *node = term_node(terms, weight);
  if (node->kind != TERM_ITE)
    return weight;
  TermList tests = {0};
  Term then = node->args[1];
  term_split(terms, TERM_AND, node->args[0], &tests);
  for (size_t i = 0; i < tests.count; i++)
    then = swapped(terms, then, key, tests.items[i], TERM_TRUE);
  vec_free(&tests);
  return term_ite(terms, node->args[0], then, node->args[2]);
}

// The sum with another test, which agrees with `test` except at `point`. `excess` makes up for it.
static SumUse with_test(const Aligner *aligner, SumUse use, Term test, Term other, Term point,
                        Term *excess) {
  TermStore *terms = aligner->terms;
  Term before = term_substitute(terms, use.weight, &use.key, &point, 1);
  use.weight = under_own_guard(terms, swapped(terms, use.weight, use.key, test, other), use.key);
  Term change = term_arithmetic(terms, TERM_SUB, before,
                                term_substitute(terms, use.weight, &use.key, &point, 1));
  *excess = term_arithmetic(terms, TERM_ADD, *excess, change);
  return use;
}

static bool is_known(const Aligner *aligner, const SumUse *use) {
  uint64_t unused;
  return table_get(&aligner->known, key_of(aligner, use), &unused) &&
         !aligner->lowering->status.failure;
}

// Moves one bound of the keys by one, if that gives a known sum.
static bool move_bound(const Aligner *aligner, SumUse *use, Term test, Term *excess) {
  TermStore *terms = aligner->terms;
  const TermNode *node = term_node(terms, test);
  bool is_upper = node->args[0] == use->key;
  Term bound = node->args[is_upper];
  for (int64_t step = -1; node->kind == TERM_LE && step <= 1; step += 2) {
    Term moved = term_arithmetic(terms, TERM_ADD, bound, lowering_number(aligner->lowering, step)),
         total = *excess;
    Term other = is_upper ? term_le(terms, use->key, moved) : term_le(terms, moved, use->key);
    SumUse near =
        with_test(aligner, *use, test, other, (step > 0) == is_upper ? moved : bound, &total);
    if (is_known(aligner, &near)) {
      *use = near;
      *excess = total;
      return true;
    }
  }
  return false;
}

// Turns the sum into a known one that differs from it at a few keys, by `excess` in all.
static bool find_known(const Aligner *aligner, SumUse *use, Term *excess) {
  for (size_t points = 0; !is_known(aligner, use); points++) {
    TermList tests = {0};
    list_tests(aligner, use->weight, use->key, &(Table){.arena = aligner->lowering->arena}, &tests);
    Term equation = NO_TERM;
    for (size_t i = 0; i < tests.count; i++) {
      if (move_bound(aligner, use, tests.items[i], excess))
        return true;
      equation =
          term_node(aligner->terms, tests.items[i])->kind == TERM_EQ ? tests.items[i] : equation;
    }
    if (!equation || points == MOST_POINTS)
      return false;
    const Term *sides = term_node(aligner->terms, equation)->args;
    *use = with_test(aligner, *use, equation, TERM_FALSE, sides[sides[0] == use->key], excess);
  }
  return true;
}

static Term aligned_sum(const Aligner *aligner, Term term) {
  TermStore *terms = aligner->terms;
  const TermNode *node = term_node(terms, term);
  Term excess = lowering_number(aligner->lowering, 0), place = term_fresh_var(terms, SORT_INT);
  SumUse use;
  if (!read_sum(aligner, node, &use) || is_known(aligner, &use) ||
      !find_known(aligner, &use, &excess))
    return term;
  Term total = term_apply(terms, use.box->total, &use.function);
  Term formula = swapped(terms, use.formula, use.function, total, place);
  if (term_mentions_var(terms, formula, use.function))
    return term;
  total = term_arithmetic(terms, TERM_ADD, total, excess);
  Term own = totals_weight(aligner->lowering, use.box, use.function, &use.key);
  Term definition = term_forall(terms, use.key, term_eq(terms, own, use.weight));
  Term parts[] = {node->kind == TERM_FORALL ? term_not(terms, definition) : definition,
                  term_substitute(terms, formula, &place, &total, 1)};
  return term_quantify(terms, node->kind, use.function,
                       term_junction(terms, junction_of(node), parts, COUNT_OF(parts)));
}

static bool has_quantifier(const TermStore *terms, Term term, Table *seen) {
  const TermNode *node = term_node(terms, term);
  uint64_t unused;
  if (table_get(seen, term, &unused))
    return false;
  table_set(seen, term, 0);
  bool has_one = term_is_quantifier(node);
  for (uint32_t i = 0; !has_one && i < node->count; i++)
    has_one = has_quantifier(terms, node->args[i], seen);
  return has_one;
}

// Weights that need no other variable and no quantifier lie on a finite set in every state, so
// their function exists.
static Term named_sum(Aligner *aligner, Term term) {
  TermStore *terms = aligner->terms;
  SumUse use;
  if (!read_sum(aligner, term_node(terms, term), &use))
    return term;
  size_t count;
  const Term *vars = term_free_vars(terms, use.weight, &count);
  if (count > 1 || (count && vars[0] != use.key) ||
      has_quantifier(terms, use.weight, &(Table){.arena = aligner->lowering->arena}))
    return term;
  uint64_t key = key_of(aligner, &use), name;
  if (aligner->lowering->status.failure) // then the key means nothing
    return term;
  if (!table_get(&aligner->names, key, &name)) {
    table_set(&aligner->names, key, name = term_fresh_var(terms, use.box->sort));
    Term own = totals_weight(aligner->lowering, use.box, (Term)name, &use.key);
    vec_push(aligner->lowering->arena, &aligner->named,
             (SumUse){use.box, (Term)name, use.key, use.weight,
                      term_forall(terms, use.key, term_eq(terms, own, use.weight))});
  }
  return term_substitute(terms, use.formula, &use.function, &(Term){(Term)name}, 1);
}

static Term aligned(Aligner *aligner, Term term) {
  const TermNode *node = term_node(aligner->terms, term);
  uint64_t result = term;
  if (node->sort != SORT_BOOL || !node->count || table_get(&aligner->done, term, &result))
    return (Term)result;
  Term *args = NEW_ARRAY(aligner->lowering->arena, Term, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    args[i] = aligned(aligner, node->args[i]);
  result = memcmp(args, node->args, node->count * sizeof *args)
               ? term_rebuild(aligner->terms, term, args)
               : term;
  if (term_is_quantifier(term_node(aligner->terms, (Term)result)))
    result = named_sum(aligner, aligned_sum(aligner, (Term)result));
  table_set(&aligner->done, term, result);
  return (Term)result;
}

static bool read_one_function(const TermStore *terms, const SumUse *const *sums, size_t count) {
  size_t symbols = symbol_count(terms);
  bool *used = heap_zeroed(count * symbols), is_shared = false;
  for (size_t i = 0; i < count; i++)
    term_mark_symbols(terms, sums[i]->weight, used + i * symbols);
  for (SymbolId symbol = 0; !is_shared && symbol < symbols; symbol++) {
    is_shared = symbol_get(terms, symbol)->arity > 0;
    for (size_t i = 0; i < count; i++)
      is_shared &= used[i * symbols + symbol] && sums[i]->box == sums[0]->box;
  }
  free(used);
  return is_shared;
}

// Two sums add up to a third if their weights do.
static Term split_of(const Aligner *aligner, const SumUse *const *sums) {
  TermStore *terms = aligner->terms;
  Term weights[3], totals[3],
      key = term_fresh_var(terms, lowering_sort_of(aligner->lowering, sums[0]->key));
  for (size_t i = 0; i < COUNT_OF(weights); i++) {
    weights[i] = term_substitute(terms, sums[i]->weight, &sums[i]->key, &key, 1);
    totals[i] = term_apply(terms, sums[i]->box->total, &sums[i]->function);
  }
  Term at_each =
      term_eq(terms, term_arithmetic(terms, TERM_ADD, weights[0], weights[1]), weights[2]);
  return term_implies(
      terms, term_forall(terms, key, at_each),
      term_eq(terms, term_arithmetic(terms, TERM_ADD, totals[0], totals[1]), totals[2]));
}

// As an axiom this would have too many instances, so it is stated of sums over one function only.
static void add_splits(const Aligner *aligner, TermList *facts) {
  const SumUse *named = aligner->named.items;
  size_t count = aligner->named.count < MOST_SPLIT ? aligner->named.count : MOST_SPLIT;
  for (size_t whole = 0; whole < count; whole++)
    for (size_t one = 0; one < count; one++)
      for (size_t other = one + 1; other < count; other++) {
        const SumUse *sums[] = {&named[one], &named[other], &named[whole]};
        if (whole != one && whole != other &&
            read_one_function(aligner->terms, sums, COUNT_OF(sums)))
          vec_push(aligner->lowering->arena, facts, split_of(aligner, sums));
      }
}

// Its definition, and the instance of an axiom that is needed most.
static Term facts_on(const Aligner *aligner, const SumUse *sum) {
  TermStore *terms = aligner->terms;
  Term zero = lowering_number(aligner->lowering, 0),
       total = term_apply(terms, sum->box->total, &sum->function);
  Term is_largest = term_forall(terms, sum->key, term_le(terms, sum->weight, total));
  return term_and(terms, sum->formula,
                  term_implies(terms,
                               term_forall(terms, sum->key, term_le(terms, zero, sum->weight)),
                               term_and(terms, term_le(terms, zero, total), is_largest)));
}

static bool has_sums(const Lowering *lowering) {
  for (size_t i = 0; i < lowering->theories.boxes.count; i++)
    if (lowering->theories.boxes.items[i]->total != NO_SYMBOL)
      return true;
  return false;
}

void logic_align_sums(const LogicSystem *logic, TermList *facts, TermList *premises, Term *goal) {
  Lowering *lowering = logic->lowering;
  if (!has_sums(lowering))
    return;
  lowering->status = (Status){0};
  Aligner aligner = {.lowering = lowering, .terms = logic->terms};
  TermList *given[] = {facts, premises};
  for (size_t side = 0; side < COUNT_OF(given); side++)
    for (size_t i = 0; i < given[side]->count; i++)
      note_sums(&aligner, given[side]->items[i]);
  table_free(&aligner.done);
  for (size_t side = 0; side < COUNT_OF(given); side++)
    for (size_t i = 0; i < given[side]->count; i++)
      given[side]->items[i] = aligned(&aligner, given[side]->items[i]);
  *goal = aligned(&aligner, *goal);
  for (size_t i = 0; i < aligner.named.count; i++)
    vec_push(lowering->arena, facts, facts_on(&aligner, &aligner.named.items[i]));
  add_splits(&aligner, facts);
  table_free(&aligner.done);
  table_free(&aligner.known);
  table_free(&aligner.names);
}
