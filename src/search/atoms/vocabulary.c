// Applying predicates to slots.
#include "search/atoms/vocabulary.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const AtomTable *const *tables;
  size_t table_count;
  Table polarities; // by signature: those that earlier atoms already offer
  Vocabulary vocabulary;
} Builder;

// What an atom means in all the tables, negated if need be so that it starts with an even entry.
typedef struct {
  uint64_t hash;
  bool is_negated, is_constant;
} Signature;

static Signature signature_of(const Builder *builder, const Atom *atom) {
  Signature signature = {.hash = atom->slots, .is_constant = true};
  bool is_first = true;
  for (size_t i = 0; i < builder->table_count; i++) {
    const AtomTable *table = builder->tables[i];
    SlotAssignment at = {0};
    for (bool more = assignment_exists(atom->slots, table->sizes); more;
         more = assignment_next(&at, atom->slots, table->sizes)) {
      Entry entry = atom_entry(table, atom, &at);
      if (is_first)
        signature.is_negated = (entry & 1U) != 0;
      is_first = false;
      entry ^= (Entry)signature.is_negated;
      signature.is_constant &= entry == ENTRY_FALSE;
      signature.hash = hash_combine(signature.hash, entry);
    }
  }
  return signature;
}

static unsigned flipped(unsigned polarity, bool is_negated) {
  return is_negated && polarity != POLARITY_BOTH && polarity != 0 ? polarity ^ POLARITY_BOTH
                                                                  : polarity;
}

static void offer(Builder *builder, const Predicate *predicate, const Atom *atom) {
  Signature signature = signature_of(builder, atom);
  uint64_t offered = 0;
  table_get(&builder->polarities, signature.hash, &offered);
  unsigned fresh = flipped(predicate->polarity, signature.is_negated) & ~(unsigned)offered;
  if (signature.is_constant || !fresh)
    return;
  table_set(&builder->polarities, signature.hash, offered | fresh);
  Vocabulary *vocabulary = &builder->vocabulary;
  vec_push(builder->arena, &vocabulary->atoms, *atom);
  vec_push(builder->arena, &vocabulary->anchors, atom_anchors(predicate, atom));
  vec_push(builder->arena, &vocabulary->costs, predicate->cost);
  vec_push(builder->arena, &vocabulary->polarities, (Polarity)flipped(fresh, signature.is_negated));
}

static void apply_from(Builder *builder, const Predicate *predicate, Atom atom) {
  if (atom.arity == predicate->arity) {
    offer(builder, predicate, &atom);
    return;
  }
  size_t kind = predicate->kinds[atom.arity];
  for (size_t i = 0; i < builder->vocabulary.slot_counts[kind]; i++) {
    Atom longer = atom;
    longer.args[longer.arity++] = slot_of(kind, i);
    longer.slots |= slot_bit(slot_of(kind, i));
    apply_from(builder, predicate, longer);
  }
}

// The least cost of any predicate above `cost`, or 0.
static unsigned next_cost(const PredicateList *predicates, unsigned cost) {
  unsigned next = 0;
  for (size_t i = 0; i < predicates->count; i++) {
    unsigned own = predicates->items[i].cost;
    if (own > cost && (next == 0 || own < next))
      next = own;
  }
  return next;
}

Vocabulary vocabulary_new(Arena *arena, const PredicateList *predicates, const size_t *slot_counts,
                          const AtomTable *const *tables, size_t table_count, size_t atom_limit) {
  Builder builder = {.arena = arena, .tables = tables, .table_count = table_count};
  Vocabulary *vocabulary = &builder.vocabulary;
  memcpy(vocabulary->slot_counts, slot_counts, sizeof vocabulary->slot_counts);
  for (unsigned cost = next_cost(predicates, 0); cost; cost = next_cost(predicates, cost))
    for (size_t i = 0; i < predicates->count && vocabulary->atoms.count < atom_limit; i++)
      if (predicates->items[i].cost == cost && predicates->items[i].polarity != POLARITY_NONE)
        apply_from(&builder, &predicates->items[i], (Atom){.predicate = (uint32_t)i});
  for (size_t i = 0; i < vocabulary->atoms.count; i++)
    vocabulary->slots |= vocabulary->atoms.items[i].slots;
  table_free(&builder.polarities);
  return builder.vocabulary;
}
