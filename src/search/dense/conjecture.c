// The list of conjectures, and which of them the goals need.
#include "search/dense/conjecture.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/dense/search.h"

static size_t add(DenseSearch *search, Conjecture conjecture) {
  conjecture.steps = NEW_ARRAY(search->arena, Preservation, search->step_count);
  conjecture.is_needed = conjecture_is_goal(&conjecture);
  vec_push(search->arena, &search->conjectures, conjecture);
  return search->conjectures.count - 1;
}

size_t conjecture_add_clause(DenseSearch *search, const Clause *clause) {
  bool is_provisional = false;
  for (size_t i = 0; i < search->worlds.count; i++)
    is_provisional |= search->worlds.items[i]->admitted.all != NULL;
  return add(search,
             (Conjecture){ORIGIN_FOUND, .is_provisional = is_provisional, .clause = *clause});
}

static bool is_known(const DenseSearch *search, const Expr *formula) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (expr_equal(conjecture_at(search, i)->expr, formula))
      return true;
  return false;
}

static bool is_local(const DenseSearch *search, const Expr *formula) {
  VariableList read = {0};
  expr_variables(search->arena, formula, &read);
  for (size_t i = 0; i < read.count; i++)
    if (!variable_list_has(&search->logic->system->variables, read.items[i]))
      return false;
  return expr_level(formula) <= LEVEL_STATE;
}

// A goal that is not supported is an error; anything else is just left out.
static bool add_formula(DenseSearch *search, Origin origin, const Expr *formula) {
  Diagnostics ignored = {.arena = search->arena};
  Conjecture conjecture = {origin, .expr = formula};
  if (is_known(search, formula) || (origin != ORIGIN_GOAL && !is_local(search, formula)))
    return true;
  if (!lower_formula(search->logic, formula,
                     origin == ORIGIN_GOAL ? search->work->diagnostics : &ignored,
                     &conjecture.truth))
    return origin != ORIGIN_GOAL;
  add(search, conjecture);
  return true;
}

bool conjectures_begin(DenseSearch *search) {
  const InferRequest *request = search->request;
  Arena *results = search->work->arena;
  Truth trivial = {TERM_TRUE, TERM_TRUE};
  add(search, (Conjecture){ORIGIN_SHAPE, .truth = trivial});
  add(search, (Conjecture){ORIGIN_DEFINED, .truth = trivial});
  ExprList goals = {0};
  for (size_t i = 0; i < request->problem->guarantees.count; i++)
    expr_conjuncts(results, request->problem->guarantees.items[i].expr, &goals);
  for (size_t i = 0; i < goals.count; i++)
    if (!add_formula(search, ORIGIN_GOAL, goals.items[i]))
      return false;
  const VariableList *variables = &search->logic->system->variables;
  for (size_t i = 0; i < variables->count; i++) {
    const Expr *guess = typing_range_guess(results, request->typing, variables->items[i]);
    if (guess)
      add_formula(search, ORIGIN_RANGE, guess);
  }
  for (size_t i = 0; i < request->given.count; i++)
    add_formula(search, ORIGIN_GIVEN, request->given.items[i]);
  return true;
}

const Expr *conjecture_formula(const DenseSearch *search, size_t index) {
  Conjecture *conjecture = conjecture_at(search, index);
  if (!conjecture->expr && conjecture->origin == ORIGIN_FOUND)
    conjecture->expr = language_formula(search->language, &conjecture->clause);
  return conjecture->expr;
}

void conjecture_withdraw(DenseSearch *search, size_t index, Standing standing) {
  conjecture_at(search, index)->standing = standing;
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++) {
      Preservation *preservation = &conjecture_at(search, i)->steps[step];
      if (index_list_has(&preservation->supports, index))
        *preservation = (Preservation){0};
    }
  conjectures_mark_needed(search);
}

static void mark(DenseSearch *search, size_t index) {
  Conjecture *conjecture = conjecture_at(search, index);
  if (conjecture->is_needed)
    return;
  conjecture->is_needed = true;
  for (size_t step = 0; step < search->step_count; step++)
    for (size_t i = 0; i < conjecture->steps[step].supports.count; i++)
      mark(search, conjecture->steps[step].supports.items[i]);
}

void conjectures_mark_needed(DenseSearch *search) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    conjecture_at(search, i)->is_needed = false;
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_is_goal(conjecture_at(search, i)))
      mark(search, i);
}

size_t conjectures_needed(const DenseSearch *search) {
  size_t count = 0;
  for (size_t i = 0; i < search->conjectures.count; i++)
    count += conjecture_at(search, i)->is_needed && conjecture_is_formula(conjecture_at(search, i));
  return count;
}
