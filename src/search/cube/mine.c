// The walk through the text of the spec, for its constants and what it computes from the state.
#include "search/cube/miner.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/shape/connective.h"

enum {
  MOST_HINT_PARAMS = 4
};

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

static void mine_comparison(Miner *miner, const Expr *expr, bool is_offered) {
  Arena *arena = miner->schema->arena;
  const Shape *left = miner_shape_of(miner, expr->args[0]),
              *right = miner_shape_of(miner, expr->args[1]);
  bool is_membership = expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN;
  if (is_membership) {
    miner_offer_constant_set(miner, expr->args[1], left);
  } else if (expr->kind == EXPR_SUBSETEQ) {
    miner_offer_constant_set(miner, expr->args[1], left ? left->member : NULL);
  } else {
    miner_offer_constants_in(miner, expr->args[1], left);
    miner_offer_constants_in(miner, expr->args[0], right);
  }
  for (size_t i = 0; i < 2 && left && right && left->has_integers && right->has_integers; i++)
    if ((i ? right : left)->integer_class == CLASS_OF_COUNTS &&
        (i ? left : right)->integer_class < CLASS_OF_COUNTS)
      miner_offer_like(miner, expr->args[i], 1,
                       shape_integer(arena, (i ? left : right)->integer_class));
  bool is_of_family =
      is_membership && left && left->member && is_closed_constant(arena, expr->args[1]);
  if (is_offered &&
      (is_of_family || !is_simple(arena, expr->args[0]) || !is_simple(arena, expr->args[1])))
    miner_offer(miner, expr, is_of_family || expr_find_kind(expr, EXPR_CARDINALITY) ? 0 : 2);
}

static void mine_arithmetic(Miner *miner, const Expr *expr, bool is_offered) {
  for (size_t i = 0; i < 2 && (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT); i++) {
    Attribute *offset = miner_offer_constant(miner, expr->args[i], miner_shape_of(miner, expr));
    if (offset) {
      offset->is_offset = true;
      is_offered = false;
    }
  }
  if (is_offered && miner_shape_of(miner, expr)->integer_class != CLASS_OF_COUNTS)
    miner_offer(miner, expr, 2);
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
  const Shape *shape = is_computed ? miner_shape_of(lifter->miner, expr) : NULL;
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
  const Shape *shape = domain ? miner_shape_of(miner, domain) : NULL;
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
      miner_offer_like(
          miner,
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
    shapes[i] = miner_shape_of(miner, call->args[i]);
    key = hash_combine(key, shape_key(shapes[i]));
    are_simple &= is_simple(schema->arena, call->args[i]);
    if (shapes[i])
      general->args[i] = expr_bound(schema->arena, definition->params.items[i]);
  }
  if (is_offered && (!are_simple || definition->is_recursive))
    miner_offer(miner, call, 1);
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
    miner_offer(miner, general,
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
  shape_context_set(&miner->schema->shapes, key, miner_shape_of(miner, read->args[1]));
  miner_offer_like(miner, expr_binary(arena, EXPR_APPLY, read->args[0], expr_bound(arena, key)), 1,
                   miner_shape_of(miner, read));
}

// Whether the positions come from the length or the domain of this sequence, and of no other.
static bool are_own_positions(const Miner *miner, const Expr *positions, const Expr *sequence) {
  switch (positions ? positions->kind : EXPR_DATUM) {
  case EXPR_LEN:
  case EXPR_DOMAIN: return expr_equal(positions->args[0], sequence);
  case EXPR_BOUND:
    return are_own_positions(miner, table_get_pointer(&miner->domains, positions->binder),
                             sequence);
  case EXPR_RANGE: return are_own_positions(miner, positions->args[1], sequence);
  case EXPR_FILTER: return are_own_positions(miner, positions->args[0], sequence);
  case EXPR_ADD:
  case EXPR_SUBTRACT:
    return positions->args[1]->kind == EXPR_DATUM &&
           are_own_positions(miner, positions->args[0], sequence);
  default: return false;
  }
}

static void note_position(Miner *miner, const Expr *read, Sorts sorts) {
  Schema *schema = miner->schema;
  schema->indexes |= sorts;
  schema->ends |= read->args[1]->kind == EXPR_LEN ? sorts : 0;
  schema->aligned |= are_own_positions(miner, read->args[1], read->args[0]) ? 0 : sorts;
}

static void note_cut(Schema *schema, const Shape *sequence) {
  Sorts sorts = sequence ? sorts_of(sequence->index) : 0;
  schema->indexes |= sorts;
  schema->aligned |= sorts;
}

static void offer_key(Miner *miner, const Expr *read) {
  const Shape *function = miner_shape_of(miner, read->args[0]);
  if (function && function->item && function->index && read->args[1]->kind != EXPR_DATUM)
    note_position(miner, read, sorts_of(function->index));
  if (function && function->key && shape_is_integer(function->key))
    miner_offer_constant_set(miner, function->domain, function->key);
  Attribute *key = function && (function->key || function->item)
                       ? miner_offer_constant(miner, read->args[1], NULL)
                       : NULL;
  if (key)
    key->is_key = true;
}

// The spec computes with these integers, or orders them. Others are only names.
static void note_ordered(Miner *miner, const Expr *expr) {
  bool is_opaque = expr->kind == EXPR_CALL && expr->definition->is_recursive;
  bool orders = is_order(expr->kind) || expr->kind == EXPR_RANGE || is_arithmetic(expr->kind);
  for (size_t i = 0; (orders || is_opaque) && i < expr->count; i++)
    schema_note_ordered(miner->schema, miner_shape_of(miner, expr->args[i]), is_opaque);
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
    is_offered &= miner_shape_of(miner, expr) && shape_is_integer(miner_shape_of(miner, expr));
    cost = 2;
    break;
  case EXPR_FORALL:
  case EXPR_CHOOSE:
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_UNION:
  case EXPR_CARDINALITY: cost = 2; break;
  case EXPR_HEAD: break;
  case EXPR_SUB_SEQ: note_cut(miner->schema, miner_shape_of(miner, expr)); return;
  case EXPR_APPLY:
    offer_key(miner, expr);
    is_offered &= !is_simple(miner->schema->arena, expr);
    if (is_offered && expr->args[0]->kind == EXPR_CALL && !is_field_read(expr))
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
    miner_offer(miner, expr, cost);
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
      table_set_pointer(&miner->domains, expr->binder, expr->args[0]);
    }
    bool is_outer = !is_offered && (expr->kind == EXPR_AND || expr->kind == EXPR_LET ||
                                    (expr->kind == EXPR_FORALL && i));
    mine(miner, expr->args[i], !is_outer);
  }
}

static void mine_action(Miner *miner, const SystemShapes *shapes, const Action *action) {
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    const Shape *shape = table_get_pointer(&shapes->parameters, param->binder);
    mine(miner, param->domain, true);
    miner_offer_constant_set(miner, param->domain, shape);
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
    miner_offer(miner, call, 0);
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
    miner_offer(miner, hint, 0);
    mine(miner, hint, true);
  } else if (hint->definition->params.count <= MOST_HINT_PARAMS) {
    mine_operator(miner, hint->definition, args, 0);
  }
  miner->is_hint = false;
}

enum {
  DEAREST_HEAD = 3
};

// What holds of the head of a queue must hold of the entry behind it, and so on.
static void price_heads(Schema *schema, const System *system) {
  bool has_queue = false;
  for (size_t i = 0; i < system->actions.count; i++)
    has_queue |= expr_find_kind(system->actions.items[i].body, EXPR_TAIL) != NULL;
  for (size_t i = 0; has_queue && i < schema->attributes.count; i++) {
    Attribute *attribute = schema->attributes.items[i];
    if (attribute->kind == ATTRIBUTE_SPEC && expr_find_kind(attribute->expr, EXPR_HEAD))
      attribute->cost = attribute->cost ? DEAREST_HEAD : DEAREST_HEAD - 1;
  }
}

void schema_mine(Schema *schema, const SchemaRequest *request) {
  const System *system = request->system;
  Miner miner = {schema, request->budget, &system->variables, .visited = {.arena = schema->arena},
                 .domains = {.arena = schema->arena}};
  const Shape *integers = shape_integer(schema->arena, NO_CLASS);
  miner_add_constant(&miner, expr_integer(schema->arena, 0), integers);
  miner_add_constant(&miner, expr_integer(schema->arena, 1), integers)->is_offset = true;
  for (size_t i = 0; i < request->hints.count; i++)
    mine_hint(&miner, request->hints.items[i]);
  for (size_t i = 0; i < request->formulas.count; i++)
    mine(&miner, request->formulas.items[i], false);
  for (size_t i = 0; i < system->actions.count; i++)
    mine_action(&miner, request->shapes, &system->actions.items[i]);
  price_heads(schema, system);
  miner.wants_only_constants = true;
  mine(&miner, system->init, true);
  miner_add_parameters(&miner);
}
