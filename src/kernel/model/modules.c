// Resolving a module: its units, EXTENDS and INSTANCE.
#include "kernel/model/resolver.h"
#include "kernel/model/standard.h"
#include "kernel/syntax/limits.h"

// A module, resolved with these meanings for its parameters.
typedef struct {
  const Module *module;
  const Meanings *arguments, *names;
  const Home *home; // NULL if its definitions may be used anywhere
} Resolved;

static const Meaning *original_of(const Meaning *meaning) {
  return meaning->original ? meaning->original : meaning;
}

static void import(Resolver *resolver, Meanings *names, NameEntry entry, const Node *origin) {
  const NameEntry *own = meanings_own(names, entry.name);
  const Meaning *known = meanings_find(names, entry.name), *added = entry.meaning;
  if (!known || (known->is_yielding && known != added) ||
      (known == added && own && own->is_local && !entry.is_local)) {
    meanings_add(names, entry);
    return;
  }
  if (original_of(known) == original_of(added) || added->is_yielding)
    return;
  if (known->kind != added->kind || known->arity != added->arity)
    resolver_fail(resolver, origin->span, "module %s defines `%s`, which has another meaning here",
                  origin->text, entry.name);
  report_warning(resolver->reader.work->diagnostics, origin->span,
                 "module %s defines `%s` again; the earlier definition stays in force",
                 origin->text, entry.name);
}

static void import_all(Resolver *resolver, Meanings *names, const Meanings *from,
                       const Node *origin) {
  for (size_t i = 0; i < from->entries.count; i++) {
    NameEntry entry = from->entries.items[i];
    reader_step(&resolver->reader, origin->span);
    if (origin->kind == NODE_INSTANCE ? !name_entry_is_definition(&entry) : entry.is_local)
      continue;
    entry.is_local = origin->is_local;
    import(resolver, names, entry, origin);
  }
}

// A native operator that the .cfg replaces needs a definition to hold the replacement.
static Meaning *native_meaning(Resolver *resolver, const Block *block, const Native *native) {
  bool is_narrowed =
      native->kind == EXPR_NAT || native->kind == EXPR_INT || native->kind == EXPR_SEQ;
  Meaning plain = {.kind = MEANING_NATIVE,
                   .name = native->name,
                   .arity = native->arity,
                   .native = native->kind,
                   .is_closed = true};
  if (is_narrowed || !table_get_name(&resolver->library->assigned, native->name))
    return meaning_new(resolver->arena, plain);
  Node declaration = {
      .text = native->name, .arity = (uint32_t)native->arity, .span = block->module->syntax->span};
  Meaning *meaning = resolve_placeholder(resolver, block->home, &declaration);
  for (size_t i = 0; i < native->arity; i++)
    ((Binder *)meaning->definition->params.items[i])->arity =
        standard_parameter_arity(native->kind, i);
  // The assignment may turn out to be about another operator of this name.
  Definition *definition = meaning->definition;
  definition->body = resolve_forward(resolver, &plain, definition->params.items, declaration.span);
  return meaning;
}

static void add_natives(Resolver *resolver, const Block *block) {
  const Native *native;
  for (size_t i = 0; (native = standard_native_at(i)); i++) {
    if (strcmp(native->module, block->module->syntax->text) != 0)
      continue;
    Meaning *meaning = native_meaning(resolver, block, native);
    meaning->is_yielding = block->module->is_yielding;
    meanings_add(block->names, (NameEntry){.name = native->name, .meaning = meaning});
  }
}

static void declare_parameters(Resolver *resolver, const Block *block, const Node *unit) {
  for (size_t i = 0; i < unit->parts.count; i++) {
    const Node *declaration = unit->parts.items[i];
    Meaning *meaning = meanings_own(block->arguments, declaration->text)->meaning;
    resolve_declare(resolver, block->names, declaration, meaning);
    vec_last(&block->names->entries).is_parameter = true;
  }
}

static void add_nested_module(Resolver *resolver, Meanings *names, const Node *syntax) {
  Module *module = library_module(resolver, syntax, meanings_new(resolver->arena, names));
  Meaning *meaning = meaning_new(
      resolver->arena, (Meaning){.kind = MEANING_MODULE, .span = syntax->span, .module = module});
  meanings_add(names, (NameEntry){.name = library_nested_key(resolver->arena, syntax->text),
                                  .meaning = meaning});
}

static void resolve_unit(Resolver *resolver, const Block *block, const Node *unit) {
  switch (unit->kind) {
  case NODE_EXTENDS:
    for (size_t i = 0; i < unit->parts.count; i++)
      import_all(
          resolver, block->names,
          resolve_module(resolver, block->module->extends.items[i], block->arguments, block->home),
          unit->parts.items[i]);
    break;
  case NODE_INSTANCE:
    import_all(resolver, block->names, resolve_instance(resolver, block->names, unit, block->home),
               unit);
    break;
  case NODE_CONSTANTS:
  case NODE_VARIABLES: declare_parameters(resolver, block, unit); break;
  case NODE_MODULE: add_nested_module(resolver, block->names, unit); break;
  case NODE_ASSUME:
  case NODE_AXIOM:
  case NODE_THEOREM: resolve_assertion(resolver, block, unit); break;
  default: resolve_definition(resolver, block, unit);
  }
}

static const Meanings *resolve_units(Resolver *resolver, const Module *module,
                                     const Meanings *arguments, const Home *home) {
  const Node *syntax = module->syntax;
  if (resolver->library->resolved.count >= LIMIT_INSTANCES)
    reader_refuse(&resolver->reader, syntax->span, "the spec", LIMIT_INSTANCES,
                  "instances of modules");
  library_enter(resolver, syntax);
  Dialect dialect = resolver->dialect;
  const NodeList *units = resolver->units;
  Fault fault = resolver->reader.fault;
  resolver->dialect = DIALECT_MODULE;
  resolver->units = &syntax->parts;
  resolver->reader.fault = FAULT_SPEC;
  const Meanings *outer = module->outer ? module->outer : resolver->library->language;
  Block block = {meanings_new(resolver->arena, outer), home, module, arguments};
  if (module->is_built_in)
    add_natives(resolver, &block);
  for (size_t i = 0; i < syntax->parts.count; i++)
    resolve_unit(resolver, &block, syntax->parts.items[i]);
  resolve_check_complete(resolver, block.names);
  table_set_name(&resolver->library->latest, syntax->text, block.names);
  resolver->dialect = dialect;
  resolver->units = units;
  resolver->reader.fault = fault;
  resolver->loading.count--;
  return block.names;
}

static const Meaning *argument_at(const Resolved *resolved, size_t index) {
  const char *name = resolved->module->parameters.items[index].declaration->text;
  return meanings_own(resolved->arguments, name)->meaning;
}

static bool resolve_alike(const Resolved *left, const Resolved *right) {
  bool is_alike = left->module == right->module && left->home == right->home;
  for (size_t i = 0; is_alike && i < left->module->parameters.count; i++)
    is_alike = argument_at(left, i) == argument_at(right, i);
  return is_alike;
}

// Every path that reaches a module with the same arguments shares its definitions.
const Meanings *resolve_module(Resolver *resolver, const Module *module, const Meanings *arguments,
                               const Home *home) {
  Resolved wanted = {.module = module, .arguments = arguments};
  bool is_closed = !module->outer;
  uint64_t key = (uintptr_t)module, found;
  for (size_t i = 0; i < module->parameters.count; i++) {
    is_closed &= argument_at(&wanted, i)->is_closed;
    key = hash_combine(key, (uintptr_t)argument_at(&wanted, i));
  }
  if (!is_closed && (home->locals || home->leading.count))
    wanted.home = home;
  for (const Library *library = resolver->library; library; library = library->base)
    for (size_t cursor = 0; table_next(&library->resolved, key, &cursor, &found);)
      if (resolve_alike((const Resolved *)(uintptr_t)found, &wanted))
        return ((const Resolved *)(uintptr_t)found)->names;
  Home closed = {.prefix = module->is_built_in ? "" : home->prefix};
  wanted.names = resolve_units(resolver, module, arguments, wanted.home ? home : &closed);
  table_add(&resolver->library->resolved, key,
            (uintptr_t)arena_copy(resolver->arena, &wanted, sizeof wanted));
  return wanted.names;
}

// A name that stands for itself keeps its meaning, so that the module can be shared.
static Meaning *resolve_substitute(Resolver *resolver, const Meanings *names, const Node *value,
                                   size_t arity, const Home *home) {
  Meaning *named = node_is_bare_name(value) ? meanings_find(names, value->text) : NULL;
  if (named && named->arity == arity && named->kind != MEANING_INSTANCE)
    return named;
  return meaning_new(resolver->arena,
                     (Meaning){.kind = arity ? MEANING_OPERATOR : MEANING_VALUE,
                               .span = value->span,
                               .arity = arity,
                               .is_closed = !home->locals && !home->leading.count,
                               .expr = resolve_argument(resolver, names, value, arity)});
}

static Table index_substitutions(Resolver *resolver, const Module *module, const Node *instance) {
  Table declared = {.arena = resolver->arena}, given = {.arena = resolver->arena};
  for (size_t i = 0; i < module->parameters.count; i++)
    table_set_name(&declared, module->parameters.items[i].declaration->text, module);
  for (size_t i = 0; i < instance->parts.count; i++) {
    const Node *substitution = instance->parts.items[i];
    if (table_get_name(&given, substitution->text))
      resolver_fail(resolver, substitution->span, "`%s` is substituted twice", substitution->text);
    table_set_name(&given, substitution->text, substitution->detail);
    if (table_get_name(&declared, substitution->text))
      continue;
    Suggestion suggestion = {.wrong = substitution->text};
    for (size_t p = 0; p < module->parameters.count; p++)
      suggestion_offer(&suggestion, module->parameters.items[p].declaration->text);
    resolver_fail(resolver, substitution->span, "module %s has no constant or variable `%s`%s",
                  instance->text, substitution->text,
                  suggestion_text(resolver->arena, &suggestion));
  }
  return given;
}

static bool needs_copy(const Library *library, const NameEntry *entry) {
  return name_entry_is_definition(entry) && entry->meaning->kind == MEANING_DEFINITION &&
         entry->meaning->node && table_get_name(&library->assigned, entry->name);
}

// In TLC, `Op <- Other` replaces either a module's Op or an instance's name for it, never both.
// So where the .cfg assigns to a name, the two must be different definitions.
static const Meanings *separate_assigned(Resolver *resolver, const Meanings *names,
                                         const Home *home) {
  bool is_needed = false;
  for (size_t i = 0; i < names->entries.count; i++) {
    reader_step(&resolver->reader, names->entries.items[i].meaning->span);
    is_needed |= needs_copy(resolver->library, &names->entries.items[i]);
  }
  if (!is_needed)
    return names;
  Meanings *separate = meanings_new(resolver->arena, NULL);
  for (size_t i = 0; i < names->entries.count; i++) {
    NameEntry entry = names->entries.items[i];
    if (needs_copy(resolver->library, &entry))
      entry.meaning = resolve_copy(resolver, home, entry.meaning);
    meanings_add(separate, entry);
  }
  return separate;
}

const Meanings *resolve_instance(Resolver *resolver, const Meanings *names, const Node *instance,
                                 const Home *home) {
  const Module *module = library_find(resolver, names, instance);
  Table given = index_substitutions(resolver, module, instance);
  Meanings *arguments = meanings_new(resolver->arena, NULL);
  for (size_t i = 0; i < module->parameters.count; i++) {
    const Node *declaration = module->parameters.items[i].declaration;
    const char *name = declaration->text;
    const Node *value = table_get_name(&given, name);
    if (!value && !meanings_find(names, name))
      resolver_fail(resolver, instance->span,
                    "module %s declares `%s`, which means nothing here; declare it first, or add "
                    "`WITH %s <- ...`",
                    instance->text, name, name);
    Node same_name = {.kind = NODE_NAME, .span = instance->span, .text = name};
    Meaning *meaning =
        resolve_substitute(resolver, names, value ? value : &same_name, declaration->arity, home);
    meanings_add(arguments, (NameEntry){.name = name, .meaning = meaning});
  }
  return separate_assigned(resolver, resolve_module(resolver, module, arguments, home), home);
}
