// Atoms for protocols that go in rounds, or ballots: that no earlier round can decide otherwise,
// and that a node sat out the rounds between two others.
//
// They nest more quantifiers than compound.c does. Without them, the search
// settles on lemmas that are inductive for each finite number of rounds but not for all.
#include "search/atoms/phrase.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  COST_ABOUT_ROUNDS = 2,
  ACT_SLOT_LIMIT = 4,
};

// That `node` is past `round`, as in `promised[node] > round`.
typedef struct {
  const Expr *formula;
  Slot node, round;
} Past;

static bool is_past(const Language *language, const Phrase *phrase, Past *past) {
  const Expr *test = phrase->expr;
  if (test->kind != EXPR_GT || test->args[1]->kind != EXPR_BOUND || !phrase->reads_state ||
      phrase->may_be_undefined || slot_count(phrase->slots) != 2)
    return false;
  Slot first = slot_first(phrase->slots), second = slot_first(phrase->slots & ~slot_bit(first));
  bool is_first_round = test->args[1]->binder == slot_binder(language, first);
  *past = (Past){phrase_formula(language->arena, phrase), is_first_round ? second : first,
                 is_first_round ? first : second};
  return slot_kind(first) != slot_kind(second);
}

// Whether it is a relation between one node, one round and something more, as a vote is.
static bool is_act(const Phrase *phrase, const Past *past) {
  SlotSet kinds = kind_slots(slot_kind(past->node)) | kind_slots(slot_kind(past->round));
  return (phrase->expr->kind == EXPR_IN || phrase->expr->kind == EXPR_APPLY ||
          phrase->expr->kind == EXPR_EQ) &&
         phrase->reads_state && !phrase->may_be_undefined && !phrase->guards.count &&
         slot_count(phrase->slots) <= ACT_SLOT_LIMIT &&
         (phrase->slots & kinds) == (slot_bit(past->node) | slot_bit(past->round));
}

static const Expr *inner_variable(const Language *language, Slot slot) {
  return expr_bound(language->arena,
                    binder_new(language->arena, language->kinds.items[slot_kind(slot)].inner_name));
}

static const Expr *for_all(const Language *language, const Expr *variable, Slot like,
                           const Expr *body) {
  return expr_binding(language->arena, EXPR_FORALL, variable->binder,
                      language->kinds.items[slot_kind(like)].set, body);
}

// \A c < round, w # value : \E Q \in quorums : \A n \in Q : n is past c, and did not act(c, w).
static const Expr *unrivalled(const Language *language, const Past *past, const Phrase *act,
                              Slot value, const Expr *quorums) {
  Arena *arena = language->arena;
  const Binder *slots[] = {slot_binder(language, past->node), slot_binder(language, past->round),
                           slot_binder(language, value)};
  const Expr *node = inner_variable(language, past->node), *rival = inner_variable(language, value);
  const Expr *round = inner_variable(language, past->round);
  const Expr *missed =
      expr_binary(arena, EXPR_AND, past->formula, negated(arena, phrase_formula(arena, act)));
  missed = expr_substitute(arena, missed, slots, (const Expr *[]){node, round, rival}, 3);
  const Binder *quorum = binder_new(arena, "Q");
  missed = expr_binding(arena, EXPR_FORALL, node->binder, expr_bound(arena, quorum), missed);
  missed = expr_binding(arena, EXPR_EXISTS, quorum, quorums, missed);
  const Expr *is_rival =
      expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_LT, round, expr_bound(arena, slots[1])),
                  expr_binary(arena, EXPR_NE, rival, expr_bound(arena, slots[2])));
  return for_all(
      language, round, past->round,
      for_all(language, rival, value, expr_binary(arena, EXPR_IMPLIES, is_rival, missed)));
}

static bool add_unrivalled(Language *language, const Past *past, const Phrase *act) {
  bool is_added = false;
  SlotSet free = act->slots & ~slot_bit(past->node);
  for (size_t i = 0; i < language->stock->quorums.count; i++) {
    const Phrase *quorums = &language->stock->quorums.items[i];
    if (quorums->reads_state || kind_of_type(language, quorums->type) != slot_kind(past->node))
      continue;
    for (SlotSet values = free & ~slot_bit(past->round); values; values &= values - 1) {
      Phrase atom = {unrivalled(language, past, act, slot_first(values), quorums->expr),
                     .slots = free, .cost = COST_ABOUT_ROUNDS, .reads_state = true};
      is_added |= language_add(language, &atom, POLARITY_POSITIVE);
    }
  }
  return is_added;
}

// \A c, w : round < c < later => the node did not act(c, w). A promise says so much.
static void add_idle(Language *language, const Past *past, const Phrase *act) {
  Arena *arena = language->arena;
  Phrase atom = {.slots = slot_bit(past->node) | slot_bit(past->round),
                 .cost = COST_ABOUT_ROUNDS,
                 .reads_state = true};
  const Expr *later = take_slot(language, slot_kind(past->round), &atom.slots);
  const Expr *idle = negated(arena, phrase_formula(arena, act));
  for (SlotSet rest = act->slots & ~atom.slots; rest; rest &= rest - 1) {
    const Binder *slot = slot_binder(language, slot_first(rest));
    const Expr *value = inner_variable(language, slot_first(rest));
    idle =
        for_all(language, value, slot_first(rest), expr_substitute(arena, idle, &slot, &value, 1));
  }
  const Binder *slot = slot_binder(language, past->round);
  const Expr *round = inner_variable(language, past->round);
  const Expr *is_between =
      expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_LT, expr_bound(arena, slot), round),
                  expr_binary(arena, EXPR_LT, round, later));
  atom.expr = for_all(
      language, round, past->round,
      expr_binary(arena, EXPR_IMPLIES, is_between, expr_substitute(arena, idle, &slot, &round, 1)));
  language_add(language, &atom, POLARITY_POSITIVE);
}

void add_rounds(Language *language) {
  const PhraseList *plain = &language->stock->plain;
  for (size_t i = 0; i < plain->count && language->level == 0; i++) {
    Past past;
    if (!is_past(language, &plain->items[i], &past))
      continue;
    for (size_t k = 0; k < plain->count && !budget_spent(language->stock->budget); k++)
      if (is_act(&plain->items[k], &past) && add_unrivalled(language, &past, &plain->items[k]))
        add_idle(language, &past, &plain->items[k]);
  }
}
