// Of two clauses that cost about the same, the stronger saves later counterexamples, and is more
// often the real reason. So each literal is traded for one that implies it, while no sample
// objects.
#include "search/dense/search.h"

enum {
  WORDS_PER_MICROSECOND = 8000,
};

typedef struct {
  Search *search;
  const Evidence *evidence;
  Valuation state;
  Kernels kernels;
  uint64_t work;
} Trader;

static bool fits_evidence(Trader *trader, const Clause *clause) {
  Refutation unused;
  for (size_t i = 0; i < trader->evidence->count; i++)
    if (columns_refute(trader->evidence->items[i], &trader->kernels, clause, 0, &unused,
                       &trader->work))
      return false;
  return true;
}

// Whether the first world has a state, reachable or not, with `premise` and without `conclusion`.
static SatAnswer has_exception(Search *search, Literal premise, Literal conclusion) {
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

static void trade(Trader *trader, Clause *clause, size_t position, Literal offered) {
  Search *search = trader->search;
  Literal own = clause->literals[position];
  Clause traded = *clause;
  traded.literals[position] = offered;
  if (!is_anchored(search->language, &traded) || !fits_evidence(trader, &traded) ||
      clause_holds_in(&traded, trader->state) ||
      has_exception(search, offered, own) != SAT_UNSATISFIABLE ||
      has_exception(search, own, offered) != SAT_SATISFIABLE || pools_refute(search, &traded))
    return;
  *clause = traded;
}

static void trade_literal(Trader *trader, Clause *clause, size_t position) {
  const Vocabulary *vocabulary = trader->search->vocabulary;
  const Atom own = clause->literals[position].atom;
  unsigned most = trader->search->language->predicates.items[own.predicate].cost +
                  (unsigned)TUNED(trader->search->work, DENSE_STRENGTH_COST);
  SlotSet slots = clause_slots(clause);
  for (size_t i = 0; i < vocabulary->atoms.count && vocabulary->costs.items[i] <= most; i++) {
    Atom atom = vocabulary->atoms.items[i];
    if (atom.slots & ~slots || own.slots & ~atom.slots)
      continue;
    if (vocabulary->polarities.items[i] & POLARITY_POSITIVE)
      trade(trader, clause, position, (Literal){atom, false});
    if (vocabulary->polarities.items[i] & POLARITY_NEGATIVE)
      trade(trader, clause, position, (Literal){atom, true});
  }
}

void strengthen_clause(Search *search, const Evidence *evidence, Valuation state, Clause *clause) {
  Trader trader = {search, evidence, state, kernels_for(search_vector_unit(search)), 0};
  for (size_t position = 0; position < clause->count; position++)
    trade_literal(&trader, clause, position);
  search->spent.separating += trader.work / WORDS_PER_MICROSECOND;
}
