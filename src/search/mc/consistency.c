// A model of the axioms, by grounding them on one instance.
#include "search/mc/consistency.h"

#include "kernel/certify/prover.h"
#include "search/aig/ground.h"
#include "search/aig/sat.h"
#include "search/finite/small_instances.h"
#include "search/finite/universe.h"

enum {
  WINDOW = 2,
  LARGEST_CARRIER = 5, // past this, grounding the subsets of a carrier costs more than it tells
  STAND_IN_SIZE = 4,
  MOST_CASES = 20000 // of one axiom, once grounded
};

static bool is_free(Arena *arena, const LogicSystem *logic, const Universe *universe, SymbolId id) {
  const Symbol *symbol = symbol_get(logic->terms, id);
  int64_t *args = NEW_ARRAY(arena, int64_t, symbol->arity), value;
  for (size_t i = 0; i < symbol->arity; i++)
    args[i] = universe_extent(universe, symbol->argument_sorts[i]).low;
  return symbol->role != SYMBOL_RIGID || !universe_rigid_value(universe, id, args, &value);
}

// The facts, with one value in each cell of the symbols that the instance leaves free.
static Wire ground_facts(Arena *arena, const LogicSystem *logic, const Universe *universe,
                         Circuit *circuit, Grounder *grounder, Term facts) {
  size_t count = symbol_count(logic->terms);
  bool *is_used = NEW_ARRAY(arena, bool, count);
  term_mark_symbols(logic->terms, facts, is_used);
  Wire valid = WIRE_TRUE;
  for (SymbolId id = 0; id < count; id++) {
    if (!is_used[id] || !is_free(arena, logic, universe, id))
      continue;
    CellList cells = grounder_cells(grounder, id);
    for (size_t i = 0; i < cells.count; i++)
      valid = circuit_and(circuit, valid, cell_is_valid(circuit, &cells.items[i]));
  }
  return circuit_and(circuit, valid, ground_formula(grounder, facts, NO_BINDINGS));
}

static SatAnswer satisfy(const Circuit *circuit, Wire wire, Budget *budget) {
  if (wire == WIRE_TRUE || wire == WIRE_FALSE)
    return wire == WIRE_TRUE ? SAT_SATISFIABLE : SAT_UNSATISFIABLE;
  Sat *sat = sat_new(circuit, budget);
  SatAnswer answer = sat_solve(sat, &wire, 1, 0);
  sat_free(sat);
  return answer;
}

static bool is_contradictory(const Work *work, LogicSystem *logic) {
  return prover_prove(prover_new(work, logic), &(SmtQuery){.goal = TERM_FALSE}, SMT_EFFORT_GLIMPSE,
                      NULL) == SMT_VALID;
}

// Some axioms range over more values than are worth listing, such as all sets of records.
static Term without_large(TermStore *terms, const Universe *universe, Term facts) {
  TermList conjuncts = {0};
  term_split(terms, TERM_AND, facts, &conjuncts);
  size_t kept = 0, count = conjuncts.count;
  for (size_t i = 0; i < count; i++)
    if (universe_case_count(universe, conjuncts.items[i]) <= MOST_CASES)
      conjuncts.items[kept++] = conjuncts.items[i];
  Term small = kept < count ? term_and_all(terms, conjuncts.items, kept) : facts;
  vec_free(&conjuncts);
  return small;
}

// Of those, it is asked only that Z3 see no contradiction.
static SatAnswer satisfy_on(const Work *work, LogicSystem *logic, const Instance *instance,
                            Term facts) {
  const Universe *universe = universe_new(work->arena, logic, instance, WINDOW);
  if (!universe)
    return SAT_UNKNOWN;
  Term small = without_large(logic->terms, universe, facts);
  if (small != facts && is_contradictory(work, logic))
    return SAT_UNSATISFIABLE;
  Circuit *circuit = circuit_new(work->arena);
  Grounder *grounder = grounder_new(work->arena, logic->terms, universe, circuit, work->budget);
  Wire wire = ground_facts(work->arena, logic, universe, circuit, grounder, small);
  return grounder_gave_up(grounder) ? SAT_UNKNOWN : satisfy(circuit, wire, work->budget);
}

static bool has_large_carrier(const Scope *scope) {
  for (size_t i = 0; i < scope->carriers.count; i++)
    if (scope->carriers.items[i].members->count > LARGEST_CARRIER)
      return true;
  return false;
}

static SatAnswer satisfy_on_stand_in(const Work *work, LogicSystem *logic, Term axioms,
                                     Term assumptions) {
  const Scope *scope = typing_scope(logic->typing);
  const Scope *lenient = scope_admitting_small(work, scope, LARGEST_CARRIER);
  InstanceList small = scope_instances(work, lenient ? lenient : scope, STAND_IN_SIZE, 1);
  if (!lenient || !small.count)
    return satisfy_on(work, logic, small.count ? small.items[0] : scope->configured,
                      term_and(logic->terms, axioms, assumptions));
  // No small instance meets the ASSUMEs, but the axioms are to hold at every size.
  SatAnswer answer = satisfy_on(work, logic, small.items[0], axioms);
  return answer == SAT_SATISFIABLE ? satisfy_on(work, logic, scope->configured, assumptions)
                                   : answer;
}

bool axioms_have_model(const Work *work, LogicSystem *logic) {
  TermStore *terms = logic->terms;
  const Scope *scope = typing_scope(logic->typing);
  Term axioms = term_and_all(terms, logic->axioms.items, logic->axioms.count);
  Term assumptions = term_and_all(terms, logic->assumptions.items, logic->assumptions.count);
  Term facts = term_and(terms, axioms, assumptions);
  if (facts == TERM_TRUE)
    return true;
  bool is_large = has_large_carrier(scope);
  SatAnswer answer = is_large ? SAT_UNKNOWN : satisfy_on(work, logic, scope->configured, facts);
  if (answer == SAT_UNKNOWN)
    answer = satisfy_on_stand_in(work, logic, axioms, assumptions);
  if (answer == SAT_UNKNOWN && !is_large && !budget_spent(work->budget))
    answer = is_contradictory(work, logic) ? SAT_UNSATISFIABLE : SAT_SATISFIABLE;
  if (answer == SAT_SATISFIABLE || budget_spent(work->budget))
    return answer == SAT_SATISFIABLE;
  return report_error(work->diagnostics, FAULT_UNSUPPORTED, scope->model->config_span,
                      answer == SAT_UNKNOWN
                          ? "the configured instance is too large to confirm that it meets the "
                            "proof's assumptions; configure smaller constants"
                          : "could not confirm that the configured instance meets the proof's "
                            "assumptions, so nothing is proved; an ASSUME over an infinite set "
                            "may be the cause");
}
