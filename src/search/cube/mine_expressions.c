// Making an attribute of an expression of the spec: its free names become parameters.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/cube/miner.h"
#include "search/shape/classes.h"

enum {
  LARGEST_EXPRESSION = 120,
  LARGEST_UNNAMED = 80, // a larger guard makes lemmas that neither people nor the solver follow
  MOST_MINED = 160,
};

const Shape *miner_shape_of(Miner *miner, const Expr *expr) {
  return shape_of_expr(&miner->schema->shapes, expr);
}

bool is_closed_constant(Arena *arena, const Expr *expr) {
  BinderList free = {0};
  if (expr->kind == EXPR_LAMBDA || expr_level(expr) != LEVEL_CONSTANT)
    return false;
  expr_free_binders(arena, expr, &free);
  return !free.count;
}

typedef struct {
  Arena *arena;
  BinderList free;
  ExprList fields; // reads of free names, each of which becomes a parameter
  BinderList params;
  size_t unfoldings;
} Abstraction;

static const Expr *unfold_local(void *context, const Expr *expr) {
  Abstraction *abstraction = context;
  if (expr->kind != EXPR_CALL || !expr->definition->is_local || expr->definition->is_recursive ||
      abstraction->unfoldings++ > LARGEST_EXPRESSION)
    return NULL;
  return expr_rewrite(abstraction->arena, expr_unfold(abstraction->arena, expr), unfold_local,
                      context);
}

// Whether it calls a definition whose LET lies outside it.
static bool dangles(const Expr *expr) {
  if (!expr || expr->kind == EXPR_LET)
    return false;
  bool does = expr->kind == EXPR_CALL && expr->definition->is_local;
  for (size_t i = 0; i < expr->count && !does; i++)
    does = dangles(expr->args[i]);
  return does;
}

const Expr *self_contained(Arena *arena, const Expr *expr) {
  expr = expr_rewrite(arena, expr, unfold_local, &(Abstraction){.arena = arena});
  return dangles(expr) || expr_size(expr) > LARGEST_EXPRESSION ? NULL : expr;
}

bool is_field_read(const Expr *expr) {
  return expr->kind == EXPR_APPLY && expr->args[1]->kind == EXPR_DATUM &&
         expr->args[1]->datum->kind == DATUM_STRING;
}

static bool is_field_of(const BinderList *names, const Expr *expr) {
  while (is_field_read(expr))
    expr = expr->args[0];
  return expr->kind == EXPR_BOUND && !expr->count && binder_list_has(names, expr->binder);
}

static const Expr *abstract_field(void *context, const Expr *expr) {
  Abstraction *abstraction = context;
  Arena *arena = abstraction->arena;
  if (!is_field_of(&abstraction->free, expr))
    return NULL;
  size_t at = 0;
  while (at < abstraction->fields.count && !expr_equal(abstraction->fields.items[at], expr))
    at++;
  if (at == abstraction->fields.count) {
    vec_push(arena, &abstraction->fields, expr);
    vec_push(arena, &abstraction->params, binder_new(arena, "argument"));
  }
  return expr_bound(arena, abstraction->params.items[at]);
}

uint64_t shape_key(const Shape *shape) {
  if (!shape)
    return 0;
  uint64_t key =
      hash_combine(shape->integer_class, shape->carriers.count ? shape->carriers.items[0] + 1 : 0);
  return hash_combine(key,
                      shape_key(shape->member) + 2 * shape_key(shape->item) + shape->records.count);
}

static bool is_new(Miner *miner, const Attribute *attribute) {
  Arena *arena = miner->schema->arena;
  const Expr *closed = expr_expose(arena, attribute->expr);
  for (size_t i = 0; i < attribute->params.count; i++)
    closed =
        expr_binding(arena, EXPR_FORALL, attribute->params.items[i],
                     expr_integer(arena, (uint32_t)shape_key(attribute->param_shapes[i])), closed);
  closed = expr_binary(arena, EXPR_MAPS_TO, closed,
                       expr_integer(arena, (uint32_t)shape_key(attribute->shape)));
  for (size_t i = 0; i < miner->known.count; i++)
    if (expr_equal(miner->known.items[i], closed))
      return false;
  vec_push(arena, &miner->known, closed);
  return true;
}

static bool reads_only_the_system(Miner *miner, const Expr *expr) {
  VariableList read = {0};
  expr_variables(miner->schema->arena, expr, &read);
  for (size_t i = 0; i < read.count; i++)
    if (!variable_list_has(miner->variables, read.items[i]) ||
        shape_context_get(&miner->schema->shapes, read.items[i])->is_hidden)
      return false;
  return true;
}

typedef struct {
  bool reads_now, is_action;
} Unpriming;

static const Expr *unprime(void *context, const Expr *expr) {
  Unpriming *unpriming = context;
  unpriming->reads_now |= expr->kind == EXPR_VARIABLE;
  unpriming->is_action |= expr->kind != EXPR_PRIME && expr_own_level(expr) > LEVEL_STATE;
  return expr->kind == EXPR_PRIME ? expr->args[0] : NULL;
}

// What a guard asks of the next state alone, it may ask of any state. NULL for any other action.
static const Expr *as_state_function(Arena *arena, const Expr *expr) {
  if (expr_level(expr) <= LEVEL_STATE)
    return expr;
  if (expr_inlined_size(expr, LARGEST_UNNAMED) == LARGEST_UNNAMED ||
      (expr->kind == EXPR_EQ && expr->args[0]->kind == EXPR_PRIME))
    return NULL;
  Unpriming unpriming = {0};
  expr = expr_rewrite(arena, expr_inline(arena, expr), unprime, &unpriming);
  return unpriming.reads_now || unpriming.is_action || expr_level(expr) > LEVEL_STATE ? NULL : expr;
}

static void add_classes(Miner *miner, Attribute *attribute) {
  ShapeContext *shapes = &miner->schema->shapes;
  bool lacks_class = false;
  for (size_t i = 0; i < attribute->params.count; i++) {
    const Shape *shape = attribute->param_shapes[i];
    shape_context_set(shapes, attribute->params.items[i], shape);
    lacks_class |= shape->has_integers && shape->integer_class == NO_CLASS;
  }
  if (lacks_class)
    classes_from_use(shapes, attribute->expr);
  for (size_t i = 0; i < attribute->params.count; i++)
    attribute->param_shapes[i] = shape_context_get(shapes, attribute->params.items[i]);
}

void miner_offer_like(Miner *miner, const Expr *expr, unsigned cost, const Shape *like) {
  Arena *arena = miner->schema->arena;
  if (miner->wants_only_constants || miner->known.count >= MOST_MINED ||
      expr_size(expr) > LARGEST_EXPRESSION || !(expr = as_state_function(arena, expr)) ||
      is_closed_constant(arena, expr))
    return;
  const Shape *shape = like ? like : miner_shape_of(miner, expr);
  if (!shape || shape_has_functions(shape) || (shape->member && shape->member->member) ||
      !reads_only_the_system(miner, expr) || !(expr = self_contained(arena, expr)))
    return;
  if (!miner->is_hint && expr->kind != EXPR_CALL && expr->binder &&
      expr_inlined_size(expr, LARGEST_UNNAMED) == LARGEST_UNNAMED)
    return;
  Abstraction abstraction = {.arena = arena};
  expr_free_binders(arena, expr, &abstraction.free);
  for (size_t i = 0; i < abstraction.free.count; i++)
    if (abstraction.free.items[i]->arity)
      return;
  Attribute attribute = {.kind = ATTRIBUTE_SPEC,
                         .expr = expr_rewrite(arena, expr, abstract_field, &abstraction),
                         .shape = shape,
                         .cost = miner->is_hint ? cost > 0 : cost};
  attribute.params = abstraction.params;
  for (size_t i = 0; i < attribute.params.count; i++)
    if (i == MAX_KEYS ||
        !(attribute.param_shapes[i] = miner_shape_of(miner, abstraction.fields.items[i])))
      return;
  add_classes(miner, &attribute);
  if (is_new(miner, &attribute))
    schema_add_attribute(miner->schema, attribute);
}

void miner_offer(Miner *miner, const Expr *expr, unsigned cost) {
  miner_offer_like(miner, expr, cost, NULL);
}
