// Which constants and definitions each assignment of a .cfg reaches, and which of two counts. The
// rules are TLC's; where they are too much of an accident to follow, the assignment is refused.
#include "kernel/model/configure.h"

// An assignment with what its left side names.
typedef struct Claim {
  const ConfigAssignment *assignment;
  const Meaning *named;
  const struct Claim *earlier; // on a name that is spelt the same
} Claim;

// `Name <- [M] Other` may also name what M only imports, such as Nat.
static const Meaning *find_in_module(Configuring *configuring, const ConfigAssignment *assignment) {
  Resolver *resolver = configuring->resolver;
  const Library *library = resolver->library;
  const Node *name = assignment->name, *module = assignment->module;
  const Meanings *names = table_get_name(&library->latest, module->text);
  if (!names)
    resolver_fail(resolver, module->span, "the spec uses no module `%s`", module->text);
  const Meaning *meaning = meanings_find_qualified(resolver->arena, names, name->text);
  const NameEntry *own = meanings_own(names, name->text),
                  *root = meanings_own(configuring->parameters, name->text);
  if (root && root->meaning == meaning)
    return meaning;
  if (!meaning || (own && own->is_parameter) ||
      (meaning->kind != MEANING_DEFINITION && meaning->kind != MEANING_NATIVE))
    resolver_fail(resolver, name->span, "module %s does not define `%s`", module->text, name->text);
  return meaning;
}

// How strongly the claim holds on a meaning; 0 if it does not reach it. Without [M] it is on one
// definition, in all instances of its module. With [M] it is on a body, so it also reaches what
// INSTANCE makes of that, and the claim that is nearest to the definition counts.
static size_t strength(const Claim *claim, const Meaning *meaning) {
  const Lineage *named = claim->named->lineage;
  size_t kind = claim->assignment->is_replacement ? 2 : 1;
  if (!claim->assignment->module)
    return (named ? named == meaning->lineage : claim->named == meaning) ? SIZE_MAX - 2 + kind : 0;
  if (!named)
    return claim->named == meaning ? kind : 0;
  while (named->shares_body)
    named = named->source;
  size_t nearness = SIZE_MAX / 2;
  for (const Lineage *at = meaning->lineage; at; at = at->source, nearness -= 2)
    if (at == named)
      return nearness + kind;
  return 0;
}

static bool differ(const Node *left, const Node *right) {
  return strcmp(left->text ? left->text : "", right->text ? right->text : "") != 0 ||
         left->parts.count || right->parts.count;
}

// Between two ways to one body, TLC goes by the order in which it happens to visit modules.
static void refuse_if_tied(Configuring *configuring, const ConfigAssignment *first,
                           const ConfigAssignment *second) {
  if (first->module && differ(first->value, second->value) &&
      (differ(first->module, second->module) || strcmp(first->name->text, second->name->text) != 0))
    resolver_fail(configuring->resolver, second->name->span,
                  "this definition has two readings, by `%s` and by `%s`; keep one", first->text,
                  second->text);
}

// The claim that counts instead of this one, or NULL. Cases such as `Op(1) = 2` add up.
static const Claim *find_stronger(Configuring *configuring, const Claim *last, const Claim *claim,
                                  const Meaning *meaning) {
  size_t own = strength(claim, meaning);
  bool is_later = true;
  for (const Claim *rival = last; rival; rival = rival->earlier) {
    reader_step(&configuring->resolver->reader, claim->assignment->name->span);
    is_later &= rival != claim;
    size_t other = strength(rival, meaning);
    if (other == own && is_later)
      refuse_if_tied(configuring, claim->assignment, rival->assignment);
    if (other > own || (other == own && is_later && !rival->assignment->name->parts.count))
      return rival;
  }
  return NULL;
}

static const char *last_part(const char *name) {
  const char *bang = strrchr(name, '!');
  return bang && bang[1] ? bang + 1 : name;
}

static bool replace(Configuring *configuring, const Claim *claim, const Meaning *meaning) {
  Resolver *resolver = configuring->resolver;
  const ConfigAssignment *assignment = claim->assignment;
  if (meaning->kind == MEANING_VALUE) {
    configure_constant(configuring, assignment, meaning->expr->constant);
    return false;
  }
  if (assignment->module)
    table_set_pointer(&configuring->module_overrides, meaning, assignment);
  if (!configure_replace(configuring, assignment, meaning))
    return false;
  if (assignment->is_replacement)
    vec_push(resolver->arena, &configuring->replaced, (Replaced){assignment, meaning->definition});
  return true;
}

static void apply_claim(Configuring *configuring, const Claim *last, const Claim *claim) {
  Resolver *resolver = configuring->resolver;
  const ConfigAssignment *assignment = claim->assignment;
  const Claim *stronger = find_stronger(configuring, last, claim, claim->named);
  if (stronger && !stronger->assignment->module == !assignment->module)
    report_warning(resolver->reader.work->diagnostics, stronger->assignment->name->span,
                   "`%s` is given a value twice; this one counts", assignment->name->text);
  bool changes_meaning = !stronger && replace(configuring, claim, claim->named);
  for (size_t i = 0; claim->named->lineage && i < resolver->library->defined.count; i++) {
    const Meaning *other = resolver->library->defined.items[i];
    reader_step(&resolver->reader, assignment->name->span);
    if (other != claim->named && strength(claim, other) &&
        !find_stronger(configuring, last, claim, other))
      changes_meaning |= replace(configuring, claim, other);
  }
  if (changes_meaning)
    vec_push(resolver->arena, &configuring->model->overrides,
             (Override){assignment->text, assignment->name->span});
}

// NULL for a value that nothing uses.
static const Meaning *find_assigned(Configuring *configuring, const ConfigAssignment *assignment) {
  Resolver *resolver = configuring->resolver;
  const Node *name = assignment->name;
  if (!assignment->module && !assignment->is_replacement && !assignment->is_expression &&
      !meanings_find_qualified(resolver->arena, configuring->model->scope->names, name->text)) {
    // `a = a` is a common way to introduce a model value.
    if (!node_is_named(assignment->value, name->text))
      report_warning(resolver->reader.work->diagnostics, name->span,
                     "module %s has no `%s`, so this value is not used", configuring->model->name,
                     name->text);
    return NULL;
  }
  const Meaning *named = assignment->module ? find_in_module(configuring, assignment)
                                            : configure_lookup(configuring, name);
  if (named->kind == MEANING_VALUE && named->expr->kind != EXPR_CONSTANT)
    resolver_fail(resolver, name->span,
                  "`%s` is not a constant or a definition, so it cannot be given a value",
                  name->text);
  return named;
}

static void check_assigned(Configuring *configuring, const NameEntry *parameter) {
  const Meaning *meaning = parameter->meaning;
  bool is_operator = meaning->kind == MEANING_DEFINITION;
  if (is_operator ? meaning->definition->body->kind != EXPR_OPAQUE
                  : meaning->expr->kind != EXPR_CONSTANT || meaning->expr->constant->value)
    return;
  const Config *config = configuring->config;
  Suggestion suggestion = {.wrong = parameter->name};
  for (size_t i = 0; i < config->assignments.count; i++)
    if (!meanings_own(configuring->parameters, config->assignments.items[i].name->text))
      suggestion_offer(&suggestion, config->assignments.items[i].name->text);
  Resolver *resolver = configuring->resolver;
  if (config->is_implied)
    resolver_fail(resolver, meaning->span,
                  "the constant `%s` has no value; give it one with --const %s=..., or in a .cfg",
                  parameter->name, parameter->name);
  resolver_fail(resolver, meaning->span,
                "the constant `%s` has no value; add `CONSTANT %s %s` to %s%s", parameter->name,
                parameter->name, is_operator ? "<- Definition" : "= ...", config->span.source->path,
                suggestion.best
                    ? arena_printf(resolver->arena, ", which has `%s` instead", suggestion.best)
                    : "");
}

// A name among these for which an INSTANCE has put something else where `user` is defined, or NULL.
static const char *find_substituted(const Configuring *configuring, const Meaning *user,
                                    const StringList *names) {
  for (size_t i = 0; user->names && i < names->count; i++) {
    const NameEntry *inner = meanings_find_entry(user->names, names->items[i]),
                    *root = meanings_find_entry(configuring->model->scope->names, names->items[i]);
    if (inner && inner->declaration && inner->declaration == root->declaration &&
        inner->meaning != root->meaning)
      return names->items[i];
  }
  return NULL;
}

typedef struct {
  const Definition *callee;
  bool is_called;
} CallSearch;

static bool spot_call(void *context, const Expr *expr) {
  CallSearch *search = context;
  search->is_called |= expr->kind == EXPR_CALL && expr->definition == search->callee;
  return !search->is_called;
}

static StringList parameters_read(Arena *arena, const Expr *expr) {
  ConstantList constants = {0};
  VariableList variables = {0};
  StringList names = {0};
  expr_constants(arena, expr, &constants);
  expr_variables(arena, expr, &variables);
  for (size_t i = 0; i < constants.count; i++)
    vec_push(arena, &names, constants.items[i]->name);
  for (size_t i = 0; i < variables.count; i++)
    vec_push(arena, &names, variables.items[i]->name);
  return names;
}

// TLC reads the right side of `<-` under the substitutions of the instances around each use. Where
// that makes a difference, the instance's definition gets no value.
static void refuse_captures(Configuring *configuring, Replaced replaced) {
  Resolver *resolver = configuring->resolver;
  StringList names = parameters_read(resolver->arena, replaced.definition->body);
  for (size_t i = 0; names.count && i < resolver->library->defined.count; i++) {
    const Meaning *user = resolver->library->defined.items[i];
    reader_step(&resolver->reader, user->span);
    const char *captured = find_substituted(configuring, user, &names);
    CallSearch search = {replaced.definition, user->definition == replaced.definition};
    if (captured)
      expr_visit(user->definition->body, spot_call, &search);
    if (captured && search.is_called)
      user->definition->body = resolve_opaque(
          resolver, replaced.assignment->name->span,
          arena_printf(resolver->arena,
                       "`%s` inside an instance, where `%s` may be the root module's or what the "
                       "INSTANCE puts for it",
                       replaced.assignment->text, captured));
  }
}

// By their nodes: the constant definitions that TLC works out before it starts.
static Table precomputed_definitions(Configuring *configuring) {
  const Library *library = configuring->resolver->library;
  Table extended = {.arena = configuring->resolver->arena}, precomputed = extended;
  library_mark_reached(&extended, &library->extensions, configuring->model->scope->names);
  for (size_t i = 0; i < library->defined.count; i++) {
    const Meaning *meaning = library->defined.items[i];
    if (meaning->node && !meaning->arity && meaning->lineage && !meaning->lineage->source &&
        !meaning->lineage->is_instantiated && table_get_pointer(&extended, meaning->names->outer) &&
        levels_of_definition(&configuring->levels, meaning->definition) == LEVEL_CONSTANT)
      table_set_pointer(&precomputed, meaning->node, meaning);
  }
  return precomputed;
}

// TLC uses those values also in an instance of a module that extends theirs, whatever the INSTANCE
// puts for the constants. Where that makes a difference, the instance's definition gets no value.
static void refuse_precomputed(Configuring *configuring) {
  Resolver *resolver = configuring->resolver;
  Table precomputed = precomputed_definitions(configuring);
  for (size_t i = 0; i < resolver->library->defined.count; i++) {
    const Meaning *copy = resolver->library->defined.items[i];
    const Meaning *original = copy->node ? table_get_pointer(&precomputed, copy->node) : NULL;
    if (!original || original->names == copy->names)
      continue;
    reader_step(&resolver->reader, copy->span);
    StringList names = parameters_read(resolver->arena, original->definition->body);
    const char *substituted = find_substituted(configuring, copy, &names);
    if (substituted)
      copy->definition->body =
          resolve_opaque(resolver, copy->span,
                         arena_printf(resolver->arena,
                                      "`%s` inside an instance, where `%s` may be the root "
                                      "module's, as in TLC, or what the INSTANCE puts for it",
                                      copy->name, substituted));
  }
}

void configure_assignments(Configuring *configuring) {
  const Config *config = configuring->config;
  Arena *arena = configuring->resolver->arena;
  Claim *claims = NEW_ARRAY(arena, Claim, config->assignments.count);
  Table last = {.arena = arena};
  for (size_t i = 0; i < config->assignments.count; i++) {
    const ConfigAssignment *assignment = &config->assignments.items[i];
    const char *name = last_part(assignment->name->text);
    claims[i] =
        (Claim){assignment, find_assigned(configuring, assignment), table_get_name(&last, name)};
    if (claims[i].named)
      table_set_name(&last, name, &claims[i]);
  }
  for (const Claim *claim = claims; claim < claims + config->assignments.count; claim++)
    if (claim->named)
      apply_claim(configuring, table_get_name(&last, last_part(claim->assignment->name->text)),
                  claim);
  for (const Claim *claim = claims; claim < claims + config->assignments.count; claim++)
    if (claim->assignment->is_replacement)
      configure_lookup_as_written(configuring, claim->assignment->value);
  for (size_t i = 0; i < configuring->parameters->entries.count; i++)
    check_assigned(configuring, &configuring->parameters->entries.items[i]);
  if (configuring->replaced.count)
    configure_measure(configuring); // which bounds the depth of what the overrides have joined
  for (size_t i = 0; i < configuring->replaced.count; i++)
    refuse_captures(configuring, configuring->replaced.items[i]);
  refuse_precomputed(configuring);
}
