// Clauses as the formulas that people would write.
#include "search/atoms/phrase.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// Appends the conjuncts that neither list has.
static void add_conjuncts(Arena *arena, const Expr *formula, const ExprList *known,
                          ExprList *conjuncts) {
  for (size_t i = 0; formula->kind == EXPR_AND && i < formula->count; i++)
    add_conjuncts(arena, formula->args[i], known, conjuncts);
  if (formula->kind != EXPR_AND && !expr_list_has(known, formula) &&
      !expr_list_has(conjuncts, formula))
    vec_push(arena, conjuncts, formula);
}

static bool is_denial(const Expr *formula) {
  return formula->kind == EXPR_NE || formula->kind == EXPR_NOT_IN || formula->kind == EXPR_NOT;
}

static bool reads_state(const Expr *formula) {
  return expr_level(formula) != LEVEL_CONSTANT;
}

typedef struct {
  ExprList premises, conclusions;
} Implication;

// With no conclusion, the last premise becomes one; with no premise, the first conclusion does.
static void balance(Arena *arena, Implication *parts) {
  if (!parts->conclusions.count) {
    const Expr *last = parts->premises.items[--parts->premises.count];
    vec_push(arena, &parts->conclusions, negated(arena, last));
  } else if (!parts->premises.count && parts->conclusions.count > 1 &&
             negated(arena, parts->conclusions.items[0])->kind != EXPR_NOT) {
    vec_push(arena, &parts->premises, negated(arena, parts->conclusions.items[0]));
    parts->conclusions.items++;
    parts->conclusions.count--;
  }
}

static const Expr *implication(Arena *arena, const Clause *clause, const Expr *const *atoms) {
  Implication parts = {0};
  ExprList conclusions = {0};
  // Conditions on the state come before those that only compare bound variables.
  for (int pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < clause->count; i++) {
      bool flips = is_denial(atoms[i]);
      const Expr *atom = flips ? expr_negation(arena, atoms[i]) : atoms[i];
      if (reads_state(atom) != (pass == 0))
        continue;
      if (clause->literals[i].is_negated != flips)
        add_conjuncts(arena, atom, &parts.premises, &parts.premises);
      else
        vec_push(arena, &conclusions, atom);
    }
  for (size_t i = 0; i < conclusions.count; i++) {
    ExprList conjuncts = {0};
    add_conjuncts(arena, conclusions.items[i], &parts.premises, &conjuncts);
    vec_push(arena, &parts.conclusions, expr_junction(arena, EXPR_AND, &conjuncts));
  }
  balance(arena, &parts);
  const Expr *conclusion = expr_junction(arena, EXPR_OR, &parts.conclusions);
  if (!parts.premises.count)
    return conclusion;
  return expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &parts.premises),
                     conclusion);
}

// The slots of a clause, premises first, and each kind together.
static size_t slots_in_order(const Clause *clause, Slot *order) {
  Slot seen[MAX_SLOTS];
  size_t count = 0, placed = 0;
  SlotSet left = 0;
  for (int pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < clause->count; i++) {
      const Literal *literal = &clause->literals[i];
      for (size_t k = 0; k < literal->atom.arity && literal->is_negated == (pass == 0); k++)
        if (!(left & slot_bit(literal->atom.args[k]))) {
          left |= slot_bit(literal->atom.args[k]);
          seen[count++] = literal->atom.args[k];
        }
    }
  for (size_t i = 0; i < count; i++)
    for (size_t k = i; k < count; k++)
      if (slot_kind(seen[k]) == slot_kind(seen[i]) && left & slot_bit(seen[k])) {
        left &= ~slot_bit(seen[k]);
        order[placed++] = seen[k];
      }
  return count;
}

static const char *slot_name(const Language *language, const Slot *order, size_t count,
                             size_t index) {
  size_t kind = slot_kind(order[index]), before = 0, total = 0;
  for (size_t i = 0; i < count; i++) {
    total += slot_kind(order[i]) == kind;
    before += slot_kind(order[i]) == kind && i < index;
  }
  const char *name = language->kinds.items[kind].name;
  return total == 1 ? name : arena_printf(language->arena, "%s%zu", name, before + 1);
}

// `x2 = x1` reads better as `x1 = x2`.
static const Expr *in_reading_order(Arena *arena, const Expr *atom) {
  if (atom->kind != EXPR_EQ || atom->args[0]->kind != EXPR_BOUND ||
      atom->args[1]->kind != EXPR_BOUND ||
      strcmp(atom->args[0]->binder->name, atom->args[1]->binder->name) < 0)
    return atom;
  return expr_binary(arena, EXPR_EQ, atom->args[1], atom->args[0]);
}

const Expr *language_formula(const Language *language, const Clause *clause) {
  Arena *arena = language->arena;
  Slot order[MAX_SLOTS];
  size_t count = slots_in_order(clause, order);
  const Expr *variables[MAX_SLOTS], *atoms[MAX_LITERALS];
  for (size_t i = 0; i < count; i++)
    variables[order[i]] =
        expr_bound(arena, binder_new(arena, slot_name(language, order, count, i)));
  for (size_t i = 0; i < clause->count; i++) {
    const Atom *atom = &clause->literals[i].atom;
    const Predicate *predicate = &language->predicates.items[atom->predicate];
    const Expr *args[MAX_ARITY];
    for (size_t k = 0; k < atom->arity; k++)
      args[k] = variables[atom->args[k]];
    atoms[i] = in_reading_order(
        arena, expr_substitute(arena, predicate->body, predicate->params, args, atom->arity));
  }
  const Expr *formula = implication(arena, clause, atoms);
  for (size_t i = count; i-- > 0;)
    formula = expr_binding(arena, EXPR_FORALL, variables[order[i]]->binder,
                           language->kinds.items[slot_kind(order[i])].set, formula);
  return formula;
}
