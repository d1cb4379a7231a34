// Atoms with a quantifier inside: something exists, or some quorum agrees.
#include "search/atoms/phrase.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  FREE_SLOT_LIMIT = 3,
};

// The phrase or its negation, with only those guards left outside that do not mention the slot.
static Phrase about_slot(const Language *language, Phrase phrase, Slot slot, bool is_negated) {
  Arena *arena = language->arena;
  Phrase inner = {.expr = phrase.expr};
  ExprList outer = {0};
  for (size_t i = 0; i < phrase.guards.count; i++) {
    const Expr *guard = phrase.guards.items[i];
    if (inner.guards.count || expr_mentions_binder(guard, slot_binder(language, slot)))
      vec_push(arena, &inner.guards, guard);
    else
      vec_push(arena, &outer, guard);
  }
  phrase.guards = outer;
  phrase.expr = phrase_formula(arena, &inner);
  if (is_negated)
    phrase.expr = negated(arena, phrase.expr);
  return phrase;
}

// Binds the slot over `set`, and closes the gap that it leaves among the others.
static Phrase quantified(const Language *language, ExprKind quantifier, Phrase body, Slot slot,
                         const Expr *set) {
  Arena *arena = language->arena;
  const Binder *free = slot_binder(language, slot);
  const Binder *bound = binder_new(arena, language->kinds.items[slot_kind(slot)].inner_name);
  const Expr *variable = expr_bound(arena, bound);
  body.expr = expr_binding(arena, quantifier, bound, set,
                           expr_substitute(arena, body.expr, &free, &variable, 1));
  body.slots &= ~slot_bit(slot);
  phrase_shift_slots(language, &body, &(SlotSet){0}, NO_SLOT, NO_SLOT);
  return body;
}

static Phrase existential(const Language *language, Phrase body, Slot slot) {
  body = quantified(language, EXPR_EXISTS, body, slot, language->kinds.items[slot_kind(slot)].set);
  body.cost += (unsigned)TUNED(language->work, DENSE_EXISTS_COST);
  return body;
}

static size_t add_quorum_atoms(Language *language, const Phrase *body, Slot slot) {
  Arena *arena = language->arena;
  size_t added = 0;
  for (size_t i = 0; i < language->store->quorums.count; i++) {
    Phrase quorums = language->store->quorums.items[i];
    if (kind_of_type(language, quorums.type) != slot_kind(slot) || quorums.level > language->level)
      continue;
    const Binder *quorum = binder_new(arena, "Q");
    Phrase all = quantified(language, EXPR_FORALL, *body, slot, expr_bound(arena, quorum));
    SlotSet taken = all.slots;
    if (!phrase_shift_slots(language, &quorums, &taken, NO_SLOT, NO_SLOT))
      continue;
    Phrase atom = phrase_joined(arena, &all, &quorums,
                                expr_binding(arena, EXPR_EXISTS, quorum, quorums.expr, all.expr));
    atom.cost += (unsigned)TUNED(language->work, DENSE_QUORUM_COST);
    added += language_add(language, &atom, quorums.reads_state ? POLARITY_BOTH : POLARITY_POSITIVE);
  }
  return added;
}

static bool is_simple(const Phrase *phrase) {
  return phrase->slots && !expr_find_kind(phrase->expr, EXPR_EXISTS) &&
         !expr_find_kind(phrase->expr, EXPR_FORALL);
}

static bool is_membership(const Phrase *phrase) {
  return phrase->expr->kind == EXPR_IN || phrase->expr->kind == EXPR_APPLY;
}

// `\E x : a` drops one column of a relation; again, it drops the next.
static void add_projections(Language *language, const Phrase *body, SlotSet choices) {
  for (; choices; choices &= choices - 1) {
    Slot slot = slot_first(choices);
    Phrase atom = existential(language, about_slot(language, *body, slot, false), slot);
    if (slot_count(atom.slots) <= FREE_SLOT_LIMIT)
      language_add(language, &atom, POLARITY_BOTH);
    atom.cost = body->cost;
    add_projections(language, &atom, atom.slots & (slot_bit(slot) - 1));
  }
}

static bool is_integer_equation(const Language *language, const Phrase *phrase) {
  for (size_t i = 0; i < language->store->plain.count && phrase->expr->kind == EXPR_EQ; i++) {
    const Expr *other = language->store->plain.items[i].expr;
    if (other->kind == EXPR_LT && expr_equal(other->args[0], phrase->expr->args[0]))
      return true;
  }
  return false;
}

static void add_singles(Language *language, const Phrase *phrase) {
  size_t age = language->level - phrase->level;
  if (age == 0 && is_membership(phrase))
    add_projections(language, phrase, phrase->slots);
  if (slot_count(phrase->slots) > FREE_SLOT_LIMIT + 1)
    return;
  for (int sign = 0; sign < 2; sign++) {
    for (SlotSet rest = phrase->slots; rest; rest &= rest - 1) {
      Phrase body = about_slot(language, *phrase, slot_first(rest), sign);
      bool is_rare = phrase->cost > 1 || slot_count(phrase->slots) > FREE_SLOT_LIMIT ||
                     (sign && is_integer_equation(language, phrase));
      if (age == (is_rare ? 2 : 0))
        add_quorum_atoms(language, &body, slot_first(rest));
      if (age == 1 && phrase->cost <= 2 && slot_count(phrase->slots) <= FREE_SLOT_LIMIT &&
          !slot_is_loose(language, body.expr, slot_first(rest))) {
        Phrase atom = existential(language, body, slot_first(rest));
        language_add(language, &atom, POLARITY_POSITIVE);
      }
    }
  }
}

// A way to put two formulas under one quantifier.
typedef struct {
  size_t level;
  ExprKind junction;
  bool is_quorum;
  unsigned negations; // how many of the two are negated
} PairForm;

static const PairForm pair_forms[] = {
    {1, EXPR_AND, false, 0}, {2, EXPR_AND, false, 1}, {3, EXPR_AND, false, 2},
    {3, EXPR_AND, true, 0},  {3, EXPR_OR, true, 0},   {3, EXPR_OR, true, 1},
};

static size_t add_pair(Language *language, PairForm form, Phrase left, Slot shared, Phrase right,
                       Slot from) {
  Arena *arena = language->arena;
  SlotSet taken = left.slots;
  if (slot_count(left.slots) + slot_count(right.slots) - 2 > FREE_SLOT_LIMIT ||
      !phrase_shift_slots(language, &right, &taken, from, shared))
    return 0;
  left = about_slot(language, left, shared, form.negations == 2);
  right = about_slot(language, right, shared, form.negations >= 1);
  Phrase both =
      phrase_joined(arena, &left, &right, expr_binary(arena, form.junction, left.expr, right.expr));
  both.cost += (unsigned)TUNED(language->work, DENSE_PAIR_COST);
  if (form.is_quorum)
    return add_quorum_atoms(language, &both, shared);
  if (slot_is_loose(language, both.expr, shared))
    return 0;
  both = existential(language, both, shared);
  return language_add(language, &both, POLARITY_POSITIVE);
}

static size_t add_pairs_of(Language *language, PairForm form, Phrase left, Phrase right) {
  size_t added = 0;

  for (SlotSet ours = left.slots; ours; ours &= ours - 1)
    for (SlotSet theirs = right.slots; theirs; theirs &= theirs - 1)
      if (slot_kind(slot_first(ours)) == slot_kind(slot_first(theirs)))
        added += add_pair(language, form, left, slot_first(ours), right, slot_first(theirs));
  return added;
}

static void add_pairs(Language *language, PairForm form, const PhraseList *parts) {
  size_t added = 0, most = TUNED_COUNT(language->work, DENSE_PAIRS);
  for (size_t i = 0; i < parts->count; i++)
    for (size_t k = 0; k <= i && added < most; k++) {
      const Phrase *early = &parts->items[k], *late = &parts->items[i];
      if ((!early->reads_state && !late->reads_state) || budget_spent(language->work->budget))
        continue;
      added += add_pairs_of(language, form, *early, *late);
      if (form.negations == 1 && k != i)
        added += add_pairs_of(language, form, *late, *early);
    }
}

void add_compounds(Language *language) {
  const PhraseList *plain = &language->store->plain;
  PhraseList parts = {0};
  for (size_t i = 0; i < plain->count && !budget_spent(language->work->budget); i++) {
    const Phrase *phrase = &plain->items[i];
    if (!is_simple(phrase))
      continue;
    if (phrase->reads_state)
      add_singles(language, phrase);
    if (phrase->cost == 0 && phrase->level == 0)
      vec_push(language->arena, &parts, *phrase);
  }
  for (size_t i = 0; i < COUNT_OF(pair_forms); i++)
    if (pair_forms[i].level == language->level)
      add_pairs(language, pair_forms[i], &parts);
}
