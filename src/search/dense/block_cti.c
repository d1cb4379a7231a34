// What to do with a counterexample to induction, and the stages by which the language grows.
#include "search/dense/block_cti.h"

#include "search/dense/consecution.h"
#include "search/dense/samples.h"
#include "search/dense/strengthen.h"
#include "search/dense/violation.h"

typedef struct {
  size_t level;
  unsigned cost_limit;
  size_t carrier_slots, key_slots, value_slots, family_slots; // keys and values are integers
} Stage;

// Richer atoms and longer clauses take turns, since either alone is far cheaper than both.
static const Stage stages[] = {
    {0, 17, 3, 2, 0, 1}, {1, 18, 3, 2, 1, 1}, {1, 22, 3, 2, 1, 1}, {2, 22, 4, 2, 1, 1},
    {3, 22, 3, 2, 1, 1}, {1, 26, 4, 2, 1, 1}, {3, 26, 4, 3, 2, 2}, {1, 31, 4, 3, 2, 2},
    {3, 31, 4, 3, 2, 2}, {3, 36, 5, 3, 3, 2},
};

static size_t slots_for(const Kind *kind, const Stage *stage) {
  if (kind->type->alternatives->is_boxed)
    return stage->family_slots;
  switch (kind->type->alternatives->kind) {
  case TYPE_CARRIER: return stage->carrier_slots;
  case TYPE_FAMILY: return kind->key_count ? stage->family_slots : stage->family_slots - 1;
  default:
    return kind->key_count > 1 ? stage->key_slots + (stage->key_slots < 3)
           : kind->key_count   ? stage->key_slots
                               : stage->value_slots;
  }
}

static void reach_level(DenseSearch *search, size_t level) {
  size_t known = search->language ? search->language->predicates.count : 0;
  if (!search->language) {
    const Problem *problem = search->request->problem;
    ExprList formulas = {0};
    for (size_t i = 0; i < problem->guarantees.count; i++)
      vec_push(search->arena, &formulas, problem->guarantees.items[i].expr);
    for (size_t i = 0; i < problem->assumptions.count; i++)
      vec_push(search->arena, &formulas, problem->assumptions.items[i].expr);
    for (size_t i = 0; i < search->conjectures.count; i++)
      if (conjecture_at(search, i)->origin == ORIGIN_GIVEN)
        vec_push(search->arena, &formulas, conjecture_at(search, i)->expr);
    search->language =
        language_new(search->work, search->logic, &formulas, &search->request->hints);
  }
  for (;;) {
    search->level_ends[search->language->level] = search->language->predicates.count;
    if (search->language->level >= level)
      break;
    language_widen(search->language);
  }
  language_drop_undefined(search->language, search->worlds.items[0]->machine, known);
}

// No more slots of a kind than some searched world has values.
static void count_slots(DenseSearch *search, size_t *slot_counts) {
  const Language *language = search->language;
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    world_ground_clause(search, world, &(Clause){0});
    for (size_t kind = 0; kind < language->kinds.count && search->searched & world_bit(world);
         kind++) {
      size_t wanted = slots_for(&language->kinds.items[kind], &stages[search->stage]);
      size_t usable = wanted < world->table.sizes[kind] ? wanted : world->table.sizes[kind];
      slot_counts[kind] = usable > slot_counts[kind] ? usable : slot_counts[kind];
    }
  }
}

// The stage's predicates, with those withdrawn that lack slots.
static PredicateList stage_predicates(DenseSearch *search, const size_t *slot_counts) {
  PredicateList predicates = {0};
  search->predicate_count = search->level_ends[stages[search->stage].level];
  search->is_in_use = NEW_ARRAY(search->stage_arena, bool, search->predicate_count + 1);
  for (size_t i = 0; i < search->predicate_count; i++) {
    Predicate predicate = search->language->predicates.items[i];
    for (size_t k = 0; k < predicate.arity; k++)
      if (slot_counts[predicate.kinds[k]] == 0)
        predicate.polarity = POLARITY_NONE;
    search->is_in_use[i] = predicate.polarity != POLARITY_NONE;
    vec_push(search->stage_arena, &predicates, predicate);
  }
  return predicates;
}

static Vocabulary stage_vocabulary(DenseSearch *search) {
  size_t table_count = 0, slot_counts[MAX_KINDS] = {0};
  count_slots(search, slot_counts);
  PredicateList predicates = stage_predicates(search, slot_counts);
  const AtomTable *tables[MAX_WORLDS];
  for (size_t i = 0; i < search->worlds.count; i++) {
    World *world = search->worlds.items[i];
    if (search->searched & world_bit(world)) {
      world_ground_stage(search, world);
      tables[table_count++] = &world->table;
    }
  }
  Vocabulary vocabulary = vocabulary_new(search->stage_arena, &predicates, slot_counts, tables,
                                         table_count, TUNED_COUNT(search->work, DENSE_ATOMS));
  memset(search->is_in_use, 0, predicates.count * sizeof *search->is_in_use);
  for (size_t i = 0; i < vocabulary.atoms.count; i++)
    search->is_in_use[vocabulary.atoms.items[i].predicate] = true;
  return vocabulary;
}

static void make_separator(DenseSearch *search) {
  reach_level(search, stages[search->stage].level);
  Arena *arena = search->stage_arena = arena_new();
  Vocabulary vocabulary = stage_vocabulary(search);
  search->vocabulary = arena_copy(arena, &vocabulary, sizeof vocabulary);
  search->separator = separator_new(arena, search->vocabulary, search_vector_unit(search),
                                    search->work->jobs, search->work->budget);
  if (search->stage > 0)
    work_progress(search->work, "%s: widening the search to %zu atoms",
                  search->request->problem->name, vocabulary.atoms.count);
}

void block_forget_separator(DenseSearch *search) {
  if (search->stage_arena)
    arena_free(search->stage_arena);
  search->stage_arena = NULL;
  search->separator = NULL;
}

// Admitted states were beyond the old language only, and so were the conjectures that they broke.
static void next_stage(DenseSearch *search) {
  block_forget_separator(search);
  for (size_t i = 0; i < search->worlds.count; i++)
    sample_set_close(&search->worlds.items[i]->admitted);
  if (!search->is_finite_only)
    violation_search(search, TUNED_COUNT(search->work, DENSE_VIOLATION_SEARCH) +
                                 share_of_spent(search, PARAMETER_DENSE_VIOLATION_SHARE));
  if (search->stage + 1 == COUNT_OF(stages)) {
    search_end(search, INFER_UNKNOWN);
    return;
  }
  search->stage++;
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_at(search, i)->is_provisional && conjecture_at(search, i)->standing != REFUTED)
      conjecture_withdraw(search, i, REFUTED);
    else if (conjecture_at(search, i)->standing == SUSPENDED)
      conjecture_at(search, i)->standing = STANDING;
  for (size_t i = 0; i < search->worlds.count && !search->is_over; i++)
    sampling_retest(search, search->worlds.items[i]);
}

static bool separate(DenseSearch *search, const Cti *cti, Clause *clause) {
  World *world = cti->world;
  if (world->admitted.all && samples_find(world->admitted.all, cti->before) != NO_SAMPLE)
    return false;
  if (!search->separator)
    make_separator(search);
  Arena *scratch = arena_new();
  Valuation state = valuation_of_model(scratch, &world->table, step_sat(world, cti->step));
  uint64_t before = separator_work(search->separator);
  separator_limit(search->separator, TUNED_COUNT(search->work, DENSE_SEPARATION) +
                                         share_of_spent(search, PARAMETER_DENSE_SEPARATION_SHARE));
  unsigned least = 0;
  bool is_found;
  Evidence evidence;
  do {
    evidence = sampling_evidence(scratch, search);
    is_found = separator_find(search->separator, &evidence, state,
                              (CostRange){least, stages[search->stage].cost_limit}, clause);
    least = clause->cost;
  } while (is_found && sampling_refutes(search, clause));
  if (is_found)
    strengthen_clause(search, &evidence, state, clause);
  search->spent.separating += separator_work(search->separator) - before;
  arena_free(scratch);
  return is_found;
}

void dense_block_cti(DenseSearch *search, const Cti *cti) {
  Clause clause = {0};
  search->last = *cti;
  if (sampling_reach(search, cti))
    return;
  if (separate(search, cti, &clause))
    conjecture_add_clause(search, &clause);
  else if (budget_spent(search->work->budget))
    return;
  else if (conjecture_is_goal(conjecture_at(search, cti->conjecture)) ||
           !sampling_admit(search, cti))
    next_stage(search);
}
