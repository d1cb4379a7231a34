// Flattening by the kind of an expression, and the connectives.
#include "app/emit/tlaps/flat_parts.h"

enum {
  LARGEST_FLATTENED = 4000 // nodes, once unfolded
};

static bool find_obstacle(void *is_found, const Expr *expr) {
  *(bool *)is_found |= expr->kind == EXPR_ENABLED || expr->kind == EXPR_COMPOSE ||
                       (expr->kind == EXPR_CALL && expr->definition->is_recursive);
  return !*(bool *)is_found;
}

bool flat_applies(const Expr *expr) {
  bool has_obstacle = false;
  expr_visit(expr, find_obstacle, &has_obstacle);
  return !has_obstacle && expr_inlined_size(expr, LARGEST_FLATTENED) < LARGEST_FLATTENED;
}

const Expr *flat_substitute(Arena *arena, const Expr *body, const Binder *binder,
                            const Expr *value) {
  return expr_substitute(arena, body, &binder, &value, 1);
}

const Expr *flat_junction(Arena *arena, ExprKind kind, const ExprList *items) {
  ExprList kept = {0};
  for (size_t i = 0; i < items->count; i++) {
    const Expr *item = items->items[i];
    if (expr_is_boolean(item, kind == EXPR_OR))
      return item;
    for (size_t k = 0; item->kind == kind && k < item->count; k++)
      expr_list_add(arena, &kept, item->args[k]);
    if (item->kind != kind && !expr_is_boolean(item, kind == EXPR_AND))
      expr_list_add(arena, &kept, item);
  }
  return expr_junction(arena, kind, &kept);
}

const Expr *flat_both(Arena *arena, ExprKind kind, const Expr *left, const Expr *right) {
  return flat_junction(arena, kind, &(ExprList){(const Expr *[]){left, right}, 2, 2});
}

const Expr *flat_implication(Arena *arena, const Expr *premise, const Expr *conclusion) {
  if (expr_is_boolean(premise, true) || expr_is_boolean(conclusion, true))
    return conclusion;
  if (expr_is_boolean(premise, false) || expr_is_boolean(conclusion, false))
    return flat_negation(arena, premise);
  return expr_binary(arena, EXPR_IMPLIES, premise, conclusion);
}

// It goes inwards, so that `~\E x : p /\ q` shows its premise.
const Expr *flat_negation(Arena *arena, const Expr *formula) {
  const Expr *const *args = formula->args;
  if (expr_is_boolean(formula, true) || expr_is_boolean(formula, false))
    return expr_boolean(arena, expr_is_boolean(formula, false));
  switch (formula->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS:
    return expr_binding(arena, formula->kind == EXPR_FORALL ? EXPR_EXISTS : EXPR_FORALL,
                        formula->binder, args[0], flat_negation(arena, args[1]));
  case EXPR_IMPLIES: return flat_both(arena, EXPR_AND, args[0], flat_negation(arena, args[1]));
  case EXPR_AND:
    return expr_binary(
        arena, EXPR_IMPLIES,
        expr_junction(arena, EXPR_AND, &(ExprList){formula->args, formula->count - 1, 0}),
        flat_negation(arena, args[formula->count - 1]));
  case EXPR_LT:
  case EXPR_LE:
  case EXPR_GT:
  case EXPR_GE: return expr_unary(arena, EXPR_NOT, formula); // the operands may be no numbers
  default: return expr_negation(arena, formula);
  }
}

bool flat_is_choice(const Flattener *flattener, const Expr *expr) {
  if (expr->kind != EXPR_CALL || expr->definition->is_local || expr->definition->is_from_plan)
    return false;
  const Expr *body = expr->definition->body;
  return body->kind == EXPR_CHOOSE && body->args[0] &&
         (expr_find_kind(body, EXPR_FORALL) || expr_find_kind(body, EXPR_EXISTS)) &&
         restate_keeps_name(flattener->constructors->restater, expr);
}

static bool is_folded(const Flattener *flattener, const Expr *call) {
  for (size_t i = 0; i < flattener->majorities.count; i++)
    if (flattener->majorities.items[i] == call->definition)
      return true;
  return constructors_has(flattener->constructors, call) || flat_is_choice(flattener, call);
}

static bool has_lambda(const Expr *expr) {
  for (size_t i = 0; i < expr->count; i++)
    if (expr->args[i] && expr->args[i]->kind == EXPR_LAMBDA)
      return true;
  return false;
}

static Expr *copy_of(Arena *arena, const Expr *expr) {
  Expr *copy = arena_copy(arena, expr, sizeof *expr);
  copy->args = NEW_ARRAY(arena, const Expr *, expr->count);
  return copy;
}

// The operand with primes on its parts; NULL if it has none that could take them.
static const Expr *move_prime_in(Flattener *flattener, const Expr *operand) {
  operand = flat_expose(flattener, operand);
  if (expr_level(operand) == LEVEL_CONSTANT)
    return operand;
  if (operand->kind == EXPR_VARIABLE || operand->kind == EXPR_CALL || has_lambda(operand))
    return NULL;
  Expr *primed = copy_of(flattener->arena, operand);
  for (size_t i = 0; i < operand->count; i++)
    if (operand->args[i])
      primed->args[i] = expr_unary(flattener->arena, EXPR_PRIME, operand->args[i]);
  return primed;
}

// NULL if the top is neither a name nor an abbreviation.
static const Expr *unfold_top(Flattener *flattener, const Expr *expr) {
  Arena *arena = flattener->arena;
  switch (expr->kind) {
  case EXPR_LET: return expr->args[0];
  case EXPR_CALL: return is_folded(flattener, expr) ? NULL : expr_unfold(arena, expr);
  case EXPR_PRIME: return move_prime_in(flattener, expr->args[0]);
  case EXPR_UNCHANGED:
    return expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_PRIME, expr->args[0]), expr->args[0]);
  case EXPR_MAPS_TO:
  case EXPR_MERGE: return restate_as_function(arena, expr);
  default: return NULL;
  }
}

// NULL if the top reads no function or sequence.
static const Expr *work_out_top(Flattener *flattener, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_LEN: return flat_length_of(flattener, expr->args[0]);
  case EXPR_DOMAIN: return flat_domain_of(flattener, expr->args[0]);
  case EXPR_APPLY: return flat_entry_of(flattener, expr->args[0], expr->args[1]);
  case EXPR_HEAD: return flat_entry_of(flattener, expr->args[0], expr_integer(flattener->arena, 1));
  case EXPR_EXCEPT: return flat_updated_record(flattener, expr);
  default: return NULL;
  }
}

const Expr *flat_expose(Flattener *flattener, const Expr *expr) {
  for (;;) {
    const Expr *next = unfold_top(flattener, expr);
    if (!next && flattener->mode != FLAT_TERM)
      next = work_out_top(flattener, expr);
    if (!next || expr_equal(next, expr))
      return expr;
    expr = next;
  }
}

static const Expr *flat_arguments(Flattener *flattener, const Expr *expr) {
  if (has_lambda(expr))
    return expr_inline(flattener->arena, expr);
  bool binds = expr->binder && expr->kind != EXPR_BOUND;
  if (binds && expr->kind != EXPR_EXCEPT)
    flat_declare(flattener, expr->binder, expr->args[0]);
  if (expr->kind == EXPR_CARDINALITY || expr->kind == EXPR_IS_FINITE_SET)
    flat_note_bound(flattener, expr->args[0]);
  FlatMode mode = flattener->mode;
  if (binds || expr->kind == EXPR_CARDINALITY || flat_is_choice(flattener, expr))
    flattener->mode = FLAT_TERM;
  Expr *flat = copy_of(flattener->arena, expr);
  for (size_t i = 0; i < expr->count; i++)
    flat->args[i] = expr->args[i] ? flat_any(flattener, expr->args[i]) : NULL;
  flattener->mode = mode;
  if (expr->kind == EXPR_CARDINALITY && flat->args[0]->kind == EXPR_FILTER)
    flat->args[0] = constructors_fold_filter(flattener->constructors, flat->args[0]);
  return constructors_fold(flattener->constructors, flat);
}

static const Expr *flat_connective(Flattener *flattener, const Expr *formula) {
  Arena *arena = flattener->arena;
  ExprList parts = {0};
  for (size_t i = 0; i < formula->count; i++)
    vec_push(arena, &parts, flat_any(flattener, formula->args[i]));
  if (formula->kind == EXPR_NOT)
    return flat_negation(arena, parts.items[0]);
  return formula->kind == EXPR_IMPLIES ? flat_implication(arena, parts.items[0], parts.items[1])
                                       : flat_junction(arena, formula->kind, &parts);
}

static const Expr *flat_conditional(Flattener *flattener, const Expr *choice) {
  const Expr *flat = flat_arguments(flattener, choice), *condition = flat->args[0];
  return condition->kind == EXPR_DATUM ? flat->args[expr_is_boolean(condition, true) ? 1 : 2]
                                       : flat;
}

const Expr *flat_any(Flattener *flattener, const Expr *expr) {
  Arena *arena = flattener->arena;
  expr = flat_expose(flattener, expr);
  if (flattener->mode == FLAT_TERM)
    return flat_arguments(flattener, expr);
  const Expr *easier = flat_ease_numbers(flattener, expr), *const *args = expr->args;
  if (easier)
    return flat_any(flattener, easier);
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_NOT:
  case EXPR_IMPLIES: return flat_connective(flattener, expr);
  case EXPR_FORALL:
  case EXPR_EXISTS: return flat_quantify(flattener, expr);
  case EXPR_IF: return flat_conditional(flattener, expr);
  case EXPR_EQ: return flat_equal(flattener, args[0], args[1]);
  case EXPR_NE: return flat_negation(arena, flat_equal(flattener, args[0], args[1]));
  case EXPR_IN: return flat_member(flattener, args[0], args[1]);
  case EXPR_NOT_IN: return flat_negation(arena, flat_member(flattener, args[0], args[1]));
  case EXPR_SUBSETEQ: return flat_subset(flattener, args[0], args[1]);
  default: return flat_arguments(flattener, expr);
  }
}

const Expr *flatten(Flattener *flattener, FlatMode mode, const Expr *expr) {
  flattener->mode = mode;
  return flat_applies(expr) ? flat_any(flattener, expr) : expr;
}
