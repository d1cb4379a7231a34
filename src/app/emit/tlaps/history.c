#include "app/emit/tlaps/history.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

History history_new(Restater *restater, const VariableList *variables) {
  Arena *arena = restater->arena;
  History history = {restater, .twins = {.arena = arena}};
  for (size_t i = 0; i < variables->count; i++) {
    const Variable *own = restate(restater, expr_variable(arena, variables->items[i]))->variable;
    const char *next = names_fresh(restater->names, arena_printf(arena, "%s next", own->name));
    vec_push(arena, &history.variables,
             (HistoryVariable){variables->items[i], own, binder_new(arena, own->name),
                               binder_new(arena, next), false});
  }
  return history;
}

HistoryVariable *history_find(const History *history, const Variable *variable) {
  for (size_t i = 0; i < history->variables.count; i++) {
    HistoryVariable *entry = &history->variables.items[i];
    if (entry->variable == variable || entry->restated == variable)
      return entry;
  }
  return NULL;
}

BinderList history_read_by(const History *history, const Expr *formula) {
  Arena *arena = history->restater->arena;
  VariableList read = {0};
  BinderList binders = {0};
  if (history->variables.count)
    expr_variables(arena, formula, &read);
  for (size_t i = 0; i < history->variables.count; i++) {
    const HistoryVariable *entry = &history->variables.items[i];
    if (variable_list_has(&read, entry->variable) || variable_list_has(&read, entry->restated))
      vec_push(arena, &binders, entry->now);
  }
  return binders;
}

typedef struct {
  History *history;
  bool is_primed;
} Concealing;

static const Expr *conceal_part(void *context, const Expr *expr);

static const Expr *conceal(History *history, const Expr *expr, bool is_primed) {
  return expr_rewrite(history->restater->arena, expr, conceal_part,
                      &(Concealing){history, is_primed});
}

static const Expr *value_of(const Concealing *concealing, const Binder *now) {
  const HistoryVariable *entry = concealing->history->variables.items;
  while (entry->now != now)
    entry++;
  return expr_bound(concealing->history->restater->arena,
                    concealing->is_primed && !entry->is_kept ? entry->next : now);
}

static const Definition *twin_of(History *history, const Definition *definition) {
  Arena *arena = history->restater->arena;
  Definition *twin = table_get_pointer(&history->twins, definition);
  if (twin)
    return twin;
  twin = arena_copy(arena, definition, sizeof *definition);
  table_set_pointer(&history->twins, definition, twin);
  BinderList read = history_read_by(history, definition->body);
  twin->params = (BinderList){0};
  vec_append(arena, &twin->params, &definition->params);
  vec_append(arena, &twin->params, &read);
  twin->body = conceal(history, definition->body, false);
  return twin;
}

static const Expr *conceal_call(const Concealing *concealing, const Expr *call) {
  History *history = concealing->history;
  Arena *arena = history->restater->arena;
  const Definition *twin = twin_of(history, call->definition);
  ExprList arguments = {0};
  for (size_t i = 0; i < twin->params.count; i++)
    vec_push(arena, &arguments,
             i < call->count ? conceal(history, call->args[i], concealing->is_primed)
                             : value_of(concealing, twin->params.items[i]));
  return expr_call(arena, twin, arguments.items);
}

static const Expr *conceal_part(void *context, const Expr *expr) {
  const Concealing *concealing = context;
  History *history = concealing->history;
  Arena *arena = history->restater->arena;
  BinderList read = history_read_by(history, expr);
  if (!read.count)
    return expr;
  if (expr->kind == EXPR_VARIABLE)
    return value_of(concealing, read.items[0]);
  if (expr->kind == EXPR_PRIME) {
    const Expr *operand = conceal(history, expr->args[0], true);
    return operand->kind == EXPR_BOUND ? operand : expr_unary(arena, EXPR_PRIME, operand);
  }
  if (expr->kind == EXPR_UNCHANGED)
    return conceal(
        history,
        expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_PRIME, expr->args[0]), expr->args[0]),
        false);
  if (expr->kind == EXPR_CALL && expr_level(expr->definition->body) == LEVEL_CONSTANT)
    return NULL;
  // A definition with a prime in it would need both values as parameters.
  const Expr *exposed = expr_level(expr) == LEVEL_ACTION ? expr_expose(arena, expr) : expr;
  if (exposed != expr)
    return conceal(history, exposed, concealing->is_primed);
  return expr->kind == EXPR_CALL && !expr->definition->is_local ? conceal_call(concealing, expr)
                                                                : NULL;
}

const Expr *history_conceal(History *history, const Expr *formula) {
  return history->variables.count ? conceal(history, formula, false) : formula;
}

void history_conceal_queued(History *history) {
  Restater *restater = history->restater;
  VariableList declared = {0};
  for (size_t i = 0; i < restater->variables.count; i++)
    if (!history_find(history, restater->variables.items[i]))
      vec_push(restater->arena, &declared, restater->variables.items[i]);
  restater->variables = declared;
  for (size_t i = 0; history->variables.count && i < restater->definitions.count; i++)
    restater->definitions.items[i] = twin_of(history, restater->definitions.items[i]);
}

static void add_visible(const History *history, const Expr *formula, ExprList *kept) {
  Arena *arena = history->restater->arena;
  if (!history_read_by(history, formula).count) {
    vec_push(arena, kept, formula);
    return;
  }
  formula = expr_expose(arena, formula);
  for (size_t i = 0; formula->kind == EXPR_AND && i < formula->count; i++)
    add_visible(history, formula->args[i], kept);
  const Expr *tuple = formula->kind == EXPR_UNCHANGED ? expr_expose(arena, formula->args[0]) : NULL;
  for (size_t i = 0; tuple && tuple->kind == EXPR_TUPLE && i < tuple->count; i++)
    add_visible(history, expr_unary(arena, EXPR_UNCHANGED, tuple->args[i]), kept);
}

static const Expr *visible_part(const History *history, const Expr *formula) {
  ExprList kept = {0};
  add_visible(history, formula, &kept);
  return expr_junction(history->restater->arena, EXPR_AND, &kept);
}

const System *history_erase(const History *history, const System *system) {
  Arena *arena = history->restater->arena;
  System *visible = NEW(arena, System);
  *visible = (System){.name = system->name, .init = visible_part(history, system->init)};
  for (size_t i = 0; i < system->variables.count; i++)
    if (!history_find(history, system->variables.items[i]))
      vec_push(arena, &visible->variables, system->variables.items[i]);
  for (size_t i = 0; i < system->actions.count; i++) {
    Action action = system->actions.items[i];
    action.body = visible_part(history, action.body);
    vec_push(arena, &visible->actions, action);
  }
  return visible;
}
