// Which constant sets may be bounded. To lie in one would be an upper bound, which hides bugs, so
// no convention may say that.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/params/params_parts.h"

typedef struct {
  Arena *arena;
  const Scope *scope;
  const Parameter *set;
  size_t depth; // in a chain of inclusions
} Inquiry;

static bool is_the_set(const Inquiry *inquiry, const Expr *expr) {
  expr = expr_expose(inquiry->arena, expr);
  return expr->kind == EXPR_CONSTANT && expr->constant == inquiry->set->constant;
}

static bool mentions_set(const Inquiry *inquiry, const Expr *expr) {
  ConstantList constants = {0};
  expr_constants(inquiry->arena, expr, &constants);
  for (size_t i = 0; i < constants.count; i++)
    if (constants.items[i] == inquiry->set->constant)
      return true;
  return false;
}

static bool may_be_bounded(Inquiry inquiry);

static bool is_unbounded(const Inquiry *inquiry, const Expr *set) {
  set = expr_expose(inquiry->arena, set);
  switch (set->kind) {
  case EXPR_NAT:
  case EXPR_INT: return true;
  case EXPR_CUP: return is_unbounded(inquiry, set->args[0]) || is_unbounded(inquiry, set->args[1]);
  case EXPR_SET_MINUS: return set->args[1]->kind == EXPR_SET && is_unbounded(inquiry, set->args[0]);
  case EXPR_CONSTANT: {
    Inquiry outer = *inquiry;
    outer.set = &inquiry->scope->parameters.items[set->constant->index];
    return ++outer.depth <= inquiry->scope->parameters.count && !may_be_bounded(outer);
  }
  default: return false;
  }
}

// `smaller <= larger`, where more members or a larger bound variable only make it truer.
static bool is_lower_bound(const Inquiry *inquiry, const Expr *test, const Binder *member) {
  bool rises = test->kind == EXPR_LE || test->kind == EXPR_LT;
  if (!rises && test->kind != EXPR_GE && test->kind != EXPR_GT)
    return false;
  const Expr *smaller = test->args[!rises], *larger = test->args[rises];
  if (mentions_set(inquiry, smaller) || (member && expr_mentions_binder(smaller, member)))
    return false;
  return member ? larger->kind == EXPR_BOUND
                : larger->kind == EXPR_CARDINALITY && is_the_set(inquiry, larger->args[0]);
}

// The forms that are known to let the set grow.
static bool lets_grow(const Inquiry *inquiry, const Expr *stated) {
  const Expr *const *args = stated->args;
  switch (stated->kind) {
  case EXPR_IS_FINITE_SET:
  case EXPR_NE: return true;
  case EXPR_NOT_IN: return is_the_set(inquiry, args[1]) && !mentions_set(inquiry, args[0]);
  case EXPR_IN:
    if (args[1]->kind == EXPR_POWERSET && is_the_set(inquiry, args[0]))
      return is_unbounded(inquiry, args[1]->args[0]);
    return is_the_set(inquiry, args[1]) && !mentions_set(inquiry, args[0]);
  case EXPR_SUBSETEQ:
    return is_the_set(inquiry, args[0])
               ? is_unbounded(inquiry, args[1])
               : is_the_set(inquiry, args[1]) && !mentions_set(inquiry, args[0]);
  case EXPR_FORALL:
    return args[0] && is_the_set(inquiry, args[0]) &&
           (is_lower_bound(inquiry, args[1], stated->binder) ||
            (args[1]->kind == EXPR_IN && is_unbounded(inquiry, args[1]->args[1])));
  default: return is_lower_bound(inquiry, stated, NULL);
  }
}

static bool find_counting(void *context, const Expr *expr) {
  Inquiry *inquiry = context;
  if (inquiry->set && expr->kind == EXPR_CARDINALITY && mentions_set(inquiry, expr))
    inquiry->set = NULL;
  return inquiry->set != NULL;
}

// Model values have no order, so only counting them, or listing them, bounds their set.
static bool counts_or_lists(Inquiry inquiry, const Expr *stated) {
  if ((stated->kind == EXPR_EQ || stated->kind == EXPR_SUBSETEQ) &&
      is_the_set(&inquiry, stated->args[0]))
    return stated->kind == EXPR_SUBSETEQ || expr_find_kind(stated->args[1], EXPR_SET);
  expr_visit(stated, find_counting, &inquiry);
  return !inquiry.set;
}

static bool may_be_bounded(Inquiry inquiry) {
  if (!parameter_varies(inquiry.scope, inquiry.set))
    return true;
  ExprList all = scope_stated(inquiry.arena, inquiry.scope->model);
  for (size_t i = 0; i < all.count; i++) {
    const Expr *stated = expr_expose(inquiry.arena, all.items[i]);
    if (mentions_set(&inquiry, stated) && !lets_grow(&inquiry, stated) &&
        (inquiry.set->kind == PARAMETER_INTEGER_SET || counts_or_lists(inquiry, stated)))
      return true;
  }
  return false;
}

bool scope_may_bound(Arena *arena, const Scope *scope, const Parameter *set) {
  return may_be_bounded((Inquiry){arena, scope, set, 0});
}
