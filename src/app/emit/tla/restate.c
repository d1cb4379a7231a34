#include "app/emit/tla/restate.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  WIDTH = 100,
  RULE_LENGTH = 77
};

// The kinds of expression from `first` to `last` come from the module, and it defines `names`.
typedef struct {
  const char *name;
  ExprKind first, last;
  const char *names[9];
} StandardModule;

static const StandardModule MODULES[] = {
    {"Integers", EXPR_INT, EXPR_INT, {"Int"}},
    {"Integers", EXPR_NEGATE, EXPR_NEGATE, {"Int"}},
    {"Naturals", EXPR_NAT, EXPR_POWER, {"Nat"}},
    {"Sequences",
     EXPR_SEQ,
     EXPR_SELECT_SEQ,
     {"Seq", "Len", "Append", "Head", "Tail", "SubSeq", "SelectSeq"}},
    {"FiniteSets", EXPR_CARDINALITY, EXPR_IS_FINITE_SET, {"Cardinality", "IsFiniteSet"}},
    {"TLC",
     EXPR_MAPS_TO,
     EXPR_RANDOM_ELEMENT,
     {"Print", "PrintT", "Assert", "ToString", "Permutations", "SortSeq", "Any", "TLCEval"}},
};

static const char *const SPELLINGS[] = {
#define X(kind, spelling, notation, low, high) spelling,
    EXPR_KINDS(X)
#undef X
};

Restater *restater_new(Arena *arena, const Scope *scope, const Plan *plan) {
  Restater *restater = NEW(arena, Restater);
  *restater = (Restater){.arena = arena,
                         .scope = scope,
                         .names = names_new(arena, scope->model, plan),
                         .replacements = {.arena = arena},
                         .prefixes = {.arena = arena}};
  restater->style = names_style(restater->names, WIDTH);
  restater->style.fluents_as_functions = true;
  return restater;
}

static bool has_clash(const Restater *restater, const StandardModule *module) {
  for (size_t i = 0; module->names[i]; i++)
    if (names_has(restater->names, module->names[i]))
      return true;
  return false;
}

// Extends the module if need be. If the spec uses one of its names, it is instantiated instead.
static const char *import(Restater *restater, const StandardModule *module) {
  Arena *arena = restater->arena;
  const char *prefix = table_get_name(&restater->prefixes, module->name);
  if (prefix || string_list_has(&restater->scope->model->extended, module->name))
    return prefix ? prefix : "";
  prefix = "";
  if (has_clash(restater, module)) {
    const char *instance = names_fresh(restater->names, arena_printf(arena, "Ind%s", module->name));
    vec_push(arena, &restater->instances,
             arena_printf(arena, "%s == INSTANCE %s", instance, module->name));
    prefix = arena_printf(arena, "%s!", instance);
  } else {
    vec_push(arena, &restater->extends, module->name);
    for (size_t i = 0; module->names[i]; i++)
      names_reserve(restater->names, module->names[i]);
  }
  table_set_name(&restater->prefixes, module->name, prefix);
  return prefix;
}

static const Expr *with_restated_arguments(Restater *restater, const Expr *expr) {
  Expr *twin = arena_copy(restater->arena, expr, sizeof *expr);
  twin->args = NEW_ARRAY(restater->arena, const Expr *, expr->count);
  bool was_enumerated = restater->is_enumerated;
  for (size_t i = 0; i < expr->count; i++) {
    if (expr->binder && expr->kind != EXPR_BOUND && expr->kind != EXPR_EXCEPT)
      restater->is_enumerated = i == 0;
    twin->args[i] = expr->args[i] ? restate(restater, expr->args[i]) : NULL;
  }
  restater->is_enumerated = was_enumerated;
  return twin;
}

static const Expr *call_instead(Restater *restater, const Expr *expr, const Definition *callee) {
  Expr *call = arena_copy(restater->arena, with_restated_arguments(restater, expr), sizeof *expr);
  call->kind = EXPR_CALL;
  call->definition = callee;
  return call;
}

static const Expr *restate_operator(Restater *restater, const Expr *expr) {
  const StandardModule *module = MODULES;
  while (module < MODULES + COUNT_OF(MODULES) &&
         (expr->kind < module->first || expr->kind > module->last))
    module++;
  const char *prefix = module < MODULES + COUNT_OF(MODULES) ? import(restater, module) : "";
  if (!*prefix || !is_identifier(SPELLINGS[expr->kind]))
    return NULL;
  Definition *imported = NEW(restater->arena, Definition);
  *imported =
      (Definition){.name = arena_printf(restater->arena, "%s%s", prefix, SPELLINGS[expr->kind]),
                   .body = expr_nullary(restater->arena, EXPR_TUPLE)};
  return call_instead(restater, expr, imported);
}

static const Expr *restate_numbers(Restater *restater, const Expr *expr) {
  const Model *model = restater->scope->model;
  bool is_nat = expr->kind == EXPR_NAT;
  const Expr *imported = restate_operator(restater, expr);
  if (!restater->is_for_tlc || !restater->is_enumerated ||
      (is_nat ? model->narrowed_nat : model->narrowed_int))
    return imported;
  const Definition **alias = is_nat ? &restater->naturals : &restater->integers;
  if (!*alias) {
    *alias =
        names_define(restater->names, is_nat ? "IndNat" : "IndInt", imported ? imported : expr);
    vec_push(restater->arena, &restater->definitions, *alias);
  }
  return expr_call(restater->arena, *alias, NULL);
}

static const Constant *name_value(Restater *restater, const Datum *value) {
  const Scope *scope = restater->scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (parameter->kind == PARAMETER_FIXED && datum_compare(parameter->value, value) == 0)
      return parameter->constant;
  }
  for (size_t i = 0; i < restater->values.count; i++)
    if (datum_compare(restater->values.items[i]->value, value) == 0)
      return &restater->values.items[i]->constant;
  NamedValue *named = NEW(restater->arena, NamedValue);
  *named = (NamedValue){{.name = names_fresh(restater->names, value->name)}, value};
  vec_push(restater->arena, &restater->values, named);
  return &named->constant;
}

static const Expr *spell_function(Arena *arena, const Datum *function) {
  bool is_tuple = datum_is_sequence(function), is_record = !is_tuple && datum_is_record(function);
  ExprList parts = {0};
  const Expr *merged = NULL;
  for (size_t i = 0; i < function->count; i++) {
    const Expr *key = expr_datum(arena, function->items[i]);
    const Expr *value = expr_datum(arena, function->values[i]);
    const Expr *pair = expr_binary(arena, EXPR_MAPS_TO, key, value);
    merged = merged ? expr_binary(arena, EXPR_MERGE, merged, pair) : pair;
    if (is_record)
      vec_push(arena, &parts, key);
    vec_push(arena, &parts, value);
  }
  if (!is_tuple && !is_record)
    return merged;
  return expr_new(arena, is_tuple ? EXPR_TUPLE : EXPR_RECORD, parts.items, parts.count);
}

static const Expr *restate_datum(Restater *restater, const Datum *datum) {
  Arena *arena = restater->arena;
  if (datum->kind == DATUM_MODEL_VALUE)
    return expr_constant(arena, name_value(restater, datum));
  if (datum->kind == DATUM_FUNCTION)
    return restate(restater, spell_function(arena, datum));
  if (datum->kind == DATUM_INTEGER && datum->number < 0)
    import(restater, &MODULES[0]);
  if (datum->kind != DATUM_SET)
    return NULL;
  ExprList members = {0};
  for (size_t i = 0; i < datum->count; i++)
    vec_push(arena, &members, restate(restater, expr_datum(arena, datum->items[i])));
  return expr_new(arena, EXPR_SET, members.items, members.count);
}

static const Expr *restate_variable(Restater *restater, const Variable *variable) {
  const Model *model = restater->scope->model;
  if (variable_list_has(&model->variables, variable))
    return NULL;
  Variable *own = table_get_pointer(&restater->replacements, variable);
  if (!own) {
    own = arena_copy(restater->arena, variable, sizeof *variable);
    bool is_taken = model_has_name(model, own->name) || !is_identifier(own->name);
    for (size_t i = 0; i < restater->variables.count; i++)
      is_taken |= strcmp(restater->variables.items[i]->name, own->name) == 0;
    own->name = is_taken ? names_suggest(restater->names, own->name) : own->name;
    names_reserve(restater->names, own->name);
    table_set_pointer(&restater->replacements, variable, own);
    vec_push(restater->arena, &restater->variables, own);
  }
  return expr_variable(restater->arena, own);
}

typedef struct {
  const Model *model;
  bool is_found;
} Search;

static bool is_unbounded(const Model *model, const Expr *set) {
  return (set->kind == EXPR_NAT && !model->narrowed_nat) ||
         (set->kind == EXPR_INT && !model->narrowed_int);
}

// TLAPS cannot unfold a definition that has no name here, nor TLC enumerate all numbers.
static bool find_obstacle(void *context, const Expr *expr) {
  Search *search = context;
  bool binds = expr->binder && expr->kind != EXPR_BOUND && expr->args[0];
  search->is_found |= (expr->kind == EXPR_CALL && expr->definition->is_hidden) ||
                      (binds && is_unbounded(search->model, expr->args[0]));
  return !search->is_found;
}

// TLAPS reads no .cfg, so under an override only the unfolded text says what was proved.
static bool keeps_name(const Restater *restater, const Definition *definition) {
  const Model *model = restater->scope->model;
  if (definition->is_local || definition->is_recursive || definition->narrowed)
    return true;
  bool is_listed = false;
  for (size_t i = 0; i < model->definitions.count; i++)
    is_listed |= model->definitions.items[i] == definition;
  if (!is_listed || definition->is_hidden || model->overrides.count)
    return false;
  Search search = {model, restater->is_enumerated && is_unbounded(model, definition->body)};
  expr_visit(definition->body, find_obstacle, &search);
  return !search.is_found;
}

static const Definition *restate_plan_definition(Restater *restater, const Definition *definition) {
  Definition *own = table_get_pointer(&restater->replacements, definition);
  if (own)
    return own;
  own = arena_copy(restater->arena, definition, sizeof *definition);
  table_set_pointer(&restater->replacements, definition, own);
  own->body = restate(restater, definition->body);
  vec_push(restater->arena, &restater->definitions, own);
  return own;
}

static const Expr *restate_call(Restater *restater, const Expr *call) {
  const Definition *definition = call->definition;
  if (definition->is_from_plan && !definition->is_local && !definition->is_hidden &&
      is_identifier(definition->name))
    return call_instead(restater, call, restate_plan_definition(restater, definition));
  if (keeps_name(restater, definition))
    return NULL;
  return restate(restater, expr_unfold(restater->arena, call));
}

static const Expr *restate_node(void *context, const Expr *expr) {
  Restater *restater = context;
  switch (expr->kind) {
  case EXPR_DATUM: return restate_datum(restater, expr->datum);
  case EXPR_VARIABLE: return restate_variable(restater, expr->variable);
  case EXPR_CALL: return restate_call(restater, expr);
  case EXPR_NAT:
  case EXPR_INT: return restate_numbers(restater, expr);
  default:
    return expr->binder ? with_restated_arguments(restater, expr)
                        : restate_operator(restater, expr);
  }
}

const Expr *restate(Restater *restater, const Expr *expr) {
  return expr_rewrite(restater->arena, expr, restate_node, restater);
}

void restate_print(Text *out, const Restater *restater, const Definition *definition) {
  text_add(out, "\n");
  definition_print(out, definition, &restater->style);
  text_add(out, "\n");
}

static void add_rule(Text *out, char stroke, size_t length) {
  for (size_t i = 0; i < length; i++)
    text_add_char(out, stroke);
}

static void declare(Text *out, const char *keyword, const StringList *names) {
  if (!names->count)
    return;
  text_printf(out, "\n%s", keyword);
  size_t column = strlen(keyword);
  for (size_t i = 0; i < names->count; i++) {
    size_t length = strlen(names->items[i]) + 2;
    bool wraps = column + length > WIDTH;
    text_printf(out, "%s%s%s", i ? "," : "", wraps ? "\n  " : " ", names->items[i]);
    column = (wraps ? 0 : column) + length;
  }
  text_add(out, "\n");
}

static void declare_queued(Text *out, Restater *restater) {
  StringList constants = {0}, variables = {0};
  for (size_t i = restater->declared_values; i < restater->values.count; i++)
    vec_push(out->arena, &constants, restater->values.items[i]->constant.name);
  for (size_t i = 0; i < restater->variables.count; i++)
    vec_push(out->arena, &variables, restater->variables.items[i]->name);
  declare(out, "CONSTANTS", &constants);
  declare(out, "VARIABLES", &variables);
  for (size_t i = 0; i < restater->instances.count; i++)
    text_printf(out, "\n%s\n", restater->instances.items[i]);
  for (size_t i = 0; i < restater->definitions.count; i++)
    restate_print(out, restater, restater->definitions.items[i]);
  restater->declared_values = restater->values.count;
  restater->variables.count = restater->instances.count = restater->definitions.count = 0;
}

void restate_module_start(Text *out, Restater *restater, const char *name, const char *comment,
                          const char *extended) {
  size_t used = strlen(name) + strlen(" MODULE  ");
  size_t dashes = used + 8 < RULE_LENGTH ? RULE_LENGTH - used : 8;
  add_rule(out, '-', dashes / 2);
  text_printf(out, " MODULE %s ", name);
  add_rule(out, '-', dashes - dashes / 2);
  text_printf(out, "\n%sEXTENDS %s", comment, extended);
  for (size_t i = 0; i < restater->extends.count; i++)
    text_printf(out, ", %s", restater->extends.items[i]);
  restater->extends.count = 0;
  text_add(out, "\n");
  declare_queued(out, restater);
}

void restate_module_end(Text *out) {
  add_rule(out, '=', RULE_LENGTH);
  text_add(out, "\n");
}
