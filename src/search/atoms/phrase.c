// Making kinds, and renaming, joining and storing phrases.
#include "search/atoms/phrase.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static bool has_kind(const Alternative *alternative) {
  return alternative->kind == TYPE_CARRIER || alternative->kind == TYPE_FAMILY ||
         alternative->is_boxed ||
         (alternative->kind == TYPE_INTEGER && alternative->index != NO_CLASS);
}

static bool same_kind(const Alternative *left, const Alternative *right) {
  if (left->kind != right->kind)
    return false;
  if (left->is_boxed)
    return type_equal(&(Type){1, left}, &(Type){1, right});
  return left->kind == TYPE_FAMILY ? family_equal(left->family, right->family)
                                   : left->index == right->index;
}

// How the variables use a class of integers, outside of their sets.
typedef struct {
  bool is_key, is_value;
} ClassUse;

static void note_use(const Type *type, size_t class, ClassUse *use) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *shape = &type->alternatives[i];
    use->is_value |= shape->kind == TYPE_INTEGER && shape->index == class;
    use->is_key |=
        shape->domain && type_is_integer(shape->key) && shape->key->alternatives->index == class;
    for (size_t k = 0; k < shape->field_count; k++)
      note_use(shape->fields[k], class, use);
    note_use(shape->value, class, use);
  }
}

// A variable that holds a ballot from 1..Max starts with a 0 for "none", and lemmas must cover that
// too. Integers that index the state are still better kept to their range.
static bool may_leave_range(const Language *language, size_t index) {
  const LogicSystem *logic = language->logic;
  const IntegerClass *class = typing_class(logic->typing, index);
  if (!class->is_range || class->least == NO_LEAST || !expr_find_kind(class->domain, EXPR_CONSTANT))
    return false;
  ClassUse use = {0};
  for (size_t i = 0; i < logic->system->variables.count; i++)
    note_use(typing_variable(logic->typing, logic->system->variables.items[i]), index, &use);
  return use.is_value && !use.is_key;
}

static Kind kind_new(Language *language, Alternative alternative) {
  const Typing *typing = language->logic->typing;
  if (alternative.kind == TYPE_INTEGER)
    alternative.least = typing_class(typing, alternative.index)->least;
  Kind kind = {.type = type_single(language->arena, alternative)};
  kind.set = type_domain(language->arena, typing, kind.type);
  for (size_t i = SLOTS_PER_KIND; i-- > 0;)
    kind.slots[i] = logic_variable(language->logic, binder_new(language->arena, "x"), kind.type,
                                   &kind.in_domain);
  if (alternative.kind == TYPE_INTEGER && may_leave_range(language, alternative.index)) {
    kind.set = type_set(language->arena, typing, kind.type);
    kind.in_domain = TERM_TRUE;
  }
  return kind;
}

size_t kind_of(Language *language, const Alternative *alternative) {
  if (!has_kind(alternative))
    return NO_KIND;
  for (size_t kind = 0; kind < language->kinds.count; kind++)
    if (same_kind(language->kinds.items[kind].type->alternatives, alternative))
      return kind;
  if (language->kinds.count == MAX_KINDS)
    return NO_KIND;
  Kind kind = kind_new(language, *alternative);
  vec_push(language->arena, &language->kinds, kind);
  Phrase variable = {.type = kind.type};
  variable.expr = take_slot(language, language->kinds.count - 1, &variable.slots);
  variable.level = language->level;
  size_t index = language->kinds.count - 1;
  if (alternative->is_boxed)
    gather_reads(language, variable);
  else
    store_phrase(language, variable);
  return index;
}

size_t kind_of_type(Language *language, const Type *type) {
  return type && type->count == 1 ? kind_of(language, type->alternatives) : NO_KIND;
}

const Expr *literal_of(const Language *language, const Alternative *alternative) {
  Arena *arena = language->arena;
  const Expr *set = type_set(arena, language->logic->typing, type_single(arena, *alternative));
  return set->kind == EXPR_SET && set->count == 1 ? set->args[0]
                                                  : expr_datum(arena, alternative->literal);
}

const Binder *slot_binder(const Language *language, Slot slot) {
  return language->kinds.items[slot_kind(slot)].slots[slot % SLOTS_PER_KIND].binder;
}

static Slot next_slot(size_t kind, SlotSet slots) {
  for (size_t i = 0; i < SLOTS_PER_KIND && kind != NO_KIND; i++)
    if (!(slots & slot_bit(slot_of(kind, i))))
      return slot_of(kind, i);
  return NO_SLOT;
}

const Expr *take_slot(const Language *language, size_t kind, SlotSet *slots) {
  Slot slot = next_slot(kind, *slots);
  if (slot == NO_SLOT)
    return NULL;
  *slots |= slot_bit(slot);
  return expr_bound(language->arena, slot_binder(language, slot));
}

bool phrase_shift_slots(const Language *language, Phrase *phrase, SlotSet *taken, Slot from,
                        Slot to) {
  Arena *arena = language->arena;
  const Binder *binders[MAX_SLOTS];
  const Expr *values[MAX_SLOTS];
  size_t count = 0;
  SlotSet shifted = 0;
  for (SlotSet rest = phrase->slots; rest; rest &= rest - 1) {
    Slot slot = slot_first(rest), place = slot == from ? to : next_slot(slot_kind(slot), *taken);
    if (place == NO_SLOT)
      return false;
    *taken |= slot_bit(place);
    shifted |= slot_bit(place);
    binders[count] = slot_binder(language, slot);
    values[count++] = expr_bound(arena, slot_binder(language, place));
  }
  ExprList guards = {0};
  for (size_t i = 0; i < phrase->guards.count; i++)
    vec_push(arena, &guards,
             expr_substitute(arena, phrase->guards.items[i], binders, values, count));
  phrase->guards = guards;
  phrase->expr = expr_substitute(arena, phrase->expr, binders, values, count);
  phrase->slots = shifted;
  return true;
}

Phrase phrase_without_slot(const Language *language, Phrase phrase, Slot slot, const Expr *value) {
  Arena *arena = language->arena;
  const Binder *binder = slot_binder(language, slot);
  ExprList guards = {0};
  for (size_t i = 0; i < phrase.guards.count; i++)
    vec_push(arena, &guards, expr_substitute(arena, phrase.guards.items[i], &binder, &value, 1));
  phrase.guards = guards;
  phrase.expr = expr_substitute(arena, phrase.expr, &binder, &value, 1);
  phrase.slots &= ~slot_bit(slot);
  phrase_shift_slots(language, &phrase, &(SlotSet){0}, NO_SLOT, NO_SLOT);
  return phrase;
}

Phrase phrase_with_guard(Arena *arena, Phrase phrase, const Expr *guard) {
  ExprList guards = {0};
  vec_append(arena, &guards, &phrase.guards);
  vec_push(arena, &guards, guard);
  phrase.guards = guards;
  return phrase;
}

Phrase phrase_joined(Arena *arena, const Phrase *left, const Phrase *right, const Expr *expr) {
  Phrase joined = {.expr = expr,
                   .slots = left->slots | right->slots,
                   .cost = left->cost + right->cost,
                   .level = left->level > right->level ? left->level : right->level,
                   .reads_state = left->reads_state || right->reads_state,
                   .may_be_undefined = left->may_be_undefined || right->may_be_undefined};
  vec_append(arena, &joined.guards, &left->guards);
  vec_append(arena, &joined.guards, &right->guards);
  return joined;
}

const Expr *phrase_formula(Arena *arena, const Phrase *phrase) {
  ExprList conjuncts = phrase_with_guard(arena, *phrase, phrase->expr).guards;
  return expr_junction(arena, EXPR_AND, &conjuncts);
}

static bool is_ordering(const Expr *expr) {
  return expr->kind >= EXPR_LT && expr->kind <= EXPR_GE;
}

static bool only_compares(const Expr *expr, const Binder *binder) {
  if (!expr || expr->kind == EXPR_BOUND)
    return !expr || expr->binder != binder;
  for (size_t i = 0; i < expr->count; i++)
    if (!(is_ordering(expr) && expr->args[i]->kind == EXPR_BOUND) &&
        !only_compares(expr->args[i], binder))
      return false;
  return true;
}

bool slot_is_loose(const Language *language, const Expr *formula, Slot slot) {
  return only_compares(formula, slot_binder(language, slot));
}

const Expr *negated(Arena *arena, const Expr *formula) {
  switch (formula->kind) {
  case EXPR_LT: return expr_new(arena, EXPR_GE, formula->args, 2);
  case EXPR_LE: return expr_new(arena, EXPR_GT, formula->args, 2);
  case EXPR_GT: return expr_new(arena, EXPR_LE, formula->args, 2);
  case EXPR_GE: return expr_new(arena, EXPR_LT, formula->args, 2);
  default: return expr_negation(arena, formula);
  }
}

void phrases_add(Arena *arena, PhraseList *list, Phrase phrase) {
  for (size_t i = 0; i < list->count; i++) {
    Phrase *known = &list->items[i];
    bool is_same_type = !phrase.type || type_equal(known->type, phrase.type);
    if (known->slots != phrase.slots || !is_same_type || !expr_equal(known->expr, phrase.expr))
      continue;
    if (phrase.level <= known->level && phrase.cost < known->cost)
      known->cost = phrase.cost;
    if (phrase.level < known->level)
      known->level = phrase.level;
    return;
  }
  vec_push(arena, list, phrase);
}

static bool has_alternative(const Type *type, TypeKind kind) {
  for (size_t i = 0; i < type->count; i++)
    if (type->alternatives[i].kind == kind)
      return true;
  return false;
}

void store_phrase(Language *language, Phrase phrase) {
  PhraseStore *store = language->store;
  const Type *type = phrase.type;
  if (phrase.level < language->level)
    phrase.level = language->level;
  if (!type || (type->count == 1 && has_alternative(type, TYPE_BOOLEAN))) {
    phrase.type = NULL;
    phrases_add(language->arena, &store->formulas, phrase);
    return;
  }
  if (type->count == 1 && has_alternative(type, TYPE_SET))
    phrases_add(language->arena, &store->sets, phrase);
  for (size_t i = 0; i < type->count; i++)
    if (type->alternatives[i].kind <= TYPE_FAMILY) {
      phrases_add(language->arena, &store->scalars, phrase);
      return;
    }
}
