// A set or bag of messages, said again with one stand-in for each owner's tags.
#include "kernel/compose/message_tags.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  PartingPass *pass;
  Arena *arena;
  ExprList undecided; // messages whose portion would have helped
} Tagger;

static const Expr *value(Tagger *tagger, const Guard *guards, const Expr *expr);
static const Expr *formula(Tagger *tagger, const Guard *guards, const Expr *expr);
static const Expr *project_set(Tagger *tagger, const Guard *guards, const Expr *set,
                               size_t portion);
static const Expr *project_bag(Tagger *tagger, const Guard *guards, const Expr *bag,
                               size_t portion);

static size_t portion_count(const Tagger *tagger) {
  return tagger->pass->parting->portions.count;
}

static const Expr *tag_test(const Tagger *tagger, size_t portion, const Expr *message) {
  return parting_tag_test(tagger->arena, tagger->pass->parting, portion, message);
}

static const Guard *given_tag(const Tagger *tagger, const Guard *guards, size_t portion,
                              const Expr *message) {
  return guard_push(tagger->arena, guards, tag_test(tagger, portion, message), true);
}

static size_t decide(Tagger *tagger, const Guard *guards, const Expr *message) {
  size_t portion = portion_of_message(tagger->pass, guards, message);
  if (portion == NO_PORTION)
    vec_push(tagger->arena, &tagger->undecided, message);
  return portion;
}

// Whether it is the variable, or the variable with some messages put in or taken out.
static bool is_traffic(const Tagger *tagger, const Expr *expr, bool is_bag) {
  if (!expr || !parting_is_read(tagger->pass->parting, expr))
    return false;
  expr = expr_expose(tagger->arena, expr);
  switch (expr->kind) {
  case EXPR_VARIABLE: return is_bag == tagger->pass->parting->is_bag;
  case EXPR_PRIME: return is_traffic(tagger, expr->args[0], is_bag);
  case EXPR_DOMAIN: return !is_bag && is_traffic(tagger, expr->args[0], true);
  case EXPR_FUNCTION: return is_bag && is_traffic(tagger, expr->args[0], false);
  case EXPR_EXCEPT: return is_bag && is_traffic(tagger, expr->args[0], true);
  case EXPR_FILTER:
  case EXPR_SET_MINUS: return !is_bag && is_traffic(tagger, expr->args[0], false);
  case EXPR_CUP:
  case EXPR_CAP:
  case EXPR_MERGE:
  case EXPR_IF:
    return is_traffic(tagger, expr->args[expr->count - 2], is_bag) ||
           is_traffic(tagger, expr->args[expr->count - 1], is_bag);
  default: return false;
  }
}

// Projection: the messages of one portion among a set or a bag

static bool is_empty(const Expr *expr) {
  return (expr->kind == EXPR_SET || expr->kind == EXPR_TUPLE) && !expr->count;
}

static const Expr *combine(Arena *arena, ExprKind kind, const Expr *left, const Expr *right) {
  if (is_empty(left) || is_empty(right))
    return is_empty(left) ? right : left;
  return expr_binary(arena, kind, left, right);
}

static const Expr *with_tags(const Tagger *tagger, const Expr *set, size_t portion) {
  const Expr *message = expr_bound(tagger->arena, binder_new(tagger->arena, "m"));
  return is_empty(set) ? set
                       : expr_binding(tagger->arena, EXPR_FILTER, message->binder, set,
                                      tag_test(tagger, portion, message));
}

typedef const Expr *Projection(Tagger *tagger, const Guard *guards, const Expr *expr,
                               size_t portion);

static const Expr *project_if(Tagger *tagger, const Guard *guards, const Expr *expr, size_t portion,
                              Projection *project) {
  Arena *arena = tagger->arena;
  const Expr *then = project(tagger, guard_at(arena, guards, expr, 1), expr->args[1], portion);
  const Expr *otherwise = project(tagger, guard_at(arena, guards, expr, 2), expr->args[2], portion);
  if (expr_equal(then, otherwise))
    return then;
  return expr_if(arena, value(tagger, guards, expr->args[0]), then, otherwise);
}

static const Expr *project_listed(Tagger *tagger, const Guard *guards, const Expr *set,
                                  size_t portion) {
  ExprList kept = {0};
  bool is_decided = true;
  for (size_t i = 0; i < set->count; i++) {
    size_t own = decide(tagger, guards, set->args[i]);
    is_decided &= own != NO_PORTION;
    if (own != portion && own != NO_PORTION)
      continue;
    const Expr *message = value(tagger, guards, set->args[i]);
    vec_push(tagger->arena, &kept, message);
  }
  const Expr *listed = expr_new(tagger->arena, EXPR_SET, kept.items, kept.count);
  return is_decided ? listed : with_tags(tagger, listed, portion);
}

// To take out a message of another portion does no harm, so its tag need not be known.
static const Expr *project_difference(Tagger *tagger, const Guard *guards, const Expr *expr,
                                      size_t portion) {
  const Expr *kept = project_set(tagger, guards, expr->args[0], portion);
  const Expr *right = expr->args[1];
  bool is_known = is_traffic(tagger, right, false) ||
                  portion_of_members(tagger->pass, guards, right) != NO_PORTION;
  right = is_known ? project_set(tagger, guards, right, portion) : value(tagger, guards, right);
  return is_empty(kept) ? kept : combine(tagger->arena, EXPR_SET_MINUS, kept, right);
}

// Whether the count that a function over `keys` gives `key` is just that of the bag with those
// keys.
static bool copies_count(Arena *arena, const Expr *count, const Expr *key, const Expr *keys) {
  if (keys->kind != EXPR_DOMAIN)
    return false;
  if (count->kind == EXPR_ADD && expr_equal(count->args[1], expr_integer(arena, 0)))
    return copies_count(arena, count->args[0], key, keys);
  if (count->kind == EXPR_IF && expr_equal(count->args[0], expr_binary(arena, EXPR_IN, key, keys)))
    return copies_count(arena, count->args[1], key, keys);
  return expr_equal(count, expr_binary(arena, EXPR_APPLY, keys->args[0], key));
}

// A filter or a function over the projection of its set.
static const Expr *project_binding(Tagger *tagger, const Guard *guards, const Expr *expr,
                                   size_t portion) {
  const Expr *set = project_set(tagger, guards, expr->args[0], portion);
  if (is_empty(set))
    return expr->kind == EXPR_FILTER ? set : expr_nullary(tagger->arena, EXPR_TUPLE);
  const Expr *key = expr_bound(tagger->arena, expr->binder);
  const Expr *body = value(tagger, given_tag(tagger, guards, portion, key), expr->args[1]);
  if (expr->kind == EXPR_FUNCTION && copies_count(tagger->arena, body, key, set))
    return set->args[0];
  return expr_binding(tagger->arena, expr->kind, expr->binder, set, body);
}

static const Expr *project_set(Tagger *tagger, const Guard *guards, const Expr *set,
                               size_t portion) {
  Arena *arena = tagger->arena;
  size_t only = portion_of_members(tagger->pass, guards, set);
  if (only != NO_PORTION && only != portion)
    return expr_nullary(arena, EXPR_SET);
  bool holds_traffic = is_traffic(tagger, set, false);
  if (only == portion && !holds_traffic)
    return value(tagger, guards, set);
  const Expr *expr = expr_expose(arena, set);
  if (expr->kind == EXPR_VARIABLE && holds_traffic)
    return parting_stand_in(tagger->pass, portion);
  if (expr->kind == EXPR_PRIME && holds_traffic)
    return expr_unary(arena, EXPR_PRIME, project_set(tagger, NULL, expr->args[0], portion));
  switch (expr->kind) {
  case EXPR_SET: return project_listed(tagger, guards, expr, portion);
  case EXPR_IF: return project_if(tagger, guards, expr, portion, project_set);
  case EXPR_SET_MINUS: return project_difference(tagger, guards, expr, portion);
  case EXPR_FILTER: return project_binding(tagger, guards, expr, portion);
  case EXPR_DOMAIN: {
    const Expr *bag = project_bag(tagger, guards, expr->args[0], portion);
    return is_empty(bag) ? expr_nullary(arena, EXPR_SET) : expr_unary(arena, EXPR_DOMAIN, bag);
  }
  case EXPR_CUP:
    return combine(arena, EXPR_CUP, project_set(tagger, guards, expr->args[0], portion),
                   project_set(tagger, guards, expr->args[1], portion));
  case EXPR_CAP:
    return expr_binary(arena, EXPR_CAP, project_set(tagger, guards, expr->args[0], portion),
                       project_set(tagger, guards, expr->args[1], portion));
  default: return with_tags(tagger, value(tagger, guards, set), portion);
  }
}

// EXCEPT at a key of another portion changes nothing.
static const Expr *project_except(Tagger *tagger, const Guard *guards, const Expr *expr,
                                  size_t portion) {
  const Expr *base = project_bag(tagger, guards, expr->args[0], portion);
  size_t own = decide(tagger, guards, expr->args[1]);
  if (own != portion && own != NO_PORTION)
    return base;
  Expr *except = parting_copy_node(tagger->arena, expr);
  except->args[0] = base;
  except->args[1] = value(tagger, guards, expr->args[1]);
  except->args[2] = value(tagger, given_tag(tagger, guards, portion, expr->args[1]), expr->args[2]);
  return except;
}

static const Expr *keys_with_tags(Tagger *tagger, const Expr *bag, size_t portion) {
  Arena *arena = tagger->arena;
  const Expr *message = expr_bound(arena, binder_new(arena, "m"));
  return expr_binding(arena, EXPR_FUNCTION, message->binder,
                      with_tags(tagger, expr_unary(arena, EXPR_DOMAIN, bag), portion),
                      expr_binary(arena, EXPR_APPLY, bag, message));
}

static const Expr *project_bag(Tagger *tagger, const Guard *guards, const Expr *bag,
                               size_t portion) {
  Arena *arena = tagger->arena;
  const Expr *expr = expr_expose(arena, bag);
  bool holds_traffic = is_traffic(tagger, expr, true);
  if (is_empty(expr) || (expr->kind == EXPR_FUNCTION && is_empty(expr->args[0])))
    return bag;
  size_t only = expr->kind == EXPR_MAPS_TO ? decide(tagger, guards, expr->args[0])
                                           : portion_of_keys(tagger->pass, guards, expr);
  if (only != NO_PORTION && !holds_traffic)
    return only == portion ? value(tagger, guards, bag) : expr_nullary(arena, EXPR_TUPLE);
  if (expr->kind == EXPR_VARIABLE && holds_traffic)
    return parting_stand_in(tagger->pass, portion);
  if (expr->kind == EXPR_PRIME && holds_traffic)
    return expr_unary(arena, EXPR_PRIME, project_bag(tagger, NULL, expr->args[0], portion));
  switch (expr->kind) {
  case EXPR_IF: return project_if(tagger, guards, expr, portion, project_bag);
  case EXPR_EXCEPT: return project_except(tagger, guards, expr, portion);
  case EXPR_FUNCTION: return project_binding(tagger, guards, expr, portion);
  case EXPR_MERGE:
    return combine(arena, EXPR_MERGE, project_bag(tagger, guards, expr->args[0], portion),
                   project_bag(tagger, guards, expr->args[1], portion));
  default: return keys_with_tags(tagger, value(tagger, guards, bag), portion);
  }
}

// Reads. Each tests the tag unless the spec does, so that in a component, where a stand-in bears
// the variable's name, a message of another portion makes no difference.

static const Expr *reassemble(Tagger *tagger, const Guard *guards, const Expr *expr, bool is_bag) {
  size_t only = is_bag ? NO_PORTION : portion_of_members(tagger->pass, guards, expr);
  if (only != NO_PORTION)
    return project_set(tagger, guards, expr, only);
  const Expr *whole = expr_nullary(tagger->arena, is_bag ? EXPR_TUPLE : EXPR_SET);
  for (size_t i = 0; i < portion_count(tagger); i++)
    whole = is_bag ? combine(tagger->arena, EXPR_MERGE, whole, project_bag(tagger, guards, expr, i))
                   : combine(tagger->arena, EXPR_CUP, whole,
                             with_tags(tagger, project_set(tagger, guards, expr, i), i));
  return whole;
}

typedef const Expr *Rewriting(Tagger *tagger, const Guard *guards, const Expr *expr);

static const Expr *bind_portion(Tagger *tagger, const Guard *guards, const Expr *expr,
                                size_t portion, Rewriting *rewrite) {
  Expr *bound = parting_copy_node(tagger->arena, expr);
  bound->args[0] = project_set(tagger, guards, expr->args[0], portion);
  guards = given_tag(tagger, guards, portion, expr_bound(tagger->arena, expr->binder));
  bound->args[1] = rewrite(tagger, guards, expr->args[1]);
  return bound;
}

static const Expr *quantify(Tagger *tagger, const Guard *guards, const Expr *expr,
                            Rewriting *rewrite) {
  Arena *arena = tagger->arena;
  size_t only = portion_of_bound(tagger->pass, guards, expr);
  if (only != NO_PORTION)
    return bind_portion(tagger, guards, expr, only, rewrite);
  bool is_universal = expr->kind == EXPR_FORALL;
  ExprList cases = {0};
  for (size_t i = 0; i < portion_count(tagger); i++) {
    const Expr *body =
        expr_binary(arena, is_universal ? EXPR_IMPLIES : EXPR_AND,
                    tag_test(tagger, i, expr_bound(arena, expr->binder)), expr->args[1]);
    const Expr *tested = expr_binding(arena, expr->kind, expr->binder, expr->args[0], body);
    const Expr *own = bind_portion(tagger, guards, tested, i, rewrite);
    vec_push(arena, &cases, own);
  }
  return expr_junction(arena, is_universal ? EXPR_AND : EXPR_OR, &cases);
}

// Two sets or bags are equal, or one set lies in the other, if that is so in each portion.
static const Expr *compare_portions(Tagger *tagger, const Guard *guards, const Expr *expr,
                                    bool is_bag) {
  Arena *arena = tagger->arena;
  Projection *project = is_bag ? project_bag : project_set;
  bool assigns =
      expr->kind == EXPR_EQ && (tagger->pass->is_init || expr->args[0]->kind == EXPR_PRIME);
  ExprList portions = {0};
  for (size_t i = 0; i < portion_count(tagger); i++) {
    const Expr *left = project(tagger, guards, expr->args[0], i);
    if (is_empty(left) && expr->kind == EXPR_SUBSETEQ)
      continue;
    const Expr *right = project(tagger, guards, expr->args[1], i);
    if (!assigns && !is_bag) {
      left = with_tags(tagger, left, i);
      right = expr->kind == EXPR_EQ ? with_tags(tagger, right, i) : right;
    }
    vec_push(arena, &portions, expr_binary(arena, expr->kind, left, right));
  }
  return expr_junction(arena, EXPR_AND, &portions);
}

// Membership, or the count of a message in a bag. NULL if the message's portion is not known.
static const Expr *look_up(Tagger *tagger, const Guard *guards, const Expr *expr) {
  bool is_count = expr->kind == EXPR_APPLY;
  const Expr *message = expr->args[is_count];
  size_t portion = decide(tagger, guards, message);
  if (portion == NO_PORTION)
    return NULL;
  Expr *read = parting_copy_node(tagger->arena, expr);
  read->args[is_count] = value(tagger, guards, message);
  read->args[!is_count] =
      (is_count ? project_bag : project_set)(tagger, guards, expr->args[!is_count], portion);
  return read;
}

// NULL if it is no read that can be placed.
static const Expr *place_read(Tagger *tagger, const Guard *guards, const Expr *expr,
                              Rewriting *rewrite) {
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS:
    return is_traffic(tagger, expr->args[0], false) ? quantify(tagger, guards, expr, rewrite)
                                                    : NULL;
  case EXPR_CHOOSE: {
    size_t only = portion_of_bound(tagger->pass, guards, expr);
    bool is_placed = only != NO_PORTION && is_traffic(tagger, expr->args[0], false);
    return is_placed ? bind_portion(tagger, guards, expr, only, value) : NULL;
  }
  case EXPR_IN:
  case EXPR_NOT_IN:
    return is_traffic(tagger, expr->args[1], false) ? look_up(tagger, guards, expr) : NULL;
  case EXPR_APPLY:
    return is_traffic(tagger, expr->args[0], true) ? look_up(tagger, guards, expr) : NULL;
  case EXPR_EQ:
  case EXPR_SUBSETEQ:
    for (int is_bag = 0; is_bag <= (expr->kind == EXPR_EQ); is_bag++)
      if (is_traffic(tagger, expr->args[0], is_bag) || is_traffic(tagger, expr->args[1], is_bag))
        return compare_portions(tagger, guards, expr, is_bag);
    return NULL;
  default: return NULL;
  }
}

// Whether it asks if a message of one portion is, or is among, messages of another.
static bool is_impossible(const Tagger *tagger, const Guard *guards, const Expr *test) {
  test = expr_expose(tagger->arena, test);
  if (test->kind != EXPR_EQ && test->kind != EXPR_IN)
    return false;
  PartingPass aside = *tagger->pass;
  size_t left = portion_of_message(&aside, guards, test->args[0]);
  size_t right = test->kind == EXPR_EQ ? portion_of_message(&aside, guards, test->args[1])
                                       : portion_of_members(&aside, guards, test->args[1]);
  return left != NO_PORTION && right != NO_PORTION && left != right;
}

static bool holds_formulas(const Expr *expr, size_t position) {
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR: return true;
  case EXPR_CASE: return position % 2 || position + 1 == expr->count;
  case EXPR_IF:
  case EXPR_IMPLIES:
  case EXPR_FORALL:
  case EXPR_EXISTS: return position > 0;
  default: return false;
  }
}

static const Expr *rewrite_node(Tagger *tagger, const Guard *guards, const Expr *expr,
                                Rewriting *branches) {
  Arena *arena = tagger->arena;
  const Parting *parting = tagger->pass->parting;
  const Expr *exposed = expr ? expr_expose(arena, expr) : NULL;
  // A sum of bags asks whether the other bag has the message.
  if (expr && exposed->kind == EXPR_IF && is_impossible(tagger, guards, exposed->args[0]))
    return branches(tagger, guards, exposed->args[2]);
  if (!expr || !parting_is_read(parting, expr))
    return expr;
  expr = exposed;
  const Expr *placed = parting_frame(tagger->pass, expr);
  if (placed || (placed = place_read(tagger, guards, expr, branches)))
    return placed;
  for (int is_bag = 0; is_bag <= 1; is_bag++)
    if (is_traffic(tagger, expr, is_bag))
      return reassemble(tagger, guards, expr, is_bag);
  if (expr->kind == EXPR_CALL || expr->kind == EXPR_LET || expr->kind == EXPR_LAMBDA)
    return parting_opaque(
        tagger->pass, expr,
        reassemble(tagger, NULL, expr_variable(arena, parting->variable), parting->is_bag));
  Expr *copy = parting_copy_node(arena, expr);
  for (size_t i = 0; i < expr->count; i++) {
    const Guard *inner = expr->kind == EXPR_PRIME ? NULL : guard_at(arena, guards, expr, i);
    copy->args[i] = (holds_formulas(expr, i) ? branches : value)(tagger, inner, expr->args[i]);
  }
  return copy;
}

static const Expr *value(Tagger *tagger, const Guard *guards, const Expr *expr) {
  return rewrite_node(tagger, guards, expr, value);
}

static bool is_visible_in(Arena *arena, const Expr *message, const Expr *expr) {
  BinderList binders = {0};
  expr_free_binders(arena, message, &binders);
  for (size_t i = 0; i < binders.count; i++)
    if (!expr_mentions_binder(expr, binders.items[i]))
      return false;
  return expr_level(message) <= LEVEL_STATE;
}

static const Expr *by_cases(Tagger *tagger, const Guard *guards, const Expr *expr,
                            const Expr *message) {
  size_t last = portion_count(tagger) - 1;
  const Expr *cases = formula(tagger, given_tag(tagger, guards, last, message), expr);
  const Expr *tested = value(tagger, guards, message);
  for (size_t i = last; i-- > 0;)
    cases = expr_if(tagger->arena, tag_test(tagger, i, tested),
                    formula(tagger, given_tag(tagger, guards, i, message), expr), cases);
  return cases;
}

// Where a message's portion is not known, the formula is said once for each.
static const Expr *formula(Tagger *tagger, const Guard *guards, const Expr *expr) {
  size_t before = tagger->undecided.count;
  const Expr *plain = rewrite_node(tagger, guards, expr, formula);
  for (size_t i = before; i < tagger->undecided.count; i++) {
    const Expr *message = tagger->undecided.items[i];
    if (!is_visible_in(tagger->arena, message, expr) ||
        portion_of_message(tagger->pass, given_tag(tagger, guards, 0, message), message) != 0)
      continue;
    tagger->undecided.count = before;
    return by_cases(tagger, guards, expr, message);
  }
  return plain;
}

const Expr *tags_rewrite(PartingPass *pass, const Expr *known, const Expr *expr, bool is_formula) {
  Tagger tagger = {pass, .arena = pass->arena};
  return (is_formula ? formula : value)(&tagger, guard_push(pass->arena, NULL, known, true), expr);
}

const Expr *tags_rewrite_bound(PartingPass *pass, const Expr *known, const ActionParam *param,
                               ExprList *conjuncts) {
  Arena *arena = pass->arena;
  Tagger tagger = {pass, .arena = arena};
  const Guard *guards = guard_push(arena, NULL, known, true);
  if (!is_traffic(&tagger, param->domain, false))
    return value(&tagger, guards, param->domain);
  const Expr *message = expr_bound(arena, param->binder);
  size_t only = portion_of_message(pass, guards, message);
  only = only == NO_PORTION ? portion_of_members(pass, guards, param->domain) : only;
  if (only != NO_PORTION)
    return project_set(&tagger, guards, param->domain, only);
  const Expr *member =
      formula(&tagger, guards, expr_binary(arena, EXPR_IN, message, param->domain));
  vec_push(arena, conjuncts, member);
  return NULL;
}
