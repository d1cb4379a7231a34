// From the values of symbols in a finite universe back to TLA+ values.
#include "kernel/encode/step.h"
#include "kernel/params/params_parts.h"
#include "kernel/types/lattice.h"
#include "search/finite/universe_parts.h"

enum {
  MOST_TRIED = 4096 // values of a scalar, in search of a given one
};

// A variable's value, and those bound before it.
typedef struct Binding {
  const struct Binding *outer;
  Term var;
  int64_t value;
} Binding;

typedef struct {
  Arena *arena;
  const Universe *universe;
  SymbolReader reader;
  const Layout *layout;
} Decoder;

static int64_t evaluate(const Decoder *decoder, Term term, const Binding *bindings);

static int64_t read_symbol(const Decoder *decoder, SymbolId symbol, const Term *args,
                           const Binding *bindings) {
  size_t arity = symbol_get(decoder->universe->lowering->terms, symbol)->arity;
  int64_t *values = heap_zeroed((arity + 1) * sizeof *values), result;
  for (size_t i = 0; i < arity; i++)
    values[i] = evaluate(decoder, args[i], bindings);
  if (!universe_rigid_value(decoder->universe, symbol, values, &result))
    result = decoder->reader.read(decoder->reader.context, symbol, values);
  free(values);
  return result;
}

static bool evaluate_quantifier(const Decoder *decoder, const TermNode *node,
                                const Binding *bindings) {
  const TermStore *terms = decoder->universe->lowering->terms;
  Extent extent = universe_extent(decoder->universe, term_node(terms, node->args[0])->sort);
  bool is_exists = node->kind == TERM_EXISTS;
  for (int64_t value = extent.low; value <= extent.high; value++)
    if (evaluate(decoder, node->args[1], &(Binding){bindings, node->args[0], value}) == is_exists)
      return is_exists;
  return !is_exists;
}

// Sums and products wrap, far outside any extent.
static int64_t evaluate_binary(TermKind kind, int64_t left, int64_t right) {
  switch (kind) {
  case TERM_EQ: return left == right;
  case TERM_LE: return left <= right;
  case TERM_ADD: return (int64_t)((uint64_t)left + (uint64_t)right);
  case TERM_SUB: return (int64_t)((uint64_t)left - (uint64_t)right);
  case TERM_MUL: return (int64_t)((uint64_t)left * (uint64_t)right);
  case TERM_DIV: return right > 0 ? left / right - (left % right < 0) : 0;
  default: return right > 0 ? left % right + (left % right < 0 ? right : 0) : 0;
  }
}

static int64_t evaluate(const Decoder *decoder, Term term, const Binding *bindings) {
  const TermNode *node = term_node(decoder->universe->lowering->terms, term);
  switch (node->kind) {
  case TERM_LITERAL: return node->number;
  case TERM_VAR:
    while (bindings->var != term)
      bindings = bindings->outer;
    return bindings->value;
  case TERM_APPLY: return read_symbol(decoder, node->symbol, node->args, bindings);
  case TERM_NOT: return !evaluate(decoder, node->args[0], bindings);
  case TERM_AND:
  case TERM_OR:
    for (uint32_t i = 0; i < node->count; i++)
      if (evaluate(decoder, node->args[i], bindings) == (node->kind == TERM_OR))
        return node->kind == TERM_OR;
    return node->kind == TERM_AND;
  case TERM_ITE:
    return evaluate(decoder, node->args[evaluate(decoder, node->args[0], bindings) ? 1 : 2],
                    bindings);
  case TERM_FORALL:
  case TERM_EXISTS: return evaluate_quantifier(decoder, node, bindings);
  default: {
    int64_t left = evaluate(decoder, node->args[0], bindings);
    return evaluate_binary(node->kind, left, evaluate(decoder, node->args[1], bindings));
  }
  }
}

int64_t universe_evaluate(const Universe *universe, Term term, const TermList *vars,
                          const int64_t *values, SymbolReader reader) {
  Binding *bindings = heap_zeroed((vars->count + 1) * sizeof *bindings);
  for (size_t i = 0; i < vars->count; i++)
    bindings[i] = (Binding){&bindings[i + 1], vars->items[i], values[i]};
  int64_t value = evaluate(&(Decoder){.universe = universe, .reader = reader}, term, bindings);
  free(bindings);
  return value;
}

static int64_t read_leaf(const Decoder *decoder, size_t index, const Binding *keys) {
  const Leaf *leaf = &decoder->layout->leaves.items[index];
  return read_symbol(decoder, leaf->symbol, leaf->vars.items, keys);
}

static const Datum *decode_slot(const Decoder *decoder, const Slot *slot, const Binding *keys);

static const Datum *decode_scalar(const Decoder *decoder, const Alternative *scalar, SortId sort,
                                  int64_t value) {
  const Box *box = decoder->universe->lowering->signature.sorts.items[sort]->box;
  if (box) {
    Decoder inner = *decoder;
    inner.layout = box->layout;
    return decode_slot(&inner, box->layout->root, &(Binding){NULL, box->var, value});
  }
  switch (scalar->kind) {
  case TYPE_BOOLEAN: return datum_boolean(decoder->arena, value);
  case TYPE_INTEGER: return datum_integer(decoder->arena, value);
  case TYPE_CARRIER: return decoder->universe->carriers[scalar->index]->items[value];
  default: break;
  }
  const Datum *carrier = decoder->universe->carriers[scalar->family->carrier];
  uint64_t mask = universe_subset(decoder->universe, scalar->family, value);
  DatumList members = {0};
  for (size_t i = 0; mask; i++, mask >>= 1)
    if (mask & 1)
      vec_push(decoder->arena, &members, carrier->items[i]);
  return datum_set(decoder->arena, members.items, members.count);
}

static const Datum *decode_key(const Decoder *decoder, const Type *type, const Term **vars,
                               const Binding *keys) {
  const Alternative *shape = type->alternatives;
  if (type->count > 1)
    return shape[evaluate(decoder, *(*vars)++, keys)].literal;
  if (shape->kind == TYPE_ANY)
    return datum_model_value(decoder->arena,
                             evaluate(decoder, *(*vars)++, keys) ? "other_unknown" : "unknown");
  if (shape->kind == TYPE_LITERAL)
    return shape->literal;
  if (alternative_takes_scalar(shape)) {
    Term var = *(*vars)++;
    return decode_scalar(decoder, shape, lowering_sort_of(decoder->universe->lowering, var),
                         evaluate(decoder, var, keys));
  }
  if (shape->kind == TYPE_SET)
    return datum_set(decoder->arena, NULL, 0);
  const Datum **fields = NEW_ARRAY(decoder->arena, const Datum *, shape->field_count);
  for (size_t i = 0; i < shape->field_count; i++)
    fields[i] = decode_key(decoder, shape->fields[i], vars, keys);
  return datum_function(decoder->arena, shape->names, fields, shape->field_count);
}

typedef struct {
  DatumList keys, values;
} Entries;

static bool is_present(const Decoder *decoder, const Part *part, const Column *column,
                       const Binding *keys) {
  if (column->presence != NO_LEAF)
    return read_leaf(decoder, column->presence, keys);
  if (column->in_domain)
    return evaluate(decoder, column->in_domain, keys);
  return keys->value >= 1 && keys->value <= read_leaf(decoder, part->leaf, keys);
}

static void decode_column(const Decoder *decoder, const Part *part, const Column *column,
                          size_t bound, const Binding *keys, Entries *entries) {
  if (bound < column->vars.count) {
    Term var = column->vars.items[bound];
    Extent extent =
        universe_extent(decoder->universe, lowering_sort_of(decoder->universe->lowering, var));
    for (int64_t value = extent.low; value <= extent.high; value++)
      decode_column(decoder, part, column, bound + 1, &(Binding){keys, var, value}, entries);
  } else if (is_present(decoder, part, column, keys)) {
    const Term *vars = column->vars.items;
    const Datum *key = decode_key(decoder, &(Type){1, column->shape}, &vars, keys);
    const Datum *value = column->value ? decode_slot(decoder, column->value, keys) : NULL;
    vec_push(decoder->arena, &entries->keys, key);
    vec_push(decoder->arena, &entries->values, value);
  }
}

static const Datum *decode_slot(const Decoder *decoder, const Slot *slot, const Binding *keys) {
  if (!slot->type->count || type_is_any(slot->type))
    return datum_model_value(decoder->arena, "unknown");
  const Part *part = &slot->parts[slot->tag == NO_LEAF ? 0 : read_leaf(decoder, slot->tag, keys)];
  const Alternative *alternative = part->alternative;
  if (alternative->kind == TYPE_LITERAL)
    return alternative->literal;
  if (alternative_takes_scalar(alternative))
    return decode_scalar(decoder, alternative, decoder->layout->leaves.items[part->leaf].sort,
                         read_leaf(decoder, part->leaf, keys));
  Entries entries = {0};
  for (size_t i = 0; i < alternative->field_count; i++) {
    const Datum *field = decode_slot(decoder, part->fields[i], keys);
    vec_push(decoder->arena, &entries.keys, alternative->names[i]);
    vec_push(decoder->arena, &entries.values, field);
  }
  for (size_t i = 0; alternative->key && i < alternative->key->count; i++)
    decode_column(decoder, part, &part->columns[i], 0, keys, &entries);
  if (alternative->kind == TYPE_SET)
    return datum_set(decoder->arena, entries.keys.items, entries.keys.count);
  return datum_function(decoder->arena, entries.keys.items, entries.values.items,
                        entries.keys.count);
}

static void decode_layout(Decoder decoder, const Layout *layout, DatumList *values) {
  decoder.layout = layout;
  const Datum *value = decode_slot(&decoder, layout->root, NULL);
  vec_push(decoder.arena, values, value);
}

DatumList decode_state(Arena *arena, const Universe *universe, SymbolReader reader) {
  DatumList values = {0};
  for (size_t i = 0; i < universe->lowering->state.variables.count; i++)
    decode_layout((Decoder){arena, universe, reader, NULL},
                  universe->lowering->state.variables.items[i]->layout, &values);
  return values;
}

DatumList decode_arguments(Arena *arena, const Universe *universe, const Transition *transition,
                           SymbolReader reader) {
  DatumList values = {0};
  for (size_t i = 0; transition->action && i < transition->action->params.count; i++)
    decode_layout((Decoder){arena, universe, reader, NULL}, transition->outcome->parameters[i],
                  &values);
  return values;
}

// The other way, for a constant: the search for one leaf's value, by way of its arguments' keys.
typedef struct {
  Decoder decoder;
  size_t leaf;
  const Binding *keys;
} Finder;

static bool has_kind(const Decoder *decoder, const Alternative *alternative, const Datum *value) {
  switch (alternative->kind) {
  case TYPE_BOOLEAN: return value->kind == DATUM_BOOLEAN;
  case TYPE_INTEGER: return value->kind == DATUM_INTEGER;
  case TYPE_LITERAL: return datum_compare(value, alternative->literal) == 0;
  case TYPE_CARRIER: return datum_has(decoder->universe->carriers[alternative->index], value);
  case TYPE_FAMILY:
  case TYPE_SET: return value->kind == DATUM_SET;
  case TYPE_RECORD:
    return value->kind == DATUM_FUNCTION &&
           names_equal(value->items, value->count, alternative->names, alternative->field_count);
  case TYPE_SEQUENCE: return datum_is_sequence(value);
  default: return value->kind == DATUM_FUNCTION;
  }
}

static bool find_scalar(const Finder *finder, const Alternative *scalar, const Datum *value,
                        int64_t *found) {
  const Decoder *decoder = &finder->decoder;
  SortId sort = decoder->layout->leaves.items[finder->leaf].sort;
  Extent extent = universe_extent(decoder->universe, sort);
  *found = value->number;
  if (scalar->kind == TYPE_INTEGER)
    return true;
  for (*found = extent.low; *found <= extent.high && *found < MOST_TRIED; ++*found)
    if (datum_compare(decode_scalar(decoder, scalar, sort, *found), value) == 0)
      return true;
  return false;
}

static bool find_in_slot(const Finder *finder, const Slot *slot, const Datum *value,
                         int64_t *found);

static bool find_in_column(const Finder *finder, const Column *column, const Datum *value,
                           int64_t *found) {
  const Slot *entry = column->value;
  if (finder->leaf != column->presence &&
      !(entry && entry->first <= finder->leaf && finder->leaf < entry->end))
    return false;
  const Term *vars = column->vars.items;
  size_t at = datum_find(
      value, decode_key(&finder->decoder, &(Type){1, column->shape}, &vars, finder->keys));
  *found = at < value->count;
  return finder->leaf == column->presence ||
         (*found && find_in_slot(finder, entry, value->values[at], found));
}

static bool find_in_slot(const Finder *finder, const Slot *slot, const Datum *value,
                         int64_t *found) {
  const Part *part = slot->parts;
  while (part < slot->parts + slot->type->count &&
         !has_kind(&finder->decoder, part->alternative, value))
    part++;
  if (part == slot->parts + slot->type->count || finder->leaf < slot->first ||
      finder->leaf >= slot->end)
    return false;
  const Alternative *alternative = part->alternative;
  if (finder->leaf != slot->tag && alternative_takes_scalar(alternative))
    return finder->leaf == part->leaf && find_scalar(finder, alternative, value, found);
  *found = finder->leaf == slot->tag ? part - slot->parts : (int64_t)value->count;
  bool is_found = finder->leaf == slot->tag || finder->leaf == part->leaf;
  for (size_t i = 0; !is_found && i < alternative->field_count; i++)
    is_found = find_in_slot(finder, part->fields[i], value->values[i], found);
  for (size_t i = 0; !is_found && alternative->key && i < alternative->key->count; i++)
    is_found = find_in_column(finder, &part->columns[i], value, found);
  return is_found;
}

int64_t decode_leaf_of(const Universe *universe, const Layout *layout, size_t leaf,
                       const Datum *value, const int64_t *args) {
  const Leaf *own = &layout->leaves.items[leaf];
  Finder finder = {{universe->arena, universe, {0}, layout}, leaf, NULL};
  for (size_t i = 0; i < own->vars.count; i++)
    finder.keys = arena_copy(universe->arena, &(Binding){finder.keys, own->vars.items[i], args[i]},
                             sizeof(Binding));
  int64_t found;
  return find_in_slot(&finder, layout->root, value, &found)
             ? found
             : universe_extent(universe, own->sort).low;
}
