// Numbers the values of a box in a finite universe, each just once, as digits in mixed bases.
#include "kernel/encode/layout.h"
#include "kernel/types/lattice.h"
#include "search/finite/universe_parts.h"

#define TOO_MANY ((int64_t)1 << 30)

enum {
  MOST_SCALARS = 16, // in one key
  MOST_KEYS = 4096
};

static int64_t capped(int64_t count) {
  return count < TOO_MANY ? count : TOO_MANY;
}

static int64_t width(Extent extent) {
  return capped(extent.high - extent.low + 1);
}

// What is in a box has its shape, though the extent of a sort may reach below that.
static Extent stored_extent(const Universe *universe, SortId sort) {
  Extent extent = universe_extent(universe, sort);
  int64_t least = universe->lowering->signature.sorts.items[sort]->least;
  return (Extent){extent.low < least && least <= extent.high ? least : extent.low, extent.high};
}

static Extent leaf_extent(const Universe *universe, const Layout *layout, size_t leaf) {
  return stored_extent(universe, layout->leaves.items[leaf].sort);
}

static int64_t read_nothing(void *context, SymbolId symbol, const int64_t *args) {
  (void)context, (void)symbol, (void)args;
  return 0;
}

static Extent var_extent(const Universe *universe, Term var) {
  return stored_extent(universe, lowering_sort_of(universe->lowering, var));
}

static int64_t row_count(const Universe *universe, const Column *column) {
  int64_t count = column->vars.count > MOST_SCALARS ? TOO_MANY : 1;
  for (size_t i = 0; i < column->vars.count; i++)
    count = capped(count * width(var_extent(universe, column->vars.items[i])));
  return count;
}

// Fills in the scalars of a row. False if they are no key of a fixed domain.
static bool key_at(const Universe *universe, const Column *column, int64_t row, int64_t *scalars) {
  for (size_t i = 0; i < column->vars.count; i++) {
    Extent extent = var_extent(universe, column->vars.items[i]);
    scalars[i] = extent.low + row % width(extent);
    row /= width(extent);
  }
  return !column->in_domain || universe_evaluate(universe, column->in_domain, &column->vars,
                                                 scalars, (SymbolReader){read_nothing, NULL});
}

static int64_t slot_size(const Universe *universe, const Layout *layout, const Slot *slot);

// What one key can be: absent, where that varies, or present with one of the values.
static int64_t entry_size(const Universe *universe, const Layout *layout, const Column *column) {
  return (column->presence != NO_LEAF) +
         (column->value ? slot_size(universe, layout, column->value) : 1);
}

static int64_t sequence_size(const Universe *universe, const Layout *layout, const Part *part) {
  int64_t items = entry_size(universe, layout, part->columns), size = 0, of_length = 1;
  for (int64_t length = 0; length <= leaf_extent(universe, layout, part->leaf).high; length++) {
    size = capped(size + of_length);
    of_length = capped(of_length * items);
  }
  return size;
}

static int64_t part_size(const Universe *universe, const Layout *layout, const Part *part) {
  const Alternative *alternative = part->alternative;
  if (alternative_takes_scalar(alternative))
    return width(leaf_extent(universe, layout, part->leaf));
  if (alternative->kind == TYPE_SEQUENCE)
    return sequence_size(universe, layout, part);
  int64_t size = 1, scalars[MOST_SCALARS];
  for (size_t i = 0; i < alternative->field_count; i++)
    size = capped(size * slot_size(universe, layout, part->fields[i]));
  for (size_t i = 0; alternative->key && i < alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    int64_t rows = row_count(universe, column), entries = entry_size(universe, layout, column);
    if (rows > MOST_KEYS)
      return TOO_MANY;
    for (int64_t row = 0; row < rows; row++)
      size = key_at(universe, column, row, scalars) ? capped(size * entries) : size;
  }
  return size;
}

static int64_t cached_part_size(const Universe *universe, const Layout *layout, const Part *part) {
  uint64_t size;
  if (!table_get(universe->sizes, (uintptr_t)part, &size)) {
    size = (uint64_t)part_size(universe, layout, part);
    table_set(universe->sizes, (uintptr_t)part, size);
  }
  return (int64_t)size;
}

static int64_t slot_size(const Universe *universe, const Layout *layout, const Slot *slot) {
  int64_t size = 0;
  for (size_t i = 0; i < slot->type->count; i++)
    size = capped(size + cached_part_size(universe, layout, &slot->parts[i]));
  return size;
}

int64_t box_size(const Universe *universe, const Box *box) {
  int64_t size = slot_size(universe, box->layout, box->layout->root);
  return size ? size : 1;
}

// The search for one leaf's value in the value numbered `code`.
typedef struct {
  const Universe *universe;
  const Layout *layout;
  size_t leaf;
  const int64_t *args; // those that are still to match
  int64_t code;
} Probe;

static bool probe_slot(Probe probe, const Slot *slot, int64_t *value);

static int64_t take_digit(Probe *probe, int64_t base) {
  int64_t digit = base ? probe->code % base : 0;
  probe->code = base ? probe->code / base : 0;
  return digit;
}

static bool probe_entry(Probe probe, const Column *column, int64_t digit, int64_t *value) {
  bool varies = column->presence != NO_LEAF;
  *value = digit > 0;
  if (probe.leaf == column->presence)
    return true;
  probe.args += column->vars.count;
  probe.code = digit - varies;
  return probe.code >= 0 && probe_slot(probe, column->value, value);
}

static bool probe_sequence(Probe probe, const Part *part, int64_t *value) {
  int64_t items = entry_size(probe.universe, probe.layout, part->columns), length = 0, digit = 0;
  for (int64_t of_length = 1; of_length && probe.code >= of_length; length++) {
    probe.code -= of_length;
    of_length = capped(of_length * items);
  }
  *value = length;
  if (probe.leaf == part->leaf || probe.args[0] < 1 || probe.args[0] > length)
    return probe.leaf == part->leaf;
  for (int64_t index = 1; index <= probe.args[0]; index++)
    digit = take_digit(&probe, items);
  return probe_entry(probe, part->columns, digit, value);
}

static bool holds_leaf(const Slot *slot, size_t leaf) {
  return slot && slot->first <= leaf && leaf < slot->end;
}

static bool probe_columns(Probe probe, const Part *part, int64_t *value) {
  for (size_t i = 0; i < part->alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    bool is_sought = probe.leaf == column->presence || holds_leaf(column->value, probe.leaf);
    int64_t rows = row_count(probe.universe, column), scalars[MOST_SCALARS];
    for (int64_t row = 0; rows <= MOST_KEYS && row < rows; row++) {
      if (!key_at(probe.universe, column, row, scalars))
        continue;
      int64_t digit = take_digit(&probe, entry_size(probe.universe, probe.layout, column));
      if (is_sought && memcmp(scalars, probe.args, column->vars.count * sizeof *scalars) == 0)
        return probe_entry(probe, column, digit, value);
    }
  }
  return false;
}

static bool probe_part(Probe probe, const Part *part, int64_t *value) {
  const Alternative *alternative = part->alternative;
  if (alternative_takes_scalar(alternative)) {
    *value = leaf_extent(probe.universe, probe.layout, part->leaf).low + probe.code;
    return probe.leaf == part->leaf;
  }
  if (alternative->kind == TYPE_SEQUENCE)
    return (probe.leaf == part->leaf || holds_leaf(part->columns->value, probe.leaf)) &&
           probe_sequence(probe, part, value);
  for (size_t i = 0; i < alternative->field_count; i++) {
    int64_t digit = take_digit(&probe, slot_size(probe.universe, probe.layout, part->fields[i]));
    if (holds_leaf(part->fields[i], probe.leaf)) {
      probe.code = digit;
      return probe_slot(probe, part->fields[i], value);
    }
  }
  return alternative->key && probe_columns(probe, part, value);
}

// False if the value does not use the leaf.
static bool probe_slot(Probe probe, const Slot *slot, int64_t *value) {
  for (size_t i = 0; i < slot->type->count; i++) {
    int64_t size = cached_part_size(probe.universe, probe.layout, &slot->parts[i]);
    *value = (int64_t)i;
    if (probe.code < size)
      return probe.leaf == slot->tag || probe_part(probe, &slot->parts[i], value);
    probe.code -= size;
  }
  return false;
}

int64_t box_leaf_value(const Universe *universe, const Box *box, size_t leaf, const int64_t *args) {
  int64_t value;
  if (probe_slot((Probe){universe, box->layout, leaf, args + 1, args[0]}, box->layout->root,
                 &value))
    return value;
  return leaf_extent(universe, box->layout, leaf).low;
}

int64_t box_weight(const Universe *universe, const Box *box, const int64_t *args) {
  size_t leaf = box->layout->root->parts->columns->value->parts->leaf;
  int64_t value;
  return probe_slot((Probe){universe, box->layout, leaf, args + 1, args[0]}, box->layout->root,
                    &value)
             ? value
             : 0;
}

int64_t box_total(const Universe *universe, const Box *box, int64_t code) {
  const Column *column = box->layout->root->parts->columns;
  int64_t rows = row_count(universe, column), scalars[MOST_SCALARS], total = 0, value;
  for (int64_t row = 0; rows <= MOST_KEYS && row < rows; row++)
    if (key_at(universe, column, row, scalars) &&
        probe_slot((Probe){universe, box->layout, column->value->parts->leaf, scalars, code},
                   box->layout->root, &value))
      total += value;
  return total;
}
