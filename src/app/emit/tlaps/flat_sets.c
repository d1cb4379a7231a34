// Membership and quantifiers, worked out by how the set is built.
#include "app/emit/tlaps/flat_parts.h"

static const Expr *is_in(Arena *arena, const Expr *value, const Expr *set) {
  return expr_binary(arena, EXPR_IN, value, set);
}

// Such as {"idle", "busy"} or Node \cup {None}, which is best left as it is.
static bool is_plain(Flattener *flattener, const Expr *set) {
  set = flat_expose(flattener, set);
  bool is_made_of_plain = set->kind == EXPR_SET || set->kind == EXPR_CUP;
  for (size_t i = 0; is_made_of_plain && i < set->count; i++)
    is_made_of_plain = is_plain(flattener, set->args[i]);
  return is_made_of_plain || (set->kind == EXPR_DATUM && set->datum->kind != DATUM_FUNCTION) ||
         set->kind == EXPR_CONSTANT || set->kind == EXPR_NAT;
}

static bool stays_whole(Flattener *flattener, const Expr *set) {
  return set->count > 1 && is_plain(flattener, set);
}

// The set's `index`th factor, and that one's key.
static const Expr *factor_of(Arena *arena, const Expr *set, size_t index, const Datum **key) {
  *key = set->kind == EXPR_PRODUCT ? expr_integer(arena, (int64_t)index + 1)->datum
                                   : set->args[2 * index]->datum;
  return set->args[set->kind == EXPR_PRODUCT ? index : 2 * index + 1];
}

static size_t factor_count(const Expr *set) {
  return set->kind == EXPR_PRODUCT ? set->count : set->count / 2;
}

// NULL if the value is written with other fields.
static const Expr *member_by_fields(Flattener *flattener, const Expr *value, const Expr *set) {
  Arena *arena = flattener->arena;
  const Datum **keys = NEW_ARRAY(arena, const Datum *, set->count);
  ExprList fields = {0}, facts = {0};
  bool is_written = value->kind == EXPR_RECORD || value->kind == EXPR_TUPLE;
  if (is_written &&
      (value->count != set->count || (value->kind == EXPR_TUPLE) != (set->kind == EXPR_PRODUCT)))
    return NULL;
  for (size_t i = 0; i < factor_count(set); i++) {
    const Expr *factor = factor_of(arena, set, i, &keys[i]);
    vec_push(arena, &fields, flat_entry_of(flattener, value, expr_datum(arena, keys[i])));
    if (is_written && vec_last(&fields)->kind == EXPR_APPLY && vec_last(&fields)->args[0] == value)
      return NULL;
    vec_push(arena, &facts, flat_member(flattener, vec_last(&fields), factor));
  }
  // A record equals the record of its own fields, which no prover thinks of.
  if (!is_written)
    vec_push(arena, &facts,
             expr_binary(arena, EXPR_EQ, flat_any(flattener, value),
                         flat_any(flattener, record_of(arena, keys, &fields))));
  return flat_junction(arena, EXPR_AND, &facts);
}

static const Expr *entries_in(Flattener *flattener, const Expr *function, const Expr *keys,
                              const Expr *range) {
  Arena *arena = flattener->arena;
  const Binder *key = binder_new(arena, keys->kind == EXPR_RANGE ? "i" : "k");
  const Expr *entry = expr_binary(arena, EXPR_APPLY, function, expr_bound(arena, key));
  return flat_quantify(flattener,
                       expr_binding(arena, EXPR_FORALL, key, keys, is_in(arena, entry, range)));
}

// NULL unless the value is known to be a function.
static const Expr *member_of_functions(Flattener *flattener, const Expr *value, const Expr *set) {
  const Expr *keys = set->args[0];
  if (flattener->mode == FLAT_SHAPE)
    return entries_in(flattener, value, keys, set->args[1]);
  if (!flat_sole(flattener, value, TYPE_FUNCTION))
    return NULL;
  return flat_both(flattener->arena, EXPR_AND,
                   flat_equal(flattener, flat_domain_of(flattener, value), keys),
                   entries_in(flattener, value, keys, set->args[1]));
}

// NULL unless the value is known to be a sequence.
static const Expr *member_of_sequences(Flattener *flattener, const Expr *value, const Expr *set) {
  Arena *arena = flattener->arena;
  if (flattener->mode != FLAT_SHAPE && !flat_sole(flattener, value, TYPE_SEQUENCE))
    return NULL;
  const Expr *length = expr_unary(arena, EXPR_LEN, value);
  const Expr *indexes = expr_binary(arena, EXPR_RANGE, expr_integer(arena, 1), length);
  return flat_both(arena, EXPR_AND, flat_member(flattener, length, expr_nullary(arena, EXPR_NAT)),
                   entries_in(flattener, value, indexes, set->args[0]));
}

static const Expr *member_of_union(Flattener *flattener, const Expr *value, const Expr *sets) {
  Arena *arena = flattener->arena;
  sets = flat_expose(flattener, sets);
  bool is_partial_function = sets->kind == EXPR_MAP && sets->args[0]->kind == EXPR_POWERSET &&
                             sets->args[1]->kind == EXPR_FUNCTION_SET &&
                             expr_equal(sets->args[1]->args[0], expr_bound(arena, sets->binder));
  const Expr *keys = expr_unary(arena, EXPR_DOMAIN, value);
  if (is_partial_function &&
      (flattener->mode == FLAT_SHAPE || flat_sole(flattener, value, TYPE_FUNCTION)))
    return flat_both(arena, EXPR_AND, flat_member(flattener, keys, sets->args[0]),
                     entries_in(flattener, value, keys, sets->args[1]->args[1]));
  const Binder *set = binder_new(arena, "S");
  return flat_quantify(flattener, expr_binding(arena, EXPR_EXISTS, set, sets,
                                               is_in(arena, value, expr_bound(arena, set))));
}

// An equivalent formula that is not flat yet; NULL if the set is not built in one of these ways.
static const Expr *split_membership(Arena *arena, const Expr *value, const Expr *set) {
  const Expr *const *args = set->args;
  ExprList cases = {0};
  switch (set->kind) {
  case EXPR_SET:
    for (size_t i = 0; i < set->count; i++)
      vec_push(arena, &cases, expr_binary(arena, EXPR_EQ, value, args[i]));
    return expr_junction(arena, EXPR_OR, &cases);
  case EXPR_CUP:
  case EXPR_CAP:
    return expr_binary(arena, set->kind == EXPR_CUP ? EXPR_OR : EXPR_AND,
                       is_in(arena, value, args[0]), is_in(arena, value, args[1]));
  case EXPR_SET_MINUS:
    return expr_binary(arena, EXPR_AND, is_in(arena, value, args[0]),
                       expr_binary(arena, EXPR_NOT_IN, value, args[1]));
  case EXPR_FILTER:
    return expr_binary(arena, EXPR_AND, is_in(arena, value, args[0]),
                       flat_substitute(arena, args[1], set->binder, value));
  case EXPR_MAP: {
    const Binder *source = binder_new(arena, set->binder->name);
    const Expr *image = flat_substitute(arena, args[1], set->binder, expr_bound(arena, source));
    return expr_binding(arena, EXPR_EXISTS, source, args[0],
                        expr_binary(arena, EXPR_EQ, value, image));
  }
  case EXPR_IF:
    return expr_if(arena, args[0], is_in(arena, value, args[1]), is_in(arena, value, args[2]));
  case EXPR_POWERSET: return expr_binary(arena, EXPR_SUBSETEQ, value, args[0]);
  default: return NULL;
  }
}

const Expr *flat_member(Flattener *flattener, const Expr *value, const Expr *set) {
  Arena *arena = flattener->arena;
  value = flat_expose(flattener, value);
  set = flat_expose(flattener, set);
  const Expr *split = stays_whole(flattener, set) ? NULL : split_membership(arena, value, set);
  const Expr *flat = split ? flat_any(flattener, split) : NULL;
  switch (set->kind) {
  case EXPR_PRODUCT:
  case EXPR_RECORD_SET: flat = member_by_fields(flattener, value, set); break;
  case EXPR_FUNCTION_SET: flat = member_of_functions(flattener, value, set); break;
  case EXPR_SEQ: flat = member_of_sequences(flattener, value, set); break;
  case EXPR_UNION: flat = member_of_union(flattener, value, set->args[0]); break;
  default: break;
  }
  return flat ? flat : is_in(arena, flat_any(flattener, value), flat_any(flattener, set));
}

const Expr *flat_subset(Flattener *flattener, const Expr *part, const Expr *whole) {
  Arena *arena = flattener->arena;
  const Binder *member = binder_new(arena, "e");
  return flat_quantify(flattener, expr_binding(arena, EXPR_FORALL, member, part,
                                               is_in(arena, expr_bound(arena, member), whole)));
}

// Quantifiers

static const Expr *over(Arena *arena, const Expr *quantifier, const Expr *set) {
  return expr_binding(arena, quantifier->kind, quantifier->binder, set, quantifier->args[1]);
}

static const Expr *over_those(Arena *arena, const Expr *quantifier, const Expr *set,
                              const Expr *test) {
  ExprKind joint = quantifier->kind == EXPR_FORALL ? EXPR_IMPLIES : EXPR_AND;
  return expr_binding(arena, quantifier->kind, quantifier->binder, set,
                      expr_binary(arena, joint, test, quantifier->args[1]));
}

static const Expr *body_at(Arena *arena, const Expr *quantifier, const Expr *value) {
  return flat_substitute(arena, quantifier->args[1], quantifier->binder, value);
}

static const Expr *over_fields(Arena *arena, const Expr *quantifier, const Expr *set) {
  const Datum **keys = NEW_ARRAY(arena, const Datum *, set->count);
  ExprList factors = {0}, fields = {0};
  for (size_t i = 0; i < factor_count(set); i++) {
    vec_push(arena, &factors, factor_of(arena, set, i, &keys[i]));
    const char *name = set->kind == EXPR_PRODUCT
                           ? arena_printf(arena, "%s%zu", quantifier->binder->name, i + 1)
                           : keys[i]->name;
    vec_push(arena, &fields, expr_bound(arena, binder_new(arena, name)));
  }
  const Expr *body = body_at(arena, quantifier, record_of(arena, keys, &fields));
  for (size_t i = fields.count; i-- > 0;)
    body = expr_binding(arena, quantifier->kind, fields.items[i]->binder, factors.items[i], body);
  return body;
}

// An equivalent formula that is not flat yet; NULL if the set is not built in one of these ways.
static const Expr *split_quantifier(Arena *arena, const Expr *quantifier, const Expr *set) {
  const Expr *const *args = set->args, *bound = expr_bound(arena, quantifier->binder);
  const Expr *source =
      expr_bound(arena, binder_new(arena, set->kind == EXPR_MAP ? set->binder->name : "S"));
  ExprList cases = {0};
  switch (set->kind) {
  case EXPR_SET:
  case EXPR_CUP:
    for (size_t i = 0; i < set->count; i++)
      vec_push(arena, &cases, (set->kind == EXPR_SET ? body_at : over)(arena, quantifier, args[i]));
    return expr_junction(arena, quantifier->kind == EXPR_FORALL ? EXPR_AND : EXPR_OR, &cases);
  case EXPR_CAP: return over_those(arena, quantifier, args[0], is_in(arena, bound, args[1]));
  case EXPR_SET_MINUS:
    return over_those(arena, quantifier, args[0], expr_binary(arena, EXPR_NOT_IN, bound, args[1]));
  case EXPR_FILTER:
    return over_those(arena, quantifier, args[0],
                      flat_substitute(arena, args[1], set->binder, bound));
  case EXPR_MAP:
    return expr_binding(
        arena, quantifier->kind, source->binder, args[0],
        body_at(arena, quantifier, flat_substitute(arena, args[1], set->binder, source)));
  case EXPR_UNION:
    return expr_binding(arena, quantifier->kind, source->binder, args[0],
                        over(arena, quantifier, source));
  case EXPR_IF:
    return expr_if(arena, args[0], over(arena, quantifier, args[1]),
                   over(arena, quantifier, args[2]));
  case EXPR_PRODUCT:
  case EXPR_RECORD_SET: return over_fields(arena, quantifier, set);
  default: return NULL;
  }
}

const Expr *flat_quantify(Flattener *flattener, const Expr *quantifier) {
  Arena *arena = flattener->arena;
  const Expr *set = quantifier->args[0] ? flat_expose(flattener, quantifier->args[0]) : NULL;
  const Expr *split =
      set && !stays_whole(flattener, set) ? split_quantifier(arena, quantifier, set) : NULL;
  if (split)
    return flat_any(flattener, split);
  flat_declare(flattener, quantifier->binder, set);
  const Expr *body = flat_any(flattener, quantifier->args[1]);
  if (expr_is_boolean(body, quantifier->kind == EXPR_FORALL))
    return body;
  return expr_binding(arena, quantifier->kind, quantifier->binder,
                      set ? flat_any(flattener, set) : NULL, body);
}
