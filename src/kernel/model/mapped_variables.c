// Marks what an INSTANCE puts for a module's variables, and tells each ENABLED and \cdot which of
// those marks it binds. See next_state.h.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/inspect.h"
#include "kernel/model/next_state.h"
#include "kernel/model/resolver.h"
#include "kernel/model/rewrite.h"

// No name of a spec's has a space.
#define MAPPED_VARIABLES "mapped variables"

// The variable that a meaning is just another name for, or NULL.
static const void *plain_variable(const Meaning *meaning) {
  if (meaning->kind != MEANING_VALUE)
    return NULL;
  if (expr_is_mapped_variable(meaning->expr))
    return meaning->expr->definition;
  return meaning->expr->kind == EXPR_VARIABLE ? meaning->expr->variable : NULL;
}

static bool only_renames_variables(Arena *arena, const Module *module, const Meanings *arguments) {
  Table taken = {.arena = arena};
  for (size_t i = 0; i < module->parameters.count; i++) {
    if (!module->parameters.items[i].is_variable)
      continue;
    const void *variable = plain_variable(arguments->entries.items[i].meaning);
    if (!variable || table_get_pointer(&taken, variable))
      return false;
    table_set_pointer(&taken, variable, variable);
  }
  return true;
}

static Meaning *mapped_variable(Resolver *resolver, const Node *declaration, Meaning *substitute) {
  Arena *arena = resolver->arena;
  Definition *mark = NEW(arena, Definition);
  *mark = (Definition){.name = declaration->text,
                       .span = declaration->span,
                       .is_hidden = true,
                       .intrinsic = INTRINSIC_MAPPED_VARIABLE};
  vec_push(arena, &mark->params, binder_new(arena, "value"));
  mark->body = expr_bound(arena, mark->params.items[0]);
  const Expr *value = resolve_forward(resolver, substitute, NULL, declaration->span);
  resolver->library->has_hidden_state = true;
  return meaning_new(arena, (Meaning){.kind = MEANING_VALUE,
                                      .span = substitute->span,
                                      .is_closed = substitute->is_closed,
                                      .expr = expr_call(arena, mark, &value)});
}

void resolve_note_mapped(Resolver *resolver, const Block *block) {
  const Meaning *outer = meanings_find(block->names, MAPPED_VARIABLES);
  DefinitionList *marks = NEW(resolver->arena, DefinitionList);
  if (outer)
    vec_append(resolver->arena, marks, outer->expr->definitions);
  for (size_t i = 0; i < block->module->parameters.count; i++) {
    ModuleParameter parameter = block->module->parameters.items[i];
    const Meaning *meaning = meanings_own(block->arguments, parameter.declaration->text)->meaning;
    if (parameter.is_variable && meaning->kind == MEANING_VALUE &&
        expr_is_mapped_variable(meaning->expr))
      vec_push(resolver->arena, marks, meaning->expr->definition);
  }
  if (!marks->count)
    return;
  Expr *holder = expr_new(resolver->arena, EXPR_LET, NULL, 0);
  holder->definitions = marks;
  Meaning *meaning = meaning_new(resolver->arena, (Meaning){.kind = MEANING_VALUE, .expr = holder});
  meanings_add(block->names,
               (NameEntry){.name = MAPPED_VARIABLES, .meaning = meaning, .is_local = true});
}

static bool has_free_binder(const Expr *expr) {
  BinderList binders = {0};
  expr_free_binders(NULL, expr, &binders);
  bool has_one = binders.count > 0;
  vec_free(&binders);
  return has_one;
}

static bool has_mark(const DefinitionList *marks, const Definition *mark) {
  for (size_t i = 0; marks && i < marks->count; i++)
    if (marks->items[i] == mark)
      return true;
  return false;
}

// For an ENABLED or a \cdot that an argument may flow into.
typedef struct {
  const DefinitionList *marks; // one that has all of these does not count; may be NULL
  bool is_found;
} OpenSearch;

static bool spot_open(void *context, const Expr *expr) {
  OpenSearch *search = context;
  if ((expr->kind == EXPR_ENABLED || expr->kind == EXPR_COMPOSE) && has_free_binder(expr)) {
    search->is_found |= !search->marks;
    for (size_t i = 0; search->marks && i < search->marks->count; i++)
      search->is_found |= !has_mark(expr->definitions, search->marks->items[i]);
  }
  return !search->is_found &&
         (expr->kind != EXPR_CALL || expr->count || expr->definition->is_local);
}

static bool reaches_open(const Definition *definition, const DefinitionList *marks) {
  OpenSearch search = {marks, false};
  expr_visit(definition->body, spot_open, &search);
  return search.is_found;
}

// A variable of the spec may come under one of the module's ENABLEDs by another way than WITH: in
// an argument, or by its own name if the module is nested. There it is a different variable.
static bool may_see_outer_variables(const Module *module, const Meanings *defined) {
  for (size_t i = 0; i < defined->entries.count; i++) {
    const Meaning *meaning = defined->entries.items[i].meaning;
    if (meaning->kind != MEANING_DEFINITION || span_is_built_in(meaning->span))
      continue;
    const Expr *body = meaning->definition->body;
    if (module->outer ? expr_find_kind(body, EXPR_ENABLED) || expr_find_kind(body, EXPR_COMPOSE)
                      : meaning->arity && reaches_open(meaning->definition, NULL))
      return true;
  }
  return false;
}

static bool has_variables(const Module *module) {
  for (size_t i = 0; i < module->parameters.count; i++)
    if (module->parameters.items[i].is_variable)
      return true;
  return false;
}

static bool may_hide_state(const Library *library) {
  return library &&
         (library->has_enabled || library->has_hidden_state || may_hide_state(library->base));
}

const Meanings *resolve_with_variables(Resolver *resolver, const Module *module,
                                       const Meanings *arguments, const Home *home) {
  if (only_renames_variables(resolver->arena, module, arguments)) {
    const Meanings *defined = resolve_module(resolver, module, arguments, home);
    if (!has_variables(module) || !may_hide_state(resolver->library) ||
        !may_see_outer_variables(module, defined))
      return defined;
  }
  Meanings *marked = meanings_new(resolver->arena, NULL);
  for (size_t i = 0; i < module->parameters.count; i++) {
    NameEntry entry = arguments->entries.items[i];
    if (module->parameters.items[i].is_variable)
      entry.meaning =
          mapped_variable(resolver, module->parameters.items[i].declaration, entry.meaning);
    meanings_add(marked, entry);
  }
  return resolve_module(resolver, module, marked, home);
}

typedef struct {
  Resolver *resolver;
  const DefinitionList *marks;
} Marking;

// The spec's own are eliminated once its .cfg has been applied; those of a plan's modules at once.
static const Expr *with_marks(const Marking *marking, Expr *expr) {
  Resolver *resolver = marking->resolver;
  DefinitionList *all = NEW(resolver->arena, DefinitionList);
  if (expr->definitions)
    vec_append(resolver->arena, all, expr->definitions);
  for (size_t i = 0; i < marking->marks->count; i++)
    if (!has_mark(all, marking->marks->items[i]))
      vec_push(resolver->arena, all, marking->marks->items[i]);
  expr->definitions = all;
  if (!resolver->library->base)
    return expr;
  const Expr *plain =
      has_free_binder(expr) ? NULL : expr_without_hidden_state(resolver->arena, expr);
  return plain ? plain : resolve_unsolved(resolver, expr);
}

const Expr *resolve_hidden_state(Resolver *resolver, const Meanings *names, const Expr *expr) {
  const Meaning *mapped = meanings_find(names, MAPPED_VARIABLES);
  resolver->library->has_enabled |= expr->kind == EXPR_ENABLED;
  resolver->library->has_hidden_state |= expr->kind == EXPR_COMPOSE;
  return mapped ? with_marks(&(Marking){resolver, mapped->expr->definitions}, (Expr *)expr) : expr;
}

static const Expr *mark_node(void *context, const Expr *expr) {
  const Marking *marking = context;
  Resolver *resolver = marking->resolver;
  Arena *arena = resolver->arena;
  bounded_count(&resolver->reader, expr->span);
  if (expr->kind == EXPR_ENABLED || expr->kind == EXPR_COMPOSE) {
    Expr *copy = arena_copy(arena, expr, sizeof *expr);
    copy->args = NEW_ARRAY(arena, const Expr *, expr->count);
    for (size_t i = 0; i < expr->count; i++)
      copy->args[i] = expr_rewrite(arena, expr->args[i], mark_node, context);
    return with_marks(marking, copy);
  }
  if (expr->kind != EXPR_CALL || !expr->count || !reaches_open(expr->definition, marking->marks))
    return NULL;
  const char *name = expr->definition->name, *bang = strrchr(name, '!');
  if (expr->definition->is_recursive ||
      table_get_name(&resolver->library->assigned, bang ? bang + 1 : name))
    return resolve_opaque(resolver, expr->span,
                          arena_printf(arena,
                                       "`%s`, which is recursive or overridden and uses ENABLED or "
                                       "\\cdot, in an instance that maps a variable",
                                       name));
  return expr_rewrite(arena, expr_unfold(arena, expr), mark_node, context);
}

const Expr *resolve_call_in_instance(Resolver *resolver, const Meanings *names, const Expr *call) {
  const Meaning *mapped = call->count && may_hide_state(resolver->library)
                              ? meanings_find(names, MAPPED_VARIABLES)
                              : NULL;
  const Expr *marked =
      mapped ? mark_node(&(Marking){resolver, mapped->expr->definitions}, call) : NULL;
  return marked ? marked : call;
}
