// Rewrites the definitions of a spec without \cdot, without the ENABLED of instances whose
// variables are mapped, and without the marks on those variables. See next_state.h.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/configure.h"
#include "kernel/model/next_state.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Resolver *resolver;
  Table hides;          // by definition: whether its body reaches such an operator
  bool is_in_recursion; // where a parameter may stand for anything, and cannot be replaced
} Pass;

static const Expr *rewrite(Pass *pass, const Expr *expr);

static bool hides_state(const Expr *expr) {
  return expr->kind == EXPR_COMPOSE || (expr->kind == EXPR_ENABLED && expr->definitions);
}

static bool spot_hidden_state(void *context, const Expr *expr) {
  bool *is_found = context;
  *is_found |= hides_state(expr);
  return !*is_found;
}

static bool reaches_hidden_state(const Expr *expr) {
  bool is_found = false;
  expr_visit(expr, spot_hidden_state, &is_found);
  return is_found;
}

static bool definition_hides_state(Pass *pass, const Definition *definition) {
  uint64_t hides;
  if (!table_get(&pass->hides, (uintptr_t)definition, &hides))
    table_set(&pass->hides, (uintptr_t)definition, hides = reaches_hidden_state(definition->body));
  return hides;
}

static bool spot_variable(void *context, const Expr *expr) {
  bool *is_found = context;
  *is_found |= expr_own_level(expr) > LEVEL_CONSTANT || expr_is_mapped_variable(expr) ||
               expr->kind == EXPR_LAMBDA;
  return !*is_found;
}

static bool passes_hidden_state(const Expr *call) {
  for (size_t i = 0; i < call->count; i++)
    if (call->args[i]->kind == EXPR_LAMBDA && reaches_hidden_state(call->args[i]))
      return true;
  return false;
}

static bool has_varying_argument(const Expr *call) {
  bool varies = false;
  for (size_t i = 0; i < call->count; i++)
    expr_visit(call->args[i], spot_variable, &varies);
  return varies;
}

// A definition is rewritten as if its parameters were constants, so other calls are unfolded.
static bool must_unfold(Pass *pass, const Expr *call) {
  if (call->definition->is_recursive || !call->count)
    return false;
  return (definition_hides_state(pass, call->definition) || passes_hidden_state(call)) &&
         (pass->is_in_recursion || has_varying_argument(call));
}

const Expr *resolve_unsolved(Resolver *resolver, const Expr *expr) {
  return resolve_opaque(
      resolver, expr->span,
      arena_printf(
          resolver->arena,
          "this %s in an instance that maps a variable to an expression, or reads it by two names",
          expr->kind == EXPR_ENABLED ? "ENABLED" : "\\cdot"));
}

// Whether the marks of an ENABLED or a \cdot only give other names to the variables under it.
typedef struct {
  const DefinitionList *marks;
  Table names; // by variable: its mark, or itself
  bool is_renaming;
} Renaming;

static bool note_name(void *context, const Expr *expr) {
  Renaming *renaming = context;
  bool is_marked = false;
  for (size_t i = 0; expr->kind == EXPR_CALL && i < renaming->marks->count; i++)
    is_marked |= renaming->marks->items[i] == expr->definition;
  const Expr *value = is_marked ? expr->args[0] : expr;
  if (value->kind != EXPR_VARIABLE) {
    renaming->is_renaming &= !is_marked;
    return true;
  }
  const void *name = is_marked ? (const void *)expr->definition : value->variable;
  const void *known = table_get_pointer(&renaming->names, value->variable);
  renaming->is_renaming &= !known || known == name;
  table_set_pointer(&renaming->names, value->variable, name);
  return false;
}

static bool only_renames(Arena *arena, const Expr *expr) {
  Renaming renaming = {expr->definitions, {.arena = arena}, true};
  expr_visit(expr, note_name, &renaming);
  return renaming.is_renaming;
}

static const Expr *rewrite_hidden_state(Pass *pass, const Expr *expr) {
  const Expr *plain =
      pass->is_in_recursion ? NULL : expr_without_hidden_state(pass->resolver->arena, expr);
  if (plain)
    return rewrite(pass, plain);
  if (!expr->definitions)
    return NULL; // the evaluator can do without, if it has the arguments
  if (!only_renames(pass->resolver->arena, expr))
    return resolve_unsolved(pass->resolver, expr);
  Expr *unmarked = arena_copy(pass->resolver->arena, expr, sizeof *expr);
  unmarked->definitions = NULL;
  return rewrite(pass, unmarked);
}

static bool recurses_with_hidden_state(Pass *pass, const Expr *expr) {
  if (expr->kind == EXPR_CALL)
    return expr->definition->is_recursive && passes_hidden_state(expr);
  for (size_t i = 0; expr->kind == EXPR_LET && i < expr->definitions->count; i++) {
    const Definition *definition = expr->definitions->items[i];
    if (definition->is_recursive && definition->params.count &&
        definition_hides_state(pass, definition))
      return true;
  }
  return false;
}

static const Expr *rewrite_node(void *context, const Expr *expr) {
  Pass *pass = context;
  bounded_count(&pass->resolver->reader, expr->span);
  if (expr_is_mapped_variable(expr))
    return rewrite(pass, expr->args[0]);
  if (hides_state(expr))
    return rewrite_hidden_state(pass, expr);
  if (expr->kind == EXPR_CALL && must_unfold(pass, expr))
    return rewrite(pass, expr_unfold(pass->resolver->arena, expr));
  if (pass->is_in_recursion || !recurses_with_hidden_state(pass, expr))
    return NULL;
  pass->is_in_recursion = true;
  const Expr *rewritten = rewrite(pass, expr);
  pass->is_in_recursion = false;
  return rewritten;
}

static const Expr *rewrite(Pass *pass, const Expr *expr) {
  return expr_rewrite(pass->resolver->arena, expr, rewrite_node, pass);
}

// All bodies are rewritten before any is replaced, since unfolding needs the marks.
void configure_hidden_state(Configuring *configuring) {
  Resolver *resolver = configuring->resolver;
  Library *library = resolver->library;
  if (!library->has_hidden_state)
    return;
  Pass pass = {.resolver = resolver, .hides = {.arena = resolver->arena}};
  library->solved = (Table){.arena = resolver->arena};
  const Expr **bodies = NEW_ARRAY(resolver->arena, const Expr *, library->defined.count);
  for (size_t i = 0; i < library->defined.count; i++) {
    const Definition *definition = library->defined.items[i]->definition;
    pass.is_in_recursion = definition->is_recursive && definition->params.count;
    bodies[i] = definition->is_local ? definition->body : rewrite(&pass, definition->body);
    if (definition->params.count && !definition->is_recursive &&
        definition_hides_state(&pass, definition))
      table_set_pointer(&library->solved, definition, definition);
  }
  for (size_t i = 0; i < library->defined.count; i++)
    library->defined.items[i]->definition->body = bodies[i];
  configure_measure(configuring);
}

typedef struct {
  const Table *solved;
  const Expr *call;
} CallSearch;

static bool spot_solved(void *context, const Expr *expr) {
  CallSearch *search = context;
  if (expr->kind == EXPR_CALL && table_get_pointer(search->solved, expr->definition))
    search->call = expr;
  return !search->call;
}

static bool spot_varying_call(void *context, const Expr *expr) {
  CallSearch *search = context, inner = {search->solved, NULL};
  if (search->call || expr->kind != EXPR_CALL || expr->definition->is_recursive ||
      !has_varying_argument(expr))
    return !search->call;
  expr_visit(expr->definition->body, spot_solved, &inner);
  for (size_t i = 0; i < expr->count; i++)
    if (expr->args[i]->kind == EXPR_LAMBDA)
      expr_visit(expr->args[i], spot_solved, &inner);
  if (inner.call || table_get_pointer(search->solved, expr->definition))
    search->call = expr;
  return !search->call;
}

void resolve_check_solved_calls(Resolver *resolver, const Expr *expr) {
  CallSearch search = {&resolver->library->base->solved, NULL};
  if (resolver->library->base->has_hidden_state)
    expr_visit(expr, spot_varying_call, &search);
  if (search.call)
    resolver_fail(resolver, search.call->span,
                  "`%s` uses \\cdot or the ENABLED of an instance, so outside the spec its "
                  "arguments must be constant; define this formula in the spec",
                  search.call->definition->name);
}
