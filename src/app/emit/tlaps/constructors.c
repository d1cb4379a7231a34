#include "app/emit/tlaps/constructors.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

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
  vec_push(arena, &constructors->all, (Constructor){definition, record->names, NULL});
}

void constructors_define(Constructors *constructors, const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    if (alternative->kind == TYPE_RECORD && alternative->field_count)
      define(constructors, alternative);
    constructors_define(constructors, alternative->key);
    constructors_define(constructors, alternative->value);
    for (size_t k = 0; k < alternative->field_count; k++)
      constructors_define(constructors, alternative->fields[k]);
  }
}

const Constructor *constructors_find(const Constructors *constructors, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CALL && i < constructors->all.count; i++)
    if (constructors->all.items[i].definition == expr->definition)
      return &constructors->all.items[i];
  return NULL;
}

typedef struct {
  const Constructors *constructors;
  bool is_found;
} Finding;

static bool find_record(void *context, const Expr *expr) {
  Finding *finding = context;
  finding->is_found |= constructor_for(finding->constructors, expr) != NULL;
  return !finding->is_found && expr->kind != EXPR_UNCHANGED;
}

static bool has_tuple_as_sequence(const Expr *expr) {
  return (expr->kind == EXPR_CONCAT && expr->args[1]->kind == EXPR_TUPLE) ||
         (expr->kind > EXPR_SEQ && expr->kind <= EXPR_SELECT_SEQ &&
          expr->args[0]->kind == EXPR_TUPLE);
}

static const Expr *fold_part(void *context, const Expr *expr) {
  const Constructors *constructors = context;
  Arena *arena = constructors->restater->arena;
  const Constructor *constructor = constructor_for(constructors, expr);
  if (constructor) {
    ExprList fields = {0};
    for (size_t i = 0; i < constructor->definition->params.count; i++)
      vec_push(arena, &fields,
               constructors_fold(constructors, field_of(expr, constructor->keys[i], i)));
    return expr_call(arena, constructor->definition, fields.items);
  }
  if (expr->kind == EXPR_UNCHANGED ||
      (has_tuple_as_sequence(expr) && constructor_for(constructors, expr->args[expr->count - 1])))
    return expr;
  if (expr->kind != EXPR_CALL || expr->definition->is_recursive || expr->definition->is_local ||
      constructors_find(constructors, expr))
    return NULL;
  Finding finding = {constructors, false};
  expr_visit(expr->definition->body, find_record, &finding);
  return finding.is_found ? constructors_fold(constructors, expr_unfold(arena, expr)) : NULL;
}

const Expr *constructors_fold(const Constructors *constructors, const Expr *formula) {
  if (!constructors->all.count)
    return formula;
  return expr_rewrite(constructors->restater->arena, formula, fold_part, (void *)constructors);
}

bool constructors_are_opened_by(const Expr *expr) {
  switch (expr->kind) {
  case EXPR_RECORD:
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return true;
  case EXPR_TUPLE: return expr->count > 1;
  case EXPR_EXCEPT:
    return expr->args[1]->kind == EXPR_DATUM && expr->args[1]->datum->kind == DATUM_STRING;
  default: return false;
  }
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
