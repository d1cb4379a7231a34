// Which ASSUMEs and AXIOMs of a spec's modules say what its constants may be.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/configure.h"
#include "kernel/model/rewrite.h"

static bool spot_endless(void *context, const Expr *expr) {
  bool *is_endless = context;
  bool binds = expr->binder && expr->kind != EXPR_BOUND && expr->kind != EXPR_EXCEPT;
  const Expr *set = binds ? expr->args[0] : expr;
  *is_endless |= !set || expr->kind == EXPR_OPAQUE ||
                 (binds && (set->kind == EXPR_NAT || set->kind == EXPR_INT ||
                            set->kind == EXPR_SEQ || set->kind == EXPR_STRINGS));
  return !*is_endless;
}

typedef struct {
  const char *prefix;
  bool is_called;
} InstanceUse;

static bool spot_call(void *context, const Expr *expr) {
  InstanceUse *use = context;
  use->is_called |= expr->kind == EXPR_CALL &&
                    strncmp(expr->definition->name, use->prefix, strlen(use->prefix)) == 0;
  return !use->is_called;
}

// An instance that the system is not built from, such as one that it refines, says nothing of what
// the constants may be.
static bool binds_the_system(const Configuring *configuring, const Assumption *assumption) {
  InstanceUse use = {assumption->prefix, !configuring->config};
  expr_visit(configuring->model->init, spot_call, &use);
  expr_visit(configuring->model->next, spot_call, &use);
  return use.is_called;
}

// TLC checks neither AXIOMs nor the ASSUMEs of instances, so those may be beyond evaluation, and an
// instance may put variables in them. Such conjuncts are left out, which can only make proofs
// harder.
static void add_usable_conjuncts(Configuring *configuring, Formula assumption) {
  Reader *reader = &configuring->resolver->reader;
  bool is_endless = false;
  expr_visit(assumption.expr, spot_endless, &is_endless);
  if (!is_endless && levels_of(&configuring->levels, assumption.expr) == LEVEL_CONSTANT) {
    vec_push(reader->arena, &configuring->model->assumes, assumption);
    return;
  }
  const Expr *whole = expr_expose(reader->arena, assumption.expr);
  for (size_t i = 0; whole->kind == EXPR_AND && i < whole->count; i++)
    add_usable_conjuncts(configuring,
                         (Formula){assumption.name, bounded_copy(reader, whole->args[i])});
}

void configure_assumptions(Configuring *configuring) {
  const Library *library = configuring->resolver->library;
  Model *model = configuring->model;
  Table extended = {.arena = configuring->resolver->arena}, imported = extended;
  library_mark_reached(&extended, &library->extensions, model->scope->names);
  library_mark_reached(&imported, &library->imports, model->scope->names);
  for (size_t i = 0; i < library->assumes.count; i++) {
    const Assumption *assumption = &library->assumes.items[i];
    const Expr *formula = assumption->formula.expr;
    bool is_required = !assumption->is_axiom && table_get_pointer(&extended, assumption->module);
    if (is_required) {
      levels_require(&configuring->levels, formula, LEVEL_CONSTANT, "this", "an ASSUME");
      vec_push(configuring->resolver->arena, &model->assumes, assumption->formula);
    } else if (table_get_pointer(&imported, assumption->module) ||
               binds_the_system(configuring, assumption)) {
      add_usable_conjuncts(configuring, assumption->formula);
    }
  }
}
