// Sets, as lists of members that may be in.
#include "search/blast/value.h"

enum {
  MOST_SUBSET_BITS = 10,
  LARGEST_PRODUCT = 5000,
};

EntryList blasted_members(Blaster *blaster, Blasted *set) {
  blast_undefined_if(blaster, wire_not(set->is_set));
  return set->members;
}

Wire blasted_among(Blaster *blaster, Blasted *value, EntryList entries) {
  Wire found = WIRE_FALSE;
  blast_spend(blaster, 1 + entries.count / 4);
  for (size_t i = 0; i < entries.count && found != WIRE_TRUE; i++)
    found = blast_or(blaster, found,
                     blast_and(blaster, entries.items[i].in,
                               blasted_equal(blaster, value, entries.items[i].key)));
  return found;
}

EntryList blasted_distinct(Blaster *blaster, EntryList entries) {
  EntryList distinct = {0};
  bool are_constant = true;
  for (size_t i = 0; i < entries.count; i++) {
    Entry entry = entries.items[i];
    are_constant &= entry.key->constant != NO_VALUE;
    Wire repeats = are_constant
                       ? WIRE_FALSE
                       : blasted_among(blaster, entry.key, (EntryList){entries.items, i, i});
    entry.in = blast_and(blaster, entry.in, wire_not(blast_as_atom(blaster, repeats)));
    vec_push(blaster->arena, &distinct, entry);
  }
  return distinct;
}

Blasted *blasted_cardinality(Blaster *blaster, Blasted *set) {
  EntryList members = blasted_distinct(blaster, blasted_members(blaster, set));
  Wire *wires = NEW_ARRAY(blaster->arena, Wire, members.count);
  for (size_t i = 0; i < members.count; i++)
    wires[i] = members.items[i].in;
  return blasted_count(blaster, wires, members.count);
}

Blasted *blasted_powerset(Blaster *blaster, Blasted *set) {
  EntryList members = blasted_members(blaster, set), subsets = {0};
  if (members.count > MOST_SUBSET_BITS)
    return blast_beyond_if(blaster, WIRE_TRUE);
  for (size_t bits = 0; bits < (size_t)1 << members.count; bits++) {
    EntryList chosen = {0};
    Wire in = WIRE_TRUE;
    for (size_t i = 0; i < members.count; i++)
      if (bits >> i & 1U) {
        in = blast_and(blaster, in, members.items[i].in);
        vec_push(blaster->arena, &chosen, (Entry){WIRE_TRUE, members.items[i].key, NULL});
      }
    Entry subset = {in, blasted_set(blaster, chosen), NULL};
    vec_push(blaster->arena, &subsets, subset);
  }
  return blasted_set(blaster, subsets);
}

static void list_product(Blaster *blaster, EntryList factors, Entry *chosen, size_t done, Wire in,
                         EntryList *functions) {
  if (in == WIRE_FALSE)
    return;
  if (done == factors.count) {
    Entry function = {in, blasted_function(blaster, (EntryList){chosen, done, done}), NULL};
    vec_push(blaster->arena, functions, function);
    return;
  }
  Entry factor = factors.items[done];
  chosen[done] = (Entry){WIRE_FALSE, factor.key, blaster->nothing};
  list_product(blaster, factors, chosen, done + 1, blast_and(blaster, in, wire_not(factor.in)),
               functions);
  in = blast_and(blaster, in, factor.in);
  for (size_t i = 0; i < factor.value->members.count; i++) {
    Entry member = factor.value->members.items[i];
    chosen[done] = (Entry){WIRE_TRUE, factor.key, member.key};
    list_product(blaster, factors, chosen, done + 1, blast_and(blaster, in, member.in), functions);
  }
}

Blasted *blasted_product(Blaster *blaster, EntryList factors) {
  double size = 1;
  factors = blasted_distinct(blaster, factors);
  for (size_t i = 0; i < factors.count; i++)
    size *= (double)(blasted_members(blaster, factors.items[i].value).count +
                     (factors.items[i].in != WIRE_TRUE));
  if (size > LARGEST_PRODUCT)
    return blast_beyond_if(blaster, WIRE_TRUE);
  EntryList functions = {0};
  list_product(blaster, factors, NEW_ARRAY(blaster->arena, Entry, factors.count), 0, WIRE_TRUE,
               &functions);
  return blasted_set(blaster, functions);
}
