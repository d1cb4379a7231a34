// A language on one finite instance.
#include "search/atoms/language.h"

// A kind with more values than this is cut short. That hides facts, and invents none.
enum {
  VALUE_LIMIT = 12
};

typedef struct {
  size_t sizes[MAX_KINDS];
  bool is_cut;
  int64_t values[MAX_KINDS][VALUE_LIMIT];
} KindValues;

static KindValues kind_values(const Language *language, Machine *machine) {
  KindValues all = {0};
  for (size_t i = 0; i < language->kinds.count; i++) {
    const Kind *kind = &language->kinds.items[i];
    Term var = kind->slots[0].var;
    Extent extent = universe_extent(machine->universe, term_node(machine->logic->terms, var)->sort);
    for (int64_t value = extent.low; value <= extent.high; value++) {
      if (ground_formula(machine->grounder, kind->in_domain, (Bindings){&var, &value, 1}) ==
          WIRE_FALSE)
        continue;
      if (all.sizes[i] == VALUE_LIMIT) {
        all.is_cut |= kind->key_count && kind->type->alternatives->kind != TYPE_FAMILY;
        break;
      }
      all.values[i][all.sizes[i]++] = value;
    }
  }
  return all;
}

// Appends to a heap list the term's wire at each tuple of arguments, the last running fastest.
static void ground_tuples(const Predicate *predicate, const PredicateEncoding *encoding, Term term,
                          Machine *machine, const KindValues *all, WireList *wires) {
  size_t count = 1;
  for (size_t i = 0; i < predicate->arity; i++)
    count *= all->sizes[predicate->kinds[i]];
  for (size_t tuple = 0; tuple < count; tuple++) {
    int64_t values[MAX_ARITY];
    for (size_t i = predicate->arity, rest = tuple; i-- > 0;) {
      size_t kind = predicate->kinds[i];
      values[i] = all->values[kind][rest % all->sizes[kind]];
      rest /= all->sizes[kind];
    }
    Bindings bindings = {encoding->vars, values, predicate->arity};
    bool is_used = predicate->polarity != POLARITY_NONE;
    vec_push(NULL, wires, is_used ? ground_formula(machine->grounder, term, bindings) : WIRE_FALSE);
  }
}

static KindValues measure(const Language *language, Machine *machine, AtomTable *table) {
  KindValues all = kind_values(language, machine);
  for (size_t i = 0; i < language->kinds.count; i++)
    table->sizes[i] = all.sizes[i];
  table->is_partial = all.is_cut;
  return all;
}

static void ground_predicate(const Language *language, size_t index, Machine *machine,
                             const KindValues *all, AtomTable *table) {
  if (atom_table_has(table, index))
    return;
  const PredicateEncoding *encoding = &language->encodings.items[index];
  WireList wires = {0};
  ground_tuples(&language->predicates.items[index], encoding, encoding->truth.surely, machine, all,
                &wires);
  atom_table_set(table, index, wires.items, wires.count);
  vec_free(&wires);
}

void language_ground_some(const Language *language, Machine *machine, const bool *wanted,
                          size_t count, AtomTable *table) {
  KindValues all = measure(language, machine, table);
  for (size_t i = 0; i < count; i++)
    if (wanted[i])
      ground_predicate(language, i, machine, &all, table);
}

void language_ground_clause(const Language *language, Machine *machine, const Clause *clause,
                            AtomTable *table) {
  KindValues all = measure(language, machine, table);
  for (size_t i = 0; i < clause->count; i++)
    ground_predicate(language, clause->literals[i].atom.predicate, machine, &all, table);
}

static Wire undefined_somewhere(const Predicate *predicate, const PredicateEncoding *encoding,
                                Machine *machine, const KindValues *all) {
  WireList surely = {0}, possibly = {0};
  ground_tuples(predicate, encoding, encoding->truth.surely, machine, all, &surely);
  ground_tuples(predicate, encoding, encoding->truth.possibly, machine, all, &possibly);
  for (size_t i = 0; i < surely.count; i++)
    surely.items[i] = circuit_and(machine->circuit, possibly.items[i], wire_not(surely.items[i]));
  Wire wire = circuit_or_all(machine->circuit, surely.items, surely.count);
  vec_free(&surely);
  vec_free(&possibly);
  return wire;
}

void language_drop_undefined(Language *language, Machine *machine, size_t first) {
  KindValues all = kind_values(language, machine);
  Sat *sat = NULL;
  for (size_t i = first; i < language->predicates.count; i++) {
    Predicate *predicate = &language->predicates.items[i];
    const PredicateEncoding *encoding = &language->encodings.items[i];
    if (!encoding->may_be_undefined || encoding->truth.surely == encoding->truth.possibly)
      continue;
    Wire undefined = undefined_somewhere(predicate, encoding, machine, &all);
    if (undefined == WIRE_FALSE)
      continue;
    if (!sat) {
      sat = sat_new(machine->circuit, machine->budget);
      sat_assert(sat, machine->valid);
    }
    if (sat_solve(sat, &undefined, 1, TUNED_COUNT(language->work, DENSE_TOTALITY_CONFLICTS)) !=
        SAT_UNSATISFIABLE)
      predicate->polarity = POLARITY_NONE;
  }
  if (sat)
    sat_free(sat);
}

static const Datum *swapped(Arena *arena, const Datum *datum, const Datum *one,
                            const Datum *other) {
  if (datum->kind != DATUM_SET && datum->kind != DATUM_FUNCTION)
    return !datum_compare(datum, one) ? other : !datum_compare(datum, other) ? one : datum;
  const Datum **items = NEW_ARRAY(arena, const Datum *, datum->count);
  const Datum **values = NEW_ARRAY(arena, const Datum *, datum->count);
  for (size_t i = 0; i < datum->count; i++) {
    items[i] = swapped(arena, datum->items[i], one, other);
    if (datum->kind == DATUM_FUNCTION)
      values[i] = swapped(arena, datum->values[i], one, other);
  }
  return datum->kind == DATUM_SET ? datum_set(arena, items, datum->count)
                                  : datum_function(arena, items, values, datum->count);
}

static const Datum *value_in(const Scope *scope, const Instance *instance, size_t constant) {
  const Datum *value = instance->values.items[constant];
  return value ? value : scope->parameters.items[constant].value;
}

// Whether swapping any two neighbours among the members leaves every constant as it is.
static bool is_symmetric(Arena *arena, const Scope *scope, const Instance *instance,
                         const Datum *members) {
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Datum *value = value_in(scope, instance, i);
    for (size_t k = 1; k < members->count && scope->parameters.items[i].kind != PARAMETER_UNUSED;
         k++)
      if (datum_compare(value, swapped(arena, value, members->items[k - 1], members->items[k])))
        return false;
  }
  return true;
}

unsigned language_symmetric_kinds(const Language *language, const Instance *instance) {
  const Scope *scope = typing_scope(language->logic->typing);
  unsigned symmetric = 0;
  for (size_t i = 0; i < language->kinds.count; i++) {
    const Alternative *type = language->kinds.items[i].type->alternatives;
    const Carrier *carrier =
        type->kind == TYPE_CARRIER ? &scope->carriers.items[type->index] : NULL;
    if (!carrier || carrier->is_fixed || carrier->set->kind != EXPR_CONSTANT)
      continue;
    const Datum *members = value_in(scope, instance, carrier->set->constant->index);
    if (is_symmetric(language->arena, scope, instance, members))
      symmetric |= 1U << i;
  }
  return symmetric;
}
