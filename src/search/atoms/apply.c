// Atoms that apply a formula to a value in the state, in place of one of its slots.
#include "search/atoms/phrase.h"

// Subsets are too many for slots of their own, so they are filled in early. So are single values.
static size_t level_for(const Phrase *formula, const Phrase *value) {
  size_t level = value->type->alternatives->kind == TYPE_FAMILY ? 0 : value->slots ? LAST_LEVEL : 1;
  level = formula->level > level ? formula->level : level;
  return value->level > level ? value->level : level;
}

static bool apply(Language *language, const Phrase *formula, Slot slot, Phrase value) {
  Arena *arena = language->arena;
  SlotSet taken = formula->slots;
  if (!phrase_shift_slots(language, &value, &taken, NO_SLOT, NO_SLOT))
    return false;
  Phrase applied = phrase_joined(arena, &value, formula, formula->expr);
  applied = phrase_without_slot(language, applied, slot, value.expr);
  applied.cost += value.type->alternatives->kind != TYPE_FAMILY;
  applied.level = language->level;
  applied.may_be_undefined = true;
  bool is_new = language_add(language, &applied, POLARITY_BOTH);
  // It may have more subsets to fill in.
  if (is_new && value.type->alternatives->kind == TYPE_FAMILY &&
      applied.slots & kind_slots(slot_kind(slot)))
    vec_push(arena, &language->store->plain, applied);
  return is_new;
}

// Comparing a slot with a value is the same as comparing two values, which compare.c does.
static bool compares_slot(const Language *language, const Expr *formula, Slot slot) {
  bool is_comparison =
      formula->kind == EXPR_EQ || formula->kind == EXPR_LT || formula->kind == EXPR_GT;
  for (size_t i = 0; is_comparison && i < formula->count; i++)
    if (formula->args[i]->kind == EXPR_BOUND &&
        formula->args[i]->binder == slot_binder(language, slot))
      return true;
  return false;
}

void add_applications(Language *language) {
  const PhraseStore *store = language->store;
  size_t added = 0, most = TUNED_COUNT(language->work, DENSE_APPLICATIONS);
  for (size_t i = 0; i < store->plain.count && !budget_spent(language->work->budget); i++) {
    Phrase formula = store->plain.items[i];
    for (size_t k = 0; k < store->scalars.count && added < most; k++) {
      const Phrase *value = &store->scalars.items[k];
      size_t kind = kind_of_type(language, value->type);
      if (kind == NO_KIND || !value->reads_state || value->cost > 0 ||
          level_for(&formula, value) != language->level)
        continue;
      for (SlotSet slots = formula.slots & kind_slots(kind); slots; slots &= slots - 1)
        if (!compares_slot(language, formula.expr, slot_first(slots)))
          added += apply(language, &formula, slot_first(slots), *value);
    }
  }
}
