#include "app/emit/tlaps/nesting.h"

#include "app/emit/tlaps/flat.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// `\A variables : premises => conclusion`, less what has been placed so far.
typedef struct {
  Arena *arena;
  ExprList quantifiers, premises;
  const Expr *conclusion;
} Clause;

static const Expr *take(ExprList *list, size_t index) {
  const Expr *item = list->items[index];
  memmove(list->items + index, list->items + index + 1, (--list->count - index) * sizeof item);
  return item;
}

// How many of the variables that are not placed yet it mentions.
static size_t waits_for(const Clause *clause, const Expr *expr) {
  size_t count = 0;
  for (size_t i = 0; expr && i < clause->quantifiers.count; i++)
    count += expr_mentions_binder(expr, clause->quantifiers.items[i]->binder);
  return count;
}

static bool is_over_numbers(const Expr *quantifier) {
  const Expr *set = quantifier->args[0];
  return set && (set->kind == EXPR_NAT || set->kind == EXPR_INT);
}

static bool settles_a_premise(const Clause *clause, const Expr *quantifier) {
  for (size_t i = 0; i < clause->premises.count; i++) {
    const Expr *premise = clause->premises.items[i];
    if (expr_level(premise) > LEVEL_CONSTANT && waits_for(clause, premise) == 1 &&
        expr_mentions_binder(premise, quantifier->binder))
      return !waits_for(clause, quantifier->args[0]);
  }
  return false;
}

// Whether it is an entry or a membership that a premise needs to be true, such as `voted[t][s]`.
static bool is_relation(const Expr *atom) {
  return atom->kind == EXPR_APPLY || (atom->kind == EXPR_IN && atom->args[1]->kind != EXPR_RANGE &&
                                      expr_level(atom->args[1]) > LEVEL_CONSTANT);
}

static bool has_range(const Clause *clause, const Expr *quantifier) {
  for (size_t i = 0; i < clause->premises.count; i++) {
    const Expr *premise = clause->premises.items[i];
    if (premise->kind == EXPR_IN && premise->args[1]->kind == EXPR_RANGE &&
        expr_mentions_binder(premise->args[0], quantifier->binder))
      return true;
  }
  return false;
}

static bool binds_a_number(const Clause *clause, const Expr *atom) {
  bool has_number = false;
  for (size_t i = 0; i < clause->quantifiers.count; i++) {
    const Expr *quantifier = clause->quantifiers.items[i];
    if (!expr_mentions_binder(atom, quantifier->binder))
      continue;
    if (waits_for(clause, quantifier->args[0]) || !quantifier->args[0])
      return false;
    has_number |= is_over_numbers(quantifier) && !has_range(clause, quantifier);
  }
  return has_number && is_relation(atom);
}

// Numbers are many, so one waits, with the other variables of a relation, for that very term.
static ExprList take_relation(Clause *clause) {
  ExprList atoms = {0}, group = {0};
  vec_append(clause->arena, &atoms, &clause->premises);
  if (clause->conclusion->kind == EXPR_NOT)
    vec_push(clause->arena, &atoms, clause->conclusion->args[0]);
  for (size_t i = 0; !group.count && i < atoms.count; i++) {
    if (!binds_a_number(clause, atoms.items[i]))
      continue;
    for (size_t k = 0; k < clause->quantifiers.count; k++)
      if (expr_mentions_binder(atoms.items[i], clause->quantifiers.items[k]->binder))
        vec_push(clause->arena, &group, take(&clause->quantifiers, k--));
  }
  return group;
}

static ExprList take_group(Clause *clause) {
  ExprList group = take_relation(clause);
  if (group.count)
    return group;
  size_t count = clause->quantifiers.count, next = 0;
  while (next < count && !settles_a_premise(clause, clause->quantifiers.items[next]))
    next++;
  for (size_t i = 0; next == count && i < count; i++)
    if (!is_over_numbers(clause->quantifiers.items[i]) &&
        !waits_for(clause, clause->quantifiers.items[i]->args[0]))
      next = i;
  vec_push(clause->arena, &group, take(&clause->quantifiers, next == count ? 0 : next));
  return group;
}

// With `i \in Nat` in it, an index would be instantiated with every number, and the entry there is
// one more. So a premise `i \in 1..n` takes the place of that set.
static const Expr *take_set(Clause *clause, const Expr *quantifier) {
  Arena *arena = clause->arena;
  for (size_t i = 0; is_over_numbers(quantifier) && i < clause->premises.count; i++) {
    const Expr *premise = clause->premises.items[i], *const *args = premise->args;
    if (premise->kind == EXPR_IN && expr_equal(args[0], expr_bound(arena, quantifier->binder)) &&
        args[1]->kind == EXPR_RANGE && expr_equal(args[1]->args[0], expr_integer(arena, 1)) &&
        !waits_for(clause, args[1]) && !expr_mentions_binder(args[1], quantifier->binder))
      return take(&clause->premises, i)->args[1];
  }
  return quantifier->args[0];
}

// Two quantifiers in a row would be printed as one.
static const Expr *bind_alone(Arena *arena, const Binder *binder, const Expr *set,
                              const Expr *body) {
  if (!set || body->kind != EXPR_FORALL ||
      (body->args[0] && expr_mentions_binder(body->args[0], binder)))
    return expr_binding(arena, EXPR_FORALL, binder, set, body);
  const Expr *is_member = expr_binary(arena, EXPR_IN, expr_bound(arena, binder), set);
  return expr_binding(arena, EXPR_FORALL, binder, NULL, flat_implication(arena, is_member, body));
}

static const Expr *place(Clause *clause);

static const Expr *place_group(Clause *clause) {
  ExprList group = take_group(clause);
  if (group.count == 1) {
    const Expr *set = take_set(clause, group.items[0]);
    return bind_alone(clause->arena, group.items[0]->binder, set, place(clause));
  }
  const Expr *nested = place(clause);
  for (size_t i = group.count; i-- > 0;)
    nested = expr_binding(clause->arena, EXPR_FORALL, group.items[i]->binder,
                          group.items[i]->args[0], nested);
  return nested;
}

// Each premise goes under just the quantifiers that it needs.
static const Expr *place(Clause *clause) {
  Arena *arena = clause->arena;
  ExprList ready = {0};
  for (size_t i = 0; i < clause->premises.count; i++)
    if (!waits_for(clause, clause->premises.items[i]))
      vec_push(arena, &ready, nest_quantifiers(arena, take(&clause->premises, i--)));
  return flat_implication(arena, flat_junction(arena, EXPR_AND, &ready),
                          clause->quantifiers.count ? place_group(clause)
                                                    : nest_quantifiers(arena, clause->conclusion));
}

// The value that `side = other` gives a variable that is that side or one summand of it; or NULL.
static const Expr *solved(Arena *arena, const Binder *variable, const Expr *side,
                          const Expr *other) {
  if (expr_mentions_binder(other, variable))
    return NULL;
  if (side->kind != EXPR_ADD)
    return side->kind == EXPR_BOUND && side->binder == variable ? other : NULL;
  size_t own = expr_mentions_binder(side->args[1], variable);
  return solved(arena, variable, side->args[own],
                expr_binary(arena, EXPR_SUBTRACT, other, side->args[!own]));
}

// Puts its value for a number that a premise such as `x + n = y` fixes, as no prover would.
static bool solve_for(Clause *clause, size_t index) {
  Arena *arena = clause->arena;
  const Expr *quantifier = clause->quantifiers.items[index], *value = NULL;
  bool may_go = is_over_numbers(quantifier);
  for (size_t i = 0; i < clause->quantifiers.count; i++)
    may_go &= !clause->quantifiers.items[i]->args[0] ||
              !expr_mentions_binder(clause->quantifiers.items[i]->args[0], quantifier->binder);
  for (size_t i = 0; may_go && !value && i < clause->premises.count; i++) {
    const Expr *premise = clause->premises.items[i];
    for (size_t k = 0; !value && premise->kind == EXPR_EQ && k < 2; k++)
      if (premise->args[k]->kind == EXPR_ADD)
        value = solved(arena, quantifier->binder, premise->args[k], premise->args[!k]);
    if (value)
      clause->premises.items[i] = expr_binary(arena, EXPR_IN, value, quantifier->args[0]);
  }
  if (!value)
    return false;
  for (size_t i = 0; i < clause->premises.count; i++)
    clause->premises.items[i] =
        expr_substitute(arena, clause->premises.items[i], &quantifier->binder, &value, 1);
  clause->conclusion = expr_substitute(arena, clause->conclusion, &quantifier->binder, &value, 1);
  take(&clause->quantifiers, index);
  return true;
}

static Clause clause_of(Arena *arena, const Expr *formula) {
  Clause clause = {.arena = arena};
  for (; formula->kind == EXPR_FORALL || formula->kind == EXPR_IMPLIES;
       formula = formula->args[1]) {
    const Expr *premise = formula->args[0];
    if (formula->kind == EXPR_FORALL)
      vec_push(arena, &clause.quantifiers, formula);
    else if (premise->kind == EXPR_AND)
      for (size_t i = 0; i < premise->count; i++)
        vec_push(arena, &clause.premises, premise->args[i]);
    else
      vec_push(arena, &clause.premises, premise);
  }
  clause.conclusion = formula;
  return clause;
}

const Expr *nest_quantifiers(Arena *arena, const Expr *flat) {
  if (flat->kind == EXPR_FORALL) {
    Clause clause = clause_of(arena, flat);
    for (size_t i = 0; i < clause.quantifiers.count;)
      i += !solve_for(&clause, i);
    return place(&clause);
  }
  if (flat->kind == EXPR_EXISTS)
    return expr_binding(arena, EXPR_EXISTS, flat->binder, flat->args[0],
                        nest_quantifiers(arena, flat->args[1]));
  if (flat->kind < EXPR_AND || flat->kind > EXPR_EQUIV)
    return flat;
  Expr *nested = expr_new(arena, flat->kind, flat->args, flat->count);
  for (size_t i = 0; i < flat->count; i++)
    nested->args[i] = nest_quantifiers(arena, flat->args[i]);
  return nested;
}
