// What a lemma may say of its witness.
#include "search/cube/view.h"

enum {
  COST_OF_RELATION = 2, // of an atom that does more than fix a field
  NANOSECONDS_A_PAIR = 25,
};

typedef struct {
  LiteralList atoms; // on the heap
  unsigned cost;     // of the present operands
} AtomCollector;

static void add_atom(AtomCollector *collector, Literal atom, Outcomes outcomes, bool fixes) {
  atom.outcomes = outcomes;
  atom.cost += collector->cost + (fixes ? 0 : COST_OF_RELATION);
  if (atom.cost <= DEAREST_ATOM)
    vec_push(NULL, &collector->atoms, atom);
}

static void add_atoms_of(void *context, Literal feature) {
  AtomCollector *collector = context;
  if (feature.kind == FEATURE_ORDER) {
    add_atom(collector, feature, OUTCOME_SAME, true);
    add_atom(collector, feature, OUTCOME_LESS | OUTCOME_SAME, false);
    add_atom(collector, feature, OUTCOME_MORE | OUTCOME_SAME, false);
    add_atom(collector, feature, OUTCOME_LESS, false);
    add_atom(collector, feature, OUTCOME_MORE, false);
  } else if (feature.kind != FEATURE_DISJOINT && feature.kind != FEATURE_PREFIX) {
    add_atom(collector, feature, OUTCOME_YES, feature.kind == FEATURE_EQUAL);
    if (feature.kind == FEATURE_MEMBER)
      add_atom(collector, feature, OUTCOME_NO, false);
  }
}

static void add_names(AtomCollector *collector, Reference reference) {
  Literal atom = {FEATURE_NAME, .left = reference};
  size_t count = reference.operand->literals.count;
  Outcomes possible = literal_possible(&atom) & ~OUTCOME_MISSING;
  for (size_t i = 0; i < count; i++) {
    add_atom(collector, atom, (Outcomes)1 << i, operand_is_content(reference.operand));
    if (count != 2 || possible & OUTCOME_UNNAMED)
      add_atom(collector, atom, possible & ~((Outcomes)1 << i), false);
  }
}

// What did not bear on the failure anywhere is unlikely to matter in a witness.
static unsigned cost_of_operand(const Diagram *diagram, const Operand *operand) {
  bool is_idle = !operand_is_content(operand) && !operand_is_history(operand) &&
                 !diagram->is_core[operand->attribute->number];
  return operand_is_banned(operand) ||
                 (is_idle && diagram->prices.is_sliced && !operand->attribute->was_core)
             ? DEAREST_ATOM + 1
             : operand->cost + (is_idle ? diagram->prices.stray : 0);
}

static void relate_to_object(AtomCollector *collector, const Diagram *diagram, size_t object,
                             Reference ours) {
  unsigned own_cost = collector->cost = cost_of_operand(diagram, ours.operand);
  const ReadingList *readings = &diagram->objects[object].readings;
  bool is_root = object == diagram->count;
  if (is_root)
    add_names(collector, ours);
  *diagram->state->site->work += NANOSECONDS_A_PAIR * readings->count;
  for (size_t i = 0; i < readings->count && own_cost <= DEAREST_ATOM; i++) {
    const Operand *theirs = readings->items[i].reference.operand;
    bool is_direct = operand_is_in_key(theirs) ||
                     (theirs->is_own && theirs->attribute->owner == theirs->relation);
    collector->cost = own_cost + theirs->cost + !is_direct + readings->items[i].is_stray;
    if (collector->cost <= DEAREST_ATOM)
      features_between(ours, (Reference){theirs, {is_root ? 0 : SLOT_OF_OBJECT}}, add_atoms_of,
                       collector);
  }
}

static void add_pair_operands(AtomCollector *collector, const Diagram *diagram, size_t object,
                              const Relation *witness) {
  const OperandList *both = schema_pair_operands(diagram->state->site->schema,
                                                 diagram->objects[object].relation, witness);
  for (size_t i = 0; i < both->count && both->items[i]->cost <= 2; i++) {
    collector->cost = cost_of_operand(diagram, both->items[i]);
    add_names(collector, (Reference){both->items[i], {SLOT_OF_OBJECT, SLOT_OF_WITNESS}});
  }
}

bool atom_is_in_quorum(const Literal *atom) {
  return atom->kind == FEATURE_MEMBER && atom->outcomes == OUTCOME_YES &&
         !atom->left.operand->attribute && atom->right.operand->relation &&
         atom->right.operand->relation->is_family;
}

const LiteralList *witness_atoms(Diagram *diagram, size_t object, const Relation *witness) {
  uint64_t key = witness->number * (MAX_OBJECTS + 1) + object, known;
  if (table_get(&diagram->witness_atoms, key, &known))
    return (const LiteralList *)(uintptr_t)known;
  AtomCollector collector = {0};
  for (size_t i = 0; i < witness->operands.count; i++)
    if (witness->operands.items[i]->cost <= 1)
      relate_to_object(&collector, diagram, object,
                       (Reference){witness->operands.items[i], {SLOT_OF_WITNESS}});
  if (object < diagram->count)
    add_pair_operands(&collector, diagram, object, witness);
  for (size_t i = 0; i < collector.atoms.count; i++)
    collector.atoms.items[i].cost *= !atom_is_in_quorum(&collector.atoms.items[i]);
  LiteralList *sorted = NEW(diagram->arena, LiteralList);
  *sorted = literals_cheapest_first(diagram->arena, &collector.atoms, DEAREST_ATOM, MAX_BITS);
  vec_free(&collector.atoms);
  table_set(&diagram->witness_atoms, key, (uintptr_t)sorted);
  return sorted;
}
