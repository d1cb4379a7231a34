// A small proof search: from the conjuncts of the written action, find a value for each further
// parameter under which the lifted action's conjuncts are among them.
#include "kernel/compose/lift_check.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_CASES = 2000
};

typedef struct {
  Arena *arena;
  const Action *lifted;
  size_t cases;
} Search;

// What is known, and what must follow from it. A case owns its lists.
typedef struct {
  ExprList facts, goals;
  BinderList valued; // the parameters so far that have one value
  ExprList values;
} Case;

static bool holds_from(Search *search, const Case *known, size_t position);

static Case copy_of(Arena *arena, const Case *known) {
  Case copy = {0};
  vec_append(arena, &copy.facts, &known->facts);
  vec_append(arena, &copy.goals, &known->goals);
  vec_append(arena, &copy.valued, &known->valued);
  vec_append(arena, &copy.values, &known->values);
  return copy;
}

static bool compares_literals(const Expr *test) {
  return test->kind == EXPR_EQ && test->args[0]->kind == EXPR_DATUM &&
         test->args[1]->kind == EXPR_DATUM &&
         test->args[0]->datum->kind == test->args[1]->datum->kind;
}

static bool follows(const ExprList *facts, const Expr *goal) {
  for (size_t i = 0; i < facts->count; i++)
    if (expr_equal(facts->items[i], goal))
      return true;
  if (goal->kind == EXPR_IF && compares_literals(goal->args[0])) {
    const Expr *const *sides = goal->args[0]->args;
    return follows(facts, goal->args[expr_equal(sides[0], sides[1]) ? 1 : 2]);
  }
  bool all_follow = goal->kind == EXPR_AND;
  for (size_t i = 0; all_follow && i < goal->count; i++)
    all_follow = follows(facts, goal->args[i]);
  return all_follow || expr_is_boolean(goal, true);
}

// The parameter is a witness of `\E x \in set : body`.
static bool holds_with_witness(Search *search, const Case *known, size_t position,
                               const Expr *exists) {
  Arena *arena = search->arena;
  const Expr *name = expr_bound(arena, search->lifted->params.items[position].binder);
  Case next = copy_of(arena, known);
  expr_conjuncts(arena, expr_substitute(arena, exists->args[1], &exists->binder, &name, 1),
                 &next.facts);
  return holds_from(search, &next, position + 1);
}

// Where a disjunct holds, the parameter is the member of `literals` that stands beside it.
static bool holds_by_cases(Search *search, const Case *known, size_t position,
                           const Expr *disjunction, const Expr *literals) {
  Arena *arena = search->arena;
  const Binder *binder = search->lifted->params.items[position].binder;
  for (size_t arm = 0; arm < disjunction->count; arm++) {
    if (literals->args[arm]->kind != EXPR_DATUM)
      return false;
    Case next = copy_of(arena, known);
    expr_conjuncts(arena, disjunction->args[arm], &next.facts);
    for (size_t i = 0; i < next.goals.count; i++)
      next.goals.items[i] =
          expr_substitute(arena, next.goals.items[i], &binder, &literals->args[arm], 1);
    vec_push(arena, &next.valued, binder);
    vec_push(arena, &next.values, literals->args[arm]);
    if (!holds_from(search, &next, position + 1))
      return false;
  }
  return true;
}

static bool holds_for_a_member(Search *search, const Case *known, size_t position,
                               const Expr *set) {
  for (size_t i = 0; i < known->facts.count; i++) {
    const Expr *fact = known->facts.items[i];
    if (fact->kind == EXPR_EXISTS && expr_equal(fact->args[0], set) &&
        holds_with_witness(search, known, position, fact))
      return true;
    if (fact->kind == EXPR_OR && set->kind == EXPR_SET && set->count == fact->count &&
        holds_by_cases(search, known, position, fact, set))
      return true;
  }
  if (set->kind != EXPR_SET || set->count != 1)
    return false;
  Case next = copy_of(search->arena, known);
  vec_push(search->arena, &next.valued, search->lifted->params.items[position].binder);
  vec_push(search->arena, &next.values, set->args[0]);
  return holds_from(search, &next, position + 1);
}

static bool holds_from(Search *search, const Case *known, size_t position) {
  Arena *arena = search->arena;
  if (++search->cases > MOST_CASES)
    return false;
  if (position == search->lifted->params.count)
    return follows(&known->facts, expr_junction(arena, EXPR_AND, &known->goals));
  const Expr *domain = expr_inline(arena, search->lifted->params.items[position].domain);
  const Expr *set =
      expr_substitute(arena, domain, known->valued.items, known->values.items, known->valued.count);
  // Under ENABLED a name may be primed, and then its value cannot stand for it.
  if (expr_find_kind(domain, EXPR_ENABLED) && !expr_equal(set, domain))
    return false;
  if (set->kind == EXPR_IF) {
    Case guarded = copy_of(arena, known);
    vec_push(arena, &guarded.goals, set->args[0]);
    if (holds_for_a_member(search, &guarded, position, set->args[1]))
      return true;
  }
  return holds_for_a_member(search, known, position, set);
}

static bool extends_parameters(const Action *written, const Action *lifted) {
  for (size_t i = 0; i < written->params.count && i < lifted->params.count; i++)
    if (written->params.items[i].binder != lifted->params.items[i].binder ||
        written->params.items[i].domain != lifted->params.items[i].domain)
      return false;
  return written->params.count <= lifted->params.count;
}

bool lift_check_keeps_steps(const Action *written, const Action *lifted) {
  Arena *arena = arena_new();
  Case start = {0};
  expr_conjuncts(arena, expr_inline(arena, written->body), &start.facts);
  vec_push(arena, &start.goals, expr_inline(arena, lifted->body));
  bool keeps = extends_parameters(written, lifted) &&
               holds_from(&(Search){arena, lifted, 0}, &start, written->params.count);
  arena_free(arena);
  return keeps;
}
