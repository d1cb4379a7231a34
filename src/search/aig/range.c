// Each term gets a wire for its doubt, by the rules of Kleene's three-valued logic.
#include "search/aig/range.h"

#include "kernel/encode/signature.h"

enum {
  MARGIN = 8, // how many integers are tried on each side of an extent
  DEEPEST_WITNESS = 4,
  MOST_PARTS = 1 << 20 // once so many are looked at, everything else is in doubt
};

typedef struct {
  Machine *machine;
  Circuit *circuit;
  const TermStore *terms;
  Arena *arena;
  Table has_integers; // by term
  Table doubts;       // by a term and the values of its variables
  TermList vars;
  VEC(int64_t) values;
} Doubter;

static Wire doubt(Doubter *doubter, Term term);

static Bindings bindings_of(const Doubter *doubter) {
  return (Bindings){doubter->vars.items, doubter->values.items, doubter->vars.count};
}

static Wire truth(const Doubter *doubter, Term formula) {
  return ground_formula(doubter->machine->grounder, formula, bindings_of(doubter));
}

static bool is_integer(const Doubter *doubter, SortId sort) {
  return sorts_mix(doubter->terms, sort, SORT_INT);
}

static bool has_integers(Doubter *doubter, Term term) {
  const TermNode *node = term_node(doubter->terms, term);
  uint64_t has = is_integer(doubter, node->sort);
  if (has || table_get(&doubter->has_integers, term, &has))
    return has;
  for (size_t i = 0; !has && i < node->count; i++)
    has = has_integers(doubter, node->args[i]);
  table_set(&doubter->has_integers, term, has);
  return has;
}

// The parts of a junction so far, or the instances of a quantifier.
typedef struct {
  bool decider; // the value by which one of them decides the whole
  Wire in_doubt, decided;
} Parts;

static void add_part(Doubter *doubter, Parts *parts, Term part, bool is_in_extent) {
  Circuit *circuit = doubter->circuit;
  Wire own = doubt(doubter, part), value = truth(doubter, part);
  Wire decides = parts->decider ? value : wire_not(value);
  if (!is_in_extent)
    own = circuit_or(circuit, own, decides);
  parts->in_doubt = circuit_or(circuit, parts->in_doubt, own);
  parts->decided =
      circuit_or(circuit, parts->decided, circuit_and(circuit, decides, wire_not(own)));
}

static Wire junction_doubt(Doubter *doubter, const TermNode *node) {
  Parts parts = {node->kind == TERM_OR, WIRE_FALSE, WIRE_FALSE};
  for (size_t i = 0; i < node->count && parts.decided != WIRE_TRUE; i++)
    add_part(doubter, &parts, node->args[i], true);
  return circuit_and(doubter->circuit, parts.in_doubt, wire_not(parts.decided));
}

static Extent with_margin(Extent extent) {
  return (Extent){extent.low - MARGIN, extent.high + MARGIN};
}

static bool is_spent(const Doubter *doubter) {
  return doubter->doubts.count > MOST_PARTS || grounder_gave_up(doubter->machine->grounder);
}

static Wire quantifier_doubt(Doubter *doubter, const TermNode *node) {
  SortId sort = term_node(doubter->terms, node->args[0])->sort;
  Extent extent = universe_extent(doubter->machine->universe, sort);
  Extent tried = is_integer(doubter, sort) ? with_margin(extent) : extent;
  // The set or the box that it seeks may be missing, so only a witness settles it.
  bool may_lack_witness = universe_may_lack_sets(doubter->machine->universe, sort);
  Parts parts = {node->kind == TERM_EXISTS, may_lack_witness ? WIRE_TRUE : WIRE_FALSE, WIRE_FALSE};
  vec_push(doubter->arena, &doubter->vars, node->args[0]);
  vec_push(doubter->arena, &doubter->values, 0);
  for (int64_t value = tried.low; value <= tried.high && !is_spent(doubter); value++) {
    vec_last(&doubter->values) = value;
    add_part(doubter, &parts, node->args[1], extent.low <= value && value <= extent.high);
  }
  doubter->values.count = --doubter->vars.count;
  return circuit_and(doubter->circuit, parts.in_doubt, wire_not(parts.decided));
}

static Wire choice_doubt(Doubter *doubter, const TermNode *node) {
  Wire test = truth(doubter, node->args[0]);
  Wire then = test == WIRE_FALSE ? WIRE_FALSE : doubt(doubter, node->args[1]);
  Wire otherwise = test == WIRE_TRUE ? WIRE_FALSE : doubt(doubter, node->args[2]);
  Wire of_arm = circuit_ite(doubter->circuit, test, then, otherwise);
  return circuit_or(doubter->circuit, doubt(doubter, node->args[0]), of_arm);
}

static bool is_witness(const Doubter *doubter, const TermNode *node) {
  if (node->kind != TERM_APPLY)
    return false;
  const Interpretation *intended =
      signature_interpretation(doubter->machine->logic->lowering, node->symbol);
  return symbol_get(doubter->terms, node->symbol)->role == SYMBOL_INPUT ||
         (intended && (intended->kind == INTENDED_FREE || intended->kind == INTENDED_CONTENT ||
                       intended->kind == INTENDED_WEIGHT));
}

// That the side of an equation could not take the value of the other, since a witness that lies
// under at most `depth` sums and choices in it could not.
static Wire cannot_hold(const Doubter *doubter, Term side, Term other, size_t depth) {
  TermStore *terms = doubter->machine->logic->terms;
  const TermNode *node = term_node(terms, side);
  if (!is_integer(doubter, node->sort))
    return WIRE_FALSE;
  if (depth && node->kind == TERM_ITE)
    return circuit_ite(doubter->circuit, truth(doubter, node->args[0]),
                       cannot_hold(doubter, node->args[1], other, depth - 1),
                       cannot_hold(doubter, node->args[2], other, depth - 1));
  if (depth && (node->kind == TERM_ADD || node->kind == TERM_SUB)) {
    Term left = node->args[0], right = node->args[1];
    bool adds = node->kind == TERM_ADD;
    Term for_left = term_arithmetic(terms, adds ? TERM_SUB : TERM_ADD, other, right);
    Term for_right = term_arithmetic(terms, TERM_SUB, adds ? other : left, adds ? left : other);
    return circuit_or(doubter->circuit, cannot_hold(doubter, left, for_left, depth - 1),
                      cannot_hold(doubter, right, for_right, depth - 1));
  }
  if (node->kind != TERM_VAR && !is_witness(doubter, node))
    return WIRE_FALSE;
  Extent extent = universe_extent(doubter->machine->universe, node->sort);
  Cases value = ground_scalar(doubter->machine->grounder, other, bindings_of(doubter));
  return wire_not(
      cases_within(doubter->circuit, value, node->kind == TERM_VAR ? with_margin(extent) : extent));
}

static Wire compute_doubt(Doubter *doubter, Term term) {
  const TermNode *node = term_node(doubter->terms, term);
  if (node->kind == TERM_AND || node->kind == TERM_OR)
    return junction_doubt(doubter, node);
  if (term_is_quantifier(node))
    return quantifier_doubt(doubter, node);
  if (node->kind == TERM_ITE)
    return choice_doubt(doubter, node);
  Wire any = WIRE_FALSE;
  for (size_t i = 0; i < node->count; i++) {
    any = circuit_or(doubter->circuit, any, doubt(doubter, node->args[i]));
    if (node->kind != TERM_EQ)
      continue;
    Wire misses = cannot_hold(doubter, node->args[i], node->args[1 - i], DEEPEST_WITNESS);
    if (misses != WIRE_FALSE) // an absent key weighs 0, which its sort need not hold
      misses = circuit_and(doubter->circuit, misses, wire_not(truth(doubter, term)));
    any = circuit_or(doubter->circuit, any, misses);
  }
  return any;
}

static Wire doubt(Doubter *doubter, Term term) {
  if (!term_node(doubter->terms, term)->count || !has_integers(doubter, term))
    return WIRE_FALSE;
  uint64_t key = hash_combine(term, 0), wire;
  for (size_t i = 0; i < doubter->vars.count; i++)
    if (term_mentions_var(doubter->terms, term, doubter->vars.items[i]))
      key = hash_combine(hash_combine(key, doubter->vars.items[i]),
                         (uint64_t)doubter->values.items[i]);
  if (table_get(&doubter->doubts, key, &wire))
    return (Wire)wire;
  wire = is_spent(doubter) ? WIRE_TRUE : compute_doubt(doubter, term);
  table_set(&doubter->doubts, key, wire);
  return (Wire)wire;
}

static Doubter doubter_begin(Machine *machine) {
  Arena *arena = arena_new();
  return (Doubter){machine,
                   machine->circuit,
                   machine->logic->terms,
                   arena,
                   .has_integers.arena = arena,
                   .doubts.arena = arena};
}

static Wire doubter_end(Doubter *doubter, Wire wire) {
  wire = is_spent(doubter) ? WIRE_TRUE : wire;
  arena_free(doubter->arena);
  return wire;
}

Wire range_left_by_formula(Machine *machine, Term formula) {
  Doubter doubter = doubter_begin(machine);
  return doubter_end(&doubter, doubt(&doubter, formula));
}

static Wire update_doubt(Doubter *doubter, SymbolId symbol, Term update) {
  Grounder *grounder = doubter->machine->grounder;
  const Symbol *declared = symbol_get(doubter->terms, symbol);
  for (size_t i = 0; i < declared->arity; i++) {
    vec_push(doubter->arena, &doubter->vars, declared->formals[i]);
    vec_push(doubter->arena, &doubter->values, 0);
  }
  Wire any = WIRE_FALSE;
  for (size_t i = 0, count = grounder_cells(grounder, symbol).count; i < count; i++) {
    grounder_cell_arguments(grounder, symbol, i, doubter->values.items);
    any = circuit_or(doubter->circuit, any, doubt(doubter, update));
  }
  doubter->vars.count = doubter->values.count = 0;
  return any;
}

// The inputs that the step needs may be missing, so each conjunct of the guard counts alone.
Wire range_left_by_step(Machine *machine, const GroundStep *step) {
  const Transition *transition = step->transition;
  Doubter doubter = doubter_begin(machine);
  TermList conjuncts = {0};
  term_split(machine->logic->terms, TERM_AND, transition->guard, &conjuncts);
  Wire any = doubt(&doubter, transition->defined);
  for (size_t i = 0; i < conjuncts.count; i++)
    any = circuit_or(machine->circuit, any, doubt(&doubter, conjuncts.items[i]));
  vec_free(&conjuncts);
  for (SymbolId symbol = 0; symbol < transition->update_count; symbol++)
    if (transition->updates[symbol])
      any = circuit_or(machine->circuit, any,
                       update_doubt(&doubter, symbol, transition->updates[symbol]));
  return doubter_end(&doubter, circuit_and(machine->circuit, step->has_inputs, any));
}
