// Equations between sets, sequences and functions, stated of their members and entries.
#include "app/emit/tlaps/flat_parts.h"

static const Expr *equation(Arena *arena, const Expr *left, const Expr *right) {
  return expr_binary(arena, EXPR_EQ, left, right);
}

static const Expr *entry(Arena *arena, const Expr *function, const Expr *key) {
  return expr_binary(arena, EXPR_APPLY, function, key);
}

// Whether it is exposed, and only names a value.
static bool is_path(const Expr *expr) {
  return expr->kind == EXPR_VARIABLE || expr->kind == EXPR_PRIME || expr->kind == EXPR_BOUND ||
         expr->kind == EXPR_CONSTANT || expr->kind == EXPR_APPLY;
}

static bool is_set(Flattener *flattener, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_SET:
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_CUP:
  case EXPR_CAP:
  case EXPR_SET_MINUS:
  case EXPR_UNION:
  case EXPR_PRODUCT:
  case EXPR_RECORD_SET:
  case EXPR_RANGE:
  case EXPR_DOMAIN: return true;
  default: return flat_sole(flattener, expr, TYPE_SET) != NULL;
  }
}

// Whether TLAPS's axioms give its members both ways, with no new term.
static bool is_simple_set(Flattener *flattener, const Expr *set) {
  set = flat_expose(flattener, set);
  if (set->kind != EXPR_CUP && set->kind != EXPR_CAP && set->kind != EXPR_SET_MINUS)
    return set->kind == EXPR_SET || is_path(set);
  return is_simple_set(flattener, set->args[0]) && is_simple_set(flattener, set->args[1]);
}

// `\A key \in keys : unless \/ left[key] = right[key]`, where `unless` is that the key is listed.
static const Expr *agree_on(Flattener *flattener, const Expr *left, const Expr *right,
                            const Expr *keys, const ExprList *listed) {
  Arena *arena = flattener->arena;
  const Binder *binder = binder_new(arena, keys->kind == EXPR_RANGE ? "i" : "k");
  const Expr *key = expr_bound(arena, binder);
  ExprList others = {0};
  for (size_t i = 0; listed && i < listed->count; i++)
    vec_push(arena, &others, expr_binary(arena, EXPR_NE, key, listed->items[i]));
  const Expr *body =
      expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &others),
                  equation(arena, entry(arena, left, key), entry(arena, right, key)));
  return flat_quantify(flattener, expr_binding(arena, EXPR_FORALL, binder, keys, body));
}

static const Expr *equal_sequences(Flattener *flattener, const Expr *left, const Expr *right) {
  Arena *arena = flattener->arena;
  const Expr *length = flat_length_of(flattener, left);
  ExprList facts = {0};
  vec_push(arena, &facts, flat_equal(flattener, length, flat_length_of(flattener, right)));
  for (size_t i = 0; right->kind == EXPR_TUPLE && i < right->count; i++)
    vec_push(arena, &facts,
             flat_equal(flattener, entry(arena, left, expr_integer(arena, (int64_t)i + 1)),
                        right->args[i]));
  if (right->kind != EXPR_TUPLE)
    vec_push(arena, &facts,
             agree_on(flattener, left, right,
                      expr_binary(arena, EXPR_RANGE, expr_integer(arena, 1), length), NULL));
  // This follows, but a prover would not think of it.
  if (right->kind == EXPR_APPEND)
    vec_push(arena, &facts, flat_equal(flattener, entry(arena, left, length), right->args[1]));
  return flat_junction(arena, EXPR_AND, &facts);
}

typedef struct {
  Arena *arena;
  const Binder *key;
  const BinderList *outer; // what a singled-out key may mention
  const Expr *found;
} KeySearch;

static bool find_key(void *context, const Expr *expr) {
  KeySearch *search = context;
  if (search->found || expr->kind != EXPR_EQ || expr->args[0]->kind != EXPR_BOUND ||
      expr->args[0]->binder != search->key)
    return !search->found;
  BinderList used = {0};
  expr_free_binders(search->arena, expr->args[1], &used);
  for (size_t i = 0; i < used.count; i++)
    if (!binder_list_has(search->outer, used.items[i]))
      return true;
  search->found = expr->args[1];
  return false;
}

// The flat formula at the keys that its equations single out; NULL if one has none.
static const Expr *at_own_keys(Arena *arena, const Expr *fact, const BinderList *outer) {
  if (fact->kind != EXPR_FORALL)
    return fact;
  KeySearch search = {arena, fact->binder, outer, NULL};
  expr_visit(fact->args[1], find_key, &search);
  const Expr *inner =
      search.found
          ? at_own_keys(arena, flat_substitute(arena, fact->args[1], fact->binder, search.found),
                        outer)
          : NULL;
  return inner ? flat_implication(arena, expr_binary(arena, EXPR_IN, search.found, fact->args[0]),
                                  inner)
               : NULL;
}

// A lemma about a relation waits for a term, so this names the entry that a new one singles out.
static const Expr *with_own_entry(Flattener *flattener, const Expr *entries) {
  Arena *arena = flattener->arena;
  if (flattener->mode != FLAT_EFFECT || entries->kind != EXPR_FORALL ||
      entries->args[1]->kind != EXPR_FORALL)
    return entries;
  BinderList outer = {0};
  expr_free_binders(arena, entries, &outer);
  const Expr *instance = at_own_keys(arena, entries, &outer);
  return instance ? flat_both(arena, EXPR_AND, entries, flat_any(flattener, instance)) : entries;
}

// The changed entries come apart from the others, which are then equal as wholes.
static const Expr *equal_functions(Flattener *flattener, const Expr *left, const Expr *right) {
  Arena *arena = flattener->arena;
  const Expr *keys = flat_domain_of(flattener, left), *base = right;
  ExprList changed = {0}, facts = {0};
  for (; base->kind == EXPR_EXCEPT; base = flat_expose(flattener, base->args[0]))
    expr_list_add(arena, &changed, base->args[1]);
  vec_push(arena, &facts, flat_equal(flattener, keys, flat_domain_of(flattener, right)));
  const Expr *written = flat_expose(flattener, flat_domain_of(flattener, base));
  if (written->kind != EXPR_SET || written->count)
    vec_push(arena, &facts,
             with_own_entry(flattener, agree_on(flattener, left, base, keys, &changed)));
  for (size_t i = 0; i < changed.count; i++) {
    const Expr *key = changed.items[i];
    const Expr *is_key = flat_is_evident(flattener, key, keys) ? expr_boolean(arena, true)
                                                               : flat_member(flattener, key, keys);
    vec_push(
        arena, &facts,
        flat_implication(arena, is_key,
                         flat_equal(flattener, entry(arena, left, key), entry(arena, right, key))));
  }
  return flat_junction(arena, EXPR_AND, &facts);
}

static const Expr *equal_tuples(Flattener *flattener, const Expr *left, const Expr *right) {
  ExprList facts = {0};
  for (size_t i = 0; i < left->count; i++)
    vec_push(flattener->arena, &facts, flat_equal(flattener, left->args[i], right->args[i]));
  return flat_junction(flattener->arena, EXPR_AND, &facts);
}

// A side that names a value of some other type may be no set at all.
static bool are_sets(Flattener *flattener, const Expr *left, const Expr *right) {
  if (is_path(left) && flat_type_of(flattener, left))
    return is_set(flattener, left);
  return is_set(flattener, left) || is_set(flattener, right);
}

// NULL if it is to stay an equation.
static const Expr *equal_parts(Flattener *flattener, const Expr *left, const Expr *right) {
  Arena *arena = flattener->arena;
  if (left->kind == EXPR_TUPLE && right->kind == EXPR_TUPLE && left->count == right->count)
    return equal_tuples(flattener, left, right);
  if (is_path(left) && is_path(right) && flattener->mode != FLAT_LEMMA)
    return NULL;
  bool is_sequence = flat_sole(flattener, left, TYPE_SEQUENCE) != NULL;
  bool is_function = flat_sole(flattener, left, TYPE_FUNCTION) != NULL;
  if (!is_sequence && !is_function && !are_sets(flattener, left, right))
    return NULL;
  if (right->kind == EXPR_IF)
    return flat_any(flattener, expr_if(arena, right->args[0], equation(arena, left, right->args[1]),
                                       equation(arena, left, right->args[2])));
  if (is_sequence || is_function)
    return (is_sequence ? equal_sequences : equal_functions)(flattener, left, right);
  if (flattener->mode == FLAT_EFFECT && is_path(left) && is_simple_set(flattener, right))
    return NULL;
  return flat_both(arena, EXPR_AND, flat_subset(flattener, left, right),
                   flat_subset(flattener, right, left));
}

const Expr *flat_equal(Flattener *flattener, const Expr *left, const Expr *right) {
  Arena *arena = flattener->arena;
  left = flat_expose(flattener, left);
  right = flat_expose(flattener, right);
  if (expr_equal(expr_inline(arena, left), expr_inline(arena, right)))
    return expr_boolean(arena, true);
  bool is_reversed = is_path(right) && !is_path(left);
  const Expr *parts =
      equal_parts(flattener, is_reversed ? right : left, is_reversed ? left : right);
  return parts ? parts : equation(arena, flat_any(flattener, left), flat_any(flattener, right));
}
