// When a value is defined: each function that it applies has the key, and so on.
#include "app/emit/tlaps/flat_parts.h"

typedef struct {
  Flattener *flattener;
  Arena *arena;
  ExprList granted; // memberships that hold where the walk is
} Walk;

static const Expr *defined(Walk *walk, const Expr *value);

static const Expr *given(Walk *walk, const Expr *condition, const Expr *value) {
  vec_push(walk->arena, &walk->granted, condition);
  const Expr *formula = defined(walk, value);
  walk->granted.count--;
  return flat_implication(walk->arena, condition, formula);
}

static const Expr *member(Walk *walk, const Expr *value, const Expr *set) {
  const Expr *test = expr_binary(walk->arena, EXPR_IN, value, set);
  bool holds = expr_list_has(&walk->granted, test) || flat_is_evident(walk->flattener, value, set);
  return holds ? expr_boolean(walk->arena, true) : test;
}

// That the value is of one of its alternatives that fit: those with the key, or else the integers.
static const Expr *fits(Walk *walk, const Expr *value, const Expr *key) {
  Arena *arena = walk->arena;
  const Type *type = flat_type_of(walk->flattener, value);
  ExprList cases = {0};
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    const Expr *set = type_set(arena, walk->flattener->typing, type_single(arena, *alternative));
    if (set &&
        (key ? flat_entry_type(alternative, key) != NULL : alternative->kind == TYPE_INTEGER))
      vec_push(arena, &cases, expr_binary(arena, EXPR_IN, value, set));
  }
  return !cases.count || cases.count == type->count ? expr_boolean(arena, true)
                                                    : expr_junction(arena, EXPR_OR, &cases);
}

static const Expr *has_key(Walk *walk, const Expr *function, const Expr *key) {
  Flattener *flattener = walk->flattener;
  if (flat_sole(flattener, function, TYPE_FUNCTION) ||
      flat_sole(flattener, function, TYPE_SEQUENCE))
    return member(walk, key, flat_domain_of(flattener, function));
  return fits(walk, function, key);
}

// What the top operator asks of its operands.
static const Expr *asked(Walk *walk, const Expr *value) {
  Arena *arena = walk->arena;
  const Expr *const *args = value->args, *one = expr_integer(arena, 1);
  switch (value->kind) {
  case EXPR_APPLY: return has_key(walk, args[0], args[1]);
  case EXPR_TAIL: return has_key(walk, args[0], one);
  case EXPR_SUB_SEQ:
    return flat_implication(arena, expr_binary(arena, EXPR_LE, args[1], args[2]),
                            flat_both(arena, EXPR_AND, has_key(walk, args[0], args[1]),
                                      has_key(walk, args[0], args[2])));
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
  case EXPR_DIVIDE:
  case EXPR_MODULO:
    return flat_both(arena, EXPR_AND, fits(walk, args[0], NULL), fits(walk, args[1], NULL));
  default: return expr_boolean(arena, true);
  }
}

static const Expr *defined_by_cases(Walk *walk, const Expr *choice) {
  Arena *arena = walk->arena;
  ExprList facts = {0}, guards = {0};
  for (size_t i = 0; i + 1 < choice->count; i += 2) {
    vec_push(arena, &guards, choice->args[i]);
    vec_push(arena, &facts, given(walk, choice->args[i], choice->args[i + 1]));
  }
  const Expr *any = expr_junction(arena, EXPR_OR, &guards);
  vec_push(arena, &facts,
           choice->count % 2
               ? given(walk, expr_unary(arena, EXPR_NOT, any), choice->args[choice->count - 1])
               : any);
  return flat_junction(arena, EXPR_AND, &facts);
}

static const Expr *defined_for_each(Walk *walk, const Expr *value) {
  flat_declare(walk->flattener, value->binder, value->args[0]);
  const Expr *each = defined(walk, value->args[1]);
  if (!expr_is_boolean(each, true))
    each = expr_binding(walk->arena, EXPR_FORALL, value->binder, value->args[0], each);
  return flat_both(walk->arena, EXPR_AND, defined(walk, value->args[0]), each);
}

static const Expr *defined_update(Walk *walk, const Expr *update) {
  Arena *arena = walk->arena;
  const Expr *const *args = update->args;
  const Expr *old = expr_binary(arena, EXPR_APPLY, args[0], args[1]);
  return flat_both(arena, EXPR_AND, defined(walk, args[0]),
                   given(walk, has_key(walk, args[0], args[1]),
                         flat_substitute(arena, args[2], update->binder, old)));
}

static bool is_formula(const Expr *expr) {
  return expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS ||
         (expr->kind >= EXPR_AND && expr->kind <= EXPR_SUBSETEQ) ||
         (expr->kind >= EXPR_LT && expr->kind <= EXPR_GE);
}

// A formula is a Boolean whatever its parts are, so those are not looked at.
static const Expr *defined(Walk *walk, const Expr *value) {
  Arena *arena = walk->arena;
  value = flat_expose(walk->flattener, value);
  const Expr *top = flat_is_choice(walk->flattener, value) ? expr_unfold(arena, value) : value;
  switch (top->kind) {
  case EXPR_IF:
  case EXPR_CASE: return defined_by_cases(walk, value);
  case EXPR_FUNCTION:
  case EXPR_MAP: return defined_for_each(walk, value);
  case EXPR_FILTER: return defined(walk, value->args[0]);
  case EXPR_EXCEPT: return defined_update(walk, value);
  case EXPR_CHOOSE:
    return top->args[0] ? member(walk, value, top->args[0]) : expr_boolean(arena, true);
  default: break;
  }
  ExprList facts = {0};
  for (size_t i = 0; !is_formula(value) && i < value->count; i++)
    vec_push(arena, &facts, defined(walk, value->args[i]));
  vec_push(arena, &facts, asked(walk, value));
  return flat_junction(arena, EXPR_AND, &facts);
}

const Expr *flat_definedness(Flattener *flattener, const Expr *value) {
  if (!flat_applies(value))
    return expr_boolean(flattener->arena, true);
  flattener->mode = FLAT_GUARD;
  return flatten(flattener, FLAT_GUARD, defined(&(Walk){flattener, flattener->arena, {0}}, value));
}
