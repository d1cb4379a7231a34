#include "mutants/mutate.h"

#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

static const ExprKind SWAPS[][2] = {
    {EXPR_EQ, EXPR_NE},        {EXPR_NE, EXPR_EQ},         {EXPR_IN, EXPR_NOT_IN},
    {EXPR_NOT_IN, EXPR_IN},    {EXPR_LT, EXPR_LE},         {EXPR_LE, EXPR_LT},
    {EXPR_GT, EXPR_GE},        {EXPR_GE, EXPR_GT},         {EXPR_ADD, EXPR_SUBTRACT},
    {EXPR_SUBTRACT, EXPR_ADD}, {EXPR_CUP, EXPR_SET_MINUS}, {EXPR_SET_MINUS, EXPR_CUP},
    {EXPR_CAP, EXPR_CUP},      {EXPR_FORALL, EXPR_EXISTS}, {EXPR_EXISTS, EXPR_FORALL},
    {EXPR_AND, EXPR_OR},       {EXPR_OR, EXPR_AND},        {EXPR_MULTIPLY, EXPR_ADD},
};

typedef struct {
  Arena *arena;
  Random *random;
  ExprList strings;    // the literals of the whole system
  size_t seen, chosen; // among the nodes that admit a change
  const char *description;
} Mutator;

static bool is_unprimed(const Expr *expr) {
  return expr_level(expr) <= LEVEL_STATE;
}

static const Expr *other_literal(const Mutator *mutator, const Datum *datum) {
  if (datum->kind == DATUM_BOOLEAN)
    return expr_boolean(mutator->arena, !datum->number);
  if (datum->kind == DATUM_INTEGER)
    return expr_integer(mutator->arena,
                        datum->number + (random_below(mutator->random, 2) ? 1 : -1));
  return datum->kind == DATUM_STRING && mutator->strings.count
             ? mutator->strings.items[random_below(mutator->random, mutator->strings.count)]
             : NULL;
}

static const Expr *with_argument(Arena *arena, const Expr *expr, size_t at, const Expr *argument) {
  Expr *copy = arena_copy(arena, expr, sizeof *expr);
  copy->args = arena_copy(arena, expr->args, expr->count * sizeof *expr->args);
  copy->args[at] = argument;
  return copy;
}

static const Expr *without_a_guard(const Mutator *mutator, const Expr *conjunction) {
  size_t start = random_below(mutator->random, conjunction->count);
  for (size_t i = 0; i < conjunction->count; i++) {
    size_t at = (start + i) % conjunction->count;
    if (is_unprimed(conjunction->args[at]))
      return with_argument(mutator->arena, conjunction, at, expr_boolean(mutator->arena, true));
  }
  return NULL;
}

static const Expr *changed(const Mutator *mutator, const Expr *expr) {
  if (expr->kind == EXPR_DATUM)
    return other_literal(mutator, expr->datum);
  if (expr->kind == EXPR_EQ && expr->args[0]->kind == EXPR_PRIME)
    return with_argument(mutator->arena, expr, 1, expr->args[0]->args[0]);
  if (expr->kind == EXPR_NOT)
    return expr->args[0];
  if (expr->kind == EXPR_AND && (!is_unprimed(expr) || random_below(mutator->random, 2)))
    return without_a_guard(mutator, expr);
  for (size_t i = 0; i < COUNT_OF(SWAPS) && is_unprimed(expr); i++)
    if (SWAPS[i][0] == expr->kind) {
      Expr *copy = arena_copy(mutator->arena, expr, sizeof *expr);
      copy->kind = SWAPS[i][1];
      return copy;
    }
  return NULL;
}

static const Expr *change_chosen(void *context, const Expr *expr) {
  Mutator *mutator = context;
  const Expr *replacement = mutator->description ? NULL : changed(mutator, expr);
  if (!replacement || mutator->seen++ != mutator->chosen)
    return NULL;
  Arena *arena = mutator->arena;
  mutator->description =
      arena_printf(arena, "%.200s  becomes  %.200s", expr_text(arena, expr, NULL),
                   expr_text(arena, replacement, NULL));
  return replacement;
}

// Those that are compared or assigned, and so are no names of fields.
static bool gather_strings(void *context, const Expr *expr) {
  Mutator *mutator = context;
  for (size_t i = 0; expr->kind == EXPR_EQ && i < expr->count; i++)
    if (expr->args[i]->kind == EXPR_DATUM && expr->args[i]->datum->kind == DATUM_STRING)
      vec_push(mutator->arena, &mutator->strings, expr->args[i]);
  return true;
}

// The first pass only counts.
static const Expr *mutated(Mutator *mutator, const Expr *formula) {
  formula = expr_inline(mutator->arena, formula);
  mutator->chosen = SIZE_MAX;
  expr_rewrite(mutator->arena, formula, change_chosen, mutator);
  if (!mutator->seen)
    return formula;
  mutator->chosen = random_below(mutator->random, mutator->seen);
  mutator->seen = 0;
  return expr_rewrite(mutator->arena, formula, change_chosen, mutator);
}

Mutant mutate(Arena *arena, const System *system, Random *random) {
  Mutator mutator = {.arena = arena, .random = random};
  System *mutant = NEW(arena, System);
  *mutant = (System){system->name, system->variables, .init = system->init};
  vec_append(arena, &mutant->actions, &system->actions);
  for (size_t i = 0; i < system->actions.count; i++)
    expr_visit(system->actions.items[i].body, gather_strings, &mutator);
  size_t at = random_below(random, 4 * system->actions.count + 1) / 4;
  bool is_init = at == system->actions.count;
  const Expr **part = is_init ? &mutant->init : &mutant->actions.items[at].body;
  *part = mutated(&mutator, *part);
  if (!mutator.description)
    return (Mutant){0};
  return (Mutant){mutant, arena_printf(arena, "in %s, %s",
                                       is_init ? "Init" : system->actions.items[at].name,
                                       mutator.description)};
}
