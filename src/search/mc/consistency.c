// A model of the axioms, by grounding them on one instance.
#include "search/mc/consistency.h"

#include "base/random.h"
#include "kernel/certify/prover.h"
#include "search/aig/ground.h"
#include "search/aig/sat.h"
#include "search/finite/small_instances.h"
#include "search/finite/universe.h"

enum {
  WINDOW = 2,
  LARGEST_CARRIER = 5, // past this, grounding the subsets of a carrier costs more than it tells
  STAND_IN_SIZE = 4,
  SMALLER_SIZE = 2, // of the instances on which a sampled axiom is tried in full
  SMALLER_COUNT = 4,
  MOST_CASES = 20000,   // of one axiom, once grounded
  SAMPLED_CASES = 2000, // of an axiom that has more
  SAMPLED_VALUES = 4    // at least, for one of its quantifiers
};

static bool is_free(Arena *arena, const LogicSystem *logic, const Universe *universe, SymbolId id) {
  const Symbol *symbol = symbol_get(logic->terms, id);
  int64_t *args = NEW_ARRAY(arena, int64_t, symbol->arity), value;
  for (size_t i = 0; i < symbol->arity; i++)
    args[i] = universe_extent(universe, symbol->argument_sorts[i]).low;
  return symbol->role != SYMBOL_RIGID || !universe_rigid_value(universe, id, args, &value);
}

// That each cell has one value, for the symbols of the facts that the instance leaves free.
static Wire ground_symbols(Arena *arena, const LogicSystem *logic, const Universe *universe,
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
  return valid;
}

// Some axioms range over more values than are worth listing, such as all sets of records.
typedef struct {
  Arena *arena;
  const TermStore *terms;
  const Universe *universe;
  Circuit *circuit;
  Grounder *grounder;
  Table case_counts; // by term
  TermList vars;
  VEC(int64_t) values;
  Random random;
} Sampler;

static int64_t case_count(Sampler *sampler, Term formula) {
  uint64_t count;
  if (!table_get(&sampler->case_counts, formula, &count))
    table_set(&sampler->case_counts, formula,
              count = (uint64_t)universe_case_count(sampler->universe, formula));
  return (int64_t)count;
}

static Wire sample(Sampler *sampler, Term formula, bool is_negated, int64_t cases);

static Wire sample_universal(Sampler *sampler, const TermNode *node, bool is_negated,
                             int64_t cases) {
  Extent extent =
      universe_extent(sampler->universe, term_node(sampler->terms, node->args[0])->sort);
  int64_t size = extent.high - extent.low + 1, count = cases / case_count(sampler, node->args[1]);
  count = count > SAMPLED_VALUES ? count : cases < SAMPLED_VALUES ? 1 : SAMPLED_VALUES;
  count = count < size ? count : size;
  Wire all = WIRE_TRUE;
  vec_push(sampler->arena, &sampler->vars, node->args[0]);
  vec_push(sampler->arena, &sampler->values, 0);
  for (int64_t i = 0; i < count; i++) {
    int64_t at = count == size ? i : (int64_t)random_below(&sampler->random, (size_t)size);
    vec_last(&sampler->values) = extent.low + at;
    all = circuit_and(sampler->circuit, all,
                      sample(sampler, node->args[1], is_negated, cases / count));
  }
  sampler->vars.count--;
  sampler->values.count--;
  return all;
}

// A consequence of the formula, or of its negation, with about so many of its cases.
static Wire sample(Sampler *sampler, Term formula, bool is_negated, int64_t cases) {
  const TermNode *node = term_node(sampler->terms, formula);
  bool is_universal = node->kind == (is_negated ? TERM_EXISTS : TERM_FORALL);
  bool is_junction = node->kind == TERM_AND || node->kind == TERM_OR;
  bool can_be_thinned = is_universal || is_junction || node->kind == TERM_NOT;
  if (case_count(sampler, formula) <= (can_be_thinned ? cases : cases + SAMPLED_CASES / 10)) {
    Bindings bound = {sampler->vars.items, sampler->values.items, sampler->vars.count};
    Wire wire = ground_formula(sampler->grounder, formula, bound);
    return is_negated ? wire_not(wire) : wire;
  }
  if (is_universal)
    return sample_universal(sampler, node, is_negated, cases);
  if (node->kind == TERM_NOT)
    return sample(sampler, node->args[0], !is_negated, cases);
  bool needs_all = (node->kind == TERM_AND) != is_negated;
  Wire joined = !is_junction || needs_all ? WIRE_TRUE : WIRE_FALSE;
  for (size_t i = 0; is_junction && i < node->count; i++) {
    Wire part = sample(sampler, node->args[i], is_negated, cases);
    joined = needs_all ? circuit_and(sampler->circuit, joined, part)
                       : circuit_or(sampler->circuit, joined, part);
  }
  return joined;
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

static void part_by_size(TermStore *terms, const Universe *universe, Term facts, Term *small,
                         Term *large) {
  TermList conjuncts = {0}, parts[2] = {{0}};
  term_split(terms, TERM_AND, facts, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    TermList *part = &parts[universe_case_count(universe, conjuncts.items[i]) > MOST_CASES];
    vec_push(NULL, part, conjuncts.items[i]);
  }
  *small = parts[1].count ? term_and_all(terms, parts[0].items, parts[0].count) : facts;
  *large = term_and_all(terms, parts[1].items, parts[1].count);
  vec_free(&conjuncts);
  vec_free(&parts[0]);
  vec_free(&parts[1]);
}

// One model for all of `whole`, and for a sample of the cases of `sampled`.
static SatAnswer satisfy_in(const Work *work, const LogicSystem *logic, const Universe *universe,
                            Term whole, Term sampled) {
  Arena *arena = work->arena;
  Circuit *circuit = circuit_new(arena);
  Grounder *grounder = grounder_new(arena, logic->terms, universe, circuit, work->budget);
  Wire wire = ground_symbols(arena, logic, universe, circuit, grounder,
                             term_and(logic->terms, whole, sampled));
  wire = circuit_and(circuit, wire, ground_formula(grounder, whole, NO_BINDINGS));
  Sampler sampler = {arena, logic->terms, universe, circuit, grounder, .case_counts.arena = arena};
  wire = circuit_and(circuit, wire, sample(&sampler, sampled, false, SAMPLED_CASES));
  return grounder_gave_up(grounder) ? SAT_UNKNOWN : satisfy(circuit, wire, work->budget);
}

static SatAnswer satisfy_on(const Work *work, LogicSystem *logic, const Instance *instance,
                            Term facts) {
  const Universe *universe = universe_new(work->arena, logic, instance, WINDOW);
  if (!universe)
    return SAT_UNKNOWN;
  Term small, large;
  part_by_size(logic->terms, universe, facts, &small, &large);
  if (large != TERM_TRUE && is_contradictory(work, logic))
    return SAT_UNSATISFIABLE;
  SatAnswer answer = satisfy_in(work, logic, universe, small, large);
  return answer == SAT_UNKNOWN && large != TERM_TRUE
             ? satisfy_in(work, logic, universe, small, TERM_TRUE)
             : answer;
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

static size_t count_large(const Universe *universe, const TermList *conjuncts) {
  size_t count = 0;
  for (size_t i = 0; i < conjuncts->count; i++)
    count += !universe || universe_case_count(universe, conjuncts->items[i]) > MOST_CASES;
  return count;
}

// The largest small universe among those with the fewest large axioms, if the configured one has
// more of them; else NULL.
static const Universe *smaller_universe(const Work *work, LogicSystem *logic,
                                        const TermList *axioms) {
  const Scope *scope = typing_scope(logic->typing);
  const Universe *best = NULL;
  size_t fewest = count_large(universe_new(work->arena, logic, scope->configured, WINDOW), axioms);
  if (!fewest)
    return NULL;
  const Scope *lenient = scope_admitting_small(work, scope, SMALLER_SIZE);
  InstanceList small =
      scope_instances(work, lenient ? lenient : scope, SMALLER_SIZE, SMALLER_COUNT);
  for (int64_t window = WINDOW; window > 0; window--)
    for (size_t i = small.count; fewest && i-- > 0;) {
      const Universe *universe = universe_new(work->arena, logic, small.items[i], window);
      size_t count = count_large(universe, axioms);
      best = count < fewest ? universe : best;
      fewest = count < fewest ? count : fewest;
    }
  return best;
}

// The axioms are to hold at every size, and a sample may miss the one case that is false.
static bool fail_in_full_when_smaller(const Work *work, LogicSystem *logic, Term axioms) {
  TermList conjuncts = {0};
  term_split(logic->terms, TERM_AND, axioms, &conjuncts);
  const Universe *universe = smaller_universe(work, logic, &conjuncts);
  vec_free(&conjuncts);
  if (!universe)
    return false;
  Term small, large;
  part_by_size(logic->terms, universe, axioms, &small, &large);
  return satisfy_in(work, logic, universe, small, TERM_TRUE) == SAT_UNSATISFIABLE;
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
  if (answer == SAT_SATISFIABLE && fail_in_full_when_smaller(work, logic, axioms))
    return report_error(work->diagnostics, FAULT_UNSUPPORTED, scope->model->config_span,
                        "could not confirm that a small instance meets the proof's axioms, so "
                        "nothing is proved");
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
