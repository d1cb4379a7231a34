// The first steps of a case: its guards and new values in flat form, and the new values' shapes.
// Only these see the action as it is written.
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/nesting.h"
#include "kernel/model/inspect.h"

static const Expr *all_of(const Case *step, const ExprList *formulas) {
  return flat_junction(step->arena, EXPR_AND, formulas);
}

// Claims that follow from the step as it is written.
typedef struct {
  FactList claims;
  ExprList typed; // formulas whose variables' shapes they need
  Reasons source;
  bool uses_facts; // that have been stated
} Batch;

// Returns the claims, with names in place of those that have one.
static const Expr *define_claims(const Case *step, const Batch *batch, StringList *names) {
  Script *script = step->script;
  ExprList claims = {0};
  for (size_t i = 0; i < batch->claims.count; i++) {
    Fact claim = batch->claims.items[i];
    vec_push(step->arena, &claims,
             claim.name ? expr_bound(step->arena, binder_new(step->arena, claim.name))
                        : claim.flat);
    if (!claim.name)
      continue;
    vec_push(step->arena, names, claim.name);
    script_define(script, step->level, claim.name, claim.flat);
  }
  return all_of(step, &claims);
}

static void prove_batch(const Case *step, const Batch *batch) {
  Script *script = step->script;
  StringList names = {0};
  const Expr *claim = define_claims(step, batch, &names);
  if (expr_is_boolean(claim, true))
    return;
  Reasons reasons = {.sees_functions = true, .is_without_meeting = true, .is_without_sizes = true};
  case_add_source(step, &reasons, (Part){.source = &batch->source});
  script_unnamed_step(script, step->level);
  script_show(script, claim);
  for (size_t i = 0; i < batch->claims.count; i++)
    script_unfold_shown(script, &reasons, batch->claims.items[i].flat);
  if (batch->uses_facts)
    case_gather(step, &reasons, &batch->typed);
  case_open_shapes(step, &reasons, expr_junction(step->arena, EXPR_AND, &batch->typed));
  script_by(script, step->level, &reasons);
  script_hide(script, step->level, &names);
}

static Fact fact_of(const Case *step, const char *wish, const Expr *flat) {
  bool is_named = expr_level(flat) > LEVEL_CONSTANT &&
                  (expr_find_kind(flat, EXPR_FORALL) || expr_find_kind(flat, EXPR_EXISTS));
  return (Fact){flat, is_named ? script_declare(step->script, wish)->name : NULL};
}

// A value that is given by other new values needs the shapes of what those are given by.
static void add_typed(const Case *step, Batch *batch, size_t variable) {
  const Expr *whole = step->effects[variable].whole.expr;
  bool is_alone = whole && expr_level(whole->args[1]) <= LEVEL_STATE;
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const Effect *effect = &step->effects[i];
    if (effect->whole.expr && !effect->is_unchanged && (i == variable || !is_alone))
      vec_push(step->arena, &batch->typed, effect->whole.expr);
  }
  for (size_t i = 0; !is_alone && i < step->relations.count; i++)
    vec_push(step->arena, &batch->typed, step->relations.items[i].expr);
}

// Whether the invariant or a property of steps reads it.
static bool is_of_concern(const Case *step, const Variable *variable) {
  const Induction *induction = step->induction;
  const Expr *read = expr_variable(step->arena, variable);
  bool is_read = induction->allowed.count > 0;
  for (size_t i = 0; i < induction->variables.count; i++)
    is_read |=
        induction->variables.items[i].variable == variable && induction->variables.items[i].shape;
  for (size_t i = 0; !is_read && i < induction->lemmas.count; i++)
    is_read = induction_share_a_variable(step->arena, induction->lemmas.items[i].flat, read);
  return is_read;
}

static Fact add_effect(const Case *step, Batch *batch, size_t variable) {
  const Expr *whole = step->effects[variable].whole.expr;
  if (!whole)
    return (Fact){0};
  const char *name = step->induction->variables.items[variable].variable->name;
  vec_push(step->arena, &batch->claims,
           fact_of(step, arena_printf(step->arena, "%s_New", name),
                   flatten(step->script->flattener, FLAT_EFFECT, whole)));
  add_typed(step, batch, variable);
  return vec_last(&batch->claims);
}

static void add_shape(const Case *step, Batch *batch, size_t variable) {
  const Expr *shape = step->induction->variables.items[variable].shape;
  if (!shape)
    return;
  vec_push(step->arena, &batch->claims, (Fact){case_after(step, shape), NULL});
  add_typed(step, batch, variable);
}

void case_state_history(Case *step) {
  Batch effects = {0}, shapes = {0};
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    Effect *effect = &step->effects[i];
    if (!effect->whole.expr || effect->whole.source)
      continue;
    script_unfold_shown(step->script, &effects.source, effect->whole.expr);
    effect->fact = add_effect(step, &effects, i);
    add_shape(step, &shapes, i);
  }
  prove_batch(step, &effects);
  shapes.source = effects.source;
  prove_batch(step, &shapes);
}

// Z3 is not given a formula that has one of these, although nothing here depends on them.
static bool has_side_effect(const Expr *expr) {
  return expr_find_kind(expr, EXPR_ASSERT) || expr_find_kind(expr, EXPR_PRINT_T) ||
         expr_find_kind(expr, EXPR_PRINT);
}

static PartList all_parts(const Case *step) {
  PartList parts = {0};
  vec_append(step->arena, &parts, &step->guards);
  vec_append(step->arena, &parts, &step->relations);
  for (size_t i = 0; i < step->induction->variables.count; i++)
    if (step->effects[i].whole.source)
      vec_push(step->arena, &parts, step->effects[i].whole);
  return parts;
}

// Where that would keep Z3 from the later steps, Zenon first gets the other parts out.
static void gather_source(Case *step) {
  Script *script = step->script;
  PartList parts = all_parts(step);
  ExprList others = {0};
  for (size_t i = 0; i < parts.count; i++) {
    case_add_source(step, &step->source, parts.items[i]);
    script_unfold_shown(script, &step->source, parts.items[i].expr);
    if (!has_side_effect(parts.items[i].expr))
      vec_push(step->arena, &others, parts.items[i].expr);
  }
  if (!has_side_effect(expr_junction(step->arena, EXPR_AND, &step->source.unfolded)))
    return;
  const char *label = case_begin(step);
  script_show(script, all_of(step, &others));
  script_by_definitions(script, step->level, &step->source);
  step->source = (Reasons){0};
  script_cite(script, &step->source, label);
  script_unfold_shown(script, &step->source, all_of(step, &others));
}

static void add_guard(Case *step, Batch *batch, const Expr *guard, bool is_known) {
  Flattener *flattener = step->script->flattener;
  if (has_side_effect(guard))
    return;
  flattener->needs_shapes = false;
  const Expr *flat = nest_quantifiers(step->arena, flatten(flattener, FLAT_GUARD, guard));
  bool is_new = !is_known || !expr_equal(flat, guard);
  Fact fact = is_new ? fact_of(step, "Guard", flat) : (Fact){flat, NULL};
  vec_push(step->arena, &step->stated, fact);
  if (is_new)
    vec_push(step->arena, &batch->claims, fact);
  script_unfold_shown(step->script, &batch->source, guard);
  if (flattener->needs_shapes)
    vec_push(step->arena, &batch->typed, guard);
}

static Batch guards_of(Case *step) {
  Arena *arena = step->arena;
  Batch batch = {0};
  case_add_source(step, &batch.source, (Part){.source = &step->source});
  for (size_t i = 0; i < step->inputs.count; i++) {
    const Input *input = &step->inputs.items[i];
    if (input->domain)
      add_guard(step, &batch,
                expr_binary(arena, EXPR_IN, expr_bound(arena, input->binder), input->domain), true);
  }
  for (size_t i = 0; i < step->guards.count; i++)
    add_guard(step, &batch, step->guards.items[i].expr, false);
  for (size_t i = 0; i < step->relations.count; i++)
    add_guard(step, &batch, step->relations.items[i].expr, false);
  ExprList kept = {0};
  for (size_t i = 0; i < step->induction->variables.count; i++)
    if (step->effects[i].is_unchanged && step->effects[i].whole.expr)
      vec_push(arena, &kept, step->effects[i].whole.expr->args[0]);
  if (kept.count) {
    const Expr *all =
        kept.count > 1 ? expr_new(arena, EXPR_TUPLE, kept.items, kept.count) : kept.items[0];
    vec_push(arena, &batch.claims, (Fact){expr_unary(arena, EXPR_UNCHANGED, all), NULL});
  }
  return batch;
}

// Whether it has no function within a function, and no sequence.
static bool is_shallow(const Type *type, bool is_inside) {
  bool is_so = true;
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    bool is_function = alternative->kind == TYPE_FUNCTION;
    is_so &=
        alternative->kind != TYPE_SEQUENCE &&
        !(is_function && (is_inside || !alternative->domain)) &&
        !(alternative->kind == TYPE_RECORD && is_inside) &&
        is_shallow(is_function ? alternative->value : alternative->key, is_inside || is_function);
  }
  return is_so;
}

// States the new values of these variables on their own, so that the steps about them see no
// other's functions. Returns how those steps get at them.
static Reasons isolate(Case *step, const IndexList *variables) {
  Script *script = step->script;
  ExprList values = {0};
  for (size_t i = 0; i < variables->count; i++) {
    const Expr *whole = step->effects[variables->items[i]].whole.expr;
    if (!whole || expr_level(whole->args[1]) > LEVEL_STATE || step->is_init)
      return step->source;
    vec_push(step->arena, &values, whole);
  }
  Reasons source = {0};
  script_cite(script, &source, case_begin(step));
  script_show(script, all_of(step, &values));
  script_by_definitions(script, step->level, &step->source);
  script_unfold_shown(script, &source, all_of(step, &values));
  return source;
}

static void state_deep_value(Case *step, size_t variable, bool is_alone) {
  const ShapedVariable *shaped = &step->induction->variables.items[variable];
  Batch effect = {.source = is_alone ? step->source : isolate(step, &(IndexList){&variable, 1, 1}),
                  .uses_facts = true};
  Batch shape = effect;
  Fact fact = add_effect(step, &effect, variable);
  prove_batch(step, &effect);
  step->effects[variable].fact = fact;
  if (!shaped->is_flat) {
    add_shape(step, &shape, variable);
    prove_batch(step, &shape);
    return;
  }
  script_unnamed_step(step->script, step->level);
  script_show(step->script, case_after(step, shaped->shape));
  case_conclude(step, &(Reasons){0}, &(ExprList){(const Expr *[]){shaped->shape}, 1, 1});
}

// Whether one of these variables is a function; with `must_vary`, one whose domain varies.
static bool has_function(const Case *step, const IndexList *variables, bool must_vary) {
  for (size_t i = 0; i < variables->count; i++) {
    const Type *type = step->induction->variables.items[variables->items[i]].type;
    if (type && type->count && type->alternatives->kind == TYPE_FUNCTION &&
        !(must_vary && type->alternatives->domain))
      return true;
  }
  return false;
}

// New values that are plainly defined and shallow share a step; each other one has its own.
void case_state_facts(Case *step) {
  const Induction *induction = step->induction;
  gather_source(step);
  Batch plain = guards_of(step), shapes = {.source = step->source, .uses_facts = true};
  IndexList shallow = {0}, deep = {0};
  ExprList conditions = {0};
  for (size_t i = 0; i < induction->variables.count; i++) {
    Effect *effect = &step->effects[i];
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (effect->is_unchanged || effect->fact.flat || !is_of_concern(step, shaped->variable))
      continue;
    const Expr *condition =
        effect->whole.expr && shaped->shape
            ? flat_definedness(step->script->flattener, effect->whole.expr->args[1])
            : expr_boolean(step->arena, true);
    vec_push(step->arena, &conditions, condition);
    bool is_plain =
        expr_is_boolean(condition, true) && (step->is_init || is_shallow(shaped->type, false));
    IndexList *kind = is_plain ? &shallow : &deep;
    vec_push(step->arena, kind, i);
  }
  for (size_t i = 0; i < shallow.count; i++) {
    step->effects[shallow.items[i]].fact = add_effect(step, &plain, shallow.items[i]);
    add_shape(step, &shapes, shallow.items[i]);
  }
  prove_batch(step, &plain);
  const Expr *condition = all_of(step, &conditions);
  case_state_choices(step, expr_binary(step->arena, EXPR_AND, condition, case_all_stated(step)));
  case_state_defined(step, condition);
  for (size_t i = 0; i < deep.count; i++)
    state_deep_value(step, deep.items[i], deep.count == 1);
  if (has_function(step, &deep, true) && has_function(step, &shallow, false))
    shapes.source = isolate(step, &shallow);
  prove_batch(step, &shapes);
}
