#include "app/driver/properties.h"

#include "kernel/model/inspect.h"

static void add_result(Run *run, Property property, bool is_required) {
  Result *result = run->result;
  for (size_t i = 0; i < result->results.count; i++)
    if (strcmp(result->results.items[i].property->name, property.name) == 0)
      return;
  const Property *kept = arena_copy(run->work.arena, &property, sizeof property);
  vec_push(run->work.arena, &result->results,
           (PropertyResult){kept, is_required, .verdict = VIADUCT_UNKNOWN});
  if (is_required)
    property_split(run->work.arena, kept, &result->properties, &(StepPropertyList){0});
}

static bool reads_only_the_spec(Run *run, const FormulaList *formulas) {
  VariableList read = {0};
  for (size_t i = 0; i < formulas->count; i++) {
    expr_variables(run->work.arena, formulas->items[i].expr, &read);
    for (size_t k = 0; k < read.count; k++)
      if (!variable_list_has(&run->model->variables, read.items[k]))
        return report_error(run->work.diagnostics, FAULT_INPUT, formulas->items[i].expr->span,
                            "only an invariant may speak of the plan's %s", read.items[k]->name);
  }
  return true;
}

static bool load_named(Run *run) {
  const Options *options = run->options;
  for (size_t i = 0; i < options->invariants.count; i++) {
    const char *name = options->invariants.items[i];
    const Expr *expr = run_read_invariant(run, "--inv", name);
    if (!expr)
      return false;
    add_result(run, property_of_invariant(run->work.arena, (Formula){name, expr}), true);
  }
  for (size_t i = 0; i < options->properties.count; i++) {
    const char *name = options->properties.items[i];
    const Expr *expr = expression_parse(&run->work, run->model, run->plan, "--property", name);
    Property property;
    if (!expr || !model_read_property(&run->work, run->model, expr, name, &property) ||
        !reads_only_the_spec(run, &property.initial) || !reads_only_the_spec(run, &property.steps))
      return false;
    add_result(run, property, true);
  }
  return true;
}

bool properties_load(Run *run) {
  if (run->options->invariants.count || run->options->properties.count)
    return load_named(run);
  const PropertyList *all = &run->model->properties;
  bool has_invariant = false;
  for (size_t i = 0; i < all->count; i++)
    has_invariant |= all->items[i].is_cfg_invariant;
  for (size_t i = 0; i < all->count; i++)
    add_result(run, all->items[i],
               has_invariant ? all->items[i].is_cfg_invariant : !all->items[i].is_unstated);
  return true;
}

void properties_require(Run *run, Formula invariant) {
  Result *result = run->result;
  for (size_t i = 0; i < result->results.count; i++)
    result->results.items[i].is_required = false;
  result->properties.count = 0;
  add_result(run, property_of_invariant(run->work.arena, invariant), true);
}

// NULL for none.
static const Expr *conjunction(Arena *arena, const FormulaList *formulas) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, &conjuncts, formulas->items[i].expr);
  return conjuncts.count ? expr_junction(arena, EXPR_AND, &conjuncts) : NULL;
}

void property_split(Arena *arena, const Property *property, FormulaList *invariants,
                    StepPropertyList *steps) {
  if (property->always.count)
    vec_push(arena, invariants, (Formula){property->name, conjunction(arena, &property->always)});
  if (property->initial.count || property->steps.count)
    vec_push(arena, steps,
             (StepProperty){property->name, conjunction(arena, &property->initial),
                            conjunction(arena, &property->steps)});
}

static bool was_checked(const Result *result, const PropertyResult *entry) {
  if (result->command == VIADUCT_SPLIT)
    return entry->is_required && entry->property->always.count;
  return entry->is_required || result->command == VIADUCT_EXPLORE ||
         entry->verdict == VIADUCT_PROVED || entry->verdict == VIADUCT_VIOLATED;
}

static void skip(Arena *arena, Result *result, const char *name) {
  if (!string_list_has(&result->checked, name) && !string_list_has(&result->skipped, name))
    vec_push(arena, &result->skipped, name);
}

static void list_general(Arena *arena, Result *result) {
  const Scope *scope = result->scope;
  for (size_t i = 0; scope && i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    bool is_fixed_set =
        parameter->kind == PARAMETER_CARRIER && scope->carriers.items[parameter->carrier].is_fixed;
    if (parameter->kind != PARAMETER_FIXED && parameter->kind != PARAMETER_UNUSED &&
        !is_fixed_set && !parameter->is_pinned)
      vec_push(arena, &result->general, parameter->constant->name);
  }
}

void properties_account(Arena *arena, Result *result) {
  result->checked = result->skipped = result->general = (StringList){0};
  list_general(arena, result);
  for (size_t i = 0; i < result->results.count; i++)
    if (was_checked(result, &result->results.items[i]))
      vec_push(arena, &result->checked, result->results.items[i].property->name);
  for (size_t i = 0; !result->results.count && i < result->properties.count; i++)
    vec_push(arena, &result->checked, result->properties.items[i].name);
  const Model *model = result->model;
  for (size_t i = 0; model && i < model->properties.count; i++)
    skip(arena, result, model->properties.items[i].name);
  for (size_t i = 0; model && i < model->liveness.count; i++)
    skip(arena, result, model->liveness.items[i]);
  for (size_t i = 0; i < result->results.count; i++) {
    const Property *property = result->results.items[i].property;
    if (property->is_partial && result->options->properties.count)
      skip(arena, result, arena_printf(arena, "%s (its liveness part)", property->name));
  }
}

typedef struct {
  Arena *arena;
  StringList names;
} SizeFinder;

static bool looks_like_size(const Expr *body) {
  return expr_level(body) == LEVEL_CONSTANT &&
         (body->kind == EXPR_RANGE || body->kind == EXPR_SET ||
          (body->kind == EXPR_DATUM && body->datum->kind == DATUM_INTEGER));
}

static bool find_size(void *context, const Expr *expr) {
  SizeFinder *finder = context;
  const Definition *definition = expr->kind == EXPR_CALL ? expr->definition : NULL;
  if (definition && !definition->is_local && !definition->is_hidden && !definition->params.count &&
      looks_like_size(definition->body) && !string_list_has(&finder->names, definition->name))
    vec_push(finder->arena, &finder->names, definition->name);
  return true;
}

static void note_fixed_size(Run *run) {
  SizeFinder finder = {.arena = run->work.arena};
  ExprList uses = composition_uses(finder.arena, run->result->composition);
  for (size_t i = 0; i < uses.count; i++)
    expr_visit(uses.items[i], find_size, &finder);
  Text names = {.arena = finder.arena};
  text_add_joined(&names, &finder.names, ", ");
  run_note(run,
           "No constant varies, so the proof is about this one system. To let a definition range "
           "as a constant does, name it with --vary%s%s.",
           names.length ? "; this spec defines " : "", text_string(&names));
}

void properties_note_limits(Run *run) {
  const Result *result = run->result;
  ViaductVerdict verdict = result->verdict;
  if (verdict == VIADUCT_PROVED && !result->general.count && !result->has_pins)
    note_fixed_size(run);
  bool is_explored = result->command == VIADUCT_EXPLORE;
  bool checks_behaviour =
      is_explored || result->command == VIADUCT_PROVE || result->command == VIADUCT_CHECK;
  if (checks_behaviour && run->model && run->model->system &&
      !(is_explored && run->model->check_deadlock) &&
      (verdict == VIADUCT_PROVED || verdict == VIADUCT_OK || verdict == VIADUCT_FINITE ||
       verdict == VIADUCT_UNKNOWN))
    run_note(run, "Deadlock was not checked; `explore --deadlock` looks for it.");
}
