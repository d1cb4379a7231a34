// Making, selecting and comparing symbolic values.
#include "search/blast/value.h"

enum {
  MOST_OPTIONS = 400,
  MOST_ENTRIES = 20000,
  KNOWN_EQUALITIES = 1 << 13,
  MOST_GATES = 6000000,
};

void blast_give_up(Blaster *blaster) {
  engine_fail(blaster->engine, FAILURE_LIMIT, (Span){0}, "too large to blast");
}

void blast_spend(Blaster *blaster, size_t work) {
  blaster->work += work;
  engine_tick(blaster->engine);
  if (blaster->work > blaster->work_limit || blaster->circuit->gates.count > MOST_GATES)
    blast_give_up(blaster);
}

Blasted *blast_beyond_if(Blaster *blaster, Wire condition) {
  for (size_t i = 0; i < blaster->path.count && condition != WIRE_FALSE; i++)
    condition = blast_and(blaster, condition, blaster->path.items[i]);
  blaster->beyond = blast_or(blaster, blaster->beyond, condition);
  return blaster->nothing;
}

static Blasted *allocate(Blaster *blaster, Arena *arena) {
  Blasted *value = NEW(arena, Blasted);
  value->serial = ++blaster->serial;
  return value;
}

Blasted *blasted_new(Blaster *blaster) {
  blast_spend(blaster, 2);
  return allocate(blaster, blaster->arena);
}

static EntryList constant_entries(Blaster *blaster, const Object *keys, const Value *values) {
  EntryList list = {NEW_ARRAY(blaster->lasting, Entry, keys->count), keys->count, keys->count};
  for (size_t i = 0; i < keys->count; i++)
    list.items[i] = (Entry){WIRE_TRUE, blasted_constant(blaster, keys->items[i]),
                            values ? blasted_constant(blaster, values[i]) : NULL};
  return list;
}

Blasted *blasted_constant(Blaster *blaster, Value value) {
  uint64_t known;
  if (table_get(&blaster->constants, value, &known))
    return (Blasted *)(uintptr_t)known;
  if (value_weight(value) > 10 * (size_t)MOST_ENTRIES)
    blast_give_up(blaster);
  Blasted *blasted = allocate(blaster, blaster->lasting);
  blasted->constant = value;
  if (value_is(value, KIND_SET)) {
    blasted->is_set = WIRE_TRUE;
    blasted->members = constant_entries(blaster, value_object(value), NULL);
  } else if (value_is(value, KIND_FUNCTION)) {
    blasted->is_function = WIRE_TRUE;
    blasted->entries =
        constant_entries(blaster, value_object(value)->domain, value_object(value)->items);
  } else {
    vec_push(blaster->lasting, &blasted->scalars, (Option){value, WIRE_TRUE});
  }
  table_set(&blaster->constants, value, (uintptr_t)blasted);
  return blasted;
}

Blasted *blasted_integer(Blaster *blaster, int64_t number) {
  return blasted_constant(blaster, value_integer(number));
}

Blasted *blasted_boolean(Blaster *blaster, Wire truth) {
  if (truth == WIRE_TRUE || truth == WIRE_FALSE)
    return blasted_constant(blaster, value_boolean(truth == WIRE_TRUE));
  Blasted *value = blasted_new(blaster);
  Option options[] = {{VALUE_FALSE, wire_not(truth)}, {VALUE_TRUE, truth}};
  value->scalars = (OptionList){arena_copy(blaster->arena, options, sizeof options), 2, 2};
  return value;
}

// In place, by insertion: they mostly come in order.
static OptionList in_order(Blaster *blaster, OptionList options) {
  size_t count = 0;
  for (size_t i = 0; i < options.count; i++) {
    Option option = options.items[i];
    if (option.when == WIRE_FALSE)
      continue;
    size_t at = count;
    while (at && value_compare(options.items[at - 1].value, option.value) >= 0)
      at--;
    if (at < count && options.items[at].value == option.value) {
      options.items[at].when = blast_or(blaster, options.items[at].when, option.when);
      continue;
    }
    memmove(options.items + at + 1, options.items + at, (count++ - at) * sizeof option);
    options.items[at] = option;
  }
  blast_spend(blaster, options.count);
  if (count > MOST_OPTIONS)
    blast_give_up(blaster);
  options.count = count;
  return options;
}

static Blasted *of_ordered(Blaster *blaster, OptionList options) {
  if (options.count <= 1)
    return options.count ? blasted_constant(blaster, options.items[0].value) : blaster->nothing;
  if (options.count == 2)
    options.items[0].when = wire_not(options.items[1].when);
  Blasted *value = blasted_new(blaster);
  value->scalars = options;
  return value;
}

Blasted *blasted_scalar(Blaster *blaster, OptionList options) {
  return of_ordered(blaster, in_order(blaster, options));
}

// Where the key stands in the list under construction; it gets `count` if it is new.
static size_t position_of(const Blaster *blaster, Blasted *key, size_t count) {
  if (key->stamp != blaster->stamp) {
    key->stamp = blaster->stamp;
    key->position = count;
  }
  return key->position;
}

static EntryList without_repeats(Blaster *blaster, EntryList entries) {
  blast_spend(blaster, entries.count);
  if (entries.count > MOST_ENTRIES)
    blast_give_up(blaster);
  size_t *places = NEW_ARRAY(blaster->arena, size_t, entries.count), count = 0;
  blaster->stamp++;
  for (size_t i = 0; i < entries.count; i++)
    if (entries.items[i].in != WIRE_FALSE) {
      places[i] = position_of(blaster, entries.items[i].key, count);
      count += places[i] == count;
    }
  EntryList list = {NEW_ARRAY(blaster->arena, Entry, count), count, count};
  for (size_t i = 0; i < entries.count; i++) {
    Entry entry = entries.items[i];
    if (entry.in == WIRE_FALSE)
      continue;
    const Entry *earlier = &list.items[places[i]];
    if (earlier->value)
      entry.value = blasted_if(blaster, earlier->in, earlier->value, entry.value);
    entry.in = blast_or(blaster, earlier->in, entry.in);
    list.items[places[i]] = entry;
  }
  return list;
}

// Pushes their values if they are all constant.
static bool push_constants(Blaster *blaster, EntryList entries) {
  for (size_t i = 0; i < entries.count; i++)
    if (entries.items[i].in != WIRE_TRUE || !entries.items[i].key->constant ||
        (entries.items[i].value && !entries.items[i].value->constant))
      return false;
  for (size_t i = 0; i < entries.count; i++) {
    engine_push(blaster->engine, entries.items[i].key->constant);
    if (entries.items[i].value)
      engine_push(blaster->engine, entries.items[i].value->constant);
  }
  return true;
}

Blasted *blasted_set(Blaster *blaster, EntryList members) {
  size_t mark = blaster->engine->stack.count;
  members = without_repeats(blaster, members);
  if (push_constants(blaster, members))
    return blasted_constant(blaster, value_set(blaster->engine, mark));
  Blasted *set = blasted_new(blaster);
  set->is_set = WIRE_TRUE;
  set->members = members;
  return set;
}

Blasted *blasted_function(Blaster *blaster, EntryList entries) {
  size_t mark = blaster->engine->stack.count;
  entries = without_repeats(blaster, entries);
  if (push_constants(blaster, entries))
    return blasted_constant(blaster, value_from_pairs(blaster->engine, mark));
  Blasted *function = blasted_new(blaster);
  function->is_function = WIRE_TRUE;
  function->entries = entries;
  return function;
}

typedef struct {
  Wire *guards;
  Blasted **values;
  size_t count;
} Branches;

// The entries of several branches that have one key.
typedef struct {
  Entry entry;
  Wire common; // their `in`, if it is one wire; else NO_WIRE
  Branches branches;
} Group;

static void join_group(Blaster *blaster, Group *group, Entry entry, Wire guard, size_t most) {
  Branches *branches = &group->branches;
  if (!branches->count) {
    group->entry.key = entry.key;
    group->common = entry.in;
    if (entry.value)
      *branches = (Branches){NEW_ARRAY(blaster->arena, Wire, most),
                             NEW_ARRAY(blaster->arena, Blasted *, most), 0};
  }
  if (entry.value) {
    branches->guards[branches->count] = guard;
    branches->values[branches->count] = entry.value;
  }
  branches->count++;
  group->common = group->common == entry.in ? entry.in : NO_WIRE;
  group->entry.in = blast_or(blaster, group->entry.in, blast_and(blaster, guard, entry.in));
}

static EntryList select_entries(Blaster *blaster, Branches branches, bool has_values) {
  VEC(Group) groups = {0};
  blaster->stamp++;
  for (size_t i = 0; i < branches.count; i++) {
    EntryList own = has_values ? branches.values[i]->entries : branches.values[i]->members;
    blast_spend(blaster, own.count);
    for (size_t k = 0; k < own.count; k++) {
      size_t at = position_of(blaster, own.items[k].key, groups.count);
      if (at == groups.count)
        vec_push(blaster->arena, &groups, (Group){0});
      join_group(blaster, &groups.items[at], own.items[k], branches.guards[i], branches.count);
    }
  }
  EntryList list = {NEW_ARRAY(blaster->arena, Entry, groups.count), groups.count, groups.count};
  for (size_t i = 0; i < groups.count; i++) {
    Group *group = &groups.items[i];
    list.items[i] = group->entry;
    if (group->common != NO_WIRE && group->branches.count == branches.count)
      list.items[i].in = group->common;
    if (has_values)
      list.items[i].value = blasted_select(blaster, group->branches.guards, group->branches.values,
                                           group->branches.count);
  }
  return list;
}

static Wire select_kind(Blaster *blaster, Branches branches, bool of_functions) {
  Wire some = WIRE_FALSE;
  bool all = true;
  for (size_t i = 0; i < branches.count; i++) {
    Wire own = of_functions ? branches.values[i]->is_function : branches.values[i]->is_set;
    some = blast_or(blaster, some, blast_and(blaster, branches.guards[i], own));
    all &= own == WIRE_TRUE;
  }
  return all ? WIRE_TRUE : some;
}

static Branches live_branches(Blaster *blaster, const Wire *guards, Blasted *const *values,
                              size_t count) {
  Branches live = {NEW_ARRAY(blaster->arena, Wire, count),
                   NEW_ARRAY(blaster->arena, Blasted *, count), 0};
  blaster->stamp++;
  for (size_t i = 0; i < count; i++) {
    if (guards[i] == WIRE_FALSE || values[i] == blaster->nothing)
      continue;
    size_t at = position_of(blaster, values[i], live.count);
    live.guards[at] = blast_or(blaster, live.guards[at], guards[i]);
    live.values[at] = values[i];
    live.count += at == live.count;
  }
  return live;
}

Blasted *blasted_select(Blaster *blaster, const Wire *guards, Blasted *const *values,
                        size_t count) {
  for (size_t i = 0; i < count; i++)
    if (guards[i] == WIRE_TRUE)
      return values[i];
  Branches live = live_branches(blaster, guards, values, count);
  if (live.count <= 1)
    return live.count ? live.values[0] : blaster->nothing;
  OptionList options = {0};
  for (size_t i = 0; i < live.count; i++)
    for (size_t k = 0; k < live.values[i]->scalars.count; k++) {
      Option option = live.values[i]->scalars.items[k];
      option.when = blast_and(blaster, live.guards[i], option.when);
      vec_push(blaster->arena, &options, option);
    }
  Wire is_set = select_kind(blaster, live, false), is_function = select_kind(blaster, live, true);
  if (is_set == WIRE_FALSE && is_function == WIRE_FALSE)
    return blasted_scalar(blaster, options);
  Blasted *value = blasted_new(blaster);
  value->scalars = in_order(blaster, options);
  value->is_set = is_set;
  value->is_function = is_function;
  value->members = select_entries(blaster, live, false);
  value->entries = select_entries(blaster, live, true);
  return value;
}

Blasted *blasted_if(Blaster *blaster, Wire condition, Blasted *then, Blasted *otherwise) {
  if (then == otherwise)
    return then;
  return blasted_select(blaster, (Wire[]){condition, wire_not(condition)},
                        (Blasted *[]){then, otherwise}, 2);
}

Wire blasted_is(const Blasted *value, Value scalar) {
  for (size_t i = 0; i < value->scalars.count; i++)
    if (value->scalars.items[i].value == scalar)
      return value->scalars.items[i].when;
  return WIRE_FALSE;
}

// Each of our entries that is in has an equal one among theirs.
static Wire entries_within(Blaster *blaster, EntryList ours, EntryList theirs, bool with_values) {
  Wire all = WIRE_TRUE;
  for (size_t i = 0; i < ours.count && all != WIRE_FALSE; i++) {
    Wire found = WIRE_FALSE;
    for (size_t k = 0; k < theirs.count && found != WIRE_TRUE; k++) {
      Wire same = blasted_equal(blaster, ours.items[i].key, theirs.items[k].key);
      if (with_values && same != WIRE_FALSE)
        same = blast_and(blaster, same,
                         blasted_equal(blaster, ours.items[i].value, theirs.items[k].value));
      found = blast_or(blaster, found, blast_and(blaster, theirs.items[k].in, same));
    }
    blast_spend(blaster, theirs.count / 4);
    all = blast_and(blaster, all, blast_implies(blaster, ours.items[i].in, found));
  }
  return all;
}

static Wire entries_equal(Blaster *blaster, Wire both, EntryList left, EntryList right,
                          bool with_values) {
  if (both != WIRE_FALSE)
    both = blast_and(blaster, both, entries_within(blaster, right, left, false));
  if (both != WIRE_FALSE)
    both = blast_and(blaster, both, entries_within(blaster, left, right, with_values));
  return both;
}

static Wire compare(Blaster *blaster, const Blasted *left, const Blasted *right) {
  Wire equal = WIRE_FALSE;
  for (size_t i = 0; i < left->scalars.count; i++)
    equal = blast_or(blaster, equal,
                     blast_and(blaster, left->scalars.items[i].when,
                               blasted_is(right, left->scalars.items[i].value)));
  blast_spend(blaster, 1 + left->scalars.count);
  equal = blast_or(blaster, equal,
                   entries_equal(blaster, blast_and(blaster, left->is_set, right->is_set),
                                 left->members, right->members, false));
  return blast_or(blaster, equal,
                  entries_equal(blaster, blast_and(blaster, left->is_function, right->is_function),
                                left->entries, right->entries, true));
}

Wire blasted_equal(Blaster *blaster, Blasted *left, Blasted *right) {
  if (left == right || (left->constant && right->constant))
    return left == right ? WIRE_TRUE : WIRE_FALSE;
  if (left->constant && left->scalars.count)
    return blasted_is(right, left->constant);
  if (right->constant && right->scalars.count)
    return blasted_is(left, right->constant);
  if (left->serial > right->serial)
    return blasted_equal(blaster, right, left);
  if (!blaster->equalities)
    blaster->equalities = NEW_ARRAY(blaster->lasting, KnownEquality, KNOWN_EQUALITIES);
  KnownEquality *known =
      &blaster->equalities[(left->serial * 2654435761U + right->serial) % KNOWN_EQUALITIES];
  if (known->left != left->serial || known->right != right->serial) {
    Wire equal = compare(blaster, left, right);
    *known = (KnownEquality){left->serial, right->serial, equal};
  }
  return known->equal;
}

Wire blast_input(Blaster *blaster, uint32_t cell) {
  Wire input = circuit_input(blaster->circuit);
  vec_push(blaster->lasting, &blaster->inputs, input);
  while (cell && blaster->cells.count <= wire_node(input))
    vec_push(blaster->lasting, &blaster->cells, 0);
  if (cell) {
    blaster->cells.items[wire_node(input)] = cell;
    vec_push(blaster->lasting, &blaster->cell_inputs, (CellInput){input, cell});
  }
  return input;
}

Wire blast_as_atom(Blaster *blaster, Wire truth) {
  while (blaster->atoms.count <= wire_node(truth))
    vec_push(NULL, &blaster->atoms, false);
  blaster->atoms.items[wire_node(truth)] = truth > WIRE_TRUE;
  return truth;
}

// The order encoding: each input says whether to go past one more choice.
Wire *blast_pick(Blaster *blaster, size_t count, uint32_t cell) {
  Wire *wires = NEW_ARRAY(blaster->arena, Wire, count), reached = WIRE_TRUE;
  for (size_t i = 0; i < count; i++) {
    Wire goes_on = i + 1 < count ? blast_input(blaster, cell) : WIRE_FALSE;
    wires[i] = blast_and(blaster, reached, wire_not(goes_on));
    reached = blast_and(blaster, reached, goes_on);
  }
  return wires;
}
