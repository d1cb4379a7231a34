// The assumptions of a scope: what its kinds of parameter mean, the ASSUMEs, and the conventions.
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "kernel/params/params_parts.h"

enum {
  MOST_UNFOLDINGS = 2000 // in one ASSUME
};

typedef struct {
  Arena *arena;
  Scope *scope;
} Lister;

static bool is_taken(const void *model, const char *name) {
  return model_has_name(model, name);
}

// A repeated assumption keeps its first kind.
static void add_text(const Lister *lister, AssumptionKind kind, const Expr *expr,
                     const char *text) {
  Scope *scope = lister->scope;
  for (size_t i = 0; i < scope->assumptions.count; i++)
    if (strcmp(scope->assumptions.items[i].text, text) == 0)
      return;
  vec_push(lister->arena, &scope->assumptions, (Assumption){kind, expr, text});
}

static void add(const Lister *lister, AssumptionKind kind, const Expr *expr) {
  PrintStyle style = {.is_taken = is_taken, .context = lister->scope->model};
  add_text(lister, kind, expr, expr_text(lister->arena, expr, &style));
}

static const Expr *name_of(const Lister *lister, const Parameter *parameter) {
  return expr_constant(lister->arena, parameter->constant);
}

static const Expr *empty_set(const Lister *lister) {
  return expr_nullary(lister->arena, EXPR_SET);
}

static void relate(const Lister *lister, AssumptionKind kind, const Parameter *parameter,
                   ExprKind relation, const Expr *other) {
  add(lister, kind, expr_binary(lister->arena, relation, name_of(lister, parameter), other));
}

static void add_disjoint(const Lister *lister, AssumptionKind kind, const Expr *left,
                         const Expr *right) {
  const Expr *shared = expr_binary(lister->arena, EXPR_CAP, left, right);
  add(lister, kind, expr_binary(lister->arena, EXPR_EQ, shared, empty_set(lister)));
}

static void add_value(const Lister *lister, const Parameter *parameter) {
  Arena *arena = lister->arena;
  DatumList atoms = {0};
  datum_atoms(arena, parameter->value, &atoms);
  const Expr *equation =
      expr_binary(arena, EXPR_EQ, name_of(lister, parameter), expr_datum(arena, parameter->value));
  for (size_t i = 0; i < atoms.count; i++)
    if (atoms.items[i]->kind == DATUM_MODEL_VALUE)
      equation = NULL;
  add_text(lister, ASSUMPTION_BUILT_IN, equation,
           arena_printf(arena, "%s = %s", parameter->constant->name,
                        datum_text(arena, parameter->value)));
}

// A model value in no carrier, and in no other fixed value: only its being different matters.
static bool is_fresh_value(Arena *arena, const Scope *scope, const Parameter *parameter) {
  if (parameter->kind != PARAMETER_FIXED || parameter->value->kind != DATUM_MODEL_VALUE)
    return false;
  DatumList elsewhere = {0};
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *other = &scope->parameters.items[i];
    if (other->kind != PARAMETER_UNUSED && !datum_is_atom(other->value))
      datum_atoms(arena, other->value, &elsewhere);
  }
  return !datum_list_has(&elsewhere, parameter->value);
}

static const Expr *joined(Arena *arena, const Expr *so_far, const Expr *set) {
  return so_far ? expr_binary(arena, EXPR_CUP, so_far, set) : set;
}

static void add_fresh_value(const Lister *lister, const Parameter *parameter) {
  Arena *arena = lister->arena;
  const Scope *scope = lister->scope;
  ExprList earlier = {0};
  for (const Parameter *other = scope->parameters.items; other < parameter; other++) {
    if (!is_fresh_value(arena, scope, other))
      continue;
    if (datum_compare(other->value, parameter->value) == 0) {
      relate(lister, ASSUMPTION_BUILT_IN, parameter, EXPR_EQ, name_of(lister, other));
      return;
    }
    vec_push(arena, &earlier, name_of(lister, other));
  }
  const Expr *others = NULL;
  for (size_t i = 0; i < scope->carriers.count; i++)
    others = joined(arena, others, scope->carriers.items[i].set);
  if (earlier.count)
    others = joined(arena, others, expr_new(arena, EXPR_SET, earlier.items, earlier.count));
  if (others)
    relate(lister, ASSUMPTION_BUILT_IN, parameter, EXPR_NOT_IN, others);
}

static const Expr *number_range(const Lister *lister, const Datum *least) {
  return expr_nullary(lister->arena, least->number < 0 ? EXPR_INT : EXPR_NAT);
}

static void add_range_in_carrier(const Lister *lister, const Parameter *parameter) {
  Arena *arena = lister->arena;
  const Carrier *carrier = &lister->scope->carriers.items[parameter->carrier];
  if (parameter->kind == PARAMETER_MEMBER) {
    relate(lister, ASSUMPTION_BUILT_IN, parameter, EXPR_IN, carrier->set);
    return;
  }
  bool is_subset = parameter->kind == PARAMETER_SUBSET;
  if (parameter->kind == PARAMETER_FAMILY)
    relate(lister, ASSUMPTION_BUILT_IN, parameter, EXPR_SUBSETEQ,
           expr_unary(arena, EXPR_POWERSET, carrier->set));
  else if (is_subset && carrier->set->kind == EXPR_CONSTANT)
    relate(lister, ASSUMPTION_BUILT_IN, parameter, EXPR_SUBSETEQ, carrier->set);
  else
    add(lister, ASSUMPTION_BUILT_IN,
        expr_unary(arena, EXPR_IS_FINITE_SET, name_of(lister, parameter)));
  relate(lister, is_subset ? ASSUMPTION_STATED : ASSUMPTION_BUILT_IN, parameter, EXPR_NE,
         empty_set(lister));
}

static void add_range(const Lister *lister, const Parameter *parameter) {
  if (parameter->kind == PARAMETER_UNUSED)
    return;
  if (is_fresh_value(lister->arena, lister->scope, parameter)) {
    add_fresh_value(lister, parameter);
  } else if (!parameter_varies(lister->scope, parameter)) {
    add_value(lister, parameter);
  } else if (parameter->kind == PARAMETER_STRUCTURE) {
    relate(lister, ASSUMPTION_STATED, parameter, EXPR_IN, parameter->range);
  } else if (parameter->kind == PARAMETER_INTEGER) {
    relate(lister, ASSUMPTION_STATED, parameter, EXPR_IN, number_range(lister, parameter->value));
  } else if (parameter->kind == PARAMETER_INTEGER_SET) {
    relate(lister, ASSUMPTION_STATED, parameter, EXPR_SUBSETEQ,
           number_range(lister, parameter->value->items[0]));
    relate(lister, ASSUMPTION_STATED, parameter, EXPR_NE, empty_set(lister));
  } else {
    add_range_in_carrier(lister, parameter);
  }
}

// Sets that are disjoint stay so, and strings and pinned members stay equal or different.
static void add_separation(const Lister *lister, const Parameter *left, const Parameter *right) {
  if (left->carrier != right->carrier)
    return;
  if (left->kind == PARAMETER_SUBSET && right->kind == PARAMETER_SUBSET &&
      !datum_sets_meet(left->value, right->value))
    add_disjoint(lister, ASSUMPTION_STATED, name_of(lister, left), name_of(lister, right));
  if (parameter_is_definite_member(left) && parameter_is_definite_member(right))
    relate(lister, ASSUMPTION_STATED, left,
           datum_compare(left->value, right->value) ? EXPR_NE : EXPR_EQ, name_of(lister, right));
}

static void add_placement(const Lister *lister, const Parameter *member, const Parameter *set) {
  if (member->kind == PARAMETER_MEMBER && member->is_pinned && set->kind == PARAMETER_SUBSET &&
      member->carrier == set->carrier)
    relate(lister, ASSUMPTION_STATED, member,
           datum_has(set->value, member->value) ? EXPR_IN : EXPR_NOT_IN, name_of(lister, set));
}

static void add_separations(const Lister *lister) {
  const Scope *scope = lister->scope;
  for (size_t i = 0; i < scope->carriers.count; i++)
    for (size_t j = i + 1; j < scope->carriers.count; j++)
      if (!scope->carriers.items[i].is_fixed || !scope->carriers.items[j].is_fixed)
        add_disjoint(lister, ASSUMPTION_BUILT_IN, scope->carriers.items[i].set,
                     scope->carriers.items[j].set);
  for (size_t i = 0; i < scope->parameters.count; i++)
    for (size_t j = 0; j < scope->parameters.count; j++) {
      if (i < j)
        add_separation(lister, &scope->parameters.items[i], &scope->parameters.items[j]);
      add_placement(lister, &scope->parameters.items[i], &scope->parameters.items[j]);
    }
}

// Whether argument `index` is a set that is only asked for its members, one by one.
static bool is_only_tested(const Expr *expr, size_t index, bool is_tested) {
  switch (expr->kind) {
  case EXPR_IN:
  case EXPR_NOT_IN:
  case EXPR_SUBSETEQ: return index == 1;
  case EXPR_SET_MINUS: return is_tested || index == 1;
  case EXPR_FUNCTION_SET: return is_tested && index == 1;
  case EXPR_FILTER: return is_tested && index == 0;
  case EXPR_CUP:
  case EXPR_CAP:
  case EXPR_PRODUCT:
  case EXPR_POWERSET:
  case EXPR_RECORD_SET:
  case EXPR_LET:
  case EXPR_SEQ: return is_tested;
  default: return false;
  }
}

// Then no evaluation can confirm it. So it counts as such, too, once `unfoldings` run out.
static bool lists_infinite_set(Arena *arena, const Expr *expr, bool is_tested, size_t *unfoldings) {
  if (!expr || !expr_names_infinite_set(expr))
    return false;
  if (expr->kind == EXPR_CALL) {
    if (expr->definition->is_recursive || expr->definition->narrowed || !*unfoldings)
      return true;
    --*unfoldings;
    return lists_infinite_set(arena, expr_unfold(arena, expr), is_tested, unfoldings);
  }
  if (!is_tested && (expr->kind == EXPR_NAT || expr->kind == EXPR_INT || expr->kind == EXPR_SEQ))
    return true;
  if (expr->kind == EXPR_LAMBDA)
    return lists_infinite_set(arena, expr->definition->body, false, unfoldings);
  for (size_t i = 0; i < expr->count; i++)
    if (lists_infinite_set(arena, expr->args[i], is_only_tested(expr, i, is_tested), unfoldings))
      return true;
  return false;
}

static bool is_confirmed(const Work *work, const Scope *scope, const Expr *stated) {
  size_t unfoldings = MOST_UNFOLDINGS;
  return !lists_infinite_set(work->arena, stated, false, &unfoldings) &&
         scope_holds(work, scope->model, scope->configured, stated);
}

// Leaving an ASSUME out only widens the claim. One that cannot be evaluated, or that holds just
// because an override narrows a set, must be left out, or the proof might start from a falsehood.
static void add_stated(const Work *work, const Lister *lister, const Expr *stated) {
  const Scope *scope = lister->scope;
  ConstantList constants = {0};
  expr_constants(lister->arena, stated, &constants);
  bool matters = false;
  for (size_t i = 0; i < constants.count; i++) {
    const Parameter *parameter = &scope->parameters.items[constants.items[i]->index];
    if (parameter->kind == PARAMETER_UNUSED)
      return;
    matters |= parameter_varies(scope, parameter);
  }
  if (matters && is_confirmed(work, scope, stated))
    add(lister, ASSUMPTION_STATED, stated);
}

static bool members_intersect(const Datum *family) {
  for (size_t i = 0; i < family->count; i++)
    for (size_t j = i; j < family->count; j++)
      if (!datum_sets_meet(family->items[i], family->items[j]))
        return false;
  return true;
}

static void add_own_convention(const Lister *lister, const Parameter *parameter) {
  Arena *arena = lister->arena;
  if (parameter->kind == PARAMETER_INTEGER && parameter->value->number >= 1)
    relate(lister, ASSUMPTION_CONVENTION, parameter, EXPR_GE, expr_integer(arena, 1));
  if (parameter->kind != PARAMETER_FAMILY || !members_intersect(parameter->value) ||
      (!lister->scope->carriers.items[parameter->carrier].is_fixed &&
       scope_may_force_small_members(arena, lister->scope, parameter)))
    return;
  const Binder *first = binder_new(arena, "Q1"), *second = binder_new(arena, "Q2");
  const Expr *family = name_of(lister, parameter);
  const Expr *shared =
      expr_binary(arena, EXPR_CAP, expr_bound(arena, first), expr_bound(arena, second));
  const Expr *meet = expr_binary(arena, EXPR_NE, shared, empty_set(lister));
  add(lister, ASSUMPTION_CONVENTION,
      expr_binding(arena, EXPR_FORALL, first, family,
                   expr_binding(arena, EXPR_FORALL, second, family, meet)));
}

// For `part` to be a member of `whole`, or a family of its subsets.
static bool would_keep_small(const Lister *lister, const Parameter *part, const Parameter *whole) {
  const Scope *scope = lister->scope;
  if (part->kind == PARAMETER_MEMBER || !parameter_varies(scope, part))
    return false;
  if (part->kind == PARAMETER_INTEGER || part->kind == PARAMETER_INTEGER_SET ||
      part->kind == PARAMETER_STRUCTURE)
    return scope_may_bound(lister->arena, scope, whole);
  return !scope->carriers.items[part->carrier].is_fixed &&
         scope_may_keep_small(lister->arena, scope, whole);
}

static void add_pair_conventions(const Lister *lister, const Parameter *part,
                                 const Parameter *whole) {
  const Scope *scope = lister->scope;
  if (part == whole || part->kind == PARAMETER_UNUSED || whole->kind == PARAMETER_UNUSED ||
      whole->kind == PARAMETER_CARRIER || whole->value->kind != DATUM_SET ||
      (!parameter_varies(scope, part) && !parameter_varies(scope, whole)))
    return;
  const Expr *set = name_of(lister, whole);
  bool would_bound = parameter_varies(scope, part) && scope_may_bound(lister->arena, scope, whole);
  if (datum_has(whole->value, part->value) && !would_keep_small(lister, part, whole))
    relate(lister, ASSUMPTION_CONVENTION, part, EXPR_IN, set);
  if (datum_is_subset(part->value, whole->value) && part->value->count && !would_bound)
    relate(lister, ASSUMPTION_CONVENTION, part, EXPR_SUBSETEQ, set);
  if (part->kind == PARAMETER_FAMILY && datum_is_family_of(part->value, whole->value) &&
      !would_keep_small(lister, part, whole))
    relate(lister, ASSUMPTION_CONVENTION, part, EXPR_SUBSETEQ,
           expr_unary(lister->arena, EXPR_POWERSET, set));
}

void scope_list_assumptions(const Work *work, Scope *scope) {
  Lister lister = {work->arena, scope};
  const Parameter *parameters = scope->parameters.items;
  for (size_t i = 0; i < scope->parameters.count; i++)
    add_range(&lister, &parameters[i]);
  add_separations(&lister);
  ExprList stated = scope_stated(work->arena, scope->model);
  for (size_t i = 0; i < stated.count; i++)
    add_stated(work, &lister, stated.items[i]);
  for (size_t i = 0; i < scope->parameters.count; i++)
    add_own_convention(&lister, &parameters[i]);
  for (size_t i = 0; i < scope->parameters.count; i++)
    for (size_t j = 0; j < scope->parameters.count; j++)
      add_pair_conventions(&lister, &parameters[i], &parameters[j]);
  for (size_t i = 0; i < scope->model->overrides.count; i++)
    add_text(&lister, ASSUMPTION_BUILT_IN, NULL, scope->model->overrides.items[i].text);
}
