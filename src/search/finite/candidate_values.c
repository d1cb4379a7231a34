// The values worth trying for each kind of parameter in a small instance.
#include <ctype.h>

#include "kernel/params/params_parts.h"
#include "search/finite/candidate_values.h"

enum {
  MOST_MEMBERS = 10, // in a larger carrier, only the first ones are shuffled about
  INTEGER_REACH = 24 // how far to look for an integer that the ASSUMEs allow
};

// A set of members of a carrier, by their position.
typedef uint32_t Mask;

typedef struct {
  Arena *arena;
  const Scope *scope;
  const Parameter *parameter;
  const Datum *members;
  const Datum *const *chosen;
  Mask all;
  DatumList found;
} Chooser;

static size_t stem_length(const char *name) {
  size_t length = strlen(name);
  while (length && isdigit((unsigned char)name[length - 1]))
    length--;
  return length;
}

// What the configured names have before their numbers, or else the name of the set.
static const char *name_stem(Arena *arena, const Carrier *carrier) {
  const char *first = carrier->members->items[0]->name;
  size_t length = stem_length(first);
  bool is_shared = first[length] != '\0';
  for (size_t i = 1; i < carrier->members->count; i++) {
    const char *name = carrier->members->items[i]->name;
    is_shared &= stem_length(name) == length && strncmp(name, first, length) == 0;
  }
  if (is_shared && length)
    return arena_strndup(arena, first, length);
  char *stem = arena_strdup(arena, carrier->name);
  stem[0] = (char)tolower((unsigned char)stem[0]);
  return stem;
}

// Two carriers may share a stem, so a later one's new names are marked apart.
static const char *distinct_stem(Arena *arena, const Scope *scope, size_t carrier) {
  const char *stem = name_stem(arena, &scope->carriers.items[carrier]);
  for (size_t i = 0; i < carrier; i++) {
    const char *earlier = name_stem(arena, &scope->carriers.items[i]);
    size_t length = stem_length(stem);
    if (stem_length(earlier) == length && strncmp(earlier, stem, length) == 0)
      return arena_printf(arena, "%s_%zu_", stem, carrier);
  }
  return stem;
}

const Datum *carrier_of_size(Arena *arena, const Scope *scope, size_t carrier, size_t size) {
  const Datum *configured = scope->carriers.items[carrier].members;
  if (size <= configured->count)
    return datum_set(arena, configured->items, size);
  DatumList members = {0}, taken = {0};
  datum_atoms(arena, configured, &members);
  vec_append(arena, &taken, &scope->literals);
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (scope->parameters.items[i].value)
      datum_atoms(arena, scope->parameters.items[i].value, &taken);
  const char *stem = distinct_stem(arena, scope, carrier);
  for (size_t number = configured->count + 1; members.count < size; number++) {
    const char *name = arena_printf(arena, "%s%zu", stem, number);
    const Datum *member = configured->items[0]->kind == DATUM_STRING
                              ? datum_string(arena, name)
                              : datum_model_value(arena, name);
    if (!datum_list_has(&taken, member) && !model_has_name(scope->model, name))
      vec_push(arena, &members, member);
  }
  return datum_set(arena, members.items, members.count);
}

static void offer(Chooser *chooser, const Datum *value) {
  if (!datum_list_has(&chooser->found, value))
    vec_push(chooser->arena, &chooser->found, value);
}

static void offer_integer(Chooser *chooser, int64_t number) {
  if (number >= 0 || chooser->parameter->value->number < 0)
    offer(chooser, datum_integer(chooser->arena, number));
}

static void offer_integers(Chooser *chooser, const InstanceBounds *bounds) {
  int64_t centre = bounds->sizes ? bounds->integer : 0;
  for (int64_t distance = 0; distance <= INTEGER_REACH + (int64_t)bounds->size; distance++) {
    offer_integer(chooser, centre + distance);
    offer_integer(chooser, centre - distance);
  }
  int64_t configured = chooser->parameter->value->number;
  for (int64_t step = 0; step <= 2 && configured < INT64_MAX - step; step++)
    offer_integer(chooser, configured + step);
}

static void offer_range(Chooser *chooser, int64_t low, size_t count, int64_t step) {
  const Datum **members = NEW_ARRAY(chooser->arena, const Datum *, count);
  for (size_t i = 0; i < count; i++)
    members[i] = datum_integer(chooser->arena, low + step * (int64_t)i);
  offer(chooser, datum_set(chooser->arena, members, count));
}

static void offer_integer_sets(Chooser *chooser, const InstanceBounds *bounds) {
  int64_t least = chooser->parameter->value->items[0]->number;
  int64_t low = least < 0 ? -1 : least > 0;
  if (bounds->sizes)
    offer_range(chooser, low, bounds->integer > low ? (size_t)(bounds->integer - low) + 1 : 1, 1);
  for (size_t count = 1; count <= bounds->size; count++) {
    offer_range(chooser, low, count, 1);
    if (count <= 2)
      offer_range(chooser, low == 0, count, 2);
  }
  offer(chooser, chooser->parameter->value);
}

static size_t mask_size(Mask mask) {
  return (size_t)__builtin_popcount(mask);
}

static const Datum *set_of_mask(const Chooser *chooser, Mask mask) {
  const Datum *members[MOST_MEMBERS];
  size_t count = 0;
  for (size_t i = 0; mask >> i; i++)
    if (mask >> i & 1)
      members[count++] = chooser->members->items[i];
  return datum_set(chooser->arena, members, count);
}

// The value so far of another subset or member of the same carrier, as a set; else 0.
static Mask chosen_mask(const Chooser *chooser, const Parameter *other) {
  const Datum *value = chooser->chosen[other->constant->index];
  bool is_member = other->kind == PARAMETER_MEMBER;
  if (!value || (!is_member && other->kind != PARAMETER_SUBSET))
    return 0;
  Mask mask = 0;
  for (size_t i = 0; chooser->all >> i; i++) {
    const Datum *member = chooser->members->items[i];
    if (is_member ? datum_compare(member, value) == 0 : datum_has(value, member))
      mask |= (Mask)1 << i;
  }
  return mask;
}

// Of the sets that differ only in members that nothing tells apart, one is enough.
static bool is_canonical(const Chooser *chooser, Mask mask) {
  const Scope *scope = chooser->scope;
  if (scope->carriers.items[chooser->parameter->carrier].is_fixed)
    return true;
  Mask late_starts = (mask >> 1) & ~mask;
  for (size_t i = 0; late_starts && i < scope->parameters.count; i++) {
    Mask other = chosen_mask(chooser, &scope->parameters.items[i]);
    late_starts &= ~(other ^ (other >> 1));
  }
  return !late_starts;
}

static void offer_members(Chooser *chooser) {
  for (size_t i = 0; chooser->all >> i; i++)
    if (is_canonical(chooser, (Mask)1 << i))
      offer(chooser, chooser->members->items[i]);
}

// The members that this subset must have, as the last one of a carrier that is their union.
static Mask uncovered(const Chooser *chooser) {
  const Scope *scope = chooser->scope;
  size_t carrier = chooser->parameter->carrier;
  Mask left = scope->carriers.items[carrier].set->kind == EXPR_CONSTANT ? 0 : chooser->all;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *other = &scope->parameters.items[i];
    if (other != chooser->parameter && other->kind == PARAMETER_SUBSET && other->carrier == carrier)
      left &= chooser->chosen[i] ? ~chosen_mask(chooser, other) : 0;
  }
  return left;
}

// Those with the configured share of the carrier come first.
static void offer_subsets(Chooser *chooser) {
  size_t size = mask_size(chooser->all);
  size_t whole = chooser->scope->carriers.items[chooser->parameter->carrier].members->count;
  size_t ideal = (size * chooser->parameter->value->count + whole / 2) / whole;
  Mask required = uncovered(chooser);
  for (size_t distance = 0; distance <= size; distance++)
    for (Mask mask = 1; mask <= chooser->all; mask++)
      if ((mask_size(mask) + distance == ideal || mask_size(mask) == ideal + distance) &&
          (mask & required) == required && is_canonical(chooser, mask))
        offer(chooser, set_of_mask(chooser, mask));
}

// The subsets of `ground` that include `core`, with sizes from `least` to `most`.
static void offer_family(Chooser *chooser, Mask ground, Mask core, size_t least, size_t most) {
  DatumList sets = {0};
  for (Mask mask = 0; mask <= ground; mask++)
    if (!(mask & ~ground) && (mask & core) == core && mask_size(mask) >= least &&
        mask_size(mask) <= most)
      vec_push(chooser->arena, &sets, set_of_mask(chooser, mask));
  if (sets.count)
    offer(chooser, datum_set(chooser->arena, sets.items, sets.count));
}

static void offer_families(Chooser *chooser) {
  const Scope *scope = chooser->scope;
  const Datum *configured = chooser->parameter->value;
  Mask ground = chooser->all;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *other = &scope->parameters.items[i];
    if (other->kind == PARAMETER_SUBSET && datum_is_family_of(configured, other->value))
      ground &= chosen_mask(chooser, other);
  }
  size_t size = mask_size(ground), majority = size / 2 + 1;
  offer_family(chooser, ground, 0, majority, majority);
  offer_family(chooser, ground, 0, majority, size);
  offer_family(chooser, ground, ground & -ground, 1, 2);
  offer_family(chooser, ground, ground & -ground, 1, size);
  for (size_t count = 0; count <= size; count++) {
    size_t each = (count + 1) % (size + 1); // the empty set comes last
    offer_family(chooser, ground, 0, each, each);
    offer_family(chooser, ground, 0, each, size);
  }
  if (datum_is_family_of(configured, chooser->members))
    offer(chooser, configured);
}

DatumList parameter_candidates(Arena *arena, const Scope *scope, const Parameter *parameter,
                               const InstanceBounds *bounds, const Datum *members,
                               const Datum *const *chosen) {
  Chooser chooser = {arena, scope, parameter, members, chosen, 0, {0}};
  if (members) {
    chooser.all = ((Mask)1 << (members->count < MOST_MEMBERS ? members->count : MOST_MEMBERS)) - 1;
    if (scope->carriers.items[parameter->carrier].is_fixed)
      offer(&chooser, parameter->value);
  }
  switch (parameter->kind) {
  case PARAMETER_INTEGER: offer_integers(&chooser, bounds); break;
  case PARAMETER_INTEGER_SET: offer_integer_sets(&chooser, bounds); break;
  case PARAMETER_MEMBER: offer_members(&chooser); break;
  case PARAMETER_SUBSET: offer_subsets(&chooser); break;
  default: offer_families(&chooser); break;
  }
  return chooser.found;
}
