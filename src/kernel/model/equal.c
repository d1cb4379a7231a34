// Equality of expressions up to the names that they bind.
#include "kernel/model/inspect.h"

typedef struct {
  const void *left, *right;
} Pair;

// The binders and local definitions in scope, as they correspond.
typedef VEC(Pair) Pairing;

static bool equal(Pairing *pairing, const Expr *left, const Expr *right);

static bool correspond(const Pairing *pairing, const void *left, const void *right) {
  for (size_t i = pairing->count; i-- > 0;) {
    Pair pair = pairing->items[i];
    if (pair.left == left || pair.right == right)
      return pair.left == left && pair.right == right;
  }
  return left == right;
}

static bool equal_definitions(Pairing *pairing, const Definition *left, const Definition *right) {
  if (left->params.count != right->params.count)
    return false;
  size_t depth = pairing->count;
  for (size_t i = 0; i < left->params.count; i++)
    vec_push(NULL, pairing, (Pair){left->params.items[i], right->params.items[i]});
  bool same = equal(pairing, left->body, right->body);
  pairing->count = depth;
  return same;
}

// Leaves the definitions paired, for the body.
static bool equal_lets(Pairing *pairing, const DefinitionList *left, const DefinitionList *right) {
  if (left->count != right->count)
    return false;
  for (size_t i = 0; i < left->count; i++)
    vec_push(NULL, pairing, (Pair){left->items[i], right->items[i]});
  for (size_t i = 0; i < left->count; i++)
    if (!equal_definitions(pairing, left->items[i], right->items[i]))
      return false;
  return true;
}

static bool equal_heads(Pairing *pairing, const Expr *left, const Expr *right) {
  switch (left->kind) {
  case EXPR_DATUM: return datum_compare(left->datum, right->datum) == 0;
  case EXPR_OPAQUE: return left == right;
  case EXPR_CONSTANT: return left->constant == right->constant;
  case EXPR_VARIABLE: return left->variable == right->variable;
  case EXPR_BOUND: return correspond(pairing, left->binder, right->binder);
  case EXPR_CALL: return correspond(pairing, left->definition, right->definition);
  case EXPR_LAMBDA: return equal_definitions(pairing, left->definition, right->definition);
  case EXPR_LET: return equal_lets(pairing, left->definitions, right->definitions);
  default: return true;
  }
}

static bool equal(Pairing *pairing, const Expr *left, const Expr *right) {
  if (!left || !right)
    return left == right;
  if (left->kind != right->kind || left->count != right->count)
    return false;
  size_t depth = pairing->count;
  bool same = equal_heads(pairing, left, right);
  for (size_t i = 0; same && i < left->count; i++) {
    if (left->binder && left->kind != EXPR_BOUND && i + 1 == left->count)
      vec_push(NULL, pairing, (Pair){left->binder, right->binder});
    same = equal(pairing, left->args[i], right->args[i]);
  }
  pairing->count = depth;
  return same;
}

bool expr_equal(const Expr *left, const Expr *right) {
  Pairing pairing = {0};
  bool same = left == right || equal(&pairing, left, right);
  vec_free(&pairing);
  return same;
}
