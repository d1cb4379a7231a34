// The lengths, domains and entries of functions and sequences that are built from others.
#include "app/emit/tlaps/flat_parts.h"

static const Expr *plus(Arena *arena, const Expr *number, int64_t offset) {
  if (number->kind == EXPR_DATUM && number->datum->kind == DATUM_INTEGER &&
      llabs(number->datum->number) < INT32_MAX)
    return expr_integer(arena, number->datum->number + offset);
  return expr_binary(arena, offset < 0 ? EXPR_SUBTRACT : EXPR_ADD, number,
                     expr_integer(arena, llabs(offset)));
}

static const Expr *choose(Arena *arena, const Expr *condition, const Expr *then,
                          const Expr *otherwise) {
  return expr_equal(then, otherwise) ? then : expr_if(arena, condition, then, otherwise);
}

static bool is_one(Arena *arena, const Expr *number) {
  return expr_equal(number, expr_integer(arena, 1));
}

static const Expr *size_of_range(Arena *arena, const Expr *first, const Expr *last) {
  const Expr *size =
      is_one(arena, first) ? last : plus(arena, expr_binary(arena, EXPR_SUBTRACT, last, first), 1);
  return expr_if(arena, expr_binary(arena, EXPR_LE, first, last), size, expr_integer(arena, 0));
}

const Expr *flat_length_of(Flattener *flattener, const Expr *sequence) {
  Arena *arena = flattener->arena;
  sequence = flat_expose(flattener, sequence);
  const Expr *const *parts = sequence->args;
  switch (sequence->kind) {
  case EXPR_IF:
    return choose(arena, parts[0], flat_length_of(flattener, parts[1]),
                  flat_length_of(flattener, parts[2]));
  case EXPR_TUPLE: return expr_integer(arena, (int64_t)sequence->count);
  case EXPR_APPEND: return plus(arena, flat_length_of(flattener, parts[0]), 1);
  case EXPR_TAIL: return plus(arena, flat_length_of(flattener, parts[0]), -1);
  case EXPR_CONCAT:
    return expr_binary(arena, EXPR_ADD, flat_length_of(flattener, parts[0]),
                       flat_length_of(flattener, parts[1]));
  case EXPR_SUB_SEQ: return size_of_range(arena, parts[1], parts[2]);
  case EXPR_EXCEPT: return flat_length_of(flattener, parts[0]);
  default: break;
  }
  const Expr *keys = flat_expose(flattener, flat_domain_of(flattener, sequence));
  if (keys->kind == EXPR_RANGE && is_one(arena, keys->args[0]) &&
      !flat_sole(flattener, sequence, TYPE_SEQUENCE))
    return size_of_range(arena, keys->args[0], keys->args[1]);
  return expr_unary(arena, EXPR_LEN, sequence);
}

static const Expr *indexes(Arena *arena, const Expr *length) {
  return expr_binary(arena, EXPR_RANGE, expr_integer(arena, 1), length);
}

const Expr *flat_domain_of(Flattener *flattener, const Expr *function) {
  Arena *arena = flattener->arena;
  function = flat_expose(flattener, function);
  const Expr *const *parts = function->args;
  switch (function->kind) {
  case EXPR_IF:
    return choose(arena, parts[0], flat_domain_of(flattener, parts[1]),
                  flat_domain_of(flattener, parts[2]));
  case EXPR_FUNCTION: return parts[0];
  case EXPR_EXCEPT: return flat_domain_of(flattener, parts[0]);
  case EXPR_TUPLE:
    return function->count ? indexes(arena, flat_length_of(flattener, function))
                           : expr_nullary(arena, EXPR_SET);
  case EXPR_APPEND:
  case EXPR_TAIL:
  case EXPR_CONCAT:
  case EXPR_SUB_SEQ: return indexes(arena, flat_length_of(flattener, function));
  default: break;
  }
  if (flat_sole(flattener, function, TYPE_SEQUENCE))
    return indexes(arena, expr_unary(arena, EXPR_LEN, function));
  const Alternative *total = flat_sole(flattener, function, TYPE_FUNCTION);
  return total && total->domain ? total->domain : expr_unary(arena, EXPR_DOMAIN, function);
}

static const Expr *choose_by_key(Arena *arena, const Expr *key, const Expr *wanted,
                                 const Expr *then, const Expr *otherwise) {
  if (expr_equal(key, wanted))
    return then;
  if (key->kind == EXPR_DATUM && wanted->kind == EXPR_DATUM)
    return otherwise;
  return choose(arena, expr_binary(arena, EXPR_EQ, key, wanted), then, otherwise);
}

static const Expr *entry_of_tuple(Arena *arena, const Expr *tuple, const Expr *key) {
  const Expr *entry = tuple->args[tuple->count - 1];
  for (size_t i = tuple->count - 1; i-- > 0;)
    entry = choose_by_key(arena, key, expr_integer(arena, (int64_t)i + 1), tuple->args[i], entry);
  return entry;
}

static const Expr *entry_of_joined(Flattener *flattener, const Expr *joined, const Expr *key) {
  Arena *arena = flattener->arena;
  const Expr *const *parts = joined->args, *length = flat_length_of(flattener, parts[0]);
  const Expr *later =
      joined->kind == EXPR_APPEND
          ? parts[1]
          : flat_entry_of(flattener, parts[1], expr_binary(arena, EXPR_SUBTRACT, key, length));
  return expr_if(arena, expr_binary(arena, EXPR_LE, key, length),
                 flat_entry_of(flattener, parts[0], key), later);
}

const Expr *flat_entry_of(Flattener *flattener, const Expr *function, const Expr *key) {
  Arena *arena = flattener->arena;
  function = flat_expose(flattener, function);
  const Expr *const *parts = function->args;
  for (size_t i = 0; function->kind == EXPR_RECORD && i < function->count; i += 2)
    if (expr_equal(parts[i], key))
      return parts[i + 1];
  switch (function->kind) {
  case EXPR_IF:
    return choose(arena, parts[0], flat_entry_of(flattener, parts[1], key),
                  flat_entry_of(flattener, parts[2], key));
  case EXPR_FUNCTION: return flat_substitute(arena, parts[1], function->binder, key);
  case EXPR_EXCEPT: {
    const Expr *old = flat_entry_of(flattener, parts[0], key);
    return choose_by_key(arena, key, parts[1],
                         flat_substitute(arena, parts[2], function->binder, old), old);
  }
  case EXPR_APPEND:
  case EXPR_CONCAT: return entry_of_joined(flattener, function, key);
  case EXPR_TAIL: return flat_entry_of(flattener, parts[0], plus(arena, key, 1));
  case EXPR_SUB_SEQ:
    return flat_entry_of(flattener, parts[0],
                         is_one(arena, parts[1])
                             ? key
                             : plus(arena, expr_binary(arena, EXPR_ADD, key, parts[1]), -1));
  default:
    return function->kind == EXPR_TUPLE && function->count
               ? entry_of_tuple(arena, function, key)
               : expr_binary(arena, EXPR_APPLY, function, key);
  }
}

const Expr *flat_updated_record(Flattener *flattener, const Expr *update) {
  Arena *arena = flattener->arena;
  const Expr *base = flat_expose(flattener, update->args[0]);
  if (update->args[1]->kind != EXPR_DATUM)
    return NULL;
  const Alternative *record = flat_sole(flattener, base, TYPE_RECORD);
  DatumList keys = {0};
  for (size_t i = 0; base->kind == EXPR_RECORD && i < base->count; i += 2)
    vec_push(arena, &keys, base->args[i]->datum);
  for (size_t i = 0; record && i < record->field_count; i++)
    vec_push(arena, &keys, record->names[i]);
  if (!keys.count || !record_can_have(keys.items, keys.count))
    return NULL;
  ExprList values = {0};
  for (size_t i = 0; i < keys.count; i++) {
    const Expr *key = expr_datum(arena, keys.items[i]), *old = flat_entry_of(flattener, base, key);
    vec_push(arena, &values,
             expr_equal(key, update->args[1])
                 ? flat_substitute(arena, update->args[2], update->binder, old)
                 : old);
  }
  return record_of(arena, keys.items, &values);
}
