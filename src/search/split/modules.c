// The cut into modules: groups of variables such that each action changes only one group.
#include "base/parameters.h"
#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/split/partition.h"
#include "search/split/split.h"

typedef struct {
  Arena *arena;
  ExprList primed;
} WriteSearch;

static bool note_write(void *context, const Expr *expr) {
  WriteSearch *search = context;
  if (expr->kind == EXPR_PRIME)
    vec_push(search->arena, &search->primed, expr);
  return expr->kind != EXPR_PRIME && expr->kind != EXPR_UNCHANGED && !lift_is_kept(expr);
}

static void glue_writes(const UnitList *units, Partition partition, const Action *action) {
  WriteSearch search = {.arena = arena_new()};
  expr_visit(expr_inline(search.arena, action->body), note_write, &search);
  const Expr *written =
      expr_new(search.arena, EXPR_TUPLE, search.primed.items, search.primed.count);
  IndexList glued = partition_units_read(search.arena, units, &(Owners){0}, written);
  partition_glue(units, partition, &glued);
  arena_free(search.arena);
}

// A lone variable is no module: many small specs change one at a time.
static bool has_enough_modules(const Work *work, const UnitList *units, const size_t *partition) {
  size_t *sizes = NEW_ARRAY(work->arena, size_t, units->count);
  size_t modules = 0;
  for (size_t i = 0; i < units->count; i++)
    modules += ++sizes[partition[i]] == 2;
  return modules >= TUNED_COUNT(work, SPLIT_MODULES);
}

const Plan *split_modules(const Work *work, const Model *model) {
  if (!model->system || model->variables.count < 2 * TUNED_COUNT(work, SPLIT_MODULES) ||
      !unfolding_fits_system(NULL, model->system))
    return NULL;
  UnitList units = partition_whole_variables(work->arena, model);
  Partition partition = partition_finest(work->arena, &units);
  for (size_t i = 0; i < model->system->actions.count; i++)
    glue_writes(&units, partition, &model->system->actions.items[i]);
  // The plan then lists the modules in the order of their variables.
  for (size_t i = 0; i < units.count; i++)
    partition[i] = units.count - 1 - partition[i];
  Uncrossing settled;
  bool is_cut = has_enough_modules(work, &units, partition) &&
                partition_settle(work, model, &units, partition, &settled, NULL);
  return is_cut && has_enough_modules(work, &units, partition) ? settled.plan : NULL;
}
