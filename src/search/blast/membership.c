// Testing and picking the members of a set by its form.
#include "search/blast/names.h"

enum {
  LONGEST_PICKED_SEQUENCE = 3,
};

static Wire has_kind(Blaster *blaster, const Blasted *value, ExprKind set) {
  Wire has = WIRE_FALSE;
  size_t count = 0;
  for (size_t i = 0; i < value->scalars.count; i++) {
    Value scalar = value->scalars.items[i].value;
    if (value_kind(scalar) != (set == EXPR_STRINGS ? KIND_STRING : KIND_INTEGER) ||
        (set == EXPR_NAT && value_number(scalar) < 0))
      continue;
    has = blast_or(blaster, has, value->scalars.items[i].when);
    count++;
  }
  return count == value->scalars.count
             ? wire_not(blast_or(blaster, value->is_set, value->is_function))
             : has;
}

static Wire in_range(Blaster *blaster, Closure range, Blasted *value) {
  Blasted *low = blast_value(blaster, closure_part(range, 0));
  Blasted *high = blast_value(blaster, closure_part(range, 1));
  blasted_integers(blaster, low);
  blasted_integers(blaster, high);
  Wire undefined = blaster->undefined, in = has_kind(blaster, value, EXPR_INT);
  in = blast_and(blaster, in, blasted_at_most(blaster, low, value));
  in = blast_and(blaster, in, blasted_at_most(blaster, value, high));
  blaster->undefined = undefined;
  return in;
}

static Wire all_contained(Blaster *blaster, Closure set, EntryList entries, bool of_values) {
  Wire all = WIRE_TRUE;
  for (size_t i = 0; i < entries.count && all != WIRE_FALSE; i++) {
    Entry entry = entries.items[i];
    Wire in = blast_contains(blaster, set, of_values ? entry.value : entry.key);
    all = blast_and(blaster, all, blast_implies(blaster, entry.in, in));
  }
  return all;
}

Wire blast_includes(Blaster *blaster, Closure set, EntryList members) {
  return all_contained(blaster, set, members, false);
}

// The keys of a RECORD_SET or a PRODUCT, each with the position of its set in `value`.
static EntryList fields_of(Blaster *blaster, Closure set, Closure **sets) {
  bool is_product = set.expr->kind == EXPR_PRODUCT;
  size_t count = is_product ? set.expr->count : set.expr->count / 2;
  EntryList keys = {0};
  *sets = NEW_ARRAY(blaster->arena, Closure, count);
  for (size_t i = 0; i < count; i++) {
    Entry key = {WIRE_TRUE,
                 is_product ? blasted_integer(blaster, (int64_t)i + 1)
                            : blast_value(blaster, closure_part(set, 2 * i)),
                 NULL};
    vec_push(blaster->arena, &keys, key);
    (*sets)[i] = closure_part(set, is_product ? i : 2 * i + 1);
  }
  return keys;
}

// To ask is no fault, even of a value that is no function.
static Blasted *domain_of(Blaster *blaster, Blasted *function) {
  Wire undefined = blaster->undefined;
  Blasted *domain = blasted_domain(blaster, function);
  blaster->undefined = undefined;
  return domain;
}

static Wire has_domain(Blaster *blaster, Blasted *function, EntryList keys) {
  if (function->is_function == WIRE_FALSE)
    return WIRE_FALSE;
  Blasted *domain = domain_of(blaster, function);
  return blast_and(blaster, function->is_function,
                   blasted_equal(blaster, domain, blasted_set(blaster, keys)));
}

static Wire in_record_set(Blaster *blaster, Closure set, Blasted *value) {
  Closure *sets;
  EntryList keys = fields_of(blaster, set, &sets);
  Wire in = has_domain(blaster, value, keys), has;
  for (size_t i = 0; i < keys.count && in != WIRE_FALSE; i++)
    in = blast_and(
        blaster, in,
        blast_contains(blaster, sets[i], blasted_lookup(blaster, value, keys.items[i].key, &has)));
  return in;
}

static Wire in_functions(Blaster *blaster, Wire has_form, Closure range, Blasted *value) {
  if (has_form == WIRE_FALSE)
    return WIRE_FALSE;
  return blast_and(blaster, has_form, all_contained(blaster, range, value->entries, true));
}

static Wire in_combination(Blaster *blaster, Closure set, Blasted *value) {
  ExprKind kind = set.expr->kind;
  Wire left = blast_contains(blaster, closure_part(set, 0), value);
  if (left == (kind == EXPR_CUP ? WIRE_TRUE : WIRE_FALSE))
    return left;
  if (kind == EXPR_FILTER)
    return blast_and(blaster, left, blast_test_if(blaster, left, blast_body(blaster, set, value)));
  Wire right = blast_contains(blaster, closure_part(set, 1), value);
  return kind == EXPR_CUP ? blast_or(blaster, left, right)
                          : blast_and(blaster, left, kind == EXPR_CAP ? right : wire_not(right));
}

// The sets that are united may be too large to list.
static Wire in_some_image(Blaster *blaster, Closure map, Blasted *value) {
  EntryList sources = blast_members(blaster, closure_part(map, 0));
  Wire some = WIRE_FALSE;
  for (size_t i = 0; i < sources.count && some != WIRE_TRUE; i++) {
    Wire in = blast_contains(blaster, blast_body(blaster, map, sources.items[i].key), value);
    some = blast_or(blaster, some, blast_and(blaster, sources.items[i].in, in));
  }
  return some;
}

// As in `f \in UNION {[D -> T] : D \in SUBSET K}`, where only f's own domain can do.
static bool is_over_all_domains(Blaster *blaster, Closure map) {
  const Expr *each = map.expr->args[1];
  return blast_expose(blaster, closure_part(map, 0)).expr->kind == EXPR_POWERSET &&
         each->kind == EXPR_FUNCTION_SET && each->args[0]->kind == EXPR_BOUND &&
         each->args[0]->binder == map.expr->binder;
}

static Wire in_union(Blaster *blaster, Closure set, Blasted *value) {
  Closure map = blast_expose(blaster, closure_part(set, 0));
  if (map.expr->kind != EXPR_MAP || map.expr->count != 2)
    return blasted_among(blaster, value, blast_members(blaster, set));
  if (!is_over_all_domains(blaster, map))
    return in_some_image(blaster, map, value);
  if (value->is_function == WIRE_FALSE)
    return WIRE_FALSE;
  Blasted *domain = domain_of(blaster, value);
  return blast_and(blaster, blast_contains(blaster, closure_part(map, 0), domain),
                   blast_contains(blaster, blast_body(blaster, map, domain), value));
}

Wire blast_contains(Blaster *blaster, Closure named, Blasted *value) {
  Closure set = blast_expose(blaster, named);
  switch (set.expr->kind) {
  case EXPR_NAT:
  case EXPR_INT:
  case EXPR_STRINGS: return has_kind(blaster, value, set.expr->kind);
  case EXPR_RANGE: return in_range(blaster, set, value);
  case EXPR_CUP:
  case EXPR_CAP:
  case EXPR_SET_MINUS:
  case EXPR_FILTER: return in_combination(blaster, set, value);
  case EXPR_UNION: return in_union(blaster, set, value);
  case EXPR_POWERSET:
    return blast_and(blaster, value->is_set,
                     blast_includes(blaster, closure_part(set, 0), value->members));
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return in_record_set(blaster, set, value);
  case EXPR_FUNCTION_SET:
    return in_functions(blaster,
                        has_domain(blaster, value, blast_members(blaster, closure_part(set, 0))),
                        closure_part(set, 1), value);
  case EXPR_SEQ:
    return in_functions(blaster, blasted_is_sequence(blaster, value), closure_part(set, 0), value);
  default: return blasted_among(blaster, value, blast_members(blaster, named));
  }
}

static Blasted *any_of(Blaster *blaster, EntryList members, Wire *is_member) {
  Wire *guards = blast_pick(blaster, members.count, 0);
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, members.count);
  *is_member = WIRE_TRUE;
  for (size_t i = 0; i < members.count; i++) {
    values[i] = members.items[i].key;
    *is_member =
        blast_and(blaster, *is_member, blast_implies(blaster, guards[i], members.items[i].in));
  }
  *is_member = members.count ? *is_member : WIRE_FALSE;
  return blasted_select(blaster, guards, values, members.count);
}

Blasted *blast_any_subset(Blaster *blaster, Closure set) {
  EntryList members = blast_members(blaster, set), chosen = {0};
  for (size_t i = 0; i < members.count; i++) {
    Entry entry = members.items[i];
    entry.in = blast_and(blaster, entry.in, blast_input(blaster, 0));
    vec_push(blaster->arena, &chosen, entry);
  }
  return blasted_set(blaster, chosen);
}

// With `sets` beside the keys, or else with one set for them all.
static Blasted *any_function(Blaster *blaster, EntryList keys, const Closure *sets, bool is_one_set,
                             Wire *is_member) {
  keys = blasted_distinct(blaster, keys);
  *is_member = WIRE_TRUE;
  for (size_t i = 0; i < keys.count; i++) {
    Wire has_value;
    keys.items[i].value = blast_any_member(blaster, sets[is_one_set ? 0 : i], &has_value);
    *is_member =
        blast_and(blaster, *is_member, blast_implies(blaster, keys.items[i].in, has_value));
  }
  return blasted_function(blaster, keys);
}

static EntryList any_indexes(Blaster *blaster) {
  EntryList indexes = {0};
  for (Wire in = WIRE_TRUE; indexes.count < LONGEST_PICKED_SEQUENCE;) {
    in = blast_and(blaster, in, blast_input(blaster, 0));
    Entry index = {in, blasted_integer(blaster, (int64_t)indexes.count + 1), NULL};
    vec_push(blaster->arena, &indexes, index);
  }
  return indexes;
}

static Blasted *any_of_either(Blaster *blaster, Closure set, Wire *is_member) {
  Wire in_left, in_right, is_right = blast_input(blaster, 0);
  Blasted *left = blast_any_member(blaster, closure_part(set, 0), &in_left);
  Blasted *right = blast_any_member(blaster, closure_part(set, 1), &in_right);
  *is_member = circuit_ite(blaster->circuit, is_right, in_right, in_left);
  return blasted_if(blaster, is_right, right, left);
}

static Blasted *any_that_passes(Blaster *blaster, Closure set, Wire *is_member) {
  Blasted *value = blast_any_member(blaster, closure_part(set, 0), is_member);
  Wire passes = set.expr->kind == EXPR_FILTER
                    ? blast_truth_if(blaster, *is_member, blast_body(blaster, set, value)).possibly
                    : blast_contains(blaster, closure_part(set, 1), value);
  *is_member =
      blast_and(blaster, *is_member, set.expr->kind == EXPR_SET_MINUS ? wire_not(passes) : passes);
  return value;
}

Blasted *blast_any_member(Blaster *blaster, Closure named, Wire *is_member) {
  if (!named.expr)
    return any_of(blaster, blast_members(blaster, named), is_member);
  Closure set = blast_expose(blaster, named), *sets, range;
  switch (set.expr->kind) {
  case EXPR_CUP: return any_of_either(blaster, set, is_member);
  case EXPR_CAP:
  case EXPR_SET_MINUS:
  case EXPR_FILTER: return any_that_passes(blaster, set, is_member);
  case EXPR_POWERSET:
    *is_member = WIRE_TRUE;
    return blast_any_subset(blaster, closure_part(set, 0));
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: {
    EntryList keys = fields_of(blaster, set, &sets);
    return any_function(blaster, keys, sets, false, is_member);
  }
  case EXPR_FUNCTION_SET:
    range = closure_part(set, 1);
    return any_function(blaster, blast_members(blaster, closure_part(set, 0)), &range, true,
                        is_member);
  case EXPR_SEQ:
    range = closure_part(set, 0);
    return any_function(blaster, any_indexes(blaster), &range, true, is_member);
  default: return any_of(blaster, blast_members(blaster, named), is_member);
  }
}
