// Resolving definitions, in modules, LETs and plans alike.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/resolver.h"

Meaning *resolve_placeholder(Resolver *resolver, const Home *home, const Node *declaration) {
  Arena *arena = resolver->arena;
  Definition *definition = NEW(arena, Definition);
  *definition = (Definition){
      .name = home->locals ? declaration->text
                           : arena_printf(arena, "%s%s", home->prefix, declaration->text),
      .span = declaration->span,
      .body = resolve_opaque(resolver, declaration->span, declaration->text),
      .is_local = home->locals != NULL,
      .is_hidden = !home->locals};
  for (size_t i = 0; i < home->leading.count + declaration->arity; i++)
    vec_push(arena, &definition->params, binder_new(arena, arena_printf(arena, "p%zu", i + 1)));
  return meaning_new(arena, (Meaning){.kind = MEANING_DEFINITION,
                                      .name = declaration->text,
                                      .span = declaration->span,
                                      .arity = declaration->arity,
                                      .is_closed = !home->locals && !home->leading.count,
                                      .definition = definition,
                                      .leading = home->leading});
}

static void publish(Resolver *resolver, const Block *block, const Node *node, Meaning *meaning) {
  resolve_declare(resolver, block->names, node, meaning);
  meaning->is_yielding = block->module && block->module->is_yielding;
  meaning->is_library_file = block->module && block->module->namesake;
  vec_last(&block->names->entries).is_local = node->is_local;
}

static Meaning *declare_pending(Resolver *resolver, const Block *block, const Node *declaration) {
  Meaning *meaning = resolve_placeholder(resolver, block->home, declaration);
  meaning->is_pending = true;
  publish(resolver, block, declaration, meaning);
  return meaning;
}

void resolve_check_complete(Resolver *resolver, const Meanings *names) {
  for (size_t i = 0; i < names->entries.count; i++) {
    const NameEntry *entry = &names->entries.items[i];
    if (entry->meaning->is_pending && !entry->is_parameter)
      resolver_fail(resolver, entry->meaning->span, "`%s` is declared RECURSIVE, but never defined",
                    entry->name);
  }
}

// Gives the definition copies of `params` as its first parameters, and `body` over them.
static void set_body(Resolver *resolver, Definition *definition, const BinderList *params,
                     const Expr *body) {
  Arena *arena = resolver->arena;
  definition->params = (BinderList){0};
  ExprList uses = {0};
  for (size_t i = 0; i < params->count; i++) {
    const Binder *copy = arena_copy(arena, params->items[i], sizeof(Binder));
    vec_push(arena, &definition->params, copy);
    vec_push(arena, &uses, expr_bound(arena, copy));
  }
  definition->body = bounded_substitute(&resolver->reader, body, params, uses.items);
}

void resolve_register(Resolver *resolver, Meaning *meaning, const void *origin) {
  Library *library = resolver->library;
  vec_push(resolver->arena, &library->defined, meaning);
  meaning->lineage = table_get_pointer(&library->lineages, origin);
  if (meaning->lineage)
    return;
  meaning->lineage = NEW(resolver->arena, Lineage);
  meaning->lineage->is_parameter_free = !resolver->module->parameters.count;
  meaning->lineage->derived.arena = resolver->arena;
  table_set_pointer(&library->lineages, origin, meaning->lineage);
}

Meaning *resolve_copy(Resolver *resolver, const Home *home, const Meaning *meaning) {
  Arena *arena = resolver->arena;
  Meaning *copy = meaning_new(arena, *meaning);
  copy->definition = arena_copy(arena, meaning->definition, sizeof(Definition));
  set_body(resolver, copy->definition, &meaning->definition->params, meaning->definition->body);
  if (copy->definition->is_local)
    vec_push(arena, home->locals, copy->definition);
  vec_push(arena, &resolver->library->defined, copy);
  return copy;
}

static void complete(Resolver *resolver, const Block *block, Meaning *meaning, BinderList params,
                     const Expr *body) {
  Arena *arena = resolver->arena;
  Definition *definition = meaning->definition;
  set_body(resolver, definition, &block->home->leading, body);
  vec_append(arena, &definition->params, &params);
  meaning->is_pending = false;
  if (block->home->locals)
    vec_push(arena, block->home->locals, definition);
  if (block->module)
    resolve_register(resolver, meaning, meaning->node);
  if (block->module && block->module->is_built_in)
    definition->intrinsic = standard_intrinsic(block->module->syntax->text, meaning->name);
}

static BinderList bind_parameters(Resolver *resolver, Meanings *inner, const Node *node) {
  BinderList params = {0};
  for (size_t i = 0; i < node->parts.count; i++)
    vec_push(resolver->arena, &params, resolve_bind(resolver, inner, node->parts.items[i]));
  return params;
}

// What a RECURSIVE declaration promised for this definition, or NULL.
static Meaning *find_pending(Resolver *resolver, const Block *block, const Node *node) {
  NameEntry *entry = (NameEntry *)meanings_own(block->names, node->text);
  if (!entry || entry->is_parameter || !entry->meaning->is_pending)
    return NULL;
  const Meaning *meaning = entry->meaning;
  if (meaning->arity != node->parts.count)
    resolver_fail(
        resolver, node->span,
        "`%s` is declared RECURSIVE with %zu parameters; its definition must have the same",
        node->text, meaning->arity);
  for (size_t i = 0; i < node->parts.count; i++) {
    Binder *param = (Binder *)meaning->definition->params.items[meaning->leading.count + i];
    param->arity = node->parts.items[i]->arity;
    if (param->arity && meaning->definition->is_recursive)
      resolver_fail(resolver, node->span,
                    "`%s` takes an operator, so it cannot be used before this definition",
                    node->text);
  }
  entry->is_local = node->is_local;
  entry->meaning->definition->span = node->span;
  return entry->meaning;
}

// With a NULL `body`, it is resolved from the node. A function may use its own name.
static Meaning *define(Resolver *resolver, const Block *block, const Node *node, const Expr *body) {
  Meaning *meaning = find_pending(resolver, block, node);
  if (!meaning && node->kind == NODE_FUNCTION_DEFINITION)
    meaning = declare_pending(resolver, block, node);
  Meanings *inner = meanings_new(resolver->arena, block->names);
  const Meanings *visible = meanings_new(resolver->arena, block->names);
  BinderList params = bind_parameters(resolver, inner, node);
  const Node *outer_definition = resolver->defining;
  resolver->defining = node;
  if (!body)
    body = resolve_expression(resolver, inner, node->detail);
  resolver->defining = outer_definition;
  if (!meaning) {
    meaning = resolve_placeholder(resolver, block->home, node);
    publish(resolver, block, node, meaning);
  }
  meaning->arity = params.count;
  meaning->node = node;
  meaning->names = visible;
  complete(resolver, block, meaning, params, body);
  return meaning;
}

static void define_instance(Resolver *resolver, const Block *block, const Node *node) {
  Arena *arena = resolver->arena;
  Meanings *inner = meanings_new(arena, block->names);
  BinderList params = bind_parameters(resolver, inner, node);
  Home *home = NEW(arena, Home);
  home->locals = block->home->locals;
  home->prefix = arena_printf(arena, "%s%s!", block->home->prefix, node->text);
  vec_append(arena, &home->leading, &block->home->leading);
  vec_append(arena, &home->leading, &params);
  Meaning instance = {.kind = MEANING_INSTANCE,
                      .name = node->text,
                      .span = node->span,
                      .arity = params.count,
                      .leading = params,
                      .node = node,
                      .names = resolve_instance(resolver, inner, node, home)};
  publish(resolver, block, node, meaning_new(arena, instance));
}

void resolve_definition(Resolver *resolver, const Block *block, const Node *node) {
  if (node->kind == NODE_INSTANCE_DEFINITION)
    define_instance(resolver, block, node);
  else if (node->kind != NODE_RECURSIVE)
    define(resolver, block, node, NULL);
  else
    for (size_t i = 0; i < node->parts.count; i++)
      declare_pending(resolver, block, node->parts.items[i]);
}

typedef struct {
  Resolver *resolver;
  const Meanings *names;
  const Node *node;
  const Expr *expr;
} Attempt;

static void attempt_statement(void *context) {
  Attempt *attempt = context;
  attempt->expr = resolve_expression(attempt->resolver, attempt->names, attempt->node);
}

// We know few of the operators of the proof libraries, so beside those, a theorem may use names
// that we lack.
static const Expr *resolve_theorem(Resolver *resolver, const Meanings *names,
                                   const Node *statement) {
  if (!resolver->library->has_yielding_module)
    return resolve_expression(resolver, names, statement);
  DiagnosticList *errors = &resolver->reader.work->diagnostics->errors;
  Resolver trial = *resolver;
  Attempt attempt = {&trial, names, statement, NULL};
  bool is_resolved = reader_try(&trial.reader, attempt_statement, &attempt);
  resolver->reader.nodes = trial.reader.nodes;
  resolver->reader.steps = trial.reader.steps;
  if (is_resolved)
    return attempt.expr;
  if (vec_last(errors).fault != FAULT_SPEC)
    reader_abandon(&resolver->reader);
  errors->count--;
  return resolve_opaque(resolver, statement->span, "a theorem that uses a proof library");
}

void resolve_assertion(Resolver *resolver, const Block *block, const Node *node) {
  const Expr *formula = node->kind == NODE_THEOREM
                            ? resolve_theorem(resolver, block->names, node->detail)
                            : resolve_expression(resolver, block->names, node->detail);
  if (node->text)
    define(resolver, block, node, formula);
  if (node->kind == NODE_THEOREM || block->home->locals || block->home->leading.count)
    return;
  const char *name = node->text
                         ? arena_printf(resolver->arena, "%s%s", block->home->prefix, node->text)
                         : arena_printf(resolver->arena, "the ASSUME at line %u of %s",
                                        node->span.line, block->module->syntax->text);
  vec_push(resolver->arena, &resolver->library->assumes,
           (Assumption){.module = block->names,
                        .is_axiom = node->kind == NODE_AXIOM,
                        .prefix = block->home->prefix,
                        .formula = {name, formula}});
}
