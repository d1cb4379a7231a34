// Resolving INSTANCE: what is put for a module's parameters, and the names that it then gives.
#include "kernel/model/resolver.h"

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

typedef struct {
  Resolver *resolver;
  const Node *unit;
  const Home *home;
  bool substitutes; // the module has parameters
} Instantiation;

// What the INSTANCE makes of a definition, by the rules of TLC's parser.
static Lineage *derive(const Instantiation *at, Lineage *source) {
  bool is_named = at->unit->kind == NODE_INSTANCE_DEFINITION;
  bool substitutes = at->substitutes && (is_named || !source->is_parameter_free);
  if (!is_named && !substitutes && !at->unit->is_local)
    return source;
  Lineage *derived = table_get_pointer(&source->derived, at->unit);
  if (derived)
    return derived;
  const Module *user = at->resolver->module;
  derived = NEW(at->resolver->arena, Lineage);
  *derived = (Lineage){.source = source,
                       .shares_body = !substitutes,
                       .is_parameter_free = !user || !user->parameters.count,
                       .derived = {.arena = at->resolver->arena}};
  table_set_pointer(&source->derived, at->unit, derived);
  return derived;
}

static const Meanings *separate_assigned(const Instantiation *at, const Meanings *names);

static Meaning *separate(const Instantiation *at, const NameEntry *entry) {
  Resolver *resolver = at->resolver;
  Meaning *meaning = entry->meaning;
  if (!name_entry_is_definition(entry))
    return meaning;
  if (meaning->kind == MEANING_INSTANCE) {
    Meaning inner = *meaning;
    inner.names = separate_assigned(at, meaning->names);
    return inner.names == meaning->names ? meaning : meaning_new(resolver->arena, inner);
  }
  if (!meaning->lineage || !table_get_name(&resolver->library->assigned, entry->name))
    return meaning;
  Lineage *lineage = derive(at, meaning->lineage);
  if (lineage == meaning->lineage)
    return meaning;
  Meaning *copy = resolve_copy(resolver, at->home, meaning);
  copy->lineage = lineage;
  return copy;
}

// Where the .cfg assigns to a name, a module's definition and an instance's must be two.
static const Meanings *separate_assigned(const Instantiation *at, const Meanings *names) {
  if (!at->resolver->library->assigned.count)
    return names;
  Meanings *separated = NULL;
  for (size_t i = 0; i < names->entries.count; i++) {
    NameEntry entry = names->entries.items[i];
    reader_step(&at->resolver->reader, at->unit->span);
    entry.meaning = separate(at, &entry);
    if (!separated && entry.meaning != names->entries.items[i].meaning) {
      separated = meanings_new(at->resolver->arena, NULL);
      for (size_t earlier = 0; earlier < i; earlier++)
        meanings_add(separated, names->entries.items[earlier]);
    }
    if (separated)
      meanings_add(separated, entry);
  }
  return separated ? separated : names;
}

static Meanings *resolve_arguments(Resolver *resolver, const Meanings *names, const Module *module,
                                   const Node *instance, const Home *home) {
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
  return arguments;
}

static void note_instantiated(const Library *library, const Module *module) {
  for (size_t i = 0; i < module->syntax->parts.count; i++) {
    Lineage *lineage = table_get_pointer(&library->lineages, module->syntax->parts.items[i]);
    if (lineage)
      lineage->is_instantiated = true;
  }
}

const Meanings *resolve_instance(Resolver *resolver, const Meanings *names, const Node *unit,
                                 const Home *home) {
  const Node *instance = unit->kind == NODE_INSTANCE ? unit : unit->detail;
  const Module *module = library_find(resolver, names, instance);
  Meanings *arguments = resolve_arguments(resolver, names, module, instance, home);
  const Meanings *defined = resolve_with_variables(resolver, module, arguments, home);
  note_instantiated(resolver->library, module);
  if (unit == instance)
    table_add(&resolver->library->imports, (uintptr_t)names, (uintptr_t)defined);
  return separate_assigned(&(Instantiation){resolver, unit, home, module->parameters.count > 0},
                           defined);
}
