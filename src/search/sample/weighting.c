#include "search/sample/weighting.h"

#include "base/table.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/sample/system_copy.h"
#include "search/shape/connective.h"

enum {
  EXTRA_WEIGHT = 2,
  LARGEST_THRESHOLD = 200, // nodes, once unfolded
};

struct Weighting {
  Arena *arena;
  const Expr *heavy; // a set
  Table known;       // by Expr
  Table thresholds;  // by Expr: whether it has one
};

// Whether it is made of numbers and the sizes of sets alone.
static bool is_of_sizes(const Expr *expr, size_t *sizes, bool *scales) {
  *sizes += expr->kind == EXPR_CARDINALITY;
  *scales |= expr->kind == EXPR_MULTIPLY || expr->kind == EXPR_DIVIDE;
  return expr->kind == EXPR_CARDINALITY || expr->kind == EXPR_DATUM ||
         (is_arithmetic(expr->kind) && is_of_sizes(expr->args[0], sizes, scales) &&
          is_of_sizes(expr->args[1], sizes, scales));
}

// Unfolded; NULL if the expression is none.
static const Expr *as_threshold(Arena *arena, const Expr *expr) {
  if (!is_order(expr->kind) || !expr_find_kind(expr, EXPR_CARDINALITY) ||
      expr_inlined_size(expr, LARGEST_THRESHOLD) == LARGEST_THRESHOLD)
    return NULL;
  expr = expr_inline(arena, expr);
  size_t left = 0, right = 0;
  bool scales = false;
  bool is =
      is_of_sizes(expr->args[0], &left, &scales) && is_of_sizes(expr->args[1], &right, &scales);
  return is && left && right && scales ? expr : NULL;
}

typedef struct {
  Arena *arena;
  bool is_found;
} Finder;

static bool find_threshold(void *context, const Expr *expr) {
  Finder *finder = context;
  finder->is_found = finder->is_found || as_threshold(finder->arena, expr);
  return !finder->is_found;
}

static bool has_threshold(Weighting *weighting, const Expr *expr) {
  uint64_t known;
  if (!table_get(&weighting->thresholds, (uintptr_t)expr, &known)) {
    Finder finder = {arena_new(), false};
    expr_visit(expr, find_threshold, &finder);
    arena_free(finder.arena);
    table_set(&weighting->thresholds, (uintptr_t)expr, known = finder.is_found);
  }
  return known;
}

static const Expr *weigh_size(void *context, const Expr *expr) {
  const Weighting *weighting = context;
  Arena *arena = weighting->arena;
  if (expr->kind != EXPR_CARDINALITY)
    return NULL;
  const Expr *heavy = expr_unary(arena, EXPR_CARDINALITY,
                                 expr_binary(arena, EXPR_CAP, weighting->heavy, expr->args[0]));
  return expr_binary(arena, EXPR_ADD, expr,
                     expr_binary(arena, EXPR_MULTIPLY, expr_integer(arena, EXTRA_WEIGHT), heavy));
}

static const Expr *weigh_thresholds(void *context, const Expr *expr) {
  Weighting *weighting = context;
  Arena *arena = weighting->arena;
  const Expr *threshold = as_threshold(arena, expr);
  if (threshold)
    return expr_rewrite(arena, threshold, weigh_size, weighting);
  if (expr->kind != EXPR_CALL || expr->definition->is_local || expr->definition->is_recursive ||
      !has_threshold(weighting, expr->definition->body))
    return NULL;
  return expr_rewrite(arena, expr_unfold(arena, expr), weigh_thresholds, weighting);
}

const Expr *weighted(Weighting *weighting, const Expr *expr) {
  if (!weighting || !expr || !has_threshold(weighting, expr))
    return expr;
  const Expr *known = table_get_pointer(&weighting->known, expr);
  if (!known)
    table_set_pointer(&weighting->known, expr,
                      known = expr_rewrite(weighting->arena, expr, weigh_thresholds, weighting));
  return known;
}

const System *weighted_system(Weighting *weighting, const System *system) {
  if (!weighting)
    return system;
  System *copy = system_copy(weighting->arena, system);
  copy->init = weighted(weighting, copy->init);
  for (size_t i = 0; i < copy->actions.count; i++) {
    Action *action = &copy->actions.items[i];
    action->body = weighted(weighting, action->body);
    for (size_t k = 0; k < action->params.count; k++)
      action->params.items[k].domain = weighted(weighting, action->params.items[k].domain);
  }
  return copy;
}

Weighting *weighting_new(Arena *arena, const System *system, const DatumList *heavy) {
  Weighting *weighting = NEW(arena, Weighting);
  *weighting = (Weighting){arena, expr_datum(arena, datum_set(arena, heavy->items, heavy->count)),
                           .known = {.arena = arena}, .thresholds = {.arena = arena}};
  bool has = false;
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    has |= has_threshold(weighting, action->body);
    for (size_t k = 0; k < action->params.count; k++)
      has |= action->params.items[k].domain &&
             has_threshold(weighting, action->params.items[k].domain);
  }
  return has && heavy->count ? weighting : NULL;
}
