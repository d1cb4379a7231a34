// The least type that holds a symbolic value wherever it is defined.
#include "kernel/encode/layout.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"
#include "kernel/types/slice.h"

enum {
  MOST_DEPTH = 8 // a value that nests deeper is taken to nest without bound
};

static const Type *type_at(Lowering *lowering, const Sym *value, size_t depth);

static const Type *type_under(Lowering *lowering, Term condition, const Sym *value, size_t depth) {
  if (condition == TERM_FALSE)
    return type_empty();
  const Fact *before = path_add(lowering, condition);
  const Type *type = type_at(lowering, value, depth);
  lowering->path.facts = before;
  return type;
}

static const Type *type_of_cases(Lowering *lowering, const Sym *value, size_t depth, bool as_key) {
  const Type *all = type_empty();
  for (size_t i = 0; i < value->count; i++) {
    const Type *own =
        type_under(lowering, sym_arm_condition(lowering, value, i), value->parts[i], depth);
    all = as_key ? type_join_keys(lowering, all, type_spell_out(lowering, own))
                 : type_join(lowering, all, own);
  }
  return all;
}

static const Type *type_of_members(Lowering *lowering, const MembersList *list, size_t depth,
                                   bool as_key) {
  const Type *all = type_empty();
  for (size_t i = 0; i < list->count; i++) {
    const Sym *value = list->items[i].value;
    lowering->undefined_seen += !truth_is_exact(list->items[i].guard);
    const Fact *before = path_add(lowering, list->items[i].guard.possibly);
    if (!as_key)
      all = type_join(lowering, all, type_at(lowering, value, depth));
    else if (value->kind == SYM_IF || value->kind == SYM_TAGGED)
      all = type_join_keys(lowering, all, type_of_cases(lowering, value, depth, true));
    else
      all =
          type_join_keys(lowering, all, type_spell_out(lowering, type_at(lowering, value, depth)));
    lowering->path.facts = before;
  }
  return all;
}

const Type *symset_member_type(Lowering *lowering, const Sym *set, bool as_key) {
  MembersList list = symset_members(lowering, set, DRAW_SAMPLE);
  return type_of_members(lowering, &list, 0, as_key);
}

static const Type *type_of_set(Lowering *lowering, const Sym *set, size_t depth) {
  MembersList list = symset_members(lowering, set, DRAW_SAMPLE);
  const Type *key = type_of_members(lowering, &list, depth + 1, true);
  if (type_is_any(key))
    return key;
  return type_single(lowering->arena,
                     (Alternative){.kind = TYPE_SET,
                                   .key = key,
                                   .may_be_infinite = !symset_is_finite(lowering, set)});
}

static const Type *type_of_field(Lowering *lowering, const Sym *record, size_t index,
                                 size_t depth) {
  size_t before = lowering->undefined_seen;
  const Type *type = type_at(lowering, record->parts[index], depth + 1);
  if (lowering->undefined_seen == before || !lowering->slice)
    return type;
  const Expr *at = lowering->status.at;
  const Diagnostic *cause =
      slice_hides_field(lowering->slice, record->names[index], at ? at->span : (Span){0});
  if (!cause)
    return type;
  lowering->undefined_seen = before;
  return type_any(lowering, cause);
}

static const Type *type_of_record(Lowering *lowering, const Sym *record, size_t depth) {
  const Type **fields = NEW_ARRAY(lowering->arena, const Type *, record->count);
  for (size_t i = 0; i < record->count; i++) {
    fields[i] = type_of_field(lowering, record, i, depth);
    if (!fields[i]->count)
      return type_empty();
  }
  return type_single(lowering->arena, (Alternative){.kind = TYPE_RECORD,
                                                    .field_count = record->count,
                                                    .names = record->names,
                                                    .fields = fields});
}

static size_t class_of(const Lowering *lowering, Term term) {
  return integers_class(lowering, lowering_sort_of(lowering, term));
}

static const Type *type_of_function(Lowering *lowering, const Sym *function, size_t depth) {
  const Sym *domain = function->domain;
  MembersList keys = symset_members(lowering, domain, DRAW_SAMPLE);
  Alternative own = {.kind = TYPE_FUNCTION, .value = type_empty(), .domain = domain->origin};
  for (size_t i = 0; i < keys.count; i++) {
    const Fact *before = path_add(lowering, keys.items[i].guard.possibly);
    const Sym *entry = symfun_at(lowering, function, keys.items[i].value);
    own.value = type_join(lowering, own.value, type_at(lowering, entry, depth + 1));
    lowering->path.facts = before;
  }
  if (function->length && !domain->origin) {
    own.kind = TYPE_SEQUENCE;
    own.key = type_integer(lowering, class_of(lowering, function->length), 0);
    return type_single(lowering->arena, own);
  }
  own.key = type_of_members(lowering, &keys, depth + 1, true);
  own.domain_is_interval = function->length != NO_TERM;
  own.may_be_infinite = !symset_is_finite(lowering, domain);
  return type_is_any(own.key) ? own.key : type_single(lowering->arena, own);
}

static const Type *type_at(Lowering *lowering, const Sym *value, size_t depth) {
  Arena *arena = lowering->arena;
  if (lowering_stops(lowering))
    return type_empty();
  if (depth > MOST_DEPTH)
    return type_any(lowering, lowering_diagnostic(
                                  lowering, "prove cannot represent values that nest ever deeper"));
  if (value->box)
    return box_type(lowering, value->box);
  lowering->undefined_seen +=
      value->kind == SYM_UNDEFINED ||
      (value->kind == SYM_BOOLEAN && !value->is_loose && !truth_is_exact(value->truth));
  switch (value->kind) {
  case SYM_UNDEFINED:
  case SYM_IMPOSSIBLE: return type_empty();
  case SYM_OPAQUE:
  case SYM_UNKNOWN: return type_any(lowering, value->cause);
  case SYM_IF:
  case SYM_TAGGED:
    return value->enumeration ? value->enumeration : type_of_cases(lowering, value, depth, false);
  case SYM_WITNESS: return type_under(lowering, value->term, value->parts[0], depth);
  case SYM_BOOLEAN: return type_single(arena, (Alternative){.kind = TYPE_BOOLEAN});
  case SYM_INTEGER:
    return type_integer(lowering, class_of(lowering, value->term),
                        path_least(lowering, value->term));
  case SYM_LITERAL:
    return type_single(arena, (Alternative){.kind = TYPE_LITERAL, .literal = value->literal});
  case SYM_ELEMENT:
    return type_single(arena, (Alternative){.kind = TYPE_CARRIER, .index = value->index});
  case SYM_SUBSET:
    if (value->family->is_of_integers)
      return type_of_set(lowering, value, depth);
    return type_single(arena, (Alternative){.kind = TYPE_FAMILY, .family = value->family});
  case SYM_RECORD: return type_of_record(lowering, value, depth);
  default:
    return sym_is_set(value) ? type_of_set(lowering, value, depth)
                             : type_of_function(lowering, value, depth);
  }
}

const Type *sym_type(Lowering *lowering, const Sym *value) {
  return type_at(lowering, value, 0);
}
