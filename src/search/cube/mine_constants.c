// The constants that lemmas may compare the state with.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/cube/miner.h"

enum {
  COST_OF_STRANGER = 3
};

Attribute *miner_add_constant(Miner *miner, const Expr *expr, const Shape *shape) {
  Schema *schema = miner->schema;
  for (size_t i = 0; i < schema->attributes.count; i++) {
    Attribute *known = schema->attributes.items[i];
    if (known->kind == ATTRIBUTE_CONSTANT && expr_equal(known->expr, expr) &&
        (known->shape->integer_class == shape->integer_class ||
         known->shape->integer_class == NO_CLASS))
      return known;
  }
  return schema_add_attribute(schema,
                              (Attribute){.kind = ATTRIBUTE_CONSTANT,
                                          .expr = expr,
                                          .shape = shape,
                                          .cost = shape->has_integers && expr->kind == EXPR_DATUM
                                                      ? 2
                                                      : shape->has_integers || shape->member});
}

Attribute *miner_offer_constant(Miner *miner, const Expr *expr, const Shape *like) {
  Arena *arena = miner->schema->arena;
  if (!is_closed_constant(arena, expr) || !(expr = self_contained(arena, expr)))
    return NULL;
  const Shape *shape = miner_shape_of(miner, expr);
  if (!shape || !shape_is_integer(shape))
    return shape && shape->carriers.count ? miner_add_constant(miner, expr, shape) : NULL;
  const Shape *own = shape_integer(arena, like ? like->integer_class : NO_CLASS);
  Attribute *attribute = miner_add_constant(miner, expr, own);
  attribute->beside |= own->integer_class == NO_CLASS || miner->is_bound ? 0 : sorts_of(own);
  return attribute;
}

void miner_offer_constants_in(Miner *miner, const Expr *value, const Shape *shape) {
  if (!shape || miner_offer_constant(miner, value, shape))
    return;
  for (size_t i = 1; value->kind == EXPR_IF && i < value->count; i++)
    miner_offer_constants_in(miner, value->args[i], shape);
  for (size_t i = 0; (value->kind == EXPR_SET || value->kind == EXPR_RANGE) && i < value->count;
       i++)
    miner_offer_constants_in(miner, value->args[i], shape->member);
  for (size_t i = 0; value->kind == EXPR_CUP && i < value->count; i++)
    miner_offer_constants_in(miner, value->args[i], shape);
  for (size_t i = 0; value->kind == EXPR_RECORD && i < value->count; i += 2)
    for (size_t k = 0; k < shape->records.count; k++)
      miner_offer_constants_in(miner, value->args[i + 1],
                               record_field(&shape->records.items[k], value->args[i]->datum));
  if (value->kind == EXPR_FUNCTION || value->kind == EXPR_EXCEPT || value->kind == EXPR_APPEND)
    miner_offer_constants_in(miner, value->args[value->count - 1],
                             shape->value ? shape->value : shape->item);
}

void miner_offer_constant_set(Miner *miner, const Expr *set, const Shape *members) {
  Arena *arena = miner->schema->arena;
  if (!set || !members || !is_closed_constant(arena, set) || !(set = self_contained(arena, set)))
    return;
  miner->is_bound = true;
  miner_offer_constants_in(miner, expr_expose(arena, set), shape_set(arena, members));
  miner->is_bound = false;
  const Shape *shape = miner_shape_of(miner, set);
  if (shape && shape->member && !expr_find_kind(set, EXPR_NAT) && !expr_find_kind(set, EXPR_INT) &&
      (shape->member->has_integers || shape->member->carriers.count) &&
      shape_is_scalar(shape->member))
    miner_add_constant(miner, set, shape_is_integer(members) ? shape_set(arena, members) : shape);
}

// An integer is dear beside those that the spec never compares it with.
static void add_parameter(Miner *miner, const Expr *constant) {
  size_t count = miner->schema->attributes.count;
  Attribute *attribute = miner_add_constant(miner, constant, miner_shape_of(miner, constant));
  if (attribute->number == count && shape_is_integer(attribute->shape))
    attribute->cost = COST_OF_STRANGER;
}

void miner_add_parameters(Miner *miner) {
  Arena *arena = miner->schema->arena;
  const Scope *scope = miner->schema->shapes.scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    const Expr *constant = expr_constant(arena, parameter->constant);
    if (parameter->kind == PARAMETER_MEMBER || parameter->kind == PARAMETER_INTEGER ||
        parameter->kind == PARAMETER_SUBSET)
      add_parameter(miner, constant);
  }
}
