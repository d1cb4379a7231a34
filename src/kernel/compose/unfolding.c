#include "kernel/compose/unfolding.h"

enum {
  LIMIT_UNFOLDED = 200000 // operators and operands
};

// A call that is being unfolded.
typedef struct Call {
  const struct Call *caller;
  const Expr *expr;
} Call;

static bool count_nodes(const Expr *expr, const Call *call, size_t *count);

static bool count_all(const Expr *expr, const Call *call, size_t *count) {
  for (size_t i = 0; i < expr->count; i++)
    if (!count_nodes(expr->args[i], call, count))
      return false;
  return true;
}

// A parameter counts as its argument does.
static bool count_argument(const Binder *binder, const Call *call, size_t *count) {
  for (; call; call = call->caller)
    for (size_t i = 0; i < call->expr->count; i++)
      if (call->expr->definition->params.items[i] == binder)
        return count_nodes(call->expr->args[i], call->caller, count);
  return true;
}

static bool count_nodes(const Expr *expr, const Call *call, size_t *count) {
  if (!expr)
    return true;
  if (++*count > LIMIT_UNFOLDED)
    return false;
  if (expr->kind == EXPR_BOUND)
    return count_argument(expr->binder, call, count) && count_all(expr, call, count);
  if (expr->kind == EXPR_LAMBDA || (expr->kind == EXPR_CALL && !expr->definition->is_recursive))
    return count_nodes(expr->definition->body, &(Call){call, expr}, count);
  return count_all(expr, call, count);
}

bool unfolding_fits(Diagnostics *diagnostics, const char *name, const Expr *formula) {
  if (count_nodes(formula, NULL, &(size_t){0}))
    return true;
  return diagnostics &&
         report_error(diagnostics, FAULT_UNSUPPORTED, formula->span,
                      "with its definitions unfolded, %s is over the limit of %d operators and "
                      "operands for a plan of components; --global needs no plan",
                      name, LIMIT_UNFOLDED);
}

bool unfolding_fits_system(Diagnostics *diagnostics, const System *system) {
  bool fits = unfolding_fits(diagnostics, "Init", system->init);
  for (size_t i = 0; fits && i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    fits = unfolding_fits(diagnostics, action->name, action->body);
    for (size_t j = 0; fits && j < action->params.count; j++)
      fits = unfolding_fits(diagnostics, action->name, action->params.items[j].domain);
  }
  return fits;
}
