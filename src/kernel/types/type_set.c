// Types as TLA+ sets.
#include "kernel/types/lattice.h"
#include "kernel/types/typing.h"

typedef struct {
  Arena *arena;
  const Typing *typing;
  bool by_class;
} Speller;

static const Expr *listed(Arena *arena, const Expr *item) {
  return expr_unary(arena, EXPR_SET, item);
}

const Expr *type_integers_from(Arena *arena, int64_t least) {
  const Expr *all = expr_nullary(arena, least == NO_LEAST ? EXPR_INT : EXPR_NAT);
  return least == -1 ? expr_binary(arena, EXPR_CUP, all, listed(arena, expr_integer(arena, -1)))
                     : all;
}

// A model value is written as the constant that has it.
static const Expr *literal_expr(const Speller *speller, const Datum *literal) {
  const Scope *scope = speller->typing->scope;
  for (size_t i = 0; literal->kind == DATUM_MODEL_VALUE && i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind == PARAMETER_FIXED && datum_compare(parameter->value, literal) == 0)
      return expr_constant(speller->arena, parameter->constant);
  }
  return expr_datum(speller->arena, literal);
}

static const Expr *spell(const Speller *speller, const Type *type);

// For keys that are neither field names nor positions.
static const Expr *spell_table(const Speller *speller, const Alternative *record,
                               const Expr *const *fields) {
  Arena *arena = speller->arena;
  const Binder *binder = binder_new(arena, "f");
  ExprList keys = {0}, tests = {0};
  const Expr *range = fields[0];
  for (size_t i = 0; i < record->field_count; i++) {
    const Expr *key = literal_expr(speller, record->names[i]);
    const Expr *entry = expr_binary(arena, EXPR_APPLY, expr_bound(arena, binder), key);
    vec_push(arena, &keys, key);
    vec_push(arena, &tests, expr_binary(arena, EXPR_IN, entry, fields[i]));
    range = i ? expr_binary(arena, EXPR_CUP, range, fields[i]) : range;
  }
  const Expr *all = expr_binary(arena, EXPR_FUNCTION_SET,
                                expr_new(arena, EXPR_SET, keys.items, keys.count), range);
  return expr_binding(arena, EXPR_FILTER, binder, all, expr_junction(arena, EXPR_AND, &tests));
}

static const Expr *spell_record(const Speller *speller, const Alternative *record) {
  Arena *arena = speller->arena;
  ExprList fields = {0}, pairs = {0};
  bool are_named = true;
  for (size_t i = 0; i < record->field_count; i++) {
    const Expr *field = spell(speller, record->fields[i]);

    are_named &= record->names[i]->kind == DATUM_STRING && is_identifier(record->names[i]->name);
    vec_push(arena, &fields, field);
    vec_push(arena, &pairs, expr_datum(arena, record->names[i]));
    vec_push(arena, &pairs, field);
  }
  if (fields.count == 0)
    return listed(arena, expr_nullary(arena, EXPR_TUPLE));
  if (!names_are_tuple(record->names, record->field_count))
    return are_named ? expr_new(arena, EXPR_RECORD_SET, pairs.items, pairs.count)
                     : spell_table(speller, record, fields.items);
  if (fields.count > 1)
    return expr_new(arena, EXPR_PRODUCT, fields.items, fields.count);
  const Binder *binder = binder_new(arena, "x");
  return expr_binding(arena, EXPR_MAP, binder, fields.items[0],
                      expr_unary(arena, EXPR_TUPLE, expr_bound(arena, binder)));
}

static const Expr *spell_function(const Speller *speller, const Alternative *function) {
  Arena *arena = speller->arena;
  const Expr *range = spell(speller, function->value);

  if (function->kind == TYPE_SEQUENCE)
    return expr_unary(arena, EXPR_SEQ, range);
  if (function->domain)
    return expr_binary(arena, EXPR_FUNCTION_SET, function->domain, range);
  const Binder *binder = binder_new(arena, "D");
  const Expr *domains = expr_unary(arena, EXPR_POWERSET, spell(speller, function->key));
  const Expr *each = expr_binary(arena, EXPR_FUNCTION_SET, expr_bound(arena, binder), range);
  return expr_unary(arena, EXPR_UNION, expr_binding(arena, EXPR_MAP, binder, domains, each));
}

static const Expr *spell_alternative(const Speller *speller, const Alternative *alternative) {
  Arena *arena = speller->arena;
  switch (alternative->kind) {
  case TYPE_BOOLEAN: return expr_nullary(arena, EXPR_BOOLEANS);
  case TYPE_INTEGER:
    return speller->by_class && alternative->index != NO_CLASS
               ? speller->typing->classes.items[alternative->index].domain
               : type_integers_from(arena, alternative->least);
  case TYPE_CARRIER: return speller->typing->scope->carriers.items[alternative->index].set;
  case TYPE_FAMILY: return alternative->family->set;
  case TYPE_SET: return expr_unary(arena, EXPR_POWERSET, spell(speller, alternative->key));
  case TYPE_RECORD: return spell_record(speller, alternative);

  default: return spell_function(speller, alternative);
  }
}

static const Expr *spell(const Speller *speller, const Type *type) {
  Arena *arena = speller->arena;
  if (type_has_any(type))
    return NULL;
  ExprList literals = {0};
  const Expr *all = NULL;
  for (size_t i = 0; i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    if (alternative->kind == TYPE_LITERAL) {
      vec_push(arena, &literals, literal_expr(speller, alternative->literal));
      continue;
    }
    const Expr *own = spell_alternative(speller, alternative);

    all = all ? expr_binary(arena, EXPR_CUP, all, own) : own;
  }
  const Expr *rest = expr_new(arena, EXPR_SET, literals.items, literals.count);
  if (!all)
    return rest;
  return literals.count ? expr_binary(arena, EXPR_CUP, all, rest) : all;
}

const Expr *type_set(Arena *arena, const Typing *typing, const Type *type) {
  return spell(&(Speller){arena, typing, false}, type);
}

const Expr *type_domain(Arena *arena, const Typing *typing, const Type *type) {
  return spell(&(Speller){arena, typing, true}, type);
}

static const Expr *lies_in(Arena *arena, const Variable *variable, const Expr *set) {
  return expr_binary(arena, EXPR_IN, expr_variable(arena, variable), set);
}

const Expr *typing_shape(Arena *arena, const Typing *typing, const Variable *variable) {
  const Type *type = typing_variable(typing, variable);
  const Expr *set = type && type->count ? type_set(arena, typing, type) : NULL;
  return set ? lies_in(arena, variable, set) : expr_boolean(arena, true);
}

static bool has_range(const Typing *typing, const Type *type) {
  bool is_found = false;
  for (const Alternative *at = type->alternatives; at < type->alternatives + type->count; at++) {
    is_found |= at->kind == TYPE_INTEGER && typing->classes.items[at->index].is_range;
    for (size_t i = 0; i < at->field_count; i++)
      is_found |= has_range(typing, at->fields[i]);
    is_found |= at->key && at->kind != TYPE_SEQUENCE && !at->domain && has_range(typing, at->key);
    is_found |= at->value && has_range(typing, at->value);
  }
  return is_found;
}

const Expr *typing_range_guess(Arena *arena, const Typing *typing, const Variable *variable) {
  const Type *type = typing_variable(typing, variable);
  const Expr *set = type && has_range(typing, type) ? type_domain(arena, typing, type) : NULL;
  return set ? lies_in(arena, variable, set) : NULL;
}
