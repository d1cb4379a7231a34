#include "app/emit/tla/restate.h"

#include "app/emit/tla/fresh_value.h"
#include "app/emit/tla/module_text.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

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

typedef struct {
  Table *library_calls;
  Table seen; // a local recursion may lead from the arguments of a call back to the call
} CallSearch;

static bool note_library_call(void *context, const Expr *expr) {
  CallSearch *search = context;
  if (expr->kind != EXPR_CALL)
    return true;
  if (table_get_pointer(&search->seen, expr))
    return false;
  table_set_pointer(&search->seen, expr, expr);
  if (span_is_built_in(expr->definition->span))
    table_set_pointer(search->library_calls, expr->definition, expr);
  for (size_t i = 0; !expr->definition->is_local && i < expr->count; i++)
    expr_visit(expr->args[i], note_library_call, search);
  return expr->definition->is_local;
}

Restater *restater_new(Arena *arena, const Scope *scope, const Plan *plan, ModuleReader reader) {
  Restater *restater = NEW(arena, Restater);
  *restater = (Restater){.arena = arena,
                         .scope = scope,
                         .reader = reader,
                         .comments = {.arena = arena},
                         .names = names_new(arena, scope->model, plan),
                         .replacements = {.arena = arena},
                         .prefixes = {.arena = arena}};
  restater->fresh = reader == READER_TLAPS ? fresh_value_of(scope->model) : NULL;
  restater->library_calls.arena = arena;
  const DefinitionList *definitions = &scope->model->definitions;
  CallSearch search = {.library_calls = &restater->library_calls};
  for (size_t i = 0; reader == READER_TLAPS && i < definitions->count; i++)
    expr_visit(definitions->items[i]->body, note_library_call, &search);
  table_free(&search.seen);
  restater->style = names_style(restater->names, MODULE_WIDTH);
  restater->style.fluents_as_functions = true;
  return restater;
}

void restate_unfold_libraries(Restater *restater) {
  restater->library_calls = (Table){.arena = restater->arena};
}

static bool has_clash(const Restater *restater, const StandardModule *module) {
  for (size_t i = 0; module->names[i]; i++)
    if (names_has(restater->names, module->names[i]))
      return true;
  return false;
}

// Extends the module if need be, or instantiates it if its names clash with the spec's. Returns
// what goes before those names: nothing, or such as `IndSequences!`.
static const char *import_by_name(Restater *restater, const char *module, bool has_clash) {
  Arena *arena = restater->arena;
  const char *prefix = table_get_name(&restater->prefixes, module);
  if (prefix || string_list_has(&restater->scope->model->extended, module))
    return prefix ? prefix : "";
  prefix = "";
  if (has_clash) {
    const char *instance = names_fresh(restater->names, arena_printf(arena, "Ind%s", module));
    vec_push(arena, &restater->instances,
             arena_printf(arena, "%s == INSTANCE %s", instance, module));
    prefix = arena_printf(arena, "%s!", instance);
  } else {
    vec_push(arena, &restater->extends, module);
  }
  table_set_name(&restater->prefixes, module, prefix);
  return prefix;
}

static const char *import(Restater *restater, const StandardModule *module) {
  const char *prefix = import_by_name(restater, module->name, has_clash(restater, module));
  for (size_t i = 0; !*prefix && module->names[i]; i++)
    names_reserve(restater->names, module->names[i]);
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

// The operator under its prefixed name. Its calls may be unfolded like any others.
static const Definition *imported_operator(Arena *arena, const char *prefix, const Expr *use) {
  Definition *imported = NEW(arena, Definition);
  ExprList arguments = {0};
  for (size_t i = 0; i < use->count; i++) {
    vec_push(arena, &imported->params, binder_new(arena, "operand"));
    vec_push(arena, &arguments, expr_bound(arena, vec_last(&imported->params)));
  }
  imported->name = arena_printf(arena, "%s%s", prefix, SPELLINGS[use->kind]);
  imported->body = expr_new(arena, use->kind, arguments.items, arguments.count);
  return imported;
}

static const Expr *restate_operator(Restater *restater, const Expr *expr) {
  const StandardModule *module = MODULES;
  while (module < MODULES + COUNT_OF(MODULES) &&
         (expr->kind < module->first || expr->kind > module->last))
    module++;
  const char *prefix = module < MODULES + COUNT_OF(MODULES) ? import(restater, module) : "";
  if (!*prefix || !is_identifier(SPELLINGS[expr->kind]))
    return NULL;
  return call_instead(restater, expr, imported_operator(restater->arena, prefix, expr));
}

static const Expr *restate_numbers(Restater *restater, const Expr *expr) {
  const Model *model = restater->scope->model;
  bool is_nat = expr->kind == EXPR_NAT;
  const Expr *imported = restate_operator(restater, expr);
  if (restater->reader != READER_TLC || !restater->is_enumerated ||
      (is_nat ? model->narrowed_nat : model->narrowed_int))
    return imported;
  const Definition **alias = is_nat ? &restater->naturals : &restater->integers;
  if (!*alias)
    *alias =
        restate_define(restater, is_nat ? "IndNat" : "IndInt", imported ? imported : expr, NULL);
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
  bool is_defined = restater->fresh && datum_compare(restater->fresh->body->datum, value) == 0;
  const char *name = is_defined ? value->name : names_fresh(restater->names, value->name);
  *named = (NamedValue){{.name = name}, value, is_defined};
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
  const Expr *found;
  const Restater *restater;
} Obstacle;

static bool is_unbounded(const Model *model, const Expr *set) {
  return (set->kind == EXPR_NAT && !model->narrowed_nat) ||
         (set->kind == EXPR_INT && !model->narrowed_int);
}

static bool find_enumeration(void *context, const Expr *expr) {
  Obstacle *obstacle = context;
  bool binds = expr->binder && expr->kind != EXPR_BOUND && expr->args[0];
  if (binds && is_unbounded(obstacle->model, expr->args[0]))
    obstacle->found = expr;
  return !obstacle->found;
}

// Of the spec's own modules, not of a built-in one.
static bool is_listed(const Model *model, const Definition *definition) {
  for (size_t i = 0; i < model->definitions.count; i++)
    if (model->definitions.items[i] == definition)
      return true;
  return false;
}

// TLAPS has its own text for a library, so a name that only our text for it uses may not be there.
// An infix operator is printed unfolded, which would give our text.
static bool is_nameless(const Restater *restater, const Definition *definition) {
  if (definition == restater->fresh || definition->is_local || definition->is_from_plan)
    return false;
  return definition->is_hidden || (span_is_built_in(definition->span) &&
                                   (!is_identifier(definition->name) ||
                                    !table_get_pointer(&restater->library_calls, definition)));
}

// TLAPS has these built in, and only Isabelle knows what they mean.
static bool is_uninterpreted(const Expr *expr) {
  return expr->kind == EXPR_MAPS_TO || expr->kind == EXPR_MERGE;
}

const Expr *restate_as_function(Arena *arena, const Expr *expr) {
  const Expr *left = expr->args[0], *right = expr->args[1];
  const Binder *binder = binder_new(arena, "k");
  if (expr->kind == EXPR_MAPS_TO)
    return expr_binding(arena, EXPR_FUNCTION, binder, expr_unary(arena, EXPR_SET, left), right);
  const Expr *key = expr_bound(arena, binder), *first = expr_unary(arena, EXPR_DOMAIN, left);
  return expr_binding(arena, EXPR_FUNCTION, binder,
                      expr_binary(arena, EXPR_CUP, first, expr_unary(arena, EXPR_DOMAIN, right)),
                      expr_if(arena, expr_binary(arena, EXPR_IN, key, first),
                              expr_binary(arena, EXPR_APPLY, left, key),
                              expr_binary(arena, EXPR_APPLY, right, key)));
}

static bool find_nameless(void *context, const Expr *expr) {
  Obstacle *obstacle = context;
  if (!obstacle->found &&
      (is_uninterpreted(expr) ||
       (expr->kind == EXPR_CALL && is_nameless(obstacle->restater, expr->definition))))
    obstacle->found = expr;
  return !obstacle->found;
}

const char *restate_nameless(const Restater *restater, const Expr *expr) {
  Obstacle obstacle = {restater->scope->model, NULL, restater};
  expr_visit(expr, find_nameless, &obstacle);
  const Expr *found = obstacle.found;
  return !found                     ? NULL
         : found->kind == EXPR_CALL ? found->definition->name
                                    : SPELLINGS[found->kind];
}

static bool is_queued(const Restater *restater, const Definition *definition) {
  for (size_t i = 0; i < restater->definitions.count; i++)
    if (restater->definitions.items[i] == definition)
      return true;
  return false;
}

bool restate_keeps_name(const Restater *restater, const Expr *call) {
  const Model *model = restater->scope->model;
  const Definition *definition = call->definition;
  if (definition->is_local || definition->is_recursive || definition->narrowed ||
      is_queued(restater, definition))
    return true;
  if (definition->is_hidden || definition->is_from_plan)
    return false;
  // Under an override, only the unfolded text tells TLAPS what was proved.
  if (restater->reader == READER_TLAPS)
    return (!model->overrides.count || restater->fresh) && !restate_nameless(restater, call);
  if (!is_listed(model, definition))
    return false;
  if (restater->reader != READER_TLC)
    return true;
  Obstacle obstacle = {.model = model};
  expr_visit(definition->body, find_enumeration, &obstacle);
  return !obstacle.found && !(restater->is_enumerated && is_unbounded(model, definition->body));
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
  if (restate_keeps_name(restater, call))
    return NULL;
  return restate(restater, expr_unfold(restater->arena, call));
}

static const Expr *restate_node(void *context, const Expr *expr) {
  Restater *restater = context;
  if (restater->reader == READER_TLAPS && is_uninterpreted(expr))
    return restate(restater, restate_as_function(restater->arena, expr));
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

Definition *restate_define(Restater *restater, const char *wish, const Expr *body,
                           const char *comment) {
  Definition *definition = names_define(restater->names, wish, body);
  vec_push(restater->arena, &restater->definitions, definition);
  if (comment)
    table_set_name(&restater->comments, definition->name, comment);
  return definition;
}
