// What the shapes tell the flattener of an expression: its type, and a finite set that holds it.
#include "app/emit/tlaps/flat_parts.h"

static const Type *member_type(Flattener *flattener, const Expr *set);

const Type *flat_entry_type(const Alternative *alternative, const Expr *key) {
  if (alternative->kind == TYPE_FUNCTION || alternative->kind == TYPE_SEQUENCE)
    return alternative->value;
  for (size_t i = 0; key->kind == EXPR_DATUM && i < alternative->field_count; i++)
    if (datum_compare(alternative->names[i], key->datum) == 0)
      return alternative->fields[i];
  return NULL;
}

static const Type *entry_type(Arena *arena, const Type *function, const Expr *key) {
  const Type *found = NULL;
  for (size_t i = 0; function && i < function->count; i++) {
    const Type *entry = flat_entry_type(&function->alternatives[i], key);
    if (!entry || (found && type_equal(found, entry)))
      continue;
    VEC(Alternative) all = {0};
    for (size_t k = 0; found && k < found->count; k++)
      vec_push(arena, &all, found->alternatives[k]);
    for (size_t k = 0; k < entry->count; k++)
      vec_push(arena, &all, entry->alternatives[k]);
    found = arena_copy(arena, &(Type){all.count, all.items}, sizeof(Type));
  }
  return found;
}

// A variable with no shape in the proof has no type here.
static const Type *variable_type(const Flattener *flattener, const Variable *variable) {
  const Expr *shape = typing_shape(flattener->arena, flattener->typing, variable);
  return expr_is_boolean(shape, true) ? NULL : typing_variable(flattener->typing, variable);
}

static const Type *carrier_type(const Flattener *flattener, size_t carrier) {
  return type_single(flattener->arena, (Alternative){.kind = TYPE_CARRIER, .index = carrier});
}

const Type *flat_type_of(Flattener *flattener, const Expr *expr) {
  expr = flat_expose(flattener, expr);
  const Expr *const *args = expr->args;
  switch (expr->kind) {
  case EXPR_VARIABLE: return variable_type(flattener, expr->variable);
  case EXPR_BOUND: return table_get_pointer(&flattener->types, expr->binder);
  case EXPR_APPLY: return entry_type(flattener->arena, flat_type_of(flattener, args[0]), args[1]);
  case EXPR_CHOOSE: return args[0] ? member_type(flattener, args[0]) : NULL;
  case EXPR_PRIME:
  case EXPR_EXCEPT:
  case EXPR_APPEND:
  case EXPR_TAIL:
  case EXPR_SUB_SEQ: return flat_type_of(flattener, args[0]);
  case EXPR_CONCAT:
  case EXPR_IF: {
    const Type *type = flat_type_of(flattener, args[expr->count - 2]);
    return type ? type : flat_type_of(flattener, args[expr->count - 1]);
  }
  default: return NULL;
  }
}

static const Type *constant_member_type(const Flattener *flattener, const Constant *constant) {
  const Scope *scope = flattener->scope;
  // The proof's own name for a model value is no parameter.
  if (constant->index >= scope->parameters.count ||
      scope->parameters.items[constant->index].constant != constant)
    return NULL;
  const Parameter *parameter = &scope->parameters.items[constant->index];
  if (parameter->kind == PARAMETER_FAMILY)
    return type_single(
        flattener->arena,
        (Alternative){.kind = TYPE_SET, .key = carrier_type(flattener, parameter->carrier)});
  return parameter->kind == PARAMETER_CARRIER || parameter->kind == PARAMETER_SUBSET
             ? carrier_type(flattener, parameter->carrier)
             : NULL;
}

static const Type *member_type(Flattener *flattener, const Expr *set) {
  set = flat_expose(flattener, set);
  const Expr *const *args = set->args;
  switch (set->kind) {
  case EXPR_CONSTANT: return constant_member_type(flattener, set->constant);
  case EXPR_FILTER:
  case EXPR_CAP:
  case EXPR_SET_MINUS: return member_type(flattener, args[0]);
  case EXPR_SET: return set->count == 1 ? flat_type_of(flattener, args[0]) : NULL;
  case EXPR_MAP:
    flat_declare(flattener, set->binder, args[0]);
    return flat_type_of(flattener, args[1]);
  case EXPR_POWERSET: {
    const Type *member = member_type(flattener, args[0]);
    return member ? type_single(flattener->arena, (Alternative){.kind = TYPE_SET, .key = member})
                  : NULL;
  }
  case EXPR_CALL: // majorities
    return set->definition->body->kind == EXPR_FILTER
               ? member_type(flattener, set->definition->body)
               : NULL;
  default: break;
  }
  const Type *type = flat_type_of(flattener, set->kind == EXPR_DOMAIN ? args[0] : set);
  if (!type || type->count != 1)
    return NULL;
  const Family *family = type->alternatives->family;
  return family ? carrier_type(flattener, family->carrier) : type->alternatives->key;
}

void flat_declare(Flattener *flattener, const Binder *binder, const Expr *set) {
  set = set && flat_applies(set) ? set : NULL;
  table_set_pointer(&flattener->types, binder, set ? member_type(flattener, set) : NULL);
  table_set_pointer(&flattener->domains, binder, set);
}

const Alternative *flat_sole(Flattener *flattener, const Expr *expr, TypeKind kind) {
  const Type *type = flat_type_of(flattener, expr);
  if (!type || type->count != 1 || type->alternatives->kind != kind)
    return NULL;
  flattener->needs_shapes |= kind != TYPE_SET && kind != TYPE_CARRIER;
  return type->alternatives;
}

bool flat_is_evident(Flattener *flattener, const Expr *value, const Expr *set) {
  Arena *arena = flattener->arena;
  value = flat_expose(flattener, value);
  set = expr_inline(arena, flat_expose(flattener, set));
  if (value->kind == EXPR_TUPLE && set->kind == EXPR_PRODUCT && value->count == set->count) {
    for (size_t i = 0; i < value->count; i++)
      if (!flat_is_evident(flattener, value->args[i], set->args[i]))
        return false;
    return true;
  }
  if (value->kind != EXPR_BOUND)
    return false;
  const Expr *declared = table_get_pointer(&flattener->domains, value->binder);
  const Alternative *carrier = flat_sole(flattener, value, TYPE_CARRIER);
  return (declared && expr_equal(expr_inline(arena, flat_expose(flattener, declared)), set)) ||
         (carrier && expr_equal(flattener->scope->carriers.items[carrier->index].set, set));
}

static bool is_closed_range(Arena *arena, const Expr *set) {
  BinderList free = {0};
  expr_free_binders(arena, set, &free);
  return set->kind == EXPR_RANGE && !free.count && expr_level(set) == LEVEL_CONSTANT;
}

static const Expr *joined(Arena *arena, const Expr *left, const Expr *right) {
  return !left || expr_equal(left, right) ? right : expr_binary(arena, EXPR_CUP, left, right);
}

// As a union of singletons, whose sizes TLAPS's library knows.
static const Expr *spelt_out(Arena *arena, const Datum *const *members, size_t count) {
  const Expr *all = NULL;
  for (size_t i = 0; i < count; i++)
    all = joined(arena, all, expr_unary(arena, EXPR_SET, expr_datum(arena, members[i])));
  return all;
}

static const Expr *bound_of_alternative(const Flattener *flattener, const Alternative *member) {
  Arena *arena = flattener->arena;
  if (member->kind == TYPE_LITERAL)
    return spelt_out(arena, &member->literal, 1);
  if (member->kind == TYPE_CARRIER) {
    const Carrier *carrier = &flattener->scope->carriers.items[member->index];
    return carrier->is_fixed ? spelt_out(arena, carrier->members->items, carrier->members->count)
                             : carrier->set;
  }
  if (member->kind != TYPE_INTEGER || member->index == NO_CLASS)
    return NULL;
  const Expr *range = expr_inline(arena, typing_class(flattener->typing, member->index)->domain);
  return is_closed_range(arena, range) ? range : NULL;
}

// NULL if none is known.
static const Expr *bound_of(Flattener *flattener, const Expr *set) {
  Arena *arena = flattener->arena;
  set = flat_expose(flattener, set);
  if (set->kind == EXPR_FILTER || set->kind == EXPR_CAP || set->kind == EXPR_SET_MINUS)
    return bound_of(flattener, set->args[0]);
  if (set->kind == EXPR_CUP) {
    const Expr *left = bound_of(flattener, set->args[0]),
               *right = bound_of(flattener, set->args[1]);
    return right ? joined(arena, left, right) : left;
  }
  if (is_closed_range(arena, set))
    return expr_inline(arena, set);
  const Type *members = member_type(flattener, set);
  const Expr *bound = NULL;
  for (size_t i = 0; members && i < members->count; i++) {
    const Expr *part = bound_of_alternative(flattener, &members->alternatives[i]);
    if (!part)
      return NULL;
    bound = joined(arena, bound, part);
  }
  return bound;
}

void flat_note_bound(Flattener *flattener, const Expr *set) {
  const Expr *bound = bound_of(flattener, set), *exposed = flat_expose(flattener, set);
  if (bound)
    expr_list_add(flattener->arena, &flattener->bounds, bound);
  if (bound && exposed->kind == EXPR_CONSTANT)
    expr_list_add(flattener->arena, &flattener->counted, exposed);
}

bool flat_lies_in(const Flattener *flattener, const Expr *constant, const Expr *bound) {
  const Type *members = constant_member_type(flattener, constant->constant);
  return expr_equal(bound_of_alternative(flattener, members->alternatives), bound) ||
         (bound->kind == EXPR_CUP && (flat_lies_in(flattener, constant, bound->args[0]) ||
                                      flat_lies_in(flattener, constant, bound->args[1])));
}
