// Which constant sets may be bounded. To lie in one would be an upper bound, which hides bugs, so
// no convention may say that.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/params/params_parts.h"

enum {
  LARGEST_STATED = 5000, // nodes of an ASSUME that is looked into
  LONGEST_CHAIN = 4      // of inclusions among sets of model values
};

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
            (args[1]->kind == EXPR_IN && args[1]->args[0]->kind == EXPR_BOUND &&
             is_unbounded(inquiry, args[1]->args[1])));
  default: return is_lower_bound(inquiry, stated, NULL);
  }
}

static bool is_included(const Inquiry *inquiry, const Expr *stated) {
  return stated->kind == EXPR_SUBSETEQ && is_the_set(inquiry, stated->args[0]);
}

// What a larger, or truer, part does to the ASSUME around it.
typedef enum {
  HARMS = -1,
  UNCLEAR,
  HELPS
} Polarity;

static Polarity polarity_at(const Expr *expr, size_t position, Polarity outer) {
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_ADD:
  case EXPR_MULTIPLY: return outer;
  case EXPR_NOT: return (Polarity)-outer;
  case EXPR_IMPLIES:
  case EXPR_LT:
  case EXPR_LE: return position ? outer : (Polarity)-outer;
  case EXPR_SUBTRACT:
  case EXPR_DIVIDE:
  case EXPR_GT:
  case EXPR_GE: return position ? (Polarity)-outer : outer;
  case EXPR_FORALL:
  case EXPR_EXISTS: return position ? outer : UNCLEAR;
  default: return UNCLEAR;
  }
}

static bool may_be_member(const Expr *expr) {
  return expr->kind == EXPR_BOUND || expr->kind == EXPR_APPLY;
}

// Model values have no order, so a member can be given a twin in every set that it lies in, unless
// the inlined formula counts members, lists them, or makes them equal.
static bool forbids_twins(const Inquiry *inquiry, const Expr *expr, Polarity polarity) {
  if (!expr)
    return false;
  if ((expr->kind == EXPR_SET && expr->count) || expr->kind == EXPR_LET ||
      (expr->kind == EXPR_CALL && !expr->definition->narrowed))
    return true;
  if (expr->kind == EXPR_CARDINALITY)
    return polarity != HELPS && (mentions_set(inquiry, expr) || expr_find_kind(expr, EXPR_BOUND));
  bool may_equate =
      (expr->kind == EXPR_EQ && polarity != HARMS) || (expr->kind == EXPR_NE && polarity != HELPS);
  if (may_equate && (may_be_member(expr->args[0]) || may_be_member(expr->args[1])))
    return true;
  for (size_t i = 0; i < expr->count; i++)
    if (forbids_twins(inquiry, expr->args[i], polarity_at(expr, i, polarity)))
      return true;
  return false;
}

static bool is_limited(Inquiry inquiry, bool by_inclusion);

// As in `Good \in Pairs`. A carrier's own limit holds with or without a convention.
static bool inherits_limit(const Inquiry *inquiry, const Expr *stated) {
  if ((stated->kind != EXPR_IN && stated->kind != EXPR_SUBSETEQ && stated->kind != EXPR_EQ) ||
      !is_the_set(inquiry, stated->args[0]))
    return false;
  ConstantList others = {0};
  expr_constants(inquiry->arena, stated->args[1], &others);
  for (size_t i = 0; i < others.count; i++) {
    Inquiry outer = *inquiry;
    outer.set = &inquiry->scope->parameters.items[others.items[i]->index];
    if ((outer.set->kind == PARAMETER_SUBSET || outer.set->kind == PARAMETER_FAMILY) &&
        (++outer.depth > LONGEST_CHAIN || is_limited(outer, false)))
      return true;
  }
  return false;
}

static bool may_limit(const Inquiry *inquiry, const Expr *stated) {
  return inquiry->set->kind == PARAMETER_INTEGER_SET || inquiry->set->kind == PARAMETER_STRUCTURE ||
         expr_inlined_size(stated, LARGEST_STATED) == LARGEST_STATED ||
         forbids_twins(inquiry, expr_inline(inquiry->arena, stated), HELPS) ||
         inherits_limit(inquiry, stated);
}

// With `by_inclusion`, to lie in any set at all counts as a limit.
static bool is_limited(Inquiry inquiry, bool by_inclusion) {
  ExprList all = scope_stated(inquiry.arena, inquiry.scope->model);
  for (size_t i = 0; i < all.count; i++) {
    const Expr *stated = expr_expose(inquiry.arena, all.items[i]);
    if (mentions_set(&inquiry, stated) && !lets_grow(&inquiry, stated) &&
        ((by_inclusion && is_included(&inquiry, stated)) || may_limit(&inquiry, stated)))
      return true;
  }
  return false;
}

static bool may_be_bounded(Inquiry inquiry) {
  return !parameter_varies(inquiry.scope, inquiry.set) || is_limited(inquiry, true);
}

bool scope_may_bound(Arena *arena, const Scope *scope, const Parameter *set) {
  return may_be_bounded((Inquiry){arena, scope, set, 0});
}

bool scope_may_keep_small(Arena *arena, const Scope *scope, const Parameter *set) {
  return is_limited((Inquiry){arena, scope, set, 0}, false);
}

// What one ASSUME says of a family.
typedef struct {
  Inquiry inquiry;
  bool gives_members, sizes_members, scales;
} Stocking;

static bool note_stocking(void *context, const Expr *expr) {
  Stocking *found = context;
  const Inquiry *inquiry = &found->inquiry;
  if (expr->kind == EXPR_IN || expr->kind == EXPR_SUBSETEQ || expr->kind == EXPR_EQ)
    found->gives_members |= is_the_set(inquiry, expr->args[1]) ||
                            (expr->kind == EXPR_EQ && is_the_set(inquiry, expr->args[0]));
  if (expr->kind == EXPR_SET || expr->kind == EXPR_CARDINALITY) {
    bool is_of_member = expr_find_kind(expr, EXPR_BOUND);
    found->sizes_members |= is_of_member;
    found->scales |= expr->kind == EXPR_CARDINALITY && !is_of_member;
  }
  if (expr->kind == EXPR_CONSTANT)
    found->scales |=
        inquiry->scope->parameters.items[expr->constant->index].kind == PARAMETER_INTEGER;
  return true;
}

bool scope_may_force_small_members(Arena *arena, const Scope *scope, const Parameter *family) {
  ExprList all = scope_stated(arena, scope->model);
  for (size_t i = 0; i < all.count; i++) {
    Stocking found = {.inquiry = {arena, scope, family, 0}};
    expr_visit(all.items[i], note_stocking, &found);
    if (found.gives_members && found.sizes_members && !found.scales)
      return true;
  }
  return false;
}
