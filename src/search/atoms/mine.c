// Phrases from the text of the spec: its guards, the operators that it calls, and its constants.
#include "search/atoms/phrase.h"

#include <string.h>

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  OPERATOR_ARITY_LIMIT = 4,
};

typedef struct {
  Language *language;
  OpenNameList names; // the bound names in scope
  size_t level;
} Miner;

static void mine(Miner *miner, const Expr *expr);

static void note_name(Language *language, const Binder *binder, const Type *type) {
  size_t kind = kind_of_type(language, type);
  PhraseStore *store = language->store;
  for (size_t i = 0; i < store->names.count; i++)
    if (store->names.items[i].kind == kind && !strcmp(store->names.items[i].name, binder->name)) {
      store->names.items[i].uses++;
      return;
    }
  if (kind != NO_KIND)
    vec_push(language->arena, &store->names, (NameUse){kind, binder->name, 1});
}

static void bind(Miner *miner, const Binder *binder, const Type *type) {
  if (!type)
    return;
  vec_push(miner->language->arena, &miner->names, (OpenName){binder, type, NO_TERM});
  note_name(miner->language, binder, type);
}

static const Type *type_of_name(const Miner *miner, const Binder *binder) {
  for (size_t i = miner->names.count; i-- > 0;)
    if (miner->names.items[i].binder == binder)
      return miner->names.items[i].type;
  return NULL;
}

// NULL if the expression has primes, a name of unknown type, or a part that is not supported.
static const Type *type_of(const Miner *miner, const Expr *expr) {
  if (expr->kind == EXPR_PRIME)
    expr = expr->args[0];
  BinderList binders = {0};
  expr_free_binders(miner->language->arena, expr, &binders);
  for (size_t i = 0; i < binders.count; i++)
    if (!type_of_name(miner, binders.items[i]))
      return NULL;
  if (expr->kind == EXPR_LAMBDA || expr_level(expr) > LEVEL_STATE)
    return NULL;
  return logic_type_of(miner->language->logic, expr, &miner->names);
}

// Puts slots in place of the free names. False if one of them has no kind.
static bool to_phrase(const Miner *miner, const Expr *expr, Phrase *phrase) {
  Language *language = miner->language;
  *phrase = (Phrase){.level = miner->level,
                     .reads_state = expr_level(expr) == LEVEL_STATE,
                     .may_be_undefined = true};
  BinderList binders = {0};
  expr_free_binders(language->arena, expr, &binders);
  if (binders.count > MAX_ARITY || expr_level(expr) > LEVEL_STATE)
    return false;
  const Expr *values[MAX_ARITY];
  for (size_t i = 0; i < binders.count; i++) {
    size_t kind = kind_of_type(language, type_of_name(miner, binders.items[i]));
    values[i] = take_slot(language, kind, &phrase->slots);
    if (!values[i])
      return false;
  }
  phrase->expr = expr_substitute(language->arena, expr, binders.items, values, binders.count);
  return expr_size(phrase->expr) <= TUNED_COUNT(language->work, DENSE_PHRASE_SIZE);
}

static bool is_quantifier(const Expr *expr) {
  return expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS;
}

// A clause can already say what these say, given atoms for their parts.
static bool is_connective(const Expr *expr) {
  return expr->kind == EXPR_AND || expr->kind == EXPR_OR || expr->kind == EXPR_NOT ||
         expr->kind == EXPR_IMPLIES;
}

// What has a name in the spec is cheaper than what must be written out.
static unsigned formula_cost(Arena *arena, const Expr *formula) {
  const Expr *whole = expr_inline(arena, formula);
  bool quantifies = expr_find_kind(whole, EXPR_FORALL) || expr_find_kind(whole, EXPR_EXISTS);
  if (formula->kind == EXPR_CALL)
    return quantifies ? 2 : expr_size(whole) > 20;
  size_t cost = expr_size(formula) / 8 + (quantifies ? 2 : 0);
  return cost < 6 ? (unsigned)cost : 6;
}

static void offer(Miner *miner, const Expr *expr) {
  Language *language = miner->language;
  Phrase phrase;
  if (expr->kind == EXPR_BOUND || !to_phrase(miner, expr, &phrase) ||
      (!phrase.reads_state && !phrase.slots))
    return;
  phrase.type = type_of(miner, expr);
  if (!phrase.type || phrase.type->count == 0)
    return;
  TypeKind kind = phrase.type->alternatives[0].kind;
  size_t value_count = language->store->scalars.count + language->store->sets.count;
  if (kind == TYPE_BOOLEAN &&
      language->store->formulas.count < TUNED_COUNT(language->work, DENSE_MINED_FORMULAS)) {
    phrase.cost = formula_cost(language->arena, phrase.expr);
    if (is_connective(expr) || (!phrase.reads_state && expr->kind != EXPR_CALL)) {
      phrase.level += 2;
      phrase.cost += 2;
    }
    store_phrase(language, phrase);
  } else if ((kind <= TYPE_FAMILY || (kind == TYPE_SET && phrase.reads_state)) &&
             value_count < TUNED_COUNT(language->work, DENSE_MINED_VALUES)) {
    // Named values and plain reads are the spec's vocabulary; arithmetic is needed less often.
    bool is_plain = expr->kind == EXPR_CALL || expr->kind == EXPR_APPLY;
    phrase.level += !is_plain ? 2 : kind == TYPE_SET;
    phrase.cost = expr->kind == EXPR_APPLY && !phrase.slots ? 0 : 1;
    if (kind != TYPE_SET)
      store_phrase(language, phrase);
    else if (expr->kind == EXPR_CALL)
      gather_reads(language, phrase);
  }
}

static void note_constant(Miner *miner, const Expr *expr, const Alternative *like) {
  Phrase phrase;
  size_t kind = kind_of(miner->language, like);
  if (kind == NO_KIND || !to_phrase(miner, expr, &phrase) || phrase.slots || phrase.reads_state)
    return;
  const Type *type = type_of(miner, expr);
  if (!type || type->count != 1 || type->alternatives[0].kind != like->kind)
    return;
  phrase.type = miner->language->kinds.items[kind].type;
  phrase.may_be_undefined = false;
  phrase.level = 0;
  // In a narrow window, a counter's first value stands in for facts that are false in general.
  const Expr *set = expr_inline(miner->language->arena, miner->language->kinds.items[kind].set);
  phrase.cost = expr_find_kind(set, EXPR_NAT) || expr_find_kind(set, EXPR_INT)
                    ? (unsigned)TUNED(miner->language->work, DENSE_BOUND_COST)
                    : 0;
  store_phrase(miner->language, phrase);
}

static void note_values(Miner *miner, const Expr *value, const Type *type);

static void note_fields(Miner *miner, const Expr *value, const Alternative *shape) {
  for (size_t i = 0; i < shape->field_count; i++) {
    if (value->kind == EXPR_TUPLE && value->count == shape->field_count)
      note_values(miner, value->args[i], shape->fields[i]);
    for (size_t at = 0; value->kind == EXPR_RECORD && at < value->count; at += 2)
      if (datum_compare(value->args[at]->datum, shape->names[i]) == 0)
        note_values(miner, value->args[at + 1], shape->fields[i]);
  }
}

static void note_members(Miner *miner, const Expr *set, const Type *type) {
  set = expr_expose(miner->language->arena, set);
  for (size_t i = 0; i < set->count; i++)
    if (set->kind == EXPR_SET || set->kind == EXPR_RANGE)
      note_values(miner, set->args[i], type);
    else if (set->kind == EXPR_CUP || set->kind == EXPR_SET_MINUS)
      note_members(miner, set->args[i], type);
}

// Notes the constants that stand where a value of this type is expected.
static void note_values(Miner *miner, const Expr *value, const Type *type) {
  for (size_t i = 1; value->kind == EXPR_IF && i < value->count; i++)
    note_values(miner, value->args[i], type);
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *shape = &type->alternatives[i];
    if (shape->kind == TYPE_INTEGER || shape->kind == TYPE_CARRIER)
      note_constant(miner, value, shape);
    else if (shape->kind == TYPE_RECORD)
      note_fields(miner, value, shape);
    else if (shape->kind == TYPE_SET)
      note_members(miner, value, shape->key);
    else if (value->kind == EXPR_FUNCTION || value->kind == EXPR_EXCEPT ||
             value->kind == EXPR_APPEND)
      note_values(miner, value->args[value->count - 1], shape->value);
  }
}

static void note_compared(Miner *miner, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_EQ:
  case EXPR_NE:
  case EXPR_LT:
  case EXPR_LE:
  case EXPR_GT:
  case EXPR_GE:
    note_values(miner, expr->args[1], type_of(miner, expr->args[0]));
    note_values(miner, expr->args[0], type_of(miner, expr->args[1]));
    break;
  case EXPR_IN:
  case EXPR_NOT_IN: note_members(miner, expr->args[1], type_of(miner, expr->args[0])); break;
  default: break;
  }
}

// A set of subsets that depends on the state, such as the majorities of a node's own members.
static void note_quorums(Miner *miner, const Expr *set, const Type *bound) {
  Language *language = miner->language;
  Phrase phrase;
  if (!set || !bound || bound->count != 1 || !to_phrase(miner, set, &phrase) || !phrase.reads_state)
    return;
  const Alternative *member = bound->alternatives;
  if (member->kind == TYPE_FAMILY)
    phrase.type =
        type_single(language->arena, (Alternative){TYPE_CARRIER, .index = member->family->carrier});
  else if (member->kind == TYPE_SET && kind_of_type(language, member->key) != NO_KIND)
    phrase.type = member->key;
  if (phrase.type)
    phrases_add(language->arena, &language->store->quorums, phrase);
}

static void mine_binding(Miner *miner, const Expr *binding) {
  size_t depth = miner->names.count;
  const Expr *set = binding->args[0];
  const Type *type = NULL;
  if (set)
    mine(miner, set);
  if (type_of(miner, binding))
    type = logic_bound_type(miner->language->logic, binding, &miner->names);
  const Type *members = !type && set ? type_of(miner, set) : NULL;
  if (members && members->count == 1 && members->alternatives->kind == TYPE_SET)
    type = members->alternatives->key;
  if (is_quantifier(binding))
    note_quorums(miner, set, type);
  bind(miner, binding->binder, type);
  mine(miner, binding->args[1]);
  miner->names.count = depth;
}

// Offers the call with a slot for each argument that has a kind, and mines the body once.
static void mine_call(Miner *miner, const Expr *call) {
  Language *language = miner->language;
  const Definition *definition = call->definition;
  const Type **types = NEW_ARRAY(language->arena, const Type *, call->count);
  uint64_t key = (uintptr_t)definition, unused;
  for (size_t i = 0; i < call->count; i++) {
    types[i] = type_of(miner, call->args[i]);
    key = hash_combine(key, kind_of_type(language, types[i]));
  }
  size_t depth = miner->names.count;
  Expr *general = expr_new(language->arena, EXPR_CALL, call->args, call->count);
  general->definition = definition;
  for (size_t i = 0; i < call->count; i++) {
    bind(miner, definition->params.items[i], types[i]);
    if (kind_of_type(language, types[i]) != NO_KIND)
      general->args[i] = expr_bound(language->arena, definition->params.items[i]);
  }
  offer(miner, general);
  if (!table_get(&language->store->mined, key, &unused)) {
    table_set(&language->store->mined, key, 0);
    mine(miner, definition->body);
  }
  miner->names.count = depth;
}

static void mine(Miner *miner, const Expr *expr) {
  // We wrote the updates of fluents ourselves, so they say nothing of how the user thinks.
  if (expr->kind == EXPR_UNCHANGED || expr->kind == EXPR_ENABLED || expr_updates_fluent(expr) ||
      budget_spent(miner->language->work->budget))
    return;
  note_compared(miner, expr);
  if (expr->kind == EXPR_CALL) {
    mine_call(miner, expr);
    miner->level += 2;
    offer(miner, expr);
    miner->level -= 2;
  } else if (expr->kind != EXPR_LET && expr->kind != EXPR_IF && expr->kind != EXPR_CASE) {
    offer(miner, expr);
  }
  if (expr->binder && expr->kind != EXPR_BOUND && expr->kind != EXPR_EXCEPT) {
    mine_binding(miner, expr);
    return;
  }
  for (size_t i = 0; i < expr->count; i++)
    mine(miner, expr->args[i]);
}

void mine_formula(Language *language, const Expr *formula, size_t level) {
  mine(&(Miner){language, .level = level}, formula);
}

void mine_action(Language *language, const Action *action) {
  Miner miner = {.language = language};
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    const Type *type = typing_parameter(language->logic->typing, param->binder);
    if (param->domain)
      mine(&miner, param->domain);
    note_quorums(&miner, param->domain, type);
    bind(&miner, param->binder, type);
  }
  mine(&miner, action->body);
}

// The operator's body, closed by quantifiers over these sets. An integer's class follows from use.
static const Expr *closed_call(Arena *arena, const Definition *definition, const Expr **sets) {
  const Expr *args[OPERATOR_ARITY_LIMIT];
  for (size_t i = 0; i < definition->params.count; i++)
    args[i] = expr_bound(arena, binder_new(arena, definition->params.items[i]->name));
  const Expr *formula = expr_call(arena, definition, args);
  for (size_t i = definition->params.count; i-- > 0;)
    formula = expr_binding(arena, EXPR_FORALL, args[i]->binder, sets[i], formula);
  return formula;
}

// Appends a closed call for each choice of sets for the parameters from `done` on.
static void closed_calls(Language *language, const Definition *definition, const Expr **sets,
                         size_t done, ExprList *calls) {
  if (done == definition->params.count) {
    vec_push(language->arena, calls, closed_call(language->arena, definition, sets));
    return;
  }
  for (size_t i = 0; i < language->kinds.count && !definition->params.items[done]->arity; i++) {
    sets[done] = language->kinds.items[i].set;
    bool is_new = true;
    for (size_t earlier = 0; earlier < i; earlier++)
      is_new &= !expr_equal(language->kinds.items[earlier].set, sets[done]);
    if (is_new)
      closed_calls(language, definition, sets, done + 1, calls);
  }
}

// A call on arguments of the wrong kinds is unsupported, or ignores the state or an argument.
static bool suits(Language *language, const Expr *closed, Phrase *call) {
  Miner miner = {.language = language};
  for (; closed->kind == EXPR_FORALL; closed = closed->args[1]) {
    const Type *type = logic_bound_type(language->logic, closed, &miner.names);
    if (!type)
      return false;
    vec_push(language->arena, &miner.names, (OpenName){closed->binder, type, NO_TERM});
  }
  return to_phrase(&miner, closed, call) && phrase_uses_its_slots(language, call);
}

static void mine_calls(Language *language, const Definition *definition, size_t level,
                       bool is_hint) {
  const Expr *sets[OPERATOR_ARITY_LIMIT];
  ExprList calls = {0};
  if (definition->params.count <= OPERATOR_ARITY_LIMIT)
    closed_calls(language, definition, sets, 0, &calls);
  for (size_t i = 0; i < calls.count && !budget_spent(language->work->budget); i++) {
    Phrase call;
    if (!suits(language, calls.items[i], &call))
      continue;
    if (is_hint)
      store_phrase(language, call);
    const Expr *closed = calls.items[i];
    Miner miner = {language, .level = level};
    for (; closed->kind == EXPR_FORALL; closed = closed->args[1])
      bind(&miner, closed->binder, logic_bound_type(language->logic, closed, &miner.names));
    mine(&miner, closed);
  }
}

void mine_operator(Language *language, const Definition *definition, size_t level) {
  if (expr_level(definition->body) == LEVEL_STATE)
    mine_calls(language, definition, level, false);
}

void mine_hint(Language *language, const Expr *hint) {
  if (hint->kind == EXPR_LAMBDA) {
    mine_calls(language, hint->definition, 0, true);
    return;
  }
  if (expr_level(hint) > LEVEL_STATE)
    return;
  store_phrase(language, (Phrase){.expr = hint, .reads_state = true, .may_be_undefined = true});
  mine_formula(language, hint, 0);
}
