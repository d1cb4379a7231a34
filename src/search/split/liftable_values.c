#include "search/split/liftable_values.h"

#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

#define LIFT_COST(search, kind) TUNED_COUNT((search)->work, LIFT_COST_##kind)

enum {
  COST_STUCK = 10000, // above any sum of the others
  SAMPLE_DEPTH = 16,  // ends the unfolding of recursive definitions
};

// An expression with the shape of the set's members; NULL if they look like scalars.
static const Expr *sample_member(Arena *arena, const Expr *set) {
  switch (set->kind) {
  case EXPR_POWERSET:
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT:
  case EXPR_SEQ: return set;
  case EXPR_SET: return set->count ? set->args[0] : NULL;
  case EXPR_FUNCTION_SET: {
    const Expr *member = sample_member(arena, set->args[1]);
    return expr_binding(arena, EXPR_FUNCTION, binder_new(arena, "x"), set->args[0],
                        member ? member : expr_integer(arena, 0));
  }
  default: return NULL;
  }
}

static const Expr *initial_value(const ValueSearch *search, const Variable *variable) {
  for (size_t i = 0; i < search->init->count; i++) {
    const Expr *conjunct = search->init->items[i];
    if ((conjunct->kind == EXPR_EQ || conjunct->kind == EXPR_IN) &&
        conjunct->args[0]->kind == EXPR_VARIABLE && conjunct->args[0]->variable == variable)
      return conjunct->kind == EXPR_EQ ? conjunct->args[1]
                                       : sample_member(search->arena, conjunct->args[1]);
  }
  return NULL;
}

static const Expr *sample_at(const Expr *function, const Expr *key) {
  if (function && function->kind == EXPR_FUNCTION)
    return function->args[1];
  for (size_t i = 0; function && function->kind == EXPR_RECORD && i < function->count; i += 2)
    if (expr_equal(function->args[i], key))
      return function->args[i + 1];
  return NULL;
}

// An expression whose outermost operator shows the shape of the value, or NULL if there is no clue.
static const Expr *sample(const ValueSearch *search, const Expr *value, size_t depth) {
  if (!value || !depth--)
    return NULL;
  switch (value->kind) {
  case EXPR_VARIABLE: return sample(search, initial_value(search, value->variable), depth);
  case EXPR_CONSTANT: return sample(search, value->constant->value, depth);
  case EXPR_CALL: return sample(search, value->definition->body, depth);
  case EXPR_IF:
  case EXPR_CASE: return sample(search, value->args[1], depth);
  case EXPR_APPLY:
    return sample(search, sample_at(sample(search, value->args[0], depth), value->args[1]), depth);
  default: return value;
  }
}

// A guess, which only ranks the cuts.
static bool is_scalar(const ValueSearch *search, const Expr *value) {
  const Expr *shape = sample(search, value, SAMPLE_DEPTH);
  switch (shape ? shape->kind : EXPR_BOUND) {
  case EXPR_DATUM: return shape->datum->kind != DATUM_SET && shape->datum->kind != DATUM_FUNCTION;
  case EXPR_BOUND:
  case EXPR_CHOOSE:
  case EXPR_ADD:
  case EXPR_SUBTRACT:
  case EXPR_MULTIPLY:
  case EXPR_DIVIDE:
  case EXPR_MODULO:
  case EXPR_POWER:
  case EXPR_NEGATE:
  case EXPR_LEN:
  case EXPR_HEAD:
  case EXPR_CARDINALITY: return true;
  default: return lift_is_formula(shape);
  }
}

// Whether it has a value before the step, given only the action's arguments.
static bool is_closed(const ValueSearch *search, const Expr *value) {
  BinderList binders = {0};
  expr_free_binders(search->arena, value, &binders);
  size_t known = 0;
  for (size_t i = 0; i < search->action->params.count; i++)
    known += binder_list_has(&binders, search->action->params.items[i].binder);
  return known == binders.count && value->kind != EXPR_LAMBDA && expr_level(value) <= LEVEL_STATE;
}

// Whether a condition around the value may be what keeps it defined.
static bool may_protect(Arena *arena, const Expr *condition, const Expr *value) {
  VariableList tested = {0};
  VariableList read = {0};
  expr_variables(arena, condition, &tested);
  expr_variables(arena, value, &read);
  for (size_t i = 0; i < read.count; i++)
    if (variable_list_has(&tested, read.items[i]))
      return true;
  BinderList compared = {0};
  BinderList used = {0};
  expr_free_binders(arena, condition, &compared);
  expr_free_binders(arena, value, &used);
  size_t shared = 0;
  for (size_t i = 0; i < compared.count; i++)
    shared += binder_list_has(&used, compared.items[i]);
  return !tested.count && shared && shared == compared.count;
}

// Whether argument `position` decides if the later ones are evaluated.
static bool is_condition(const Expr *expr, size_t position) {
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR: return true;
  case EXPR_IF:
  case EXPR_IMPLIES: return position == 0;
  case EXPR_CASE: return position % 2 == 0;
  default: return false;
  }
}

typedef struct {
  const ValueSearch *search;
  size_t home; // the owner who keeps the part; the others' values are lifted
  ExprList conditions, scalars, composites;
  size_t cost;
} Gathering;

static bool is_liftable(const Gathering *gathering, const Expr *value) {
  if (!is_closed(gathering->search, value))
    return false;
  for (size_t i = 0; lift_is_partial(value) && i < gathering->conditions.count; i++)
    if (may_protect(gathering->search->arena, gathering->conditions.items[i], value))
      return false;
  return true;
}

static void add_value(Gathering *gathering, ExprList *values, const Expr *value, size_t cost) {
  for (size_t i = 0; i < values->count; i++)
    if (expr_equal(values->items[i], value))
      return;
  vec_push(gathering->search->arena, values, value);
  gathering->cost += cost;
}

static void gather(Gathering *gathering, const Expr *expr);

static void gather_parts(Gathering *gathering, const Expr *expr) {
  size_t depth = gathering->conditions.count;
  for (size_t i = 0; i < expr->count; i++) {
    gather(gathering, expr->args[i]);
    if (is_condition(expr, i))
      vec_push(gathering->search->arena, &gathering->conditions, expr->args[i]);
  }
  gathering->conditions.count = depth;
}

// Such as `next[leader]`, where `leader` is at home: once its key is an argument, the read is the
// other owner's alone.
static bool is_lookup_from_home(const Gathering *gathering, const Expr *expr) {
  const ValueSearch *search = gathering->search;
  return expr->kind == EXPR_APPLY && gathering->home != OWNER_NONE &&
         owner_of_expr(search->owners, expr->args[1]) == gathering->home &&
         owner_of_expr(search->owners, expr->args[0]) != OWNER_SEVERAL &&
         is_scalar(search, expr->args[1]) && is_liftable(gathering, expr);
}

static void gather(Gathering *gathering, const Expr *expr) {
  const ValueSearch *search = gathering->search;
  size_t owner = owner_of_expr(search->owners, expr);
  if (owner == OWNER_NONE || owner == gathering->home || expr->kind == EXPR_UNCHANGED ||
      lift_is_kept(expr))
    return;
  bool can_lift = owner != OWNER_SEVERAL && is_liftable(gathering, expr);
  bool is_formula = lift_is_formula(expr);
  if (can_lift && is_scalar(search, expr) && (!is_formula || search->allows_formulas)) {
    add_value(gathering, &gathering->scalars, expr,
              is_formula ? LIFT_COST(search, FORMULA) : LIFT_COST(search, SCALAR));
    return;
  }
  if (is_lookup_from_home(gathering, expr)) {
    add_value(gathering, &gathering->scalars, expr->args[1], LIFT_COST(search, LOOKUP));
    return;
  }
  if (can_lift && is_formula) {
    gathering->cost += COST_STUCK;
    return;
  }
  Gathering before = *gathering;
  if (expr->kind == EXPR_PRIME || expr->kind == EXPR_ENABLED || !expr->count)
    gathering->cost += COST_STUCK;
  else
    gather_parts(gathering, expr);
  if (can_lift && gathering->cost - before.cost >= LIFT_COST(search, COMPOSITE)) {
    *gathering = before;
    add_value(gathering, &gathering->composites, expr, LIFT_COST(search, COMPOSITE));
  }
}

typedef struct {
  const Owners *owners;
  bool *writes;
} WriterSearch;

static bool note_writer(void *context, const Expr *expr) {
  const WriterSearch *search = context;
  size_t owner = expr->kind == EXPR_PRIME ? owner_of_expr(search->owners, expr) : OWNER_NONE;
  if (owner < search->owners->count)
    search->writes[owner] = true;
  return !lift_is_kept(expr);
}

// The owners that may keep the part: those that it changes or, if there are none, that it reads.
static IndexList possible_homes(const ValueSearch *search, const Expr *part) {
  bool *is_home = NEW_ARRAY(search->arena, bool, search->owners->count);
  expr_visit(part, note_writer, &(WriterSearch){search->owners, is_home});
  VariableList variables = {0};
  if (!expr_find_kind(part, EXPR_PRIME))
    expr_variables(search->arena, part, &variables);
  for (size_t i = 0; i < variables.count; i++) {
    size_t owner = owner_of_variable(search->owners, variables.items[i]);
    if (owner < search->owners->count)
      is_home[owner] = true;
  }
  IndexList homes = {0};
  for (size_t i = 0; i < search->owners->count; i++)
    if (is_home[i])
      vec_push(search->arena, &homes, i);
  return homes;
}

// A conditional step that changes several owners is cut once they all know its conditions.
static Gathering gather_conditions(const ValueSearch *search, const Expr *part) {
  Gathering gathering = {search, OWNER_NONE, .cost = 0};
  if (part->kind == EXPR_OR)
    return gathering;
  for (size_t i = 0; i + 1 < part->count; i++)
    if (is_condition(part, i) || part->kind == EXPR_FORALL) {
      gather(&gathering, part->args[i]);
      vec_push(search->arena, &gathering.conditions, part->args[i]);
    }
  return gathering;
}

ExprList values_that_cross(const ValueSearch *search, const Expr *part) {
  IndexList homes = possible_homes(search, part);
  Gathering best = {.cost = SIZE_MAX};
  if (homes.count > 1 && expr_level(part) > LEVEL_STATE) {
    best = gather_conditions(search, part);
    homes.count = 0;
  }
  for (size_t i = 0; i < homes.count; i++) {
    Gathering gathering = {search, homes.items[i], .cost = 0};
    gather(&gathering, part);
    if (gathering.cost < best.cost)
      best = gathering;
  }
  return best.scalars.count || !search->allows_composite ? best.scalars : best.composites;
}

static void gather_stored(Gathering *gathering, const Expr *value) {
  const ValueSearch *search = gathering->search;
  if (value->kind == EXPR_FUNCTION) {
    gather_stored(gathering, value->args[1]);
  } else if (value->kind == EXPR_EXCEPT) {
    const Expr *old = expr_binary(search->arena, EXPR_APPLY, value->args[0], value->args[1]);
    gather_stored(gathering,
                  expr_substitute(search->arena, value->args[2], &value->binder, &old, 1));
  } else if (value->kind == EXPR_IF) {
    vec_push(search->arena, &gathering->conditions, value->args[0]);
    gather_stored(gathering, value->args[1]);
    gather_stored(gathering, value->args[2]);
    gathering->conditions.count--;
  } else if (owner_of_expr(search->owners, value) == gathering->home && is_scalar(search, value) &&
             !lift_is_formula(value) && is_liftable(gathering, value)) {
    add_value(gathering, &gathering->scalars, value, LIFT_COST(search, SCALAR));
  }
}

ExprList values_stored(const ValueSearch *search, const Variable *variable) {
  Gathering gathering = {search, owner_of_variable(search->owners, variable), .cost = 0};
  ExprList conjuncts = {0};
  expr_conjuncts(search->arena, expr_inline(search->arena, search->action->body), &conjuncts);
  const Expr *next = expr_unary(search->arena, EXPR_PRIME, expr_variable(search->arena, variable));
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i];
    if (conjunct->kind == EXPR_EQ && expr_equal(conjunct->args[0], next) &&
        conjunct->args[1]->kind != EXPR_VARIABLE)
      gather_stored(&gathering, conjunct->args[1]);
  }
  return gathering.scalars;
}

const Variable *value_origin(const Expr *value) {
  while (value->kind == EXPR_ADD || value->kind == EXPR_SUBTRACT)
    value = value->args[0];
  // The other fields of a record have nothing to do with this one.
  while (value->kind == EXPR_APPLY && value->args[1]->kind != EXPR_DATUM)
    value = value->args[0];
  return value->kind == EXPR_VARIABLE ? value->variable : NULL;
}
