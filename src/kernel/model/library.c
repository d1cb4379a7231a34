// Finding and parsing modules: nested, built in, beside the spec, by -I, or later in the same file.
#include "kernel/model/resolver.h"
#include "kernel/model/standard.h"
#include "kernel/syntax/limits.h"
#include "kernel/syntax/module.h"
#include "kernel/syntax/source.h"

Library library_new(Arena *arena, const Library *base) {
  Library library = {.base = base,
                     .assigned = {.arena = arena},
                     .modules = {.arena = arena},
                     .lineages = {.arena = arena},
                     .imports = {.arena = arena},
                     .extensions = {.arena = arena},
                     .resolved = {.arena = arena},
                     .latest = {.arena = arena}};
  if (base) {
    library.root = base->root;
    library.headers = base->headers;
    vec_append(arena, &library.folders, &base->folders);
    library.language = base->language;
    library.has_yielding_module = base->has_yielding_module;
  }
  return library;
}

void library_search_beside(Arena *arena, Library *library, const char *path) {
  const char *slash = strrchr(path, '/');
  const char *folder = arena_strndup(arena, path, slash ? (size_t)(slash - path) + 1 : 0);
  if (!string_list_has(&library->folders, folder))
    vec_push(arena, &library->folders, folder);
}

// Modules have names apart from those of operators.
const char *library_nested_key(Arena *arena, const char *module) {
  return arena_printf(arena, "MODULE %s", module);
}

static void add_parameter(Arena *arena, Module *module, Table *seen, ModuleParameter parameter) {
  if (table_get_name(seen, parameter.declaration->text))
    return;
  table_set_name(seen, parameter.declaration->text, module);
  vec_push(arena, &module->parameters, parameter);
}

void library_enter(Resolver *resolver, const Node *syntax) {
  if (resolver->loading.count >= LIMIT_MODULE_DEPTH)
    reader_refuse(&resolver->reader, syntax->span, "the chain of modules that leads here",
                  LIMIT_MODULE_DEPTH, "modules");
  vec_push(resolver->arena, &resolver->loading, syntax->text);
}

Module *library_module(Resolver *resolver, const Node *syntax, const Meanings *outer) {
  Arena *arena = resolver->arena;
  library_enter(resolver, syntax);
  Module *module = NEW(arena, Module);
  *module = (Module){.syntax = syntax, .outer = outer};
  Table seen = {.arena = arena};
  for (size_t u = 0; u < syntax->parts.count; u++) {
    const Node *unit = syntax->parts.items[u];
    for (size_t i = 0; unit->kind == NODE_EXTENDS && i < unit->parts.count; i++) {
      Module *extended = library_find(resolver, outer, unit->parts.items[i]);
      vec_push(arena, &module->extends, extended);
      for (size_t p = 0; p < extended->parameters.count; p++)
        add_parameter(arena, module, &seen, extended->parameters.items[p]);
    }
    if (unit->kind == NODE_CONSTANTS || unit->kind == NODE_VARIABLES)
      for (size_t i = 0; i < unit->parts.count; i++)
        add_parameter(arena, module, &seen,
                      (ModuleParameter){unit->parts.items[i], unit->kind == NODE_VARIABLES});
  }
  resolver->loading.count--;
  return module;
}

static const ModuleHeader *find_header(const ModuleHeaderList *headers, const char *name) {
  for (size_t i = 0; i < headers->count; i++)
    if (strcmp(headers->items[i].name, name) == 0)
      return &headers->items[i];
  return NULL;
}

const Source *library_read(Resolver *resolver, const char *path, Fault fault) {
  const Source *source = source_read(resolver->reader.work, path, fault);
  if (!source)
    reader_abandon(&resolver->reader);
  vec_push(resolver->arena, &resolver->library->sources, source);
  return source;
}

static const Node *parse_file(Resolver *resolver, const char *path, const Node *name) {
  const Source *source = library_read(resolver, path, FAULT_SPEC);
  ModuleHeaderList headers = lexer_module_headers(resolver->arena, source);
  const ModuleHeader *header = find_header(&headers, name->text);
  if (!header)
    resolver_fail(resolver, headers.count ? headers.items[0].span : source_start(source),
                  "this file should start with `---- MODULE %s ----`, since it is named so",
                  name->text);
  return syntax_parse_module(&resolver->reader, header->span);
}

static Module *find_loaded(const Library *library, const char *key) {
  Module *module = NULL;
  for (; library && !module; library = library->base)
    module = table_get_name(&library->modules, key);
  return module;
}

Module *library_built_in(Resolver *resolver, const StandardModule *standard) {
  Arena *arena = resolver->arena;
  const char *path = arena_printf(arena, BUILT_IN_PATH "%s", standard->name);
  Module *module = find_loaded(resolver->library, path);
  if (module)
    return module;
  Text text = {.arena = arena};
  text_printf(&text, "---- MODULE %s ----\n", standard->name);
  for (const char *const *line = standard->lines; line && *line; line++)
    text_printf(&text, "%s\n", *line);
  text_add(&text, "====");
  Span start = source_start(arena_copy(
      arena, &(Source){.path = path, .text = text.bytes, .length = text.length}, sizeof(Source)));
  module = library_module(resolver, syntax_parse_module(&resolver->reader, start), NULL);
  table_set_name(&resolver->library->modules, path, module);
  module->is_built_in = true;
  module->is_yielding = standard->rank == MODULE_OPTIONAL;
  resolver->library->has_yielding_module |= module->is_yielding;
  return module;
}

static _Noreturn void fail_to_find(Resolver *resolver, const Node *name, Fault fault) {
  const Library *library = resolver->library;
  Text places = {.arena = resolver->arena};
  for (size_t i = 0; i < library->folders.count; i++)
    text_printf(&places, ", at %s%s.tla", library->folders.items[i], name->text);
  Suggestion suggestion = {.wrong = name->text};
  for (size_t i = 0; standard_module_at(i); i++)
    suggestion_offer(&suggestion, standard_module_at(i)->name);
  for (size_t i = 0; i < library->headers.count; i++)
    suggestion_offer(&suggestion, library->headers.items[i].name);
  resolver->reader.fault = fault;
  resolver_fail(resolver, name->span,
                "cannot find module `%s`: looked later in %s%s and among the built-in modules%s",
                name->text, library->root->path, text_string(&places),
                suggestion.best ? suggestion_text(resolver->arena, &suggestion)
                                : "; give its folder with -I");
}

static Module *load(Resolver *resolver, const Node *name, Fault if_missing) {
  const Library *library = resolver->library;
  const ModuleHeader *header = find_header(&library->headers, name->text);
  const StandardModule *standard = standard_module(name->text);
  if (standard && standard->rank == MODULE_PRIVATE)
    standard = NULL;
  bool prefers_file = !standard || standard->rank == MODULE_OPTIONAL;
  for (size_t i = 0; prefers_file && i < library->folders.count; i++) {
    const char *path =
        arena_printf(resolver->arena, "%s%s.tla", library->folders.items[i], name->text);
    if (!source_exists(path))
      continue;
    if (header)
      report_warning(resolver->reader.work->diagnostics, header->span,
                     "this copy of %s is ignored: as in TLC, %s comes first", name->text, path);
    Module *module = library_module(resolver, parse_file(resolver, path, name), NULL);
    module->namesake = standard;
    return module;
  }
  if (header && prefers_file)
    return library_module(resolver, syntax_parse_module(&resolver->reader, header->span), NULL);
  if (!standard)
    fail_to_find(resolver, name, if_missing);
  return library_built_in(resolver, standard);
}

static void check_for_cycle(Resolver *resolver, const Node *name) {
  Text cycle = {.arena = resolver->arena};
  for (size_t i = 0; i < resolver->loading.count; i++)
    if (cycle.length || strcmp(resolver->loading.items[i], name->text) == 0)
      text_printf(&cycle, "%s uses ", resolver->loading.items[i]);
  if (cycle.length)
    resolver_fail(resolver, name->span, "modules cannot use each other in a circle: %s%s",
                  text_string(&cycle), name->text);
}

Module *library_find(Resolver *resolver, const Meanings *names, const Node *name) {
  const Meaning *nested =
      names ? meanings_find(names, library_nested_key(resolver->arena, name->text)) : NULL;
  if (nested)
    return nested->module;
  // Built-in modules rely on each other, whatever files have the same names.
  if (span_is_built_in(name->span) && standard_module(name->text))
    return library_built_in(resolver, standard_module(name->text));
  check_for_cycle(resolver, name);
  Module *known = find_loaded(resolver->library, name->text);
  if (known)
    return known;
  Fault fault = resolver->reader.fault;
  resolver->reader.fault = FAULT_SPEC;
  Module *module = load(resolver, name, fault);
  resolver->reader.fault = fault;
  table_set_name(&resolver->library->modules, name->text, module);
  return module;
}

void library_mark_reached(Table *reached, const Table *edges, const Meanings *module) {
  if (table_get_pointer(reached, module))
    return;
  table_set_pointer(reached, module, module);
  uint64_t next;
  for (size_t cursor = 0; table_next(edges, (uintptr_t)module, &cursor, &next);)
    library_mark_reached(reached, edges, (const Meanings *)(uintptr_t)next);
}
