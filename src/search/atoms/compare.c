// Atoms that compare two scalars, or two sets.
#include "search/atoms/phrase.h"

// Where a guard fails, the atom is false. So its opposite needs an atom of its own.
static void add_both_ways(Language *language, Phrase formula) {
  if (language->predicates.count >= TUNED_COUNT(language->work, DENSE_PREDICATES))
    return;
  if (language_add(language, &formula, POLARITY_BOTH))
    vec_push(language->arena, &language->store->plain, formula);
  if (!formula.guards.count)
    return;
  formula.expr = negated(language->arena, formula.expr);
  formula.cost++;
  language_add(language, &formula, POLARITY_BOTH);
}

static void relate(Language *language, ExprKind relation, const Phrase *left, const Phrase *right,
                   unsigned cost) {
  Arena *arena = language->arena;
  Phrase formula =
      phrase_joined(arena, left, right, expr_binary(arena, relation, left->expr, right->expr));
  formula.cost += cost;
  add_both_ways(language, formula);
}

static void relate_to_constant(Language *language, ExprKind relation, const Phrase *phrase,
                               const Expr *constant, unsigned cost) {
  relate(language, relation, phrase, &(Phrase){.expr = constant}, cost);
}

static bool is_constant(const Phrase *phrase) {
  return !phrase->reads_state && !phrase->slots;
}

static void compare_with_literals(Language *language, const Phrase *scalar) {
  for (size_t i = 0; i < scalar->type->count && scalar->reads_state; i++) {
    const Alternative *alternative = &scalar->type->alternatives[i];
    if (alternative->kind == TYPE_LITERAL)
      relate_to_constant(language, EXPR_EQ, scalar, literal_of(language, alternative), 0);
    for (int value = 0; value < 2 && alternative->kind == TYPE_BOOLEAN; value++)
      relate_to_constant(language, EXPR_EQ, scalar, expr_boolean(language->arena, value), 0);
  }
}

// The level from which two values of these types are compared, or none above the last.
static size_t comparison_level(Language *language, const Type *left, const Type *right) {
  size_t level = LAST_LEVEL + 1;
  // An integer in a union also has a phrase of its own, with a guard.
  bool are_integers = type_is_integer(left) && type_is_integer(right);
  for (size_t i = 0; i < left->count; i++)
    for (size_t k = 0; k < right->count; k++) {
      const Alternative *one = &left->alternatives[i], *other = &right->alternatives[k];
      size_t kind = kind_of(language, one);
      if (kind != NO_KIND && kind == kind_of(language, other) &&
          (one->kind != TYPE_INTEGER || are_integers))
        return 0;
      if (one->kind == TYPE_LITERAL && other->kind == TYPE_LITERAL && type_equal(left, right))
        level = 2;
    }
  return level;
}

static size_t later(size_t left, size_t right) {
  return left > right ? left : right;
}

static bool is_due(const Language *language, const Phrase *left, const Phrase *right,
                   size_t level) {
  return later(level, later(left->level, right->level)) == language->level;
}

// Gives the right phrase slots of its own. What reads the state goes left, and constants right.
static bool set_apart(const Language *language, Phrase *left, Phrase *right) {
  if ((right->reads_state && !left->reads_state) || (is_constant(left) && !is_constant(right))) {
    Phrase swapped = *left;
    *left = *right;
    *right = swapped;
  }
  SlotSet taken = left->slots;
  return !is_constant(left) && phrase_shift_slots(language, right, &taken, NO_SLOT, NO_SLOT) &&
         slot_count(taken) <= MAX_ARITY;
}

static void compare_scalars(Language *language, Phrase left, Phrase right, bool are_the_same) {
  // Two computed values are compared only as a last resort.
  size_t level = later(comparison_level(language, left.type, right.type),
                       left.level >= 2 && right.level >= 2 ? LAST_LEVEL : 0);
  if (!is_due(language, &left, &right, level) || (are_the_same && !left.slots) ||
      !set_apart(language, &left, &right))
    return;
  unsigned cost = left.reads_state && right.reads_state && left.slots && right.slots;
  relate(language, EXPR_EQ, &left, &right, cost);
  if (!type_is_integer(left.type))
    return;
  relate(language, EXPR_LT, &left, &right, cost);
  if (!are_the_same)
    relate(language, EXPR_GT, &left, &right, cost);
}

static const Type *member_type(const Phrase *set) {
  return set->type->alternatives->key;
}

static void describe_set(Language *language, const Phrase *set) {
  Arena *arena = language->arena;
  const Typing *typing = language->logic->typing;
  relate_to_constant(language, EXPR_EQ, set, expr_nullary(arena, EXPR_SET), 1);
  size_t kind = kind_of_type(language, member_type(set));
  if (kind == NO_KIND || member_type(set)->alternatives->kind != TYPE_CARRIER)
    return;
  relate_to_constant(language, EXPR_EQ, set, language->kinds.items[kind].set, 1);
  for (size_t i = 0; i < typing_family_count(typing); i++) {
    const Family *family = typing_family(typing, i);
    if (family->kind == FAMILY_THRESHOLD &&
        family->carrier == member_type(set)->alternatives->index)
      relate_to_constant(language, EXPR_IN, set, family->set, 2);
  }
}

static void compare_sets(Language *language, Phrase left, Phrase right, bool are_the_same) {
  if (!is_due(language, &left, &right, 1) || (are_the_same && !left.slots) ||
      !type_equal(member_type(&left), member_type(&right)) || !set_apart(language, &left, &right))
    return;
  relate(language, EXPR_EQ, &left, &right, 2);
  relate(language, EXPR_SUBSETEQ, &left, &right, 2);
  if (!are_the_same)
    relate(language, EXPR_SUBSETEQ, &right, &left, 2);
}

static bool is_counter(const Phrase *phrase) {
  return phrase->reads_state && phrase->level == 0 && type_is_integer(phrase->type);
}

// Successors of the integers in the state, and sums of those that have no slots.
static void add_arithmetic(Language *language) {
  Arena *arena = language->arena;
  size_t count = language->store->scalars.count, sums = 0;
  size_t most_sums = TUNED_COUNT(language->work, DENSE_SUMS);
  for (size_t i = 0; i < count; i++) {
    Phrase left = language->store->scalars.items[i];
    if (!is_counter(&left))
      continue;
    Phrase next = left;
    next.expr = expr_binary(arena, EXPR_ADD, left.expr, expr_integer(arena, 1));
    next.cost += 2;
    store_phrase(language, next);
    for (size_t k = i + 1; k < count && !left.slots && sums < most_sums; k++) {
      Phrase right = language->store->scalars.items[k];
      if (!is_counter(&right) || right.slots)
        continue;
      Phrase sum =
          phrase_joined(arena, &left, &right, expr_binary(arena, EXPR_ADD, left.expr, right.expr));
      sum.type = left.type;
      sum.cost += 2;
      store_phrase(language, sum);
      sums++;
    }
  }
}

void add_comparisons(Language *language) {
  const PhraseStore *store = language->store;
  if (language->level == 2)
    add_arithmetic(language);
  for (size_t i = 0; i < store->scalars.count && !budget_spent(language->work->budget); i++) {
    Phrase scalar = store->scalars.items[i];
    if (scalar.level == language->level)
      compare_with_literals(language, &scalar);
    for (size_t k = 0; k <= i; k++)
      compare_scalars(language, store->scalars.items[k], scalar, k == i);
  }
  for (size_t i = 0; i < store->sets.count && !budget_spent(language->work->budget); i++) {
    Phrase set = store->sets.items[i];
    if (set.level == language->level)
      describe_set(language, &set);
    for (size_t k = 0; k <= i; k++)
      compare_sets(language, store->sets.items[k], set, k == i);
  }
}
