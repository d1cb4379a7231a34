// Loading a spec: parse it, resolve its modules, and apply its .cfg.
#include "kernel/model/configure.h"
#include "kernel/model/mention.h"
#include "kernel/model/standard.h"
#include "kernel/syntax/module.h"
#include "kernel/syntax/source.h"

typedef struct {
  const ModelRequest *request;
  Resolver resolver;
  Model *model;
} Loading;

static const char *without_extension(Arena *arena, const char *path) {
  size_t length = strlen(path), suffix = strlen(".tla");
  bool has_suffix = length > suffix && strcmp(path + length - suffix, ".tla") == 0;
  return arena_strndup(arena, path, length - (has_suffix ? suffix : 0));
}

// As with TLC, the extension may be left out.
static const char *spec_path(Arena *arena, const char *given) {
  const char *longer = arena_printf(arena, "%s.tla", given);
  return !source_exists(given) && source_exists(longer) ? longer : given;
}

static const Node *parse_root(Resolver *resolver, const char *path) {
  Library *library = resolver->library;
  library->root = library_read(resolver, spec_path(resolver->arena, path), FAULT_SPEC);
  ModuleHeaderList headers = lexer_module_headers(resolver->arena, library->root);
  if (!headers.count)
    resolver_fail(resolver, source_start(library->root),
                  "this file holds no module; one starts with a line `---- MODULE Name ----`");
  const Node *root = syntax_parse_module(&resolver->reader, headers.items[0].span);
  for (size_t i = 0; i < headers.count; i++)
    if (headers.items[i].span.offset > root->detail->span.offset)
      vec_push(resolver->arena, &library->headers, headers.items[i]);
  return root;
}

// Other modules, such as those that we write, find this one by its file's name.
static void check_file_name(Resolver *resolver, const Node *root) {
  const char *path = resolver->library->root->path, *slash = strrchr(path, '/');
  if (strcmp(without_extension(resolver->arena, slash ? slash + 1 : path), root->text) != 0)
    report_warning(resolver->reader.work->diagnostics, root->span,
                   "TLC and EXTENDS will look for this module in a file named %s.tla", root->text);
}

static const char *config_path(Arena *arena, const ModelRequest *request) {
  return request->config_path
             ? request->config_path
             : arena_printf(arena, "%s.cfg", without_extension(arena, request->spec_path));
}

static Config *read_config(Resolver *resolver, const Model *model, const ModelRequest *request,
                           const char *path) {
  Reader *reader = &resolver->reader;
  reader->fault = FAULT_INPUT;
  Config *config = NEW(resolver->arena, Config);
  if (request->config_path || source_exists(path))
    *config = *syntax_parse_config(reader, library_read(resolver, path, FAULT_INPUT));
  else
    *config = (Config){.span = source_start(model->span.source), .is_implied = true};
  for (size_t i = 0; i < request->constants.count; i++)
    syntax_add_constant_option(reader, config, request->constants.items[i]);
  reader->fault = FAULT_SPEC;
  for (size_t i = 0; i < config->assignments.count; i++) {
    const char *name = config->assignments.items[i].name->text, *bang = strrchr(name, '!');
    table_set_name(&resolver->library->assigned, bang && bang[1] ? bang + 1 : name, config);
  }
  return config;
}

static void imply_section(Arena *arena, Config *config, ConfigSection section, const char *name) {
  Node node = {.kind = NODE_NAME, .span = config->span, .text = name};
  vec_push(arena, &config->sections[section], arena_copy(arena, &node, sizeof node));
}

static bool imply_behaviour(Arena *arena, const Model *model, Config *config) {
  if (model_has_name(model, "Spec")) {
    imply_section(arena, config, SECTION_SPECIFICATION, "Spec");
    return true;
  }
  imply_section(arena, config, SECTION_INIT, "Init");
  imply_section(arena, config, SECTION_NEXT, "Next");
  return model_has_name(model, "Init") && model_has_name(model, "Next");
}

static _Noreturn void fail_without_config(Resolver *resolver, const Model *model,
                                          const char *path) {
  Text sample = {.arena = resolver->arena};
  text_add(&sample,
           model_has_name(model, "Spec") ? "`SPECIFICATION Spec`" : "`INIT Init`, `NEXT Next`");
  for (size_t i = 0; i < model->constants.count && i < 8; i++)
    text_printf(&sample, ", `CONSTANT %s = ...`", model->constants.items[i]->name);
  resolver->reader.fault = FAULT_INPUT;
  resolver_fail(resolver, model->span,
                "there is no model file %s; name one with --config, or write it, with the lines %s "
                "and `INVARIANT ...`",
                path, text_string(&sample));
}

static void add_folders(Arena *arena, Library *library, const ModelRequest *request) {
  library_search_beside(arena, library, request->spec_path);
  for (size_t i = 0; i < request->include_paths.count; i++) {
    const char *folder = request->include_paths.items[i];
    bool is_complete = !*folder || folder[strlen(folder) - 1] == '/';
    vec_push(arena, &library->folders, arena_printf(arena, "%s%s", folder, is_complete ? "" : "/"));
  }
}

static const Meanings *language_names(Arena *arena) {
  Meanings *names = meanings_new(arena, NULL);
  const Native *native;
  for (size_t i = 0; (native = standard_native_at(i)) && !*native->module; i++) {
    Meaning meaning = {.kind = MEANING_NATIVE,
                       .name = native->name,
                       .arity = native->arity,
                       .native = native->kind,
                       .is_closed = true};
    meanings_add(names, (NameEntry){.name = native->name, .meaning = meaning_new(arena, meaning)});
  }
  for (int value = 0; value < 2; value++) {
    Meaning meaning = {
        .kind = MEANING_VALUE, .expr = expr_boolean(arena, value), .is_closed = true};
    meanings_add(names, (NameEntry){.name = value ? "TRUE" : "FALSE",
                                    .meaning = meaning_new(arena, meaning)});
  }
  return names;
}

// A constant operator is a definition whose body the .cfg gives.
static Meaning *declare_parameter(Resolver *resolver, Model *model, ModuleParameter parameter) {
  Arena *arena = resolver->arena;
  const Node *name = parameter.declaration;
  if (name->arity)
    return resolve_placeholder(resolver, &(Home){.prefix = ""}, name);
  Meaning meaning = {.kind = MEANING_VALUE, .span = name->span, .is_closed = true};
  if (parameter.is_variable) {
    Variable variable = {.name = name->text, .span = name->span};
    vec_push(arena, &model->variables, arena_copy(arena, &variable, sizeof variable));
    meaning.expr = expr_variable(arena, vec_last(&model->variables));
  } else {
    Constant constant = {.name = name->text, .span = name->span, .index = model->constants.count};
    vec_push(arena, &model->constants, arena_copy(arena, &constant, sizeof constant));
    meaning.expr = expr_constant(arena, vec_last(&model->constants));
  }
  return meaning_new(arena, meaning);
}

static void list_extended(Arena *arena, const Module *module, StringList *extended) {
  for (size_t i = 0; i < module->extends.count; i++) {
    const Module *parent = module->extends.items[i];
    if (string_list_has(extended, parent->syntax->text))
      continue;
    vec_push(arena, extended, parent->syntax->text);
    list_extended(arena, parent, extended);
  }
}

// Returns the root's constants and variables.
static const Meanings *resolve_root(Resolver *resolver, Model *model, const Node *syntax) {
  const Module *root = library_module(resolver, syntax, NULL);
  table_set_name(&resolver->library->modules, syntax->text, root);
  Meanings *parameters = meanings_new(resolver->arena, NULL);
  for (size_t i = 0; i < root->parameters.count; i++) {
    ModuleParameter parameter = root->parameters.items[i];
    meanings_add(parameters, (NameEntry){.name = parameter.declaration->text,
                                         .meaning = declare_parameter(resolver, model, parameter)});
  }
  model->scope->names = resolve_module(resolver, root, parameters, &(Home){.prefix = ""});
  list_extended(resolver->arena, root, &model->extended);
  return parameters;
}

static void name_definitions(Arena *arena, Model *model, const Directory *directory) {
  for (size_t i = 0; i < directory->definitions.count; i++) {
    Definition *definition = (Definition *)directory->definitions.items[i];
    definition->name = table_get_pointer(&directory->spellings, definition);
    definition->is_hidden = false;
    if (!span_is_built_in(definition->span))
      vec_push(arena, &model->definitions, definition);
  }
}

static void configure(Loading *loading, const Meanings *parameters) {
  Resolver *resolver = &loading->resolver;
  Model *model = loading->model;
  const Config *config = resolver->library->config;
  Configuring configuring = {.resolver = resolver,
                             .model = model,
                             .request = loading->request,
                             .config = config,
                             .parameters = parameters,
                             .module_overrides = {.arena = resolver->arena}};
  Directory directory = meanings_directory(resolver->arena, model->scope->names);
  name_definitions(resolver->arena, model, &directory);
  configure_measure(&configuring);
  if (config) {
    model->config_span = config->span;
    resolver->reader.fault = FAULT_INPUT;
    configure_assignments(&configuring);
    configure_varied(&configuring);
    configure_check_replacements(&configuring);
  }
  configure_hidden_state(&configuring);
  if (config)
    configure_sections(&configuring, &directory.spellings);
  resolver->reader.fault = FAULT_SPEC;
  configure_assumptions(&configuring);
}

static void load(void *context) {
  Loading *loading = context;
  const ModelRequest *request = loading->request;
  Resolver *resolver = &loading->resolver;
  Model *model = loading->model;
  const Node *syntax = parse_root(resolver, request->spec_path);
  model->name = syntax->text;
  model->span = syntax->span;
  if (request->syntax_only)
    return;
  check_file_name(resolver, syntax);
  // A missing .cfg is reported after the spec's own errors.
  const char *path = request->without_config ? NULL : config_path(resolver->arena, request);
  Config *config = path ? read_config(resolver, model, request, path) : NULL;
  add_folders(resolver->arena, resolver->library, request);
  resolver->library->language = language_names(resolver->arena);
  const Meanings *parameters = resolve_root(resolver, model, syntax);
  if (config && (!config->is_implied ||
                 (request->may_lack_config && imply_behaviour(resolver->arena, model, config))))
    resolver->library->config = config;
  configure(loading, parameters);
  if (config && !resolver->library->config)
    fail_without_config(resolver, model, path);
  vec_append(resolver->arena, &model->sources, &resolver->library->sources);
  model->mentions = mentions_collect(resolver->arena, model);
}

Model *model_load(const Work *work, const ModelRequest *request) {
  Arena *arena = work->arena;
  Model *model = NEW(arena, Model);
  model->scope = NEW(arena, ModelScope);
  model->scope->library = library_new(arena, NULL);
  model->scope->model_values = meanings_new(arena, NULL);
  Resolver resolver = {
      .reader = reader_new(work, FAULT_SPEC), .arena = arena, .library = &model->scope->library};
  resolver.checks_proofs = request->without_config;
  Loading loading = {request, resolver, model};
  return reader_try(&loading.resolver.reader, load, &loading) ? model : NULL;
}

bool model_has_name(const Model *model, const char *name) {
  return model->scope && model->scope->names && meanings_find(model->scope->names, name);
}
