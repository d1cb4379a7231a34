// Functions, records and sequences, as lists of entries that may be in.
#include "search/blast/value.h"

EntryList blasted_entries(Blaster *blaster, Blasted *function) {
  blast_undefined_if(blaster, wire_not(function->is_function));
  return function->entries;
}

Blasted *blasted_domain(Blaster *blaster, Blasted *function) {
  EntryList keys = {0}, entries = blasted_entries(blaster, function);
  for (size_t i = 0; i < entries.count; i++)
    vec_push(blaster->arena, &keys, (Entry){entries.items[i].in, entries.items[i].key, NULL});
  return blasted_set(blaster, keys);
}

// The entry whose key is this very one, if no other entry can be equal to it without saying so.
static const Entry *sure_entry(EntryList entries, const Blasted *key) {
  const Entry *found = NULL;
  bool are_constant = key->constant != NO_VALUE;
  for (size_t i = 0; i < entries.count; i++) {
    are_constant &= entries.items[i].key->constant != NO_VALUE;
    if (entries.items[i].key == key)
      found = &entries.items[i];
  }
  return found && (are_constant || found->in == WIRE_TRUE) ? found : NULL;
}

Blasted *blasted_lookup(Blaster *blaster, Blasted *function, Blasted *key, Wire *has) {
  EntryList entries = function->entries;
  const Entry *sure = sure_entry(entries, key);
  blast_spend(blaster, 1 + entries.count / 8);
  if (sure) {
    *has = sure->in;
    return sure->value;
  }
  Wire *guards = NEW_ARRAY(blaster->arena, Wire, entries.count);
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, entries.count);
  size_t covered = 0;
  *has = WIRE_FALSE;
  for (size_t i = 0; i < entries.count; i++) {
    Wire same = blasted_equal(blaster, key, entries.items[i].key);
    covered +=
        same != WIRE_FALSE && entries.items[i].in == WIRE_TRUE && entries.items[i].key->constant;
    guards[i] = blast_and(blaster, entries.items[i].in, same);
    values[i] = entries.items[i].value;
    *has = blast_or(blaster, *has, guards[i]);
  }
  if (covered && covered == key->scalars.count && key->is_set == WIRE_FALSE &&
      key->is_function == WIRE_FALSE)
    *has = WIRE_TRUE;
  return blasted_select(blaster, guards, values, entries.count);
}

// As in the evaluator: a function that reaches the window's edge may have been cut there.
static Wire is_past_window(Blaster *blaster, const Blasted *function, const Blasted *key) {
  int64_t window = blaster->engine->options.window;
  Wire past = WIRE_FALSE;
  for (size_t i = 0; i < key->scalars.count; i++)
    if (value_reaches(key->scalars.items[i].value, window + 1))
      past = blast_or(blaster, past, key->scalars.items[i].when);
  for (size_t i = 0; i < function->entries.count && past != WIRE_FALSE; i++)
    if (function->entries.items[i].in == WIRE_TRUE &&
        function->entries.items[i].key->constant == value_integer(window))
      return past;
  return WIRE_FALSE;
}

Blasted *blasted_apply(Blaster *blaster, Blasted *function, Blasted *key) {
  Wire has;
  Blasted *value = blasted_lookup(blaster, function, key, &has);
  if (has != WIRE_TRUE) {
    blast_undefined_if(blaster, wire_not(has));
    blast_beyond_if(blaster,
                    blast_and(blaster, wire_not(has), is_past_window(blaster, function, key)));
  }
  return value;
}

Blasted *blasted_update(Blaster *blaster, Blasted *function, Blasted *key, Blasted *value) {
  EntryList entries = blasted_entries(blaster, function), updated = {0};
  for (size_t i = 0; i < entries.count; i++) {
    Entry entry = entries.items[i];
    entry.value = blasted_if(blaster, blasted_equal(blaster, key, entry.key), value, entry.value);
    vec_push(blaster->arena, &updated, entry);
  }
  return blasted_function(blaster, updated);
}

Blasted *blasted_merge(Blaster *blaster, Blasted *left, Blasted *right) {
  EntryList first = blasted_entries(blaster, left), second = blasted_entries(blaster, right);
  EntryList both = {0};
  vec_append(blaster->arena, &both, &first);
  for (size_t i = 0; i < second.count; i++) {
    Entry entry = second.items[i];
    entry.in = blast_and(blaster, entry.in, wire_not(blasted_among(blaster, entry.key, first)));
    vec_push(blaster->arena, &both, entry);
  }
  return blasted_function(blaster, both);
}

static void push_item(Blaster *blaster, EntryList *items, Wire in, Blasted *value) {
  Entry item = {in, blasted_integer(blaster, (int64_t)items->count + 1), value};
  vec_push(blaster->arena, items, item);
}

Blasted *blasted_tuple(Blaster *blaster, Blasted *const *items, size_t count) {
  EntryList entries = {0};
  for (size_t i = 0; i < count; i++)
    push_item(blaster, &entries, WIRE_TRUE, items[i]);
  return blasted_function(blaster, entries);
}

EntryList blasted_items(Blaster *blaster, Blasted *sequence) {
  EntryList items = {0};
  for (size_t most = blasted_entries(blaster, sequence).count; items.count < most;) {
    Wire has;
    Blasted *key = blasted_integer(blaster, (int64_t)items.count + 1);
    Blasted *value = blasted_lookup(blaster, sequence, key, &has);
    if (has == WIRE_FALSE)
      break;
    push_item(blaster, &items, has, value);
  }
  return items;
}

Wire blasted_is_sequence(Blaster *blaster, Blasted *value) {
  Wire undefined = blaster->undefined, is = value->is_function;
  EntryList items = blasted_items(blaster, value);
  blaster->undefined = undefined;
  for (size_t i = 1; i < items.count; i++)
    is = blast_and(blaster, is, blast_implies(blaster, items.items[i].in, items.items[i - 1].in));
  for (size_t i = 0; i < value->entries.count; i++) {
    Entry entry = value->entries.items[i];
    is = blast_and(blaster, is,
                   blast_implies(blaster, entry.in, blasted_among(blaster, entry.key, items)));
  }
  return is;
}

static Wire has_item(EntryList items, size_t position) {
  return !position                 ? WIRE_TRUE
         : position <= items.count ? items.items[position - 1].in
                                   : WIRE_FALSE;
}

static Wire has_length(Blaster *blaster, EntryList items, size_t length) {
  return blast_and(blaster, has_item(items, length), wire_not(has_item(items, length + 1)));
}

Blasted *blasted_length(Blaster *blaster, Blasted *sequence) {
  EntryList items = blasted_items(blaster, sequence);
  OptionList lengths = {0};
  for (size_t i = 0; i <= items.count; i++) {
    Option length = {value_integer((int64_t)i), has_length(blaster, items, i)};
    vec_push(blaster->arena, &lengths, length);
  }
  return blasted_scalar(blaster, lengths);
}

static EntryList joined(Blaster *blaster, EntryList first, EntryList second) {
  EntryList items = {0};
  Wire *guards = NEW_ARRAY(blaster->arena, Wire, second.count + 1);
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, second.count + 1);
  for (size_t position = 1; position <= first.count + second.count; position++) {
    Wire in = guards[0] = has_item(first, position);
    values[0] = position <= first.count ? first.items[position - 1].value : blaster->nothing;
    size_t count = 1;
    for (; count <= second.count && count <= position; count++) {
      guards[count] = has_length(blaster, first, position - count);
      values[count] = second.items[count - 1].value;
      in = blast_or(blaster, in, blast_and(blaster, guards[count], second.items[count - 1].in));
    }
    push_item(blaster, &items, position == 1 && has_item(second, 1) == WIRE_TRUE ? WIRE_TRUE : in,
              blasted_select(blaster, guards, values, count));
  }
  return items;
}

Blasted *blasted_compact(Blaster *blaster, EntryList items) {
  EntryList kept = {0};
  for (size_t i = 0; i < items.count; i++)
    if (items.items[i].in != WIRE_FALSE)
      kept = joined(blaster, kept, (EntryList){&items.items[i], 1, 1});
  return blasted_function(blaster, kept);
}

Blasted *blasted_concat(Blaster *blaster, Blasted *left, Blasted *right) {
  if (left->scalars.count && left->is_function == WIRE_FALSE)
    return blast_beyond_if(blaster, WIRE_TRUE); // strings
  EntryList first = blasted_items(blaster, left);
  return blasted_function(blaster, joined(blaster, first, blasted_items(blaster, right)));
}

Blasted *blasted_subsequence(Blaster *blaster, Blasted *sequence, Blasted *first, Blasted *last) {
  size_t most = blasted_items(blaster, sequence).count;
  EntryList items = {0};
  for (size_t i = 0; i <= most; i++) {
    Blasted *index =
        blasted_arithmetic(blaster, EXPR_ADD, first, blasted_integer(blaster, (int64_t)i));
    Wire in = blasted_at_most(blaster, index, last), has;
    Blasted *value = blasted_lookup(blaster, sequence, index, &has);
    blast_undefined_if(blaster, blast_and(blaster, in, wire_not(has)));
    if (has == WIRE_FALSE && i)
      break;
    push_item(blaster, &items, has == WIRE_FALSE ? WIRE_FALSE : in, value);
  }
  return blasted_function(blaster, items);
}
