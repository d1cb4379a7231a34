#include "app/emit/tla/inductive_config.h"

#include "app/emit/tla/temporal.h"
#include "kernel/model/inspect.h"
#include "kernel/syntax/config.h"
#include "kernel/types/type.h"

enum {
  LEAST_BOUND = 3,
  // TLC also checks the states one step past a constraint, so enumerated numbers go further.
  SLACK = 2,
};

typedef struct {
  Arena *arena;
  const Typing *typing;
  int64_t bound;
} Bounds;

static void cover_datum(Bounds *bounds, const Datum *datum) {
  if (datum->kind == DATUM_INTEGER && datum->number > -INT32_MAX / 2 &&
      datum->number < INT32_MAX / 2 && llabs(datum->number) > bounds->bound)
    bounds->bound = llabs(datum->number);
  for (size_t i = 0; i < datum->count; i++)
    cover_datum(bounds, datum->items[i]);
}

static bool cover_literals(void *bounds, const Expr *expr) {
  if (expr->kind == EXPR_DATUM)
    cover_datum(bounds, expr->datum);
  return true;
}

// No less than any number that the system or its instance names.
static Bounds choose_bounds(const Inductive *module) {
  const Result *result = module->result;
  Bounds bounds = {module->arena, result->typing, LEAST_BOUND};
  expr_visit(module->behaviour.spec->body, cover_literals, &bounds);
  for (size_t i = 0; i < result->model->constraints.count; i++)
    expr_visit(result->model->constraints.items[i], cover_literals, &bounds);
  for (size_t i = 0; i < result->scope->parameters.count; i++)
    if (result->scope->parameters.items[i].kind != PARAMETER_UNUSED)
      cover_datum(&bounds, result->scope->parameters.items[i].value);
  return bounds;
}

static void bound_value(const Bounds *bounds, const Expr *value, const Type *type, ExprList *facts);

static void bound_each(const Bounds *bounds, const Expr *value, bool is_set, const Type *type,
                       ExprList *facts) {
  Arena *arena = bounds->arena;
  const Binder *binder = binder_new(arena, "k");
  const Expr *key = expr_bound(arena, binder);
  ExprList inner = {0};
  bound_value(bounds, is_set ? key : expr_binary(arena, EXPR_APPLY, value, key), type, &inner);
  if (inner.count)
    vec_push(arena, facts,
             expr_binding(arena, EXPR_FORALL, binder,
                          is_set ? value : expr_unary(arena, EXPR_DOMAIN, value),
                          expr_junction(arena, EXPR_AND, &inner)));
}

static void bound_alternative(const Bounds *bounds, const Expr *value,
                              const Alternative *alternative, ExprList *facts) {
  Arena *arena = bounds->arena;
  const Expr *most = expr_integer(arena, bounds->bound);
  TypeKind kind = alternative->kind;
  if (kind == TYPE_INTEGER && alternative->least == NO_LEAST)
    vec_push(arena, facts, expr_binary(arena, EXPR_GE, value, expr_integer(arena, -bounds->bound)));
  if (kind == TYPE_INTEGER || kind == TYPE_SEQUENCE) {
    const Expr *size = kind == TYPE_INTEGER ? value : expr_unary(arena, EXPR_LEN, value);
    vec_push(arena, facts, expr_binary(arena, EXPR_LE, size, most));
  }
  if (kind == TYPE_SET)
    bound_each(bounds, value, true, alternative->key, facts);
  if (kind == TYPE_SEQUENCE || kind == TYPE_FUNCTION)
    bound_each(bounds, value, false, alternative->value, facts);
  for (size_t i = 0; kind == TYPE_RECORD && i < alternative->field_count; i++)
    bound_value(bounds,
                expr_binary(arena, EXPR_APPLY, value, expr_datum(arena, alternative->names[i])),
                alternative->fields[i], facts);
}

static void bound_value(const Bounds *bounds, const Expr *value, const Type *type,
                        ExprList *facts) {
  Arena *arena = bounds->arena;
  for (size_t i = 0; i < type->count; i++) {
    ExprList own = {0};
    bound_alternative(bounds, value, &type->alternatives[i], &own);
    const Expr *set = type_set(arena, bounds->typing, type_single(arena, type->alternatives[i]));
    if (type->count == 1)
      vec_append(arena, facts, &own);
    else if (own.count && set)
      vec_push(arena, facts,
               expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_IN, value, set),
                           expr_junction(arena, EXPR_AND, &own)));
  }
}

static const char *define(const Inductive *module, const char *wish, const Expr *body) {
  Restater *restater = module->restater;
  return restate_define(restater, wish, restate(restater, body), NULL)->name;
}

static void add_constraint(Text *out, const Inductive *module, const Bounds *bounds) {
  const VariableList *variables = &module->result->composition->whole.system->variables;
  ExprList facts = {0};
  for (size_t i = 0; i < variables->count; i++)
    bound_value(bounds, expr_variable(module->arena, variables->items[i]),
                typing_variable(bounds->typing, variables->items[i]), &facts);
  if (facts.count)
    text_printf(out, "CONSTRAINT %s\n",
                define(module, "IndSmall", expr_junction(module->arena, EXPR_AND, &facts)));
}

static void add_narrowing(Text *out, const Inductive *module, const Definition *numbers,
                          int64_t least, int64_t most) {
  Arena *arena = module->arena;
  if (!numbers)
    return;
  const Expr *range =
      expr_binary(arena, EXPR_RANGE, expr_integer(arena, least), expr_integer(arena, most));
  text_printf(out, "CONSTANT %s <- %s\n", numbers->name,
              define(module, arena_printf(arena, "%sSmall", numbers->name), range));
}

static void add_own_bounds(Text *out, const Inductive *module) {
  const Model *model = module->result->model;
  const Restater *restater = module->restater;
  bool is_bounded =
      model->constraints.count || model->action_constraints.count || model->narrowings.count;
  if (is_bounded && !restater->naturals && !restater->integers)
    return;
  Bounds bounds = choose_bounds(module);
  add_narrowing(out, module, restater->naturals, 0, bounds.bound + SLACK);
  add_narrowing(out, module, restater->integers, -bounds.bound - SLACK, bounds.bound + SLACK);
  add_constraint(out, module, &bounds);
}

static void add_section(Text *out, const Inductive *module, const char *keyword,
                        const ExprList *formulas) {
  for (size_t i = 0; i < formulas->count; i++) {
    const Expr *formula = formulas->items[i];
    bool is_named = formula->kind == EXPR_CALL && !formula->count &&
                    !formula->definition->is_hidden && is_identifier(formula->definition->name);
    text_printf(out, "%s %s\n", keyword,
                is_named ? formula->definition->name : define(module, "IndBound", formula));
  }
}

typedef struct {
  Reader reader;
  const Source *source;
  Text *out;
  const Options *options;
} Copying;

static bool is_set_by_option(const Options *options, const char *name) {
  for (size_t i = 0; i < options->constants.count; i++) {
    const char *text = options->constants.items[i];
    if (strcspn(text, "= ") == strlen(name) && strncmp(text, name, strlen(name)) == 0)
      return true;
  }
  return false;
}

static bool fits_config(const Datum *value) {
  bool fits = value->kind != DATUM_FUNCTION && (value->kind != DATUM_INTEGER || value->number >= 0);
  for (size_t i = 0; fits && i < value->count; i++)
    fits = fits_config(value->items[i]);
  return fits;
}

static void add_values_of_options(Text *out, const Inductive *module) {
  const Result *result = module->result;
  for (size_t i = 0; i < result->model->constants.count; i++) {
    const char *name = result->model->constants.items[i]->name;
    const Datum *value = result_constant_value(result, result->scope->configured, i);
    if (!value || !is_set_by_option(result->options, name))
      continue;
    if (fits_config(value))
      text_printf(out, "CONSTANT %s = %s\n", name, datum_text(out->arena, value));
    else
      text_printf(
          out, "CONSTANT %s <- %s\n", name,
          define(module, arena_printf(out->arena, "Ind%s", name), expr_datum(out->arena, value)));
  }
}

static void copy_assignments(void *context) {
  Copying *copying = context;
  const Config *config = syntax_parse_config(&copying->reader, copying->source);
  for (size_t i = 0; i < config->assignments.count; i++)
    if (!is_set_by_option(copying->options, config->assignments.items[i].name->text))
      text_printf(copying->out, "CONSTANT %s\n", config->assignments.items[i].text);
}

static bool find_own_invariant(void *is_found, const Expr *expr) {
  *(bool *)is_found |=
      expr->kind == EXPR_CALL && strcmp(expr->definition->name, INVARIANT_NAME) == 0;
  return true;
}

// Scripts ask for the invariant by one name, so that name leads to it even if the spec took it.
static void redirect_invariant(Text *out, const Inductive *module) {
  const Model *model = module->result->model;
  bool is_defined = false, is_used = false;
  for (size_t i = 0; i < model->definitions.count; i++)
    is_defined |= strcmp(model->definitions.items[i]->name, INVARIANT_NAME) == 0 &&
                  !model->definitions.items[i]->params.count;
  const DefinitionList *ours = &module->restater->definitions;
  for (size_t i = 0; i < ours->count; i++)
    expr_visit(ours->items[i]->body, find_own_invariant, &is_used);
  for (size_t i = 0; i < module->properties.count; i++)
    expr_visit(expr_call(module->arena, module->properties.items[i], NULL), find_own_invariant,
               &is_used);
  if (is_defined && !is_used)
    text_printf(out, "CONSTANT " INVARIANT_NAME " <- %s\n", module->invariant->name);
}

// A VIEW is left out, as it would hide the fluents.
const char *inductive_config(const Work *work, const Inductive *module, bool checks_invariant) {
  const Model *model = module->result->model;
  Text out = {.arena = module->arena};
  text_printf(&out, "SPECIFICATION %s\n", module->behaviour.spec->name);
  if (checks_invariant)
    text_printf(&out, "INVARIANT %s\n", module->invariant->name);
  for (size_t i = 0; i < module->properties.count; i++)
    text_printf(&out, "INVARIANT %s\n", module->properties.items[i]->name);
  for (size_t i = 0; i < module->result->steps.count; i++) {
    const StepProperty *property = &module->result->steps.items[i];
    text_printf(&out, "PROPERTY %s\n",
                define(module, arena_printf(out.arena, "Ind %s", property->name),
                       temporal_formula(out.arena, property)));
  }
  text_add(&out, "CHECK_DEADLOCK FALSE\n");
  Work unlimited = *work;
  unlimited.budget = NULL;
  Copying copying = {reader_new(&unlimited, FAULT_INPUT), model->config_span.source, &out,
                     module->result->options};
  if (copying.source != model->span.source)
    reader_try(&copying.reader, copy_assignments, &copying);
  add_values_of_options(&out, module);
  add_section(&out, module, "CONSTRAINT", &model->constraints);
  add_section(&out, module, "ACTION_CONSTRAINT", &model->action_constraints);
  const Expr *symmetry = model->symmetry;
  add_section(&out, module, "SYMMETRY", &(ExprList){&symmetry, symmetry ? 1 : 0, 1});
  add_own_bounds(&out, module);
  if (checks_invariant)
    redirect_invariant(&out, module);
  inductive_config_values(&out, module->restater);
  return text_string(&out);
}

void inductive_config_values(Text *out, const Restater *restater) {
  for (size_t i = 0; i < restater->values.count; i++) {
    const NamedValue *named = restater->values.items[i];
    text_printf(out, "CONSTANT %s = %s\n", named->constant.name, named->value->name);
  }
}
