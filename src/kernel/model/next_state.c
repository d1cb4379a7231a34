// Solves an action for its next state, symbolically.
#include "kernel/model/next_state.h"

#include <assert.h>

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MAX_SOLVED_NODES = 400000,
  MAX_SOLVING_DEPTH = 4000
};

// The values of the variables that have one so far; the latest comes first.
typedef struct Known {
  const struct Known *earlier;
  const void *variable;
  const Expr *value;
} Known;

// How to read the variables of one state.
typedef struct {
  bool is_solved; // else they stay as they are
  const Known *known;
} Reading;

typedef struct {
  size_t nodes, depth;
  bool has_failed;
} Progress;

typedef struct {
  Arena *arena;
  Progress *progress;           // shared with the eliminations inside this one
  const DefinitionList *mapped; // the calls that count as variables, or NULL
  bool is_initial;              // it solves for x, not for x'
  const Expr *second;           // of \cdot, or NULL
} Solver;

// The conjuncts that are still to be solved.
typedef struct Rest {
  const struct Rest *then;
  const Expr *conjunction;
  size_t index;
} Rest;

static const Expr *eliminate(const Solver *outer, const Expr *expr);

static const Expr *give_up(const Solver *solver) {
  solver->progress->has_failed = true;
  return expr_boolean(solver->arena, false);
}

static bool spend(const Solver *solver, size_t nodes) {
  Progress *progress = solver->progress;
  progress->nodes += nodes;
  progress->has_failed |= progress->nodes > MAX_SOLVED_NODES || progress->depth > MAX_SOLVING_DEPTH;
  return !progress->has_failed;
}

static const void *as_variable(const Solver *solver, const Expr *expr) {
  if (expr->kind == EXPR_VARIABLE)
    return expr->variable;
  for (size_t i = 0; expr->kind == EXPR_CALL && solver->mapped && i < solver->mapped->count; i++)
    if (solver->mapped->items[i] == expr->definition)
      return expr->definition;
  return NULL;
}

static const Expr *value_of(const Known *known, const void *variable) {
  while (known && known->variable != variable)
    known = known->earlier;
  return known ? known->value : NULL;
}

static bool spot_state(void *context, const Expr *expr) {
  bool *reads_state = context;
  *reads_state |= expr_own_level(expr) > LEVEL_CONSTANT || expr_is_mapped_variable(expr);
  return !*reads_state;
}

static bool reads_state(const Expr *expr) {
  bool found = false;
  expr_visit(expr, spot_state, &found);
  return found;
}

static bool has_recursive_definition(const Expr *let) {
  for (size_t i = 0; i < let->definitions->count; i++)
    if (let->definitions->items[i]->is_recursive)
      return true;
  return false;
}

// Like expr_expose, but it stops at a variable, and at a set that the .cfg narrows.
static const Expr *expose(const Solver *solver, const Expr *expr) {
  while (spend(solver, 1) && !as_variable(solver, expr)) {
    if (expr->kind == EXPR_CALL && !expr->definition->is_recursive && !expr->definition->narrowed)
      expr = expr_unfold(solver->arena, expr);
    else if (expr->kind == EXPR_LET && !has_recursive_definition(expr) &&
             spend(solver, expr_size(expr)))
      expr = expr_substitute(solver->arena, expr->args[0], NULL, NULL, 0);
    else
      break;
  }
  return expr;
}

static const Expr *unchanged_as_equations(const Solver *solver, const Expr *kept) {
  Arena *arena = solver->arena;
  const Expr *exposed = expose(solver, kept);
  if (exposed->kind != EXPR_TUPLE || solver->progress->has_failed)
    return expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_PRIME, kept), kept);
  ExprList equations = {0};
  for (size_t i = 0; i < exposed->count; i++)
    vec_push(arena, &equations, unchanged_as_equations(solver, exposed->args[i]));
  return expr_junction(arena, EXPR_AND, &equations);
}

// An abbreviation of an action, written with primes alone; else NULL.
static const Expr *spelt_out(const Solver *solver, const Expr *expr) {
  Arena *arena = solver->arena;
  switch (expr->kind) {
  case EXPR_UNCHANGED: return unchanged_as_equations(solver, expr->args[0]);
  case EXPR_BOX_ACTION:
    return expr_binary(arena, EXPR_OR, expr->args[0],
                       unchanged_as_equations(solver, expr->args[1]));
  case EXPR_ANGLE_ACTION:
    return expr_binary(arena, EXPR_AND, expr->args[0],
                       expr_negation(arena, unchanged_as_equations(solver, expr->args[1])));
  case EXPR_COMPOSE: return eliminate(solver, expr);
  default: return NULL;
  }
}

typedef struct {
  const Solver *solver;
  Reading now, next;
  DefinitionList entered; // the local definitions whose bodies it rewrites too
} Substitution;

static const Expr *substitute(const Solver *solver, const Expr *expr, Reading now, Reading next);

static bool spot_primed_name(void *context, const Expr *expr) {
  bool *is_found = context;
  *is_found |= expr_own_level(expr) == LEVEL_ACTION && expr_find_kind(expr, EXPR_BOUND);
  return !*is_found;
}

// Then an argument may be read in the next state, and cannot be replaced where it stands.
static bool may_prime_argument(const Expr *call) {
  bool is_found = false;
  if (call->count)
    expr_visit(call->definition->body, spot_primed_name, &is_found);
  for (size_t i = 0; i < call->count; i++)
    if (call->args[i]->kind == EXPR_LAMBDA)
      expr_visit(call->args[i], spot_primed_name, &is_found);
  return is_found;
}

static const Expr *substitute_call(Substitution *in, const Expr *call) {
  const Definition *definition = call->definition;
  if (!in->now.is_solved && expr_level(call) <= LEVEL_STATE)
    return call;
  bool is_entered = false, is_closed = !definition->is_local || definition->is_recursive;
  for (size_t i = 0; definition->is_recursive && i < in->entered.count; i++)
    is_entered |= in->entered.items[i] == definition;
  if ((is_entered || (is_closed && !reads_state(definition->body))) && !may_prime_argument(call))
    return NULL;
  if (definition->is_recursive)
    return give_up(in->solver);
  return substitute(in->solver, expr_unfold(in->solver->arena, call), in->now, in->next);
}

static const Expr *substitute_node(void *context, const Expr *expr) {
  Substitution *in = context;
  const Solver *solver = in->solver;
  if (!spend(solver, 1))
    return give_up(solver);
  const void *variable = as_variable(solver, expr);
  if (variable && !in->now.is_solved)
    return expr;
  if (variable) {
    const Expr *value = value_of(in->now.known, variable);
    return value && spend(solver, expr_size(value)) ? value : give_up(solver);
  }
  const Expr *plain = spelt_out(solver, expr);
  if (expr->kind == EXPR_ENABLED && in->now.is_solved)
    plain = eliminate(solver, expr);
  else if (expr->kind == EXPR_LET && !has_recursive_definition(expr))
    plain = expr_substitute(solver->arena, expr->args[0], NULL, NULL, 0);
  if (plain)
    return substitute(solver, plain, in->now, in->next);
  switch (expr->kind) {
  case EXPR_ENABLED: return expr;
  case EXPR_PRIME:
    return in->next.is_solved ? substitute(solver, expr->args[0], in->next, (Reading){true, NULL})
                              : expr;
  case EXPR_TLC_GET: return in->now.is_solved && reads_state(expr) ? give_up(solver) : NULL;
  case EXPR_CALL: return substitute_call(in, expr);
  case EXPR_LET: vec_append(solver->arena, &in->entered, expr->definitions); return NULL;
  default: return NULL;
  }
}

static const Expr *substitute(const Solver *solver, const Expr *expr, Reading now, Reading next) {
  Substitution substitution = {.solver = solver, .now = now, .next = next};
  solver->progress->depth++;
  const Expr *result = expr_rewrite(solver->arena, expr, substitute_node, &substitution);
  solver->progress->depth--;
  return result;
}

static const Expr *with_known(const Solver *solver, const Expr *expr, const Known *known) {
  Reading solved = {true, known}, kept = {false, NULL};
  return substitute(solver, expr, solver->is_initial ? solved : kept, solved);
}

static const Expr *solve(const Solver *solver, const Expr *action, const Known *known,
                         const Rest *rest);

static const Expr *proceed(const Solver *solver, const Known *known, const Rest *rest) {
  while (rest && rest->index == rest->conjunction->count)
    rest = rest->then;
  if (rest)
    return solve(solver, rest->conjunction->args[rest->index], known,
                 &(Rest){rest->then, rest->conjunction, rest->index + 1});
  if (!solver->second)
    return expr_boolean(solver->arena, true);
  return substitute(solver, solver->second, (Reading){true, known}, (Reading){false, NULL});
}

static const Expr *guarded(Arena *arena, const Expr *guard, const Expr *rest) {
  if (expr_is_boolean(guard, true) || expr_is_boolean(rest, true))
    return expr_is_boolean(guard, true) ? rest : guard;
  ExprList conjuncts = {0};
  vec_push(arena, &conjuncts, guard);
  for (size_t i = 0; i < (rest->kind == EXPR_AND ? rest->count : 1); i++)
    vec_push(arena, &conjuncts, rest->kind == EXPR_AND ? rest->args[i] : rest);
  return expr_junction(arena, EXPR_AND, &conjuncts);
}

// The variable that `side` names in the state being solved for, if it has no value yet.
static const void *unknown_at(const Solver *solver, const Expr *side, const Known *known) {
  side = expose(solver, side);
  if (!solver->is_initial && side->kind != EXPR_PRIME)
    return NULL;
  const void *variable =
      as_variable(solver, solver->is_initial ? side : expose(solver, side->args[0]));
  return variable && !value_of(known, variable) ? variable : NULL;
}

// Nothing may read the value, yet an Assert in it must still be reached.
static const Expr *keeping_asserts(const Solver *solver, const Expr *value, const Expr *rest) {
  if ((!solver->second && !solver->mapped) || !expr_find_kind(value, EXPR_ASSERT))
    return rest;
  const Expr *set = expr_unary(solver->arena, EXPR_SET, value);
  return guarded(solver->arena, expr_binary(solver->arena, EXPR_EQ, set, set), rest);
}

// NULL unless the relation gives a variable its value.
static const Expr *solve_relation(const Solver *solver, const Expr *relation, const Known *known,
                                  const Rest *rest) {
  Arena *arena = solver->arena;
  size_t side = relation->kind == EXPR_EQ && !unknown_at(solver, relation->args[0], known);
  const void *variable = unknown_at(solver, relation->args[side], known);
  if (!variable)
    return NULL;
  const Expr *other = with_known(solver, relation->args[1 - side], known);
  if (relation->kind == EXPR_EQ)
    return keeping_asserts(solver, other, proceed(solver, &(Known){known, variable, other}, rest));
  const Binder *choice = binder_new(arena, "next");
  return expr_binding(arena, EXPR_EXISTS, choice,
                      relation->kind == EXPR_IN ? other : expr_unary(arena, EXPR_POWERSET, other),
                      proceed(solver, &(Known){known, variable, expr_bound(arena, choice)}, rest));
}

static const Expr *solve_branches(const Solver *solver, const Expr *choice, const Known *known,
                                  const Rest *rest) {
  Expr *solved = expr_new(solver->arena, choice->kind, choice->args, choice->count);
  solved->span = choice->span;
  for (size_t i = 0; i < choice->count; i++) {
    bool is_condition = choice->kind != EXPR_OR && i % 2 == 0 && i + 1 < choice->count;
    solved->args[i] = is_condition ? with_known(solver, choice->args[i], known)
                                   : solve(solver, choice->args[i], known, rest);
  }
  return solved;
}

// The bound name is renewed, since the rest comes into its scope.
static const Expr *solve_exists(const Solver *solver, const Expr *exists, const Known *known,
                                const Rest *rest) {
  if (!spend(solver, expr_size(exists)))
    return give_up(solver);
  const Expr *fresh = expr_substitute(solver->arena, exists, NULL, NULL, 0);
  const Expr *set = fresh->args[0] ? with_known(solver, fresh->args[0], known) : NULL;
  return expr_binding(solver->arena, EXPR_EXISTS, fresh->binder, set,
                      solve(solver, fresh->args[1], known, rest));
}

// NULL for a mere test.
static const Expr *solve_form(const Solver *solver, const Expr *action, const Known *known,
                              const Rest *rest) {
  Arena *arena = solver->arena;
  const Expr *plain = spelt_out(solver, action);
  if (plain)
    return solve(solver, plain, known, rest);
  switch (action->kind) {
  case EXPR_AND: return proceed(solver, known, &(Rest){rest, action, 0});
  case EXPR_OR:
  case EXPR_IF:
  case EXPR_CASE: return solve_branches(solver, action, known, rest);
  case EXPR_IMPLIES:
    return solve_branches(
        solver, expr_if(arena, action->args[0], action->args[1], expr_boolean(arena, true)), known,
        rest);
  case EXPR_EXISTS: return solve_exists(solver, action, known, rest);
  case EXPR_EQ:
  case EXPR_IN:
  case EXPR_SUBSETEQ: return solve_relation(solver, action, known, rest);
  default: return NULL;
  }
}

static const Expr *solve(const Solver *solver, const Expr *action, const Known *known,
                         const Rest *rest) {
  if (!spend(solver, 1))
    return give_up(solver);
  solver->progress->depth++;
  bool may_assign = solver->is_initial ? reads_state(action) : expr_level(action) >= LEVEL_ACTION;
  const Expr *solved = may_assign ? solve_form(solver, expose(solver, action), known, rest) : NULL;
  if (!solved) {
    const Expr *test = may_assign ? with_known(solver, action, known) : action;
    solved = guarded(solver->arena, test, proceed(solver, known, rest));
  }
  solver->progress->depth--;
  return solved;
}

static const Expr *eliminate(const Solver *outer, const Expr *expr) {
  assert(expr->kind == EXPR_ENABLED || expr->kind == EXPR_COMPOSE);
  Solver solver = {.arena = outer->arena,
                   .progress = outer->progress,
                   .mapped = expr->definitions,
                   .second = expr->kind == EXPR_COMPOSE ? expr->args[1] : NULL};
  return solve(&solver, expr->args[0], NULL, NULL);
}

// Branches share the conjuncts after them, so the copy gives each its own bound names.
static const Expr *finish(const Solver *solver, const Expr *solved) {
  return solver->progress->has_failed ? NULL
                                      : expr_substitute(solver->arena, solved, NULL, NULL, 0);
}

const Expr *expr_without_hidden_state(Arena *arena, const Expr *expr) {
  Solver solver = {.arena = arena, .progress = &(Progress){0}};
  return finish(&solver, eliminate(&solver, expr));
}

const Expr *expr_without_enabled(Arena *arena, const Expr *action) {
  return expr_without_hidden_state(arena, expr_unary(arena, EXPR_ENABLED, action));
}

const Expr *expr_without_state(Arena *arena, const Expr *predicate) {
  Solver solver = {.arena = arena, .progress = &(Progress){0}, .is_initial = true};
  return finish(&solver, solve(&solver, predicate, NULL, NULL));
}
