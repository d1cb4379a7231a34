#include "app/emit/tlaps/constructors.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

bool record_can_have(const Datum *const *keys, size_t count) {
  bool are_names = true, are_positions = true;
  for (size_t i = 0; i < count; i++) {
    are_names &= keys[i]->kind == DATUM_STRING && is_identifier(keys[i]->name);
    are_positions &= keys[i]->kind == DATUM_INTEGER && keys[i]->number == (int64_t)i + 1;
  }
  return are_names || are_positions;
}

const Expr *record_of(Arena *arena, const Datum *const *keys, const ExprList *values) {
  if (!values->count || keys[0]->kind != DATUM_STRING)
    return expr_new(arena, EXPR_TUPLE, values->items, values->count);
  ExprList parts = {0};
  for (size_t i = 0; i < values->count; i++) {
    vec_push(arena, &parts, expr_datum(arena, keys[i]));
    vec_push(arena, &parts, values->items[i]);
  }
  return expr_new(arena, EXPR_RECORD, parts.items, parts.count);
}

// NULL if the record or tuple has no such field.
static const Expr *field_of(const Expr *record, const Datum *key, size_t position) {
  if (record->kind == EXPR_TUPLE)
    return key->kind == DATUM_INTEGER ? record->args[position] : NULL;
  for (size_t i = 0; i < record->count; i += 2)
    if (datum_compare(record->args[i]->datum, key) == 0)
      return record->args[i + 1];
  return NULL;
}

static const Constructor *constructor_for(const Constructors *constructors, const Expr *record) {
  if (record->kind != EXPR_RECORD && record->kind != EXPR_TUPLE)
    return NULL;
  for (size_t i = 0; i < constructors->all.count; i++) {
    const Constructor *constructor = &constructors->all.items[i];
    const Expr *body = constructor->definition->body;
    bool fits = body->kind == record->kind && body->count == record->count;
    for (size_t k = 0; fits && k < constructor->definition->params.count; k++)
      fits = field_of(record, constructor->keys[k], k) != NULL;
    if (fits)
      return constructor;
  }
  return NULL;
}

static void define(Constructors *constructors, const Alternative *record) {
  Restater *restater = constructors->restater;
  Arena *arena = restater->arena;
  bool is_tuple = record->names[0]->kind != DATUM_STRING;
  BinderList params = {0};
  ExprList values = {0};
  for (size_t i = 0; i < record->field_count; i++) {
    const char *name = is_tuple ? arena_printf(arena, "x%zu", i + 1) : record->names[i]->name;
    vec_push(arena, &params, binder_new(arena, name));
    vec_push(arena, &values, expr_bound(arena, params.items[i]));
  }
  const Expr *body = record_of(arena, record->names, &values);
  if ((is_tuple && values.count < 2) || constructor_for(constructors, body))
    return;
  const char *wish = is_tuple ? arena_printf(arena, "Tuple%zu", values.count)
                              : arena_printf(arena, "Record%zu", constructors->all.count + 1);
  Definition *definition = restate_define(
      restater, wish, body,
      constructors->all.count ? NULL : "The provers are much faster while these stay folded.");
  definition->params = params;
  vec_push(arena, &constructors->all, (Constructor){definition, record->names});
}

static void define_length(Constructors *constructors) {
  Restater *restater = constructors->restater;
  const Binder *sequence = binder_new(restater->arena, "s");
  const Expr *length = expr_unary(restater->arena, EXPR_LEN, expr_bound(restater->arena, sequence));
  Definition *definition = restate_define(restater, "Length", restate(restater, length),
                                          "The provers are faster while this stays folded.");
  vec_push(restater->arena, &definition->params, sequence);
  constructors->length = definition;
}

void constructors_define(Constructors *constructors, const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    if (alternative->kind == TYPE_RECORD && alternative->field_count &&
        record_can_have(alternative->names, alternative->field_count))
      define(constructors, alternative);
    if (alternative->kind == TYPE_SEQUENCE && !constructors->length)
      define_length(constructors);
    constructors_define(constructors, alternative->key);
    constructors_define(constructors, alternative->value);
    for (size_t k = 0; k < alternative->field_count; k++)
      constructors_define(constructors, alternative->fields[k]);
  }
}

static bool is_remainder(const Expr *expr) {
  return expr->kind == EXPR_MODULO && expr->args[1]->kind != EXPR_DATUM;
}

static bool find_remainder(void *is_found, const Expr *expr) {
  *(bool *)is_found |= is_remainder(expr);
  return true;
}

void constructors_define_remainder(Constructors *constructors, const Expr *formula) {
  Arena *arena = constructors->restater->arena;
  bool is_found = false;
  expr_visit(formula, find_remainder, &is_found);
  if (!is_found)
    return;
  const Binder *dividend = binder_new(arena, "a"), *divisor = binder_new(arena, "n");
  Definition *definition = restate_define(
      constructors->restater, "Mod",
      expr_binary(arena, EXPR_MODULO, expr_bound(arena, dividend), expr_bound(arena, divisor)),
      "Left folded, this keeps the steps' arithmetic linear.");
  vec_push(arena, &definition->params, dividend);
  vec_push(arena, &definition->params, divisor);
  constructors->remainder = definition;
}

bool constructors_has_filter(const Constructors *constructors, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CALL && i < constructors->filters.count; i++)
    if (constructors->filters.items[i] == expr->definition)
      return true;
  return false;
}

typedef struct {
  Arena *arena;
  BinderList outer,
      params; // the binders that are free in the filter, and what stands for its parts
  ExprList arguments;
  const Expr *filter;
} Generalising;

// A largest part that is the same for each member, and is no constant.
static const Expr *generalise_part(void *context, const Expr *expr) {
  Generalising *general = context;
  Arena *arena = general->arena;
  if (expr == general->filter)
    return NULL;
  BinderList free = {0};
  expr_free_binders(arena, expr, &free);
  for (size_t i = 0; i < free.count; i++)
    if (!binder_list_has(&general->outer, free.items[i]))
      return NULL;
  if (!free.count && expr_level(expr) == LEVEL_CONSTANT)
    return expr;
  size_t at = 0;
  while (at < general->arguments.count && !expr_equal(general->arguments.items[at], expr))
    at++;
  if (at == general->arguments.count) {
    vec_push(arena, &general->arguments, expr);
    vec_push(arena, &general->params, binder_new(arena, arena_printf(arena, "a%zu", at + 1)));
  }
  return expr_bound(arena, general->params.items[at]);
}

const Expr *constructors_fold_filter(Constructors *constructors, const Expr *filter) {
  Restater *restater = constructors->restater;
  Arena *arena = restater->arena;
  Generalising general = {.arena = arena, .filter = filter};
  expr_free_binders(arena, filter, &general.outer);
  const Expr *body = restate(restater, expr_rewrite(arena, filter, generalise_part, &general));
  ExprList params = {0};
  for (size_t i = 0; i < general.params.count; i++)
    vec_push(arena, &params, expr_bound(arena, general.params.items[i]));
  for (size_t i = 0; i < constructors->filters.count; i++) {
    const Definition *known = constructors->filters.items[i];
    if (known->params.count == params.count &&
        expr_equal(expr_unfold(arena, expr_call(arena, known, params.items)), body))
      return expr_call(arena, known, general.arguments.items);
  }
  Definition *definition = restate_define(
      restater, arena_printf(arena, "Counted%zu", constructors->filters.count + 1), body, NULL);
  definition->params = general.params;
  vec_push(arena, &constructors->filters, definition);
  return expr_call(arena, definition, general.arguments.items);
}

bool constructors_has(const Constructors *constructors, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CALL && i < constructors->all.count; i++)
    if (constructors->all.items[i].definition == expr->definition)
      return true;
  return expr->kind == EXPR_CALL &&
         (expr->definition == constructors->remainder || expr->definition == constructors->length ||
          constructors_has_filter(constructors, expr));
}

const Expr *constructors_fold(const Constructors *constructors, const Expr *expr) {
  Arena *arena = constructors->restater->arena;
  if (constructors->remainder && is_remainder(expr))
    return expr_call(arena, constructors->remainder, expr->args);
  if (constructors->length && expr->kind == EXPR_LEN)
    return expr_call(arena, constructors->length, expr->args);
  const Constructor *constructor = constructor_for(constructors, expr);
  if (!constructor)
    return expr;
  ExprList fields = {0};
  for (size_t i = 0; i < constructor->definition->params.count; i++)
    vec_push(arena, &fields, field_of(expr, constructor->keys[i], i));
  return expr_call(arena, constructor->definition, fields.items);
}

bool constructors_is_opened_by(const Constructors *constructors, const Definition *folded,
                               const Expr *expr) {
  if (folded == constructors->length)
    return expr->kind >= EXPR_SEQ && expr->kind <= EXPR_SELECT_SEQ;
  if (expr->kind == EXPR_EXCEPT)
    return expr->args[1]->kind == EXPR_DATUM &&
           folded->body->kind ==
               (expr->args[1]->datum->kind == DATUM_STRING ? EXPR_RECORD : EXPR_TUPLE);
  Expr record = *expr;
  if (expr->kind == EXPR_RECORD_SET || expr->kind == EXPR_PRODUCT)
    record.kind = expr->kind == EXPR_PRODUCT ? EXPR_TUPLE : EXPR_RECORD;
  const Constructor *constructor = constructor_for(constructors, &record);
  return constructor && constructor->definition == folded;
}

const Expr *constructor_fields(Arena *arena, const Constructor *constructor) {
  const BinderList *params = &constructor->definition->params;
  ExprList values = {0}, facts = {0};
  for (size_t i = 0; i < params->count; i++)
    vec_push(arena, &values, expr_bound(arena, params->items[i]));
  const Expr *record = expr_call(arena, constructor->definition, values.items);
  for (size_t i = 0; i < params->count; i++) {
    const Expr *field =
        expr_binary(arena, EXPR_APPLY, record, expr_datum(arena, constructor->keys[i]));
    vec_push(arena, &facts, expr_binary(arena, EXPR_EQ, field, values.items[i]));
  }
  const Expr *fact = expr_junction(arena, EXPR_AND, &facts);
  for (size_t i = params->count; i-- > 0;)
    fact = expr_binding(arena, EXPR_FORALL, params->items[i], NULL, fact);
  return fact;
}

// Every term with both `a` and `n` has the remainder in it, so that Z3 waits for no other.
const Expr *constructors_remainders(const Constructors *constructors) {
  Arena *arena = constructors->restater->arena;
  const Binder *const *params = constructors->remainder->params.items;
  const Expr *a = expr_bound(arena, params[0]), *n = expr_bound(arena, params[1]);
  const Expr *integers = expr_nullary(arena, EXPR_INT);
  const Expr *remainder = expr_call(arena, constructors->remainder, (const Expr *[]){a, n});
  const Expr *above = expr_binary(arena, EXPR_ADD, remainder, n);
  const Expr *below = expr_binary(arena, EXPR_SUBTRACT, remainder, n);
  const Expr *cases[] = {
      expr_binary(arena, EXPR_EQ, a, remainder), expr_binary(arena, EXPR_EQ, a, above),
      expr_binary(arena, EXPR_EQ, a, below),
      expr_binary(arena, EXPR_GE, a, expr_binary(arena, EXPR_ADD, above, n)),
      expr_binary(arena, EXPR_LE, a, expr_binary(arena, EXPR_SUBTRACT, below, n))};
  const Expr *facts[] = {expr_binary(arena, EXPR_IN, remainder, expr_nullary(arena, EXPR_NAT)),
                         expr_binary(arena, EXPR_LT, remainder, n),
                         expr_new(arena, EXPR_OR, cases, COUNT_OF(cases))};
  const Expr *body =
      expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_GT, n, expr_integer(arena, 0)),
                  expr_new(arena, EXPR_AND, facts, COUNT_OF(facts)));
  return expr_binding(arena, EXPR_FORALL, params[0], integers,
                      expr_binding(arena, EXPR_FORALL, params[1], integers, body));
}
