// Gathering quantities from a language, and writing their sums.
#include "search/atoms/quantity.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/atoms/phrase.h"
#include "search/infer/dependence.h"

enum {
  KIND_LIMIT = 8, // quantities of one kind
  TALLY_LIMIT = MAX_COLUMNS - 1 - 4 * KIND_LIMIT,
};

static size_t count_of_kind(const QuantityList *quantities, QuantityKind kind) {
  size_t count = 0;
  for (size_t i = 0; i < quantities->count; i++)
    count += quantities->items[i].kind == kind;
  return count;
}

static void add(const Language *language, QuantityList *quantities, Quantity quantity) {
  size_t limit = quantity.kind == QUANTITY_TALLY ? TALLY_LIMIT : KIND_LIMIT;
  for (size_t i = 0; i < quantities->count; i++)
    if (expr_equal(quantities->items[i].expr, quantity.expr))
      return;
  if (count_of_kind(quantities, quantity.kind) < limit)
    vec_push(language->arena, quantities, quantity);
}

static bool is_countable(const Language *language, size_t kind) {
  const Alternative *type = kind == NO_KIND ? NULL : language->kinds.items[kind].type->alternatives;
  return type && (type->kind == TYPE_CARRIER ||
                  (type->kind == TYPE_INTEGER &&
                   typing_class(language->logic->typing, type->index)->is_range &&
                   !expr_find_kind(language->kinds.items[kind].set, EXPR_NAT)));
}

static const Expr *size_of(const Language *language, const Expr *set) {
  return expr_unary(language->arena, EXPR_CARDINALITY, set);
}

// No phrase here has so many slots that it uses this one.
static const Binder *tallied_slot(const Language *language, size_t kind) {
  return slot_binder(language, slot_of(kind, SLOTS_PER_KIND - 1));
}

static const Expr *tally_of(const Language *language, size_t kind, const Expr *condition) {
  Arena *arena = language->arena;
  const Binder *slot = tallied_slot(language, kind);
  const Expr *member = expr_bound(arena, binder_new(arena, language->kinds.items[kind].inner_name));
  return size_of(language,
                 expr_binding(arena, EXPR_FILTER, member->binder, language->kinds.items[kind].set,
                              expr_substitute(arena, condition, &slot, &member, 1)));
}

static void add_parameters(const Language *language, QuantityList *quantities) {
  const Scope *scope = typing_scope(language->logic->typing);
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    const Expr *constant = expr_constant(language->arena, parameter->constant);
    if (parameter->kind == PARAMETER_INTEGER)
      add(language, quantities, (Quantity){QUANTITY_PARAMETER, .expr = constant});
    else if (parameter->kind == PARAMETER_CARRIER || parameter->kind == PARAMETER_SUBSET)
      add(language, quantities,
          (Quantity){QUANTITY_PARAMETER, .expr = size_of(language, constant)});
  }
}

static bool is_read_over(const Phrase *phrase, SlotSet own) {
  return phrase->reads_state && !(phrase->slots & ~own) && !phrase->guards.count;
}

static void add_sizes(Language *language, SlotSet own, QuantityList *quantities) {
  const PhraseList *sets = &language->stock->sets;
  for (size_t i = 0; i < sets->count; i++) {
    Phrase set = sets->items[i];
    if (is_read_over(&set, own) &&
        is_countable(language, kind_of_type(language, set.type->alternatives->key)))
      add(language, quantities, (Quantity){QUANTITY_SIZE, .expr = size_of(language, set.expr)});
  }
}

static bool is_counter(const Phrase *scalar, SlotSet own) {
  return is_read_over(scalar, own) && type_is_integer(scalar->type) && !scalar->may_be_undefined;
}

// A comparison of a counter says nothing that the counter does not.
static bool tests_counter(const Language *language, const Expr *formula, SlotSet own) {
  const PhraseList *scalars = &language->stock->scalars;
  for (size_t i = 0; i < scalars->count && formula->count == 2; i++)
    if (is_counter(&scalars->items[i], own) &&
        (expr_equal(formula->args[0], scalars->items[i].expr) ||
         expr_equal(formula->args[1], scalars->items[i].expr)))
      return true;
  return false;
}

static bool is_plain_test(const Phrase *formula) {
  return formula->reads_state && formula->level == 0 && !formula->may_be_undefined;
}

// Counts the values of one slot; the formula's other slot, if it has one, stands for the owner.
static void add_tally(const Language *language, const Phrase *formula, Slot slot, SlotSet own,
                      QuantityList *quantities) {
  size_t kind = slot_kind(slot);
  Phrase test = phrase_without_slot(language, *formula, slot,
                                    expr_bound(language->arena, tallied_slot(language, kind)));
  if (test.slots & ~own || !is_countable(language, kind) || tests_counter(language, test.expr, own))
    return;
  const Expr *condition = phrase_formula(language->arena, &test);
  add(language, quantities,
      (Quantity){QUANTITY_TALLY, tally_of(language, kind, condition), condition, .tallied = kind});
}

static void add_tallies(const Language *language, SlotSet own, QuantityList *quantities) {
  const PhraseList *plain = &language->stock->plain;
  for (size_t i = 0; i < plain->count; i++) {
    const Phrase *formula = &plain->items[i];
    if (slot_count(formula->slots) > 2 || !is_plain_test(formula))
      continue;
    for (SlotSet rest = formula->slots; rest; rest &= rest - 1)
      add_tally(language, formula, slot_first(rest), own, quantities);
  }
}

static void add_flags(const Language *language, SlotSet own, QuantityList *quantities) {
  Arena *arena = language->arena;
  const PhraseList *plain = &language->stock->plain;
  for (size_t i = 0; i < plain->count; i++) {
    if (plain->items[i].slots & ~own || !is_plain_test(&plain->items[i]) ||
        tests_counter(language, plain->items[i].expr, own))
      continue;
    const Expr *test = phrase_formula(arena, &plain->items[i]);
    const Expr *flag = expr_if(arena, test, expr_integer(arena, 1), expr_integer(arena, 0));
    add(language, quantities, (Quantity){QUANTITY_FLAG, flag, .condition = test});
  }
}

static bool shares_variable(Arena *arena, const Expr *left, const Expr *right) {
  VariableList ours = {0}, theirs = {0};
  expr_variables(arena, left, &ours);
  expr_variables(arena, right, &theirs);
  for (size_t i = 0; i < ours.count; i++)
    if (variable_list_has(&theirs, ours.items[i]))
      return true;
  return false;
}

static bool is_limit(const Expr *expr) {
  return expr_level(expr) == LEVEL_CONSTANT && expr->kind != EXPR_BOUND &&
         !expr_find_kind(expr, EXPR_NAT) && !expr_find_kind(expr, EXPR_INT);
}

static bool compares_number(const Expr *formula) {
  return formula->kind == EXPR_EQ || formula->kind == EXPR_NE ||
         (formula->kind >= EXPR_LT && formula->kind <= EXPR_GE) ||
         (formula->kind == EXPR_IN && formula->args[1]->kind == EXPR_RANGE);
}

// Whether the spec's own text holds the counter against a constant, or against a cardinality.
static bool is_tested(const Language *language, const Expr *counter) {
  const ExprList *tests = &language->stock->written;
  for (size_t i = 0; i < tests->count; i++)
    for (size_t side = 0; side < 2 && compares_number(tests->items[i]); side++) {
      const Expr *own = tests->items[i]->args[side], *other = tests->items[i]->args[1 - side];
      if ((is_limit(other) || expr_find_kind(other, EXPR_CARDINALITY)) &&
          (counter->kind != EXPR_LEN || expr_find_kind(own, EXPR_LEN)) &&
          shares_variable(language->arena, own, counter))
        return true;
    }
  return false;
}

// Returns whether there is any with just these slots.
static bool add_counters(const Language *language, SlotSet slots, QuantityList *quantities) {
  const PhraseList *scalars = &language->stock->scalars;
  size_t before = quantities->count;
  for (size_t i = 0; i < scalars->count; i++) {
    const Phrase *scalar = &scalars->items[i];
    if (scalar->slots == slots && is_counter(scalar, slots))
      add(language, quantities,
          (Quantity){QUANTITY_COUNTER, scalar->expr,
                     .is_tested = is_tested(language, scalar->expr)});
  }
  return quantities->count > before;
}

QuantityList quantities_of(Language *language, size_t owner) {
  QuantityList quantities = {0};
  SlotSet own = owner == NO_KIND ? 0 : slot_bit(slot_of(owner, 0));
  if (own && !is_countable(language, owner))
    return quantities;
  add(language, &quantities, (Quantity){QUANTITY_ONE, .expr = expr_integer(language->arena, 1)});
  add_parameters(language, &quantities);
  size_t constant_count = quantities.count;
  add_sizes(language, own, &quantities);
  add_tallies(language, own, &quantities);
  add_flags(language, own, &quantities);
  if (own)
    add_counters(language, 0, &quantities);
  bool has_counter = add_counters(language, own, &quantities);
  size_t measures = quantities.count - constant_count - count_of_kind(&quantities, QUANTITY_FLAG);
  return has_counter && measures > 1 ? quantities : (QuantityList){0};
}

// Of a tally whose condition is `read = "text"`.
static const Expr *labelled_read(const Quantity *quantity) {
  const Expr *test = quantity->kind == QUANTITY_TALLY ? quantity->condition : NULL;
  bool is_label = test && test->kind == EXPR_EQ && test->args[1]->kind == EXPR_DATUM &&
                  test->args[1]->datum->kind == DATUM_STRING;
  return is_label ? test->args[0] : NULL;
}

// Tallies of one read with one factor become a single tally, and the later factors zero.
static const Expr *merged(const Language *language, const QuantityList *quantities, size_t first,
                          int64_t *factors) {
  Arena *arena = language->arena;
  const Quantity *quantity = &quantities->items[first];
  const Expr *read = labelled_read(quantity);
  ExprList labels = {0};
  for (size_t i = first; read && i < quantities->count; i++) {
    const Expr *other = labelled_read(&quantities->items[i]);
    if (!other || factors[i] != factors[first] || !expr_equal(read, other))
      continue;
    vec_push(arena, &labels, quantities->items[i].condition->args[1]);
    factors[i] = i == first ? factors[i] : 0;
  }
  if (labels.count < 2)
    return quantity->expr;
  const Expr *set = expr_new(arena, EXPR_SET, labels.items, labels.count);
  return tally_of(language, quantity->tallied, expr_binary(arena, EXPR_IN, read, set));
}

static const Expr *plus(Arena *arena, const Expr *sum, int64_t factor, const Expr *term) {
  if (term->kind == EXPR_DATUM)
    term = expr_integer(arena, factor);
  else if (factor > 1)
    term = expr_binary(arena, EXPR_MULTIPLY, expr_integer(arena, factor), term);
  return sum ? expr_binary(arena, EXPR_ADD, sum, term) : term;
}

const Expr *quantities_equation(const Language *language, const QuantityList *quantities,
                                const int64_t *factors) {
  Arena *arena = language->arena;
  int64_t *left = arena_copy(arena, factors, quantities->count * sizeof *factors);
  const Expr *sides[2] = {0};
  for (int kind = QUANTITY_COUNTER; kind >= QUANTITY_ONE; kind--)
    for (size_t i = 0; i < quantities->count; i++)
      if (left[i] && (int)quantities->items[i].kind == kind)
        sides[left[i] < 0] =
            plus(arena, sides[left[i] < 0], llabs(left[i]), merged(language, quantities, i, left));
  return expr_binary(arena, EXPR_EQ, sides[0], sides[1] ? sides[1] : expr_integer(arena, 0));
}
