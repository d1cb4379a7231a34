// The lattice of types: their order, equality and joins.
#include <string.h>

#include "kernel/encode/theory/families.h"
#include "kernel/model/inspect.h"
#include "kernel/types/lattice.h"

enum {
  MOST_SHAPES = 512,
  MOST_SPELT_OUT = 48 // past this, shapes that differ only in their literals become one
};

typedef VEC(Alternative) AlternativeList;

const Type *type_empty(void) {
  static const Type EMPTY = {0};
  return &EMPTY;
}

const Type *type_single(Arena *arena, Alternative alternative) {
  Type *type = NEW(arena, Type);
  *type = (Type){1, arena_copy(arena, &alternative, sizeof alternative)};
  return type;
}

const Type *type_any(Lowering *lowering, const Diagnostic *cause) {
  return type_single(lowering->arena, (Alternative){.kind = TYPE_ANY, .cause = cause});
}

bool type_is_any(const Type *type) {
  return type->count == 1 && type->alternatives->kind == TYPE_ANY;
}

const Type *type_integer(Lowering *lowering, size_t class, int64_t least) {
  return type_single(lowering->arena,
                     (Alternative){.kind = TYPE_INTEGER, .index = class, .least = least});
}

bool alternative_takes_scalar(const Alternative *alternative) {
  return alternative->is_boxed ||
         (alternative->kind <= TYPE_FAMILY && alternative->kind != TYPE_LITERAL);
}

bool key_takes_scalar(const Type *field) {
  return field->count > 1 || type_is_any(field) || alternative_takes_scalar(field->alternatives);
}

bool type_is_scalar(const Type *type) {
  for (size_t i = 0; i < type->count; i++)
    if (type->alternatives[i].kind != TYPE_LITERAL)
      return type->count == 1 && alternative_takes_scalar(type->alternatives);
  return type->count > 0;
}

// The first alternative at any depth that has one of these kinds, or NULL.
static const Alternative *find_kind(const Type *type, TypeKind kind, TypeKind other) {
  const Alternative *found = NULL;
  for (size_t i = 0; type && !found && i < type->count; i++) {
    const Alternative *own = &type->alternatives[i];
    found = own->kind == kind || own->kind == other ? own : find_kind(own->key, kind, other);
    found = found ? found : find_kind(own->value, kind, other);
    for (size_t j = 0; !found && j < own->field_count; j++)
      found = find_kind(own->fields[j], kind, other);
  }
  return found;
}

bool type_has_integers(const Type *type) {
  return find_kind(type, TYPE_INTEGER, TYPE_ANY) != NULL;
}

bool type_has_any(const Type *type) {
  return find_kind(type, TYPE_ANY, TYPE_ANY) != NULL;
}

bool family_equal(const Family *left, const Family *right) {
  return left->kind == right->kind && left->carrier == right->carrier &&
         left->is_of_integers == right->is_of_integers && left->constant == right->constant &&
         left->weight == right->weight && left->offset == right->offset &&
         left->share == right->share;
}

static int order(size_t left, size_t right) {
  return (left > right) - (left < right);
}

static bool is_set_like(const Alternative *alternative) {
  return alternative->kind == TYPE_FAMILY || alternative->kind == TYPE_SET;
}

// The order of a type's alternatives. Those that tie are merged; in a key, fields count too.
static int compare(const Alternative *left, const Alternative *right, bool as_key) {
  if (is_set_like(left) && is_set_like(right))
    return 0;
  if (left->kind != right->kind)
    return order(left->kind, right->kind);
  if (left->kind == TYPE_LITERAL)
    return datum_compare(left->literal, right->literal);
  if (left->kind == TYPE_CARRIER)
    return order(left->index, right->index);
  int result = order(left->field_count, right->field_count);
  for (size_t i = 0; !result && i < left->field_count; i++)
    result = datum_compare(left->names[i], right->names[i]);
  for (size_t i = 0; !result && as_key && i < left->field_count; i++)
    result = compare(left->fields[i]->alternatives, right->fields[i]->alternatives, true);
  return result;
}

static bool same_type(const Type *left, const Type *right, bool is_strict);

static bool same_alternative(const Alternative *left, const Alternative *right, bool is_strict) {
  if (left->kind != right->kind || left->index != right->index ||
      left->is_boxed != right->is_boxed || compare(left, right, false) ||
      (left->kind == TYPE_FAMILY && !family_equal(left->family, right->family)) ||
      (left->domain != right->domain &&
       !(left->domain && right->domain && expr_equal(left->domain, right->domain))) ||
      (is_strict &&
       (left->least != right->least || left->may_be_infinite != right->may_be_infinite)))
    return false;
  for (size_t i = 0; i < left->field_count; i++)
    if (!same_type(left->fields[i], right->fields[i], is_strict))
      return false;
  return (!left->key || same_type(left->key, right->key, is_strict)) &&
         (!left->value || same_type(left->value, right->value, is_strict));
}

static bool same_type(const Type *left, const Type *right, bool is_strict) {
  for (size_t i = 0; i < left->count && i < right->count; i++)
    if (!same_alternative(&left->alternatives[i], &right->alternatives[i], is_strict))
      return false;
  return left->count == right->count;
}

bool type_equal(const Type *left, const Type *right) {
  return same_type(left, right, false);
}

bool type_identical(const Type *left, const Type *right) {
  return same_type(left, right, true);
}

const Type *type_map(Arena *arena, const Type *type, void (*change)(void *, Alternative *),
                     void *context) {
  Alternative *copies = arena_copy(arena, type->alternatives, type->count * sizeof *copies);
  for (Alternative *copy = copies; copy < copies + type->count; copy++) {
    const Type **fields = NEW_ARRAY(arena, const Type *, copy->field_count);
    for (size_t i = 0; i < copy->field_count; i++)
      fields[i] = type_map(arena, copy->fields[i], change, context);
    copy->fields = fields;
    copy->key = copy->key ? type_map(arena, copy->key, change, context) : NULL;
    copy->value = copy->value ? type_map(arena, copy->value, change, context) : NULL;
    change(context, copy);
  }
  return arena_copy(arena, &(Type){type->count, copies}, sizeof(Type));
}

static const Type *join(Lowering *lowering, const Type *left, const Type *right, bool as_key);

static Alternative boxed(Alternative alternative) {
  const Alternative *any = find_kind(&(Type){1, &alternative}, TYPE_ANY, TYPE_ANY);
  alternative.is_boxed = true;
  return any ? *any : alternative;
}

static const Type *members_of(Lowering *lowering, const Alternative *set) {
  if (set->kind == TYPE_SET)
    return set->key;
  return type_single(lowering->arena,
                     (Alternative){.kind = TYPE_CARRIER, .index = set->family->carrier});
}

static Alternative set_as_key(Lowering *lowering, const Alternative *set) {
  if (set->kind == TYPE_FAMILY || set->key->count == 0)
    return *set;
  if (set->key->count > 1 || set->key->alternatives->kind != TYPE_CARRIER)
    return boxed(*set);
  return (Alternative){.kind = TYPE_FAMILY,
                       .family = family_of_subsets(lowering, set->key->alternatives->index)};
}

static Alternative merge_sets(Lowering *lowering, const Alternative *left, const Alternative *right,
                              bool as_key) {
  bool are_families = left->kind == TYPE_FAMILY && right->kind == TYPE_FAMILY;
  if (are_families && family_equal(left->family, right->family))
    return *left;
  const Type *members = members_of(lowering, left);
  Alternative set = {.kind = TYPE_SET,
                     .key = join(lowering, members, members_of(lowering, right), true),
                     .may_be_infinite = left->may_be_infinite || right->may_be_infinite};
  if (type_is_any(set.key))
    return *set.key->alternatives;
  return as_key || (are_families && set.key->count == 1) ? set_as_key(lowering, &set) : set;
}

static Alternative merge_records(Lowering *lowering, const Alternative *left,
                                 const Alternative *right, bool as_key) {
  Alternative record = *left;
  const Type **fields = NEW_ARRAY(lowering->arena, const Type *, left->field_count);
  for (size_t i = 0; i < left->field_count; i++) {
    const Alternative *one = left->fields[i]->alternatives, *other = right->fields[i]->alternatives;
    fields[i] = as_key && one->kind == TYPE_RECORD && other->kind == TYPE_RECORD
                    ? type_single(lowering->arena, merge_records(lowering, one, other, true))
                    : join(lowering, left->fields[i], right->fields[i], as_key);
  }
  record.fields = fields;
  return record;
}

static bool is_sequence_like(const Alternative *alternative) {
  return alternative->kind == TYPE_SEQUENCE || alternative->domain_is_interval ||
         (alternative->kind == TYPE_RECORD &&
          names_are_tuple(alternative->names, alternative->field_count));
}

static const Type *entries_of(Lowering *lowering, const Alternative *function) {
  const Type *all = function->value ? function->value : type_empty();
  for (size_t i = 0; i < function->field_count; i++)
    all = join(lowering, all, function->fields[i], false);
  return all;
}

static bool has_same_domain(const Alternative *left, const Alternative *right) {
  return left->domain && right->domain && expr_equal(left->domain, right->domain);
}

static Alternative merge_functions(Lowering *lowering, const Alternative *left,
                                   const Alternative *right) {
  const Type *entries = entries_of(lowering, left);
  Alternative merged = {.kind = TYPE_FUNCTION,
                        .value = join(lowering, entries, entries_of(lowering, right), false),
                        .may_be_infinite = left->may_be_infinite || right->may_be_infinite};
  if (has_same_domain(left, right)) {
    merged.domain = left->domain;
    merged.domain_is_interval = left->domain_is_interval;
  } else if (is_sequence_like(left) && is_sequence_like(right)) {
    const Alternative *indexed = left->key ? left : right;
    size_t class = indexed->key->count ? indexed->key->alternatives->index : NO_CLASS;
    return (Alternative){
        .kind = TYPE_SEQUENCE, .key = type_integer(lowering, class, 0), .value = merged.value};
  }
  merged.key = join(lowering, left->key ? left->key : type_empty(),
                    right->key ? right->key : type_empty(), true);
  return type_is_any(merged.key) ? *merged.key->alternatives : merged;
}

// Keys that may be equal must share a box, which has one alternative.
static Alternative merge_function_keys(Lowering *lowering, const Alternative *left,
                                       const Alternative *right) {
  if (is_sequence_like(left) && is_sequence_like(right))
    return boxed(merge_functions(lowering, left, right));
  const Type *both = join(lowering, &(Type){1, left}, &(Type){1, right}, false);
  if (both->count == 1)
    return boxed(*both->alternatives);
  const char *message = "prove cannot represent a set, or a function's domain, that mixes "
                        "functions with sequences or tuples";
  return (Alternative){.kind = TYPE_ANY, .cause = lowering_diagnostic(lowering, message)};
}

static Alternative merge(Lowering *lowering, const Alternative *left, const Alternative *right,
                         bool as_key) {
  if (left->kind == TYPE_RECORD && right->kind == TYPE_RECORD)
    return merge_records(lowering, left, right, as_key);
  if (as_key && left->kind >= TYPE_RECORD)
    return merge_function_keys(lowering, left, right);
  if (left->kind >= TYPE_FAMILY) {
    Alternative merged = is_set_like(left) ? merge_sets(lowering, left, right, as_key)
                                           : merge_functions(lowering, left, right);
    return left->is_boxed && right->is_boxed ? boxed(merged) : merged;
  }
  Alternative scalar = *left;
  scalar.index = left->index == NO_CLASS ? right->index : left->index;
  scalar.least = left->least < right->least ? left->least : right->least;
  return scalar;
}

static bool absorbs(const Alternative *wide, const Alternative *narrow) {
  if (wide->kind == TYPE_SEQUENCE)
    return is_sequence_like(narrow);
  return wide->kind == TYPE_FUNCTION && !wide->domain && narrow->kind == TYPE_RECORD &&
         !narrow->field_count;
}

// Whether the function or sequence may have just the record's names for its domain.
static bool may_have_names(const Alternative *function, const Alternative *record) {
  return function->kind == TYPE_FUNCTION || is_sequence_like(record);
}

// Whether one value may have both shapes. The shapes of a key never do, so they can be counted.
// With `blurs`, any two literals in a field count as the same.
static bool may_overlap(const Alternative *left, const Alternative *right, bool blurs) {
  if (left->kind == TYPE_ANY || right->kind == TYPE_ANY)
    return true;
  if (left->kind < TYPE_RECORD || right->kind < TYPE_RECORD)
    return compare(left, right, true) == 0;
  if (left->kind != TYPE_RECORD || right->kind != TYPE_RECORD)
    return (left->kind != TYPE_RECORD || may_have_names(right, left)) &&
           (right->kind != TYPE_RECORD || may_have_names(left, right));
  bool all = names_equal(left->names, left->field_count, right->names, right->field_count);
  for (size_t i = 0; all && i < left->field_count; i++) {
    const Alternative *one = left->fields[i]->alternatives, *other = right->fields[i]->alternatives;
    all = (blurs && one->kind == TYPE_LITERAL && other->kind == TYPE_LITERAL) ||
          may_overlap(one, other, blurs);
  }
  return all;
}

static bool has_several_literals(const Alternative *shape) {
  for (size_t i = 0; i < shape->field_count; i++)
    if (shape->fields[i]->count > 1 || has_several_literals(shape->fields[i]->alternatives))
      return true;
  return false;
}

// How much two alternatives belong together; 0 if they stay apart.
static int affinity(const Alternative *left, const Alternative *right, bool as_key) {
  if (as_key)
    return may_overlap(left, right, has_several_literals(left) || has_several_literals(right));
  if (compare(left, right, false) == 0)
    return left->kind != TYPE_FUNCTION || has_same_domain(left, right) ? 4 : 1;
  if (!absorbs(left, right) && !absorbs(right, left))
    return 0;
  return left->kind == TYPE_SEQUENCE || right->kind == TYPE_SEQUENCE ? 3 : 2;
}

// Whether each alternative of `part` is one of `whole`; both are in the same order.
static bool covers(const Type *whole, const Type *part) {
  size_t found = 0;
  for (size_t i = 0; i < whole->count && found < part->count; i++)
    found += same_alternative(&whole->alternatives[i], &part->alternatives[found], true);
  return found == part->count;
}

// False if the result is TYPE_ANY, which is then all that the list holds.
static bool add(Lowering *lowering, AlternativeList *list, Alternative alternative, bool as_key) {
  if (alternative.kind == TYPE_ANY) {
    list->count = 0;
    vec_push(lowering->arena, list, alternative);
    return false;
  }
  size_t best = 0;
  int best_affinity = 0;
  for (size_t i = 0; i < list->count; i++) {
    int own = affinity(&list->items[i], &alternative, as_key);
    if (own > best_affinity)
      best = i, best_affinity = own;
  }
  if (best_affinity) {
    Alternative merged = merge(lowering, &list->items[best], &alternative, as_key);
    memmove(list->items + best, list->items + best + 1, (--list->count - best) * sizeof merged);
    return add(lowering, list, merged, as_key);
  }
  vec_push(lowering->arena, list, alternative);
  size_t at = list->count - 1;
  for (; at > 0 && compare(&list->items[at - 1], &alternative, as_key) > 0; at--)
    list->items[at] = list->items[at - 1];
  list->items[at] = alternative;
  return true;
}

// Merges the shapes that differ only in their literals.
static AlternativeList blurred(Lowering *lowering, const AlternativeList *shapes) {
  AlternativeList list = {0};
  for (size_t i = 0; i < shapes->count; i++) {
    Alternative shape = shapes->items[i];
    for (size_t j = 0; shape.kind == TYPE_RECORD && j < list.count; j++)
      if (list.items[j].kind == TYPE_RECORD && may_overlap(&list.items[j], &shape, true)) {
        shape = merge_records(lowering, &list.items[j], &shape, true);
        break;
      }
    if (!add(lowering, &list, shape, true))
      break;
  }
  return list;
}

static const Type *type_of_list(Lowering *lowering, const AlternativeList *list) {
  if (list->count > MOST_SHAPES)
    return type_any(
        lowering, lowering_diagnostic(lowering, "these values come in too many shapes for prove"));
  return arena_copy(lowering->arena, &(Type){list->count, list->items}, sizeof(Type));
}

static const Type *join(Lowering *lowering, const Type *left, const Type *right, bool as_key) {
  if (left == right || type_is_any(left) || covers(left, right))
    return left;
  if (!left->count || covers(right, left))
    return right;
  AlternativeList list = {0};
  for (size_t i = 0; i < left->count; i++)
    vec_push(lowering->arena, &list, left->alternatives[i]);
  for (size_t i = 0; i < right->count && add(lowering, &list, right->alternatives[i], as_key);)
    i++;
  if (as_key && list.count > MOST_SPELT_OUT)
    list = blurred(lowering, &list);
  return type_of_list(lowering, &list);
}

const Type *type_join(Lowering *lowering, const Type *left, const Type *right) {
  return join(lowering, left, right, false);
}

const Type *type_join_keys(Lowering *lowering, const Type *left, const Type *right) {
  return join(lowering, left, right, true);
}

static const Type *spell_out(Lowering *lowering, const Type *type, bool blurs);

// The records that agree with `record` in its first fields, and are spelt out from `next` on.
static const Type *spell_fields(Lowering *lowering, Alternative record, size_t next, bool blurs) {
  if (next == record.field_count)
    return type_single(lowering->arena, record);
  const Type *choices = spell_out(lowering, record.fields[next], blurs), *all = type_empty();
  for (size_t i = 0, count; i < choices->count && !type_is_any(all); i += count) {
    const Alternative *first = &choices->alternatives[i];
    for (count = 1; blurs && first->kind == TYPE_LITERAL && i + count < choices->count &&
                    first[count].kind == TYPE_LITERAL;)
      count++;
    const Type **fields =
        arena_copy(lowering->arena, record.fields, record.field_count * sizeof *fields);
    fields[next] = arena_copy(lowering->arena, &(Type){count, first}, sizeof(Type));
    record.fields = fields;
    all = join(lowering, all, spell_fields(lowering, record, next + 1, blurs), true);
  }
  return all;
}

static const Type *spell_out(Lowering *lowering, const Type *type, bool blurs) {
  const Type *all = type_empty();
  for (size_t i = 0; i < type->count; i++) {
    Alternative shape = type->alternatives[i];
    if (is_set_like(&shape))
      shape = set_as_key(lowering, &shape);
    else if (shape.kind == TYPE_SEQUENCE || shape.kind == TYPE_FUNCTION)
      shape = boxed(shape);
    all = join(lowering, all, spell_fields(lowering, shape, 0, blurs), true);
  }
  return all;
}

// Or some number above MOST_SPELT_OUT.
static size_t shape_count(const Type *type) {
  size_t sum = 0;
  for (size_t i = 0; i < type->count; i++) {
    size_t product = 1;
    for (size_t j = 0; j < type->alternatives[i].field_count && product <= MOST_SPELT_OUT; j++)
      product *= shape_count(type->alternatives[i].fields[j]);
    sum += product;
  }
  return sum > MOST_SPELT_OUT ? MOST_SPELT_OUT + 1 : sum;
}

const Type *type_spell_out(Lowering *lowering, const Type *type) {
  return spell_out(lowering, type, shape_count(type) > MOST_SPELT_OUT);
}
