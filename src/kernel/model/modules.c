// Resolving a module: its units, EXTENDS and INSTANCE.
#include "kernel/model/proof_names.h"
#include "kernel/model/standard.h"
#include "kernel/syntax/limits.h"

// A module, resolved with these meanings for its parameters.
typedef struct {
  const Module *module;
  const Meanings *arguments, *names;
  const Home *home; // NULL if its definitions may be used anywhere
} Resolved;

// Two routes to one definition of a module without parameters, or to one instance of it.
static bool is_same_definition(const Meaning *left, const Meaning *right) {
  if (left == right || !left->lineage || !right->lineage)
    return left == right || (left->kind == MEANING_INSTANCE && right->kind == MEANING_INSTANCE &&
                             left->node == right->node);
  return left->names == right->names && left->node == right->node && left->name == right->name;
}

static bool take_same_arguments(const Meaning *left, const Meaning *right) {
  return left->kind == right->kind && left->arity == right->arity;
}

// As in TLC, the earlier of two meanings stays. But a library may not have had the name in the
// version that the spec was written for, so it gives way where TLC would refuse the spec.
static bool gives_way(const NameEntry *known, const NameEntry *added) {
  if (!known->is_yielding && !known->meaning->is_yielding)
    return false;
  if (is_same_definition(known->meaning, added->meaning))
    return known->meaning == added->meaning && known->is_yielding && !added->is_yielding &&
           (known->is_local || !added->is_local);
  return added->meaning->is_library_file || !take_same_arguments(known->meaning, added->meaning);
}

static void import(Resolver *resolver, Meanings *names, NameEntry entry, const Node *origin) {
  const NameEntry *own = meanings_own(names, entry.name);
  const NameEntry *known = meanings_find_entry(names, entry.name);
  const Meaning *added = entry.meaning;
  if (!known || gives_way(known, &entry) ||
      (known->meaning == added && own && own->is_local && !entry.is_local)) {
    meanings_add(names, entry);
    return;
  }
  if ((known->is_parameter && entry.is_parameter && added->kind == MEANING_VALUE) ||
      is_same_definition(known->meaning, added) || entry.is_yielding || added->is_yielding)
    return;
  if (!take_same_arguments(known->meaning, added))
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
    entry.is_yielding |= resolver->module->is_yielding;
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
  bool is_private = native->module[0] == '_'; // so a name in the .cfg means something else
  if (is_narrowed || is_private || !table_get_name(&resolver->library->assigned, native->name))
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
  resolve_register(resolver, meaning, native);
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
    vec_last(&block->names->entries).declaration = declaration;
  }
}

static void add_nested_module(Resolver *resolver, Meanings *names, const Node *syntax) {
  Module *module = library_module(resolver, syntax, meanings_new(resolver->arena, names));
  Meaning *meaning = meaning_new(
      resolver->arena, (Meaning){.kind = MEANING_MODULE, .span = syntax->span, .module = module});
  meanings_add(names, (NameEntry){.name = library_nested_key(resolver->arena, syntax->text),
                                  .meaning = meaning});
}

static bool is_hidden_constant(const Module *module, ModuleParameter parameter) {
  for (size_t i = 0; i < module->parameters.count; i++)
    if (module->parameters.items[i].declaration == parameter.declaration)
      return false;
  return !parameter.is_variable && !parameter.declaration->arity;
}

// Where two extended modules each declare a constant of one name, TLC has two, and only the first
// gets a value.
static const Meanings *arguments_for(Resolver *resolver, const Block *block,
                                     const Module *extended) {
  Arena *arena = resolver->arena;
  Meanings *arguments = meanings_new(arena, NULL);
  for (size_t i = 0; i < extended->parameters.count; i++) {
    const Node *name = extended->parameters.items[i].declaration;
    NameEntry entry = *meanings_own(block->arguments, name->text);
    reader_step(&resolver->reader, name->span);
    if (is_hidden_constant(block->module, extended->parameters.items[i])) {
      const char *what =
          arena_printf(arena,
                       "this `%s`, which has two readings: the constant that an earlier module "
                       "declares or, as in TLC, another without a value",
                       name->text);
      entry.meaning =
          meaning_new(arena, (Meaning){.kind = MEANING_VALUE,
                                       .span = name->span,
                                       .is_closed = true,
                                       .expr = resolve_opaque(resolver, name->span, what)});
    }
    meanings_add(arguments, entry);
  }
  return arguments;
}

static void extend(Resolver *resolver, const Block *block, const Node *unit) {
  for (size_t i = 0; i < unit->parts.count; i++) {
    const Module *extended = block->module->extends.items[i];
    const Meanings *names =
        resolve_module(resolver, extended, arguments_for(resolver, block, extended), block->home);
    table_add(&resolver->library->imports, (uintptr_t)block->names, (uintptr_t)names);
    table_add(&resolver->library->extensions, (uintptr_t)block->names, (uintptr_t)names);
    import_all(resolver, block->names, names, unit->parts.items[i]);
  }
}

static bool has_same_parameters(const Meaning *own, const Meaning *built_in) {
  bool is_same = own->kind == MEANING_DEFINITION && own->arity == built_in->arity;
  for (size_t i = 0; is_same && i < own->arity; i++)
    is_same = own->definition->params.items[own->leading.count + i]->arity ==
              built_in->definition->params.items[i]->arity;
  return is_same;
}

// TLC computes some operators of a library in Java, whatever the library's file says of them.
static void override_as_java_does(Resolver *resolver, const Block *block) {
  const StandardModule *standard = block->module->namesake;
  if (!standard || !standard->overridden)
    return;
  StringList loading = resolver->loading;
  resolver->loading = (StringList){0}; // the built-in module is no part of the spec's chain
  const Meanings *built_in =
      resolve_module(resolver, library_built_in(resolver, standard), NULL, &(Home){.prefix = ""});
  resolver->loading = loading;
  for (const char *word = standard->overridden; *word; word += strcspn(word, " ") + 1) {
    const char *name = arena_strndup(resolver->arena, word, strcspn(word, " "));
    const Meaning *own = meanings_find(block->names, name);
    Meaning *ours = meanings_find(built_in, name);
    if (!own || own->span.source != block->module->syntax->span.source ||
        !has_same_parameters(own, ours))
      continue;
    const Binder *const *params =
        own->arity ? own->definition->params.items + own->leading.count : NULL;
    own->definition->body = resolve_forward(resolver, ours, params, ours->span);
  }
}

static void resolve_unit(Resolver *resolver, const Block *block, const Node *unit) {
  switch (unit->kind) {
  case NODE_EXTENDS: extend(resolver, block, unit); break;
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
  case NODE_USE: break;
  default: resolve_definition(resolver, block, unit);
  }
  if (resolver->checks_proofs && resolver->loading.count == 1 &&
      (unit->kind == NODE_THEOREM || unit->kind == NODE_USE))
    proof_check_names(resolver, block->names, unit->detail, unit->proof);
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
  const Module *user = resolver->module;
  Fault fault = resolver->reader.fault;
  resolver->module = module;
  resolver->dialect = DIALECT_MODULE;
  resolver->units = &syntax->parts;
  resolver->reader.fault = FAULT_SPEC;
  const Meanings *outer = module->outer ? module->outer : resolver->library->language;
  Block block = {meanings_new(resolver->arena, outer), home, module, arguments};
  if (module->is_built_in)
    add_natives(resolver, &block);
  resolve_note_mapped(resolver, &block);
  for (size_t i = 0; i < syntax->parts.count; i++)
    resolve_unit(resolver, &block, syntax->parts.items[i]);
  resolve_check_complete(resolver, block.names);
  override_as_java_does(resolver, &block);
  if (!module->is_built_in || !table_get_name(&resolver->library->latest, syntax->text))
    table_set_name(&resolver->library->latest, syntax->text, block.names);
  resolver->module = user;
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
