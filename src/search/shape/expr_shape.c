#include "search/shape/expr_shape.h"

#include "search/shape/connective.h"

enum {
  DEEPEST = 60,
  MOST_STEPS = 4000, // for one expression
};

ShapeContext shape_context(Arena *arena, const Scope *scope) {
  return (ShapeContext){arena, scope, {.arena = arena}, 0, 0};
}

void shape_context_set(ShapeContext *context, const void *name, const Shape *shape) {
  table_set(&context->shapes, (uintptr_t)name, (uintptr_t)shape);
}

const Shape *shape_context_get(const ShapeContext *context, const void *name) {
  uint64_t shape = 0;
  table_get(&context->shapes, (uintptr_t)name, &shape);
  return (const Shape *)(uintptr_t)shape;
}

static const Shape *keys_of(Arena *arena, const Shape *function) {
  return function ? shape_join(arena, function->key, function->index) : NULL;
}

// `key` is NULL for any.
static const Shape *values_of(Arena *arena, const Shape *function, const Expr *key) {
  if (!function)
    return NULL;
  const Datum *name = key && key->kind == EXPR_DATUM ? key->datum : NULL;
  const Shape *values = name && name->kind == DATUM_STRING
                            ? function->value
                            : shape_join(arena, function->value, function->item);
  for (size_t i = 0; i < function->records.count; i++) {
    const RecordShape *record = &function->records.items[i];
    for (size_t k = 0; k < record->count; k++)
      if (!name || datum_compare(record->names[k], name) == 0)
        values = shape_join(arena, values, record->fields[k]);
  }
  return values;
}

static const Shape *members_of(const Shape *set) {
  return set ? set->member : NULL;
}

const Shape *shape_of_bound(ShapeContext *context, const Expr *binding) {
  const Shape *first = binding->args[0] ? shape_of_expr(context, binding->args[0]) : NULL;
  return binding->kind == EXPR_EXCEPT ? values_of(context->arena, first, binding->args[1])
                                      : members_of(first);
}

static const Shape *of_body(ShapeContext *context, const Expr *binding) {
  shape_context_set(context, binding->binder, shape_of_bound(context, binding));
  return shape_of_expr(context, binding->args[binding->count - 1]);
}

static const Shape *of_parts(ShapeContext *context, const Expr *expr, size_t first, size_t stride) {
  const Shape *sum = NULL;
  for (size_t i = first; i < expr->count; i += stride)
    sum = shape_join(context->arena, sum, shape_of_expr(context, expr->args[i]));
  return sum;
}

static const Shape *of_constant(ShapeContext *context, const Constant *constant) {
  const Shape *shape = shape_context_get(context, constant);
  const Datum *value = context->scope->configured->values.items[constant->index];
  if (!shape)
    shape = value             ? shape_of_datum(context->arena, context->scope, value)
            : constant->value ? shape_of_expr(context, constant->value)
                              : NULL;
  shape_context_set(context, constant, shape);
  return shape;
}

// A recursive call adds nothing to what the other branches give.
static const Shape *of_call(ShapeContext *context, const Expr *call) {
  const Definition *definition = call->definition;
  const Shape *known = shape_context_get(context, definition);
  if (known || shape_context_get(context, definition->body))
    return known;
  const Shape **outer = NEW_ARRAY(context->arena, const Shape *, 2 * call->count);
  for (size_t i = 0; i < call->count; i++)
    outer[call->count + i] = shape_of_expr(context, call->args[i]);
  for (size_t i = 0; i < call->count; i++) {
    outer[i] = shape_context_get(context, definition->params.items[i]);
    shape_context_set(context, definition->params.items[i], outer[call->count + i]);
  }
  shape_context_set(context, definition->body, shape_boolean(context->arena));
  const Shape *shape = shape_of_expr(context, definition->body);
  shape_context_set(context, definition->body, NULL);
  for (size_t i = 0; i < call->count; i++)
    shape_context_set(context, definition->params.items[i], outer[i]);
  if (!call->count && !definition->is_local)
    shape_context_set(context, definition, shape);
  return shape;
}

static const Shape *of_function(ShapeContext *context, const Shape *key, const Shape *value) {
  if (!key || !value)
    return NULL;
  Shape *shape = NEW(context->arena, Shape);
  *shape = (Shape){.integer_class = NO_CLASS, .key = key, .value = value};
  return shape;
}

static const Shape *of_record(ShapeContext *context, const Expr *expr) {
  Arena *arena = context->arena;
  bool has_names = expr->kind == EXPR_RECORD || expr->kind == EXPR_RECORD_SET;
  bool is_set = expr->kind == EXPR_RECORD_SET || expr->kind == EXPR_PRODUCT;
  size_t count = has_names ? expr->count / 2 : expr->count;
  const Datum **names = NEW_ARRAY(arena, const Datum *, count);
  const Shape **fields = NEW_ARRAY(arena, const Shape *, count);
  for (size_t i = 0; i < count; i++) {
    const Datum *name = has_names ? expr->args[2 * i]->datum : datum_integer(arena, (int64_t)i + 1);
    const Shape *field = shape_of_expr(context, expr->args[has_names ? 2 * i + 1 : i]);
    if (!(field = is_set ? members_of(field) : field))
      return NULL;
    size_t at = i;
    for (; at && datum_compare(names[at - 1], name) > 0; at--) {
      names[at] = names[at - 1];
      fields[at] = fields[at - 1];
    }
    names[at] = name;
    fields[at] = field;
  }
  const Shape *record = shape_record(arena, (RecordShape){count, names, fields});
  return is_set ? shape_set(arena, record) : record;
}

static const Shape *of_arithmetic(ShapeContext *context, const Expr *expr) {
  const Shape *operands = of_parts(context, expr, 0, 1);
  return shape_integer(context->arena, operands ? operands->integer_class : NO_CLASS);
}

static const Shape *of_set(ShapeContext *context, const Expr *expr) {
  Arena *arena = context->arena;
  switch (expr->kind) {
  case EXPR_SET: return shape_set(arena, of_parts(context, expr, 0, 1));
  case EXPR_MAP: return shape_set(arena, of_body(context, expr));
  case EXPR_POWERSET: return shape_set(arena, shape_of_expr(context, expr->args[0]));
  case EXPR_UNION: return members_of(shape_of_expr(context, expr->args[0]));
  case EXPR_DOMAIN: return shape_set(arena, keys_of(arena, shape_of_expr(context, expr->args[0])));
  case EXPR_BOOLEANS: return shape_set(arena, shape_boolean(arena));
  case EXPR_NAT:
  case EXPR_INT:
  case EXPR_RANGE: return shape_set(arena, of_arithmetic(context, expr));
  case EXPR_SEQ:
    return shape_set(
        arena, shape_sequence(arena, members_of(shape_of_expr(context, expr->args[0])), NULL));
  case EXPR_FUNCTION_SET:
    return shape_set(arena, of_function(context, members_of(shape_of_expr(context, expr->args[0])),
                                        members_of(shape_of_expr(context, expr->args[1]))));
  default: return is_connective(expr->kind) ? shape_boolean(arena) : NULL;
  }
}

static const Shape *by_kind(ShapeContext *context, const Expr *expr) {
  Arena *arena = context->arena;
  const Shape *part;
  switch (expr->kind) {
  case EXPR_DATUM: return shape_of_datum(arena, context->scope, expr->datum);
  case EXPR_CONSTANT: return of_constant(context, expr->constant);
  case EXPR_VARIABLE: return shape_context_get(context, expr->variable);
  case EXPR_BOUND: return shape_context_get(context, expr->binder);
  case EXPR_CALL: return of_call(context, expr);
  case EXPR_IF: return of_parts(context, expr, 1, 1);
  case EXPR_CASE:
    part = expr->count % 2 ? shape_of_expr(context, expr->args[expr->count - 1]) : NULL;
    return shape_join(arena, part, of_parts(context, expr, 1, 2));
  case EXPR_CHOOSE: return shape_of_bound(context, expr);
  case EXPR_FUNCTION:
    part = of_body(context, expr);
    return of_function(context, shape_context_get(context, expr->binder), part);
  case EXPR_APPLY: return values_of(arena, shape_of_expr(context, expr->args[0]), expr->args[1]);
  case EXPR_HEAD: return values_of(arena, shape_of_expr(context, expr->args[0]), NULL);
  case EXPR_LEN:
    part = keys_of(arena, shape_of_expr(context, expr->args[0]));
    return shape_integer(arena, part ? part->integer_class : NO_CLASS);
  case EXPR_CARDINALITY: return shape_integer(arena, CLASS_OF_COUNTS);
  case EXPR_TUPLE:
  case EXPR_RECORD:
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return of_record(context, expr);
  case EXPR_CUP:
  case EXPR_CONCAT:
  case EXPR_MERGE: return of_parts(context, expr, 0, 1);
  case EXPR_LET:
  case EXPR_PRIME:
  case EXPR_FILTER:
  case EXPR_CAP:
  case EXPR_SET_MINUS:
  case EXPR_EXCEPT:
  case EXPR_APPEND:
  case EXPR_TAIL:
  case EXPR_SUB_SEQ:
  case EXPR_SELECT_SEQ: return shape_of_expr(context, expr->args[0]);
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
  case EXPR_DIVIDE:
  case EXPR_MODULO:
  case EXPR_POWER:
  case EXPR_NEGATE: return of_arithmetic(context, expr);
  default: return of_set(context, expr);
  }
}

const Shape *shape_of_expr(ShapeContext *context, const Expr *expr) {
  if (!context->depth)
    context->steps = 0;
  if (context->depth == DEEPEST || ++context->steps > MOST_STEPS)
    return NULL;
  context->depth++;
  const Shape *shape = by_kind(context, expr);
  context->depth--;
  return shape;
}
