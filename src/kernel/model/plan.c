// Resolving plans, trace files and the expressions of options against a spec.
#include "kernel/model/plan.h"

#include "kernel/model/actions.h"
#include "kernel/model/configure.h"
#include "kernel/model/inspect.h"
#include "kernel/syntax/limits.h"
#include "kernel/syntax/module.h"
#include "kernel/syntax/plan_syntax.h"
#include "kernel/syntax/source.h"

struct PlanScope {
  const Meanings *names;
};

// Nothing here changes the model, and all that it makes is in the caller's arena.
typedef struct {
  Resolver resolver;
  Library library;
  Levels levels;
  Arena *arena;
  const Model *model;
  const Source *source;
  Meanings *names;
  Plan *plan;
  const Expr *expr;
  TraceFile *trace;
} Reading;

static bool read_text(Reading *reading, const Work *work, const Model *model, const Meanings *outer,
                      void (*task)(void *)) {
  if (!reading->source)
    return false;
  reading->arena = work->arena;
  reading->model = model;
  reading->names = meanings_new(work->arena, outer);
  reading->library = library_new(work->arena, &model->scope->library);
  reading->resolver = (Resolver){.reader = reader_new(work, FAULT_INPUT),
                                 .arena = work->arena,
                                 .library = &reading->library,
                                 .dialect = DIALECT_PLAN,
                                 .fallback = model->scope->model_values};
  reading->levels = levels_new(&reading->resolver.reader);
  return reader_try(&reading->resolver.reader, task, reading);
}

static const Expr *resolve(Reading *reading, const Meanings *names, const Node *node, Level highest,
                           const char *role) {
  const Expr *expr = resolve_expression(&reading->resolver, names, node);
  levels_require(&reading->levels, expr, highest, "this", role);
  return expr;
}

static NameAt name_at(const Node *node) {
  return (NameAt){node->text, node->span};
}

static NameAtList names_at(Arena *arena, const NodeList *nodes) {
  NameAtList names = {0};
  for (size_t i = 0; i < nodes->count; i++)
    vec_push(arena, &names, name_at(nodes->items[i]));
  return names;
}

static const Variable *variable_of(const Meaning *meaning) {
  return meaning && meaning->kind == MEANING_VALUE && meaning->expr->kind == EXPR_VARIABLE
             ? meaning->expr->variable
             : NULL;
}

static Meaning *variable_meaning(Arena *arena, MeaningKind kind, const Variable *variable) {
  return meaning_new(arena, (Meaning){.kind = kind,
                                      .span = variable->span,
                                      .arity = kind == MEANING_FLUENT ? variable->fluent_arity : 0,
                                      .is_closed = true,
                                      .expr = expr_variable(arena, variable)});
}

typedef enum {
  ROLE_COMPONENT,
  ROLE_BRIDGE,
  ROLE_FLUENT
} ModuleRole;

// A component shares the variables that have a name already. A bridge's are its own.
static Meaning *module_variable(Reading *reading, const Node *module, const Node *declaration,
                                ModuleRole role) {
  Meaning *known = meanings_find(reading->names, declaration->text);
  if (role == ROLE_COMPONENT && variable_of(known))
    return known;
  if (known)
    resolver_fail(&reading->resolver, module->span,
                  "module %s has a variable `%s`, but that name is taken here; rename one of them",
                  module->text, declaration->text);
  Variable *variable = NEW(reading->arena, Variable);
  *variable = (Variable){.name = declaration->text, .span = declaration->span};
  Meaning *meaning = variable_meaning(reading->arena, MEANING_VALUE, variable);
  resolve_declare(&reading->resolver, reading->names, declaration, meaning);
  return meaning;
}

static Meaning *module_constant(Reading *reading, const Node *module, const Node *declaration) {
  Meaning *meaning = meanings_find(reading->model->scope->names, declaration->text);
  if (!meaning || meaning->arity != declaration->arity || meaning->kind == MEANING_INSTANCE ||
      variable_of(meaning))
    resolver_fail(&reading->resolver, module->span,
                  "module %s has a constant `%s`, which module %s lacks", module->text,
                  declaration->text, reading->model->name);
  return meaning;
}

static const Expr *module_formula(Reading *reading, const Meanings *names, const Node *module,
                                  const char *name, Level highest) {
  const Meaning *meaning = meanings_find(names, name);
  if (!meaning || meaning->kind != MEANING_DEFINITION || meaning->arity)
    resolver_fail(&reading->resolver, module->span,
                  "module %s must define Init and Next, or else Spec, without parameters",
                  module->text);
  const Expr *formula = expr_call(reading->arena, meaning->definition, NULL);
  levels_require(&reading->levels, formula, highest, "this", name);
  return formula;
}

static Behaviour module_behaviour(Reading *reading, const Meanings *names, const Node *module) {
  if (!meanings_find(names, "Init") || !meanings_find(names, "Next"))
    return configure_behaviour(
        &reading->levels, module_formula(reading, names, module, "Spec", LEVEL_TEMPORAL), "Spec");
  const Expr *init = module_formula(reading, names, module, "Init", LEVEL_STATE);
  return (Behaviour){init, module_formula(reading, names, module, "Next", LEVEL_ACTION), NULL};
}

static const Meanings *module_arguments(Reading *reading, const Module *module, const Node *name,
                                        ModuleRole role, const Variable *fluent, System *system) {
  Meanings *arguments = meanings_new(reading->arena, NULL);
  for (size_t i = 0; i < module->parameters.count; i++) {
    ModuleParameter parameter = module->parameters.items[i];
    const Node *declaration = parameter.declaration;
    Meaning *meaning = !parameter.is_variable ? module_constant(reading, name, declaration)
                       : role == ROLE_FLUENT
                           ? variable_meaning(reading->arena, MEANING_VALUE, fluent)
                           : module_variable(reading, name, declaration, role);
    meanings_add(arguments, (NameEntry){.name = declaration->text, .meaning = meaning});
    if (parameter.is_variable)
      vec_push(reading->arena, &system->variables, variable_of(meaning));
  }
  if (role == ROLE_FLUENT && system->variables.count != 1)
    resolver_fail(&reading->resolver, name->span,
                  "a fluent has one variable, but module %s has %zu", name->text,
                  system->variables.count);
  return arguments;
}

static void warn_of_asserts(Reading *reading, const Node *module, const Expr *formula) {
  const Expr *assertion = expr_find_kind(formula, EXPR_ASSERT);
  if (assertion)
    report_warning(reading->resolver.reader.work->diagnostics, assertion->span,
                   "the Asserts of module %s are no properties; only those of the spec's own Init "
                   "and Next get a result",
                   module->text);
}

static const PlanModule *load_module(Reading *reading, const Node *name, ModuleRole role,
                                     const Variable *fluent) {
  const Model *model = reading->model;
  PlanModule *loaded = NEW(reading->arena, PlanModule);
  if (role == ROLE_COMPONENT && model->system && strcmp(name->text, model->name) == 0) {
    *loaded = (PlanModule){model->name, model->system, model->init, model->next};
    return loaded;
  }
  const Module *module = library_find(&reading->resolver, NULL, name);
  System *system = NEW(reading->arena, System);
  const Meanings *arguments = module_arguments(reading, module, name, role, fluent, system);
  const Meanings *names =
      resolve_module(&reading->resolver, module, arguments, &(Home){.prefix = ""});
  Behaviour behaviour = module_behaviour(reading, names, name);
  warn_of_asserts(reading, name,
                  expr_binary(reading->arena, EXPR_AND, behaviour.init, behaviour.next));
  Directory directory = meanings_directory(reading->arena, names);
  system->name = name->text;
  system->init = behaviour.init;
  actions_collect(&reading->levels, &directory.spellings, behaviour.next, system);
  *loaded = (PlanModule){name->text, system, behaviour.init, behaviour.next};
  return loaded;
}

static const Variable *owned_variable(Reading *reading, const Node *name) {
  const Variable *variable = variable_of(meanings_find(reading->model->scope->names, name->text));
  if (variable)
    return variable;
  Suggestion suggestion = {.wrong = name->text};
  for (size_t i = 0; i < reading->model->variables.count; i++)
    suggestion_offer(&suggestion, reading->model->variables.items[i]->name);
  resolver_fail(&reading->resolver, name->span, "module %s has no variable `%s`%s",
                reading->model->name, name->text, suggestion_text(reading->arena, &suggestion));
}

static PlanPart read_part(Reading *reading, const PartSyntax *syntax) {
  Arena *arena = reading->arena;
  PlanPart part = {owned_variable(reading, syntax->variable), syntax->variable->span,
                   .depth = syntax->depth};
  const Expr *field = expr_string(arena, syntax->field->text);
  if (syntax->tags.count)
    part.tag_field = field;
  else
    vec_push(arena, &part.labels, field);
  for (size_t i = 0; i < syntax->tags.count; i++)
    vec_push(arena, &part.labels,
             resolve(reading, reading->names, syntax->tags.items[i], LEVEL_CONSTANT, "a tag"));
  return part;
}

static PlanComponent read_component(Reading *reading, const ComponentSyntax *syntax) {
  PlanComponent component = {.name = syntax->name->text,
                             .span = syntax->name->span,
                             .observes = names_at(reading->arena, &syntax->observes),
                             .is_bridge = syntax->is_bridge};
  for (size_t i = 0; i < syntax->owns.count; i++)
    vec_push(reading->arena, &component.owns, owned_variable(reading, syntax->owns.items[i]));
  for (size_t i = 0; i < syntax->parts.count; i++)
    vec_push(reading->arena, &component.parts, read_part(reading, &syntax->parts.items[i]));
  if (syntax->module) {
    component.module = load_module(reading, syntax->module,
                                   syntax->is_bridge ? ROLE_BRIDGE : ROLE_COMPONENT, NULL);
    vec_append(reading->arena, &component.owns, &component.module->system->variables);
  }
  return component;
}

static PlanLift read_lift(Reading *reading, const LiftSyntax *syntax) {
  Arena *arena = reading->arena;
  Meanings *inner = meanings_new(arena, reading->names);
  PlanLift lift = {.action = name_at(syntax->action)};
  for (size_t i = 0; i < syntax->action->parts.count; i++) {
    const Node *name = syntax->action->parts.items[i];
    vec_push(arena, &lift.params,
             node_is_named(name, "_") ? binder_new(arena, "unused")
                                      : resolve_bind(&reading->resolver, inner, name));
  }
  for (size_t i = 0; i < syntax->names.count; i++) {
    vec_push(arena, &lift.values,
             resolve(reading, inner, syntax->values.items[i], LEVEL_ACTION, "an argument"));
    vec_push(arena, &lift.lifted, resolve_bind(&reading->resolver, inner, syntax->names.items[i]));
    vec_push(arena, &lift.is_choice, syntax->is_choice.items[i]);
  }
  return lift;
}

static PlanFluent declare_fluent(Reading *reading, const Node *name) {
  Variable *variable = NEW(reading->arena, Variable);
  *variable = (Variable){.name = name->text, .span = name->span, .is_fluent = true};
  for (size_t i = 0; i < name->parts.count; i++) {
    const Node *bound = name->parts.items[i];
    if (bound->kind == NODE_TUPLE_BOUND)
      resolver_fail(&reading->resolver, bound->span, "each argument of a fluent is one name");
    variable->fluent_arity += bound->parts.count;
  }
  if (variable->fluent_arity > LIMIT_PARAMETERS)
    reader_refuse(&reading->resolver.reader, name->span, "this fluent", LIMIT_PARAMETERS,
                  "parameters");
  resolve_declare(&reading->resolver, reading->names, name,
                  variable_meaning(reading->arena, MEANING_FLUENT, variable));
  return (PlanFluent){.variable = variable};
}

static PatternItem read_pattern_item(Reading *reading, Meanings *inner, const Node *node) {
  if (node_is_named(node, "_"))
    return (PatternItem){0};
  bool is_new = node_is_bare_name(node) && is_identifier(node->text) &&
                !meanings_find(inner, node->text) &&
                !meanings_find(reading->resolver.fallback, node->text);
  if (is_new)
    return (PatternItem){.binds = resolve_bind(&reading->resolver, inner, node)};
  return (PatternItem){.equals = resolve(reading, inner, node, LEVEL_CONSTANT, "a pattern")};
}

static FluentRule read_rule(Reading *reading, const Meanings *names, const Node *pattern,
                            const Node *value) {
  Meanings *inner = meanings_new(reading->arena, names);
  FluentRule rule = {.action = name_at(pattern)};
  for (size_t i = 0; i < pattern->parts.count; i++)
    vec_push(reading->arena, &rule.pattern,
             read_pattern_item(reading, inner, pattern->parts.items[i]));
  rule.value = resolve(reading, inner, value, LEVEL_STATE, "the value of a fluent");
  return rule;
}

static void read_fluent(Reading *reading, const FluentSyntax *syntax, PlanFluent *fluent) {
  Arena *arena = reading->arena;
  Meanings *inner = meanings_new(arena, reading->names);
  for (size_t b = 0; b < syntax->name->parts.count; b++) {
    const Node *bound = syntax->name->parts.items[b];
    const Expr *set =
        resolve(reading, inner, bound->detail, LEVEL_CONSTANT, "the domain of a fluent");
    for (size_t i = 0; i < bound->parts.count; i++)
      vec_push(arena, &fluent->params,
               (ActionParam){resolve_bind(&reading->resolver, inner, bound->parts.items[i]), set});
  }
  fluent->initially = syntax->initially ? resolve(reading, inner, syntax->initially, LEVEL_CONSTANT,
                                                  "the initial value of a fluent")
                                        : expr_boolean(arena, false);
  for (size_t i = 0; i < syntax->patterns.count; i++)
    vec_push(arena, &fluent->rules,
             read_rule(reading, inner, syntax->patterns.items[i], syntax->values.items[i]));
  if (syntax->module)
    fluent->module = load_module(reading, syntax->module, ROLE_FLUENT, fluent->variable);
}

static FormulaList read_formulas(Reading *reading, const FormulaSyntaxList *syntax) {
  FormulaList formulas = {0};
  for (size_t i = 0; i < syntax->count; i++) {
    const Expr *expr =
        resolve(reading, reading->names, syntax->items[i].node, LEVEL_STATE, "part of a contract");
    vec_push(reading->arena, &formulas, (Formula){syntax->items[i].text, expr});
  }
  return formulas;
}

static const Variable *history_fluent(Reading *reading, const Node *name) {
  const Meaning *meaning = meanings_find(reading->names, name->text);
  if (!meaning || meaning->kind != MEANING_FLUENT)
    resolver_fail(&reading->resolver, name->span,
                  "`%s` is not a fluent of this plan; declare it with FLUENT", name->text);
  return meaning->expr->variable;
}

static PlanContract read_contract(Reading *reading, const ContractSyntax *syntax) {
  PlanContract contract = {.span = syntax->span,
                           .components = names_at(reading->arena, &syntax->components)};
  contract.assumes = read_formulas(reading, &syntax->assumes);
  contract.assumes_earlier = read_formulas(reading, &syntax->assumes_earlier);
  contract.guarantees = read_formulas(reading, &syntax->guarantees);
  for (size_t i = 0; i < syntax->history.count; i++)
    vec_push(reading->arena, &contract.history, history_fluent(reading, syntax->history.items[i]));
  if (syntax->by)
    contract.by = resolve(reading, reading->names, syntax->by, LEVEL_STATE, "a local invariant");
  return contract;
}

static void read_definitions(Reading *reading, const NodeList *nodes) {
  Resolver *resolver = &reading->resolver;
  Block block = {.names = reading->names, .home = &(Home){.prefix = ""}};
  resolver->units = nodes;
  for (size_t i = 0; i < nodes->count; i++) {
    const Node *node = nodes->items[i];
    if (node->kind == NODE_INSTANCE_DEFINITION)
      resolver_fail(resolver, node->span, "a plan cannot hold an INSTANCE; put it in the spec");
    resolve_definition(resolver, &block, node);
    if (node->kind == NODE_RECURSIVE)
      continue;
    Definition *definition = meanings_own(reading->names, node->text)->meaning->definition;
    definition->is_hidden = !is_identifier(definition->name);
    definition->is_from_plan = true;
    vec_push(reading->arena, &reading->plan->definitions, definition);
  }
  resolver->units = NULL;
  resolve_check_complete(resolver, reading->names);
  for (size_t i = 0; i < reading->plan->definitions.count; i++)
    levels_of_definition(&reading->levels, reading->plan->definitions.items[i]);
}

// Variables and fluents come first, so that any definition may use them.
static void read_plan(void *context) {
  Reading *reading = context;
  Arena *arena = reading->arena;
  PlanSyntax syntax = syntax_parse_plan(&reading->resolver.reader, reading->source,
                                        model_has_name(reading->model, "EARLIER"));
  library_search_beside(arena, &reading->library, reading->source->path);
  Plan *plan = reading->plan = NEW(arena, Plan);
  plan->span = source_start(reading->source);
  plan->scope = NEW(arena, PlanScope);
  plan->scope->names = reading->names;
  for (size_t i = 0; i < syntax.components.count; i++)
    vec_push(arena, &plan->components, read_component(reading, &syntax.components.items[i]));
  for (size_t i = 0; i < syntax.fluents.count; i++)
    vec_push(arena, &plan->fluents, declare_fluent(reading, syntax.fluents.items[i].name));
  read_definitions(reading, &syntax.definitions);
  for (size_t i = 0; i < syntax.lifts.count; i++)
    vec_push(arena, &plan->lifts, read_lift(reading, &syntax.lifts.items[i]));
  for (size_t i = 0; i < syntax.fluents.count; i++)
    read_fluent(reading, &syntax.fluents.items[i], &plan->fluents.items[i]);
  for (size_t i = 0; i < syntax.contracts.count; i++)
    vec_push(arena, &plan->contracts, read_contract(reading, &syntax.contracts.items[i]));
}

const Plan *plan_load(const Work *work, const Model *model, const char *path) {
  Reading reading = {.source = source_read(work, path, FAULT_INPUT)};
  return read_text(&reading, work, model, model->scope->names, read_plan) ? reading.plan : NULL;
}

const Plan *plan_parse(const Work *work, const Model *model, const char *path, const char *text) {
  Reading reading = {.source = source_decode(work->arena, path, text, strlen(text))};
  return read_text(&reading, work, model, model->scope->names, read_plan) ? reading.plan : NULL;
}

static void read_expression(void *context) {
  Reading *reading = context;
  Resolver *resolver = &reading->resolver;
  const Node *node = syntax_parse_expression(&resolver->reader, reading->source);
  reading->expr = resolve_argument(resolver, reading->names, node,
                                   resolve_missing_arity(resolver, reading->names, node));
  levels_of(&reading->levels, reading->expr);
  resolve_check_solved_calls(resolver, reading->expr);
}

const Expr *expression_parse(const Work *work, const Model *model, const Plan *plan,
                             const char *origin, const char *text) {
  Reading reading = {.source = source_decode(work->arena, origin, text, strlen(text))};
  const Meanings *outer = plan && plan->scope ? plan->scope->names : model->scope->names;
  return read_text(&reading, work, model, outer, read_expression) ? reading.expr : NULL;
}

static void read_trace(void *context) {
  Reading *reading = context;
  TraceSyntax syntax = syntax_parse_trace(&reading->resolver.reader, reading->source);
  TraceFile *trace = reading->trace = NEW(reading->arena, TraceFile);
  *trace = (TraceFile){.span = source_start(reading->source), .loop_start = syntax.loop_start};
  reading->resolver.dialect = DIALECT_TRACE;
  for (size_t i = 0; i < syntax.actions.count; i++) {
    const Node *action = syntax.actions.items[i];
    TraceLine line = {.action = name_at(action)};
    for (size_t a = 0; a < action->parts.count; a++)
      vec_push(reading->arena, &line.arguments,
               resolve(reading, reading->names, action->parts.items[a], LEVEL_CONSTANT,
                       "an argument in a trace"));
    vec_push(reading->arena, &trace->lines, line);
  }
}

const TraceFile *trace_file_load(const Work *work, const Model *model, const char *path) {
  Reading reading = {.source = source_read(work, path, FAULT_INPUT)};
  return read_text(&reading, work, model, model->scope->names, read_trace) ? reading.trace : NULL;
}
