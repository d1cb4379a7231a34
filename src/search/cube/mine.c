// Attributes from the text of the spec: its constants, and what it computes from the state.
#include "search/cube/schema.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/shape/classes.h"
#include "search/shape/connective.h"

enum {
  LARGEST_EXPRESSION = 120,
  LARGEST_UNNAMED = 80, // a larger guard makes lemmas that neither people nor the solver follow
  MOST_MINED = 160,
  COST_OF_STRANGER = 3,
  MOST_HINT_PARAMS = 4,
};

typedef struct {
  Schema *schema;
  Budget *budget;
  const VariableList *variables;
  Table visited;  // definitions, with the shapes of their arguments
  ExprList known; // the attributes so far, closed by quantifiers
  bool is_hint, wants_only_constants;
  bool is_bound; // the constants at hand only say where a set ends
} Miner;

static const Shape *shape_of(Miner *miner, const Expr *expr) {
  return shape_of_expr(&miner->schema->shapes, expr);
}

static bool is_closed_constant(Arena *arena, const Expr *expr) {
  BinderList free = {0};
  if (expr->kind == EXPR_LAMBDA || expr_level(expr) != LEVEL_CONSTANT)
    return false;
  expr_free_binders(arena, expr, &free);
  return !free.count;
}

// Operands say this much without any help.
static bool is_simple(Arena *arena, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_VARIABLE:
  case EXPR_BOUND: return true;
  case EXPR_LEN:
  case EXPR_DOMAIN: return is_simple(arena, expr->args[0]);
  case EXPR_APPLY:
    return expr->args[0]->kind != EXPR_CALL && expr->args[0]->kind != EXPR_CONSTANT &&
           is_simple(arena, expr->args[0]) && is_simple(arena, expr->args[1]);
  case EXPR_TUPLE:
  case EXPR_RECORD:
  case EXPR_SET:
    for (size_t i = 0; i < expr->count; i++)
      if (!is_simple(arena, expr->args[i]))
        return false;
    return true;
  default: return is_closed_constant(arena, expr);
  }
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

// The expression without the definitions around it, or NULL.
static const Expr *self_contained(Arena *arena, const Expr *expr) {
  expr = expr_rewrite(arena, expr, unfold_local, &(Abstraction){.arena = arena});
  return dangles(expr) || expr_size(expr) > LARGEST_EXPRESSION ? NULL : expr;
}

static bool is_field_of(const BinderList *names, const Expr *expr) {
  while (expr->kind == EXPR_APPLY && expr->args[1]->kind == EXPR_DATUM &&
         expr->args[1]->datum->kind == DATUM_STRING)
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

static uint64_t shape_key(const Shape *shape) {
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

// `like`, if not NULL, is the shape to give it.
static void offer_like(Miner *miner, const Expr *expr, unsigned cost, const Shape *like) {
  Arena *arena = miner->schema->arena;
  if (miner->wants_only_constants || miner->known.count >= MOST_MINED ||
      expr_size(expr) > LARGEST_EXPRESSION || !(expr = as_state_function(arena, expr)) ||
      is_closed_constant(arena, expr))
    return;
  const Shape *shape = like ? like : shape_of(miner, expr);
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
        !(attribute.param_shapes[i] = shape_of(miner, abstraction.fields.items[i])))
      return;
  add_classes(miner, &attribute);
  if (is_new(miner, &attribute))
    schema_add_attribute(miner->schema, attribute);
}

static void offer(Miner *miner, const Expr *expr, unsigned cost) {
  offer_like(miner, expr, cost, NULL);
}

static Attribute *constant_attribute(Miner *miner, const Expr *expr, const Shape *shape) {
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

// A constant that stands beside a value of this shape.
static Attribute *offer_constant(Miner *miner, const Expr *expr, const Shape *like) {
  Arena *arena = miner->schema->arena;
  if (!is_closed_constant(arena, expr) || !(expr = self_contained(arena, expr)))
    return NULL;
  const Shape *shape = shape_of(miner, expr);
  if (!shape || !shape_is_integer(shape))
    return shape && shape->carriers.count ? constant_attribute(miner, expr, shape) : NULL;
  const Shape *own = shape_integer(arena, like ? like->integer_class : NO_CLASS);
  Attribute *attribute = constant_attribute(miner, expr, own);
  attribute->beside |= own->integer_class == NO_CLASS || miner->is_bound ? 0 : sorts_of(own);
  return attribute;
}

// The constants that a value of this shape is made from.
static void offer_constants_in(Miner *miner, const Expr *value, const Shape *shape) {
  if (!shape || offer_constant(miner, value, shape))
    return;
  for (size_t i = 1; value->kind == EXPR_IF && i < value->count; i++)
    offer_constants_in(miner, value->args[i], shape);
  for (size_t i = 0; (value->kind == EXPR_SET || value->kind == EXPR_RANGE) && i < value->count;
       i++)
    offer_constants_in(miner, value->args[i], shape->member);
  for (size_t i = 0; value->kind == EXPR_CUP && i < value->count; i++)
    offer_constants_in(miner, value->args[i], shape);
  for (size_t i = 0; value->kind == EXPR_RECORD && i < value->count; i += 2)
    for (size_t k = 0; k < shape->records.count; k++)
      offer_constants_in(miner, value->args[i + 1],
                         record_field(&shape->records.items[k], value->args[i]->datum));
  if (value->kind == EXPR_FUNCTION || value->kind == EXPR_EXCEPT || value->kind == EXPR_APPEND)
    offer_constants_in(miner, value->args[value->count - 1],
                       shape->value ? shape->value : shape->item);
}

static void offer_constant_set(Miner *miner, const Expr *set, const Shape *members) {
  Arena *arena = miner->schema->arena;
  if (!set || !members || !is_closed_constant(arena, set) || !(set = self_contained(arena, set)))
    return;
  miner->is_bound = true;
  offer_constants_in(miner, expr_expose(arena, set), shape_set(arena, members));
  miner->is_bound = false;
  const Shape *shape = shape_of(miner, set);
  if (shape && shape->member && !expr_find_kind(set, EXPR_NAT) && !expr_find_kind(set, EXPR_INT) &&
      (shape->member->has_integers || shape->member->carriers.count) &&
      shape_is_scalar(shape->member))
    constant_attribute(miner, set, shape_is_integer(members) ? shape_set(arena, members) : shape);
}

static void mine_comparison(Miner *miner, const Expr *expr, bool is_offered) {
  Arena *arena = miner->schema->arena;
  const Shape *left = shape_of(miner, expr->args[0]), *right = shape_of(miner, expr->args[1]);
  bool is_membership = expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN;
  if (is_membership) {
    offer_constant_set(miner, expr->args[1], left);
  } else if (expr->kind == EXPR_SUBSETEQ) {
    offer_constant_set(miner, expr->args[1], left ? left->member : NULL);
  } else {
    offer_constants_in(miner, expr->args[1], left);
    offer_constants_in(miner, expr->args[0], right);
  }
  for (size_t i = 0; i < 2 && left && right && left->has_integers && right->has_integers; i++)
    if ((i ? right : left)->integer_class == CLASS_OF_COUNTS &&
        (i ? left : right)->integer_class < CLASS_OF_COUNTS)
      offer_like(miner, expr->args[i], 1, shape_integer(arena, (i ? left : right)->integer_class));
  bool is_of_family =
      is_membership && left && left->member && is_closed_constant(arena, expr->args[1]);
  if (is_offered &&
      (is_of_family || !is_simple(arena, expr->args[0]) || !is_simple(arena, expr->args[1])))
    offer(miner, expr, is_of_family || expr_find_kind(expr, EXPR_CARDINALITY) ? 0 : 2);
}

static void mine_arithmetic(Miner *miner, const Expr *expr, bool is_offered) {
  for (size_t i = 0; i < 2 && (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT); i++) {
    Attribute *offset = offer_constant(miner, expr->args[i], shape_of(miner, expr));
    if (offset) {
      offset->is_offset = true;
      is_offered = false;
    }
  }
  if (is_offered && shape_of(miner, expr)->integer_class != CLASS_OF_COUNTS)
    offer(miner, expr, 2);
}

typedef struct {
  Miner *miner;
  const Binder *member;
} Lifter;

// A number that is the same for all members becomes a parameter.
static const Expr *lift_number(void *context, const Expr *expr) {
  const Lifter *lifter = context;
  Arena *arena = lifter->miner->schema->arena;
  if (expr->binder && expr->kind != EXPR_BOUND)
    return expr;
  bool is_computed = expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT ||
                     (expr->kind == EXPR_CALL && expr->definition->is_local && !expr->count);
  const Shape *shape = is_computed ? shape_of(lifter->miner, expr) : NULL;
  if (!shape || !shape_is_integer(shape) || expr_mentions_binder(expr, lifter->member) ||
      is_closed_constant(arena, expr))
    return NULL;
  const Binder *number = binder_new(arena, "number");
  shape_context_set(&lifter->miner->schema->shapes, number, shape);
  return expr_bound(arena, number);
}

// A step that takes some set whose members all meet several demands is enabled only if each demand
// alone can be met. Lemmas often say that one of them no longer can.
static void offer_each_demand(Miner *miner, const Binder *set, const Expr *domain,
                              const Expr *body) {
  Arena *arena = miner->schema->arena;
  const Shape *shape = domain ? shape_of(miner, domain) : NULL;
  if (!shape || !shape->member || !shape->member->member || expr_level(domain) != LEVEL_STATE)
    return;
  ExprList guards = {0};
  expr_conjuncts(arena, body, &guards);
  for (size_t i = 0; i < guards.count; i++) {
    const Expr *all = expr_expose(arena, guards.items[i]);
    if (all->kind != EXPR_FORALL || !all->args[0] || all->args[0]->kind != EXPR_BOUND ||
        all->args[0]->binder != set)
      continue;
    shape_context_set(&miner->schema->shapes, all->binder, shape->member->member);
    ExprList demands = {0};
    expr_conjuncts(arena, all->args[1], &demands);
    for (size_t k = 0; k < demands.count; k++) {
      const Expr *demand =
          expr_rewrite(arena, demands.items[k], lift_number, &(Lifter){miner, all->binder});
      offer_like(miner,
                 expr_binding(arena, EXPR_EXISTS, set, domain,
                              expr_binding(arena, EXPR_FORALL, all->binder, all->args[0], demand)),
                 0, shape_boolean(arena));
    }
  }
}

static void mine(Miner *miner, const Expr *expr, bool is_offered);

static void mine_call(Miner *miner, const Expr *call, bool is_offered) {
  Schema *schema = miner->schema;
  const Definition *definition = call->definition;
  const Shape **shapes = NEW_ARRAY(schema->arena, const Shape *, call->count);
  uint64_t key = (uintptr_t)definition, known;
  Expr *general = expr_new(schema->arena, EXPR_CALL, call->args, call->count);
  general->definition = definition;
  bool are_simple = true;
  for (size_t i = 0; i < call->count; i++) {
    shapes[i] = shape_of(miner, call->args[i]);
    key = hash_combine(key, shape_key(shapes[i]));
    are_simple &= is_simple(schema->arena, call->args[i]);
    if (shapes[i])
      general->args[i] = expr_bound(schema->arena, definition->params.items[i]);
  }
  if (is_offered && (!are_simple || definition->is_recursive))
    offer(miner, call, 1);
  if (table_get(&miner->visited, key, &known))
    return;
  table_set(&miner->visited, key, 0);
  for (size_t i = 0; i < call->count; i++)
    shape_context_set(&schema->shapes, definition->params.items[i], shapes[i]);
  const Expr *body = definition->body;
  bool is_plain = (is_simple(schema->arena, body) && body->kind != EXPR_CHOOSE) ||
                  (is_comparison(body->kind) && is_simple(schema->arena, body->args[0]) &&
                   is_simple(schema->arena, body->args[1]));
  if (is_offered && !is_plain && !definition->is_local)
    offer(miner, general,
          is_comparison(body->kind) && expr_find_kind(body, EXPR_CARDINALITY) ? 0 : 1);
  if (!definition->is_recursive)
    mine(miner, body, is_offered);
}

static bool has_free_names(Miner *miner, const Expr *expr) {
  BinderList free = {0};
  expr_free_binders(miner->schema->arena, expr, &free);
  return free.count > 0;
}

// A function that the spec defines is worth reading at other keys too.
static void offer_at_any_key(Miner *miner, const Expr *read) {
  Arena *arena = miner->schema->arena;
  const Binder *key = binder_new(arena, "key");
  shape_context_set(&miner->schema->shapes, key, shape_of(miner, read->args[1]));
  offer_like(miner, expr_binary(arena, EXPR_APPLY, read->args[0], expr_bound(arena, key)), 1,
             shape_of(miner, read));
}

static void offer_key(Miner *miner, const Expr *read) {
  const Shape *function = shape_of(miner, read->args[0]);
  if (function && function->item && function->index && read->args[1]->kind != EXPR_DATUM)
    miner->schema->indexes |= sorts_of(function->index);
  if (function && function->key && shape_is_integer(function->key))
    offer_constant_set(miner, function->domain, function->key);
  Attribute *key = function && (function->key || function->item)
                       ? offer_constant(miner, read->args[1], NULL)
                       : NULL;
  if (key)
    key->is_key = true;
}

// The spec computes with these integers, or orders them. Others are only names.
static void note_ordered(Miner *miner, const Expr *expr) {
  bool is_opaque = expr->kind == EXPR_CALL && expr->definition->is_recursive;
  bool orders = is_order(expr->kind) || expr->kind == EXPR_RANGE || is_arithmetic(expr->kind);
  for (size_t i = 0; (orders || is_opaque) && i < expr->count; i++)
    schema_note_ordered(miner->schema, shape_of(miner, expr->args[i]), is_opaque);
}

static void mine_form(Miner *miner, const Expr *expr, bool is_offered) {
  unsigned cost = 1;
  switch (expr->kind) {
  case EXPR_CALL: mine_call(miner, expr, is_offered); return;
  case EXPR_EXISTS:
    offer_each_demand(miner, expr->binder, expr->args[0], expr->args[1]);
    cost = 2;
    break;
  case EXPR_IF:
  case EXPR_CASE:
    is_offered &= shape_of(miner, expr) && shape_is_integer(shape_of(miner, expr));
    cost = 2;
    break;
  case EXPR_FORALL:
  case EXPR_CHOOSE:
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_UNION:
  case EXPR_CARDINALITY: cost = 2; break;
  case EXPR_HEAD: break;
  case EXPR_SUB_SEQ:
    miner->schema->indexes |= shape_of(miner, expr) ? sorts_of(shape_of(miner, expr)->index) : 0;
    return;
  case EXPR_APPLY:
    offer_key(miner, expr);
    is_offered &= !is_simple(miner->schema->arena, expr);
    if (is_offered && expr->args[0]->kind == EXPR_CALL)
      offer_at_any_key(miner, expr);
    break;
  default:
    if (is_arithmetic(expr->kind))
      mine_arithmetic(miner, expr, is_offered);
    else if (is_comparison(expr->kind))
      mine_comparison(miner, expr, is_offered || has_free_names(miner, expr));
    return;
  }
  if (is_offered)
    offer(miner, expr, cost);
}

// The outer conjunctions and quantifiers of a property are not offered: a lemma has its own.
static void mine(Miner *miner, const Expr *expr, bool is_offered) {
  // We wrote the updates of fluents ourselves, so they say nothing of how the user thinks.
  if (!expr || expr->kind == EXPR_UNCHANGED || expr_updates_fluent(expr) ||
      budget_spent(miner->budget))
    return;
  note_ordered(miner, expr);
  mine_form(miner, expr, is_offered);
  for (size_t i = 0; i < expr->count; i++) {
    if (expr->binder && expr->kind != EXPR_BOUND && i + 1 == expr->count) {
      const Shape *bound = shape_of_bound(&miner->schema->shapes, expr);
      shape_context_set(&miner->schema->shapes, expr->binder, bound);
    }
    bool is_outer = !is_offered && (expr->kind == EXPR_AND || expr->kind == EXPR_LET ||
                                    (expr->kind == EXPR_FORALL && i));
    mine(miner, expr->args[i], !is_outer);
  }
}

static void mine_action(Miner *miner, const Typing *typing, const Action *action) {
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    const Type *type = typing_parameter(typing, param->binder);
    const Shape *shape = type ? shape_of_type(miner->schema->arena, type) : NULL;
    mine(miner, param->domain, true);
    offer_constant_set(miner, param->domain, shape);
    shape_context_set(&miner->schema->shapes, param->binder, shape);
  }
  for (size_t i = 0; i < action->params.count; i++)
    offer_each_demand(miner, action->params.items[i].binder, action->params.items[i].domain,
                      action->body);
  mine(miner, action->body, true);
}

// An operator, on members of each carrier and on integers.
static void mine_operator(Miner *miner, const Definition *definition, const Expr **args,
                          size_t done) {
  Arena *arena = miner->schema->arena;
  size_t carriers = miner->schema->shapes.scope->carriers.count;
  if (done == definition->params.count) {
    const Expr *call = expr_unfold(arena, expr_call(arena, definition, args));
    offer(miner, call, 0);
    mine(miner, call, true);
    return;
  }
  for (size_t i = 0; i <= carriers; i++) {
    const Binder *binder = binder_new(arena, "argument");
    shape_context_set(&miner->schema->shapes, binder,
                      i < carriers ? shape_carrier(arena, i) : shape_integer(arena, NO_CLASS));
    args[done] = expr_bound(arena, binder);
    mine_operator(miner, definition, args, done + 1);
  }
}

static void mine_hint(Miner *miner, const Expr *hint) {
  const Expr *args[MOST_HINT_PARAMS];
  miner->is_hint = true;
  if (hint->kind != EXPR_LAMBDA) {
    offer(miner, hint, 0);
    mine(miner, hint, true);
  } else if (hint->definition->params.count <= MOST_HINT_PARAMS) {
    mine_operator(miner, hint->definition, args, 0);
  }
  miner->is_hint = false;
}

// An integer is dear beside those that the spec never compares it with.
static void add_parameter(Miner *miner, const Expr *constant) {
  size_t count = miner->schema->attributes.count;
  Attribute *attribute = constant_attribute(miner, constant, shape_of(miner, constant));
  if (attribute->number == count && shape_is_integer(attribute->shape))
    attribute->cost = COST_OF_STRANGER;
}

static void add_parameters(Miner *miner) {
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

void schema_mine(Schema *schema, const SchemaRequest *request) {
  const System *system = request->system;
  Miner miner = {schema, request->budget, &system->variables, .visited = {.arena = schema->arena}};
  const Shape *integers = shape_integer(schema->arena, NO_CLASS);
  constant_attribute(&miner, expr_integer(schema->arena, 0), integers);
  constant_attribute(&miner, expr_integer(schema->arena, 1), integers)->is_offset = true;
  for (size_t i = 0; i < request->hints.count; i++)
    mine_hint(&miner, request->hints.items[i]);
  for (size_t i = 0; i < request->formulas.count; i++)
    mine(&miner, request->formulas.items[i], false);
  for (size_t i = 0; i < system->actions.count; i++)
    mine_action(&miner, request->typing, &system->actions.items[i]);
  miner.wants_only_constants = true;
  mine(&miner, system->init, true);
  add_parameters(&miner);
}
