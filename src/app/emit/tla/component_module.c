#include "app/emit/tla/component_module.h"

#include "base/table.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

enum {
  WIDTH = 100,
  RULE_WIDTH = 77
};

typedef struct {
  Arena *arena;
  const Model *model;
  const Typing *typing;
  StringList names;           // of everything that the module declares or defines
  Table copies;               // from the spec's definitions to the module's
  DefinitionList definitions; // each after those that it uses, recursion aside
  StringList constants;
  StringList standard; // the standard modules that it needs
} Module;

static const char *claim_name(Module *module, const char *wish) {
  char *stem = arena_strdup(module->arena, is_identifier(wish) || strchr(wish, '!') ? wish : "Op");
  for (char *at = stem; *at; at++)
    if (*at == '!')
      *at = '_';
  const char *name = is_identifier(stem) ? stem : "Op";
  const char *base = name;
  for (size_t number = 2; string_list_has(&module->names, name); number++)
    name = arena_printf(module->arena, "%s_%zu", base, number);
  vec_push(module->arena, &module->names, name);
  return name;
}

static const char *standard_module(const Expr *expr) {
  if (expr->kind == EXPR_INT || expr->kind == EXPR_NEGATE ||
      (expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_INTEGER && expr->datum->number < 0))
    return "Integers";
  if (expr->kind >= EXPR_NAT && expr->kind <= EXPR_POWER)
    return "Naturals";
  if (expr->kind >= EXPR_SEQ && expr->kind <= EXPR_SELECT_SEQ)
    return "Sequences";
  if (expr->kind == EXPR_CARDINALITY || expr->kind == EXPR_IS_FINITE_SET)
    return "FiniteSets";
  if (expr->kind >= EXPR_MAPS_TO && expr->kind <= EXPR_RANDOM_ELEMENT)
    return "TLC";
  return expr->kind == EXPR_RANDOM_SUBSET || expr->kind == EXPR_RANDOM_SUBSETS ? "Randomization"
                                                                               : NULL;
}

static bool is_model_value(const Expr *expr) {
  return expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_MODEL_VALUE;
}

static const Expr *import(Module *module, const Expr *expr);

static const Definition *import_definition(Module *module, const Definition *original) {
  Definition *copy = table_get_pointer(&module->copies, original);
  if (copy)
    return copy;
  copy = NEW(module->arena, Definition);
  *copy = (Definition){claim_name(module, original->name), original->span, original->params,
                       .body = original->body, .is_recursive = original->is_recursive};
  table_set_pointer(&module->copies, original, copy);
  // What the .cfg makes a model value stays a constant.
  if (is_model_value(original->body) && !original->params.count) {
    vec_push(module->arena, &module->constants, copy->name);
    return copy;
  }
  copy->body = import(module, original->body);
  vec_push(module->arena, &module->definitions, copy);
  return copy;
}

// Inlining leaves a model value where the spec has a definition that the .cfg overrides.
static const Expr *import_model_value(Module *module, const Expr *value) {
  for (size_t i = 0; i < module->model->definitions.count; i++) {
    const Definition *definition = module->model->definitions.items[i];
    if (!definition->params.count && expr_equal(definition->body, value))
      return expr_call(module->arena, import_definition(module, definition), NULL);
  }
  if (!string_list_has(&module->constants, value->datum->name))
    vec_push(module->arena, &module->constants, value->datum->name);
  return value;
}

static const Expr *import_call(void *context, const Expr *expr) {
  Module *module = context;
  const char *standard = standard_module(expr);
  if (standard && !string_list_has(&module->standard, standard))
    vec_push(module->arena, &module->standard, standard);
  if (is_model_value(expr))
    return import_model_value(module, expr);
  if (expr->kind != EXPR_CALL || expr->definition->is_local)
    return NULL;
  ExprList arguments = {0};
  for (size_t i = 0; i < expr->count; i++) {
    const Expr *argument = import(module, expr->args[i]);
    vec_push(module->arena, &arguments, argument);
  }
  return expr_call(module->arena, import_definition(module, expr->definition), arguments.items);
}

// The expression over the module's own copies of the definitions that it uses.
static const Expr *import(Module *module, const Expr *expr) {
  return expr_rewrite(module->arena, expr, import_call, module);
}

static const Definition *define(Module *module, const char *name, BinderList params,
                                const Expr *body) {
  Definition *definition = NEW(module->arena, Definition);
  *definition = (Definition){name, .params = params, .body = body};
  vec_push(module->arena, &module->definitions, definition);
  return definition;
}

static const Expr *domain_of(Module *module, const ActionParam *param) {
  const Type *type = module->typing ? typing_parameter(module->typing, param->binder) : NULL;
  const Expr *set = param->domain;
  if (!set && type)
    set = type_set(module->arena, module->typing, type);
  return set ? import(module, set) : NULL;
}

// Defines the action, and returns its disjunct of Next.
static const Expr *define_action(Module *module, const Action *action, const char *name) {
  Arena *arena = module->arena;
  BinderList params = {0};
  ExprList arguments = {0};
  for (size_t i = 0; i < action->params.count; i++) {
    vec_push(arena, &params, action->params.items[i].binder);
    vec_push(arena, &arguments, expr_bound(arena, action->params.items[i].binder));
  }
  const Expr *body = import(module, action->body);
  // Actions are the innermost operators under \/ and \E, and a conjunction is where that ends.
  if (body->kind == EXPR_OR || body->kind == EXPR_EXISTS || body->kind == EXPR_CALL ||
      body->kind == EXPR_LET)
    body = expr_binary(arena, EXPR_AND, body, expr_boolean(arena, true));
  const Expr *step = expr_call(arena, define(module, name, params, body), arguments.items);
  for (size_t i = params.count; i-- > 0;)
    step = expr_binding(arena, EXPR_EXISTS, params.items[i],
                        domain_of(module, &action->params.items[i]), step);
  return step;
}

// The names of all the system's actions are claimed first, so that every component agrees on them.
static void define_system(Module *module, const System *system, const System *whole) {
  const char *init = claim_name(module, "Init");
  const char *next = claim_name(module, "Next");
  Table names = {.arena = module->arena};
  for (size_t i = 0; i < whole->actions.count; i++)
    table_set_name(&names, whole->actions.items[i].name,
                   claim_name(module, whole->actions.items[i].name));
  define(module, init, (BinderList){0}, import(module, system->init));
  ExprList steps = {0};
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Expr *step = define_action(module, action, table_get_name(&names, action->name));
    vec_push(module->arena, &steps, step);
  }
  define(module, next, (BinderList){0}, expr_junction(module->arena, EXPR_OR, &steps));
}

static void print_declaration(Text *out, const char *keyword, const StringList *names) {
  if (!names->count)
    return;
  text_printf(out, "%s ", keyword);
  text_add_joined(out, names, ", ");
  text_add(out, "\n");
}

static void print_recursive(Text *out, const Definition *definition) {
  text_printf(out, "RECURSIVE %s", definition->name);
  for (size_t i = 0; i < definition->params.count; i++)
    text_add(out, i ? ", _" : "(_");
  text_add(out, definition->params.count ? ")\n" : "\n");
}

static void print_rule(Text *out, char mark, size_t length) {
  for (size_t i = 0; i < length; i++)
    text_add_char(out, mark);
}

static void print_header(Text *out, const char *name) {
  size_t title = strlen(" MODULE  ") + strlen(name);
  size_t side = title + 8 < RULE_WIDTH ? (RULE_WIDTH - title) / 2 : 4;
  print_rule(out, '-', side);
  text_printf(out, " MODULE %s ", name);
  print_rule(out, '-', side);
  text_add(out, "\n");
}

static bool is_taken(const void *context, const char *name) {
  return string_list_has(&((const Module *)context)->names, name);
}

static void print_definitions(Text *out, const Module *module) {
  for (size_t i = 0; i < module->definitions.count; i++) {
    const Definition *definition = module->definitions.items[i];
    if (definition->is_recursive &&
        (definition->params.count || definition->body->kind != EXPR_FUNCTION))
      print_recursive(out, definition);
  }
  for (size_t i = 0; i < module->definitions.count; i++) {
    text_add(out, "\n");
    definition_print(out, module->definitions.items[i],
                     &(PrintStyle){.width = WIDTH, .is_taken = is_taken, .context = module});
    text_add(out, "\n");
  }
}

void component_module_print(Text *out, const Model *model, const Composition *composition,
                            const Component *component, const Typing *typing,
                            const char *module_name) {
  Arena *arena = out->arena;
  Module module = {arena, model, typing, .copies = {.arena = arena}};
  StringList variables = {0};
  for (size_t i = 0; i < model->constants.count; i++)
    vec_push(arena, &module.constants, model->constants.items[i]->name);
  for (size_t i = 0; i < component->system->variables.count; i++)
    vec_push(arena, &variables, component->system->variables.items[i]->name);
  vec_append(arena, &module.names, &module.constants);
  vec_append(arena, &module.names, &variables);
  define_system(&module, component->system, composition->whole.system);
  print_header(out, module_name);
  text_printf(out, "\\* The component %s of %s.\n", component->name, model->name);
  print_declaration(out, "EXTENDS", &module.standard);
  print_declaration(out, module.constants.count > 1 ? "CONSTANTS" : "CONSTANT", &module.constants);
  print_declaration(out, variables.count > 1 ? "VARIABLES" : "VARIABLE", &variables);
  print_definitions(out, &module);
  print_rule(out, '=', RULE_WIDTH);
  text_add(out, "\n");
}
