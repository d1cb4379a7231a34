// Of two clauses that cost about the same, the stronger saves later CTIs, and is more often the
// real reason. So each literal is replaced by one that implies it, if no sample refutes the result.
#include "search/dense/strengthen.h"

#include "search/dense/samples.h"

enum {
  WORDS_PER_MICROSECOND = 8000,
};

typedef struct {
  DenseSearch *search;
  const Evidence *evidence;
  Valuation state;
  Kernels kernels;
  uint64_t work;
} Strengthener;

static bool fits_evidence(Strengthener *strengthener, const Clause *clause) {
  Refutation unused;
  for (size_t i = 0; i < strengthener->evidence->count; i++)
    if (columns_refute(strengthener->evidence->items[i], &strengthener->kernels, clause, 0, &unused,
                       &strengthener->work))
      return false;
  return true;
}

// Whether the first world has a state, reachable or not, with `premise` and without `conclusion`.
static SatAnswer has_exception(DenseSearch *search, Literal premise, Literal conclusion) {
  World *world = search->worlds.items[0];
  premise.is_negated = !premise.is_negated;
  Clause implication = {2, {premise, conclusion}, 0};
  Wire failure = wire_not(clause_wire(world->machine->circuit, &world->table, &implication));
  if (!world->any_state) {
    world->any_state = sat_new(world->machine->circuit, search->work->budget);
    sat_assert(world->any_state, world->machine->valid);
  }
  uint64_t before = sat_work(world->any_state);
  SatAnswer answer =
      sat_solve(world->any_state, &failure, 1, TUNED_COUNT(search->work, DENSE_STRENGTH_CONFLICTS));
  search->spent.separating += sat_work(world->any_state) - before;
  return answer;
}

static bool is_anchored(const Language *language, const Clause *clause) {
  SlotSet anchors = 0;
  for (size_t i = 0; i < clause->count; i++) {
    const Atom *atom = &clause->literals[i].atom;
    anchors |= atom_anchors(&language->predicates.items[atom->predicate], atom);
  }
  return anchors == clause_slots(clause);
}

static void try_literal(Strengthener *strengthener, Clause *clause, size_t position,
                        Literal offered) {
  DenseSearch *search = strengthener->search;
  Literal own = clause->literals[position];
  Clause stronger = *clause;
  stronger.literals[position] = offered;
  if (!is_anchored(search->language, &stronger) || !fits_evidence(strengthener, &stronger) ||
      clause_holds_in(&stronger, strengthener->state) ||
      has_exception(search, offered, own) != SAT_UNSATISFIABLE ||
      has_exception(search, own, offered) != SAT_SATISFIABLE || sampling_refutes(search, &stronger))
    return;
  *clause = stronger;
}

static void strengthen_literal(Strengthener *strengthener, Clause *clause, size_t position) {
  const Vocabulary *vocabulary = strengthener->search->vocabulary;
  const Atom own = clause->literals[position].atom;
  unsigned most = strengthener->search->language->predicates.items[own.predicate].cost +
                  (unsigned)TUNED(strengthener->search->work, DENSE_STRENGTH_COST);
  SlotSet slots = clause_slots(clause);
  for (size_t i = 0; i < vocabulary->atoms.count && vocabulary->costs.items[i] <= most; i++) {
    Atom atom = vocabulary->atoms.items[i];
    if (atom.slots & ~slots || own.slots & ~atom.slots)
      continue;
    if (vocabulary->polarities.items[i] & POLARITY_POSITIVE)
      try_literal(strengthener, clause, position, (Literal){atom, false});
    if (vocabulary->polarities.items[i] & POLARITY_NEGATIVE)
      try_literal(strengthener, clause, position, (Literal){atom, true});
  }
}

void strengthen_clause(DenseSearch *search, const Evidence *evidence, Valuation state,
                       Clause *clause) {
  Strengthener strengthener = {search, evidence, state, kernels_for(search_vector_unit(search)), 0};
  for (size_t position = 0; position < clause->count; position++)
    strengthen_literal(&strengthener, clause, position);
  search->spent.separating += strengthener.work / WORDS_PER_MICROSECOND;
}
