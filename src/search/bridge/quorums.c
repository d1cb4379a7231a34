#include "search/bridge/quorums.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Arena *arena;
  const Expr *set; // stands for the set under test
  ExprList tests;
} TestSearch;

static void add_family(TestSearch *search, const Expr *family) {
  Arena *arena = search->arena;
  bool is_named =
      family && (family->kind == EXPR_CONSTANT ||
                 (family->kind == EXPR_CALL && !family->count && !family->definition->is_local));
  if (!is_named || expr_level(family) != LEVEL_CONSTANT)
    return;
  const Expr *quorum = expr_bound(arena, binder_new(arena, "Q"));
  vec_push(arena, &search->tests,
           expr_binding(arena, EXPR_EXISTS, quorum->binder, family,
                        expr_binary(arena, EXPR_SUBSETEQ, quorum, search->set)));
}

static bool note_test(void *context, const Expr *expr) {
  TestSearch *search = context;
  if (expr->kind == EXPR_EXISTS || expr->kind == EXPR_IN)
    add_family(search, expr->args[expr->kind == EXPR_IN]);
  if (expr->kind == EXPR_CALL && expr->count == 1 && !expr->definition->is_local &&
      expr->args[0]->kind != EXPR_LAMBDA && expr_level(expr->definition->body) == LEVEL_CONSTANT &&
      expr_find_kind(expr->definition->body, EXPR_CARDINALITY))
    vec_push(search->arena, &search->tests,
             expr_call(search->arena, expr->definition, &search->set));
  return true;
}

const Expr *quorums_test(Arena *arena, const ArgumentKind *kind, const Expr *set) {
  return expr_substitute(arena, kind->quorum_test, &kind->quorum_set, &set, 1);
}

size_t quorums_size(const Work *work, const Alphabet *alphabet, size_t kind,
                    const Instance *instance) {
  const ArgumentKind *known = &alphabet->kinds.items[kind];
  const Datum *all =
      known->quorum_test ? alphabet_evaluate(work, alphabet, instance, known->set) : NULL;
  if (!all || all->count > MOST_QUORUM_MEMBERS)
    return 0;
  const Datum *family = alphabet_evaluate(
      work, alphabet, instance,
      expr_binding(work->arena, EXPR_FILTER, known->quorum_set,
                   expr_unary(work->arena, EXPR_POWERSET, known->set), known->quorum_test));
  size_t size = all->count;
  for (size_t i = 0; family && i < family->count; i++)
    size = family->items[i]->count < size ? family->items[i]->count : size;
  size_t large_sets = 0;
  for (unsigned members = 0; members < 1U << all->count; members++)
    large_sets += (size_t)__builtin_popcount(members) >= size;
  return family && family->count == large_sets ? size : 0;
}

// "All of them" is what clauses can say by themselves.
static bool is_majority(const Work *work, const Alphabet *alphabet, size_t kind,
                        const Instance *instance) {
  size_t size = quorums_size(work, alphabet, kind, instance);
  const Datum *all = alphabet_evaluate(work, alphabet, instance, alphabet->kinds.items[kind].set);
  return all && 2 * size > all->count && size < all->count;
}

static bool counts_another_set(Arena *arena, const Expr *test, const Expr *set) {
  ConstantList constants = {0};
  expr_constants(arena, test, &constants);
  size_t count = constants.count;
  expr_constants(arena, set, &constants);
  return test->kind == EXPR_CALL && constants.count > count;
}

void quorums_find(const Work *work, Alphabet *alphabet, const Instance *instance) {
  TestSearch search = {work->arena, .set = expr_bound(work->arena, binder_new(work->arena, "S"))};
  for (size_t a = 0; a < alphabet->actions.count; a++) {
    const Action *action = alphabet->actions.items[a].action;
    expr_visit(action->body, note_test, &search);
    for (size_t i = 0; i < action->params.count; i++)
      add_family(&search, action->params.items[i].domain);
  }
  Table tried = {.arena = work->arena};
  for (size_t i = 0; i < search.tests.count; i++) {
    const Expr *test = search.tests.items[i];
    const Expr *named = test->kind == EXPR_CALL ? test : test->args[0];
    const void *name = named->kind == EXPR_CALL ? (const void *)named->definition : named->constant;
    if (table_get_pointer(&tried, name))
      continue;
    table_set_pointer(&tried, name, name);
    for (size_t kind = 0; kind < alphabet->kinds.count; kind++) {
      ArgumentKind *known = &alphabet->kinds.items[kind];
      if (known->quorum_test || argument_kind_type(alphabet, kind) != TYPE_CARRIER ||
          counts_another_set(work->arena, test, known->set))
        continue;
      known->quorum_set = search.set->binder;
      known->quorum_test = test;
      known->quorum_test = is_majority(work, alphabet, kind, instance) ? test : NULL;
    }
  }
}
