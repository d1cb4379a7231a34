#include "kernel/model/inspect.h"

#include <string.h>

#include "base/table.h"

typedef struct {
  Visitor *visitor;
  void *context;
  Table entered;
} Walk;

static bool first_entry(Table *entered, const Definition *definition) {
  if (table_get_pointer(entered, definition))
    return false;
  table_set_pointer(entered, definition, definition);
  return true;
}

static bool has_definition(const Expr *expr) {
  return expr->kind == EXPR_CALL || expr->kind == EXPR_LAMBDA;
}

static void walk(Walk *state, const Expr *expr) {
  if (!expr || !state->visitor(state->context, expr))
    return;
  for (size_t i = 0; i < expr->count; i++)
    walk(state, expr->args[i]);
  if (has_definition(expr) && first_entry(&state->entered, expr->definition))
    walk(state, expr->definition->body);
}

void expr_visit(const Expr *expr, Visitor *visitor, void *context) {
  Walk state = {.visitor = visitor, .context = context};
  walk(&state, expr);
  table_free(&state.entered);
}

typedef struct {
  Arena *arena;
  VariableList *variables;
  ConstantList *constants;
} Collector;

static bool constant_list_has(const ConstantList *list, const Constant *constant) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == constant)
      return true;
  return false;
}

static bool collect(void *context, const Expr *expr) {
  const Collector *into = context;
  if (into->variables && expr->kind == EXPR_VARIABLE &&
      !variable_list_has(into->variables, expr->variable))
    vec_push(into->arena, into->variables, expr->variable);
  if (into->constants && expr->kind == EXPR_CONSTANT &&
      !constant_list_has(into->constants, expr->constant))
    vec_push(into->arena, into->constants, expr->constant);
  return true;
}

void expr_variables(Arena *arena, const Expr *expr, VariableList *variables) {
  expr_visit(expr, collect, &(Collector){.arena = arena, .variables = variables});
}

void expr_constants(Arena *arena, const Expr *expr, ConstantList *constants) {
  expr_visit(expr, collect, &(Collector){.arena = arena, .constants = constants});
}

typedef struct {
  Arena *arena;
  BinderList *found;
  BinderList bound;
  BinderList hidden; // runs that end in NULL: what was bound at every entry to a definition so far
  Table entered;     // from a definition to the start of its run
} FreeSearch;

// A recursive call binds names that are free where the search began, so a definition that was
// first reached through one may have more to show.
static bool may_show_more(FreeSearch *search, const Definition *definition) {
  uint64_t kept;
  if (!table_get(&search->entered, (uintptr_t)definition, &kept)) {
    table_set(&search->entered, (uintptr_t)definition, search->hidden.count);
    vec_append(NULL, &search->hidden, &search->bound);
    vec_push(NULL, &search->hidden, NULL);
    return true;
  }
  const Binder **hidden = search->hidden.items;
  uint64_t at = kept;
  for (; hidden[at]; at++)
    if (binder_list_has(&search->bound, hidden[at]))
      hidden[kept++] = hidden[at];
  hidden[kept] = NULL;
  return kept < at;
}

static void find_free(FreeSearch *search, const Expr *expr) {
  if (!expr)
    return;
  size_t depth = search->bound.count;
  if (expr->kind == EXPR_BOUND && !binder_list_has(&search->bound, expr->binder) &&
      !binder_list_has(search->found, expr->binder))
    vec_push(search->arena, search->found, expr->binder);
  for (size_t i = 0; i < expr->count; i++) {
    if (expr->binder && expr->kind != EXPR_BOUND && i + 1 == expr->count)
      vec_push(NULL, &search->bound, expr->binder);
    find_free(search, expr->args[i]);
  }
  if (has_definition(expr) && (expr->kind == EXPR_LAMBDA || expr->definition->is_local) &&
      may_show_more(search, expr->definition)) {
    vec_append(NULL, &search->bound, &expr->definition->params);
    find_free(search, expr->definition->body);
  }
  search->bound.count = depth;
}

void expr_free_binders(Arena *arena, const Expr *expr, BinderList *binders) {
  FreeSearch search = {.arena = arena, .found = binders};
  find_free(&search, expr);
  vec_free(&search.bound);
  vec_free(&search.hidden);
  table_free(&search.entered);
}

bool expr_mentions_binder(const Expr *expr, const Binder *binder) {
  BinderList binders = {0};
  expr_free_binders(NULL, expr, &binders);
  bool is_mentioned = binder_list_has(&binders, binder);
  vec_free(&binders);
  return is_mentioned;
}

typedef struct {
  ExprKind kind;
  const Expr *found;
} KindSearch;

static bool find_kind(void *context, const Expr *expr) {
  KindSearch *search = context;
  if (!search->found && expr->kind == search->kind)
    search->found = expr;
  return !search->found;
}

const Expr *expr_find_kind(const Expr *expr, ExprKind kind) {
  KindSearch search = {kind, NULL};
  expr_visit(expr, find_kind, &search);
  return search.found;
}

Level expr_own_level(const Expr *expr) {
  switch (expr->kind) {
  case EXPR_VARIABLE:
  case EXPR_ENABLED: return LEVEL_STATE;
  case EXPR_TLC_GET: return expr_is_string(expr->args[0], "level") ? LEVEL_STATE : LEVEL_CONSTANT;
  case EXPR_PRIME:
  case EXPR_UNCHANGED:
  case EXPR_COMPOSE:
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return LEVEL_ACTION;
  case EXPR_ALWAYS:
  case EXPR_EVENTUALLY:
  case EXPR_LEADS_TO:
  case EXPR_WHILE_PLUS:
  case EXPR_WEAK_FAIR:
  case EXPR_STRONG_FAIR:
  case EXPR_NEXT:
  case EXPR_UNTIL: return LEVEL_TEMPORAL;
  case EXPR_OPAQUE:
    return strcmp(expr->datum->name, "\\AA") == 0 || strcmp(expr->datum->name, "\\EE") == 0
               ? LEVEL_TEMPORAL
               : LEVEL_CONSTANT;
  default: return LEVEL_CONSTANT;
  }
}

static void raise_level(Table *entered, const Expr *expr, Level *level) {
  if (!expr)
    return;
  if (expr_own_level(expr) > *level)
    *level = expr_own_level(expr);
  for (size_t i = 0; expr->kind != EXPR_ENABLED && i < expr->count; i++)
    if (expr->kind != EXPR_CALL || !expr->definition->params.items[i]->is_under_enabled)
      raise_level(entered, expr->args[i], level);
  if (has_definition(expr) && first_entry(entered, expr->definition))
    raise_level(entered, expr->definition->body, level);
}

Level expr_level(const Expr *expr) {
  Level level = LEVEL_CONSTANT;
  Table entered = {0};
  raise_level(&entered, expr, &level);
  table_free(&entered);
  return level;
}

size_t expr_size(const Expr *expr) {
  if (!expr)
    return 0;
  size_t size = 1;
  for (size_t i = 0; i < expr->count; i++)
    size += expr_size(expr->args[i]);
  return size;
}

bool expr_reads_only(Arena *arena, const Expr *formula, const VariableList *allowed) {
  VariableList read = {0};
  expr_variables(arena, formula, &read);
  for (size_t i = 0; i < read.count; i++)
    if (!variable_list_has(allowed, read.items[i]))
      return false;
  return true;
}

bool expr_list_has(const ExprList *list, const Expr *expr) {
  for (size_t i = 0; i < list->count; i++)
    if (expr_equal(list->items[i], expr))
      return true;
  return false;
}

bool expr_updates_fluent(const Expr *expr) {
  const Expr *next =
      expr->kind == EXPR_EQ && expr->args[0]->kind == EXPR_PRIME ? expr->args[0]->args[0] : NULL;
  return next && next->kind == EXPR_VARIABLE && next->variable->is_fluent;
}

bool expr_names_infinite_set(const Expr *expr) {
  return expr_find_kind(expr, EXPR_NAT) || expr_find_kind(expr, EXPR_INT) ||
         expr_find_kind(expr, EXPR_SEQ);
}

void expr_list_add(Arena *arena, ExprList *list, const Expr *expr) {
  if (!expr_list_has(list, expr))
    vec_push(arena, list, expr);
}
